//! One OFDM symbol at a time. The standards add their own CP lengths and phases.

mod demodulator;
mod rules;
mod sample;
mod taper;
mod window;

use bytemuck::cast_slice;
use num_complex::{Complex, Complex32, Complex64};

pub(crate) use self::demodulator::SymbolDemodulator;
pub(super) use self::demodulator::copy_scaled;
pub(crate) use self::rules::{check_carrier_hz, check_fft_size, check_gain, check_invertible, prefix_samples};
pub use self::sample::Sample;
pub(crate) use self::sample::{FULL_SCALE, Sealed};
pub(super) use self::sample::{Received, Samples, quantise};
#[cfg(feature = "job")]
pub(crate) use self::sample::{nearest_level, rounded};
pub(crate) use self::taper::Taper;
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
    taper: Option<Taper>,
    /// The symbol in floating point, before it is converted to 16 bits.
    body: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

impl SymbolModulator {
    pub(crate) fn new(isa: Isa, fft_size: usize, taper: Option<Taper>) -> Self {
        Self::plan(isa, fft_size, false, taper)
    }

    /// The same with every subcarrier half a spacing higher.
    pub(crate) fn half_shifted(isa: Isa, fft_size: usize, taper: Option<Taper>) -> Self {
        Self::plan(isa, fft_size, true, taper)
    }

    fn plan(isa: Isa, fft_size: usize, half_shift: bool, taper: Option<Taper>) -> Self {
        let idft = Planner::new(isa).with_half_shift(half_shift).plan(fft_size, Direction::Inverse);
        let [body, scratch] = [fft_size, idft.scratch_len().max(fft_size)].map(Aligned::zeroed);
        Self { isa, idft, half_shift, taper, body, scratch }
    }

    pub(crate) fn fft_size(&self) -> usize {
        self.idft.len()
    }

    pub(crate) fn taper(&self) -> Option<&Taper> {
        self.taper.as_ref()
    }

    /// Fills `out` with `symbols`, one after another. Windowing takes all that lies outside them as silent.
    pub(crate) fn modulate<'a, S: Sample>(
        &mut self,
        symbols: impl Iterator<Item = (SymbolShape, &'a [Complex32])>,
        out: &mut [S],
    ) {
        let (mut start, mut was_sent, period) = (0, false, self.fft_size());
        for (shape, row) in symbols {
            let end = start + shape.prefix + period;
            let is_sent = !dispatch!(self.isa, |_simd| is_empty(row));
            match is_sent {
                true => self.modulate_symbol(shape, row, &mut out[start..end]),
                false => out[start..end].fill(S::default()),
            }
            match (&self.taper, was_sent, is_sent) {
                (Some(taper), true, true) => {
                    taper.join(S::format(out), start, period, if self.half_shift { -1.0 } else { 1.0 });
                }
                (Some(taper), true, false) => taper.fall(&mut out[..start]),
                (Some(taper), false, true) => taper.rise(0, &mut out[start..]),
                _ => {}
            }
            (start, was_sent) = (end, is_sent);
        }
        if let Some(taper) = self.taper.as_ref().filter(|_| was_sent) {
            taper.fall(out);
        }
    }

    /// Fills `out`, which holds the CP and then the useful part of the symbol.
    fn modulate_symbol<S: Sample>(&mut self, shape: SymbolShape, row: &[Complex32], out: &mut [S]) {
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
