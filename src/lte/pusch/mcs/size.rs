//! The size of a transport block (TS 36.213 §8.6.2).

use std::fmt;

use super::table::ONE_LAYER;
use super::translation::{TWO_LAYERS, VALID};
use crate::error::{Error, check_range};
use crate::lte::cell::MAX_PRBS;
use crate::lte::pusch::{Laa, PartialMode, Timing, UpPts};

const CLAUSE: &str = "TS 36.213 §8.6.2";

/// I_TBS: a row of TS 36.213 Table 7.1.7.2.1-1. It displays as the table names it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TbsIndex(u8);

impl TbsIndex {
    /// Row 32A, the one lettered row that the uplink uses.
    pub const ROW_32A: Self = Self(35);

    /// Row `number`, 0..=34.
    pub fn new(number: u8) -> Result<Self, Error> {
        check_range("tbs_index", number, 0..=34, CLAUSE)?;
        Ok(Self(number))
    }

    /// §7.1.7.2.1 and §7.1.7.2.2, for a `column` of 1..=110.
    fn size(self, column: u16, layers: u8) -> u32 {
        let (row, column) = (&ONE_LAYER[usize::from(self.0)], usize::from(column));
        match row.get(usize::from(layers) * column - 1) {
            Some(&size) => size,
            None => TWO_LAYERS[TWO_LAYERS.partition_point(|&(one_layer, _)| one_layer < row[column - 1])].1,
        }
    }
}

impl fmt::Display for TbsIndex {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if *self == Self::ROW_32A { formatter.pad("32A") } else { fmt::Display::fmt(&self.0, formatter) }
    }
}

impl fmt::Debug for TbsIndex {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "TbsIndex({self})")
    }
}

/// The TBS on `layers` layers of a PUSCH of `prbs` PRBs and `data_symbols` symbols.
pub(in crate::lte::pusch) fn tbs(
    row: TbsIndex,
    prbs: u16,
    timing: &Timing,
    data_symbols: usize,
    layers: u8,
) -> Result<usize, Error> {
    check_range("prb.count", prbs, 1..=MAX_PRBS, CLAUSE)?;
    check_range("layers", layers, 1..=2, CLAUSE)?;
    // The scaled column stands for N_PRB throughout §7.1.7.2.2, in its choice of rule too.
    let size = row.size((prbs * column_eighths(timing, data_symbols) / 8).max(1), layers);
    Ok(match timing {
        Timing::Slot(_) => closest_valid(size, 2),
        Timing::Subslot(_) if data_symbols == 1 => closest_valid(size, 12),
        Timing::Subslot(_) => closest_valid(size, 6),
        _ => size,
    } as usize)
}

/// The factor, in eighths, that scales the number of PRBs to give the TBS table's column.
fn column_eighths(timing: &Timing, data_symbols: usize) -> u16 {
    match timing {
        Timing::UpPts(UpPts { tti_bundling: true, .. }) => 8,
        Timing::UpPts(_) if data_symbols <= 3 => 1,
        Timing::UpPts(_) => 3,
        Timing::Laa(Laa { mode: PartialMode::Mode3, ends_early: true, .. }) => 1,
        Timing::Laa(Laa { mode: PartialMode::Mode2 | PartialMode::Mode3, .. }) => 4,
        _ => 8,
    }
}

/// The valid size that is closest to `size` / `divisor`; of two, the larger.
///
/// Two layers may also take the sizes of Table 7.1.7.2.2-1, but those that it adds lie above half of the largest TBS.
fn closest_valid(size: u32, divisor: u32) -> u32 {
    let above = VALID.partition_point(|valid| valid * divisor < size);
    let (lower, upper) = (VALID[above.saturating_sub(1)], VALID[above]);
    if (lower + upper) * divisor <= 2 * size { upper } else { lower }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_rise_but_for_the_first_entry_of_row_6() {
        for (number, row) in ONE_LAYER.iter().enumerate() {
            assert!(row[usize::from(number == 6)..].is_sorted(), "row {number}");
        }
    }

    #[test]
    fn every_size_is_valid_and_every_wide_one_has_a_translation() {
        assert!(VALID.is_sorted() && TWO_LAYERS.is_sorted());
        for row in &ONE_LAYER {
            assert!(row.iter().all(|size| VALID.contains(size)));
            assert!(row[55..].iter().all(|size| TWO_LAYERS.iter().any(|(one_layer, _)| one_layer == size)));
        }
    }
}
