//! White Gaussian noise, by the Box–Muller transform.

use std::f32::consts::PI;

use bytemuck::cast;
use fastrand::Rng;
use num_complex::Complex32;
use wide::{f32x8, i32x8};

const TWO_TO_THE_31: f32 = (1u32 << 31) as f32;

/// Adds noise of mean power `power` to each of `elements`. Its peaks are limited to 13 dB above that, a level that
/// Gaussian noise exceeds with a probability of about 2⁻³².
pub(super) fn add_noise(rng: &mut Rng, power: f32, elements: &mut [Complex32]) {
    for elements in elements.chunks_mut(8) {
        let [sizes, angles]: [i32x8; 2] = cast(std::array::from_fn::<_, 8, _>(|_| rng.u64(..).to_le()));
        let (radius, (sin, cos)) = (radius(sizes, power), sin_cos_of_turns(angles));
        let (re, im) = ((radius * cos).to_array(), (radius * sin).to_array());
        for (i, element) in elements.iter_mut().enumerate() {
            *element += Complex32::new(re[i], im[i]);
        }
    }
}

/// Rayleigh magnitudes from 31 random bits each.
#[inline]
fn radius(bits: i32x8, power: f32) -> f32x8 {
    let uniform = ((bits & i32x8::splat(i32::MAX)).round_float() + 0.5) * TWO_TO_THE_31.recip();
    // The greatest draws round to 1, which would give no noise.
    (uniform.fast_min(f32x8::splat(1f32.next_down())).ln() * -power).sqrt()
}

/// The sine and cosine of phases in which a full cycle is 2³².
#[inline]
pub(super) fn sin_cos_of_turns(turns: i32x8) -> (f32x8, f32x8) {
    (turns.round_float() * (PI / TWO_TO_THE_31)).sin_cos()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extreme_draws_give_some_noise_and_a_finite_amount() {
        let draws = i32x8::new([0, 1, i32::MIN, -1, i32::MAX, i32::MAX - 63, i32::MAX - 64, i32::MAX - 128]);
        for radius in radius(draws, 1.0).to_array() {
            assert!((1e-4..5.0).contains(&radius), "{radius}");
        }
    }
}
