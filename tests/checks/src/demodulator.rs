//! The NR and LTE demodulators against the reference's waveforms.

use std::fmt::Debug;

use num_complex::{Complex, Complex32, Complex64};
use ulphy::{CyclicPrefix, Isa, lte, nr};
use ulphy_reference::lte_coding::sc_fdma;

use crate::ofdm::{draw_layer, quantised};
use crate::{Input, assert_close, lte_ofdm, ofdm, widen};

const NAN: Complex32 = Complex32::new(f32::NAN, f32::NAN);

/// Demodulates a drawn slot or subframe from both sample formats, with a drawn window.
pub fn check(input: &mut Input) {
    // Low enough that the samples of a constant grid fit in 16 bits.
    let gain = input.pick(&[0.04, -0.03, 0.01]);
    let quarters = input.int(0..=4);
    if input.one_in(2) {
        let (carrier, mut config) = ofdm::draw_settings(input);
        config.gain = gain;
        let slot = input.int(0..=carrier.spacing.slots_per_frame() - 1);
        compare_nr(&carrier, &config, slot, quarters, &draw_layer(input, carrier.symbols(), carrier.subcarriers()));
    } else {
        let (cell, mut config) = lte_ofdm::draw_settings(input);
        config.gain = gain;
        compare_lte(&cell, &config, quarters, &draw_layer(input, cell.symbols(), cell.subcarriers()));
    }
}

fn compare_nr(carrier: &nr::Carrier, config: &nr::OfdmConfig, slot: u16, quarters: usize, layer: &[Complex32]) {
    let waveform = ofdm::waveform(carrier, config, slot, layer);
    for isa in Isa::available() {
        let mut demodulator = nr::Demodulator::with_isa(carrier, config, isa).unwrap();
        let advance = shortest_prefix(carrier.cyclic_prefix, demodulator.fft_size()) * quarters / 4;
        demodulator.set_window_advance(advance).unwrap();
        compare(&waveform, layer, config.gain, (isa, carrier, config, slot, advance), |floats, fixed, [a, b]| {
            demodulator.demodulate(slot, floats, a).unwrap();
            demodulator.demodulate(slot, fixed, b).unwrap();
        });
    }
}

fn compare_lte(cell: &lte::Cell, config: &lte::OfdmConfig, quarters: usize, layer: &[Complex32]) {
    let fft_size = lte::Modulator::new(cell, config).unwrap().fft_size();
    let sum = sc_fdma(&widen(layer), cell.subcarriers(), cell.cyclic_prefix == CyclicPrefix::Extended, fft_size, None);
    let waveform: Vec<_> =
        sum.iter().map(|sample| sample * f64::from(config.gain) / (fft_size as f64).sqrt()).collect();
    let advance = shortest_prefix(cell.cyclic_prefix, fft_size) * quarters / 4;
    for isa in Isa::available() {
        let mut demodulator = lte::Demodulator::with_isa(cell, config, isa).unwrap();
        demodulator.set_window_advance(advance).unwrap();
        compare(&waveform, layer, config.gain, (isa, cell, config, advance), |floats, fixed, [a, b]| {
            demodulator.demodulate(floats, a).unwrap();
            demodulator.demodulate(fixed, b).unwrap();
        });
    }
}

fn shortest_prefix(prefix: CyclicPrefix, fft_size: usize) -> usize {
    fft_size * if prefix == CyclicPrefix::Extended { 512 } else { 144 } / 2048
}

/// `demodulate` takes the waveform in both formats, each to a grid of its own.
fn compare(
    waveform: &[Complex64],
    layer: &[Complex32],
    gain: f32,
    case: impl Debug,
    demodulate: impl FnOnce(&[Complex32], &[Complex<i16>], [&mut [Complex32]; 2]),
) {
    let floats: Vec<_> = waveform.iter().map(|sample| Complex32::new(sample.re as f32, sample.im as f32)).collect();
    let [mut from_floats, mut from_fixed] = [vec![NAN; layer.len()], vec![NAN; layer.len()]];
    demodulate(&floats, &quantised(&floats), [&mut from_floats, &mut from_fixed]);
    assert_close(&from_floats, &widen(layer), 2e-6, &case);
    // The rounding errors of a regular waveform can all fall on one subcarrier.
    let rounding = (waveform.len() as f64 / 24.0).sqrt() / (32767.0 * f64::from(gain.abs()));
    assert_close(&from_fixed, &widen(layer), rounding, &case);
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use nr::SubcarrierSpacing::{Khz15, Khz30};

    use super::*;

    #[test]
    fn matches_the_reference() {
        crate::property(24, check);
    }

    #[test]
    fn the_widest_transforms_match_the_reference() {
        let layer = Input::new(&[1; 8]).samples(14 * 72);
        let (mut nr_config, mut lte_config) = (nr::OfdmConfig::default(), lte::OfdmConfig::default());
        (nr_config.fft_size, nr_config.carrier_hz, nr_config.gain) = (Some(4096), Some(3_500_012_345.0), 0.5);
        compare_nr(&nr::Carrier::new(0, Khz30, 2), &nr_config, 19, 1, &layer[..14 * 24]);
        (lte_config.fft_size, lte_config.gain) = (Some(1536), 0.5);
        compare_lte(&lte::Cell::new(0, 6), &lte_config, 1, &layer);
    }

    #[test]
    fn a_signal_that_is_early_or_late_within_the_margins_only_turns_its_subcarriers() {
        let (carrier, config) = (nr::Carrier::new(0, Khz15, 2), nr::OfdmConfig::default());
        let (cell, lte_config) = (lte::Cell::new(0, 6), lte::OfdmConfig::default());
        let layer = Input::new(&[1; 8]).samples(14 * 72);
        let (mut nr_samples, mut lte_samples) = (vec![NAN; 1920], vec![NAN; 1920]);
        nr::Modulator::new(&carrier, &config).unwrap().modulate(0, &layer[..14 * 24], &mut nr_samples).unwrap();
        lte::Modulator::new(&cell, &lte_config).unwrap().modulate(&layer, &mut lte_samples).unwrap();
        let mut nr = nr::Demodulator::new(&carrier, &config).unwrap();
        let mut lte = lte::Demodulator::new(&cell, &lte_config).unwrap();
        // Of a CP of 9 samples.
        assert_eq!((nr.window_advance(), lte.window_advance()), (2, 2));

        for delay in [-2, 7] {
            let delayed = |samples: &[Complex32]| -> Vec<_> {
                (0..1920i32).map(|n| samples.get((n - delay) as usize).copied().unwrap_or(NAN)).collect()
            };
            let turned = |subcarriers: usize, lowest: f64| -> Vec<_> {
                let turn = |k: usize| Complex64::cis(-TAU * (lowest + k as f64) * f64::from(delay) / 128.0);
                (0..14 * subcarriers).zip(widen(&layer)).map(|(i, sent)| sent * turn(i % subcarriers)).collect()
            };
            let mut grid = vec![NAN; 14 * 72];
            lte.demodulate(&delayed(&lte_samples), &mut grid).unwrap();
            assert_close(&grid, &turned(72, -35.5), 2e-6, delay);
            nr.demodulate(0, &delayed(&nr_samples), &mut grid[..14 * 24]).unwrap();
            assert_close(&grid[..14 * 24], &turned(24, -12.0), 2e-6, delay);
        }
    }

    #[test]
    fn bad_settings_are_refused() {
        let (carrier, cell) = (nr::Carrier::new(0, Khz15, 6), lte::Cell::new(0, 6));
        let (mut nr_config, mut lte_config) = (nr::OfdmConfig::default(), lte::OfdmConfig::default());
        let mut nr = nr::Demodulator::new(&carrier, &nr_config).unwrap();
        let mut lte = lte::Demodulator::new(&cell, &lte_config).unwrap();
        assert_eq!(nr.set_window_advance(10).unwrap_err().field(), "window_advance");
        assert_eq!(lte.set_window_advance(usize::MAX).unwrap_err().field(), "window_advance");
        assert_eq!((nr.window_advance(), lte.window_advance()), (2, 2));
        assert_eq!(lte::Demodulator::new(&lte::Cell::new(0, 5), &lte_config).unwrap_err().field(), "cell.n_prb");
        for gain in [0.0, 1e-30, 1e30, f32::NAN] {
            (nr_config.gain, lte_config.gain) = (gain, gain);
            assert_eq!(nr::Demodulator::new(&carrier, &nr_config).unwrap_err().field(), "gain");
            assert_eq!(lte::Demodulator::new(&cell, &lte_config).unwrap_err().field(), "gain");
        }
    }

    #[test]
    fn bad_slots_and_buffers_are_refused_with_the_output_untouched() {
        let mut nr = nr::Demodulator::new(&nr::Carrier::new(0, Khz15, 6), &nr::OfdmConfig::default()).unwrap();
        let mut lte = lte::Demodulator::new(&lte::Cell::new(0, 6), &lte::OfdmConfig::default()).unwrap();
        let (samples, mut grid) = ([NAN; 1920], [Complex32::I; 1008]);
        assert_eq!(nr.demodulate(10, &samples, &mut grid).unwrap_err().field(), "slot");
        for (len, elements, field) in [(1919, 1008, "samples"), (1920, 1007, "layer")] {
            assert_eq!(nr.demodulate(0, &samples[..len], &mut grid[..elements]).unwrap_err().field(), field);
            assert_eq!(lte.demodulate(&samples[..len], &mut grid[..elements]).unwrap_err().field(), field);
        }
        assert_eq!(grid, [Complex32::I; 1008]);
    }
}
