//! Channel estimation from the DM-RS, and equalisation.
//!
//! A *link* is a pair of a layer and an antenna, and a *series* is one link's channel across frequency. A pass does this:
//!
//! 1. **Survey.** The mean phase change across subcarriers gives the timing offset, and that from one DM-RS to the next
//!    gives the CFO. Both are removed as far as they are significant.
//! 2. **Expansion.** Each series is expanded in a basis over tiles of a few PRBs, which also removes
//!    the layers and users on other codes, and in polynomials over the hop's DM-RS. The highest orders measure the noise.
//! 3. **Smoothing.** Each order gets the Wiener gain of its own measured power. So a flat, static channel is
//!    averaged over up to 80 PRBs and all DM-RS, and a selective or moving one at high SNR is left as it is.
//! 4. **Residual.** What the estimate leaves of the DM-RS symbols shows tones, antennas with more
//!    noise, and ICI. Any of them is removed, and the pass is repeated.
//!
//! The last residual gives the covariance of the interference. If that is coloured, the channel is smoothed
//! once more, and the equaliser works on whitened REs. docs/receivers.md has the limits.

mod basis;
pub(crate) mod cfo;
mod channel;
mod covariance;
mod dmrs;
mod equalizer;
mod expansion;
mod ici;
mod identity;
mod offsets;
mod passes;
mod pattern;
mod polynomials;
mod residual;
mod rows;
mod shape;
mod smoother;
mod solve;
pub(crate) mod statistics;
mod tiles;
mod tones;
mod weighting;

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use self::cfo::Evidence;
use self::channel::{Channel, Hop};
use self::covariance::Covariance;
use self::dmrs::{Alignment, Dmrs};
use self::equalizer::{Input, Output};
use self::expansion::Expansion;
use self::passes::Sharing;
pub use self::pattern::Pattern;
use self::residual::Residual;
use self::rows::{Rows, padded};
use self::shape::Shape;
use self::smoother::Smoother;
use self::tones::Tones;
use self::weighting::Weighting;
use super::{GridView, Hints, MAX_ANTENNAS, Measurements};
use crate::signal::{SUBCARRIERS_PER_PRB, SymbolSet};
use crate::simd::{Aligned, Isa, dispatch};

pub(crate) const MAX_LAYERS: usize = 4;
/// The most symbols with DM-RS in a transmission.
const MAX_PILOTS: usize = 4;
/// The mean powers whose sums and ratios fit single precision. Any other power is treated as DTX.
const USABLE_POWER: RangeInclusive<f32> = 1e-24..=1e24;
/// Floors on the noise power relative to the signal: one for the measurement, and a higher one for the equaliser, where
/// rounding in the matrix inverse must stay below the noise.
const LEAST_MEASURED_NOISE: f32 = 1e-8;
const LEAST_EQUALIZED_NOISE: f32 = 1e-5;

/// Where a transmission has its DM-RS.
#[derive(Clone, Copy, Debug)]
pub struct Pilots {
    /// The first symbol of each single or double DM-RS. Over both hops they take up to four symbols.
    pub symbols: SymbolSet,
    /// The symbols in each DM-RS: 1 or 2.
    pub length: usize,
    /// How it lies across a PRB.
    pub pattern: Pattern,
    /// The subcarriers of a PRB, a bit each, that carry data in those symbols.
    pub data_places: u16,
    /// The number of layers: 1 to 4, and at most the number of antennas.
    pub layers: usize,
    /// The symbols by which the DM-RS's grid starts before the grid that is equalised.
    pub lead: usize,
}

/// Estimates one transmission's channel, and then equalises its symbols.
#[derive(Debug)]
pub struct Estimator {
    isa: Isa,
    shape: Shape,
    dmrs: Dmrs,
    /// The channel on each span.
    spans: Rows,
    alignment: Alignment,
    sharing: Sharing,
    /// Whether echoes lie beyond the usual basis, as the extended prefix allows.
    is_stretched: bool,
    expansion: Expansion,
    smoother: Smoother,
    channel: Channel,
    residual: Residual,
    evidence: Evidence,
    /// The CFO that the estimate assumes, in subcarriers.
    offset: f32,
    /// Whether the DM-RS leaves no doubt of it, and whether the data has given it.
    is_decisive: bool,
    is_settled: bool,
    filter: ici::Filter,
    /// These three have one for each hop.
    tones: [Tones; 2],
    covariances: [Covariance; 2],
    weightings: [Weighting; 2],
    /// The whitened channel.
    whitened: Aligned<f32>,
    /// An allocation's subcarriers for each antenna, twice.
    lines: Aligned<Complex32>,
    /// Holds [`Output::Biased`] during equalisation, and single rows during estimation.
    scratch: Rows,
}

impl Estimator {
    /// An estimator for allocations of up to `max_subcarriers`.
    pub fn new(isa: Isa, max_subcarriers: usize, antennas: usize, max_layers: usize) -> Self {
        let (prbs, links) = (max_subcarriers / SUBCARRIERS_PER_PRB, antennas * max_layers);
        let channel = Channel::new(max_subcarriers, links);
        Self {
            isa,
            shape: Shape::new(prbs),
            dmrs: Dmrs::new(max_subcarriers, antennas, max_layers),
            spans: Rows::new(MAX_PILOTS * links, padded(max_subcarriers / 4)),
            alignment: Alignment::NONE,
            sharing: Sharing::Unknown,
            is_stretched: false,
            expansion: Expansion::new(isa, prbs, links),
            smoother: Smoother::new(prbs, links),
            whitened: channel.values.clone(),
            channel,
            residual: Residual::new(max_subcarriers, antennas),
            evidence: Evidence::default(),
            offset: 0.0,
            is_decisive: false,
            is_settled: false,
            filter: ici::Filter::new(isa, max_subcarriers),
            tones: Default::default(),
            covariances: std::array::from_fn(|_| Covariance::new(isa, prbs, antennas)),
            weightings: std::array::from_fn(|_| Weighting::new(max_subcarriers, antennas)),
            lines: Aligned::zeroed(2 * antennas * padded(max_subcarriers)),
            scratch: Rows::new(2 * max_layers, padded(max_subcarriers)),
        }
    }

    /// Estimates the channel. The `hints` have been checked.
    ///
    /// `reference(symbol, layer, out)` writes what that layer sent across the allocation in that symbol, with its power
    /// boost, and zeros where it sent no DM-RS. It is called symbol by symbol, layer 0 first.
    pub fn estimate(
        &mut self,
        view: &GridView,
        pilots: &Pilots,
        hints: &Hints,
        reference: &mut dyn FnMut(usize, usize, &mut [Complex32]),
    ) -> Measurements {
        self.reset(view, pilots);
        self.dmrs.load_sent(self.isa, &self.shape, &mut self.lines, reference);
        self.offset = hints.frequency_offset_hz.unwrap_or(0.0) / view.spacing;
        self.evidence.expected = self.offset;
        // A demodulator starts a quarter of the prefix early.
        let prefix = if view.symbols < 14 { 0.25 } else { 9.0 / 128.0 };
        let advance = hints.window_advance_s.map_or(prefix / 4.0, |seconds| seconds * view.spacing);
        // A sample stands for the time from half a period before it. The usual FFT is a third wider than the carrier.
        self.filter.advance = advance + 0.375 / view.subcarriers as f32;
        self.finish(view)
    }

    fn finish(&mut self, view: &GridView) -> Measurements {
        self.run_passes(view).unwrap_or_else(|| {
            self.channel.hops = [Hop::new(&[]); 2];
            Measurements::default()
        })
    }

    fn reset(&mut self, view: &GridView, pilots: &Pilots) {
        let channel = &mut self.channel;
        self.shape.set(view, pilots);
        (channel.subcarriers, channel.antennas, channel.layers) =
            (view.prbs.subcarriers(), view.antennas, pilots.layers);
        (channel.pilot_middle, channel.lead, channel.drift) = ((pilots.length - 1) as f64 / 2.0, pilots.lead, 0.0);
        channel.extra_drift = 0.0;
        self.scratch.set_width(padded(channel.subcarriers));
        // With their cyclic prefixes, the 14 or 12 symbols last as long as 15 without.
        self.evidence = Evidence { radians_per_symbol: TAU * 15.0 / view.symbols as f32, ..Evidence::default() };
        (self.alignment, self.offset, self.is_decisive, self.is_settled) = (Alignment::NONE, 0.0, false, false);
        (self.filter.offset, self.tones) = (0.0, Default::default());
        (self.sharing, self.is_stretched) = (Sharing::Unknown, false);
    }

    /// What the DM-RS tells of the CFO, unless it leaves no doubt.
    pub(crate) fn doubt(&self) -> Option<&Evidence> {
        (!self.is_decisive).then_some(&self.evidence)
    }

    /// The CFO that turns the symbols back, and that whose ICI is removed, in subcarriers.
    pub(crate) fn offsets(&self) -> [f32; 2] {
        [self.offset, self.filter.offset]
    }

    /// The symbols from the middle of the first DM-RS of its hop to `symbol`, if that hop has one.
    pub(crate) fn distance(&self, view: &GridView, symbol: usize) -> Option<f32> {
        let first = self.shape.starts[self.shape.hops[view.hop(symbol)].clone()].first()?;
        Some((symbol + self.channel.lead) as f32 - *first as f32 - self.channel.pilot_middle as f32)
    }

    /// Takes the CFO that the data has shown. If a [turn](Self::turn) of each symbol would not do, it estimates again
    /// from the DM-RS's `view`, and returns the new measurements.
    pub(crate) fn settle(&mut self, view: &GridView, offset: f32) -> Option<Measurements> {
        let is_alias = (offset - self.offset).abs() > 0.04 && self.evidence.has_pairs();
        (self.update_filter(offset, None) || is_alias).then(|| {
            (self.offset, self.is_settled) = (offset, true);
            self.finish(view)
        })
    }

    /// Moves `offset` to one of its rivals by the `evidence`, if removing that one's ICI leaves clearly less noise than
    /// was `measured`. Data between the DM-RS hides most of the ICI from any other test. Returns any new measurements.
    pub(crate) fn contest(
        &mut self,
        view: &GridView,
        evidence: &Evidence,
        offset: &mut f32,
        measured: &Measurements,
    ) -> Option<Measurements> {
        /// The log-likelihood ratio that it takes.
        const CONVINCING: f32 = 3.0;
        let noise = |found: &Measurements| found.noise_power / found.signal_power;
        // The estimate leaves at least one RE in four of a DM-RS symbol to the noise.
        let freedom = (self.shape.subcarriers() * self.shape.antennas) as f32 / 4.0;
        let (ici, removed, mut has_tried) = (self.evidence.ici, self.filter.offset, false);
        // A rival's ICI would be in the noise.
        for (rival, lead) in evidence.rivals(*offset).filter(|(it, _)| ici::power(it - removed) < 4.0 * noise(measured))
        {
            // That the DM-RS seemed to lack this ICI is what is being tested.
            self.evidence.ici = None;
            let Some(tried) = self.settle(view, rival) else { continue };
            if lead + freedom * (noise(measured) / noise(&tried)).ln() > CONVINCING {
                *offset = rival;
                return Some(tried);
            }
            has_tried = true;
        }
        if !has_tried {
            self.evidence.ici = ici;
            return None;
        }
        self.offset = *offset;
        self.update_filter(*offset, None);
        Some(self.finish(view))
    }

    /// Adds `change` to the CFO, and keeps the phase of each hop's first DM-RS.
    pub(crate) fn turn(&mut self, change: f32) {
        self.offset += change;
        self.channel.extra_drift += change * self.evidence.radians_per_symbol;
    }

    /// The subcarriers of the allocation that have a tone in `hop`.
    pub(crate) fn tones(&self, hop: usize) -> impl Iterator<Item = usize> {
        self.tones[hop].iter().map(|tone| tone.subcarrier)
    }

    /// The antennas and the layers of the estimate.
    pub fn links(&self) -> [usize; 2] {
        [self.channel.antennas, self.channel.layers]
    }

    /// Writes the channel in `symbol` of `hop`, ordered \[antenna\]\[layer\]\[subcarrier\]; zeros if it is unknown.
    pub fn write_channel(&self, hop: usize, symbol: usize, out: &mut [Complex32]) {
        dispatch!(self.isa, |simd| self.channel.write(simd, hop, symbol, out));
    }

    /// Writes the covariance of noise and interference on the allocation's `prb` in `hop`, row by row.
    pub fn write_covariance(&self, hop: usize, prb: usize, out: &mut [Complex32]) {
        let (antennas, weighting) = (self.channel.antennas, &self.weightings[hop]);
        out.fill(Complex32::ZERO);
        if self.channel.hops[hop].terms > 0 && weighting.is_whitened {
            self.covariances[hop].write(prb, out);
        } else if self.channel.hops[hop].terms > 0 {
            let noises = weighting.scales.map(|scale| if scale > 0.0 { scale.powi(-2) } else { 0.0 });
            out.iter_mut().step_by(antennas + 1).zip(noises).for_each(|(out, noise)| out.re = noise);
        }
    }

    /// Writes the unbiased MMSE `points` of every subcarrier of the allocation, with the layers interleaved, and their
    /// `sinr`. Both have slack. `view` may be a different grid from the estimated one, if it has the same PRBs.
    pub fn equalize(&mut self, view: &GridView, symbol: usize, points: &mut [Complex32], sinr: &mut [f32]) {
        if !self.equalize_into(view, symbol, Some(Output::Points { points, sinr })) {
            let len = self.channel.layers * self.channel.subcarriers;
            points[..len].fill(Complex32::ZERO);
            sinr[..len].fill(0.0);
        }
    }

    /// Equalises a transform-precoded symbol into `spectrum`, which has slack, one layer after another. It is scaled so
    /// that the unitary inverse DFT gives unbiased points. Returns each layer's SINR after that transform.
    pub fn equalize_spread(&mut self, view: &GridView, symbol: usize, spectrum: &mut [Complex32]) -> [f32; MAX_LAYERS] {
        let size @ [layers, len] = [self.channel.layers, self.channel.subcarriers];
        if !self.equalize_into(view, symbol, None) {
            spectrum[..layers * len].fill(Complex32::ZERO);
            return [0.0; MAX_LAYERS];
        }
        let tones = &self.tones[view.hop(symbol)];
        dispatch!(self.isa, |simd| equalizer::unbias_spread(simd, &mut self.scratch, size, tones, spectrum))
    }

    /// Equalises `symbol` into `out`, or else into `scratch`, if its channel is known. Tells whether it was.
    fn equalize_into(&mut self, view: &GridView, symbol: usize, out: Option<Output>) -> bool {
        let Self { isa, shape, channel, filter, lines, scratch, .. } = self;
        let (hop, pitch) = (view.hop(symbol), padded(channel.subcarriers));
        let (Some(mut at), weighting) = (channel.at(hop, symbol), &self.weightings[hop]) else { return false };
        at.errors = at.errors.map(|error| error * weighting.error_scale);
        let (lines, whitened) = lines.split_at_mut(channel.antennas * pitch);
        let lines = lines.chunks_exact_mut(pitch).enumerate();
        let mut received: ArrayVec<_, MAX_ANTENNAS> =
            lines.map(|(antenna, line)| filter.read(shape, view, [antenna, symbol], line)).collect();
        if weighting.is_whitened {
            dispatch!(isa, |simd| weighting.whiten(simd, &received, whitened, pitch));
            received = whitened.chunks(pitch).take(channel.antennas).map(|line| &line[..channel.subcarriers]).collect();
        }
        let (values, noise) =
            (if weighting.is_whitened { &self.whitened } else { &channel.values }, weighting.noise.row(0));
        let input = Input { channel, values, hop, symbol: at, received: &received, scales: weighting.scales, noise };
        equalizer::equalize(*isa, &input, out.unwrap_or(Output::Biased(scratch)));
        true
    }
}
