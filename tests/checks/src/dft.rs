//! Our FFT and `rustfft` against the DFT's definition, with padded input, a factor and the half shift.

use std::f64::consts::PI;

use num_complex::{Complex32, Complex64};
use ulphy::Aligned;
use ulphy::Isa;
use ulphy::internals::signal::dft::{Direction, Planner};
use ulphy_reference::common::{dft, idft};

use crate::{Input, assert_close, widen};

/// Transforms a symbol whose length is a product of four of our radices.
pub fn check(input: &mut Input) {
    let len = (0..4).map(|_| input.pick(&[2, 3, 4, 5, 6, 8, 9, 10])).product();
    let direction = input.pick(&[Direction::Forward, Direction::Inverse]);
    compare(input, len, direction, |values| match direction {
        Direction::Forward => dft(values),
        Direction::Inverse => idft(values),
    });
}

fn compare(input: &mut Input, len: usize, direction: Direction, exact: impl Fn(&[Complex64]) -> Vec<Complex64>) {
    let filled = if input.one_in(4) { len } else { input.int(0..=len) };
    let (split, half_shift) = (input.int(0..=filled), input.one_in(2));
    let factor = Complex32::from_polar(f32::from(input.int(1..=8_u8)) / 4.0, input.int(0..=6_u8).into());
    let values = input.samples(filled);
    let (head, tail) = values.split_at(split);

    let mut expected = exact(&widen(&[head, &vec![Complex32::ZERO; len - filled], tail].concat()));
    let turn = match direction {
        _ if !half_shift => 0.0,
        Direction::Forward => -PI,
        Direction::Inverse => PI,
    };
    let wide_factor = widen(&[factor])[0];
    for (n, value) in expected.iter_mut().enumerate() {
        *value *= wide_factor * Complex64::cis(turn * n as f64 / len as f64);
    }
    let tolerance = 1e-6 * expected.iter().map(|value| value.norm()).fold(1.0, f64::max);

    let rubbish = Complex32::new(f32::NAN, f32::NAN);
    for isa in Isa::available() {
        let mut planner = Planner::new(isa).with_half_shift(half_shift);
        let engines =
            [("ours", planner.plan_ours(len, direction)), ("rustfft", Some(planner.plan_general(len, direction)))];
        for (name, engine) in engines {
            let Some(engine) = engine else { continue };
            let mut scratch = Aligned::zeroed(engine.scratch_len());
            scratch.fill(rubbish);
            let mut output = vec![rubbish; len];
            engine.run_padded([head, tail], factor, &mut output, &mut scratch);
            assert_close(&output, &expected, tolerance, (name, isa, len, direction, filled, split, half_shift));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::property;

    #[test]
    fn matches_the_reference() {
        property(32, check);
    }

    #[test]
    fn matches_the_reference_at_every_length_of_ours() {
        let planner = Planner::new(Isa::PORTABLE);
        let lengths: Vec<_> =
            (1..=10_000).filter(|&len| planner.plan_ours(len, Direction::Forward).is_some()).collect();
        assert!([128, 1200, 2048, 3240, 4096].iter().all(|len| lengths.contains(len)));
        let mut bytes = vec![0; 64 * lengths.len()];
        fastrand::Rng::with_seed(0).fill(&mut bytes);
        let mut input = Input::new(&bytes);
        for len in lengths {
            compare(&mut input, len, Direction::Forward, |values| by_rows_and_columns(values, dft, -1.0));
            compare(&mut input, len, Direction::Inverse, |values| by_rows_and_columns(values, idft, 1.0));
        }
    }

    #[test]
    fn rows_and_columns_equal_the_definition() {
        let values = widen(&Input::new(&[1; 8]).samples(360));
        for (transform, sign) in [(dft as Transform, -1.0), (idft, 1.0)] {
            let pairs = by_rows_and_columns(&values, transform, sign).into_iter().zip(transform(&values));
            assert!(pairs.map(|(short, long)| (short - long).norm()).all(|error| error < 1e-12));
        }
    }

    type Transform = fn(&[Complex64]) -> Vec<Complex64>;

    /// The definition on each side of a near square, since on the whole it takes minutes under an emulator.
    fn by_rows_and_columns(values: &[Complex64], transform: Transform, sign: f64) -> Vec<Complex64> {
        let len = values.len();
        let width = (1..=len.isqrt()).rfind(|&width| len.is_multiple_of(width)).unwrap();
        let column = |at: usize| transform(&Vec::from_iter(values[at..].iter().copied().step_by(width)));
        let (columns, height): (Vec<_>, _) = ((0..width).map(column).collect(), len / width);
        let twiddle = |power: usize| Complex64::cis(sign * 2.0 * PI * power as f64 / len as f64);
        let row = |k: usize| transform(&Vec::from_iter((0..width).map(|at| columns[at][k] * twiddle(at * k))));
        let rows: Vec<_> = (0..height).map(row).collect();
        (0..len).map(|k| rows[k % height][k / height]).collect()
    }
}
