//! The LTE SRS's receiver on the reference's grids, and on grids that hold no signal at all.

use ulphy::Isa;
use ulphy::lte::srs::Receiver;

use super::{draw, plan_both};
use crate::Input;
use crate::air::rubbish;
use crate::sounding::{Flat, Plan, assert_finite};

/// Receives two grants, each after rubbish, through a flat channel of any gain and delay without noise.
pub fn check(input: &mut Input) {
    let (cell, antennas) = (draw::cell(input), input.int(1..=8u8));
    let mut receivers: Vec<_> = Isa::available().map(|isa| Receiver::with_isa(&cell, antennas, isa).unwrap()).collect();
    for _ in 0..2 {
        let Some((plan, sent)) = plan_both(&cell, &draw::grant(input, &cell)) else { continue };
        let either = Plan::Lte(plan);
        let flat = Flat::draw(input, &either, antennas.into());
        let grid = flat.carry(&either, &sent);
        let rubbish = rubbish(input, grid.len());
        for receiver in &mut receivers {
            assert!(receiver.receive(&plan, &grid[1..]).is_err(), "a short grid in {plan:?}");
            assert_finite(&receiver.receive(&plan, &rubbish).unwrap(), &either);
            flat.assert_found(&receiver.receive(&plan, &grid).unwrap(), &either);
        }
    }
}
