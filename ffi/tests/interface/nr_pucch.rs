//! The NR PUCCH.

use std::ptr::{null, null_mut};

use ulphy::PrbRange;
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::*;
use ulphy::nr::{Allocation, SequenceHopping, SymbolRange};
use ulphy_c::*;

use crate::support::*;

pub fn grants(format: u32, of: Format, symbols: u8, uci_bits: u16) -> (ulphy_nr_pucch_grant, Grant) {
    let c = ulphy_nr_pucch_grant { rnti: 70, format, ..Default::default() };
    (
        with!(c, symbols_count = symbols.into(), uci_bits = uci_bits.into()),
        Grant::new(70, Resource::new(Allocation::contiguous(0, 1), SymbolRange::new(0, symbols), of), uci_bits),
    )
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_plan() {
    new!(plan = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    let same = |c_grant: ulphy_nr_pucch_grant, grant| {
        let ((c_carrier, carrier), interlaced) = (carriers(51), c_grant.interlaces != 0);
        ok!(ulphy_nr_pucch_plan_set(plan, &with!(c_carrier, interlaced = interlaced.into()), &c_grant));
        assert_holds(plan, &Plan::new(&with!(carrier, interlaced = interlaced), &grant).unwrap());
    };
    let interlaced = |(c, rust): (ulphy_nr_pucch_grant, Grant)| {
        let allocation = Allocation::interlaced(Interlaces::new(&[1]).unwrap(), PrbRange::new(0, 51));
        (with!(c, interlaces = 2, prb_count = 51), with!(rust, resource.allocation = allocation))
    };
    let (c, rust) = interlaced(grants(0, Format::Zero(Format0::new(4)), 2, 1));
    same(
        with!(c, initial_cyclic_shift = 4, slot = 3, sr_occasion = 1, hopping = 1, hopping_id = 9,
            proposals_shift_step = 7, proposals_sr_in_step = 1, proposals_block_offset = 2),
        with!(rust, slot = 3, sr_occasion = true, hopping = SequenceHopping::Group, hopping_id = Some(9),
            proposals.shift_step = Some(7), proposals.sr_in_step = true, proposals.block_offset = Some(2)),
    );
    let (c, rust) = grants(1, Format::One(Format1::new(4, 1)), 12, 2);
    same(
        with!(c, initial_cyclic_shift = 4, occ_index = 1, symbols_start = 2, prb_start = 3, prb_second_hop = 9),
        with!(rust, resource.symbols.start = 2, resource.allocation = Allocation::hopping(3, 1, 9)),
    );
    let format = with!(Format2::default(), occ = Some(Occ { length: 4, index: 3 }));
    let (c, rust) = interlaced(grants(2, Format::Two(format), 2, 9));
    same(
        with!(c, occ_length = 4, occ_index = 3, n_id = 5, dmrs_n_id = 6, sizing = 2, proposals_without_occ_cycling = 1),
        with!(rust, n_id = Some(5), dmrs_n_id = Some(6), sizing = Sizing::Whole, proposals.without_occ_cycling = true),
    );
    for rate in MaxCodeRate::ALL {
        let format = with!(Format3::default(), max_code_rate = Some(rate), second_interlace = Some(2), pi2_bpsk = true);
        let (c, rust) = interlaced(grants(3, Format::Three(format), 14, 9));
        same(
            with!(c, max_code_rate_percent = rate.percent().into(), second_interlace = 2, pi2_bpsk = 1, csi2_bits = 4,
                sizing = 1, assumed_csi2_bits = 6),
            with!(rust, csi2_bits = 4, sizing = Sizing::AssumedCsi2(6)),
        );
    }
    let format = with!(Format4::new(Occ { length: 2, index: 1 }), additional_dmrs = true);
    let (c, rust) = grants(4, Format::Four(format), 14, 9);
    same(with!(c, occ_length = 2, occ_index = 1, additional_dmrs = 1), rust);
    let (c, rust) = grants(4, Format::Four(with!(format, pi2_bpsk = true, low_papr_dmrs = true)), 14, 9);
    same(
        with!(c, occ_length = 2, occ_index = 1, additional_dmrs = 1, pi2_bpsk = 1, low_papr_dmrs = 1, prb_second_hop = 9,
            repetition_slots = 4, repetition_inter_slot_hopping = 1, repetition_hopping_interval = 2, repetition_age = 3),
        with!(rust, resource.allocation = Allocation::hopping(0, 1, 9), repetition.slots = 4,
            repetition.inter_slot_hopping = true, repetition.hopping_interval = 2, repetition.age = 3),
    );
}

#[test]
fn it_is_sent_and_received() {
    let (c_carrier, carrier) = carriers(6);
    let format = Format::Three(with!(Format3::default(), max_code_rate = Some(MaxCodeRate::R0p25)));
    let (c_grant, grant) = grants(3, format, 14, 16);
    let c_grant = with!(c_grant, max_code_rate_percent = 25, csi2_bits = 8);
    let planned = Plan::new(&carrier, &with!(grant, csi2_bits = 8)).unwrap();
    new!(plan = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    new!(tx = ulphy_nr_pucch_tx_new(&c_carrier, null()), ulphy_nr_pucch_tx_free);
    new!(rx = ulphy_nr_pucch_rx_new(&c_carrier, null()), ulphy_nr_pucch_rx_free);
    let mut info = ulphy_nr_pucch_info::default();
    ok!(ulphy_nr_pucch_plan_set(plan, &c_carrier, &c_grant));
    ok!(ulphy_nr_pucch_plan_info(plan, &mut info));
    assert_eq!(
        [info.grid_len, info.prbs, info.codeword_bits, info.csi2_coded_bits].map(|size| size as usize),
        [14 * 72, 1, planned.codeword_bits(), planned.csi2_coded_bits()]
    );

    let (uci, csi2) = ([0x9a, 0x34], [0x56]);
    let payload = Payload::new(&uci).with_csi2(&csi2);
    let c_payload =
        with!(ulphy_nr_pucch_payload::default(), uci = uci.as_ptr(), uci_len = 2, csi2 = csi2.as_ptr(), csi2_len = 1);
    let mut transmitter = Transmitter::new(&carrier).unwrap();
    let [mut grid, mut expected] = [(); 2].map(|()| carrier.grid(1).unwrap());
    ok!(ulphy_nr_pucch_transmit(tx, plan, &c_payload, ..mut grid));
    transmitter.transmit(&planned, &payload, &mut expected).unwrap();
    assert_eq!(*grid, *expected);
    let [mut codeword, mut expected] = [(); 2].map(|()| vec![0; planned.codeword_bits() / 8]);
    ok!(ulphy_nr_pucch_codeword(tx, plan, &c_payload, ..mut codeword));
    transmitter.codeword(&planned, &payload, &mut expected).unwrap();
    assert_eq!(codeword, expected);

    let (mut measurements, mut verdict, mut decoded, mut sr) = (Default::default(), ULPHY_FAILED, [0u8; 3], 0);
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_pucch_decode_sr(rx, &mut sr));
    ok!(ulphy_nr_pucch_plan_set(plan, &c_carrier, &with!(c_grant, csi2_bits = 3)));
    ok!(ulphy_nr_pucch_receive(rx, plan, ..grid, &mut measurements));
    assert_measured(measurements, Receiver::new(&carrier, 1).unwrap().receive(&planned, &grid).unwrap().measurements());
    ok!(ulphy_nr_pucch_decode_control(rx, ULPHY_UCI as u32, ..mut decoded[..2], &mut verdict));
    ok!(ulphy_nr_pucch_set_csi2_bits(rx, 8));
    ok!(ulphy_nr_pucch_decode_control(rx, ULPHY_CSI2 as u32, ..mut decoded[2..], &mut verdict));
    assert_eq!((decoded, verdict), ([0x9a, 0x34, 0x56], ULPHY_DETECTED));
    fails!(ULPHY_ERROR_VALUE, "control", ulphy_nr_pucch_decode_control(rx, ULPHY_RI as u32, ..mut decoded, &mut verdict));

    let format0 = grants(0, Format::Zero(Format0::new(0)), 2, 1).0;
    ok!(ulphy_nr_pucch_plan_set(plan, &c_carrier, &with!(format0, sr_occasion = 1)));
    for sent in [1, 0] {
        ok!(ulphy_nr_pucch_transmit(tx, plan, &with!(c_payload, uci_len = 1, csi2_len = 0, sr = sent), ..mut grid));
        ok!(ulphy_nr_pucch_receive(rx, plan, ..grid, null_mut()));
        ok!(ulphy_nr_pucch_decode_sr(rx, &mut sr));
        assert_eq!(sr, sent);
    }
}

#[test]
fn its_repetitions_are_combined() {
    let (c_carrier, carrier) = carriers(6);
    let grant = with!(grants(1, Format::One(Format1::new(0, 0)), 14, 2).0, repetition_slots = 2);
    new!(plan = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    new!(tx = ulphy_nr_pucch_tx_new(&c_carrier, null()), ulphy_nr_pucch_tx_free);
    new!(rx = ulphy_nr_pucch_rx_new(&c_carrier, null()), ulphy_nr_pucch_rx_free);
    new!(combiner = ulphy_nr_pucch_combiner_new(), ulphy_nr_pucch_combiner_free);
    let (ack, mut decoded, mut verdict) = ([0x40u8], [0u8], ULPHY_FAILED);
    let payload = with!(ulphy_nr_pucch_payload::default(), uci = ack.as_ptr(), uci_len = 1);
    let [mut grid, silent] = [(); 2].map(|()| carrier.grid(1).unwrap());
    ok!(ulphy_nr_pucch_plan_set(plan, &c_carrier, &grant));
    ok!(ulphy_nr_pucch_transmit(tx, plan, &payload, ..mut grid));
    ok!(ulphy_nr_pucch_add_repetition(rx, plan, ..grid, combiner));
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_pucch_decode_control(rx, ULPHY_UCI as u32, ..mut decoded, &mut verdict));

    ok!(ulphy_nr_pucch_plan_set(plan, &c_carrier, &with!(grant, slot = 1, repetition_age = 1)));
    for expected in [([0x40], ULPHY_DETECTED), ([0], ULPHY_FAILED)] {
        ok!(ulphy_nr_pucch_receive_repetition(rx, plan, ..silent, combiner, null_mut()));
        ok!(ulphy_nr_pucch_decode_control(rx, ULPHY_UCI as u32, ..mut decoded, &mut verdict));
        assert_eq!((decoded, verdict), expected);
        ok!(ulphy_nr_pucch_combiner_clear(combiner));
    }
}

#[test]
fn its_users_are_detected_together_with_their_hints() {
    let (c_carrier, carrier) = carriers(6);
    let grant = with!(grants(1, Format::One(Format1::new(0, 0)), 14, 2).0, sr_occasion = 1);
    new!(present = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    new!(absent = ulphy_nr_pucch_plan_new(), ulphy_nr_pucch_plan_free);
    new!(tx = ulphy_nr_pucch_tx_new(&c_carrier, null()), ulphy_nr_pucch_tx_free);
    new!(rx = ulphy_nr_pucch_rx_new(&c_carrier, null()), ulphy_nr_pucch_rx_free);
    ok!(ulphy_nr_pucch_plan_set(present, &c_carrier, &grant));
    ok!(ulphy_nr_pucch_plan_set(absent, &c_carrier, &with!(grant, initial_cyclic_shift = 3)));
    let (sent, mut grid) = ([0x80u8], carrier.grid(1).unwrap());
    ok!(ulphy_nr_pucch_transmit(tx, present, &with!(ulphy_nr_pucch_payload::default(), uci = sent.as_ptr(), uci_len = 1), ..mut grid));

    let (mut ack, mut sr, mut seen) = (7, 7, ulphy_measurements::default());
    let hint = with!(ulphy_hints::default(), has_frequency_offset = 1, frequency_offset_hz = 50.0);
    let (plans, hints) = ([absent.cast_const(), present], [null(), &raw const hint]);
    fails!(ULPHY_ERROR_LENGTH, "hints", ulphy_nr_pucch_detect_all(rx, ..plans, ..hints[..1], ..grid));
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_pucch_detection(rx, 0, &mut ack, &mut sr, &mut seen));
    ok!(ulphy_nr_pucch_detect_all(rx, ..plans, ..hints, ..grid));
    for (user, expected) in [(0, (0, 0, 0)), (1, (0x80, 1, 1))] {
        ok!(ulphy_nr_pucch_detection(rx, user, &mut ack, &mut sr, &mut seen));
        assert_eq!((ack, sr, seen.detected), expected);
    }
    fails!(ULPHY_ERROR_VALUE, "user", ulphy_nr_pucch_detection(rx, 2, &mut ack, &mut sr, &mut seen));
    let far = with!(hint, frequency_offset_hz = 1e5);
    fails!(
        ULPHY_ERROR_VALUE,
        "frequency_offset_hz",
        ulphy_nr_pucch_receive_with(rx, present, ..grid, &far, null_mut())
    );
    new!(combiner = ulphy_nr_pucch_combiner_new(), ulphy_nr_pucch_combiner_free);
    ok!(ulphy_nr_pucch_combiner_clear_with(combiner, &far));
    fails!(ULPHY_ERROR_VALUE, "frequency_offset_hz", ulphy_nr_pucch_add_repetition(rx, present, ..grid, combiner));
    ok!(ulphy_nr_pucch_combiner_clear(combiner));
    ok!(ulphy_nr_pucch_add_repetition(rx, present, ..grid, combiner));
}
