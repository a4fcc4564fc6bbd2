//! NR's PUSCH repetition.

use ulphy_c::*;

use crate::fields::{Differences, check};
use crate::support::*;

fn grant() -> ulphy_nr_pusch_grant {
    ulphy_nr_pusch_grant { slot: 19, prb_count: 4, prb_second_hop: 20, ack_bits: 2, csi1_bits: 5, ..Default::default() }
}

#[test]
fn each_occasion_has_its_slot_hop_rv_and_uci() {
    let (carrier, grant) = (carriers(24).0, with!(grant(), rv = 3));
    let plain = ulphy_nr_pusch_repetition::default();
    let repetition = with!(plain, slots = 4, inter_slot_hopping = 1, omitted = 0b100, ack_occasion = 1);
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    let expected = [Some([19, 20, 3, 0, 5]), Some([0, 0, 1, 2, 0]), None, Some([2, 0, 2, 0, 0])];
    let (mut own, mut sent) = (ulphy_nr_pusch_grant::default(), 7);
    for (occasion, expected) in (0..).zip(expected) {
        ok!(ulphy_nr_pusch_repeat(&carrier, &grant, &repetition, occasion, &mut own, &mut sent));
        assert_eq!((sent == 1).then_some([own.slot, own.prb_start, own.rv, own.ack_bits, own.csi1_bits]), expected);
        assert_eq!(own.prb_second_hop, ULPHY_NONE);
        ok!(ulphy_nr_pusch_plan_set(plan, &carrier, &own));
    }
    fails!(ULPHY_ERROR_VALUE, "occasion", ulphy_nr_pusch_repeat(&carrier, &grant, &repetition, 4, &mut own, &mut sent));
}

#[test]
fn the_repetition_follows_its_fields() {
    let differences = Differences { spelt_otherwise: &[("omitted", "omitted")], ..Default::default() };
    let plain = ulphy_nr_pusch_repetition::default();
    let full = with!(plain, slots = 32, inter_slot_hopping = 1, rv_sequence = ULPHY_NR_RV_0303 as u32, start = 2);
    let repeat = |repetition: &_| unsafe {
        ulphy_nr_pusch_repeat(&carriers(24).0, &grant(), repetition, 0, &mut Default::default(), &mut 0)
    };
    check(("nr-pusch", "repetition"), &differences, &[plain, full], repeat);
}
