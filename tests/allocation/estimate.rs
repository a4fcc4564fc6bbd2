use ulphy::internals::bits::SLACK;
use ulphy::internals::signal::{PrbAllocation, SymbolSet};
use ulphy::{Complex32, Isa};
use ulphy_checks::estimate::Scene;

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
                estimator.assume_equalized(&received.view(), 2, SymbolSet::from_bits(1));
            });
        }
    }
}
