//! What a transmission sends whatever it carries: its reference signal or preamble, as samples.

use std::ops::Range;

use num_complex::Complex32;

use super::load::Load;
use crate::Error;
use crate::job::Job;
use crate::job::occasion::Occasion;
use crate::job::senders::Senders;
use crate::job::waveform::Waveform;
use crate::recording::footprint::{Footprint, VARIANTS};
use crate::recording::mixer::extent;

/// A wide reference signal is cut to this many subcarriers, which show it well below the SNR that its data needs.
const MAX_SUBCARRIERS: usize = 384;
/// Fewer REs than this in a symbol may agree by chance.
const MIN_RES: usize = 6;
/// The bound on the pieces of a preamble, which may repeat its sequence a dozen times.
const MAX_PIECES: usize = 14;

/// A part of a reference that is short enough to be correlated coherently: a symbol, or a period of a preamble. Each is
/// correlated alone, so neither the phase term nor a changing channel matters.
pub(super) struct Piece {
    /// Its first sample, from the start of the transmission's first slot.
    pub offset: usize,
    /// Of unit energy.
    pub samples: Vec<Complex32>,
    /// Where its energy lies, in cycles a sample.
    pub band: Range<f64>,
    /// If data lies between its REs: how many they are, and their part of all.
    pub among_data: Option<(usize, f32)>,
}

/// The REs of one symbol, by subcarrier.
type Row = (usize, Vec<(usize, Complex32)>);

/// The pieces of `job` at `occasion`. A transmission of few bits without a reference signal has a list for each thing
/// that it may send, and any other such has none.
pub(super) fn references(senders: &mut Senders, job: &Job, occasion: Occasion) -> Result<Vec<Vec<Piece>>, Error> {
    let (carrier, (fft_size, _)) = (job.channel.carrier(), senders.sampling(job)?);
    let mut grid = carrier.grid(1);
    let width = grid.subcarriers();
    let frequency = |edge: usize| (edge as f64 - (width / 2) as f64 - carrier.centre_offset()) / fft_size as f64;
    if let Some(own) = job.channel.own_waveform() {
        let (subcarriers, mut waveform) = (own.extent().subcarriers, Waveform::default());
        let period = own.sequence_len() * fft_size / subcarriers.len().max(1);
        let mut sender = senders.sender(job, job.payloads(0))?;
        let samples = sender.samples(occasion, 1.0, &mut waveform)?;
        let Some(sent) = extent(samples) else { return Ok(Vec::new()) };
        let len = sent.len().div_ceil((2 * sent.len() / period.max(1)).div_ceil(2).clamp(1, MAX_PIECES));
        let band = frequency(subcarriers.start)..frequency(subcarriers.end);
        let piece = |start: usize| Piece::new(start, &samples[start..sent.end.min(start + len)], band.clone());
        return Ok(vec![sent.clone().step_by(len).map(piece).collect()]);
    }
    let Known { later, alternatives, share } = known_rows(senders, job, occasion)?;
    // The more bits an RE carries, the stronger it must be, and the fewer show it.
    let halvings = Load::of(senders, job)?.map_or(0, |load| (load.data_bits as usize).min(2));
    let (ofdm, slot) = (senders.modulator(job)?, occasion.after(later.into()).slot);
    let (before, mut samples) = (ofdm.span_samples(occasion, later)?, vec![Complex32::ZERO; ofdm.slot_samples(slot)?]);
    let mut piece = |(symbol, res): &Row| {
        let res = densest(res, MAX_SUBCARRIERS >> halvings);
        grid.fill(Complex32::ZERO);
        res.iter().for_each(|&(subcarrier, value)| grid[symbol * width + subcarrier] = value);
        ofdm.modulate_cf32(slot, &grid, &mut samples)?;
        let band = frequency(res[0].0)..frequency(res[res.len() - 1].0 + 1);
        let among_data = (share < 1.0).then_some((res.len(), share));
        Ok(extent(&samples).map(|sent| Piece { among_data, ..Piece::new(before + sent.start, &samples[sent], band) }))
    };
    let lists = alternatives.iter().map(|rows| rows.iter().filter_map(|row| piece(row).transpose()).collect());
    Ok(lists.collect::<Result<Vec<Vec<_>>, Error>>()?.into_iter().filter(|pieces| !pieces.is_empty()).collect())
}

#[derive(Default)]
struct Known {
    /// The first of the transmission's slots that it uses.
    later: u16,
    /// The symbols there that a receiver knows, and its part of their REs.
    alternatives: Vec<Vec<Row>>,
    share: f32,
}

fn known_rows(senders: &mut Senders, job: &Job, occasion: Occasion) -> Result<Known, Error> {
    let variants = (0..VARIANTS).map(|variant| Footprint::all(senders, job, occasion, variant));
    let variants = variants.collect::<Result<Vec<_>, _>>()?;
    let Some(later) = variants[0].iter().position(|footprint| !footprint.res.is_empty()) else {
        return Ok(Known::default());
    };
    let sent: Vec<_> = variants.iter().map(|slots| &slots[later]).filter(|it| !it.res.is_empty()).collect();
    let is_in_all = |&&(place, value): &&(usize, Complex32)| sent.iter().all(|it| it.at(place) == Some(value));
    let width = sent[0].subcarriers;
    let common = rows(&Vec::from_iter(sent[0].res.iter().filter(is_in_all).copied()), width);
    let mut alternatives = vec![common];
    if alternatives[0].is_empty() && job.channel.payloads().iter().all(|bits| bits.len() <= 2) {
        alternatives.clear();
        for own in sent.iter().map(|it| rows(&it.res, width)) {
            if !alternatives.contains(&own) {
                alternatives.push(own);
            }
        }
    }
    let share = alternatives[0].first().map_or(1.0, |(symbol, res)| {
        res.len() as f32 / sent[0].res.iter().filter(|(place, _)| place / width == *symbol).count() as f32
    });
    Ok(Known { later: later as u16, alternatives, share })
}

/// Those symbols of `res` that have many: not the sparse ones of a PT-RS.
fn rows(res: &[(usize, Complex32)], width: usize) -> Vec<Row> {
    let symbols = res.chunk_by(|a, b| a.0 / width == b.0 / width);
    let least = (symbols.clone().map(<[_]>::len).max().unwrap_or(0) / 4).max(MIN_RES);
    let row = |res: &[(usize, Complex32)]| {
        (res[0].0 / width, res.iter().map(|&(place, value)| (place % width, value)).collect())
    };
    symbols.filter(|res| res.len() >= least).map(row).collect()
}

/// The most of `res` that lie within `width` subcarriers; of several such runs the middle one.
fn densest(res: &[(usize, Complex32)], width: usize) -> &[(usize, Complex32)] {
    let run = |first: usize| &res[first..res.partition_point(|&(subcarrier, _)| subcarrier < res[first].0 + width)];
    let most = (0..res.len()).map(|first| run(first).len()).max();
    let best: Vec<_> = (0..res.len()).map(run).filter(|run| Some(run.len()) == most).collect();
    best[best.len() / 2]
}

impl Piece {
    fn new(offset: usize, samples: &[Complex32], band: Range<f64>) -> Self {
        let norm = samples.iter().map(Complex32::norm_sqr).sum::<f32>().sqrt().max(f32::MIN_POSITIVE);
        Self { offset, samples: samples.iter().map(|sample| sample / norm).collect(), band, among_data: None }
    }

    /// How many independent values the noise in its band and time has.
    pub fn dimensions(&self) -> f32 {
        ((self.band.end - self.band.start) * self.samples.len() as f64) as f32
    }
}
