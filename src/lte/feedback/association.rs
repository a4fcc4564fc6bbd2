//! Which uplink subframe answers a downlink subframe, and on which resource.

use crate::error::{Error, check_range};
use crate::lte::cell::MAX_PRBS;
use crate::lte::{Cell, Duplex};

/// The highest n_PUCCH^(1) that RRC can signal.
pub(super) const MAX_FORMAT_1_RESOURCE: u16 = 2047;

/// The downlink association set K of an uplink subframe n: it carries the HARQ-ACK of each subframe n − k.
///
/// In TDD this is TS 36.213 Table 10.1.3.1-1, in the table's order, and M is its length. In FDD it is `[4]`.
pub fn association_set(duplex: Duplex, subframe: u8) -> Result<&'static [u8], Error> {
    check_range("subframe", subframe, 0..=9, "TS 36.211 §4")?;
    if !duplex.is_uplink(subframe) {
        return Err(Error::not_allowed("subframe", subframe, "an uplink subframe", "TS 36.211 Table 4.2-2"));
    }
    Ok(set_of(duplex, subframe))
}

fn set_of(duplex: Duplex, subframe: u8) -> &'static [u8] {
    let Some(config) = duplex.tdd_config() else { return &[4] };
    match (config, subframe) {
        (0, 2 | 7) => &[6],
        (0, 4 | 9) | (1, 3 | 8) => &[4],
        (1, 2 | 7) => &[7, 6],
        (2, 2 | 7) => &[8, 7, 4, 6],
        (3, 2) => &[7, 6, 11],
        (3, 3) => &[6, 5],
        (3, 4) => &[5, 4],
        (4, 2) => &[12, 8, 7, 11],
        (4, 3) => &[6, 5, 4, 7],
        (5, 2) => &[13, 12, 9, 8, 7, 5, 4, 11, 6],
        (6, 2 | 3 | 7 | 8) => &[7],
        (6, 4) => &[5],
        _ => &[],
    }
}

/// A downlink subframe's place in the association set of the uplink subframe that answers it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Association {
    /// K.
    pub set: &'static [u8],
    /// m, an index into K.
    pub index: usize,
}

impl Association {
    /// The place of `downlink` in the set of `uplink`, if it has one.
    pub fn within(duplex: Duplex, uplink: u8, downlink: u8) -> Option<Self> {
        let set = set_of(duplex, uplink);
        set.iter().position(|k| (uplink + 20 - k) % 10 == downlink).map(|index| Self { set, index })
    }

    fn of(duplex: Duplex, downlink: u8) -> Result<Self, Error> {
        let allowed = "the number of a downlink or special subframe";
        (0..10).find_map(|uplink| Self::within(duplex, uplink, downlink)).ok_or(Error::not_allowed(
            "downlink_subframe",
            downlink,
            allowed,
            "TS 36.211 §4",
        ))
    }

    /// k_m.
    pub fn delay(self) -> u8 {
        self.set[self.index]
    }

    /// n_PUCCH^(1) − N_PUCCH^(1) of a PDCCH that starts at `cce`, which errors call `field`.
    pub fn offset(self, cell: &Cell, duplex: Duplex, field: &'static str, cce: u16) -> Result<u16, Error> {
        // TDD's downlink is as wide as its uplink. FDD's may differ, and its resource does not depend on the width.
        let (n_prb, clause) = match duplex.is_tdd() {
            true => (cell.n_prb, "TS 36.213 §10.1.3.1"),
            false => (MAX_PRBS, "TS 36.213 §10.1.2.1"),
        };
        // N_c, about the CCEs of c symbols.
        let bounds = [0u16, 1, 2, 3, 4].map(|c| n_prb * (12 * c).saturating_sub(4) / 36);
        check_range(field, cce, 0..=bounds[4] - 1, clause)?;
        let c = bounds.partition_point(|&bound| bound <= cce) - 1;
        let (earlier, later) = (self.index as u16, (self.set.len() - self.index - 1) as u16);
        Ok(later * bounds[c] + earlier * bounds[c + 1] + cce)
    }
}

/// The subframes from a PDSCH in `downlink_subframe` to its HARQ-ACK: 4 in FDD, and 4 to 13 in TDD.
pub fn ack_delay(duplex: Duplex, downlink_subframe: u8) -> Result<u8, Error> {
    Association::of(duplex, downlink_subframe).map(Association::delay)
}

/// n_PUCCH^(1) of the PDCCH that starts at `cce` in `downlink_subframe` (TS 36.213 §10.1.2.1, §10.1.3.1).
///
/// `n1_pucch_an` is N_PUCCH^(1), 0..=2047.
///
/// ```
/// use ulphy::lte::feedback::{ack_delay, cce_resource};
/// use ulphy::lte::{Cell, Duplex};
///
/// let (cell, tdd) = (Cell::new(1, 50), Duplex::tdd(2)?);
/// assert_eq!(cce_resource(&cell, Duplex::FDD, 10, 8, 12)?, 22);
/// assert_eq!((ack_delay(tdd, 8)?, cce_resource(&cell, tdd, 10, 8, 12)?), (4, 87));
/// # Ok::<(), ulphy::Error>(())
/// ```
pub fn cce_resource(
    cell: &Cell,
    duplex: Duplex,
    n1_pucch_an: u16,
    downlink_subframe: u8,
    cce: u16,
) -> Result<u16, Error> {
    cell.validate()?;
    check_range("n1_pucch_an", n1_pucch_an, 0..=MAX_FORMAT_1_RESOURCE, "TS 36.331 §6.3.2")?;
    Ok(n1_pucch_an + Association::of(duplex, downlink_subframe)?.offset(cell, duplex, "cce", cce)?)
}
