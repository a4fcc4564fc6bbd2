//! One OFDM symbol at a time. The standards add their own CP lengths and phases.

mod demodulator;
mod rules;
mod sample;
mod window;

use bytemuck::cast_slice;
use num_complex::{Complex, Complex32, Complex64};

pub(crate) use self::demodulator::SymbolDemodulator;
pub(super) use self::demodulator::copy_scaled;
pub(crate) use self::rules::{check_fft_size, check_gain, check_invertible, prefix_samples};
pub use self::sample::Sample;
pub(crate) use self::sample::Sealed;
pub(super) use self::sample::{FULL_SCALE, Received, Samples, quantise};
use super::dft::{Dft, Direction, Planner};
use crate::simd::{Aligned, Isa, dispatch};

/// The CP length and the complex gain of one symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SymbolShape {
    /// The cyclic prefix, in samples; no longer than the transform.
    pub(crate) prefix: usize,
    /// Multiplies every sample.
    factor: Complex32,
}

impl SymbolShape {
    /// A symbol with `prefix` samples of cyclic prefix, at `gain` times the unitary transform.
    pub(crate) fn new(prefix: usize, gain: Complex64) -> Self {
        Self { prefix, factor: Complex32::new(gain.re as f32, gain.im as f32) }
    }
}

/// Turns a row of subcarriers into samples. Subcarrier k of K lies at k − K/2 spacings from the centre.
#[derive(Clone, Debug)]
pub(crate) struct SymbolModulator {
    isa: Isa,
    idft: Dft,
    half_shift: bool,
    /// The symbol in floating point, before it is converted to 16 bits.
    body: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

impl SymbolModulator {
    pub(crate) fn new(isa: Isa, fft_size: usize) -> Self {
        Self::plan(isa, fft_size, false)
    }

    /// The same with every subcarrier half a spacing higher.
    pub(crate) fn half_shifted(isa: Isa, fft_size: usize) -> Self {
        Self::plan(isa, fft_size, true)
    }

    fn plan(isa: Isa, fft_size: usize, half_shift: bool) -> Self {
        let idft = Planner::new(isa).with_half_shift(half_shift).plan(fft_size, Direction::Inverse);
        let [body, scratch] = [fft_size, idft.scratch_len().max(fft_size)].map(Aligned::zeroed);
        Self { isa, idft, half_shift, body, scratch }
    }

    pub(crate) fn fft_size(&self) -> usize {
        self.idft.len()
    }

    /// Fills `out`, which holds the CP and then the useful part of the symbol.
    pub(crate) fn modulate<S: Sample>(&mut self, shape: SymbolShape, row: &[Complex32], out: &mut [S]) {
        if dispatch!(self.isa, |_simd| is_empty(row)) {
            return out.fill(S::default());
        }
        let (below, above) = row.split_at(row.len() / 2);
        match S::format(out) {
            Samples::Float(out) => self.transform([above, below], shape.factor, out.split_at_mut(shape.prefix)),
            Samples::Fixed(out) => {
                self.transform_to_fixed([above, below], shape.factor, out.split_at_mut(shape.prefix))
            }
        }
    }

    fn transform(
        &mut self,
        spectrum: [&[Complex32]; 2],
        factor: Complex32,
        (prefix, body): (&mut [Complex32], &mut [Complex32]),
    ) {
        self.idft.run_padded(spectrum, factor, body, &mut self.scratch);
        if self.half_shift {
            dispatch!(self.isa, |_simd| copy_negated(body, prefix));
        } else {
            prefix.copy_from_slice(&body[body.len() - prefix.len()..]);
        }
    }

    fn transform_to_fixed(
        &mut self,
        spectrum: [&[Complex32]; 2],
        factor: Complex32,
        (prefix, body): (&mut [Complex<i16>], &mut [Complex<i16>]),
    ) {
        self.idft.run_padded(spectrum, factor, &mut self.body, &mut self.scratch);
        if !self.half_shift {
            dispatch!(self.isa, |simd| quantise(simd, &self.body, body));
            return prefix.copy_from_slice(&body[body.len() - prefix.len()..]);
        }
        // Saturation is not symmetric, so the CP is negated before it is rounded.
        let negated = &mut self.scratch[..prefix.len()];
        dispatch!(self.isa, |simd| {
            copy_negated(&self.body, negated);
            quantise(simd, negated, prefix);
            quantise(simd, &self.body, body);
        });
    }
}

#[inline(always)]
fn is_empty(row: &[Complex32]) -> bool {
    // Long enough to be vectorised, short enough to leave a full row early.
    const CHUNK: usize = 256;
    for chunk in cast_slice::<_, u32>(row).chunks(CHUNK) {
        let mut any = 0;
        for bits in chunk {
            any |= bits;
        }
        if any != 0 {
            return false;
        }
    }
    true
}

/// Fills `prefix` from the end of a shifted `symbol`, which changes sign from one period to the next.
#[inline(always)]
fn copy_negated(symbol: &[Complex32], prefix: &mut [Complex32]) {
    for (from, to) in symbol[symbol.len() - prefix.len()..].iter().zip(prefix) {
        *to = -from;
    }
}
