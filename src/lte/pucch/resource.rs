//! From a resource index to its PRB, cyclic shift and orthogonal cover code (TS 36.211 §5.4.1 to §5.4.3, §5.5.2.2.1).

use super::grant::Family;
use super::{Config, Grant};
use crate::error::{Error, check_range, require};
use crate::lte::Cell;
use crate::signal::CyclicPrefix;
use crate::signal::prb_vector;

const SHIFTS: u16 = prb_vector::SHIFTS as u16;
const LAYOUT: &str = "TS 36.211 §5.4";
const MAPPING: &str = "TS 36.211 §5.4.3";

/// N_SF,0: the resources of format 3 in a PRB.
const FORMAT3_USERS: u16 = 5;

/// What sets a user apart from the others of its PRB in one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signature {
    /// What the user adds to the cell's cyclic shift. In format 3 that holds for the DM-RS alone.
    pub shift: u8,
    /// The index of the OCC: of the DM-RS in formats 1 to 1b, and of the data in format 3.
    pub code: u8,
    /// S(n_s) of formats 1 to 1b is j, not 1.
    pub is_rotated: bool,
}

/// A resource within the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Resource {
    /// m, which counts the pairs of PRBs from the edges of the band inwards.
    pub pair: u16,
    pub slots: [Signature; 2],
    /// Formats 1 to 1b and formats 2 to 2b share this PRB.
    pub is_mixed: bool,
}

impl Config {
    pub(super) fn validate(&self) -> Result<(), Error> {
        check_range("delta_pucch_shift", self.delta_pucch_shift, 1..=3, "TS 36.211 §5.4.1")?;
        check_range("n_cs_an", self.n_cs_an, 0..=7, LAYOUT)?;
        if !self.n_cs_an.is_multiple_of(self.delta_pucch_shift) {
            return Err(Error::not_allowed("n_cs_an", self.n_cs_an, "a multiple of delta_pucch_shift", LAYOUT));
        }
        check_range("n_rb_cqi", self.n_rb_cqi, 0..=98, "TS 36.331 §6.3.2")?;
        check_range("n_id", self.n_id.unwrap_or(0), 0..=503, "TS 36.211 §5.5.1.5")
    }
}

impl Resource {
    /// The grant's `config` has been validated.
    pub fn new(cell: &Cell, grant: &Grant) -> Result<Self, Error> {
        // The PRB ⌊m / 2⌋ must exist.
        let pairs = 2 * cell.n_prb;
        match grant.format.family() {
            Family::One => Self::format1(cell.cyclic_prefix, grant, pairs),
            Family::Two => Self::format2(grant, pairs),
            Family::Three => Self::format3(grant, pairs),
        }
    }

    fn format1(prefix: CyclicPrefix, grant: &Grant, pairs: u16) -> Result<Self, Error> {
        let Config { delta_pucch_shift, n_cs_an, n_rb_cqi, .. } = grant.config;
        let [step, mixed_shifts, first_pair] = [delta_pucch_shift, n_cs_an, n_rb_cqi].map(u16::from);
        let codes = format1_codes(prefix) as u16;
        require(first_pair < pairs, "n_rb_cqi", "leaves no PRB of the cell for formats 1, 1a and 1b", MAPPING)?;
        let (in_mixed, in_whole) = (codes * mixed_shifts / step, codes * SHIFTS / step);
        let first_whole = first_pair + u16::from(mixed_shifts > 0);
        check_range("resource", grant.resource, 0..=in_mixed + (pairs - first_whole) * in_whole - 1, MAPPING)?;

        // `indices` is n′ in each slot, and `shifts` is N′.
        let (pair, indices, shifts) = match grant.resource.checked_sub(in_mixed) {
            Some(index) => {
                let first = index % in_whole;
                (first_whole + index / in_whole, [first, codes * (first + 1) % (in_whole + 1) - 1], SHIFTS)
            }
            None => {
                let h = (grant.resource + if prefix == CyclicPrefix::Normal { 2 } else { 0 }) % in_mixed;
                (first_pair, [grant.resource, h / codes + h % codes * mixed_shifts / step], mixed_shifts)
            }
        };
        let slots = indices.map(|index| {
            let code = index * step / shifts;
            let offset = if prefix == CyclicPrefix::Normal { code % step } else { code };
            Signature { shift: ((index * step + offset) % shifts) as u8, code: code as u8, is_rotated: index % 2 == 1 }
        });
        Ok(Self { pair, slots, is_mixed: shifts < SHIFTS })
    }

    fn format2(grant: &Grant, pairs: u16) -> Result<Self, Error> {
        let (mixed_shifts, whole) = (u16::from(grant.config.n_cs_an), SHIFTS * u16::from(grant.config.n_rb_cqi));
        // A guard of one shift lies on either side of those that formats 1 to 1b have.
        let count = whole + if mixed_shifts > 0 { SHIFTS - mixed_shifts - 2 } else { 0 };
        require(count > 0, "n_rb_cqi", "and n_cs_an are both 0, which leaves no resource for format 2", LAYOUT)?;
        let (count, clause) = if count > SHIFTS * pairs { (SHIFTS * pairs, MAPPING) } else { (count, LAYOUT) };
        check_range("resource", grant.resource, 0..=count - 1, clause)?;

        let (index, is_mixed) = (grant.resource % SHIFTS, grant.resource >= whole);
        let shifts =
            if is_mixed { [index + mixed_shifts + 1, SHIFTS - 2 - index] } else { [index, SHIFTS - 1 - index] };
        let slots = shifts.map(|shift| Signature { shift: shift as u8, code: 0, is_rotated: false });
        Ok(Self { pair: grant.resource / SHIFTS, slots, is_mixed })
    }

    fn format3(grant: &Grant, pairs: u16) -> Result<Self, Error> {
        check_range("resource", grant.resource, 0..=FORMAT3_USERS * pairs - 1, MAPPING)?;
        let shifts = format3_shifts(grant.srs);
        let first = usize::from(grant.resource) % shifts.len();
        let codes = [first, if grant.srs { first } else { 3 * first % shifts.len() }];
        let slots = codes.map(|code| Signature { shift: shifts[code], code: code as u8, is_rotated: false });
        Ok(Self { pair: grant.resource / FORMAT3_USERS, slots, is_mixed: false })
    }

    /// n_PRB in each slot.
    pub fn prbs(&self, cell: &Cell) -> [u16; 2] {
        let (low, high) = (self.pair / 2, cell.n_prb - 1 - self.pair / 2);
        if self.pair.is_multiple_of(2) { [low, high] } else { [high, low] }
    }
}

/// c: the OCCs that formats 1 to 1b use.
pub(super) const fn format1_codes(prefix: CyclicPrefix) -> usize {
    match prefix {
        CyclicPrefix::Normal => 3,
        CyclicPrefix::Extended => 2,
    }
}

/// The OCC on the data of formats 1 to 1b, for a user whose DM-RS has OCC `code`.
pub(super) fn format1_data_code(prefix: CyclicPrefix, code: u8) -> usize {
    usize::from(code) * if prefix == CyclicPrefix::Normal { 1 } else { 2 }
}

/// The cyclic shift of format 3's DM-RS, by OCC (Table 5.5.2.2.1-4).
pub(super) const fn format3_shifts(is_shortened: bool) -> &'static [u8] {
    if is_shortened { &[0, 3, 6, 9] } else { &[0, 3, 6, 8, 10] }
}
