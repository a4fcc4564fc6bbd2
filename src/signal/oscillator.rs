//! Shifts samples in frequency.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

/// The samples that share one phasor of double precision.
const RUN: usize = 64;

/// Turns sample n by `first` + n × `step` cycles. The error does not grow with n.
pub(crate) fn rotate(samples: &mut [Complex32], first: f64, step: f64) {
    if first == 0.0 && step == 0.0 {
        return;
    }
    let narrow = |phasor: Complex64| Complex32::new(phasor.re as f32, phasor.im as f32);
    let (turn, mut whole_run) = (Complex64::cis(TAU * step), Complex64::ONE);
    let ramp: [_; RUN] = std::array::from_fn(|_| {
        let factor = narrow(whole_run);
        whole_run *= turn;
        factor
    });
    let mut phasor = Complex64::cis(TAU * first.fract());
    for run in samples.chunks_mut(RUN) {
        let start = narrow(phasor);
        run.iter_mut().zip(&ramp).for_each(|(sample, factor)| *sample *= start * factor);
        phasor *= whole_run;
    }
}
