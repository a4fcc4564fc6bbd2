//! Code blocks by index, on several threads.

use std::ptr::{null, null_mut};

use ulphy_c::*;

use crate::support::*;

/// Decodes each of `count` code blocks on a thread of its own, the last first. Each must pass.
fn decode_on_threads(harq: *mut ulphy_harq, count: u32, is_lte: bool) {
    let address = harq.expose_provenance();
    std::thread::scope(|scope| {
        for index in (0..count).rev() {
            scope.spawn(move || {
                let build = if is_lte { ulphy_lte_decoder_new } else { ulphy_nr_decoder_new };
                new!(decoder = build(null()), ulphy_decoder_free);
                let mut passed = 0;
                ok!(ulphy_decode_code_block(std::ptr::with_exposed_provenance(address), index, decoder, &mut passed));
                assert_eq!(passed, 1);
            });
        }
    });
}

#[test]
fn nr_code_blocks_decode_on_threads_and_misuse_is_refused() {
    let (carrier, mut info) = (carriers(15).0, ulphy_nr_pusch_info::default());
    let grant = ulphy_nr_pusch_grant { prb_count: 15, mcs_index: 27, ..Default::default() };
    new!(plan = ulphy_nr_pusch_plan_new(), ulphy_nr_pusch_plan_free);
    ok!(ulphy_nr_pusch_plan_set(plan, &carrier, &grant));
    ok!(ulphy_nr_pusch_plan_info(plan, &mut info));
    let (data, mut grid) = (noise(info.block_bits as usize / 8), points(14 * 180));
    let payload = ulphy_nr_pusch_payload { data: data.as_ptr(), data_len: data.len(), ..Default::default() };
    new!(tx = ulphy_nr_pusch_tx_new(&carrier, null()), ulphy_nr_pusch_tx_free);
    ok!(ulphy_nr_pusch_transmit(tx, plan, &payload, ..mut grid));

    new!(harq = ulphy_harq_new(info.block_bits), ulphy_harq_free);
    new!(decoder = ulphy_nr_decoder_new(null()), ulphy_decoder_free);
    new!(other = ulphy_lte_decoder_new(null()), ulphy_decoder_free);
    let (mut count, mut decoded, mut outcome) = (0, vec![0; data.len()], ulphy_block_outcome::default());
    {
        new!(rx = ulphy_nr_pusch_rx_new(&carrier, null()), ulphy_nr_pusch_rx_free);
        fails!(ULPHY_ERROR_STATE, "rx", ulphy_nr_pusch_begin_data(rx, harq, &mut count));
        fails!(ULPHY_ERROR_STATE, "harq", ulphy_decode_code_block(harq, 0, decoder, &mut 0));
        ok!(ulphy_nr_pusch_receive(rx, plan, ..grid, null_mut()));
        let (mut llrs, mut len) = (null(), 0);
        ok!(ulphy_nr_pusch_data_llrs(rx, &mut llrs, &mut len));
        assert_eq!(len, info.codeword_bits as usize);
        assert!(unsafe { std::slice::from_raw_parts(llrs, len) }.iter().all(|llr| llr.abs() > 30));

        ok!(ulphy_nr_pusch_begin_data(rx, harq, &mut count));
        assert_eq!((count, info.code_blocks), (2, 2));
        fails!(ULPHY_ERROR_VALUE, "index", ulphy_decode_code_block(harq, 2, decoder, &mut 0));
        fails!(ULPHY_ERROR_STATE, "decoder", ulphy_decode_code_block(harq, 0, other, &mut 0));
        fails!(ULPHY_ERROR_LENGTH, "data", ulphy_finish_data(harq, ..mut decoded[1..], &mut outcome));
        decode_on_threads(harq, count, false);
        fails!(ULPHY_ERROR_STATE, "index", ulphy_combine_code_block(harq, 1, decoder));
        ok!(ulphy_finish_data(harq, ..mut decoded, &mut outcome));
        assert_eq!((outcome.passed, &decoded), (1, &data));
        fails!(ULPHY_ERROR_STATE, "harq", ulphy_finish_data(harq, ..mut decoded, &mut outcome));

        // One code block is only combined and the other is not taken. Silence then decodes the first.
        ok!(ulphy_harq_clear(harq));
        ok!(ulphy_nr_pusch_begin_data(rx, harq, &mut count));
        ok!(ulphy_combine_code_block(harq, 1, decoder));
        ok!(ulphy_finish_data(harq, ..mut decoded, &mut outcome));
        assert_eq!((outcome.passed, outcome.failed_code_blocks), (0, 2));
        grid.fill(ulphy_cf32::ZERO);
        ok!(ulphy_nr_pusch_receive(rx, plan, ..grid, null_mut()));
        ok!(ulphy_nr_pusch_decode_data(rx, harq, ..mut decoded, &mut outcome));
        assert_eq!(outcome.failed_code_blocks, 1);

        // Clearing the buffer, receiving again and freeing the receiver each abandon the transport block.
        ok!(ulphy_nr_pusch_begin_data(rx, harq, &mut count));
        ok!(ulphy_harq_clear(harq));
        fails!(ULPHY_ERROR_STATE, "harq", ulphy_decode_code_block(harq, 0, decoder, &mut 0));
        ok!(ulphy_nr_pusch_begin_data(rx, harq, &mut count));
        ok!(ulphy_nr_pusch_receive(rx, plan, ..grid, null_mut()));
        fails!(ULPHY_ERROR_STATE, "harq", ulphy_decode_code_block(harq, 0, decoder, &mut 0));
        ok!(ulphy_nr_pusch_begin_data(rx, harq, &mut count));
    }
    fails!(ULPHY_ERROR_STATE, "harq", ulphy_decode_code_block(harq, 0, decoder, &mut 0));
    fails!(ULPHY_ERROR_STATE, "harq", ulphy_finish_data(harq, ..mut decoded, &mut outcome));
}

#[test]
fn both_lte_codewords_can_be_under_way_at_once() {
    use ulphy::lte::pusch::{Allocation, Codeword, Grant, Payload, Plan, Receiver, Transmitter};
    let ((c_cell, cell), sent) = (cells(15), [noise(6200 / 8), noise(1544 / 8)]);
    let mut grant =
        Grant::new(70, Allocation::contiguous(0, 15), Codeword::with_block_bits(ulphy::Modulation::Qam16, 6200));
    grant.second_codeword = Some(Codeword::with_block_bits(ulphy::Modulation::Qam16, 1544));
    let (planned, mut grid) = (Plan::new(&cell, &grant).unwrap(), cell.grid(2).unwrap());
    let payload = Payload::new(&sent[0]).with_second_data(&sent[1]);
    Transmitter::new(&cell, 2).unwrap().transmit(&planned, &payload, &mut grid).unwrap();

    let (mut receiver, mut decoder) = (Receiver::new(&cell, 2, 2).unwrap(), ulphy::lte::pusch::Decoder::new());
    let (mut reception, mut buffers) =
        (receiver.receive(&planned, &grid).unwrap(), [6200; 2].map(|bits| ulphy::HarqBuffer::new(bits).unwrap()));
    let expected_llrs = reception.data_llrs(1).unwrap().to_vec();
    for (mut block, sent) in reception.transport_blocks(buffers.each_mut()).unwrap().into_iter().zip(&sent) {
        let mut decoded = vec![0; sent.len()];
        assert!(block.code_blocks().all(|task| task.decode(&mut decoder)));
        assert!(block.finish(&mut decoded).unwrap().passed && decoded == *sent);
    }

    let c_grant = ulphy_lte_pusch_grant {
        rnti: 70,
        prb_count: 15,
        modulation: 4,
        block_bits: 6200,
        second_codeword: 1,
        second_codeword_modulation: 4,
        second_codeword_block_bits: 1544,
        ..Default::default()
    };
    new!(plan = ulphy_lte_pusch_plan_new(), ulphy_lte_pusch_plan_free);
    ok!(ulphy_lte_pusch_plan_set(plan, &c_cell, &c_grant));
    let options = ulphy_options { antennas: 2, max_layers: 2, ..Default::default() };
    new!(rx = ulphy_lte_pusch_rx_new(&c_cell, &options), ulphy_lte_pusch_rx_free);
    new!(first = ulphy_harq_new(6200), ulphy_harq_free);
    new!(second = ulphy_harq_new(6200), ulphy_harq_free);
    ok!(ulphy_lte_pusch_receive(rx, plan, ..grid, null_mut()));
    let (mut llrs, mut len, mut counts) = (null(), 0, [0; 2]);
    ok!(ulphy_lte_pusch_data_llrs(rx, 1, &mut llrs, &mut len));
    assert!(unsafe { std::slice::from_raw_parts(llrs, len) } == expected_llrs);
    fails!(ULPHY_ERROR_VALUE, "second_data", ulphy_lte_pusch_begin_data(rx, 2, first, &mut counts[0]));
    ok!(ulphy_lte_pusch_begin_data(rx, 0, first, &mut counts[0]));
    ok!(ulphy_lte_pusch_begin_data(rx, 1, second, &mut counts[1]));
    assert_eq!(counts, [2, 1]);
    for ((harq, count), sent) in [first, second].into_iter().zip(counts).zip(sent) {
        let (mut decoded, mut outcome) = (vec![0; sent.len()], ulphy_block_outcome::default());
        decode_on_threads(harq, count, true);
        ok!(ulphy_finish_data(harq, ..mut decoded, &mut outcome));
        assert_eq!((outcome.passed, decoded), (1, sent));
    }
}
