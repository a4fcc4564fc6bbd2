//! Finds where and at what frequency a transmission may lie.

use std::ops::Range;

use num_complex::Complex32;

use super::correlator::{Coarse, Correlator};
use super::reference::Piece;
use super::tape::Tape;
use crate::Isa;
use crate::job::JobError;
use crate::job::channel::Samples;
use crate::signal::oscillator::rotate;

/// Noise passes the threshold at one time and frequency in e^this.
const RARITY: f32 = 23.0;
/// A peak between the correlator's times and frequencies shows at least this part of its score.
const COARSE_LOSS: f32 = 0.55;
/// A reference among data scores at most its part of the REs. If it has enough of them for a receiver to vouch for it,
/// this much of that score passes.
const MIN_KNOWN_RES: usize = 8;
const AMONG_DATA: f32 = 0.7;
/// A peak below this part of its transmission's best is one of that one's side lobes.
const SIDE_LOBE: f32 = 0.6;
/// A Zadoff-Chu sequence that is whole subcarriers off looks like one that is late, so several peaks are kept of each
/// transmission: at least so many before they are refined, and so many after.
const RIVALS: [usize; 2] = [12, 4];
const MAX_RIVALS: usize = 128;
/// The transmissions that are looked at in a block.
const MAX_TRANSMISSIONS: usize = 6;

/// A place where a transmission may be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
    /// The position of the start of its first slot.
    pub start: i64,
    /// Its frequency offset, in cycles a sample.
    pub cycles: f64,
    /// The part of the energy there that its reference explains.
    pub score: f32,
    /// If noise could have that score, the SNR that a receiver must find there.
    pub needed_snr_db: Option<f32>,
}

/// The frequency offsets to search, in cycles a sample.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offsets {
    pub centre: f64,
    pub reach: f64,
    /// The samples are conjugated once the centre is taken off.
    pub is_mirrored: bool,
}

pub(super) struct Search {
    references: Vec<Vec<Piece>>,
    correlator: Correlator,
    /// The offset of the reference's first sample.
    lead: usize,
    block_len: usize,
    /// The samples at either end of a block that are left for refining.
    guard: usize,
    /// The starts that one block covers.
    pub stride: i64,
    /// Peaks this near to each other belong to one transmission, and this near to one path.
    pub radius: i64,
    prefix: usize,
    samples: Samples,
}

impl Search {
    /// `None` without any reference. A slot has `slot_len` samples, and a cyclic prefix has `prefix`.
    pub fn new(isa: Isa, references: Vec<Vec<Piece>>, slot_len: usize, prefix: usize) -> Option<Self> {
        let lead = references.iter().flatten().map(|piece| piece.offset).min()?;
        let span = references.iter().flatten().map(|piece| piece.offset + piece.samples.len()).max()? - lead;
        let block_len = (span + (2 * span).max(slot_len)).next_power_of_two();
        let correlator = Correlator::new(isa, &references, lead, block_len);
        let guard = 3 * correlator.decimation();
        let stride = (block_len - span - 2 * guard) / correlator.decimation() * correlator.decimation();
        let radius = if span > slot_len { span } else { span.min(slot_len * 7 / 10) };
        let samples = Samples { fft_size: 0, antennas: 0, values: Vec::new() };
        Some(Self {
            references,
            correlator,
            lead,
            block_len,
            guard,
            stride: stride as i64,
            radius: radius as i64,
            prefix,
            samples,
        })
    }

    /// The transmissions whose slots begin within `starts`, in the order of time. Each has its peaks, the best first.
    pub fn run(&mut self, tape: &mut Tape, starts: Range<i64>, offsets: Offsets) -> Result<Vec<Vec<Peak>>, JobError> {
        let mut found = Vec::new();
        for first in starts.clone().step_by(self.stride as usize) {
            let position = first + self.lead as i64 - self.guard as i64;
            tape.copy(position..position + self.block_len as i64, offsets.centre, &mut self.samples)?;
            if self.samples.values.iter().all(|&sample| sample == Complex32::ZERO) {
                continue;
            }
            if offsets.is_mirrored {
                self.samples.values.iter_mut().for_each(|sample| *sample = sample.conj());
            }
            let (sure, faint) = (self.threshold(), self.faint_threshold());
            let threshold = faint.map_or(sure, |(score, _)| sure.min(score));
            let lags = self.guard..self.guard + self.stride.min(starts.end - first) as usize;
            let coarse = self.correlator.peaks(&mut self.samples.values, lags, offsets.reach, COARSE_LOSS * threshold);
            // A preamble has a rival at each of its narrow subcarriers.
            let rivals =
                ((1.5 * offsets.reach / self.correlator.frequency_step()) as usize).clamp(RIVALS[0], MAX_RIVALS);
            let groups = self.group(coarse, rivals, COARSE_LOSS * SIDE_LOBE);
            let refined =
                groups.iter().flat_map(|group| group.iter().map(|peak| self.refine(self.weighed_alike(peak, group))));
            let peak = |it: Coarse| Peak {
                start: position + it.lag as i64 - self.lead as i64,
                cycles: offsets.centre + it.cycles,
                score: it.score,
                needed_snr_db: faint.filter(|_| it.score <= sure).map(|(_, snr_db)| snr_db),
            };
            let groups = self.group(refined.filter(|peak| peak.score > threshold).collect(), RIVALS[1], SIDE_LOBE);
            found.extend(groups.into_iter().map(|group| group.into_iter().map(peak).collect()));
        }
        Ok(found)
    }

    /// The mean power of the samples that were last searched.
    pub fn power(&self) -> f32 {
        self.samples.values.iter().step_by(7).map(Complex32::norm_sqr).sum::<f32>() * 7.0
            / self.samples.values.len().max(1) as f32
    }

    /// In noise, −(dimensions − 1) ln(1 − share) of each piece and antenna is exponential, so their sum is a Gamma.
    fn threshold(&self) -> f32 {
        let of_alternative = |pieces: &Vec<Piece>| {
            let others = (pieces.len() * self.samples.antennas - 1) as f32;
            let freedom = pieces.iter().map(|piece| (piece.dimensions() - 1.0).max(1.0)).sum::<f32>()
                * self.samples.antennas as f32;
            1.0 - (-(RARITY + others + (RARITY * others).sqrt()) / freedom).exp()
        };
        self.references.iter().map(of_alternative).fold(0.0, f32::max)
    }

    /// For a reference among data: the score that passes, and the SNR on its own REs that noise shows as rarely.
    fn faint_threshold(&self) -> Option<(f32, f32)> {
        let pieces = &self.references[0];
        let (known, share) = pieces[0].among_data.map(|(res, share)| (res * pieces.len(), share))?;
        // A receiver spends a few of the REs on the channel.
        let snr_db = || 10.0 * (RARITY / ((known - 3) * self.samples.antennas) as f32).exp_m1().log10();
        (known >= MIN_KNOWN_RES).then(|| (AMONG_DATA * share, snr_db()))
    }

    /// `peak` with the weights of the best in its `group` that meets the same samples. Rivals differ by less than the
    /// energies at their own frequencies would.
    fn weighed_alike(&self, peak: &Coarse, group: &[Coarse]) -> Coarse {
        let near = self.references[peak.alternative][0].samples.len() / 2;
        let best =
            group.iter().find(|other| other.alternative == peak.alternative && other.lag.abs_diff(peak.lag) < near);
        Coarse { weights: best.unwrap_or(peak).weights.clone(), ..*peak }
    }

    /// Sorts `peaks` into transmissions, in the order of time. Each keeps its best `rivals` that reach this `part` of
    /// its first.
    fn group(&self, mut peaks: Vec<Coarse>, rivals: usize, part: f32) -> Vec<Vec<Coarse>> {
        peaks.sort_by(|a, b| b.score.total_cmp(&a.score));
        let (near, step) = (self.prefix.max(2 * self.correlator.decimation()), self.correlator.frequency_step());
        let mut groups: Vec<Vec<Coarse>> = Vec::new();
        for peak in peaks {
            let is_same = |other: &Coarse| {
                other.lag.abs_diff(peak.lag) <= near && (other.cycles - peak.cycles).abs() < 1.1 * step
            };
            let count = groups.len();
            match groups.iter_mut().find(|group| group[0].lag.abs_diff(peak.lag) as i64 <= self.radius) {
                Some(group)
                    if group.len() < rivals && peak.score >= part * group[0].score && !group.iter().any(is_same) =>
                {
                    group.push(peak)
                }
                None if count < MAX_TRANSMISSIONS => groups.push(vec![peak]),
                _ => {}
            }
        }
        groups.sort_by_key(|group| group[0].lag);
        groups
    }

    /// Climbs from a `peak` of the correlator to the sample and the frequency with the best score.
    fn refine(&self, mut peak: Coarse) -> Coarse {
        let mut turned = Vec::new();
        let step = self.correlator.frequency_step();
        peak.score = self.scores(&peak, peak.cycles, [peak.lag], &mut turned)[0];
        let (mut lag_step, mut cycle_step) = (self.correlator.decimation() / 2, step / 2.0);
        while lag_step > 0 || cycle_step > step / 20.0 {
            if cycle_step > step / 20.0 {
                for cycles in [peak.cycles - cycle_step, peak.cycles + cycle_step] {
                    let [score] = self.scores(&peak, cycles, [peak.lag], &mut turned);
                    if score > peak.score {
                        (peak.cycles, peak.score) = (cycles, score);
                        break;
                    }
                }
            }
            if lag_step > 0 {
                let lags = [peak.lag - lag_step, peak.lag + lag_step];
                for (lag, score) in lags.into_iter().zip(self.scores(&peak, peak.cycles, lags, &mut turned)) {
                    if score > peak.score {
                        (peak.lag, peak.score) = (lag, score);
                    }
                }
            }
            (lag_step, cycle_step) = (lag_step / 2, cycle_step / 2.0);
        }
        peak
    }

    /// The scores at `lags` near `peak`, with an offset of so many `cycles` a sample.
    fn scores<const N: usize>(
        &self,
        peak: &Coarse,
        cycles: f64,
        lags: [usize; N],
        turned: &mut Vec<Complex32>,
    ) -> [f32; N] {
        let (pieces, mut scores) = (&self.references[peak.alternative], [0.0; N]);
        for (at, piece) in pieces.iter().enumerate() {
            turned.clone_from(&piece.samples);
            rotate(turned, 0.0, cycles);
            let weights = peak.weights[at..].iter().step_by(pieces.len());
            for (samples, weight) in self.samples.values.chunks_exact(self.block_len).zip(weights) {
                for (score, lag) in scores.iter_mut().zip(lags) {
                    let sum = correlate(&samples[lag + piece.offset - self.lead..][..turned.len()], turned);
                    // A strong signal in other PRBs leaks into the sum, but not into the band's energy.
                    *score += (weight * sum.norm_sqr()).min(1.1 / peak.weights.len() as f32);
                }
            }
        }
        scores
    }
}

fn correlate(samples: &[Complex32], reference: &[Complex32]) -> Complex32 {
    // Separate sums let the compiler vectorise.
    let mut sums = [Complex32::ZERO; 8];
    let ((chunks, rest), (reference_chunks, reference_rest)) = (samples.as_chunks::<8>(), reference.as_chunks::<8>());
    for (samples, reference) in chunks.iter().zip(reference_chunks) {
        (0..8).for_each(|at| sums[at] += samples[at] * reference[at].conj());
    }
    sums.into_iter().chain(rest.iter().zip(reference_rest).map(|(sample, reference)| sample * reference.conj())).sum()
}
