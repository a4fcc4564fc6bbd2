//! The estimated channel, laid out for the equaliser.

use std::ops::Range;
use std::slice::ChunksExact;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::MAX_PILOTS;
use super::polynomials::Polynomials;
use crate::simd::{Aligned, FloatSimd, MAX_LANES, Planar, PlanarSimd, Split};

/// The channel's variation over one hop: a sum of terms, each multiplied by a polynomial in time.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub polynomials: Polynomials<MAX_PILOTS>,
    /// The first symbols of its first and last DM-RS.
    outer_pilots: [f64; 2],
    /// The number of terms in use. It is 0 if the hop's channel is unknown.
    pub terms: usize,
    /// The mean squared error of each term, where the antennas are balanced.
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

    /// The weight of each term at the `time` of a DM-RS's first symbol.
    pub fn weights(&self, time: f64) -> [f32; MAX_PILOTS] {
        self.polynomials.at(time).map(|weight| weight as f32)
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

/// The channel of one symbol.
pub(super) struct SymbolChannel {
    pub terms: usize,
    pub weights: [f32; MAX_PILOTS],
    /// The CFO's phase.
    pub turn: Complex32,
    /// The mean squared error of the estimate: from noise, and from the curvature in time that it misses.
    pub errors: [f32; 2],
}

#[derive(Debug)]
pub(super) struct Channel {
    /// The first hop's terms, and then the second's: by register of subcarriers, then antenna, layer and term.
    pub values: Aligned<f32>,
    pub hops: [Hop; 2],
    pub subcarriers: usize,
    pub antennas: usize,
    pub layers: usize,
    /// The distance in symbols from the start of a DM-RS to its middle.
    pub pilot_middle: f64,
    /// The symbols by which the DM-RS's grid starts before the data's.
    pub lead: usize,
    /// The CFO, in radians per symbol.
    pub drift: f32,
    /// What the data has shown beyond that. Its phase is 0 at each hop's first DM-RS.
    pub extra_drift: f32,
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
            lead: 0,
            drift: 0.0,
            extra_drift: 0.0,
        }
    }

    pub fn extent(&self, hop: usize) -> Range<usize> {
        let per_term = 2 * self.antennas * self.layers * self.subcarriers.next_multiple_of(MAX_LANES);
        let start = hop * self.hops[0].terms * per_term;
        start..start + self.hops[hop].terms * per_term
    }

    /// For each register of subcarriers, the terms of all links. There are none if the hop's channel is unknown.
    #[inline(always)]
    pub fn registers<S: FloatSimd>(&self, hop: usize) -> impl Iterator<Item = &[Split<S>]> {
        self.registers_in::<S>(&self.values, hop)
    }

    /// The same from `values` that are laid out like its own.
    #[inline(always)]
    pub fn registers_in<'a, S: FloatSimd>(&self, values: &'a [f32], hop: usize) -> ChunksExact<'a, Split<S>> {
        cast_slice(&values[self.extent(hop)]).chunks_exact((self.antennas * self.layers * self.hops[hop].terms).max(1))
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
    pub fn at(&self, hop: usize, symbol: usize) -> Option<SymbolChannel> {
        /// The channel is extrapolated up to this many symbols beyond the outermost DM-RS.
        const REACH: f64 = 3.0;
        let (hop @ Hop { outer_pilots: [first, last], terms, .. }, symbol) = (self.hops[hop], symbol + self.lead);
        let time = (symbol as f64 - self.pilot_middle).clamp(first - REACH, last + REACH);
        let weights = hop.weights(time);
        let from_noise = weights.iter().zip(hop.errors).map(|(weight, error)| weight * weight * error).sum();
        // A straight line through t₁ and t₂ misses a parabola by its t² coefficient times (t − t₁)(t − t₂).
        let errors = [from_noise, hop.curvature * ((time - first) * (time - last)).powi(2) as f32];
        let phase = self.drift * symbol as f32 + self.extra_drift * (symbol as f64 - self.pilot_middle - first) as f32;
        (terms > 0).then(|| SymbolChannel { terms, weights, turn: Complex32::cis(phase), errors })
    }

    /// Writes the channel in `symbol` of `hop`, ordered \[antenna\]\[layer\]\[subcarrier\]; zeros if it is unknown.
    #[inline(always)]
    pub fn write<S: PlanarSimd>(&self, simd: S, hop: usize, symbol: usize, out: &mut [Complex32]) {
        let Some(SymbolChannel { terms, weights, turn, .. }) = self.at(hop, symbol) else {
            return out.fill(Complex32::ZERO);
        };
        for (link, out) in out.chunks_exact_mut(self.subcarriers).enumerate() {
            for (out, values) in out.chunks_mut(S::LANES).zip(self.registers::<S>(hop)) {
                let (mut sum, mut lanes) = (Planar::zero(simd), [Complex32::ZERO; MAX_LANES]);
                for (&term, &weight) in values[link * terms..][..terms].iter().zip(&weights) {
                    sum = sum + Planar::new(simd, term) * Planar::splat(simd, turn * weight);
                }
                sum.store_interleaved(&mut lanes);
                out.copy_from_slice(&lanes[..out.len()]);
            }
        }
    }
}
