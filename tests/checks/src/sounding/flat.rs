//! A flat channel of any gain and delay, without noise.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};
use ulphy::ChannelEstimate;

use super::Plan;
use crate::{Input, assert_close};

pub fn assert_finite(estimate: &ChannelEstimate, plan: &Plan) {
    let found = estimate.measurements();
    let mut entries = estimate.prb_matrices().flat_map(|(_, matrix)| matrix).chain(estimate.matrix());
    let numbers = [found.signal_power, found.noise_power, found.timing_offset_s, found.snr_db()];
    assert!(entries.all(|entry| entry.is_finite()) && numbers.iter().all(|it| it.is_finite()), "{found:?} {plan:?}");
    assert!(found.antennas.iter().all(|it| it.signal.is_finite() && it.noise.is_finite()), "{found:?} {plan:?}");
    assert!(found.frequency_offset_hz.is_none_or(f32::is_finite), "{found:?} {plan:?}");
}

#[derive(Debug)]
pub struct Flat {
    ports: usize,
    gain: f64,
    /// By antenna and port, without the gain.
    matrix: Vec<Complex64>,
    delay_s: f64,
}

impl Flat {
    pub fn draw(input: &mut Input, plan: &Plan, antennas: usize) -> Self {
        let ports = plan.ports();
        let mut entry = || Complex64::from_polar(f64::from(input.int(2..=8u8)) / 8.0, input.int(0..=255u8).into());
        let matrix = (0..antennas * ports).map(|_| entry()).collect();
        let reach_s = 0.4 * plan.window_s();
        let delay_s = reach_s * f64::from(input.int(-100..=100i8)) / 100.0;
        Self { ports, gain: 10f64.powi(input.pick(&[0, 0, -3, 4, -15, 15, -30, 30])), matrix, delay_s }
    }

    /// The delay turns the phase about the middle of port 0's REs.
    pub fn carry(&self, plan: &Plan, sent: &[Option<Complex64>]) -> Vec<Complex32> {
        let (plane, width) = (sent.len() / self.ports, plan.subcarriers());
        let subcarriers: Vec<_> = (0..plane).filter(|&at| sent[at].is_some()).map(|at| at % width).collect();
        let middle = subcarriers.iter().sum::<usize>() as f64 / subcarriers.len() as f64;
        let element = |row: &[Complex64], at: usize| {
            let sum: Complex64 = (0..self.ports).filter_map(|p| Some(row[p] * sent[p * plane + at]?)).sum();
            if sum == Complex64::ZERO {
                return Complex32::ZERO;
            }
            let value = sum
                * Complex64::from_polar(
                    self.gain,
                    -TAU * plan.spacing_hz() * self.delay_s * ((at % width) as f64 - middle),
                );
            Complex32::new(value.re as f32, value.im as f32)
        };
        self.matrix.chunks(self.ports).flat_map(|row| (0..plane).map(move |at| element(row, at))).collect()
    }

    pub fn assert_found(&self, estimate: &ChannelEstimate, plan: &Plan) {
        let found = estimate.measurements();
        let case = (found, self, plan);
        assert_eq!(found.detected, !plan.allocations().is_empty(), "{case:?}");
        let mut prbs: Vec<_> =
            plan.allocations().iter().flat_map(|(_, prbs)| prbs.start..prbs.start + prbs.count).collect();
        prbs.sort_unstable();
        prbs.dedup();
        assert_eq!(estimate.prb_matrices().map(|(prb, _)| prb).collect::<Vec<_>>(), prbs, "{case:?}");
        if prbs.is_empty() {
            return;
        }
        assert!(found.snr_db() > 40.0 && (f64::from(found.timing_offset_s) - self.delay_s).abs() < 5e-9, "{case:?}");
        for matrix in estimate.prb_matrices().map(|(_, matrix)| matrix).chain([estimate.matrix()]) {
            let matrix: Vec<_> = matrix.iter().map(|entry| entry * self.gain.recip() as f32).collect();
            assert_close(&matrix, &self.matrix, 0.01, case);
        }
        if (1e-9..1e16).contains(&self.gain) {
            let power = self.matrix.iter().map(Complex64::norm_sqr).sum::<f64>() / self.matrix.len() as f64;
            assert!((f64::from(found.signal_power) / (power * self.gain * self.gain) - 1.0).abs() < 0.01, "{case:?}");
        }
    }
}
