//! Channel estimation from the DM-RS, and equalisation.
//!
//! # Method
//!
//! 1. **Least squares.** A *link* is a pair of a layer and an antenna. Each link gets one estimate on every *CDM span*:
//!    the 4, 6 or 12 subcarriers over which the layers' DM-RS can be separated. This also removes other users on other
//!    ports, or on cyclic shifts a multiple of 3 away.
//! 2. **Offsets.** The mean phase change from span to span gives the timing offset, and that from one DM-RS to the next
//!    gives the CFO. Both are removed from the received DM-RS as far as they are significant, and step 1 is repeated.
//!    What one layer's slope within a span still leaks into another layer is subtracted.
//! 3. **Expansion.** Each run of contiguous PRBs is cut into *tiles* of up to 16 spans. The estimates are expanded in
//!    orthonormal polynomials across the tile and across the hop's DM-RS, and the tiles' means again across up to 16
//!    tiles. The channel's power is concentrated in the low orders, while noise stays white.
//! 4. **Noise.** Its power is measured on the highest orders and on the residual of step 1, leaving out any of these
//!    that is too strong to be noise. The DM-RS is *detected* if the low orders are significantly stronger.
//! 5. **Smoothing.** Each order gets the Wiener gain of its own measured power. So a flat, static channel is averaged
//!    over up to 80 PRBs and all DM-RS, a selective or moving one at high SNR is left as it is, and nothing is assumed
//!    about the delay profile or the speed. The gains also give the estimate's error, which counts as noise, as does
//!    the curvature in time that two DM-RS cannot measure.
//! 6. **Equalisation** is unbiased MMSE on each subcarrier, which for one layer is maximum-ratio combining.
//!
//! # Limits
//!
//! - Noise is taken to be white and equal on all antennas: interference is not rejected. The SINR saturates near 50 dB.
//! - A timing offset is unambiguous up to 1/(2 · span length) of a symbol: 1.8 normal CPs for spans of 4 subcarriers,
//!   1.2 for 6 and 0.6 for 12. A CFO is unambiguous up to a phase of ±π between neighbouring DM-RS. The inter-carrier
//!   interference that it causes is not removed, and counts as noise.
//! - With one DM-RS in a hop, the channel is taken to be constant in time; with two, to change linearly.
//! - Long delay spreads leave an error floor. In TDLC300 at 30 kHz and 20 dB, one layer needs 0.8 dB more SNR than with
//!   a known channel on 25 PRBs, 2 dB on isolated PRBs, and 4 to 6 dB with spans of 6 subcarriers.
//! - A user on a cyclic shift that is not a multiple of 3 away looks like a late path.

mod basis;
mod channel;
mod equalizer;
mod least_squares;
mod offsets;
mod rows;
mod shape;
mod smoother;
mod solve;
mod statistics;
mod tiles;

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use self::channel::{Channel, Hop};
use self::equalizer::Output;
use self::least_squares::LeastSquares;
use self::offsets::{Observed, PhaseRate};
use self::rows::{Rows, padded};
use self::shape::Shape;
use self::smoother::Smoother;
use super::{GridView, MAX_ANTENNAS, Measurements};
use crate::signal::{SUBCARRIERS_PER_PRB, SymbolSet};
use crate::simd::{Aligned, Isa, PlanarSimd, dispatch};

const MAX_LAYERS: usize = 4;
/// The most symbols with DM-RS in a transmission.
const MAX_PILOTS: usize = 4;
/// The possible lengths of a CDM span in subcarriers, rising.
const SPAN_LENS: [usize; 3] = [4, 6, 12];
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
    /// The number of subcarriers, 4, 6 or 12, over which the layers' DM-RS can be separated, taking all `length`
    /// symbols together. With 4 or 6, the layers' DM-RS must be orthogonal.
    pub cdm_span: usize,
    /// The number of layers: 1 to 4, and at most the number of antennas.
    pub layers: usize,
}

/// Estimates one transmission's channel, and then equalises its symbols.
#[derive(Debug)]
pub struct Estimator {
    isa: Isa,
    shape: Shape,
    least_squares: LeastSquares,
    smoother: Smoother,
    channel: Channel,
    /// An allocation's subcarriers for each antenna.
    lines: Aligned<Complex32>,
    /// Holds [`Output::Biased`] during equalisation, and a mask of spans during estimation.
    scratch: Rows,
}

impl Estimator {
    /// An estimator for allocations of up to `max_subcarriers`.
    pub fn new(isa: Isa, max_subcarriers: usize, antennas: usize, max_layers: usize) -> Self {
        Self {
            isa,
            shape: Shape::new(max_subcarriers / SUBCARRIERS_PER_PRB),
            least_squares: LeastSquares::new(max_subcarriers, antennas, max_layers),
            smoother: Smoother::new(max_subcarriers, antennas * max_layers),
            channel: Channel::new(max_subcarriers, antennas * max_layers),
            lines: Aligned::zeroed(antennas * max_subcarriers),
            scratch: Rows::new(2 * max_layers, padded(max_subcarriers)),
        }
    }

    /// Estimates the channel.
    ///
    /// `reference(symbol, layer, out)` writes what that layer sent across the allocation in that symbol, with its power
    /// boost, and zeros where it sent no DM-RS. It is called symbol by symbol, layer 0 first. Every span and layer must
    /// have the same energy, and a layer must use the same subcarriers in every span.
    pub fn estimate(
        &mut self,
        view: &GridView,
        pilots: &Pilots,
        mut reference: impl FnMut(usize, usize, &mut [Complex32]),
    ) -> Measurements {
        self.shape.set(view, pilots);
        self.least_squares.load(&self.shape, view, &mut self.lines, &mut reference);
        self.estimate_loaded(view)
    }

    fn estimate_loaded(&mut self, view: &GridView) -> Measurements {
        let hops = self.shape.hops.clone().map(|pilots| Hop::new(&self.shape.starts[pilots]));
        self.reset(view, view.antennas, self.shape.layers, hops);
        let Some((power, slope, drift)) = dispatch!(self.isa, |simd| self.remove_offsets(simd)) else {
            return Measurements::default();
        };
        let Self { isa, shape, least_squares, smoother, channel, .. } = self;
        let residual = dispatch!(isa, |simd| least_squares.refine(simd, shape));
        dispatch!(isa, |simd| smoother.expand(simd, shape, &least_squares.channel, &channel.hops));
        let found = smoother.assess(shape, residual, LEAST_MEASURED_NOISE * power);
        if !found.noise.is_finite() {
            return Measurements::default();
        }
        dispatch!(isa, |simd| smoother.shrink(simd, shape, found.noise, &mut channel.hops));
        dispatch!(isa, |simd| smoother.interpolate(simd, shape, least_squares, slope.significant(), channel));

        let signal_power = (power - found.noise).max(0.0) * shape.layers as f32;
        let noise_power = found.noise / least_squares.noise_gain;
        channel.noise = noise_power.max(LEAST_EQUALIZED_NOISE * signal_power);
        channel.drift = drift.map_or(0.0, PhaseRate::significant);
        channel.pilot_middle = (shape.length - 1) as f64 / 2.0;
        // With their cyclic prefixes, the 14 or 12 symbols last as long as 15 without.
        let symbol_rate = view.spacing * view.symbols as f32 / 15.0;
        Measurements {
            detected: found.detected,
            signal_power,
            noise_power,
            timing_offset_s: -slope.angle / (TAU * view.spacing),
            frequency_offset_hz: drift.map(|drift| drift.angle / TAU * symbol_rate),
            ..Measurements::default()
        }
    }

    /// Makes the least-squares estimates with the timing offset and CFO removed. Returns their mean power, and the
    /// phase change per subcarrier and per symbol.
    #[inline(always)]
    fn remove_offsets<S: PlanarSimd>(&mut self, simd: S) -> Option<(f32, PhaseRate, Option<PhaseRate>)> {
        let (shape, mut rates) = (&self.shape, None);
        loop {
            self.least_squares.separate(simd, shape);
            let observed = Observed::new(simd, shape, &self.least_squares.channel);
            let power = Some(observed.power).filter(|power| USABLE_POWER.contains(power))?;
            if let Some((slope, drift)) = rates {
                return Some((power, slope, drift));
            }
            let (slope, drift) = (observed.slope(simd, self.scratch.row_mut(0)), observed.drift(simd));
            let removed = [slope.significant(), drift.map_or(0.0, PhaseRate::significant)];
            if removed == [0.0; 2] {
                return Some((power, slope, drift));
            }
            self.least_squares.derotate(simd, shape, removed[0], removed[1]);
            rates = Some((slope, drift));
        }
    }

    fn reset(&mut self, view: &GridView, antennas: usize, layers: usize, hops: [Hop; 2]) {
        let channel = &mut self.channel;
        (channel.subcarriers, channel.antennas, channel.layers) = (view.prbs.subcarriers(), antennas, layers);
        (channel.hops, channel.drift) = (hops, 0.0);
        self.scratch.set_width(padded(channel.subcarriers));
    }

    /// Replaces [`estimate`](Self::estimate) for a transmission without DM-RS. Antenna i is taken to hold layer i at
    /// one real gain, which is measured from the power of `symbols`. The SNR is taken to be 30 dB.
    pub fn assume_equalized(&mut self, view: &GridView, layers: usize, symbols: SymbolSet) -> Measurements {
        const NOISE: f32 = 1e-3;
        self.reset(view, layers, layers, [Hop::new(&[0]); 2]);
        let mut energy = 0.0;
        for (antenna, symbol) in (0..layers).flat_map(|antenna| symbols.iter().map(move |symbol| (antenna, symbol))) {
            energy += view.read(antenna, symbol, &mut self.lines).iter().map(Complex32::norm_sqr).sum::<f32>();
        }
        let power = energy / (layers * symbols.len() * view.prbs.subcarriers()) as f32;
        if !USABLE_POWER.contains(&power) {
            return Measurements::default();
        }
        self.channel.noise = NOISE * power;
        dispatch!(self.isa, |simd| self.channel.set_identity(simd, power.sqrt()));
        Measurements { detected: true, signal_power: power, noise_power: NOISE * power, ..Measurements::default() }
    }

    /// Writes the unbiased MMSE `points` of every subcarrier of the allocation, with the layers interleaved, and their
    /// `sinr`. Both have slack. `view` may be a different grid from the estimated one, if it has the same PRBs.
    pub fn equalize(&mut self, view: &GridView, symbol: usize, points: &mut [Complex32], sinr: &mut [f32]) {
        let Self { isa, channel, lines, .. } = self;
        if !equalize(*isa, channel, view, symbol, lines, Output::Points { points, sinr }) {
            points[..channel.layers * channel.subcarriers].fill(Complex32::ZERO);
            sinr[..channel.layers * channel.subcarriers].fill(0.0);
        }
    }

    /// Equalises a transform-precoded symbol into `spectrum`, which has slack, one layer after another. It is scaled so
    /// that the unitary inverse DFT gives unbiased points. Returns each layer's SINR after that transform.
    pub fn equalize_spread(&mut self, view: &GridView, symbol: usize, spectrum: &mut [Complex32]) -> [f32; MAX_LAYERS] {
        let Self { isa, channel, lines, scratch, .. } = self;
        let (layers, len) = (channel.layers, channel.subcarriers);
        if !equalize(*isa, channel, view, symbol, lines, Output::Biased(scratch)) {
            spectrum[..layers * len].fill(Complex32::ZERO);
            return [0.0; MAX_LAYERS];
        }
        dispatch!(isa, |simd| equalizer::unbias_spread(simd, scratch, layers, len, spectrum))
    }
}

/// Equalises `symbol` if its channel is known, and tells whether it was.
fn equalize(isa: Isa, channel: &Channel, view: &GridView, symbol: usize, lines: &mut [Complex32], out: Output) -> bool {
    let Some(symbol_channel) = channel.at(view.hop(symbol), symbol) else { return false };
    let lines = lines.chunks_exact_mut(channel.subcarriers).take(channel.antennas).enumerate();
    let received: ArrayVec<_, MAX_ANTENNAS> = lines.map(|(antenna, line)| view.read(antenna, symbol, line)).collect();
    equalizer::equalize(isa, &symbol_channel, &received, channel.layers, out);
    true
}
