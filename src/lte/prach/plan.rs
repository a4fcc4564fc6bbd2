//! A checked grant.

use std::ops::Range;

use super::format::{SUBFRAME_UNITS, SYMBOL_UNITS};
use super::{Format, Grant, PRBS, RestrictedSet};
use crate::error::{Error, check_range, require};
use crate::lte::Cell;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::preamble::{PREAMBLES, Placement, PreambleSet};

pub(super) const STRUCTURE: &str = "TS 36.211 §5.7.1";
const SEQUENCES: &str = "TS 36.211 §5.7.2";

/// N_CS in format 4 (TS 36.211 Table 5.7.2-3).
const SHORT_ZONES: [u16; 7] = [2, 4, 6, 8, 10, 12, 15];

/// A [`Grant`] that has been checked against its cell, with its root and cyclic shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    cell: Cell,
    grant: Grant,
    pub(super) set: PreambleSet,
    root: u16,
    cyclic_shift: u16,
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
        let zone = usize::from(grant.zero_correlation_zone);
        check_range("root_sequence_index", first_root, 0..=len - 2, SEQUENCES)?;
        check_range("zero_correlation_zone", zone, 0..=zones.len() - 1, SEQUENCES)?;
        check_range("preamble", grant.preamble, 0..=PREAMBLES - 1, SEQUENCES)?;
        let set = PreambleSet { len, first_root, zone: zones[zone], restricted_set };
        let lacking = Error::conflict("preamble", "is beyond those that the roots give", SEQUENCES);
        let (root, cyclic_shift) = set.preamble(grant.preamble).ok_or(lacking)?;
        Ok(Self { cell: *cell, grant: *grant, set, root, cyclic_shift })
    }

    /// What a constructor runs once, so that the first real preamble does not wait for the system to page in code.
    pub(super) fn for_warm_up(cell: &Cell, format: Format) -> Result<Self, Error> {
        Self::new(cell, &Grant::new(format, 0, 1))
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
        self.root
    }

    /// C_v, the preamble's cyclic shift.
    pub fn cyclic_shift(&self) -> u16 {
        self.cyclic_shift
    }

    /// N_CS, the step between cyclic shifts. At 0, each root gives one preamble.
    pub fn n_cs(&self) -> u16 {
        self.set.zone
    }

    /// How many roots the cell's 64 preambles take. A search takes time in proportion.
    pub fn roots(&self) -> usize {
        self.set.roots().count()
    }

    /// The samples in the preamble's subframes.
    pub(super) fn samples(&self, fft_size: usize) -> usize {
        usize::from(self.subframes()) * (SUBFRAME_UNITS / SYMBOL_UNITS) * fft_size
    }

    /// Those that lie within the preamble. With some FFT sizes it starts or ends between two samples.
    pub(super) fn sample_span(&self, fft_size: usize) -> Range<usize> {
        let Range { start, end } = self.grant.format.span();
        sample_at(start, fft_size).ceil() as usize..sample_at(end, fft_size).ceil() as usize
    }

    /// The first sample after the CP.
    pub(super) fn window_start(&self, fft_size: usize) -> usize {
        self.origin(fft_size).ceil() as usize
    }

    /// The preamble's frequency and phase (TS 36.211 §5.7.3), against the samples from `start` on.
    pub(super) fn placement(&self, fft_size: usize, start: usize) -> Placement {
        let (format, subcarriers) = (self.grant.format, self.cell.subcarriers() as i32);
        let k0 = SUBCARRIERS_PER_PRB as i32 * i32::from(self.grant.prb_start) - subcarriers / 2;
        let first_subcarrier = format.guard_subcarriers() + format.subcarrier_ratio() as i32 * (2 * k0 + 1) / 2;
        Placement { first_subcarrier, origin: self.origin(fft_size) - start as f64 }
    }

    fn origin(&self, fft_size: usize) -> f64 {
        sample_at(self.grant.format.span().start + self.grant.format.prefix(), fft_size)
    }
}

/// A time in T_s as a number of samples. It is exact.
fn sample_at(units: usize, fft_size: usize) -> f64 {
    units as f64 * fft_size as f64 / SYMBOL_UNITS as f64
}
