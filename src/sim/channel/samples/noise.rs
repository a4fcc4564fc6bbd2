//! White noise for samples, from a table. It is several times as fast as the Box–Muller transform.

use std::f32::consts::TAU;

use fastrand::Rng;
use num_complex::Complex32;

const POINTS: usize = 4096;
/// Successive points turn by this part of a cycle, which spreads them most evenly.
const GOLDEN_TURN: f32 = 0.381_966;

/// Equally likely points of a complex Gaussian of unit power: 1024 quantiles of its magnitude, each at four right angles.
///
/// The mean is 0 and the noise circular. A sample is at most 8.8 dB above the mean power, but an RE, which sums a
/// symbol's samples, has the Gaussian's tails.
#[derive(Clone, Debug)]
pub(super) struct NoiseTable(Box<[Complex32; POINTS]>);

impl NoiseTable {
    pub(super) fn new() -> Self {
        let power = |ring: usize| -((4 * ring + 2) as f32 / POINTS as f32).ln();
        let mean = (0..POINTS / 4).map(power).sum::<f32>() / (POINTS / 4) as f32;
        let mut points = Box::new([Complex32::ZERO; POINTS]);
        for (ring, points) in points.as_chunks_mut().0.iter_mut().enumerate() {
            let point = Complex32::from_polar((power(ring) / mean).sqrt(), TAU * (GOLDEN_TURN * ring as f32).fract());
            *points = [point, point * Complex32::I, -point, -point * Complex32::I];
        }
        Self(points)
    }

    /// Adds noise of mean power `power` to each of `samples`.
    pub(super) fn add(&self, rng: &mut Rng, power: f32, samples: &mut [Complex32]) {
        let (scale, (fours, rest)) = (power.sqrt(), samples.as_chunks_mut::<4>());
        for four in fours {
            let bits = rng.u64(..);
            for (at, sample) in four.iter_mut().enumerate() {
                *sample += self.0[(bits >> (16 * at)) as usize % POINTS] * scale;
            }
        }
        rest.iter_mut().for_each(|sample| *sample += self.0[rng.u16(..) as usize % POINTS] * scale);
    }
}
