//! LTE's MCS tables, transport block sizes and interlace field against the specification's tables.

use ulphy::Modulation;
use ulphy::lte::Cell;
use ulphy::lte::pusch::{
    Allocation, Autonomous, Codeword, Grant, Laa, McsTable, PartialMode, Plan, Slot, Subslot, Timing, UpPts,
};
use ulphy_reference::lte_tables::{self as reference, Scaling};

use crate::Input;

const TABLES: [McsTable; 2] = [McsTable::Qam64, McsTable::Qam256];

/// Looks up a drawn MCS, TBS and interlace field.
pub fn check(input: &mut Input) {
    let table = input.pick(&TABLES);
    compare_mcs(table, input.size(0..=255) as u8);
    let (timing, scaling) = input.pick(&timings());
    let layers = input.pick(if matches!(scaling, Scaling::Size(_)) { &[1, 2, 4] } else { &[1, 2] });
    compare_size(table, input.int(0..=28), input.pick(&sizes(timing)), layers, timing, scaling);
    let n_prb = if input.one_in(8) { input.int(0..=u16::MAX) } else { input.pick(&[50, 100]) };
    compare_field(n_prb, input.size(0..=255) as u8);
}

fn timings() -> Vec<(Timing, Scaling)> {
    let laa = |mode, ends_early| {
        let mut laa = Laa::default();
        (laa.mode, laa.ends_early) = (mode, ends_early);
        Timing::Laa(laa)
    };
    let mut bundled = UpPts::new(5);
    bundled.tti_bundling = true;
    vec![
        (Timing::Subframe, Scaling::None),
        (Timing::Slot(Slot::new(1)), Scaling::Size(2)),
        // One, two and three data symbols.
        (Timing::Subslot(Subslot::new(1, 0b00)), Scaling::Size(12)),
        (Timing::Subslot(Subslot::new(0, 0b00)), Scaling::Size(6)),
        (Timing::Subslot(Subslot::new(5, 0b01)), Scaling::Size(6)),
        (Timing::UpPts(UpPts::new(3)), Scaling::Column(0.125)),
        (Timing::UpPts(UpPts::new(4)), Scaling::Column(0.375)),
        (Timing::UpPts(bundled), Scaling::None),
        (laa(PartialMode::Mode0, true), Scaling::None),
        (laa(PartialMode::Mode1, false), Scaling::None),
        (laa(PartialMode::Mode2, false), Scaling::Column(0.5)),
        (laa(PartialMode::Mode2, true), Scaling::Column(0.5)),
        (laa(PartialMode::Mode3, false), Scaling::Column(0.5)),
        (laa(PartialMode::Mode3, true), Scaling::Column(0.125)),
        (Timing::Autonomous(Autonomous::default()), Scaling::None),
    ]
}

fn is_unlicensed(timing: Timing) -> bool {
    matches!(timing, Timing::Laa(_) | Timing::Autonomous(_))
}

/// The numbers of PRBs that a grant may have.
fn sizes(timing: Timing) -> Vec<u16> {
    let step = if is_unlicensed(timing) { 10 } else { 1 };
    (step..=108).step_by(step.into()).filter(|&prbs| 30u64.pow(6).is_multiple_of(prbs.into())).collect()
}

fn planned_size(table: McsTable, index: u8, prbs: u16, layers: u8, timing: Timing) -> Option<usize> {
    let (n_prb, allocation) = match is_unlicensed(timing) {
        true => (100, Allocation::interlaced(&Vec::from_iter(0..prbs as u8 / 10)).unwrap()),
        false => (110, Allocation::contiguous(0, prbs)),
    };
    let mut grant = Grant::new(1, allocation, Codeword::new(table.mcs(index).unwrap()));
    (grant.subframe, grant.timing, grant.codeword.layers) = (1, timing, layers);
    Plan::new(&Cell::new(0, n_prb), &grant).ok().map(|plan| plan.block_bits(0))
}

fn compare_mcs(table: McsTable, index: u8) {
    let entry = table.mcs(index).ok().map(|mcs| (mcs.modulation.bits_per_symbol(), mcs.tbs_index.to_string()));
    assert_eq!(entry, reference::mcs(table == McsTable::Qam256, index.into()), "{table:?} {index}");
    if let Ok(mcs) = table.mcs(index) {
        let limited = mcs.limited_to(Modulation::Qam16);
        assert_eq!(limited.modulation.bits_per_symbol(), mcs.modulation.bits_per_symbol().min(4));
        assert_eq!((limited.index, limited.tbs_index), (index, mcs.tbs_index));
    }
}

fn compare_size(table: McsTable, index: u8, prbs: u16, layers: u8, timing: Timing, scaling: Scaling) {
    let row = table.mcs(index).unwrap().tbs_index.to_string();
    let expected = reference::block_size(&row, prbs.into(), layers.into(), scaling);
    assert_eq!(planned_size(table, index, prbs, layers, timing), expected, "{:?}", (row, prbs, layers, timing));
}

fn compare_field(n_prb: u16, field: u8) {
    let indices = reference::interlaces(n_prb.into(), field.into());
    let expected = indices.map(|set| Allocation::interlaced(&Vec::from_iter(set.iter().map(|&l| l as u8))).unwrap());
    assert_eq!(Allocation::from_interlace_field(n_prb, field).ok(), expected, "field {field} of {n_prb} blocks");
    if let Some(allocation) = expected {
        assert_eq!(allocation.interlace_field(n_prb), Ok(field));
    }
}

#[cfg(test)]
mod tests {
    use ulphy::lte::pusch::TbsIndex;

    use super::*;
    use crate::property;

    #[test]
    fn matches_the_reference() {
        property(1024, check);
    }

    #[test]
    fn every_mcs_and_every_interlace_field_matches_the_reference() {
        for value in 0..=u8::MAX {
            TABLES.into_iter().for_each(|table| compare_mcs(table, value));
            [25, 50, 100].into_iter().for_each(|n_prb| compare_field(n_prb, value));
        }
    }

    #[test]
    fn every_size_of_a_subframe_matches_the_reference() {
        for (table, index) in TABLES.into_iter().flat_map(|table| (0..=28).map(move |index| (table, index))) {
            for (prbs, layers) in sizes(Timing::Subframe).into_iter().flat_map(|prbs| [(prbs, 1), (prbs, 2)]) {
                compare_size(table, index, prbs, layers, Timing::Subframe, Scaling::None);
            }
        }
    }

    #[test]
    fn every_translated_size_on_four_layers_matches_the_reference() {
        for (table, index) in TABLES.into_iter().flat_map(|table| (0..=28).map(move |index| (table, index))) {
            for prbs in sizes(Timing::Subframe).into_iter().filter(|&prbs| prbs >= 27) {
                compare_size(table, index, prbs, 4, Timing::Slot(Slot::new(0)), Scaling::Size(2));
            }
        }
    }

    #[test]
    fn sizes_are_those_that_the_tables_print() {
        assert_eq!(planned_size(McsTable::Qam64, 6, 1, 1, Timing::Subframe), Some(328));
        assert_eq!(planned_size(McsTable::Qam64, 28, 100, 1, Timing::Subframe), Some(75_376));
        assert_eq!(planned_size(McsTable::Qam64, 28, 100, 2, Timing::Subframe), Some(149_776));
        assert_eq!(planned_size(McsTable::Qam256, 26, 108, 1, Timing::Subframe), Some(101_840));
        assert_eq!(planned_size(McsTable::Qam256, 28, 108, 2, Timing::Subframe), Some(211_936));
        // Half of 299856, and a size for which Table 7.1.7.2.5-1 has no entry.
        assert_eq!(planned_size(McsTable::Qam64, 28, 100, 4, Timing::Slot(Slot::new(0))), Some(151_376));
        assert_eq!(planned_size(McsTable::Qam256, 26, 108, 4, Timing::Slot(Slot::new(0))), None);
    }

    #[test]
    fn a_scaled_size_midway_between_two_valid_ones_takes_the_larger() {
        // Half of 56 lies between 24 and 32.
        assert_eq!(planned_size(McsTable::Qam64, 0, 3, 1, Timing::Slot(Slot::new(0))), Some(32));
    }

    #[test]
    fn reserved_entries_give_a_redundancy_version() {
        for table in TABLES {
            assert_eq!([0, 28, 29, 30, 31].map(|index| table.redundancy_version(index).unwrap()), [0, 0, 1, 2, 3]);
            assert_eq!(table.redundancy_version(32).unwrap_err().field(), "mcs.index");
        }
    }

    #[test]
    fn rows_beyond_the_uplinks_are_refused() {
        assert_eq!(TbsIndex::new(34).unwrap().to_string(), "34");
        assert_eq!(TbsIndex::new(35).unwrap_err().field(), "tbs_index");
    }

    #[test]
    fn interlaces_without_a_field_are_refused() {
        for indices in [&[][..], &[10], &[255], &[3, 3]] {
            assert_eq!(Allocation::interlaced(indices).unwrap_err().field(), "interlace.indices");
        }
        let refused = |indices, n_prb| Allocation::interlaced(indices).unwrap().interlace_field(n_prb).unwrap_err();
        assert_eq!(refused(&[0, 2], 100).field(), "interlace.indices");
        assert_eq!(refused(&[5], 50).field(), "interlace.indices");
        assert_eq!(refused(&[0], 75).field(), "cell.n_prb");
        assert_eq!(Allocation::contiguous(0, 10).interlace_field(100).unwrap_err().field(), "prb");
    }
}
