//! Channel estimation and equalisation against a textbook receiver that knows the channel.

mod scene;
#[cfg(test)]
mod tests;

use num_complex::{Complex32, Complex64};
use ulphy::internals::bits::SLACK;
use ulphy::internals::receive::estimate::Estimator;
use ulphy::internals::signal::PrbAllocation;
use ulphy::{Isa, Measurements};

pub use self::scene::{Pattern, Received, SPACING, SYMBOLS, Scene, loss_db};
use crate::Input;

const PATTERNS: [Pattern; 4] = [Pattern::Type1, Pattern::Type2, Pattern::Shifts, Pattern::Comb];
/// One path that fades.
const FLAT: &[(f64, f64)] = &[(0.0, 0.0)];

/// Spoils a drawn transmission's grid, which must do no harm, and then receives it whole with the same estimator.
pub fn check(input: &mut Input) {
    let scene = draw(input);
    let (received, mut spoiled) = (scene.receive(), scene.receive());
    let wrong = input.pick(&[0.0, f32::NAN, f32::INFINITY, f32::MAX, -1e18, 1e11, 1e-11, f32::MIN_POSITIVE]);
    let step = input.size(1..=spoiled.grid.len());
    spoiled.grid.iter_mut().step_by(step).for_each(|element| *element = Complex32::new(wrong, -wrong));
    let symbol = input.pick(&scene.data_symbols().collect::<Vec<_>>());
    let ideal = (!scene.paths.is_empty()).then(|| received.ideal(symbol));

    for isa in Isa::available() {
        let mut estimator = scene.estimator(isa);
        assert_finite(&spoiled.estimate(&mut estimator), &scene);
        let sinr_is_sound = |&(_, sinr): &(Complex64, f64)| sinr.is_finite() && sinr >= 0.0;
        assert!(spoiled.equalize(&mut estimator, symbol).iter().all(sinr_is_sound), "{isa}, {wrong}, {scene:?}");

        let measurements = received.estimate(&mut estimator);
        assert_finite(&measurements, &scene);
        assert!(measurements.detected, "{isa}, {scene:?}");
        let got = received.equalize(&mut estimator, symbol);
        for (at, (&(point, _), sent)) in got.iter().zip(&received.sent[symbol]).enumerate() {
            // Where layers are hard to tell apart, the least noise that the equaliser allows for shows.
            let tolerance = ideal.as_ref().map_or(1e-3, |ideal| 1e-3 + 8.0 / ideal[at].1.sqrt());
            assert!((point - sent).norm() < tolerance, "point {at} is {point}, not {sent}, on {isa} in {scene:?}");
        }
        check_spread(&received, &mut estimator, symbol, &got);
    }
}

fn draw(input: &mut Input) -> Scene {
    let prbs = if input.one_in(3) {
        let (period, span) = (input.pick(&[5, 10]), input.size(10..=110));
        let interlaces = input.int(1..=(1u16 << period) - 1);
        PrbAllocation::scattered((0..span).filter(|prb| interlaces >> (prb % period) & 1 == 1).collect())
    } else {
        let most = if input.one_in(16) { 273 } else { 20 };
        PrbAllocation::contiguous([input.int(0..=2), input.int(0..=2)], input.size(1..=most) as u16)
    };
    let (starts, length, second_hop) = input.pick(&[
        (1 << 2, 1, SYMBOLS),
        (1 << 3 | 1 << 10, 1, SYMBOLS),
        (1 << 2 | 1 << 7 | 1 << 11, 1, SYMBOLS),
        (1 << 2 | 1 << 5 | 1 << 8 | 1 << 11, 1, SYMBOLS),
        (1 << 2 | 1 << 10, 2, SYMBOLS),
        (1 << 3 | 1 << 10, 1, 7),
        (1 << 2 | 1 << 7 | 1 << 11, 1, 7),
    ]);
    let (layers, is_fading) = (input.int(1..=4), input.one_in(2));
    Scene {
        pattern: input.pick(&PATTERNS),
        starts,
        length,
        layers,
        antennas: input.int(layers..=8),
        prbs,
        second_hop,
        paths: if is_fading { FLAT } else { &[] },
        noise: if is_fading { 1e-5 } else { 0.0 },
        gain: 10f64.powi(input.int(-6..=6)),
        seed: input.int(0..=u32::MAX).into(),
        ..Scene::new(1)
    }
}

fn assert_finite(found: &Measurements, scene: &Scene) {
    let numbers =
        [found.signal_power, found.noise_power, found.timing_offset_s, found.frequency_offset_hz.unwrap_or(0.0)];
    assert!(numbers.iter().all(|number| number.is_finite()), "{found:?} in {scene:?}");
}

/// The spread form weighs each unbiased point by its MMSE bias, and then divides by the mean of those.
fn check_spread(received: &Received, estimator: &mut Estimator, symbol: usize, points: &[(Complex64, f64)]) {
    let (layers, len) = (received.scene.layers, received.scene.prbs.subcarriers());
    let mut spectrum = vec![Complex32::new(f32::NAN, 0.0); layers * len + SLACK];
    let sinrs = estimator.equalize_spread(&received.view(), symbol, &mut spectrum);
    for (layer, spectrum) in spectrum.chunks(len).take(layers).enumerate() {
        let points = points[layer..].iter().step_by(layers);
        let error = points.clone().map(|(_, sinr)| 1.0 / (1.0 + sinr)).sum::<f64>() / len as f64;
        let expected: Vec<_> = points.map(|(point, sinr)| point * sinr / (1.0 + sinr) / (1.0 - error)).collect();
        crate::assert_close(spectrum, &expected, 1e-3, &received.scene);
        assert!((f64::from(sinrs[layer]) * error / (1.0 - error) - 1.0).abs() < 1e-3, "{:?}", received.scene);
    }
}
