//! The LTE PUCCH.

use std::ptr::{null, null_mut};

use ulphy::lte::pucch::*;
use ulphy_c::*;

use crate::support::*;

pub fn grants(code: ulphy_lte_pucch_format, format: Format, cqi_bits: u8) -> (ulphy_lte_pucch_grant, Grant) {
    (
        ulphy_lte_pucch_grant { rnti: 70, format: code as u32, cqi_bits: cqi_bits.into(), ..Default::default() },
        with!(Grant::new(70, format, 0), cqi_bits = cqi_bits),
    )
}

#[test]
#[rustfmt::skip]
fn every_member_reaches_the_plan() {
    new!(plan = ulphy_lte_pucch_plan_new(), ulphy_lte_pucch_plan_free);
    let same = |(c_grant, grant): (ulphy_lte_pucch_grant, Grant)| {
        ok!(ulphy_lte_pucch_plan_set(plan, &cells(25).0, &c_grant));
        assert_holds(plan, &Plan::new(&cells(25).1, &grant).unwrap());
    };
    same(grants(ULPHY_PUCCH_FORMAT_1, Format::One, 0));
    same(grants(ULPHY_PUCCH_FORMAT_1A, Format::OneA, 0));
    same(grants(ULPHY_PUCCH_FORMAT_1B, Format::OneB, 0));
    same(grants(ULPHY_PUCCH_FORMAT_2, Format::Two, 4));
    same(grants(ULPHY_PUCCH_FORMAT_2A, Format::TwoA, 5));
    same(grants(ULPHY_PUCCH_FORMAT_2B, Format::TwoB, 6));
    let (c, rust) = grants(ULPHY_PUCCH_FORMAT_3, Format::Three, 7);
    same((
        with!(c, subframe = 3, resource = 17, delta_pucch_shift = 2, n_cs_an = 4, n_rb_cqi = 5, group_hopping = 1,
            n_id = 9, srs = 1, ack_bits = 10, sr_occasion = 1),
        with!(rust, subframe = 3, resource = 17, config.delta_pucch_shift = 2, config.n_cs_an = 4, config.n_rb_cqi = 5,
            config.group_hopping = true, config.n_id = Some(9), srs = true, ack_bits = 10, sr_occasion = true),
    ));
    fails!(ULPHY_ERROR_VALUE, "format", ulphy_lte_pucch_plan_set(plan, &cells(25).0, &with!(c, format = 7)));
    fails!(ULPHY_ERROR_STATE, "plan", ulphy_lte_pucch_plan_info(plan, &mut Default::default()));
}

#[test]
fn it_is_sent_and_received_alone_or_with_others() {
    let ((c_cell, cell), (c_grant, grant)) = (cells(6), grants(ULPHY_PUCCH_FORMAT_3, Format::Three, 8));
    let planned = Plan::new(&cell, &with!(grant, resource = 6, ack_bits = 8, sr_occasion = true)).unwrap();
    new!(plan = ulphy_lte_pucch_plan_new(), ulphy_lte_pucch_plan_free);
    new!(absent = ulphy_lte_pucch_plan_new(), ulphy_lte_pucch_plan_free);
    new!(tx = ulphy_lte_pucch_tx_new(&c_cell, null()), ulphy_lte_pucch_tx_free);
    new!(rx = ulphy_lte_pucch_rx_new(&c_cell, null()), ulphy_lte_pucch_rx_free);
    let mut info = ulphy_lte_pucch_info::default();
    ok!(ulphy_lte_pucch_plan_set(plan, &c_cell, &with!(c_grant, resource = 6, ack_bits = 8, sr_occasion = 1)));
    ok!(ulphy_lte_pucch_plan_info(plan, &mut info));
    assert_eq!((info.grid_len, info.prb, info.codeword_bits), (14 * 72, [5, 0], 48));

    let (ack, cqi) = ([0x9a], [0x56]);
    let payload = Payload::default().with_ack(&ack).with_sr(true).with_cqi(&cqi);
    let c_payload = with!(
        ulphy_lte_pucch_payload::default(),
        ack = ack.as_ptr(),
        ack_len = 1,
        sr = 1,
        cqi = cqi.as_ptr(),
        cqi_len = 1
    );
    let mut transmitter = Transmitter::new(&cell).unwrap();
    let ([mut grid, mut expected], [mut codeword, mut bits]) = ([(); 2].map(|()| cell.grid(1).unwrap()), [[0u8; 6]; 2]);
    ok!(ulphy_lte_pucch_transmit(tx, plan, &c_payload, ..mut grid));
    ok!(ulphy_lte_pucch_codeword(tx, plan, &c_payload, ..mut codeword));
    transmitter.transmit(&planned, &payload, &mut expected).unwrap();
    transmitter.codeword(&planned, &payload, &mut bits).unwrap();
    assert_eq!((&*grid, codeword), (&*expected, bits));

    let (mut measurements, mut verdict, mut decoded, mut sr) = (Default::default(), ULPHY_FAILED, [0u8; 2], 0);
    let measured = Receiver::new(&cell, 1).unwrap().receive(&planned, &grid).unwrap().measurements();
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_lte_pucch_decode_sr(rx, 0, &mut sr));
    ok!(ulphy_lte_pucch_receive(rx, plan, ..grid, &mut measurements));
    assert_measured(measurements, measured);
    fails!(ULPHY_ERROR_VALUE, "user", ulphy_lte_pucch_decode_sr(rx, 1, &mut sr));

    let mut plans = vec![absent.cast_const(); ULPHY_LTE_PUCCH_MAX_USERS as usize + 1];
    plans[20] = plan;
    fails!(ULPHY_ERROR_STATE, "plan", ulphy_lte_pucch_receive_all(rx, ..plans[1..], ..grid));
    fails!(ULPHY_ERROR_STATE, "rx", ulphy_lte_pucch_measurements(rx, 0, &mut measurements));
    ok!(ulphy_lte_pucch_plan_set(absent, &c_cell, &with!(c_grant, resource = 7)));
    fails!(ULPHY_ERROR_LENGTH, "plans", ulphy_lte_pucch_receive_all(rx, ..plans, ..grid));
    ok!(ulphy_lte_pucch_receive_all(rx, ..plans[1..], ..grid));
    ok!(ulphy_lte_pucch_measurements(rx, 19, &mut measurements));
    assert_measured(measurements, measured);
    ok!(ulphy_lte_pucch_decode_sr(rx, 19, &mut sr));
    ok!(ulphy_lte_pucch_decode_control(rx, 19, ULPHY_ACK as u32, ..mut decoded[..1], &mut verdict));
    ok!(ulphy_lte_pucch_decode_control(rx, 19, ULPHY_CQI as u32, ..mut decoded[1..], &mut verdict));
    assert_eq!((decoded, sr, verdict), ([0x9a, 0x56], 1, ULPHY_DETECTED));
    ok!(ulphy_lte_pucch_decode_control(rx, 0, ULPHY_CQI as u32, ..mut decoded[1..], &mut verdict));
    assert_eq!((decoded[1], verdict), (0, ULPHY_FAILED));
    fails!(ULPHY_ERROR_VALUE, "control", ulphy_lte_pucch_decode_control(rx, 0, ULPHY_RI as u32, ..mut decoded, &mut verdict));
    let far = with!(ulphy_hints::default(), has_frequency_offset = 1, frequency_offset_hz = 1e5);
    fails!(ULPHY_ERROR_VALUE, "frequency_offset_hz", ulphy_lte_pucch_receive_with(rx, plan, ..grid, &far, null_mut()));
    let hints = [null::<ulphy_hints>(); 2];
    fails!(ULPHY_ERROR_LENGTH, "hints", ulphy_lte_pucch_receive_all_with(rx, ..plans[..3], ..hints, ..grid));
    fails!(ULPHY_ERROR_POINTER, "plan", ulphy_lte_pucch_receive(rx, null(), ..grid, null_mut()));
}
