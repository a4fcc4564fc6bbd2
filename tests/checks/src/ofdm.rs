//! The NR OFDM modulator against the sum that defines it.

use num_complex::{Complex, Complex32, Complex64};
use ulphy::nr::{Carrier, Modulator, OfdmConfig, SubcarrierSpacing};
use ulphy::{CyclicPrefix, Isa};
use ulphy_reference::common::nr_ofdm;

use crate::{Input, assert_close, assert_same, widen};

/// Modulates a drawn slot to both sample formats.
pub fn check(input: &mut Input) {
    let (carrier, config) = draw_settings(input);
    let layer = draw_layer(input, carrier.symbols(), carrier.subcarriers());
    compare(&carrier, &config, input.int(0..=carrier.spacing.slots_per_frame() - 1), &layer);
}

pub(crate) fn draw_settings(input: &mut Input) -> (Carrier, OfdmConfig) {
    let spacing = SubcarrierSpacing::from_khz(15 << input.int(0..=3)).unwrap();
    let mut carrier = Carrier::new(0, spacing, input.size(1..=25) as u16);
    if spacing == SubcarrierSpacing::Khz60 && input.one_in(2) {
        carrier.cyclic_prefix = CyclicPrefix::Extended;
    }
    let step = if carrier.cyclic_prefix == CyclicPrefix::Extended { 4 } else { 128 };
    let mut config = OfdmConfig::default();
    config.fft_size = input.one_in(2).then(|| carrier.subcarriers().next_multiple_of(step) + step * input.int(0..=4));
    config.carrier_hz = input.one_in(2).then(|| input.int(0..=71_000_000_000_u64) as f64);
    config.gain = f32::from(input.int(-16..=32i8)) / 16.0;
    (carrier, config)
}

/// Noise, in which some symbols are empty or have a single RE.
pub(crate) fn draw_layer(input: &mut Input, symbols: usize, subcarriers: usize) -> Vec<Complex32> {
    let mut layer = input.samples(symbols * subcarriers);
    for row in layer.chunks_mut(subcarriers) {
        if input.one_in(3) {
            let lone = input.int(0..=row.len() - 1);
            row.fill(Complex32::ZERO);
            row[lone].im = f32::from(input.int(0..=1u8));
        }
    }
    layer
}

/// The reference's samples, at the library's scale.
pub(crate) fn waveform(carrier: &Carrier, config: &OfdmConfig, slot: u16, layer: &[Complex32]) -> Vec<Complex64> {
    let fft_size = Modulator::new(carrier, config).unwrap().fft_size();
    let (mu, extended) = (carrier.spacing.numerology(), carrier.cyclic_prefix == CyclicPrefix::Extended);
    let sum = nr_ofdm(&widen(layer), carrier.subcarriers(), mu, extended, slot.into(), fft_size, config.carrier_hz);
    let scale = f64::from(config.gain) / (fft_size as f64).sqrt();
    sum.iter().map(|sample| sample * scale).collect()
}

fn compare(carrier: &Carrier, config: &OfdmConfig, slot: u16, layer: &[Complex32]) {
    let expected = waveform(carrier, config, slot, layer);
    let tolerance = 1e-6 * expected.iter().map(|sample| sample.norm()).fold(1.0, f64::max);

    for isa in Isa::available() {
        let case = (isa, carrier, config, slot);
        let mut modulator = Modulator::with_isa(carrier, config, isa).unwrap();
        let mut floats = vec![Complex32::new(f32::NAN, f32::NAN); modulator.slot_samples(slot).unwrap()];
        assert!(floats.len() <= modulator.max_slot_samples(), "{case:?}");
        modulator.modulate(slot, layer, &mut floats).unwrap();
        assert_close(&floats, &expected, tolerance, case);
        compare_fixed(&mut modulator, slot, layer, &floats);
    }
}

/// The 16-bit samples must be `floats`, quantised.
fn compare_fixed(modulator: &mut Modulator, slot: u16, layer: &[Complex32], floats: &[Complex32]) {
    let mut fixed = vec![Complex::new(0x5a5a, 0x5a5a); floats.len()];
    modulator.modulate(slot, layer, &mut fixed).unwrap();
    assert_same(&fixed, &quantised(floats), modulator);
}

/// Samples in 16 bits.
pub(crate) fn quantised(floats: &[Complex32]) -> Vec<Complex<i16>> {
    let level = |part: f32| (part * 32767.0).round_ties_even() as i16;
    floats.iter().map(|sample| Complex::new(level(sample.re), level(sample.im))).collect()
}

#[cfg(test)]
mod tests {
    use SubcarrierSpacing::*;

    use super::*;
    use crate::property;

    fn configured(change: impl FnOnce(&mut OfdmConfig)) -> OfdmConfig {
        let mut config = OfdmConfig::default();
        change(&mut config);
        config
    }

    #[test]
    fn matches_the_reference() {
        property(32, check);
    }

    #[test]
    fn the_phase_term_holds_at_40_ghz_to_the_end_of_the_subframe() {
        let carrier = Carrier::new(0, Khz120, 2);
        let layer = Input::new(&[1; 8]).samples(14 * 24);
        compare(&carrier, &configured(|config| config.carrier_hz = Some(39_999_987_654.5)), 79, &layer);
    }

    #[test]
    fn a_size_that_is_no_power_of_two_matches_the_reference() {
        let layer = Input::new(&[1; 8]).samples(14 * 36);
        compare(&Carrier::new(0, Khz15, 3), &configured(|config| config.fft_size = Some(1536)), 0, &layer);
    }

    #[test]
    fn default_sizes_leave_a_guard_band() {
        for (n_prb, fft_size) in [(1, 128), (9, 128), (10, 256), (51, 1024), (106, 2048), (273, 4096), (275, 4096)] {
            let modulator = Modulator::new(&Carrier::new(0, Khz30, n_prb), &OfdmConfig::default()).unwrap();
            assert_eq!(modulator.fft_size(), fft_size, "{n_prb} PRB");
        }
    }

    #[test]
    fn a_frame_lasts_ten_milliseconds() {
        let mut extended = Carrier::new(0, Khz60, 24);
        extended.cyclic_prefix = CyclicPrefix::Extended;
        let normal = [Khz15, Khz30, Khz60, Khz120].map(|spacing| Carrier::new(0, spacing, 24));
        for carrier in normal.iter().chain([&extended]) {
            let modulator = Modulator::new(carrier, &OfdmConfig::default()).unwrap();
            let slots = 0..carrier.spacing.slots_per_frame();
            let samples: usize = slots.map(|slot| modulator.slot_samples(slot).unwrap()).sum();
            assert_eq!(100.0 * samples as f64, modulator.sample_rate_hz(), "{carrier:?}");
        }
    }

    #[test]
    fn sixteen_bit_samples_saturate_and_turn_nan_into_zero() {
        let carrier = Carrier::new(0, Khz15, 1);
        for (level, expected) in
            [(12.0, i16::MAX), (1e30, i16::MAX), (-12.0, i16::MIN), (-1e30, i16::MIN), (f32::NAN, 0)]
        {
            // The centre subcarrier alone gives a constant.
            let mut layer = [Complex32::ZERO; 14 * 12];
            layer.chunks_mut(12).for_each(|row| row[6] = Complex32::new(level, level));
            for isa in Isa::available() {
                let mut modulator = Modulator::with_isa(&carrier, &OfdmConfig::default(), isa).unwrap();
                let mut fixed = [Complex::new(1, 1); 1920];
                modulator.modulate::<Complex<i16>>(0, &layer, &mut fixed).unwrap();
                assert_same(&fixed, &[Complex::new(expected, expected); 1920], (isa, level));
            }
        }
    }

    #[test]
    fn bad_configurations_are_refused() {
        let carrier = Carrier::new(0, Khz30, 51);
        let refused = |config: OfdmConfig| Modulator::new(&carrier, &config).unwrap_err().field();
        for size in [0, 512, 1000, 1 << 17, usize::MAX] {
            assert_eq!(refused(configured(|config| config.fft_size = Some(size))), "fft_size");
        }
        for hz in [-1.0, 100.1e9, f64::NAN, f64::INFINITY] {
            assert_eq!(refused(configured(|config| config.carrier_hz = Some(hz))), "carrier_hz");
        }
        assert_eq!(refused(configured(|config| config.gain = f32::NAN)), "gain");
        let error = Modulator::new(&Carrier::new(0, Khz30, 0), &OfdmConfig::default()).unwrap_err();
        assert_eq!(error.field(), "carrier.n_prb");
    }

    #[test]
    fn bad_slots_and_buffers_are_refused_with_the_output_untouched() {
        let mut modulator = Modulator::new(&Carrier::new(0, Khz15, 1), &OfdmConfig::default()).unwrap();
        for (slot, elements, len, field) in
            [(10, 168, 1920, "slot"), (0, 336, 1920, "layer"), (0, 168, 1921, "samples")]
        {
            let mut samples = vec![Complex32::I; len];
            let error = modulator.modulate(slot, &vec![Complex32::ONE; elements], &mut samples).unwrap_err();
            assert_eq!(error.field(), field);
            assert_eq!(samples, vec![Complex32::I; len]);
        }
    }
}
