//! A copy of the resource's REs, at a gain that keeps every later product within range.

use std::array::from_fn;
use std::f32::consts::{PI, TAU};
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::cfo::Correction;
use super::tones::Ring;
use crate::receive::{AntennaPowers, GridView, Hints, MAX_ANTENNAS, Measurements};
use crate::signal::prb_vector::{PrbValues, PrbVector, ZERO_PRB};
use crate::signal::{CyclicPrefix, SymbolSet};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The floor of the noise estimate, relative to a peak near 1. Rounding errors lie below it.
pub(crate) const NOISE_FLOOR: f32 = 1e-7;

#[derive(Debug)]
pub(crate) struct ResourceElements {
    pub(super) isa: Isa,
    pub antennas: usize,
    /// The PRBs of one symbol.
    pub prbs: usize,
    symbols: Range<usize>,
    /// The first symbol of the second hop.
    second_hop: usize,
    /// Each PRB lies beside the next.
    pub(super) is_contiguous: bool,
    /// The subcarrier spacing in hertz.
    spacing: f32,
    /// The symbols in a second.
    symbol_rate: f32,
    /// What the grid was divided by.
    peak: f32,
    /// For each hop of one PRB, what its subcarriers were multiplied by to erase tones.
    pub(super) weights: [Option<Ring>; 2],
    /// By symbol, antenna and PRB.
    values: Aligned<PrbValues>,
}

impl ResourceElements {
    /// Room for `max_prbs` PRBs in every symbol.
    pub fn new(isa: Isa, antennas: usize, max_prbs: usize) -> Self {
        let values = Aligned::from_slice(&vec![ZERO_PRB; CyclicPrefix::Normal.symbols() * antennas * max_prbs]);
        Self {
            isa,
            antennas,
            prbs: 0,
            symbols: 0..0,
            second_hop: 0,
            is_contiguous: true,
            spacing: 0.0,
            symbol_rate: 0.0,
            peak: 1.0,
            weights: [None; 2],
            values,
        }
    }

    /// Takes the allocation's REs in these `symbols`. False if they are silent, or if any is not finite.
    pub fn load(&mut self, view: &GridView, symbols: Range<usize>) -> bool {
        (self.prbs, self.symbols, self.second_hop) = (view.prbs.count().into(), symbols.clone(), view.second_hop);
        self.is_contiguous = view.prbs.scattered_prbs().is_none();
        (self.spacing, self.symbol_rate) = (view.spacing, view.spacing * view.symbols as f32 / 15.0);
        let per_symbol = self.branches();
        let values = &mut self.values[..symbols.len() * per_symbol];
        for (symbol, values) in symbols.zip(values.chunks_exact_mut(per_symbol)) {
            for (antenna, values) in values.chunks_exact_mut(self.prbs).enumerate() {
                let row = &view.grid[(antenna * view.symbols + symbol) * view.subcarriers..][..view.subcarriers];
                match view.prbs.scattered_prbs() {
                    Some(prbs) => prbs.gather(row, values.as_flattened_mut()),
                    // A copy of a fixed size is a few moves, not a call.
                    None if self.prbs == 1 => values[0] = row.as_chunks().0[view.prbs.extent(view.hop(symbol)).start],
                    None => values.copy_from_slice(&row.as_chunks().0[view.prbs.extent(view.hop(symbol))]),
                }
            }
        }
        self.peak = dispatch!(self.isa, |_simd| normalize(cast_slice_mut(values)));
        self.peak.is_normal()
    }

    /// 2 with frequency hopping, else 1.
    pub fn hops(&self) -> usize {
        1 + usize::from(self.symbols.contains(&self.second_hop))
    }

    /// The hop, 0 or 1, of `symbol`.
    #[inline(always)]
    pub fn hop(&self, symbol: usize) -> usize {
        usize::from(symbol >= self.second_hop)
    }

    /// Those of `symbols` that lie in each hop.
    pub fn by_hop(&self, symbols: SymbolSet) -> [SymbolSet; 2] {
        symbols.split_at(self.second_hop)
    }

    /// The PRBs of one symbol on all antennas.
    #[inline(always)]
    pub fn branches(&self) -> usize {
        self.antennas * self.prbs
    }

    /// One of the slot's symbols, by antenna and PRB.
    #[inline(always)]
    pub fn symbol(&self, symbol: usize) -> &[PrbValues] {
        &self.values[(symbol - self.symbols.start) * self.branches()..][..self.branches()]
    }

    #[inline(always)]
    pub fn symbol_mut(&mut self, symbol: usize) -> &mut [PrbValues] {
        let len = self.branches();
        &mut self.values[(symbol - self.symbols.start) * len..][..len]
    }

    /// The slot's symbols that it holds.
    #[inline(always)]
    pub fn symbols(&self) -> Range<usize> {
        self.symbols.clone()
    }

    /// Those of one `hop`.
    #[inline(always)]
    pub fn symbols_of(&self, hop: usize) -> Range<usize> {
        let middle = self.second_hop.min(self.symbols.end);
        if hop == 0 { self.symbols.start..middle } else { middle..self.symbols.end }
    }

    /// Some of them, by symbol, antenna and PRB.
    #[inline(always)]
    pub fn of_symbols(&self, symbols: Range<usize>) -> &[PrbValues] {
        &self.values[(symbols.start - self.symbols.start) * self.branches()..][..symbols.len() * self.branches()]
    }

    /// One `prb` on every antenna, in each of these `symbols`.
    #[inline(always)]
    pub fn copies_mut(&mut self, symbols: SymbolSet, prb: usize) -> impl Iterator<Item = &mut PrbValues> {
        let (len, prbs) = (self.branches(), self.prbs);
        let rows = self.symbols.clone().zip(self.values.chunks_exact_mut(len));
        rows.filter(move |(symbol, _)| symbols.contains(*symbol))
            .flat_map(move |(_, row)| row[prb..].iter_mut().step_by(prbs))
    }

    /// The CFO that the `hints` expect, in radians per symbol.
    #[inline]
    pub fn expected_step(&self, hints: &Hints) -> f32 {
        hints.frequency_offset_hz.map_or(0.0, |hertz| TAU * hertz / self.symbol_rate)
    }

    /// A CFO in radians per symbol, in hertz.
    #[inline]
    pub fn hertz(&self, step: f32) -> f32 {
        step / TAU * self.symbol_rate
    }

    /// The FFT window's advance as a fraction of its length. A new demodulator's is a quarter of the cyclic prefix.
    #[inline]
    pub fn advance(&self, hints: &Hints) -> f32 {
        hints.window_advance_s.map_or((self.spacing / self.symbol_rate - 1.0) / 4.0, |seconds| seconds * self.spacing)
    }

    /// The CFO in subcarriers that turns the phase by one radian a symbol.
    pub fn subcarriers_per_radian(&self) -> f32 {
        self.hertz(1.0) / self.spacing
    }

    /// Undoes the phase that a CFO adds from the slot's start on, and perhaps its inter-carrier interference.
    ///
    /// With the window's `advance` a, a CFO of ε subcarriers moves sinc(ε) · ε / (ε − m) · e^(j2πma) of each RE to the one
    /// that lies m above it. The opposite CFO moves it back, but for what has left the allocation.
    pub fn correct(&mut self, Correction { step, has_ici }: Correction, advance: f32) {
        if step == 0.0 {
            return;
        }
        // What each RE of the PRB below, of this one and of the one above adds to this one.
        let (offset, mut rows) = (step * self.subcarriers_per_radian(), [ZERO_PRB; 36]);
        if has_ici {
            let taps: [_; 47] = from_fn(|at| {
                let distance = at as f32 - 23.0;
                Complex32::from_polar((PI * offset).sin() / (PI * (offset + distance)), TAU * distance * advance)
            });
            rows = from_fn(|from| from_fn(|to| taps[35 + to - from]));
        }
        let (prbs, reach) = (self.prbs, usize::from(self.is_contiguous));
        dispatch!(self.isa, |simd| for symbol in self.symbols() {
            let undo = Complex32::cis(-step * symbol as f32);
            for values in self.symbol_mut(symbol).chunks_exact_mut(prbs) {
                let mut near = [ZERO_PRB, ZERO_PRB, values[0]];
                for prb in 0..prbs {
                    near = [near[1], near[2], values.get(prb + 1).copied().unwrap_or(ZERO_PRB)];
                    let (used, mut sum) = (12 * (1 - reach.min(prb))..12 * (2 + reach.min(prbs - 1 - prb)), near[1]);
                    if has_ici {
                        PrbVector::combine(simd, &rows[used.clone()], &near.as_flattened()[used]).store(&mut sum);
                    }
                    PrbVector::combine(simd, &[sum], &[undo]).store(&mut values[prb]);
                }
            }
        });
    }

    /// Undoes a channel's phase step of `slope` radians from one subcarrier to the next.
    #[inline(always)]
    pub fn undo_delay<S: FloatSimd>(&mut self, simd: S, slope: f32) {
        let (turn, mut phasor) = (Complex32::cis(slope), Complex32::ONE);
        let (prbs, len) = (self.prbs, self.symbols.len() * self.branches());
        for prb in 0..prbs {
            let phasors: PrbValues = from_fn(|_| {
                phasor *= turn;
                phasor
            });
            for values in self.values[prb..len].iter_mut().step_by(prbs) {
                PrbVector::zero(simd).add_matched(values, &phasors).store(values);
            }
        }
    }

    /// The measurements at the grid's own gain. Each antenna has one of the `powers`, which includes this `share` of its
    /// `noise`. The channel's phase grows by `slope` a subcarrier, and by `step` a symbol.
    #[inline]
    pub fn measure(
        &self,
        (powers, share): (&[f32; MAX_ANTENNAS], f32),
        noise: &[f32; MAX_ANTENNAS],
        slope: f32,
        step: Option<f32>,
    ) -> Measurements {
        let restore = |power: f32| (power.max(0.0) * self.peak * self.peak).min(f32::MAX);
        let each = || powers[..self.antennas].iter().zip(noise).map(|(power, &noise)| (power - share * noise, noise));
        let sums = each().fold((0.0, 0.0), |sums, (signal, noise)| (sums.0 + signal, sums.1 + noise));
        let finite = |value: f32| Some(value).filter(|value| value.is_finite());
        Measurements {
            signal_power: restore(sums.0 / self.antennas as f32),
            noise_power: restore(sums.1 / self.antennas as f32),
            timing_offset_s: finite(-slope / (TAU * self.spacing)).unwrap_or(0.0),
            frequency_offset_hz: step.and_then(|step| finite(self.hertz(step))),
            antennas: AntennaPowers::new(each().map(|(signal, noise)| (restore(signal), restore(noise)))),
            ..Measurements::default()
        }
    }
}

/// Divides by the greatest magnitude, and returns it. As integers, infinity and NaN are greater than any number.
#[inline(always)]
fn normalize(values: &mut [f32]) -> f32 {
    let peak = f32::from_bits(cast_slice::<_, u32>(values).iter().fold(0, |peak, bits| peak.max(bits << 1)) >> 1);
    let gain = peak.recip();
    values.iter_mut().for_each(|value| *value *= gain);
    peak
}
