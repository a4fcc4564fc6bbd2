//! The PRACH receiver, on the reference's samples.

use num_complex::Complex64;
use ulphy::Isa;
use ulphy::nr::prach::{Plan, Receiver};
use ulphy_reference::lte_prach::sequence;

use super::{config, draw, draw_fft_size, literal, preambles};
use crate::Input;
use crate::air::{propagate, rubbish};
use crate::preambles::{Arrival, SETS, assert_finite, assert_found, superpose};

/// The sum of `arrivals` on the occasion of `plan`.
pub(super) fn samples(plan: &Plan, fft_size: usize, arrivals: &[Arrival]) -> Vec<Complex64> {
    let (carrier, grant) = (plan.carrier(), plan.grant());
    let ((_, all), signal) = (preambles(carrier, grant).unwrap(), literal(carrier, grant).signal().unwrap());
    superpose(arrivals, 1e3 * f64::from(carrier.spacing.khz()) * fft_size as f64, |arrival| {
        let (u, c_v) = all[usize::from(arrival.index)];
        signal.samples(&sequence(plan.sequence_len(), u, c_v), fft_size, 1e-6 * arrival.delay_us)
    })
}

/// The step of a timing advance command.
pub(super) fn step_us(plan: &Plan) -> f64 {
    16.0 / 30.72 * 15.0 / f64::from(plan.carrier().spacing.khz())
}

/// Receives rubbish; and then one preamble with a drawn delay, frequency offset and gain on each antenna.
pub fn check(input: &mut Input) {
    let ((carrier, grant), antennas) = (draw(input), input.pick(&[1u8, 1, 2, 3, 4, 8]));
    let (plan, fft_size) = (Plan::new(&carrier, &grant).unwrap(), draw_fft_size(input, &carrier));
    // From a little early to the end of the zone, of the CP or of the commands, and as fast as the set is meant for.
    let sample_us = 1e6 / f64::from(plan.spacing_hz()) / plan.sequence_len() as f64;
    let zone = if plan.n_cs() == 0 { plan.sequence_len() as f64 } else { plan.n_cs().into() };
    let prefix_us = literal(&carrier, &grant).signal().unwrap().n_cp as f64 / 1966.08;
    let latest = ((0.93 * zone - 0.6) * sample_us).min(prefix_us).min(3846.0 * step_us(&plan));
    let set = SETS.iter().position(|&set| set == grant.restricted_set).unwrap();
    let fastest = f64::from(plan.spacing_hz()) * if grant.format.is_long() { [0.4, 1.12, 1.92][set] } else { 0.12 };
    let mut part = |least: i8| f64::from(input.int(least..=100)) / 100.0;
    let (delay_us, offset_hz) = ((latest + 0.1 * sample_us) * part(0) - 0.1 * sample_us, fastest * part(-100));
    let arrival = Arrival { offset_hz, ..Arrival::new(grant.preamble, delay_us, 0.0) };

    let sent = samples(&plan, fft_size, &[arrival]);
    let received = propagate(input, &sent, 1, antennas.into());
    let energy: f64 = received.iter().map(|sample| f64::from(sample.norm_sqr())).sum();
    let scale = energy / sent.iter().map(Complex64::norm_sqr).sum::<f64>() / f64::from(antennas);
    let noise = rubbish(input, received.len());
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&carrier, &config(fft_size, 1.0), antennas, isa).unwrap();
        receiver.set_false_alarm_rate(1e-12).unwrap();
        assert_finite(receiver.receive(&plan, &noise).unwrap());
        let found = receiver.receive(&plan, &received).unwrap().preambles();
        assert_found(found, &[arrival], scale, step_us(&plan), (isa, plan, fft_size, antennas));
    }
}
