//! A preamble's subcarriers: their number, their spacing, and their place among the carrier's (TS 38.211 §5.3.2, §6.3.3).

use super::plan::{RESOURCES, SIGNAL};
use super::{Format, Grant, RestrictedSet};
use crate::error::{Error, check_range, require};
use crate::nr::interlace::RbSets;
use crate::nr::{Carrier, SubcarrierSpacing};
use crate::signal::preamble::{LONG, SHORT};

const PAIRS: &str = "TS 38.211 Table 6.3.3.2-1";
const LENGTHS: &str = "TS 38.211 §6.3.3.1";
/// The most occasions side by side (`msg1-FDM`).
const MAX_FDM: u8 = 8;

/// One row of Table 6.3.3.2-1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Layout {
    /// L_RA.
    pub len: u16,
    /// Δf_RA.
    pub spacing_hz: u32,
    /// Δf.
    pub carrier_khz: u32,
    /// N_RB^RA.
    pub prbs: u16,
    /// k̄: the unused subcarriers, at Δf_RA, from the first PRB's first.
    pub offset: i32,
}

/// The rows up to 120 kHz.
#[rustfmt::skip]
const LAYOUTS: [(u16, u32, u32, u16, i32); 24] = [
    (839, 1250, 15, 6, 7), (839, 1250, 30, 3, 1), (839, 1250, 60, 2, 133),
    (839, 5000, 15, 24, 12), (839, 5000, 30, 12, 10), (839, 5000, 60, 6, 7),
    (139, 15_000, 15, 12, 2), (139, 15_000, 30, 6, 2), (139, 15_000, 60, 3, 2),
    (139, 30_000, 15, 24, 2), (139, 30_000, 30, 12, 2), (139, 30_000, 60, 6, 2),
    (139, 60_000, 60, 12, 2), (139, 60_000, 120, 6, 2),
    (139, 120_000, 60, 24, 2), (139, 120_000, 120, 12, 2),
    (571, 30_000, 15, 96, 2), (571, 30_000, 30, 48, 2), (571, 30_000, 60, 24, 2), (571, 120_000, 120, 48, 2),
    (1151, 15_000, 15, 96, 1), (1151, 15_000, 30, 48, 1), (1151, 15_000, 60, 24, 1), (1151, 120_000, 120, 97, 6),
];

impl Layout {
    /// All that a carrier of this spacing may have.
    pub fn all(carrier: SubcarrierSpacing) -> impl Iterator<Item = Self> {
        let rows = LAYOUTS.iter().filter(move |row| row.2 == carrier.khz());
        rows.map(|&(len, spacing_hz, carrier_khz, prbs, offset)| Self { len, spacing_hz, carrier_khz, prbs, offset })
    }

    /// Checks a grant's `format`, `msg1_subcarrier_spacing` and `sequence_length` against a valid `carrier`.
    pub fn new(
        carrier: &Carrier,
        format: Format,
        spacing: Option<SubcarrierSpacing>,
        len: Option<u16>,
    ) -> Result<Self, Error> {
        const SPACING: &str = "msg1_subcarrier_spacing_khz";
        let spacing_hz = if format.is_long() {
            require(spacing.is_none(), SPACING, "is for the short formats alone", LENGTHS)?;
            if format == Format::F3 { 5000 } else { 1250 }
        } else {
            1000 * spacing.unwrap_or(carrier.spacing).khz()
        };
        let len = len.unwrap_or(if format.is_long() { LONG } else { SHORT });
        if !matches!((format.is_long(), len), (true, LONG) | (false, SHORT | 571 | 1151)) {
            let allowed = "839 in formats 0 to 3, and otherwise 139, 571 or 1151";
            return Err(Error::not_allowed("sequence_length", len, allowed, LENGTHS));
        }
        let found = Self::all(carrier.spacing).find(|row| (row.len, row.spacing_hz) == (len, spacing_hz));
        let allowed = match (len, carrier.spacing.khz()) {
            (LONG, _) => return found.ok_or(Error::conflict("format", "must be a short one at 120 kHz", PAIRS)),
            (SHORT, 15 | 30) => "15 or 30 on this carrier",
            (SHORT, _) => "60 or 120 on this carrier",
            (_, 120) => "120 for this length on this carrier",
            (571, _) => "30 for this length on this carrier",
            _ => "15 for this length on this carrier",
        };
        found.ok_or(Error::not_allowed(SPACING, spacing_hz / 1000, allowed, PAIRS))
    }

    /// The spacing in which its symbols are counted.
    pub fn symbol_spacing(self) -> SubcarrierSpacing {
        SubcarrierSpacing::from_khz(self.spacing_hz / 1000).unwrap_or(SubcarrierSpacing::Khz15)
    }

    /// So many of the carrier's subcarriers, which is an even number, as a number of the preamble's.
    pub fn in_own_subcarriers(self, subcarriers: i32) -> i32 {
        (i64::from(subcarriers) * i64::from(1000 * self.carrier_khz) / i64::from(self.spacing_hz)) as i32
    }

    /// N_CS for each `zeroCorrelationZoneConfig` (Tables 6.3.3.1-5 to 6.3.3.1-7).
    pub fn zones(self, set: RestrictedSet) -> Result<&'static [u16], Error> {
        use RestrictedSet::*;
        Ok(match (self.len, self.spacing_hz, set) {
            (LONG, 1250, _) => set.long_zones(),
            (LONG, _, Unrestricted) => &[0, 13, 26, 33, 38, 41, 49, 55, 64, 76, 93, 119, 139, 209, 279, 419],
            (LONG, _, TypeA) => &[36, 57, 72, 81, 89, 94, 103, 112, 121, 132, 137, 152, 173, 195, 216, 237],
            (LONG, _, TypeB) => &[36, 57, 60, 63, 65, 68, 71, 77, 81, 85, 97, 109, 122, 137],
            (SHORT, _, Unrestricted) => &[0, 2, 4, 6, 8, 10, 12, 13, 15, 17, 19, 23, 27, 34, 46, 69],
            (571, _, Unrestricted) => &[0, 8, 10, 12, 15, 17, 21, 25, 31, 40, 51, 63, 81, 114, 190, 285],
            (_, _, Unrestricted) => &[0, 17, 21, 25, 30, 35, 44, 52, 63, 82, 104, 127, 164, 230, 383, 575],
            _ => return Err(Error::conflict("restricted_set", "must be unrestricted in a short format", LENGTHS)),
        })
    }

    /// The occasion's first PRB, counted from the carrier's.
    pub fn first_prb(self, carrier: &Carrier, grant: &Grant) -> Result<u16, Error> {
        let (bwp, &Grant { msg1_frequency_start: start, fdm_index, .. }) = (carrier.bandwidth_part(), grant);
        check_range("fdm_index", fdm_index, 0..=MAX_FDM - 1, RESOURCES)?;
        if bwp.count < self.prbs {
            let field = if carrier.bwp.is_some() { "carrier.bwp.count" } else { "carrier.n_prb" };
            check_range(field, bwp.count, self.prbs..=275, PAIRS)?;
        }
        check_range("msg1_frequency_start", start, 0..=bwp.count - self.prbs, SIGNAL)?;
        let (lowest, last) = (bwp.start + start, bwp.start + bwp.count - self.prbs);
        if fdm_index == 0 || matches!(self.len, SHORT | LONG) || self.spacing_hz >= 60_000 {
            check_range("fdm_index", fdm_index.into(), 0..=(last - lowest) / self.prbs, SIGNAL)?;
            return Ok(lowest + u16::from(fdm_index) * self.prbs);
        }
        let sets = RbSets::nominal(&Carrier { bwp: None, ..*carrier })?;
        let sets = (0..sets.count()).filter_map(|index| sets.set(index).ok());
        let sets = sets.skip_while(|set| set.start + set.count <= lowest);
        let within = sets.clone().next().and_then(|set| lowest.checked_sub(set.start));
        let within = within.ok_or(Error::not_allowed("msg1_frequency_start", start, "in an RB set", SIGNAL))?;
        let mut starts = sets.map(|set| set.start + within).take_while(|&start| start <= last);
        check_range("fdm_index", fdm_index.into(), 0..=starts.clone().count() - 1, SIGNAL)?;
        Ok(starts.nth(fdm_index.into()).unwrap_or(lowest))
    }
}
