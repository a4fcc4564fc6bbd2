//! The LTE SRS's planner and transmitter against the literal reference.

mod draw;
pub mod procedure;
pub mod receive;
#[cfg(test)]
mod reception_tests;
#[cfg(test)]
mod scene;
#[cfg(test)]
mod tests;
mod translate;

use num_complex::{Complex32, Complex64};
use ulphy::lte::Cell;
use ulphy::lte::srs::{Grant, Plan, Transmitter};
use ulphy::{Element, Isa};
use ulphy_reference::lte_srs;

use crate::{Input, assert_close, assert_same};

/// What the grid holds before a transmission, and keeps outside its comb.
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Sends three grants through one transmitter on each instruction set. Now and then a field is wild.
pub fn check(input: &mut Input) {
    let cell = draw::cell(input);
    let mut grants = [(); 3].map(|()| draw::grant(input, &cell));
    for _ in 0..input.pick(&[0, 0, 1, 1, 2]) {
        draw::disturb(input, &mut grants[0]);
    }
    let cases: Vec<_> = grants.iter().filter_map(|grant| plan_both(&cell, grant)).collect();
    let untouched = Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into());
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&cell, isa).unwrap();
        for (plan, expected) in &cases {
            let mut grid = vec![UNTOUCHED; plan.grid_len()];
            assert!(transmitter.transmit(plan, &mut grid[1..]).is_err(), "a short grid in {plan:?}");
            assert!(grid.iter().all(|&element| element == UNTOUCHED), "a refused grid was written in {plan:?}");
            transmitter.transmit(plan, &mut grid).unwrap();
            let expected: Vec<_> = expected.iter().map(|element| element.unwrap_or(untouched)).collect();
            assert_close(&grid, &expected, 2e-5, (isa, &cell, plan.grant()));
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
    let map = plan.element_map();
    let rows = (0..map.layers() * map.symbols()).map(|row| map.symbol(row / map.symbols(), row % map.symbols()));
    let expected: Vec<_> = grid.iter().map(|element| element.map(|_| Element::Srs)).collect();
    assert_same(&rows.collect::<Vec<_>>().concat(), &expected, (cell, grant));

    let prbs_of = |(symbol, row): (usize, &[Option<Complex64>])| {
        let (first, last) = (row.iter().position(Option::is_some)? / 12, row.iter().rposition(Option::is_some)? / 12);
        Some((symbol, ulphy::PrbRange::new(first as u16, (last + 1 - first) as u16)))
    };
    let expected: Vec<_> =
        grid.chunks(cell.subcarriers()).take(cell.symbols()).enumerate().filter_map(prbs_of).collect();
    assert_same(&plan.allocations().collect::<Vec<_>>(), &expected, (cell, grant));
    let span = expected.first().zip(expected.last()).map_or(0..0, |(first, last)| first.0..last.0 + 1);
    assert_eq!((plan.sounds(), plan.symbols()), (!expected.is_empty(), span), "{cell:?} {grant:?}");
    assert!(plan.explain().summary().starts_with("LTE SRS"));
    Some((plan, grid))
}
