//! Any length, through `rustfft`. No other module sees that crate.

use std::fmt;
use std::sync::Arc;

use bytemuck::cast_slice_mut;
use num_complex::Complex32;
use rustfft::{Fft, FftDirection, FftPlanner, FftPlannerSse};

use super::Direction;
use super::half_shift::HalfShift;
use crate::simd::{FloatSimd, Isa, dispatch};

/// Makes transforms, which share their tables where they can.
pub(super) enum Planner {
    Sse(FftPlannerSse<f32>),
    Widest(FftPlanner<f32>),
}

impl Planner {
    pub fn new(isa: Isa) -> Self {
        // A CPU on which the SSE planner fails has no AVX either.
        match FftPlannerSse::new() {
            Ok(planner) if isa == Isa::PORTABLE => Self::Sse(planner),
            _ => Self::Widest(FftPlanner::new()),
        }
    }

    pub fn plan(&mut self, isa: Isa, len: usize, direction: Direction, half_shift: bool) -> General {
        let half_shift = half_shift.then(|| Arc::new(HalfShift::new(len, direction)));
        let direction = match direction {
            Direction::Forward => FftDirection::Forward,
            Direction::Inverse => FftDirection::Inverse,
        };
        let fft = match self {
            Self::Sse(planner) => planner.plan_fft(len, direction),
            Self::Widest(planner) => planner.plan_fft(len, direction),
        };
        General {
            isa,
            scratch_len: len + fft.get_outofplace_scratch_len(),
            fft,
            half_shift,
            scale: (len as f64).sqrt().recip() as f32,
        }
    }
}

/// A unitary transform of one length and direction.
#[derive(Clone)]
pub(super) struct General {
    isa: Isa,
    fft: Arc<dyn Fft<f32>>,
    half_shift: Option<Arc<HalfShift>>,
    scale: f32,
    pub scratch_len: usize,
}

impl General {
    /// Writes `factor` times the transform of `head`, then zeros, then `tail`.
    pub fn run(
        &self,
        [head, tail]: [&[Complex32]; 2],
        factor: Complex32,
        output: &mut [Complex32],
        scratch: &mut [Complex32],
    ) {
        let (input, scratch) = scratch.split_at_mut(output.len());
        let (factor, tail_start) = (factor * self.scale, output.len() - tail.len());
        dispatch!(self.isa, |simd| {
            copy_rotated(simd, factor, head, &mut input[..head.len()]);
            copy_rotated(simd, factor, tail, &mut input[tail_start..]);
        });
        if head.len() < tail_start {
            cast_slice_mut::<_, u8>(&mut input[head.len()..tail_start]).fill(0);
        }
        self.run_unscaled(input, output, scratch);
    }

    /// Applies the factor that makes [`General::run_unscaled`] unitary.
    pub fn scale(&self, values: &mut [Complex32]) {
        let scale = self.scale;
        dispatch!(self.isa, |_simd| for part in cast_slice_mut::<_, f32>(values) {
            *part *= scale;
        });
    }

    /// Transforms without scaling, and overwrites `input`.
    #[inline]
    pub fn run_unscaled(&self, input: &mut [Complex32], output: &mut [Complex32], scratch: &mut [Complex32]) {
        self.fft.process_outofplace_with_scratch(input, output, scratch);
        if let Some(shift) = &self.half_shift {
            dispatch!(self.isa, |simd| shift.apply(simd, output));
        }
    }
}

impl fmt::Debug for General {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("General").field(&self.fft.len()).finish()
    }
}

#[inline(always)]
fn copy_rotated<S: FloatSimd>(simd: S, factor: Complex32, from: &[Complex32], to: &mut [Complex32]) {
    let (straight, crossed) = (simd.splat(factor.re), simd.splat_complex(Complex32::new(-factor.im, factor.im)));
    let (mut from, mut to) = (from.chunks_exact(S::LANES / 2), to.chunks_exact_mut(S::LANES / 2));
    for (from, to) in from.by_ref().zip(&mut to) {
        let values = simd.load_floats(from);
        simd.store_floats(to, simd.mul_add(values, straight, simd.mul(simd.swap_parts(values), crossed)));
    }
    for (from, to) in from.remainder().iter().zip(to.into_remainder()) {
        *to = from * factor;
    }
}
