use ulphy::internals::bits::SLACK;
use ulphy::internals::signal::{PrbAllocation, SymbolSet};
use ulphy::{Complex32, Hints, Isa, Modulation};
use ulphy_checks::estimate::Scene;
use ulphy_checks::pusch_radio::{Air, Pusch};

use crate::without_heap;

#[test]
fn estimating_and_equalizing_leave_the_heap_alone() {
    let every_other = PrbAllocation::scattered((0..41).step_by(2).collect());
    for prbs in [every_other, PrbAllocation::contiguous([0, 0], 41)] {
        let scene = Scene { prbs, layers: 2, antennas: 2, noise: 0.01, delay: 1e-6, ..Scene::new(1) };
        let (received, len) = (scene.receive(), 2 * prbs.subcarriers() + SLACK);
        let (mut points, mut sinr) = (vec![Complex32::ZERO; len], vec![0.0; len]);
        for isa in Isa::available() {
            let mut estimator = scene.estimator(isa);
            without_heap(|| {
                assert!(received.estimate(&mut estimator).detected);
                estimator.equalize(&received.view(), 0, &mut points, &mut sinr);
                estimator.equalize_spread(&received.view(), 0, &mut points);
                estimator.assume_equalized(&received.view(), 2, SymbolSet::from_bits(1), 1.0);
            });
        }
    }
}

#[test]
fn mending_every_impairment_leaves_the_heap_alone() {
    let mut air =
        Air { profile: "TDLA30-10", antennas: 4, cfo_hz: 2500.0, interferer_db: Some(-15.0), ..Air::new(30.0) };
    (air.impairments.leakage_dbc, air.impairments.antenna_noise_db[1]) = (Some(-10.0), 20.0);
    let mut one_dmrs = Pusch::nr_grant(10, Modulation::Qam16, 0.5);
    one_dmrs.dmrs.additional_position = 0;
    for pusch in [Pusch::nr(&one_dmrs), Pusch::lte(&Pusch::lte_grant(10, Modulation::Qam16, 0.5))] {
        let (slot, mut receiver) = (pusch.send(&air, 1), pusch.receiver(air.antennas, Isa::best()));
        without_heap(|| assert!(receiver.demodulate(&slot, &Hints::default()).detected));
    }
}
