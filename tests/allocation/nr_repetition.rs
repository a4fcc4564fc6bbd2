//! A repeated NR PUSCH, from its schedule to its combined slots.

use ulphy::HarqBuffer;
use ulphy::nr::direction::{Pattern, Slot, SymbolSet, Tdd, Ue};
use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Receiver, Transmitter};
use ulphy::nr::repetition::{Combiner, Repetition, Schedule};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};

use super::without_heap;

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 8);

#[test]
fn slots_that_each_have_too_few_bits_are_combined_without_the_heap() {
    let mut grant = Grant::new(1, Allocation::hopping(0, 2, 6), McsTable::Qam64.mcs(9).unwrap());
    // A slot has 576 coded bits.
    (grant.ulsch.as_mut().unwrap().block_bits, grant.uci.ack_bits) = (Some(640), 1);
    let mut repetition = Repetition::new(4);
    (repetition.inter_slot_hopping, repetition.ack_occasion) = (true, Some(3));
    let tdd = Tdd::new(&CARRIER, CARRIER.spacing, Pattern::new(2500).downlink(3, 10), None).unwrap();
    let (mut transmitter, mut receiver) =
        (Transmitter::new(&CARRIER, 1).unwrap(), Receiver::new(&CARRIER, 1, 1).unwrap());
    let (mut grid, mut harq) = (CARRIER.grid(1).unwrap(), HarqBuffer::new(640).unwrap());
    let (sent, mut data, mut ack, mut received) = ([0xa7; 80], [0; 80], [0], 0);
    let combiner = without_heap(|| {
        repetition.count_available_slots(&tdd, 0, &grant, |_| SymbolSet::EMPTY).unwrap();
        repetition.omit_cancelled(&Ue::default(), &tdd, 0, &grant, Slot::new).unwrap();
        let mut combiner = Combiner::new();
        for occasion in Schedule::new(&CARRIER, &grant, &repetition).unwrap().occasions() {
            let plan = Plan::new(&CARRIER, &occasion.grant).unwrap();
            transmitter.transmit(&plan, &occasion.payload(&Payload::new(&sent).with_ack(&[0x80])), &mut grid).unwrap();
            if combiner.needs(&occasion) {
                received |= 1 << occasion.offset;
                let mut reception = receiver.receive(&plan, &grid).unwrap();
                assert!(!occasion.has_uci() || reception.ack(&mut ack).unwrap().is_reliable());
                combiner.add(&mut reception, &mut data, &mut harq).unwrap();
            }
        }
        combiner
    });
    assert_eq!((combiner.outcome().passed, combiner.slots(), data, ack), (true, 2, sent, [0x80]));
    assert_eq!(received, 1 << 4 | 1 << 9 | 1 << 19);
}
