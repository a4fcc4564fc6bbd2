//! A checked grant.

use super::format::{SUBFRAME_UNITS, SYMBOL_UNITS};
use super::{Format, Grant, PRBS, RestrictedSet};
use crate::error::{Error, check_range, require};
use crate::lte::Cell;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::preamble::{Burst, Preamble, PreambleSet, Shape};

pub(super) const STRUCTURE: &str = "TS 36.211 §5.7.1";
const SEQUENCES: &str = "TS 36.211 §5.7.2";

/// N_CS in format 4 (TS 36.211 Table 5.7.2-3).
const SHORT_ZONES: [u16; 7] = [2, 4, 6, 8, 10, 12, 15];

/// A [`Grant`] that has been checked against its cell, with its root and cyclic shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    cell: Cell,
    grant: Grant,
    pub(crate) preamble: Preamble,
}

impl Plan {
    /// Checks `grant` and finds its preamble. It allocates nothing.
    pub fn new(cell: &Cell, grant: &Grant) -> Result<Self, Error> {
        let Grant { format, subframe, root_sequence_index: first_root, restricted_set, .. } = *grant;
        cell.validate()?;
        check_range("subframe", subframe, 0..=9, "TS 36.211 §4")?;
        if format.is_short() && subframe % 5 != 1 {
            return Err(Error::not_allowed("subframe", subframe, "1 or 6, since format 4 lies in UpPTS", STRUCTURE));
        }
        check_range("prb.start", grant.prb_start, 0..=cell.n_prb - PRBS, STRUCTURE)?;
        let exists = !format.is_short() || restricted_set == RestrictedSet::Unrestricted;
        require(exists, "restricted_set", "must be unrestricted in format 4", "TS 36.211 Table 5.7.2-3")?;

        let len = format.sequence_len() as u16;
        let zones = if format.is_short() { &SHORT_ZONES } else { restricted_set.long_zones() };
        let set = PreambleSet::new(len, first_root, (zones, grant.zero_correlation_zone), restricted_set, SEQUENCES)?;
        Ok(Self { cell: *cell, grant: *grant, preamble: set.preamble(grant.preamble, SEQUENCES)? })
    }

    /// For each length of sequence, a plan with the most repetitions.
    pub(super) fn of_each_shape(cell: &Cell) -> Result<[Self; 2], Error> {
        let plan = |format| Self::new(cell, &Grant::new(format, 0, 1));
        Ok([plan(Format::F2)?, plan(Format::F4)?])
    }

    /// The cell that it was planned for.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// The grant that it was planned from.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// The subframes that the preamble lies in, 1..=3.
    pub fn subframes(&self) -> u8 {
        self.grant.format.subframes()
    }

    /// N_ZC, the length of the sequence.
    pub fn sequence_len(&self) -> usize {
        self.grant.format.sequence_len()
    }

    /// u, the preamble's physical root.
    pub fn root(&self) -> u16 {
        self.preamble.root
    }

    /// C_v, the preamble's cyclic shift.
    pub fn cyclic_shift(&self) -> u16 {
        self.preamble.cyclic_shift
    }

    /// N_CS, the step between cyclic shifts. At 0, each root gives one preamble.
    pub fn n_cs(&self) -> u16 {
        self.preamble.set.zone
    }

    /// How many roots the cell's 64 preambles take. A search takes time in proportion.
    pub fn roots(&self) -> usize {
        self.preamble.set.roots().count()
    }

    /// The preamble's times and frequency (TS 36.211 §5.7.3), in the samples of its subframes.
    pub(super) fn burst(&self, fft_size: usize) -> Burst {
        let (format, subcarriers) = (self.grant.format, self.cell.subcarriers() as i32);
        let k0 = SUBCARRIERS_PER_PRB as i32 * i32::from(self.grant.prb_start) - subcarriers / 2;
        // This is exact.
        let sample_at = |units: usize| units as f64 * fft_size as f64 / SYMBOL_UNITS as f64;
        Burst {
            shape: Shape { len: format.sequence_len(), period: format.subcarrier_ratio() * fft_size },
            repetitions: format.repetitions(),
            samples: usize::from(self.subframes()) * (SUBFRAME_UNITS / SYMBOL_UNITS) * fft_size,
            start: sample_at(format.span().start),
            origin: sample_at(format.span().start + format.prefix()),
            first_subcarrier: format.guard_subcarriers() + format.subcarrier_ratio() as i32 * (2 * k0 + 1) / 2,
        }
    }
}
