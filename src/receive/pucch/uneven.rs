//! Divides by a DM-RS whose REs differ in power, as those of the low-PAPR sequence of type 2 do.

use std::array::from_fn;

use num_complex::Complex32;

use super::basis::POLYNOMIALS;
use crate::signal::prb_vector::PrbValues;

/// The fit has a constant, a slope and a curvature.
const ORDERS: usize = 3;
/// Keeps the fit finite if the DM-RS has nearly all its power in fewer REs than that.
const RIDGE: f32 = 1e-4;

/// Replaces each PRB of `received` with what an even DM-RS would have left: the channel, and the noise.
///
/// Plain division would amplify the noise of the weak REs, and a matched filter would ripple the channel. So the channel
/// is fitted by least squares, and what the fit leaves is added back where it is orthogonal to any such fit. It is
/// scaled by the fit's own loss, so that it tells how noisy the channel's mean is.
pub(crate) fn divide<'a>(sent: &PrbValues, received: impl Iterator<Item = &'a mut PrbValues>) {
    let shapes: [_; ORDERS] = from_fn(|order| POLYNOMIALS[order]);
    let powers = sent.map(|value| value.norm_sqr());
    let gram: [[f32; ORDERS]; ORDERS] = from_fn(|i| {
        from_fn(|j| (0..12).map(|k| powers[k] * shapes[i][k] * shapes[j][k]).sum::<f32>() + RIDGE * f32::from(i == j))
    });
    let at = |i: usize, j: usize| gram[i % ORDERS][j % ORDERS];
    let cofactor = |i, j| at(i + 1, j + 1) * at(i + 2, j + 2) - at(i + 1, j + 2) * at(i + 2, j + 1);
    let determinant: f32 = (0..ORDERS).map(|j| gram[0][j] * cofactor(0, j)).sum();
    let inverse: [[f32; ORDERS]; ORDERS] = from_fn(|i| from_fn(|j| cofactor(i, j) / determinant));
    let phases: PrbValues = from_fn(|k| sent[k].conj() * (inverse[0][0] / powers[k].max(RIDGE)).sqrt());

    let project = |values: &PrbValues| shapes.map(|shape| values.iter().zip(shape).map(|(value, x)| value * x).sum());
    let expand = |weights: [Complex32; ORDERS]| -> PrbValues {
        from_fn(|k| weights.iter().zip(&shapes).map(|(weight, shape)| weight * shape[k]).sum())
    };
    for prb in received {
        let matched: [Complex32; ORDERS] = project(&from_fn(|k| prb[k] * sent[k].conj()));
        let channel = expand(inverse.map(|row| matched.iter().zip(row).map(|(value, weight)| value * weight).sum()));
        let noise: PrbValues = from_fn(|k| (prb[k] - channel[k] * sent[k]) * phases[k]);
        let smooth = expand(project(&noise));
        *prb = from_fn(|k| channel[k] + noise[k] - smooth[k]);
    }
}
