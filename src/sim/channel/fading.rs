//! One tap's gain over time: a sum of rays of equal power, each with a Doppler shift and a phase of its own.
//!
//! The rays' angles of arrival are evenly spaced over 180°, from a random start. Over the realisations the
//! autocorrelation is then exactly J₀(2π·f_D·t), and in each of them the mean power is the tap's.

use std::f64::consts::PI;

use fastrand::Rng;
use num_complex::Complex32;
use wide::{f32x8, i32x8};

use super::noise::sin_cos_of_turns;

/// The chance of a deep fade is within about 1 / (2 · `RAYS`) of Rayleigh's.
const RAYS: usize = 32;

/// The rays' phases and their steps per tick. A full cycle is 2⁶⁴, so phases wrap exactly and any time can be reached
/// in one step.
#[derive(Clone, Debug, Default)]
pub(super) struct Rays {
    phases: [u64; RAYS],
    per_tick: [u64; RAYS],
}

impl Rays {
    /// `doppler` is the maximum Doppler shift, in cycles per tick.
    pub(super) fn draw(rng: &mut Rng, doppler: f64) -> Self {
        let start = rng.f64();
        let per_tick =
            std::array::from_fn(|ray| fixed_turns(doppler * (PI * (ray as f64 + start) / RAYS as f64).cos()));
        Self { phases: std::array::from_fn(|_| rng.u64(..)), per_tick }
    }

    /// Multiplies each of `gains` by the gain, of unit mean power, at `tick` and then every `step` ticks.
    pub(super) fn apply<'a>(&self, tick: u64, step: u64, gains: impl ExactSizeIterator<Item = &'a mut Complex32>) {
        let mut rays = phasors(|ray| self.phases[ray].wrapping_add(self.per_tick[ray].wrapping_mul(tick)));
        // Turning the rays costs a tenth of finding them anew.
        let turns = (gains.len() > 1).then(|| phasors(|ray| self.per_tick[ray].wrapping_mul(step)));
        for gain in gains {
            let (im, re) = rays.iter().fold((f32x8::ZERO, f32x8::ZERO), |(im, re), &(sin, cos)| (sin + im, cos + re));
            *gain *= Complex32::new(re.reduce_add(), im.reduce_add()) / (RAYS as f32).sqrt();
            if let Some(turns) = &turns {
                for (ray, &(sin, cos)) in rays.iter_mut().zip(turns) {
                    *ray = (ray.0 * cos + ray.1 * sin, ray.1 * cos - ray.0 * sin);
                }
            }
        }
    }
}

/// The sine and cosine of each ray's `phase`.
fn phasors(phase: impl Fn(usize) -> u64) -> [(f32x8, f32x8); RAYS / 8] {
    std::array::from_fn(|group| {
        sin_cos_of_turns(i32x8::new(std::array::from_fn(|i| (phase(8 * group + i) >> 32) as i32)))
    })
}

/// Converts a phase of less than half a cycle either way to units of 2⁻⁶⁴ cycles.
pub(super) fn fixed_turns(turns: f64) -> u64 {
    (turns * 2f64.powi(64)) as i64 as u64
}
