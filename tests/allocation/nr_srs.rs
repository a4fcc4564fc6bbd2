//! The NR SRS.

use ulphy::nr::srs::{Grant, Plan, PrecodingLimits, Receiver, Transmitter};
use ulphy::nr::{Carrier, SequenceHopping, SubcarrierSpacing};
use ulphy::{Complex32, Isa};

use super::without_heap;

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);

#[test]
fn planning_transmitting_receiving_and_choosing_allocate_nothing() {
    for isa in Isa::available() {
        let (mut transmitter, mut grid) = (Transmitter::with_isa(&CARRIER, isa).unwrap(), CARRIER.grid(4).unwrap());
        let mut receiver = Receiver::with_isa(&CARRIER, 4, isa).unwrap();
        for at in 0..9 {
            let mut grant = Grant::periodic(7, 1, 0);
            (grant.freq_hopping.b_srs, grant.transmission_comb.size, grant.nrof_srs_ports) =
                (at % 3, 2 << (at / 3), 4 >> (at % 3));
            (grant.resource_mapping.nrof_symbols, grant.group_or_sequence_hopping) = (2, SequenceHopping::Group);
            without_heap(|| {
                let plan = Plan::new(&CARRIER, &grant).unwrap();
                grid.clear();
                transmitter.transmit(&plan, &mut grid[..plan.grid_len()]).unwrap();
                // An echo and a tone call for the adaptive filter.
                for (subcarrier, element) in grid[12 * 288..14 * 288].iter_mut().enumerate() {
                    *element *= 1.0 + 0.3 * Complex32::cis(-0.03 * (subcarrier % 288) as f32);
                }
                grid[13 * 288 + 16] += 3.0;
                let estimate = receiver.receive(&plan, &grid).unwrap();
                assert!(PrecodingLimits::default().select(&estimate).unwrap().is_some(), "{at}");
            });
        }
    }
}
