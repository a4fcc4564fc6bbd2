//! Correlates a block of samples with a reference, at every time and at a comb of frequency offsets.
//!
//! A score is the mean, over the pieces and the antennas, of the part of the energy in a piece's band and time that the
//! piece explains. It depends neither on the gain nor on signals in other PRBs.

use std::ops::Range;

use num_complex::Complex32;

use super::reference::Piece;
use crate::Isa;
use crate::signal::dft::{Dft, Direction, Planner};
use crate::simd::Aligned;

/// The times of a correlation are at least this much denser than its band needs.
const OVERSAMPLING: f64 = 1.3;
/// A bin with this many times the band's mean power is cut down to that, so that a tone does not hide the signal.
const MAX_BIN_POWER: f32 = 40.0;
/// A stretch with less than this part of the block's mean energy holds only what the filter smears into it.
const MIN_ENERGY: f64 = 1e-4;

/// A piece's place in a block, and its conjugate spectrum.
struct Filter {
    /// From the first piece's first sample, in the correlation's steps.
    window: Range<usize>,
    first_bin: isize,
    spectrum: Vec<Complex32>,
}

/// The best of its neighbours in time, at one frequency offset.
#[derive(Clone)]
pub(super) struct Coarse {
    pub alternative: usize,
    /// Of the first piece in the block.
    pub lag: usize,
    /// The frequency offset, in cycles a sample.
    pub cycles: f64,
    pub score: f32,
    /// What turns the square of each correlation, by antenna and piece, into its share of the score.
    pub weights: Vec<f32>,
}

pub(super) struct Correlator {
    forward: Dft,
    inverse: Dft,
    filters: Vec<Vec<Filter>>,
    /// The bins from one frequency offset to the next: half a cycle in the longest piece.
    bin_step: isize,
    /// Each antenna's spectrum.
    spectra: Vec<Aligned<Complex32>>,
    product: Aligned<Complex32>,
    output: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

impl Correlator {
    /// For blocks of `len` samples, a power of two, and `references` whose first sample has the offset `lead`.
    pub fn new(isa: Isa, references: &[Vec<Piece>], lead: usize, len: usize) -> Self {
        let pieces = || references.iter().flatten();
        let bins = |piece: &Piece| {
            (piece.band.start * len as f64).floor() as isize..(piece.band.end * len as f64).ceil() as isize
        };
        let widest = pieces().map(|piece| bins(piece).len()).max().unwrap_or(1);
        let steps = ((widest as f64 * OVERSAMPLING) as usize).next_power_of_two().clamp(64.min(len), len);
        let mut planner = Planner::new(isa);
        let (forward, inverse) =
            (planner.plan_general(len, Direction::Forward), planner.plan_general(steps, Direction::Inverse));
        let mut scratch = Aligned::zeroed(forward.scratch_len().max(inverse.scratch_len()));
        let (mut padded, mut spectrum) = (vec![Complex32::ZERO; len], Aligned::zeroed(len));
        let mut filter = |piece: &Piece| {
            let (start, bins) = (piece.offset - lead, bins(piece));
            padded.fill(Complex32::ZERO);
            padded[start..][..piece.samples.len()].copy_from_slice(&piece.samples);
            forward.run(&padded, &mut spectrum, &mut scratch);
            let [from, to] = [start, start + piece.samples.len()].map(|at| (at * steps + len / 2) / len);
            let conjugate = bins.clone().take(steps).map(|bin| spectrum[bin as usize & (len - 1)].conj()).collect();
            Filter { window: from..to.max(from + 1), first_bin: bins.start, spectrum: conjugate }
        };
        let filters = references.iter().map(|pieces| pieces.iter().map(&mut filter).collect()).collect();
        let bin_step = (len / (2 * pieces().map(|piece| piece.samples.len()).max().unwrap_or(1))).max(1) as isize;
        let [product, output] = [steps; 2].map(Aligned::zeroed);
        Self { forward, inverse, filters, bin_step, spectra: Vec::new(), product, output, scratch }
    }

    /// The samples from one lag to the next.
    pub fn decimation(&self) -> usize {
        self.forward.len() / self.inverse.len()
    }

    /// The cycles a sample from one frequency offset to the next.
    pub fn frequency_step(&self) -> f64 {
        self.bin_step as f64 / self.forward.len() as f64
    }

    /// The peaks above `threshold` in the block of each antenna's `samples`, at the `lags` and at offsets of up to
    /// `max_cycles` a sample. No piece may reach beyond the block. Strong tones are taken out of the `samples`.
    pub fn peaks(
        &mut self,
        samples: &mut [Complex32],
        lags: Range<usize>,
        max_cycles: f64,
        threshold: f32,
    ) -> Vec<Coarse> {
        let (len, decimation) = (self.forward.len(), self.decimation());
        let offsets = (max_cycles.min(0.25) / self.frequency_step() - 0.5).ceil().max(0.0) as isize;
        self.spectra.resize_with(samples.len() / len, || Aligned::zeroed(len));
        for (samples, spectrum) in samples.chunks_exact_mut(len).zip(&mut self.spectra) {
            self.forward.run(samples, spectrum, &mut self.scratch);
            let mut bands: Vec<_> = self.filters.iter().flatten().map(|it| (it.first_bin, it.spectrum.len())).collect();
            bands.dedup();
            let margin = offsets * self.bin_step;
            let cut = |(first, bins)| cut_tones(spectrum, first - margin..first + bins as isize + margin);
            if bands.into_iter().map(cut).fold(false, |any, has_cut| any | has_cut) {
                // A forward transform of the conjugate serves as the inverse.
                let conjugate: Vec<_> = spectrum.iter().map(Complex32::conj).collect();
                self.forward.run(&conjugate, samples, &mut self.scratch);
                samples.iter_mut().for_each(|sample| *sample = sample.conj());
            }
        }
        // One more on either side shows whether the first and the last are peaks.
        let steps = (lags.start / decimation).saturating_sub(1)..lags.end.div_ceil(decimation) + 1;
        let (mut peaks, mut scores) = (Vec::new(), vec![0.0; steps.len()]);
        for alternative in 0..self.filters.len() {
            let (mut weights, mut weighed_at) = (Vec::new(), None);
            for shift in (-offsets..=offsets).map(|offset| offset * self.bin_step).collect::<Vec<_>>() {
                // A wide band hardly moves with the offset, and so keeps its energies.
                let slack = self.filters[alternative][0].spectrum.len() as isize / 16;
                if weighed_at.is_none_or(|at: isize| (shift - at).abs() > slack) {
                    weighed_at = Some(shift + slack.min(offsets * self.bin_step - shift));
                    weights = self.weights(alternative, weighed_at.unwrap_or(shift), &steps);
                }
                self.score(alternative, shift, &weights, &steps, &mut scores);
                for (at, near) in scores.windows(3).enumerate() {
                    if near[1] > threshold && near[1] >= near[0] && near[1] > near[2] {
                        let (lag, cycles) = ((steps.start + at + 1) * decimation, shift as f64 / len as f64);
                        let weights = weights.iter().map(|weights| weights[at + 1]).collect();
                        peaks.push(Coarse { alternative, lag, cycles, score: near[1], weights });
                    }
                }
            }
        }
        peaks
    }

    /// Fills `scores` for the `steps`, at an offset of `shift` bins.
    fn score(
        &mut self,
        alternative: usize,
        shift: isize,
        weights: &[Vec<f32>],
        steps: &Range<usize>,
        scores: &mut [f32],
    ) {
        scores.fill(0.0);
        let (filters, gain) = (&self.filters[alternative], self.inverse.len() as f32);
        let pairs = self.spectra.iter().flat_map(|spectrum| filters.iter().map(move |filter| (spectrum, filter)));
        for ((spectrum, filter), weights) in pairs.zip(weights) {
            let band = take_band(spectrum, filter, shift, &mut self.product);
            band.iter_mut().zip(&filter.spectrum).for_each(|(bin, factor)| *bin *= factor);
            self.inverse.run(&self.product, &mut self.output, &mut self.scratch);
            for ((score, sum), weight) in scores.iter_mut().zip(&self.output[steps.clone()]).zip(weights) {
                *score += gain * weight * sum.norm_sqr();
            }
        }
    }

    /// For each antenna and piece, the inverse of the energy that it meets at each of the `steps`, over their number.
    fn weights(&mut self, alternative: usize, shift: isize, steps: &Range<usize>) -> Vec<Vec<f32>> {
        let (filters, mut weights, mut sums) = (&self.filters[alternative], Vec::new(), Vec::new());
        let terms = (filters.len() * self.spectra.len()) as f64;
        for spectrum in &self.spectra {
            for same_band in filters.chunk_by(|a, b| (a.first_bin, a.spectrum.len()) == (b.first_bin, b.spectrum.len()))
            {
                take_band(spectrum, &same_band[0], shift, &mut self.product);
                self.inverse.run(&self.product, &mut self.output, &mut self.scratch);
                sums.clear();
                sums.extend(
                    self.output
                        .iter()
                        .scan(0.0, |sum, value| Some(std::mem::replace(sum, *sum + f64::from(value.norm_sqr())))),
                );
                let total = sums[sums.len() - 1];
                for Filter { window, .. } in same_band {
                    let least = (MIN_ENERGY * total * window.len() as f64 / sums.len() as f64).max(1e-30);
                    let energies = sums[steps.start + window.start..].iter().zip(&sums[steps.start + window.end..]);
                    weights.push(
                        energies
                            .take(steps.len())
                            .map(|(from, to)| (1.0 / (terms * (to - from).max(least))) as f32)
                            .collect(),
                    );
                }
            }
        }
        weights
    }
}

/// Copies the band of `filter`, `shift` bins higher, to the start of `product`, and clears the rest.
fn take_band<'a>(
    spectrum: &[Complex32],
    filter: &Filter,
    shift: isize,
    product: &'a mut [Complex32],
) -> &'a mut [Complex32] {
    let (band, rest) = product.split_at_mut(filter.spectrum.len());
    let first = (filter.first_bin + shift) as usize & (spectrum.len() - 1);
    let (head, wrapped) = band.split_at_mut(band.len().min(spectrum.len() - first));
    head.copy_from_slice(&spectrum[first..][..head.len()]);
    wrapped.copy_from_slice(&spectrum[..wrapped.len()]);
    rest.fill(Complex32::ZERO);
    band
}

/// Tells whether there were any.
fn cut_tones(spectrum: &mut [Complex32], bins: Range<isize>) -> bool {
    let (mask, mut cuts) = (spectrum.len() - 1, 0);
    // A strong tone sets the first mean itself.
    for _ in 0..3 {
        let mean = bins.clone().map(|bin| spectrum[bin as usize & mask].norm_sqr()).sum::<f32>() / bins.len() as f32;
        let before = cuts;
        for bin in bins.clone().map(|bin| bin as usize & mask) {
            let excess = spectrum[bin].norm_sqr() / (MAX_BIN_POWER * mean);
            if excess > 1.0 {
                (spectrum[bin], cuts) = (spectrum[bin] / excess.sqrt(), cuts + 1);
            }
        }
        if cuts == before {
            break;
        }
    }
    cuts > 0
}
