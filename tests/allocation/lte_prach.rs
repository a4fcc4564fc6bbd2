//! The LTE PRACH: its occasions, plans, preambles and searches.

use ulphy::lte::prach::{Format, Grant, Plan, Receiver, Schedule, Transmitter};
use ulphy::lte::{Cell, Duplex, OfdmConfig};
use ulphy::{Complex, Complex32, Isa};

use super::without_heap;

#[test]
fn schedules_allocate_nothing() {
    let cell = Cell::new(1, 50);
    for duplex in [Duplex::FDD, Duplex::tdd(5).unwrap()] {
        let schedule = without_heap(|| Schedule::new(&cell, duplex, 9, 2)).unwrap();
        without_heap(|| schedule.occasions(7, 2).map(Iterator::count)).unwrap();
        without_heap(|| schedule.next(1023, 9)).unwrap();
        without_heap(|| Schedule::new(&cell, duplex, 62, 2)).unwrap_err();
    }
}

#[test]
fn sending_and_searching_allocate_nothing() {
    for (isa, n_prb) in Isa::available().flat_map(|isa| [(isa, 6), (isa, 50)]) {
        let (cell, config) = (Cell::new(1, n_prb), OfdmConfig::default());
        let mut transmitter = Transmitter::with_isa(&cell, &config, isa).unwrap();
        let mut receiver = Receiver::with_isa(&cell, &config, 1, isa).unwrap();
        for format in Format::ALL {
            let plan = without_heap(|| Plan::new(&cell, &Grant::new(format, format.number().into(), 0))).unwrap();
            let (len, mut sequence) = (transmitter.samples(&plan), vec![Complex32::ZERO; plan.sequence_len()]);
            let (mut floats, mut fixed) = (vec![Complex32::ZERO; len], vec![Complex::<i16>::ZERO; len]);
            without_heap(|| transmitter.sequence(&plan, &mut sequence)).unwrap();
            without_heap(|| transmitter.transmit(&plan, &mut floats)).unwrap();
            without_heap(|| transmitter.transmit(&plan, &mut fixed)).unwrap();
            without_heap(|| transmitter.transmit(&plan, &mut fixed[1..])).unwrap_err();
            assert_eq!(without_heap(|| receiver.receive_sequence(&plan, &sequence)).unwrap().preambles().len(), 1);
            assert_eq!(without_heap(|| receiver.receive(&plan, &floats)).unwrap().preambles().len(), 1);
            assert_eq!(without_heap(|| receiver.receive(&plan, &fixed)).unwrap().preambles().len(), 1);
        }
    }
}
