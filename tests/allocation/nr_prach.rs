//! The NR PRACH: its occasions, plans, preambles and searches.

use ulphy::nr::direction::{SlotMarks, Tdd, Ue};
use ulphy::nr::prach::{Grant, Plan, Receiver, Schedule, Table, Transmitter};
use ulphy::nr::{Carrier, OfdmConfig, SubcarrierSpacing};
use ulphy::slot::{Encoder, NrEncoder, Work};
use ulphy::{Complex, Complex32, Isa};

use super::without_heap;

#[test]
fn nothing_allocates_from_a_configuration_index_to_the_preambles_found() {
    let (carrier, config) = (Carrier::new(1, SubcarrierSpacing::Khz30, 12), OfdmConfig::default());
    let (tdd, mut encoder) =
        (Tdd::flexible(&carrier).unwrap(), NrEncoder::new(&carrier, &config, &Default::default()).unwrap());
    let (mut work, mut out) = (encoder.work(), encoder.waveform::<Complex<i16>>());
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&carrier, &config, isa).unwrap();
        let mut receiver = Receiver::with_isa(&carrier, &config, 2, isa).unwrap();
        let (mut floats, mut sequence) =
            (vec![Complex32::ZERO; 2 * transmitter.max_samples()], [Complex32::ZERO; 2 * 839]);
        // Formats 1, 3 and B4.
        for config_index in [28, 40, 159] {
            without_heap(|| {
                let schedule = Schedule::new(&carrier, Table::Fr1Unpaired, config_index, None).unwrap();
                let occasion =
                    schedule.next_valid(1023, 19, &Ue::default(), &tdd, |_| SlotMarks::default()).unwrap().unwrap();
                let plan = Plan::new(&carrier, &Grant::new(occasion.format, 5, 8).at(&occasion)).unwrap();
                let (samples, len) = (transmitter.samples(&plan), plan.sequence_len());
                transmitter.sequence(&plan, &mut sequence[..len]).unwrap();
                transmitter.transmit(&plan, &mut floats[..samples]).unwrap();
                transmitter.transmit(&plan, &mut floats[1..samples]).unwrap_err();
                // The second antenna has a tone.
                sequence[len..].fill(Complex32::ZERO);
                sequence[len + 3] = Complex32::from(100.0);
                floats[samples..].fill(Complex32::ZERO);
                assert_eq!(receiver.receive_sequence(&plan, &sequence[..2 * len]).unwrap().preambles().len(), 1);
                assert_eq!(receiver.receive(&plan, &floats[..2 * samples]).unwrap().preambles().len(), 1);
                work.clear();
                work.push_prach(plan.grant()).unwrap();
                encoder.encode(encoder.slot_time(0, occasion.slot, 0).unwrap(), &work, &mut out).unwrap();
            });
        }
    }
}
