//! LTE's procedures: from a DCI to a grant, and from HARQ-ACK, SR and CSI to a PUCCH.

use ulphy::lte::feedback::{Assignment, Mode, Scheduling, Selection};
use ulphy::lte::{Cell, Duplex, dci, feedback};

use super::without_heap;

const CELL: Cell = Cell::new(1, 25);

#[test]
fn a_harq_process_allocates_nothing() {
    let (ue, occasion, mut process) = (dci::Ue::new(70), dci::Occasion::new(0, 2), dci::Process::new());
    let rar = without_heap(|| dci::RarGrant::from_bits(1 << 19 | 52 << 9)).unwrap();
    without_heap(|| process.on_rar(&CELL, &ue, &occasion, &rar, Some(99))).unwrap();
    without_heap(|| process.retransmit(&CELL, &ue, &occasion)).unwrap();
    let mut clustered = dci::Format0::new(488, 10, true);
    (clustered.hopping, clustered.allocation_type_1) = (true, true);
    without_heap(|| process.on_dci(&CELL, &ue, &occasion, &clustered)).unwrap();
    without_heap(|| process.on_dci(&CELL, &ue, &occasion, &dci::Format0::new(52, 30, false))).unwrap_err();
}

#[test]
fn the_choice_of_a_pucch_allocates_nothing() {
    let (mut ue, occasion) = (feedback::Ue::new(70), feedback::Occasion::new(2));
    ue.duplex = Duplex::tdd(2).unwrap();
    let mut assignments = [4, 5].map(|subframe| Assignment::new(subframe, Scheduling::Pdcch { cce: 4 }, true));
    assignments[1].dai = 1;
    for mode in [Mode::Bundling, Mode::Multiplexing, Mode::Format3, Mode::ChannelSelection] {
        ue.mode = mode;
        without_heap(|| ue.decide(&CELL, &occasion, &assignments)).unwrap().unwrap();
    }
    let candidates = without_heap(|| ue.candidates(&CELL, 2, &assignments)).unwrap().unwrap();
    without_heap(|| candidates.interpret(Selection { index: 1, bits: 0x80 })).unwrap().unwrap();
    without_heap(|| ue.candidates(&CELL, 7, &assignments)).unwrap_err();
}
