//! The windowed modulators and PRACH transmitters against the sum that defines windowing.

use std::fmt::Debug;
use std::ops::Range;

use num_complex::{Complex, Complex32, Complex64};
use ulphy::nr::{PrefixExtension, SubcarrierSpacing};
use ulphy::{CyclicPrefix, Isa, Sample, lte, nr};
use ulphy_reference::common::windowed;

use crate::ofdm::{draw_layer, quantised};
use crate::{Input, assert_close, lte_ofdm, ofdm, widen};

/// Windows a drawn slot or preamble in both sample formats. Whatever was sent before must leave no trace.
pub fn check(input: &mut Input) {
    match input.int(0..=7) {
        0..=2 => check_nr(input),
        3..=5 => check_lte(input),
        6 => check_nr_preamble(input),
        _ => check_lte_preamble(input),
    }
}

fn nr_reach(carrier: &nr::Carrier, fft_size: usize) -> usize {
    let is_3_mhz = carrier.spacing == SubcarrierSpacing::Khz15 && carrier.n_prb < 16;
    (fft_size * if is_3_mhz { 40 } else { 36 } / 2048).max(1)
}

fn lte_reach(cell: &lte::Cell, fft_size: usize) -> usize {
    let reaches = [(15, 40), (25, 22), (50, 10), (75, 6), (110, 4)];
    (fft_size * reaches.iter().find(|(most, _)| cell.n_prb <= *most).unwrap().1 / 2048).max(1)
}

/// The samples of each symbol in a slot of `len`. What the plain CPs leave over goes to every `long`th symbol.
fn symbols(prefix: CyclicPrefix, fft_size: usize, len: usize, long: usize) -> Vec<Range<usize>> {
    let (count, plain) = match prefix {
        CyclicPrefix::Extended => (12, fft_size + fft_size / 4),
        _ => (14, fft_size + fft_size * 144 / 2048),
    };
    let start = |l: usize| l * plain + l.div_ceil(long) * (len - count * plain) / (14 / long);
    (0..count).map(|l| start(l)..start(l + 1)).collect()
}

fn is_sent(row: &[Complex32]) -> bool {
    row.iter().any(|&value| value != Complex32::ZERO)
}

/// Compares both formats. A 16-bit sample is rounded before and after its ramp, and must not saturate.
fn compare(floats: &[Complex32], fixed: &[Complex<i16>], expected: &[Complex64], case: impl Debug + Copy) {
    let peak = expected.iter().map(|sample| sample.norm()).fold(0.0, f64::max);
    assert_close(floats, expected, 2e-6 * peak.max(1.0), case);
    for (at, (got, wanted)) in fixed.iter().zip(quantised(floats)).enumerate().filter(|_| peak < 0.5) {
        assert!(got.re.abs_diff(wanted.re).max(got.im.abs_diff(wanted.im)) <= 1, "sample {at} in {case:?}");
    }
}

fn check_nr(input: &mut Input) {
    let (carrier, mut config) = ofdm::draw_settings(input);
    config.gain /= 8.0;
    let slot = input.int(0..=carrier.spacing.slots_per_frame() - 1);
    let (subcarriers, first) = (carrier.subcarriers(), input.size(0..=carrier.symbols() - 1));
    let mut layer = draw_layer(input, carrier.symbols(), subcarriers);
    layer[..first * subcarriers].fill(Complex32::ZERO);
    let extension = (carrier.spacing != SubcarrierSpacing::Khz120 && input.one_in(2)).then(|| match input.one_in(2) {
        true => PrefixExtension::configured_grant(input.int(0..=6)).unwrap(),
        false => PrefixExtension::scheduled(2, input.int(0..=200_000), None, None).unwrap(),
    });
    let extension = extension.filter(|_| is_sent(&layer[first * subcarriers..][..subcarriers]));

    config.windowing = true;
    let modulator = nr::Modulator::new(&carrier, &config).unwrap();
    let lead = extension.map_or(0, |it| modulator.extension_samples(slot, first as u8, it).unwrap());
    let (fft_size, plain) = (modulator.fft_size(), ofdm::waveform(&carrier, &config, slot, &layer));
    let long = if carrier.spacing == SubcarrierSpacing::Khz15 { 7 } else { 14 };
    let spans = symbols(carrier.cyclic_prefix, fft_size, plain.len(), long).into_iter().zip(layer.chunks(subcarriers));
    let mut spans: Vec<_> =
        spans.filter(|(_, row)| is_sent(row)).map(|(it, _)| lead + it.start..lead + it.end).collect();
    spans.iter_mut().take(1).for_each(|span| span.start -= lead);
    let plain = [vec![Complex64::ZERO; lead], plain].concat();
    let expected = windowed(&plain, &spans, fft_size, 1.0, nr_reach(&carrier, fft_size));

    fn send<S: Sample>(
        modulator: &mut nr::Modulator,
        (slot, layer): (u16, &[Complex32]),
        (first, extension, lead): (u8, Option<PrefixExtension>, usize),
    ) -> Vec<S> {
        let mut all = vec![S::default(); lead + modulator.slot_samples(slot).unwrap()];
        let (before, samples) = all.split_at_mut(lead);
        modulator.modulate(slot, &vec![Complex32::ONE; layer.len()], samples).unwrap();
        modulator.modulate(slot, layer, samples).unwrap();
        extension.inspect(|&it| _ = modulator.extend_prefix(slot, first, it, before, samples).unwrap());
        all
    }
    for isa in Isa::available() {
        let mut modulator = nr::Modulator::with_isa(&carrier, &config, isa).unwrap();
        let (what, start) = ((slot, &layer[..]), (first as u8, extension, lead));
        let (floats, fixed) = (send(&mut modulator, what, start), send(&mut modulator, what, start));
        compare(&floats, &fixed, &expected, (isa, carrier, config, slot, start));
    }
}

fn check_lte(input: &mut Input) {
    let (cell, mut config) = lte_ofdm::draw_settings(input);
    (config.gain, config.windowing) = (config.gain / 8.0, true);
    let start = lte_ofdm::draw_start(input, &cell);
    let layer = draw_layer(input, cell.symbols(), cell.subcarriers());

    let modulator = lte::Modulator::new(&cell, &config).unwrap();
    let (fft_size, first) = (modulator.fft_size(), modulator.first_sample(start.onset));
    let plain = lte_ofdm::waveform(&cell, &config, start, &layer);
    let mut spans = symbols(cell.cyclic_prefix, fft_size, plain.len(), 7);
    let skipped = start.first_whole_symbol();
    spans[skipped].start = first;
    let spans = spans.into_iter().zip(layer.chunks(cell.subcarriers())).skip(skipped);
    let spans: Vec<_> = spans.filter_map(|(span, row)| is_sent(row).then_some(span)).collect();
    let expected = windowed(&plain, &spans, fft_size, -1.0, lte_reach(&cell, fft_size));

    for isa in Isa::available() {
        let mut modulator = lte::Modulator::with_isa(&cell, &config, isa).unwrap();
        let (mut floats, mut fixed) = (vec![Complex32::I; plain.len()], vec![Complex::I; plain.len()]);
        modulator.modulate(&vec![Complex32::ONE; layer.len()], &mut floats).unwrap();
        modulator.modulate_from(start.onset, &layer, &mut floats).unwrap();
        modulator.modulate_from(start.onset, &layer, &mut fixed).unwrap();
        compare(&floats, &fixed, &expected, (isa, cell, config, start));
    }
}

/// `send` writes a preamble in both formats, with or without windowing. The plain one has checks of its own.
fn compare_preamble(
    len: usize,
    reach: usize,
    send: impl Fn(bool, &mut [Complex32], &mut [Complex<i16>]),
    case: impl Debug + Copy,
) {
    let (mut floats, mut fixed) = (vec![Complex32::I; len], vec![Complex::I; len]);
    send(false, &mut floats, &mut fixed);
    let is_used = |sample: &Complex32| *sample != Complex32::ZERO;
    let span = floats.iter().position(is_used).unwrap()..floats.iter().rposition(is_used).unwrap() + 1;
    let expected = windowed(&widen(&floats), std::slice::from_ref(&span), span.len(), 1.0, reach);
    send(true, &mut floats, &mut fixed);
    compare(&floats, &fixed, &expected, case);
}

fn check_nr_preamble(input: &mut Input) {
    use nr::prach::{Format, Grant, Plan, Transmitter};

    let carrier = nr::Carrier::new(0, SubcarrierSpacing::from_khz(15 << input.int(0..=1)).unwrap(), input.int(12..=18));
    let grant = Grant::new(input.pick(&[Format::F0, Format::A1, Format::B4]), input.int(0..=137), 1);
    let plan = Plan::new(&carrier, &grant).unwrap();
    let build = |windowing| {
        let mut config = nr::OfdmConfig::default();
        (config.fft_size, config.gain, config.windowing) = (Some(256), 0.2, windowing);
        Transmitter::new(&carrier, &config).unwrap()
    };
    let send = |windowing, floats: &mut [_], fixed: &mut [_]| {
        let mut transmitter = build(windowing);
        transmitter.transmit(&plan, floats).and_then(|()| transmitter.transmit(&plan, fixed)).unwrap();
    };
    compare_preamble(build(false).samples(&plan), nr_reach(&carrier, 256), send, (carrier, grant));
}

fn check_lte_preamble(input: &mut Input) {
    use lte::prach::{Format, Grant, Plan, Transmitter};

    let cell = lte::Cell::new(0, input.pick(&[6, 15, 25, 50, 75, 100]));
    let grant = Grant::new(input.pick(&Format::ALL), input.int(0..=137), 1);
    let plan = Plan::new(&cell, &grant).unwrap();
    let build = |windowing| {
        let mut config = lte::OfdmConfig::default();
        (config.fft_size, config.gain, config.windowing) = (Some(1280), 0.2, windowing);
        Transmitter::new(&cell, &config).unwrap()
    };
    let send = |windowing, floats: &mut [_], fixed: &mut [_]| {
        let mut transmitter = build(windowing);
        transmitter.transmit(&plan, floats).and_then(|()| transmitter.transmit(&plan, fixed)).unwrap();
    };
    compare_preamble(build(false).samples(&plan), lte_reach(&cell, 1280), send, (cell, grant));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::property;

    #[test]
    fn matches_the_reference() {
        property(128, check);
    }

    #[test]
    fn sixteen_bit_samples_that_saturate_do_not_wrap() {
        let (cell, mut config) = (lte::Cell::new(0, 6), lte::OfdmConfig::default());
        (config.gain, config.windowing) = (1e6, true);
        let (mut modulator, layer) =
            (lte::Modulator::new(&cell, &config).unwrap(), Input::new(&[1; 8]).samples(14 * 72));
        let mut fixed = [Complex::<i16>::ZERO; 1920];
        modulator.modulate(&layer, &mut fixed).unwrap();
        let mut plain = [Complex32::ZERO; 1920];
        config.windowing = false;
        lte::Modulator::new(&cell, &config).unwrap().modulate(&layer, &mut plain).unwrap();
        let clipped = plain.map(|it| Complex64::new(it.re.clamp(-1.0, 1.0).into(), it.im.clamp(-1.0, 1.0).into()));
        let expected = windowed(&clipped, &symbols(cell.cyclic_prefix, 128, 1920, 7), 128, -1.0, 2);
        let got = fixed.map(|it| Complex32::new(it.re.into(), it.im.into()) / 32767.0);
        assert_close(&got, &expected, 1e-4, "saturated");
    }
}
