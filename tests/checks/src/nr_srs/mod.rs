//! The NR SRS's planner and transmitter against the literal reference, and its receiver on the reference's grids.

mod draw;
#[cfg(test)]
mod precoding_tests;
#[cfg(test)]
mod reception_tests;
#[cfg(test)]
mod tests;
mod translate;

use num_complex::Complex64;
use ulphy::Isa;
use ulphy::nr::Carrier;
use ulphy::nr::srs::{Grant, Plan, PrecodingLimits, Receiver, Transmitter};
use ulphy_reference::nr_srs;

use crate::Input;
use crate::air::rubbish;
use crate::sounding::{self, Flat, assert_finite, assert_sends};

/// Sends two grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let carrier = draw::carrier(input);
    let mut grants = [(); 2].map(|()| draw::grant(input, &carrier));
    for _ in 0..input.pick(&[0, 0, 1, 1, 2]) {
        draw::disturb(input, &mut grants[0]);
    }
    let cases: Vec<_> = grants.iter().filter_map(|grant| plan_both(&carrier, grant)).collect();
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&carrier, isa).unwrap();
        for (plan, expected) in &cases {
            assert_sends(|grid| transmitter.transmit(plan, grid), expected, &(isa, plan));
        }
    }
}

/// Receives a grant, after rubbish, through a flat channel of any gain and delay without noise. Then it does so again with
/// some of the rubbish added, where only finite numbers can be asked for.
pub fn check_receiver(input: &mut Input) {
    let (carrier, antennas) = (draw::carrier(input), input.pick(&[1, 1, 2, 2, 3, 4, 5, 8]));
    let Some((plan, sent)) = plan_both(&carrier, &draw::grant(input, &carrier)) else { return };
    let either = sounding::Plan::Nr(plan);
    let flat = Flat::draw(input, &either, antennas.into());
    let grid = flat.carry(&either, &sent);
    let (rubbish, step, spacing) = (rubbish(input, grid.len()), input.pick(&[1, 7, 97]), input.int(1..=12));
    let mut spoilt = grid.clone();
    spoilt.iter_mut().zip(&rubbish).step_by(step).for_each(|(element, rubbish)| *element += rubbish);
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&carrier, antennas, isa).unwrap();
        assert!(receiver.receive(&plan, &grid[1..]).is_err(), "a short grid in {plan:?}");
        assert_finite(&receiver.receive(&plan, &rubbish).unwrap(), &either);
        flat.assert_found(&receiver.receive(&plan, &grid).unwrap(), &either);
        receiver.set_shift_spacing(spacing).unwrap();
        let estimate = receiver.receive(&plan, &spoilt).unwrap();
        assert_finite(&estimate, &either);
        let best = PrecodingLimits::default().select(&estimate).unwrap();
        assert_eq!(best.is_some(), estimate.measurements().detected, "{plan:?}");
        assert!(best.is_none_or(|best| best.sinr().is_finite() && best.layers <= antennas), "{best:?} {plan:?}");
    }
}

/// Plans a grant both ways, and compares the verdicts and all that the plan says of its REs.
fn plan_both(carrier: &Carrier, grant: &Grant) -> Option<(Plan, Vec<Option<Complex64>>)> {
    let reference = translate::config(carrier, grant).and_then(|config| nr_srs::grid(&config));
    let (plan, grid) = match (Plan::new(carrier, grant), reference) {
        (Ok(plan), Ok(grid)) => (plan, grid),
        (Err(_), Err(_)) => return None,
        (plan, grid) => panic!("{:?}, but the reference has {:?}: {carrier:?} {grant:?}", plan.err(), grid.err()),
    };
    sounding::Plan::Nr(plan).assert_describes(&grid, &plan.element_map(), (plan.sounds(), plan.symbols()));
    assert!(plan.explain().summary().starts_with("NR SRS"));
    Some((plan, grid))
}
