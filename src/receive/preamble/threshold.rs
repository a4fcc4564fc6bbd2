//! The threshold for a false-alarm rate.

use std::f64::consts::PI;

/// The part of the whitened energy that noise gives to one path with probability `rate`, anywhere among `delays` samples
/// of a sequence of `len`.
///
/// With B `branches`, that part s has the distribution Beta(B, `len` − B) at each delay, whatever the noise's power. So
/// −(`len` − (B + 1)/2) · ln(1 − s) is very nearly Gamma(B). By Rice's formula that rises through a level t, for a flat
/// spectrum, √(π/3) · t^(B − ½) · e^(−t) / Γ(B) times a sample.
pub(super) fn threshold(rate: f64, delays: usize, branches: usize, len: u16) -> f32 {
    let (shape, crossings) = (branches as f64, -(-rate).ln_1p());
    let ln_gamma: f64 = (1..branches).map(|factor| (factor as f64).ln()).sum();
    let constant = (delays as f64 * (PI / 3.0).sqrt()).ln() - crossings.ln() - ln_gamma;
    let next = |level: f64| (constant + (shape - 0.5) * level.ln()).max(shape + 1.0);
    let level = (0..24).fold(shape + 1.0, |level, _| next(level));
    -(-level / (f64::from(len) - (shape + 1.0) / 2.0)).exp_m1() as f32
}
