//! What the checks of LTE's and NR's SRS share.

mod flat;
#[cfg(test)]
pub mod scene;

use std::fmt::Debug;
use std::ops::Range;

use num_complex::{Complex32, Complex64};
use ulphy::lte::srs::TransmissionComb;
use ulphy::{Element, ElementMap, Error, PrbRange, lte, nr};

pub use self::flat::{Flat, assert_finite};
use crate::{assert_close, assert_same};

/// What the grid holds before a transmission, and keeps outside its comb.
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// The plan of either standard.
#[derive(Clone, Copy, Debug)]
pub enum Plan {
    Lte(lte::srs::Plan),
    Nr(nr::srs::Plan),
}

impl Plan {
    pub fn ports(&self) -> usize {
        match self {
            Self::Lte(plan) => plan.ports().into(),
            Self::Nr(plan) => plan.ports().into(),
        }
    }

    pub fn allocations(&self) -> Vec<(usize, PrbRange)> {
        match self {
            Self::Lte(plan) => plan.allocations().collect(),
            Self::Nr(plan) => plan.allocations().collect(),
        }
    }

    pub fn comb(&self) -> TransmissionComb {
        match self {
            Self::Lte(plan) => plan.grant().transmission_comb,
            Self::Nr(plan) => plan.grant().transmission_comb,
        }
    }

    pub fn subcarriers(&self) -> usize {
        match self {
            Self::Lte(plan) => plan.cell().subcarriers(),
            Self::Nr(plan) => plan.carrier().subcarriers(),
        }
    }

    pub fn spacing_hz(&self) -> f64 {
        match self {
            Self::Lte(_) => 15e3,
            Self::Nr(plan) => 1e3 * f64::from(plan.carrier().spacing.khz()),
        }
    }

    /// The delay that looks like one cyclic shift.
    pub fn window_s(&self) -> f64 {
        1.0 / self.spacing_hz() / if self.comb().size == 2 { 16.0 } else { 48.0 }
    }

    /// The baseband frequency of a `subcarrier` of the grid.
    #[cfg(test)]
    pub fn hertz(&self, subcarrier: f32) -> f32 {
        let half_shift = if matches!(self, Self::Lte(_)) { 0.5 } else { 0.0 };
        self.spacing_hz() as f32 * (subcarrier + half_shift - self.subcarriers() as f32 / 2.0)
    }

    /// What the transmitter makes of it.
    #[cfg(test)]
    pub fn grid(&self) -> Vec<Complex32> {
        let mut grid = vec![Complex32::ZERO; self.ports() * 14 * self.subcarriers()];
        match self {
            Self::Lte(plan) => lte::srs::Transmitter::new(plan.cell()).unwrap().transmit(plan, &mut grid).unwrap(),
            Self::Nr(plan) => nr::srs::Transmitter::new(plan.carrier()).unwrap().transmit(plan, &mut grid).unwrap(),
        }
        grid
    }

    /// Compares all that it says of its REs, its `map` and whether and when it `sounds` included, with the reference's `grid`.
    pub fn assert_describes(&self, grid: &[Option<Complex64>], map: &ElementMap, sounds: (bool, Range<usize>)) {
        let rows = (0..map.layers() * map.symbols()).map(|row| map.symbol(row / map.symbols(), row % map.symbols()));
        let expected: Vec<_> = grid.iter().map(|element| element.map(|_| Element::Srs)).collect();
        assert_same(&rows.collect::<Vec<_>>().concat(), &expected, self);

        let prbs_of = |(symbol, row): (usize, &[Option<Complex64>])| {
            let (first, last) =
                (row.iter().position(Option::is_some)? / 12, row.iter().rposition(Option::is_some)? / 12);
            Some((symbol, PrbRange::new(first as u16, (last + 1 - first) as u16)))
        };
        let expected: Vec<_> =
            grid.chunks(self.subcarriers()).take(map.symbols()).enumerate().filter_map(prbs_of).collect();
        assert_same(&self.allocations(), &expected, self);
        let span = expected.first().zip(expected.last()).map_or(0..0, |(first, last)| first.0..last.0 + 1);
        assert_eq!(sounds, (!expected.is_empty(), span), "{self:?}");
    }
}

/// That `transmit` refuses a short grid, and writes just the `expected` REs of a whole one.
pub fn assert_sends(
    mut transmit: impl FnMut(&mut [Complex32]) -> Result<(), Error>,
    expected: &[Option<Complex64>],
    case: &dyn Debug,
) {
    let (mut grid, untouched) =
        (vec![UNTOUCHED; expected.len()], Complex64::new(UNTOUCHED.re.into(), UNTOUCHED.im.into()));
    assert!(transmit(&mut grid[1..]).is_err(), "a short grid in {case:?}");
    assert!(grid.iter().all(|&element| element == UNTOUCHED), "a refused grid was written in {case:?}");
    transmit(&mut grid).unwrap();
    let expected: Vec<_> = expected.iter().map(|element| element.unwrap_or(untouched)).collect();
    assert_close(&grid, &expected, 2e-5, case);
}
