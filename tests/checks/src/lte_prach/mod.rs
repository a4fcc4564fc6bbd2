//! The LTE PRACH against TS 36.211 §5.7.

pub mod receive;
#[cfg(test)]
mod receiver_tests;
pub mod schedule;
#[cfg(test)]
mod tests;

use num_complex::{Complex, Complex32};
use ulphy::lte::prach::{Format, Grant, Plan, Transmitter};
use ulphy::lte::{Cell, OfdmConfig};
use ulphy::{CyclicPrefix, Isa};
use ulphy_reference::common::Undefined;
use ulphy_reference::lte_prach::{self as reference, Signal};

use crate::preambles::{SETS, assert_rounded, literal_set};
use crate::{Input, assert_close};

/// Of the samples' RMS.
const TOLERANCE: f64 = 6e-5;

/// Plans a drawn grant, which may be faulty, and makes its sequence and its samples in both formats.
pub fn check(input: &mut Input) {
    let (cell, fft_size) = draw_cell(input, 1280);
    let mut grant = draw_grant(input, &cell);
    match input.int(0..=23) {
        20 => grant.root_sequence_index = input.int(0..=840),
        21 => grant.zero_correlation_zone = input.int(0..=16),
        22 => grant.restricted_set = input.pick(&SETS),
        23 => (grant.preamble, grant.prb_start) = (input.int(0..=70), input.int(0..=cell.n_prb)),
        _ => {}
    }
    let expected = preambles(&grant).ok().filter(|_| grant.preamble < 64 && grant.prb_start + 6 <= cell.n_prb);
    let plan = Plan::new(&cell, &grant);
    assert_eq!(plan.is_ok(), expected.is_some(), "{grant:?}: {plan:?}");
    if let Ok(plan) = plan {
        compare(&plan, fft_size, f32::from(input.int(1..=16u8)) / 32.0);
    }
}

/// A cell and an FFT size of up to `most`, which with the extended CP may put the preamble's edges between samples.
fn draw_cell(input: &mut Input, most: usize) -> (Cell, usize) {
    let (prefix, step) =
        input.pick(&[(CyclicPrefix::Normal, 128), (CyclicPrefix::Normal, 128), (CyclicPrefix::Extended, 4)]);
    let fft_size = step * input.int(72usize.div_ceil(step)..=most / step);
    let mut cell = Cell::new(0, input.int(6..=(fft_size / 12).min(110) as u16));
    cell.cyclic_prefix = prefix;
    (cell, fft_size)
}

fn draw_grant(input: &mut Input, cell: &Cell) -> Grant {
    let format = input.pick(&Format::ALL);
    let (set, last_zone) = match format {
        Format::F4 => (SETS[0], 6),
        _ => input.pick(&[(SETS[0], 15), (SETS[1], 14), (SETS[2], 12)]),
    };
    let mut grant = Grant::new(format, input.int(0..=format.sequence_len() as u16 - 2), input.int(0..=last_zone));
    (grant.restricted_set, grant.preamble, grant.prb_start) = (set, input.int(0..=63), input.int(0..=cell.n_prb - 6));
    grant
}

fn config(fft_size: usize, gain: f32) -> OfdmConfig {
    let mut config = OfdmConfig::default();
    (config.fft_size, config.gain) = (Some(fft_size), gain);
    config
}

/// The reference's N_CS, and its root and shift of each preamble.
fn preambles(grant: &Grant) -> Result<(usize, Vec<(usize, usize)>), Undefined> {
    let (root, zone) = (grant.root_sequence_index.into(), grant.zero_correlation_zone.into());
    reference::preambles(grant.format.number().into(), root, zone, literal_set(grant.restricted_set))
}

fn signal(plan: &Plan, fft_size: usize) -> Signal {
    let (format, n_prb_ra) = (plan.grant().format.number().into(), plan.grant().prb_start.into());
    Signal { format, n_rb: plan.cell().n_prb.into(), n_prb_ra, fft_size }
}

fn compare(plan: &Plan, fft_size: usize, gain: f32) {
    let ((n_cs, preambles), signal) = (preambles(plan.grant()).unwrap(), signal(plan, fft_size));
    let (u, c_v) = preambles[usize::from(plan.grant().preamble)];
    assert_eq!([plan.n_cs(), plan.root(), plan.cyclic_shift()].map(usize::from), [n_cs, u, c_v], "{plan:?}");
    let sequence = reference::sequence(reference::n_zc(signal.format), u, c_v);
    let expected: Vec<_> = signal.samples(&sequence, 0.0).iter().map(|sample| sample * f64::from(gain)).collect();
    let period = if signal.format == 4 { 2 } else { 12 } * fft_size;
    let tolerance = TOLERANCE * f64::from(gain) * (sequence.len() as f64 / period as f64).sqrt();

    for isa in Isa::available() {
        let (case, rubbish) = ((isa, plan, fft_size), Complex32::new(f32::NAN, 7.0));
        let mut transmitter = Transmitter::with_isa(plan.cell(), &config(fft_size, gain), isa).unwrap();
        let mut elements = vec![rubbish; plan.sequence_len()];
        transmitter.sequence(plan, &mut elements).unwrap();
        assert_close(&elements, &sequence, 2e-6, case);

        let mut floats = vec![rubbish; transmitter.samples(plan)];
        transmitter.transmit(plan, &mut floats).unwrap();
        assert_close(&floats, &expected, tolerance, case);

        let mut fixed = vec![Complex::new(7i16, 7); floats.len()];
        transmitter.transmit(plan, &mut fixed).unwrap();
        assert_rounded(&fixed, &floats, case);
    }
}
