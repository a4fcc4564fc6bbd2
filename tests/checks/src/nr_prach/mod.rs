//! The NR PRACH against TS 38.211 §5.3.2 and §6.3.3.

#[cfg(test)]
mod interference_tests;
pub mod receive;
#[cfg(test)]
mod receiver_tests;
pub mod schedule;
#[cfg(test)]
mod tests;

use num_complex::{Complex, Complex32};
use ulphy::nr::prach::{Format, Grant, Plan, Transmitter};
use ulphy::nr::{Carrier, OfdmConfig, SubcarrierSpacing};
use ulphy::{CyclicPrefix, Isa, PrbRange};
use ulphy_reference::common::Undefined;
use ulphy_reference::lte_prach::sequence;
use ulphy_reference::nr_prach::{self as reference, Prach};

use crate::preambles::{SETS, assert_rounded, literal_set};
use crate::{Input, assert_close};

/// Of the samples' RMS.
const TOLERANCE: f64 = 6e-5;

/// Plans a drawn grant, which may be faulty, and makes its sequence and its samples in both formats.
pub fn check(input: &mut Input) {
    let (mut carrier, mut grant) = draw(input);
    match input.int(0..=31) {
        22 => grant.root_sequence_index = input.int(0..=1151),
        23 => (grant.zero_correlation_zone, grant.restricted_set) = (input.int(12..=16), input.pick(&SETS)),
        24 => grant.preamble = input.int(60..=66),
        25 => grant.slot = input.int(0..=80),
        26 => grant.starting_symbol = input.int(0..=28),
        27 => grant.msg1_subcarrier_spacing = Some(spacing(input.int(0..=3))),
        28 => grant.sequence_length = Some(input.pick(&[139, 571, 839, 1151, 140])),
        29 => grant.msg1_frequency_start = input.int(0..=carrier.n_prb),
        30 => grant.fdm_index = input.int(0..=8),
        31 => carrier.bwp = Some(PrbRange::new(0, input.int(1..=carrier.n_prb))),
        _ => {}
    }
    let is_spelt_well = grant.preamble < 64 && !(grant.format.is_long() && grant.msg1_subcarrier_spacing.is_some());
    let exists = is_spelt_well && literal(&carrier, &grant).signal().is_ok() && preambles(&carrier, &grant).is_ok();
    let plan = Plan::new(&carrier, &grant);
    assert_eq!(plan.is_ok(), exists, "{grant:?} on {carrier:?}: {plan:?}");
    if let Ok(plan) = plan {
        compare(&plan, draw_fft_size(input, &carrier), f32::from(input.int(1..=16u8)) / 32.0);
    }
}

fn spacing(mu: u32) -> SubcarrierSpacing {
    SubcarrierSpacing::from_khz(15 << mu).unwrap()
}

/// A valid grant, on a carrier that is not much wider than it needs.
fn draw(input: &mut Input) -> (Carrier, Grant) {
    let (mu, format) = (input.int(0..=3u32), input.pick(&Format::ALL));
    let mu = if format.is_long() { mu % 3 } else { mu };
    let (len, own_mu) = match (format.is_long(), input.int(0..=5), mu) {
        (true, ..) => (839, 0),
        (_, 4, _) => (571, if mu == 3 { 3 } else { 1 }),
        (_, 5, _) => (1151, if mu == 3 { 3 } else { 0 }),
        (.., 2) => (139, input.int(0..=3)),
        _ => (139, mu / 2 * 2 + input.int(0..=1)),
    };
    let own_hz = if format == Format::F3 {
        5000
    } else if format.is_long() {
        1250
    } else {
        15_000 << own_mu
    };
    let prbs = ((u32::from(len) + 6) * own_hz).div_ceil(180_000 << mu) as u16;
    let (below, start, fdm_index) = (input.int(0..=2), input.int(0..=3), input.int(0..=2u8) * u8::from(prbs <= 6));
    let n_prb = below + start + (u16::from(fdm_index) + 1) * prbs + input.int(0..=2);
    let mut carrier = Carrier::new(0, spacing(mu), n_prb);
    (carrier.bwp, carrier.start_crb) = ((below > 0).then(|| PrbRange::new(below, n_prb - below)), input.int(0..=9));
    if mu == 2 && input.one_in(4) {
        carrier.cyclic_prefix = CyclicPrefix::Extended;
    }

    let (set, last_zone) = if format.is_long() { input.pick(&[(0, 15), (1, 14), (2, 12)]) } else { (0, 15) };
    let mut grant = Grant::new(format, input.int(0..=len - 2), input.int(0..=last_zone));
    (grant.restricted_set, grant.preamble, grant.sequence_length) = (SETS[set], input.int(0..=63), Some(len));
    (grant.msg1_frequency_start, grant.fdm_index) = (start, fdm_index);
    grant.msg1_subcarrier_spacing = (!format.is_long()).then(|| spacing(own_mu));
    grant.slot = input.int(0..=(10 << mu) - 1) >> mu.saturating_sub(own_mu) << mu.saturating_sub(own_mu);
    grant.starting_symbol = match format.is_long() {
        true => 7 * input.int(0..=1),
        false => input.int(0..=14 - format.duration()) + 14 * input.int(0..=u8::from(own_mu > mu)),
    };
    (carrier, grant)
}

/// The smaller sizes put some preambles' edges between samples.
fn draw_fft_size(input: &mut Input, carrier: &Carrier) -> usize {
    let step = if carrier.cyclic_prefix == CyclicPrefix::Extended { 4 } else { 128 };
    step * (carrier.subcarriers().div_ceil(step) + input.pick(&[0, 0, 1, 2, 7]))
}

fn config(fft_size: usize, gain: f32) -> OfdmConfig {
    let mut config = OfdmConfig::default();
    (config.fft_size, config.gain, config.carrier_hz) = (Some(fft_size), gain, Some(3.500_123e9));
    config
}

fn literal(carrier: &Carrier, grant: &Grant) -> Prach {
    let (bwp, short_khz) = (carrier.bandwidth_part(), grant.msg1_subcarrier_spacing.unwrap_or(carrier.spacing).khz());
    let (l_ra, delta_f_ra) = match grant.format {
        Format::F0 | Format::F1 | Format::F2 => (839, 1.25),
        Format::F3 => (839, 5.0),
        _ => (139, short_khz.into()),
    };
    Prach {
        mu: carrier.spacing.numerology() as usize,
        extended: carrier.cyclic_prefix == CyclicPrefix::Extended,
        n_grid: carrier.n_prb.into(),
        bwp: bwp.start.into()..(bwp.start + bwp.count).into(),
        slot: grant.slot.into(),
        format: grant.format.to_string(),
        l_ra: grant.sequence_length.map_or(l_ra, usize::from),
        delta_f_ra,
        l: grant.starting_symbol.into(),
        n_ra_start: grant.msg1_frequency_start.into(),
        n_ra: grant.fdm_index.into(),
    }
}

/// The reference's N_CS, and its root and shift of each preamble.
fn preambles(carrier: &Carrier, grant: &Grant) -> Result<(usize, Vec<(usize, usize)>), Undefined> {
    let (Prach { l_ra, delta_f_ra, .. }, set) = (literal(carrier, grant), literal_set(grant.restricted_set));
    reference::preambles((l_ra, delta_f_ra), grant.root_sequence_index.into(), grant.zero_correlation_zone.into(), set)
}

fn compare(plan: &Plan, fft_size: usize, gain: f32) {
    let (carrier, grant) = (plan.carrier(), plan.grant());
    let ((n_cs, preambles), prach) = (preambles(carrier, grant).unwrap(), literal(carrier, grant));
    let ((u, c_v), signal) = (preambles[usize::from(grant.preamble)], prach.signal().unwrap());
    let ours =
        [plan.n_cs(), plan.root(), plan.cyclic_shift(), plan.slots().into(), plan.prbs().start, plan.prbs().count];
    assert_eq!(ours.map(usize::from), [n_cs, u, c_v, signal.slots, signal.prbs.start, signal.prbs.len()], "{plan:?}");
    let sequence = sequence(prach.l_ra, u, c_v);
    let expected: Vec<_> = signal.samples(&sequence, fft_size, 0.0).iter().map(|it| it * f64::from(gain)).collect();
    let occupancy = prach.l_ra as f64 * prach.delta_f_ra / (fft_size as f64 * f64::from(carrier.spacing.khz()));

    for isa in Isa::available() {
        let case = (isa, plan, fft_size);
        let mut transmitter = Transmitter::with_isa(carrier, &config(fft_size, gain), isa).unwrap();
        let (mut elements, mut floats) =
            (vec![Complex32::I; prach.l_ra], vec![Complex32::I; transmitter.samples(plan)]);
        let mut fixed = vec![Complex::new(7i16, 7); floats.len()];
        transmitter.sequence(plan, &mut elements).unwrap();
        transmitter.transmit(plan, &mut floats).unwrap();
        transmitter.transmit(plan, &mut fixed).unwrap();
        assert!(floats.len() <= transmitter.max_samples(), "{case:?}");
        assert_close(&elements, &sequence, 2e-6, case);
        assert_close(&floats, &expected, TOLERANCE * f64::from(gain) * occupancy.sqrt(), case);
        assert_rounded(&fixed, &floats, case);
    }
}
