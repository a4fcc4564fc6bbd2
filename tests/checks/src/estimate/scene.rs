//! A transmission with pilots, sent through a channel that is known exactly.

use std::f64::consts::{FRAC_PI_4, SQRT_2, TAU};

use fastrand::Rng;
use num_complex::{Complex32, Complex64};
use ulphy::internals::bits::SLACK;
use ulphy::internals::receive::GridView;
use ulphy::internals::receive::estimate::{self, Estimator, Pilots};
use ulphy::internals::signal::{PrbAllocation, SymbolSet};
use ulphy::{Hints, Isa, Measurements};
use ulphy_reference::common::mmse;

/// The symbols of a slot.
pub const SYMBOLS: usize = 14;
/// The subcarrier spacing in hertz.
pub const SPACING: f64 = 30e3;

/// How the layers' references differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// NR's DM-RS type 1.
    Type1,
    /// NR's DM-RS type 2.
    Type2,
    /// LTE's cyclic shifts.
    Shifts,
    /// LTE's cyclic shifts on every other subcarrier.
    Comb,
}

/// What is sent, and what happens to it.
#[derive(Clone, Debug)]
pub struct Scene {
    /// The references.
    pub pattern: Pattern,
    /// The first symbol of each DM-RS, a bit each.
    pub starts: u16,
    /// The symbols of each.
    pub length: usize,
    /// The layers.
    pub layers: usize,
    /// The receive antennas.
    pub antennas: usize,
    /// The allocation.
    pub prbs: PrbAllocation,
    /// The first symbol of the second hop.
    pub second_hop: usize,
    /// The delay in seconds and the power in decibels of each fading path. With none, antenna i gets layer i mod L.
    pub paths: &'static [(f64, f64)],
    /// The largest Doppler shift in hertz.
    pub doppler: f64,
    /// The timing offset in seconds.
    pub delay: f64,
    /// The CFO in hertz.
    pub shift: f64,
    /// The noise's power beside a link's.
    pub noise: f64,
    /// Scales the signal.
    pub amplitude: f64,
    /// Scales signal and noise.
    pub gain: f64,
    /// Draws data, references, fading and noise.
    pub seed: u64,
}

/// A scene as the receiver gets it.
pub struct Received {
    /// What made it.
    pub scene: Scene,
    /// By antenna, symbol and subcarrier.
    pub grid: Vec<Complex32>,
    /// By symbol, subcarrier of the allocation and layer.
    pub sent: Vec<Vec<Complex64>>,
    /// By symbol, subcarrier of the allocation, antenna and layer.
    channel: Vec<Vec<Complex64>>,
}

/// A point and its SINR, for each subcarrier and layer of a symbol.
pub type Equalized = Vec<(Complex64, f64)>;

fn gaussian(rng: &mut Rng) -> Complex64 {
    Complex64::from_polar((-(1.0 - rng.f64()).ln()).sqrt(), TAU * rng.f64())
}

fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}

impl Scene {
    /// One layer on `prbs` PRBs, with two DM-RS of type 1 and a perfect channel.
    pub fn new(prbs: u16) -> Self {
        Self {
            pattern: Pattern::Type1,
            starts: 1 << 2 | 1 << 11,
            length: 1,
            layers: 1,
            antennas: 1,
            prbs: PrbAllocation::contiguous([0, 0], prbs),
            second_hop: SYMBOLS,
            paths: &[],
            doppler: 0.0,
            delay: 0.0,
            shift: 0.0,
            noise: 0.0,
            amplitude: 1.0,
            gain: 1.0,
            seed: 0,
        }
    }

    /// The estimator's view of the references.
    pub fn pilots(&self) -> Pilots {
        let pattern = match self.pattern {
            Pattern::Type2 => estimate::Pattern::Pairs,
            Pattern::Shifts => estimate::Pattern::Dense,
            Pattern::Comb if self.layers > 2 => estimate::Pattern::CrowdedComb,
            Pattern::Type1 | Pattern::Comb => estimate::Pattern::Comb,
        };
        let (symbols, &Self { length, layers, .. }) = (SymbolSet::from_bits(self.starts), self);
        Pilots { symbols, length, pattern, data_places: 0, layers, lead: 0 }
    }

    /// The carrier's subcarriers.
    pub fn subcarriers(&self) -> usize {
        12 * self.prbs.extent(0).end.max(self.prbs.extent(1).end)
    }

    /// The symbols without DM-RS.
    pub fn data_symbols(&self) -> impl Iterator<Item = usize> + use<> {
        let pilots = self.starts | self.starts << (self.length - 1);
        (0..SYMBOLS).filter(move |symbol| pilots >> symbol & 1 == 0)
    }

    /// The carrier's subcarriers that `symbol` uses.
    pub fn places(&self, symbol: usize) -> Vec<usize> {
        let contiguous = || self.prbs.extent(usize::from(symbol >= self.second_hop)).collect();
        let prbs: Vec<_> = self.prbs.scattered_prbs().map_or_else(contiguous, |prbs| prbs.iter().collect());
        prbs.iter().flat_map(|prb| 12 * prb..12 * prb + 12).collect()
    }

    /// A layer's factor on subcarrier `k` of the allocation.
    fn cover(&self, layer: usize, k: usize) -> Complex64 {
        let shift = |n: usize| Complex64::cis(TAU * ([0, 6, 3, 9][layer] * n % 12) as f64 / 12.0);
        let sign = |n: usize| if layer % 2 == 1 && n % 2 == 1 { -SQRT_2 } else { SQRT_2 };
        match self.pattern {
            Pattern::Type1 if k % 2 == layer / 2 => sign(k / 2).into(),
            Pattern::Type2 if k % 6 / 2 == layer / 2 => sign(k).into(),
            Pattern::Shifts => shift(k),
            Pattern::Comb if k % 2 == 1 => SQRT_2 * shift(k / 2),
            _ => Complex64::ZERO,
        }
    }

    /// Sends QPSK on every RE without a reference.
    pub fn receive(&self) -> Received {
        let (rng, layers, subcarriers) = (&mut Rng::with_seed(self.seed), self.layers, self.subcarriers());
        let total: f64 = self.paths.iter().map(|path| 10f64.powf(path.1 / 10.0)).sum();
        let mut rays = |link: usize| -> Vec<(Complex64, f64, f64)> {
            if self.paths.is_empty() {
                return vec![(f64::from(link / layers % layers == link % layers).into(), 0.0, 0.0)];
            }
            let ray = |&(delay, level): &(f64, f64)| {
                let gain = gaussian(rng) * (10f64.powf(level / 10.0) / total).sqrt();
                (gain, delay, self.doppler * (TAU * rng.f64()).cos())
            };
            self.paths.iter().map(ray).collect()
        };
        let links: Vec<_> = (0..self.antennas * layers).map(&mut rays).collect();
        let mut grid = vec![Complex32::ZERO; self.antennas * SYMBOLS * subcarriers];
        let (mut all_sent, mut all_channel) = (Vec::new(), Vec::new());
        for symbol in 0..SYMBOLS {
            let (time, is_data) =
                (symbol as f64 * 15.0 / 14.0 / SPACING, self.data_symbols().any(|data| data == symbol));
            let (mut sent, mut channel) = (Vec::new(), Vec::new());
            for (k, place) in self.places(symbol).into_iter().enumerate() {
                let mut point = || Complex64::cis(FRAC_PI_4 * f64::from(2 * rng.u8(0..4) + 1));
                let shared = point();
                sent.extend((0..layers).map(|layer| if is_data { point() } else { shared * self.cover(layer, k) }));
                let turned = |&(gain, delay, doppler): &(Complex64, f64, f64)| {
                    let turns = (self.shift + doppler) * time - (self.delay + delay) * SPACING * place as f64;
                    gain * Complex64::from_polar(self.amplitude, TAU * turns)
                };
                channel.extend(links.iter().map(|rays| rays.iter().map(turned).sum::<Complex64>()));
                for (antenna, gains) in channel[k * links.len()..].chunks(layers).enumerate() {
                    let signal: Complex64 = gains.iter().zip(&sent[k * layers..]).map(|(gain, sent)| gain * sent).sum();
                    let element = self.gain * (signal + self.noise.sqrt() * gaussian(rng));
                    grid[(antenna * SYMBOLS + symbol) * subcarriers + place] = narrow(element);
                }
            }
            all_sent.push(sent);
            all_channel.push(channel);
        }
        Received { scene: self.clone(), grid, sent: all_sent, channel: all_channel }
    }

    /// An estimator that is just large enough.
    pub fn estimator(&self, isa: Isa) -> Estimator {
        Estimator::new(isa, self.subcarriers(), self.antennas, self.layers)
    }
}

impl Received {
    /// The grid and the allocation.
    pub fn view(&self) -> GridView<'_> {
        let Scene { antennas, ref prbs, second_hop, .. } = self.scene;
        let (subcarriers, spacing) = (self.scene.subcarriers(), SPACING as f32);
        GridView { grid: &self.grid, antennas, symbols: SYMBOLS, subcarriers, spacing, prbs, second_hop }
    }

    /// Writes what a layer sent in a symbol.
    pub fn write_sent(&self, symbol: usize, layer: usize, out: &mut [Complex32]) {
        let sent = self.sent[symbol].chunks(self.scene.layers);
        out.iter_mut().zip(sent).for_each(|(out, sent)| *out = narrow(sent[layer]));
    }

    /// Runs `estimator` on the pilots.
    pub fn estimate(&self, estimator: &mut Estimator) -> Measurements {
        let reference = &mut |symbol, layer, out: &mut [Complex32]| self.write_sent(symbol, layer, out);
        estimator.estimate(&self.view(), &self.scene.pilots(), &Hints::default(), reference)
    }

    /// Runs `estimator` on a symbol.
    pub fn equalize(&self, estimator: &mut Estimator, symbol: usize) -> Equalized {
        let len = self.sent[symbol].len();
        let (mut points, mut sinr) = (vec![Complex32::new(f32::NAN, 0.0); len + SLACK], vec![f32::NAN; len + SLACK]);
        estimator.equalize(&self.view(), symbol, &mut points, &mut sinr);
        let widen = |(point, sinr): (Complex32, f32)| (Complex64::new(point.re.into(), point.im.into()), sinr.into());
        points.into_iter().zip(sinr).take(len).map(widen).collect()
    }

    /// The same from a receiver that knows the channel and the noise.
    pub fn ideal(&self, symbol: usize) -> Equalized {
        let Scene { antennas, layers, gain, noise, .. } = self.scene;
        let equalize = |(place, channel): (usize, &[Complex64])| {
            let elements =
                (0..antennas).map(|at| self.grid[(at * SYMBOLS + symbol) * self.scene.subcarriers() + place]);
            let received: Vec<_> = elements.map(|y| Complex64::new(y.re.into(), y.im.into()) / gain).collect();
            mmse(&channel.chunks(layers).map(<[_]>::to_vec).collect::<Vec<_>>(), &received, noise)
        };
        let channels = self.channel[symbol].chunks(antennas * layers);
        self.scene.places(symbol).into_iter().zip(channels).flat_map(equalize).collect()
    }
}

/// How many decibels more SNR the estimator needs than a receiver that knows the channel, over some `slots`.
///
/// It compares the information that a decoder draws from points and SINRs, so an SINR that is wrong costs too.
pub fn loss_db(scene: &Scene, slots: u64, symbols: &[usize]) -> f64 {
    let information = |&(point, sinr): &(Complex64, f64), sent: Complex64| {
        sinr.ln_1p() + point.norm_sqr() * sinr / (1.0 + sinr) - sinr * (point - sent).norm_sqr()
    };
    let (mut estimator, mut lost, mut per_neper) = (scene.estimator(Isa::best()), 0.0, 0.0);
    for seed in 0..slots {
        let received = Scene { seed, ..scene.clone() }.receive();
        received.estimate(&mut estimator);
        for &symbol in symbols {
            let pairs = received.ideal(symbol).into_iter().zip(received.equalize(&mut estimator, symbol));
            for ((ideal, got), &sent) in pairs.zip(&received.sent[symbol]) {
                lost += information(&ideal, sent) - information(&got, sent);
                per_neper += ideal.1 / (1.0 + ideal.1);
            }
        }
    }
    10.0 * std::f64::consts::LOG10_E * lost / per_neper
}
