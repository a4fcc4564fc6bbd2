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

    /// The gain, of unit mean power.
    pub(super) fn at(&self, tick: u64) -> Complex32 {
        let (mut re, mut im) = (f32x8::ZERO, f32x8::ZERO);
        for (phases, per_tick) in self.phases.as_chunks::<8>().0.iter().zip(self.per_tick.as_chunks::<8>().0) {
            let turns = std::array::from_fn(|i| (phases[i].wrapping_add(per_tick[i].wrapping_mul(tick)) >> 32) as i32);
            let (sin, cos) = sin_cos_of_turns(i32x8::new(turns));
            (re, im) = (cos + re, sin + im);
        }
        Complex32::new(re.reduce_add(), im.reduce_add()) / (RAYS as f32).sqrt()
    }
}

/// Converts a phase of less than half a cycle either way to units of 2⁻⁶⁴ cycles.
pub(super) fn fixed_turns(turns: f64) -> u64 {
    (turns * 2f64.powi(64)) as i64 as u64
}
