//! Windowing: raised-cosine ramps in place of the steps at a symbol's edges.
//!
//! Two neighbouring symbols each run on past their boundary, and fade into each other over a ramp's length on either
//! side. A signal that starts or stops does so within its own samples, so it needs nothing of another call and sends
//! nothing outside its time. The ramps are applied to finished samples, since the cyclic prefix (CP) holds a copy of
//! whatever a symbol would send beyond its edges.

use std::f64::consts::FRAC_PI_2;

use bytemuck::{Pod, cast_slice_mut};

use super::sample::{Sample, Samples, nearest_level};

/// The ramps of one sample rate. Each weight is there twice, for I and for Q.
#[derive(Clone, Debug)]
pub(crate) struct Taper {
    /// Rises from silence.
    edge: Box<[f32]>,
    /// Rises across a boundary between symbols, and is twice as long.
    joint: Box<[f32]>,
}

impl Taper {
    /// A taper that reaches so many 2048ths of `fft_size` into a symbol, at most half of its CP. That is rounded down to
    /// whole samples, but to no less than one.
    pub(crate) fn new(fft_size: usize, in_2048ths: usize) -> Self {
        let len = (in_2048ths * fft_size / 2048).max(1);
        let ramp = |len: usize| {
            (1..=len).flat_map(|n| [(FRAC_PI_2 * n as f64 / (len + 1) as f64).sin().powi(2) as f32; 2]).collect()
        };
        Self { edge: ramp(len), joint: ramp(2 * len) }
    }

    /// The samples that it changes at each end of a symbol.
    pub(crate) fn len(&self) -> usize {
        self.edge.len() / 2
    }

    /// Lets `samples` rise from silence, in a ramp that began `earlier` samples before them.
    pub(crate) fn rise<S: Sample>(&self, earlier: usize, samples: &mut [S]) {
        scale(S::format(samples), &self.edge[2 * earlier.min(self.len())..], false);
    }

    /// Lets `samples` fall to silence at their end.
    pub(crate) fn fall<S: Sample>(&self, samples: &mut [S]) {
        let start = samples.len() - self.len();
        scale(S::format(&mut samples[start..]), &self.edge, true);
    }

    /// Fades the symbol that ends at `boundary` into the one that starts there. Each is `sign` times itself a `period`
    /// later.
    pub(super) fn join(&self, samples: Samples, boundary: usize, period: usize, sign: f32) {
        match samples {
            Samples::Float(samples) => self.join_parts::<f32>(cast_slice_mut(samples), 2 * boundary, 2 * period, sign),
            Samples::Fixed(samples) => self.join_parts::<i16>(cast_slice_mut(samples), 2 * boundary, 2 * period, sign),
        }
    }

    fn join_parts<T: Part>(&self, parts: &mut [T], boundary: usize, period: usize, sign: f32) {
        let ((earlier, later), len) = (parts.split_at_mut(boundary), self.edge.len());
        let fade = |old: f32, new: f32, weight: f32| T::nearest(old * (1.0 - weight) + new * weight);
        let (before, after) = self.joint.split_at(len);
        for ((own, &next), &weight) in earlier[boundary - len..].iter_mut().zip(&later[period - len..]).zip(before) {
            *own = fade((*own).into(), sign * next.into(), weight);
        }
        for ((own, &last), &weight) in later.iter_mut().zip(&earlier[boundary - period..]).zip(after) {
            *own = fade(sign * last.into(), (*own).into(), weight);
        }
    }
}

/// Multiplies the first `samples` by a rising `ramp`, or by its mirror image.
fn scale(samples: Samples, ramp: &[f32], falls: bool) {
    fn scale_parts<T: Part>(parts: &mut [T], ramp: &[f32], falls: bool) {
        for (part, &weight) in parts.iter_mut().zip(ramp) {
            *part = T::nearest((*part).into() * if falls { 1.0 - weight } else { weight });
        }
    }
    match samples {
        Samples::Float(samples) => scale_parts::<f32>(cast_slice_mut(samples), ramp, falls),
        Samples::Fixed(samples) => scale_parts::<i16>(cast_slice_mut(samples), ramp, falls),
    }
}

/// I or Q of a sample.
trait Part: Pod + Into<f32> {
    fn nearest(value: f32) -> Self;
}

impl Part for f32 {
    #[inline(always)]
    fn nearest(value: f32) -> Self {
        value
    }
}

impl Part for i16 {
    #[inline(always)]
    fn nearest(value: f32) -> Self {
        nearest_level(value)
    }
}
