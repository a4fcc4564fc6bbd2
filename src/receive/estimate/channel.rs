//! The estimated channel, laid out for the equaliser.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::MAX_PILOTS;
use super::basis::Polynomials;
use crate::simd::{Aligned, FloatSimd, MAX_LANES, Split};

/// The channel's variation over one hop: a sum of terms, each multiplied by a polynomial in time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub polynomials: Polynomials<MAX_PILOTS>,
    /// The first symbols of its first and last DM-RS.
    outer_pilots: [f64; 2],
    /// The number of terms in use. It is 0 if the hop's channel is unknown.
    pub terms: usize,
    /// The mean squared error of each term.
    pub errors: [f32; MAX_PILOTS],
    /// The variance of the channel's t² coefficient, which two DM-RS cannot measure.
    curvature: f32,
}

impl Hop {
    /// A hop whose DM-RS begin in the symbols `starts`. It has no terms yet.
    pub fn new(starts: &[usize]) -> Self {
        Self {
            polynomials: Polynomials::over(starts.iter().map(|&start| start as f64)),
            outer_pilots: [starts.first(), starts.last()].map(|start| start.map_or(0.0, |&start| start as f64)),
            terms: 0,
            errors: [0.0; MAX_PILOTS],
            curvature: 0.0,
        }
    }

    /// Infers the curvature from the powers of the two terms that two DM-RS give.
    ///
    /// For DM-RS d symbols apart, `level` is E|h₁ + h₂|² / 2 and `change` is E|h₁ − h₂|² / 2. So the channel's power is
    /// P = (`level` + `change`) / 2, and its squared slope is S = E|h′|² = 2 · `change` / d². Jakes's spectrum with a
    /// maximum Doppler shift ω has S = Pω² / 2 and E|h″|² = 3Pω⁴ / 8. The t² coefficient is h″ / 2, so its variance is
    /// 3S² / (8P).
    pub fn expect_curvature(&mut self, [level, change]: [f32; 2]) {
        let slope = change * 2.0 / (self.outer_pilots[1] - self.outer_pilots[0]).powi(2) as f32;
        self.curvature = 0.375 * slope * (slope / (0.5 * (level + change)));
    }
}

/// The channel of one symbol, scaled so that noise and estimation error together have unit power.
pub(super) struct SymbolChannel<'a> {
    /// By register of subcarriers, then antenna, layer and term.
    pub values: &'a [f32],
    pub terms: usize,
    pub weights: [f32; MAX_PILOTS],
    /// Brings the received REs to that scale, and removes the CFO.
    pub input_gain: Complex32,
}

#[derive(Debug)]
pub(super) struct Channel {
    /// The first hop's terms, and then the second's.
    values: Aligned<f32>,
    pub hops: [Hop; 2],
    pub subcarriers: usize,
    pub antennas: usize,
    pub layers: usize,
    /// The distance in symbols from the start of a DM-RS to its middle.
    pub pilot_middle: f64,
    /// The CFO, in radians per symbol.
    pub drift: f32,
    pub noise: f32,
}

impl Channel {
    pub fn new(subcarriers: usize, links: usize) -> Self {
        Self {
            values: Aligned::zeroed(2 * MAX_PILOTS * links * subcarriers.next_multiple_of(MAX_LANES)),
            hops: [Hop::new(&[]); 2],
            subcarriers: 0,
            antennas: 0,
            layers: 0,
            pilot_middle: 0.0,
            drift: 0.0,
            noise: 0.0,
        }
    }

    fn extent(&self, hop: usize) -> Range<usize> {
        let per_term = 2 * self.antennas * self.layers * self.subcarriers.next_multiple_of(MAX_LANES);
        let start = hop * self.hops[0].terms * per_term;
        start..start + self.hops[hop].terms * per_term
    }

    /// One term of one link, from the lowest subcarriers up.
    #[inline(always)]
    pub fn registers_mut<S: FloatSimd>(
        &mut self,
        hop: usize,
        link: usize,
        term: usize,
    ) -> impl Iterator<Item = &mut Split<S>> {
        let (extent, terms) = (self.extent(hop), self.hops[hop].terms);
        let groups = cast_slice_mut(&mut self.values[extent]).chunks_exact_mut(self.antennas * self.layers * terms);
        groups.map(move |group: &mut [Split<S>]| &mut group[link * terms + term])
    }

    /// Sets a channel that takes layer i to antenna i with a real `gain`. Each hop must have one DM-RS.
    #[inline(always)]
    pub fn set_identity<S: FloatSimd>(&mut self, simd: S, gain: f32) {
        for hop in 0..self.hops.len() {
            self.hops[hop].terms = 1;
            for link in 0..self.antennas * self.layers {
                let gain = if link / self.layers == link % self.layers { gain } else { 0.0 };
                for register in self.registers_mut::<S>(hop, link, 0) {
                    *register = [simd.splat(gain), simd.splat(0.0)];
                }
            }
        }
    }

    /// The channel in `symbol` of `hop`, if it is known.
    pub fn at(&self, hop: usize, symbol: usize) -> Option<SymbolChannel<'_>> {
        /// The channel is extrapolated up to this many symbols beyond the outermost DM-RS.
        const REACH: f64 = 3.0;
        let Hop { polynomials, outer_pilots: [first, last], terms, errors, curvature } = self.hops[hop];
        let time = (symbol as f64 - self.pilot_middle).clamp(first - REACH, last + REACH);
        let weights = polynomials.at(time).map(|weight| weight as f32);
        let error: f32 = weights.iter().zip(errors).map(|(weight, error)| weight * weight * error).sum();
        // A straight line through t₁ and t₂ misses a parabola by its t² coefficient times (t − t₁)(t − t₂).
        let error = error + curvature * ((time - first) * (time - last)).powi(2) as f32;
        let scale = (self.noise + self.layers as f32 * error).sqrt().recip();
        (terms > 0).then(|| SymbolChannel {
            values: &self.values[self.extent(hop)],
            terms,
            weights: weights.map(|weight| weight * scale),
            input_gain: Complex32::from_polar(scale, -self.drift * symbol as f32),
        })
    }
}

impl SymbolChannel<'_> {
    /// For each register of subcarriers, the terms of all `links`.
    #[inline(always)]
    pub fn registers<S: FloatSimd>(&self, links: usize) -> impl Iterator<Item = &[Split<S>]> {
        cast_slice(self.values).chunks_exact(links * self.terms)
    }
}
