//! The LTE SRS's planner and transmitter against the literal reference.

mod draw;
pub mod procedure;
pub mod receive;
#[cfg(test)]
mod reception_tests;
#[cfg(test)]
mod tests;
mod translate;

use num_complex::Complex64;
use ulphy::Isa;
use ulphy::lte::Cell;
use ulphy::lte::srs::{Grant, Plan, Transmitter};
use ulphy_reference::lte_srs;

use crate::Input;
use crate::sounding::{self, assert_sends};

/// Sends three grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let cell = draw::cell(input);
    let mut grants = [(); 3].map(|()| draw::grant(input, &cell));
    for _ in 0..input.pick(&[0, 0, 1, 1, 2]) {
        draw::disturb(input, &mut grants[0]);
    }
    let cases: Vec<_> = grants.iter().filter_map(|grant| plan_both(&cell, grant)).collect();
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&cell, isa).unwrap();
        for (plan, expected) in &cases {
            assert_sends(|grid| transmitter.transmit(plan, grid), expected, &(isa, plan));
        }
    }
}

/// Plans a grant both ways, and compares the verdicts and all that the plan says of its REs.
fn plan_both(cell: &Cell, grant: &Grant) -> Option<(Plan, Vec<Option<Complex64>>)> {
    let reference = translate::config(cell, grant).and_then(|config| lte_srs::grid(&config));
    let (plan, grid) = match (Plan::new(cell, grant), reference) {
        (Ok(plan), Ok(grid)) => (plan, grid),
        (Err(_), Err(_)) => return None,
        (Ok(_), Err(reason)) => panic!("accepted, though {reason}: {cell:?} {grant:?}"),
        (Err(error), Ok(_)) => panic!("refused, as {error}: {cell:?} {grant:?}"),
    };
    sounding::Plan::Lte(plan).assert_describes(&grid, &plan.element_map(), (plan.sounds(), plan.symbols()));
    assert!(plan.explain().summary().starts_with("LTE SRS"));
    Some((plan, grid))
}
