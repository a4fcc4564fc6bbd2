//! The size of a transport block (TS 36.213 §8.6.2).

use std::cmp::{Reverse, min_by_key};
use std::fmt;

use super::table::ONE_LAYER;
use super::translation::{FOUR_LAYERS, TWO_LAYERS, VALID};
use crate::error::{Error, check_range};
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

    /// §7.1.7.2.1, §7.1.7.2.2 and §7.1.7.2.5, for a `column` of 1..=110.
    fn size(self, column: u16, layers: u8) -> Result<u32, Error> {
        let (row, column) = (&ONE_LAYER[usize::from(self.0)], usize::from(column));
        if let Some(&size) = row.get(usize::from(layers) * column - 1) {
            return Ok(size);
        }
        let table = if layers == 2 { &TWO_LAYERS[..] } else { &FOUR_LAYERS };
        let found = table.binary_search_by_key(&row[column - 1], |&(one_layer, _)| one_layer);
        let rule = "gives a TBS of 101840 on one layer, which has no translation to four; give the TBS itself";
        found.map(|at| table[at].1).map_err(|_| Error::conflict("mcs.index", rule, "TS 36.213 §7.1.7.2.5"))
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

/// The TBS on 1, 2 or 4 `layers` of a PUSCH of `prbs` PRBs, 1..=110, and `data_symbols` symbols.
pub(in crate::lte::pusch) fn tbs(
    row: TbsIndex,
    prbs: u16,
    timing: &Timing,
    data_symbols: usize,
    layers: u8,
) -> Result<usize, Error> {
    // Only a whole subframe has so many, whatever part of one a retransmission takes.
    let timing = if data_symbols > 6 { &Timing::Subframe } else { timing };
    // The scaled column stands for N_PRB throughout §7.1.7.2.2, in its choice of rule too.
    let size = row.size((prbs * column_eighths(timing, data_symbols) / 8).max(1), layers)?;
    Ok(match timing {
        Timing::Slot(_) => closest_valid(size, 2, layers),
        Timing::Subslot(_) if data_symbols == 1 => closest_valid(size, 12, layers),
        Timing::Subslot(_) => closest_valid(size, 6, layers),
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
fn closest_valid(size: u32, divisor: u32, layers: u8) -> u32 {
    let closer = |a: u32, b: u32| min_by_key(a, b, |&valid| ((valid * divisor).abs_diff(size), Reverse(valid)));
    let above = VALID.partition_point(|valid| valid * divisor < size).clamp(1, VALID.len() - 1);
    let closest = closer(VALID[above - 1], VALID[above]);
    if layers < 4 {
        return closest;
    }
    let above = FOUR_LAYERS.partition_point(|(_, valid)| valid * divisor < size).max(1);
    closer(closest, closer(FOUR_LAYERS[above - 1].1, FOUR_LAYERS[above].1))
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
        assert!(VALID.is_sorted() && TWO_LAYERS.is_sorted() && FOUR_LAYERS.is_sorted_by_key(|pair| pair.1));
        for row in &ONE_LAYER {
            assert!(row.iter().all(|size| VALID.contains(size)));
            assert!(row[55..].iter().all(|size| TWO_LAYERS.iter().any(|(one_layer, _)| one_layer == size)));
            let has_four = |size: &u32| FOUR_LAYERS.iter().any(|(one_layer, _)| one_layer == size);
            assert!(row[27..].iter().all(|size| has_four(size) || *size == 101_840));
        }
    }
}
