//! The PRACH receiver, on the reference's samples.

use std::f64::consts::TAU;

use num_complex::Complex64;
use ulphy::Isa;
use ulphy::lte::prach::{Detection, Plan, Receiver};
use ulphy_reference::lte_prach::{self as reference, T_CP_AND_T_SEQ};

use super::{SETS, config, draw_cell, draw_grant, preambles, signal};
use crate::Input;
use crate::air::{propagate, rubbish};

/// One path of one UE's preamble.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arrival {
    pub index: u8,
    pub delay_us: f64,
    pub power_db: f64,
    pub offset_hz: f64,
}

impl Arrival {
    pub fn new(index: u8, delay_us: f64, power_db: f64) -> Self {
        Self { index, delay_us, power_db, offset_hz: 0.0 }
    }
}

/// The sum of `arrivals` on the occasion of `plan`.
pub(super) fn samples(plan: &Plan, fft_size: usize, arrivals: &[Arrival]) -> Vec<Complex64> {
    let ((_, preambles), mut sum) = (preambles(plan.grant()).unwrap(), Vec::new());
    for arrival in arrivals {
        let (u, c_v) = preambles[usize::from(arrival.index)];
        let sequence = reference::sequence(plan.sequence_len(), u, c_v);
        let samples = signal(plan, fft_size).samples(&sequence, 30.72 * arrival.delay_us);
        sum.resize(samples.len(), Complex64::ZERO);
        let (amplitude, step) =
            (10f64.powf(arrival.power_db / 20.0), TAU * arrival.offset_hz / (15e3 * fft_size as f64));
        for (n, (sum, sample)) in sum.iter_mut().zip(samples).enumerate() {
            *sum += sample * Complex64::from_polar(amplitude, step * n as f64);
        }
    }
    sum
}

/// Asserts that just the `arrivals` were `found`, with their delays and their powers times `scale`.
#[track_caller]
pub(super) fn assert_found(found: &[Detection], arrivals: &[Arrival], scale: f64, case: impl std::fmt::Debug) {
    let mut arrivals = arrivals.to_vec();
    arrivals.sort_by_key(|arrival| arrival.index);
    let matches = |(found, sent): (&Detection, &Arrival)| {
        let steps = (sent.delay_us * 30.72 / 16.0).max(0.0);
        found.index == sent.index
            && (1e6 * f64::from(found.timing_offset_s) - sent.delay_us).abs() < 0.52
            && (f64::from(found.timing_advance) - steps).abs() < 1.5
            && (10.0 * (f64::from(found.power) / scale).log10() - sent.power_db).abs() < 1.0
    };
    let is_right = found.len() == arrivals.len() && found.iter().zip(&arrivals).all(matches);
    assert!(is_right, "sent {arrivals:?}, found {found:?}, in {case:?}");
}

/// Receives one preamble with a drawn delay, frequency offset and gain on each antenna; and then rubbish.
pub fn check(input: &mut Input) {
    let (cell, fft_size) = draw_cell(input, 640);
    let (grant, antennas) = (draw_grant(input, &cell), input.int(1..=4u8));
    let plan = Plan::new(&cell, &grant).unwrap();
    // From a little early to the end of the zone or of the CP, and as fast as the set is meant for.
    let zone_us = 0.953 * f64::from(if plan.n_cs() == 0 { 839 } else { plan.n_cs() });
    let prefix_us = T_CP_AND_T_SEQ[usize::from(grant.format.number())].0 as f64 / 30.72;
    let latest = (0.93 * zone_us - 0.5).min(prefix_us);
    let fastest = [500.0, 1400.0, 2400.0][SETS.iter().position(|&set| set == grant.restricted_set).unwrap()];
    let mut part = |least: i8| f64::from(input.int(least..=100)) / 100.0;
    let (delay_us, offset_hz) = ((latest + 0.1) * part(0) - 0.1, fastest * part(-100));
    let arrival = Arrival { offset_hz, ..Arrival::new(grant.preamble, delay_us, 0.0) };

    let sent = samples(&plan, fft_size, &[arrival]);
    let received = propagate(input, &sent, 1, antennas.into());
    let energy: f64 = received.iter().map(|sample| f64::from(sample.norm_sqr())).sum();
    let scale = energy / sent.iter().map(Complex64::norm_sqr).sum::<f64>() / f64::from(antennas);
    let noise = rubbish(input, received.len());
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&cell, &config(fft_size, 1.0), antennas, isa).unwrap();
        receiver.set_false_alarm_rate(1e-12).unwrap();
        let reception = receiver.receive(&plan, &noise).unwrap();
        let is_finite = |it: &Detection| it.power.is_finite() && it.timing_offset_s.is_finite();
        assert!(reception.noise_power().is_finite() && reception.preambles().iter().all(is_finite), "{reception:?}");
        assert_found(receiver.receive(&plan, &received).unwrap().preambles(), &[arrival], scale, (isa, plan, fft_size));
    }
}
