//! A transmission's equalised symbols: from the grid to points and SINRs, and on to LLRs.

mod decisions;
mod review;
mod tracking;
mod views;

use std::ops::Range;

use num_complex::Complex32;

use self::decisions::{BLOCK, Comparison, Strip};
pub use self::views::{EqualizedSymbols, PuschChannel};
use super::demapper::demap;
use super::estimate::{Estimator, MAX_LAYERS};
use super::{GridView, Measurements};
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::error::Error;
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{Modulation, SUBCARRIERS_PER_PRB, SymbolSet};
use crate::simd::{Aligned, Isa, dispatch};

const MAX_SYMBOLS: usize = 14;

/// What a transmission's symbols hold.
#[derive(Clone, Copy, Debug)]
pub struct Content {
    /// Those with any data or UCI.
    pub symbols: SymbolSet,
    /// Those among them that have no DM-RS, and were sent.
    pub full: SymbolSet,
    /// By layer. Without transform precoding they are all the same.
    pub modulations: [Modulation; MAX_LAYERS],
    /// Whether they are transform-precoded.
    pub is_spread: bool,
}

/// The points of every symbol of a transmission, and their SINR.
///
/// A symbol is one *strip* with the layers interleaved, or after transform precoding a strip for each layer.
#[derive(Debug)]
pub struct Symbols {
    isa: Isa,
    precoder: TransformPrecoder,
    content: Content,
    layers: usize,
    subcarriers: usize,
    /// The room for a strip, in whole blocks.
    pitch: usize,
    /// The points in each strip of a symbol.
    lens: [usize; MAX_SYMBOLS],
    points: Aligned<Complex32>,
    sinr: Aligned<f32>,
    /// Room for a symbol of each: points, three times, and real numbers.
    staging: Aligned<Complex32>,
    sums: Vec<f32>,
}

impl Symbols {
    /// Room for allocations of up to `max_prbs`.
    pub fn new(isa: Isa, max_prbs: u16, max_layers: usize) -> Result<Self, Error> {
        let per_symbol = max_layers * (SUBCARRIERS_PER_PRB * usize::from(max_prbs)).next_multiple_of(BLOCK);
        let (symbols, modulations) = (SymbolSet::EMPTY, [Modulation::Qpsk; MAX_LAYERS]);
        Ok(Self {
            isa,
            precoder: TransformPrecoder::with_isa(max_prbs, isa)?,
            content: Content { symbols, full: symbols, modulations, is_spread: false },
            layers: 0,
            subcarriers: 0,
            pitch: 0,
            lens: [0; MAX_SYMBOLS],
            points: Aligned::zeroed(MAX_SYMBOLS * per_symbol + SLACK),
            sinr: Aligned::zeroed(MAX_SYMBOLS * per_symbol + SLACK),
            staging: Aligned::zeroed(3 * per_symbol + SLACK),
            sums: vec![0.0; per_symbol + SLACK],
        })
    }

    /// Its DFTs, for making reference signals.
    pub fn precoder(&mut self) -> &mut TransformPrecoder {
        &mut self.precoder
    }

    /// Equalises the `content` of `view`, and undoes any transform precoding, whose size the plan has checked.
    ///
    /// If the DM-RS left the CFO in doubt, the points settle it, and the estimate and its `measurements` follow. That
    /// needs the grid with the DM-RS again.
    pub fn equalize(
        &mut self,
        estimator: &mut Estimator,
        [view, dmrs_view]: [&GridView; 2],
        content: &Content,
        measurements: &mut Measurements,
    ) -> Result<(), Error> {
        (self.content, self.layers, self.subcarriers) = (*content, estimator.links()[1], view.prbs.subcarriers());
        self.pitch = (self.layers / self.strips() * self.subcarriers).next_multiple_of(BLOCK);
        self.load(estimator, view)?;
        if let Some(evidence) = estimator.doubt().filter(|_| measurements.detected).cloned()
            && let Some(mut found) = self.search_offset(estimator, view, &evidence)
        {
            let mut anew = estimator.settle(dmrs_view, found.offset);
            if !evidence.has_pairs() && !content.is_spread {
                anew =
                    estimator.contest(dmrs_view, &evidence, &mut found.offset, &anew.unwrap_or(*measurements)).or(anew);
            }
            if let Some(anew) = anew {
                *measurements = anew;
                self.load(estimator, view)?;
                // With less ICI, the points give the offset more closely.
                found = self.search_offset(estimator, view, &evidence.near(found.offset)).unwrap_or(found);
            }
            if !evidence.has_pairs() && measurements.detected {
                let [offset, change] = self.refine_offset(estimator, view, found, evidence.radians_per_symbol);
                measurements.frequency_offset_hz = Some(offset * view.spacing);
                self.turn(estimator, view, change * evidence.radians_per_symbol);
                estimator.turn(change);
            }
        }
        for symbol in content.symbols.iter().filter(|_| content.is_spread) {
            if estimator.tones(view.hop(symbol)).next().is_some() {
                self.cancel_tones(estimator, view, symbol)?;
            }
        }
        Ok(())
    }

    fn load(&mut self, estimator: &mut Estimator, view: &GridView) -> Result<(), Error> {
        self.lens = [0; MAX_SYMBOLS];
        for symbol in self.content.symbols.iter() {
            let (start, len) = (self.range(symbol, 0).start, self.subcarriers);
            if self.content.is_spread {
                let sinrs = estimator.equalize_spread(view, symbol, &mut self.staging);
                for (layer, spectrum) in self.staging.chunks_exact(len).take(self.layers).enumerate() {
                    let start = start + layer * self.pitch;
                    self.precoder.deprecode(view.prbs.count(), spectrum, &mut self.points[start..][..len])?;
                    self.sinr[start..][..len].fill(sinrs[layer]);
                }
            } else {
                estimator.equalize(view, symbol, &mut self.points[start..], &mut self.sinr[start..]);
            }
            self.truncate(symbol, self.layers / self.strips() * len);
        }
        Ok(())
    }

    /// Takes `drift` radians for each symbol of distance from the DM-RS out of the points.
    fn turn(&mut self, estimator: &Estimator, view: &GridView, drift: f32) {
        for symbol in self.content.symbols.iter().filter(|_| drift != 0.0) {
            self.multiply(symbol, Complex32::cis(-drift * estimator.distance(view, symbol).unwrap_or(0.0)));
        }
    }

    /// Multiplies every point of `symbol` by `factor`.
    pub fn multiply(&mut self, symbol: usize, factor: Complex32) {
        let all_strips = self.range(symbol, 0).start..self.range(symbol, self.strips() - 1).end;
        dispatch!(self.isa, |_simd| self.points[all_strips].iter_mut().for_each(|point| *point *= factor));
    }

    fn strips(&self) -> usize {
        if self.content.is_spread { self.layers } else { 1 }
    }

    fn range(&self, symbol: usize, strip: usize) -> Range<usize> {
        let start = (symbol * self.strips() + strip) * self.pitch;
        start..start + self.pitch
    }

    fn strip(&self, symbol: usize, strip: usize) -> Strip<'_> {
        let start = self.range(symbol, strip).start;
        let range = start..start + self.lens[symbol].next_multiple_of(BLOCK);
        Strip {
            points: &self.points[range.clone()],
            sinr: &self.sinr[range],
            modulation: self.content.modulations[strip],
        }
    }

    /// Compares every `stride`th block of `symbol`, times `factor`, with the constellation. Each symbol has other blocks.
    fn compare(&self, symbol: usize, stride: usize, factor: Complex32) -> Comparison {
        let mut all = Comparison::default();
        for strip in (0..self.strips()).map(|strip| self.strip(symbol, strip)) {
            all += dispatch!(self.isa, |simd| strip.compare(simd, [5 * symbol % stride, stride], factor));
        }
        all
    }

    /// The points of a `symbol` that has one strip, and their SINR.
    pub fn points_mut(&mut self, symbol: usize) -> (&mut [Complex32], &mut [f32]) {
        let (start, len) = (self.range(symbol, 0).start, self.lens[symbol]);
        (&mut self.points[start..][..len], &mut self.sinr[start..][..len])
    }

    /// Keeps the first `len` points of each strip of `symbol`.
    pub fn truncate(&mut self, symbol: usize, len: usize) {
        self.lens[symbol] = len;
        for strip in 0..self.strips() {
            let start = self.range(symbol, strip).start;
            self.points[start..][len..len.next_multiple_of(BLOCK)].fill(Complex32::ZERO);
            self.sinr[start..][len..len.next_multiple_of(BLOCK)].fill(0.0);
        }
    }

    /// The strips of the codeword that has these `layers`.
    fn strips_of(&self, layers: Range<usize>) -> Range<usize> {
        if self.content.is_spread { layers } else { 0..1 }
    }

    /// Writes the LLRs in `symbol` of the codeword that has these `layers` to `out`, which has slack. Returns how many.
    pub fn demap(&mut self, symbol: usize, layers: Range<usize>, out: &mut [Llr]) -> usize {
        let strips = self.strips_of(layers);
        let (start, modulation) = (self.range(symbol, strips.start).start, self.content.modulations[strips.start]);
        let (count, points, sinr) = (strips.len() * self.lens[symbol], &self.points[start..], &self.sinr[start..]);
        if strips.len() == 1 {
            demap(self.isa, modulation, count, points, sinr, out);
        } else {
            interleave(points, self.pitch, strips.len(), &mut self.staging[..count]);
            interleave(sinr, self.pitch, strips.len(), &mut self.sums[..count]);
            demap(self.isa, modulation, count, &self.staging, &self.sums, out);
        }
        count * modulation.bits_per_symbol()
    }
}

/// Fills `out` with an item of each of 1, 2 or 4 `strips` in turn, which start `pitch` apart.
fn interleave<T: Copy>(items: &[T], pitch: usize, strips: usize, out: &mut [T]) {
    fn of<T: Copy, const STRIPS: usize>(items: &[T], pitch: usize, out: &mut [T]) {
        let groups = out.as_chunks_mut::<STRIPS>().0;
        let strips: [_; STRIPS] = std::array::from_fn(|strip| &items[strip * pitch..][..groups.len()]);
        for (at, group) in groups.iter_mut().enumerate() {
            *group = strips.map(|strip| strip[at]);
        }
    }

    match strips {
        1 => out.copy_from_slice(&items[..out.len()]),
        2 => of::<T, 2>(items, pitch, out),
        _ => of::<T, 4>(items, pitch, out),
    }
}
