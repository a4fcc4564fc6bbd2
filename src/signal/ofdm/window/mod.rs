//! Places the FFT window by the cyclic prefixes alone, without a grant.
//!
//! Let n count samples from the nominal end of a CP. A path that is τ late repeats itself a transform later for
//! τ − CP ≤ n < τ. The *mismatch* at n is |x\[n + N\] − r x\[n\]|², summed over symbols and antennas, where r is the
//! rotation that a CFO gives. It is lowest on the *plateau* where every path of every UE repeats, and a window that
//! starts there has no inter-symbol interference.

mod correlation;
mod plateau;

use arrayvec::ArrayVec;
use bytemuck::{Pod, cast_slice};
use num_complex::{Complex, Complex32};

use self::correlation::{Correlation, Pair, Profile};
use self::plateau::Levels;
use super::{Received, SymbolShape};
use crate::signal::CyclicPrefix;
use crate::simd::{Aligned, Isa, dispatch};

const MAX_SYMBOLS: usize = CyclicPrefix::Normal.symbols();

/// Finds the window of a slot.
#[derive(Clone, Debug)]
pub(super) struct WindowFinder {
    isa: Isa,
    fft_size: usize,
    /// The shortest CP.
    prefix: usize,
    /// One antenna's.
    profile: Profile,
    /// The mismatch of one antenna and of all, from a CP early to three quarters of one late.
    own: Aligned<f32>,
    mismatch: Aligned<f32>,
    scratch: Aligned<f32>,
}

/// Where a symbol's pairs of samples lie.
#[derive(Clone, Copy)]
struct Span {
    /// The sample with n = −CP.
    start: usize,
    /// The last symbol has no pairs from n = 0 on.
    len: usize,
}

impl WindowFinder {
    pub fn new(isa: Isa, fft_size: usize, prefix: usize) -> Self {
        let len = prefix + 3 * prefix / 4;
        let [own, mismatch, scratch] = [len; 3].map(Aligned::zeroed);
        Self { isa, fft_size, prefix, profile: Profile::new(len), own, mismatch, scratch }
    }

    /// The advance for a slot of `shapes` on these `antennas`: from minus three quarters of a CP to a whole one. It is
    /// `default` unless the samples clearly show the plateau. `sign` is r without a CFO.
    pub fn advance<'a>(
        &mut self,
        shapes: &[SymbolShape],
        antennas: impl Iterator<Item = Received<'a>> + Clone,
        sign: f32,
        default: usize,
    ) -> isize {
        let mut spans = self.spans(shapes);
        let mut each = [Correlation::default(); MAX_SYMBOLS];
        antennas.clone().for_each(|samples| self.survey(&spans, samples, &mut each));
        // A silent symbol would only add its noise.
        let least = each.iter().map(Correlation::coherence).fold(0.0, f32::max) / 4.0;
        let mut coherences = each.iter().map(Correlation::coherence);
        spans.retain(|_| coherences.next().is_some_and(|coherence| coherence > least));

        self.mismatch.fill(0.0);
        let (symbols, mut floor, mut squares) = (spans.len() as f32, 0.0, 0.0);
        for samples in antennas {
            if let Some(weighted_floor) = self.add_antenna(&spans, samples, sign) {
                floor += weighted_floor;
                squares += weighted_floor * weighted_floor;
            }
        }
        if squares == 0.0 {
            return default as isize;
        }
        // Antennas of unequal weight count as fewer.
        let looks = symbols * floor * floor / squares;
        let levels = Levels::of(&self.mismatch, looks, self.prefix, &mut self.scratch);
        let plateau = levels.plateau(&self.mismatch);
        plateau.map_or(default as isize, |plateau| levels.advance(plateau, self.fft_size, self.prefix, default))
    }

    fn spans(&self, shapes: &[SymbolShape]) -> ArrayVec<Span, MAX_SYMBOLS> {
        let mut end = 0;
        let span = |(l, shape): (usize, &SymbolShape)| {
            end += shape.prefix + self.fft_size;
            let len = if l + 1 == shapes.len() { self.prefix } else { self.mismatch.len() };
            Span { start: end - self.fft_size - self.prefix, len }
        };
        shapes.iter().enumerate().map(span).collect()
    }

    /// Adds to `each` symbol the correlation of its nominal CP, in proportion to the antenna's power.
    fn survey(&self, spans: &[Span], samples: Received, each: &mut [Correlation]) {
        let correlate = |span: &Span| self.correlate(samples, Span { len: self.prefix, ..*span });
        let own: ArrayVec<_, MAX_SYMBOLS> = spans.iter().map(correlate).collect();
        let energy: f32 = own.iter().map(|symbol| symbol.energy).sum();
        if energy.is_normal() {
            each.iter_mut().zip(own).for_each(|(sum, symbol)| *sum = sum.plus(symbol, energy.recip()));
        }
    }

    /// Adds an antenna's mismatch with the weight that its noise allows, and returns its floor at that weight. An
    /// antenna is left out if it is dead or not finite, or if its rotation is implausible.
    fn add_antenna(&mut self, spans: &[Span], samples: Received, sign: f32) -> Option<f32> {
        // Beyond the end of the slot, the last symbol is taken to go on as it ended.
        let (last, len) = (spans.last().filter(|last| last.len == self.prefix), self.prefix.div_ceil(8));
        let ending = last.map(|last| self.correlate(samples, Span { start: last.start + self.prefix - len, len }));
        let beyond = Correlation::default().plus(ending.unwrap_or_default(), 1.0 / len as f32);
        match samples {
            Received::Float(samples) => self.measure(spans, samples),
            Received::Fixed(samples) => self.measure(spans, samples),
        }
        dispatch!(self.isa, |_simd| {
            let rotation = self.profile.normalize(self.prefix, beyond)?;
            self.profile.mismatch(sign * plausible(sign * rotation)?, &mut self.own);
            let Levels { floor, top, .. } = Levels::of(&self.own, spans.len() as f32, self.prefix, &mut self.scratch);
            // The likelihood ratio of the two levels would weigh by 1 / floor − 1 / top, but that favours the antennas
            // whose noise happens to dip.
            let weight = floor.min(top).recip() - 0.5 / top;
            for (sum, own) in self.mismatch.iter_mut().zip(&*self.own) {
                *sum += weight * own;
            }
            Some(weight * floor)
        })
    }

    fn measure<T: Pod + Into<f32>>(&mut self, spans: &[Span], samples: &[Complex<T>]) {
        let pairs: ArrayVec<_, MAX_SYMBOLS> = spans.iter().map(|&span| self.pair(samples, span)).collect();
        dispatch!(self.isa, |simd| self.profile.measure(simd, &pairs));
    }

    fn correlate(&self, samples: Received, span: Span) -> Correlation {
        dispatch!(self.isa, |simd| match samples {
            Received::Float(samples) => Correlation::of(simd, self.pair(samples, span)),
            Received::Fixed(samples) => Correlation::of(simd, self.pair(samples, span)),
        })
    }

    #[inline(always)]
    fn pair<'a, T: Pod>(&self, samples: &'a [Complex<T>], span: Span) -> Pair<'a, T> {
        [0, self.fft_size].map(|later| cast_slice(&samples[span.start + later..][..span.len]))
    }
}

/// The unit `rotation` of a CFO, if that is within 0.3 of a subcarrier, and limited to a quarter.
///
/// A tone or a DC offset that is stronger than the signal gives the rotation. More than a right angle from the
/// signal's, it would turn the plateau into a ridge.
fn plausible(rotation: Complex32) -> Option<Complex32> {
    if rotation.re >= 0.0 {
        return Some(rotation);
    }
    (rotation.im.abs() > -3.0 * rotation.re).then_some(Complex32::new(0.0, rotation.im.signum()))
}
