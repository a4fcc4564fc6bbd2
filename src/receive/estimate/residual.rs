//! What the channel estimate leaves of the DM-RS symbols: noise, interference and its own errors.
//!
//! It includes the REs on which the UE sends nothing. Other users' DM-RS lie there, and their data interferes.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::channel::Channel;
use super::dmrs::Dmrs;
use super::rows::Rows;
use super::shape::Shape;
use super::{LEAST_EQUALIZED_NOISE, MAX_PILOTS};
use crate::receive::MAX_ANTENNAS;
use crate::simd::{Planar, PlanarSimd};

type ByAntenna = [f32; MAX_ANTENNAS];

#[derive(Debug)]
pub(super) struct Residual {
    /// By DM-RS symbol and then antenna.
    pub errors: Rows,
    /// The energy that was received, and that which is left.
    energies: [ByAntenna; 2],
    /// The REs of an antenna, data aside; and as many less those that the estimate has used up.
    count: f32,
    pub freedom: f32,
    /// The power of noise and interference, as it was measured.
    pub measured: ByAntenna,
    /// The same, evened out where the differences may be chance, and with a floor. It is 0 for a dead antenna.
    pub noise: ByAntenna,
    /// The subcarriers of an antenna in all DM-RS symbols.
    subcarriers: f32,
}

impl Residual {
    pub fn new(subcarriers: usize, antennas: usize) -> Self {
        let (errors, none) = (Rows::new(MAX_PILOTS * antennas, Dmrs::width(subcarriers)), [0.0; MAX_ANTENNAS]);
        Self { errors, energies: [none; 2], count: 0.0, freedom: 0.0, measured: none, noise: none, subcarriers: 0.0 }
    }

    /// Subtracts the `channel` times what was sent from what was received.
    #[inline(always)]
    pub fn subtract<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, dmrs: &Dmrs, channel: &Channel) {
        self.errors.set_width(dmrs.received.width());
        self.energies = [[0.0; MAX_ANTENNAS]; 2];
        let (layers, len) = (shape.layers, shape.subcarriers());
        for nth in 0..shape.symbols() {
            let (hop, start) = (shape.hop_of(nth), shape.starts[nth / shape.length]);
            let (terms, weights) = (channel.hops[hop].terms, channel.hops[hop].weights(start as f64));
            let turn = Planar::splat(simd, Complex32::cis(channel.drift * shape.symbol(nth) as f32));
            let sent: ArrayVec<_, 4> = (0..layers).map(|layer| dmrs.sent.row(nth * layers + layer)).collect();
            for antenna in 0..shape.antennas {
                let row = nth * shape.antennas + antenna;
                let (received, out, mut sums) =
                    (dmrs.received.row(row), self.errors.row_mut(row), [simd.splat(0.0); 2]);
                for (at, values) in (0..len).step_by(S::LANES).zip(channel.registers::<S>(hop)) {
                    let mut fitted = Planar::zero(simd);
                    for (layer, sent) in sent.iter().enumerate() {
                        let mut gain = Planar::zero(simd);
                        for (&term, &weight) in
                            values[(antenna * layers + layer) * terms..][..terms].iter().zip(&weights)
                        {
                            gain = gain.add_scaled(Planar::new(simd, term), simd.splat(weight));
                        }
                        fitted = fitted + gain * Planar::load(simd, sent, at);
                    }
                    let value = Planar::load(simd, received, at);
                    let error = value.sub_product(fitted, turn);
                    sums = [value.power_onto(sums[0]), error.power_onto(sums[1])];
                    error.store(out, at);
                }
                for at in (len.next_multiple_of(S::LANES)..Dmrs::width(len)).step_by(S::LANES) {
                    Planar::zero(simd).store(out, at);
                }
                self.energies[0][antenna] += simd.total(sums[0]);
                self.energies[1][antenna] += simd.total(sums[1]);
            }
        }
    }

    /// Measures each antenna's noise, given the degrees of freedom that its estimate `absorbed`. Returns the mean power
    /// that was received.
    pub fn measure(&mut self, shape: &Shape, absorbed: f32) -> f32 {
        let (antennas, [received, left]) = (shape.antennas, self.energies);
        self.subcarriers = (shape.symbols() * shape.subcarriers()) as f32;
        self.count = (shape.symbols() * shape.prbs * shape.known_places.count_ones() as usize) as f32;
        self.freedom = (self.count - absorbed).max(0.5);
        self.measured = left.map(|energy| energy / self.freedom);
        let power = received[..antennas].iter().sum::<f32>() / (antennas as f32 * self.count);
        let floor = LEAST_EQUALIZED_NOISE * power;

        // An antenna with a low gain still counts. Only one that has nothing at all is dead.
        let live: ArrayVec<_, MAX_ANTENNAS> =
            (0..antennas).filter(|&at| received[at] > 1e-7 * power * self.count).collect();
        let own_floor = |antenna: usize| floor.min(1e-3 * received[antenna] / self.count);
        let logs = std::array::from_fn::<_, MAX_ANTENNAS, _>(|at| self.measured[at].max(own_floor(at)).ln());
        let middle = live.iter().map(|&at| logs[at]).sum::<f32>() / live.len() as f32;
        // By chance, the logarithm of a mean of n powers has a variance of 1 / n.
        let spread = live.iter().map(|&at| (logs[at] - middle).powi(2)).sum::<f32>() * self.freedom;
        let trust = (1.0 - 2.0 * live.len() as f32 / spread).max(0.0);
        self.noise = [0.0; MAX_ANTENNAS];
        live.iter().for_each(|&at| self.noise[at] = (middle + trust * (logs[at] - middle)).exp());
        let excess = live.iter().map(|&at| logs[at].exp() / self.noise[at]).sum::<f32>() / live.len() as f32;
        self.noise.iter_mut().for_each(|noise| *noise *= excess);
        power
    }

    pub fn inverse_noise(&self, antenna: usize) -> f32 {
        if self.noise[antenna] > 0.0 { self.noise[antenna].recip() } else { 0.0 }
    }

    /// The energy of an antenna's DM-RS, if the estimate took in noise of the power `noise`.
    pub fn signal_energy(&self, antenna: usize, noise: f32) -> f32 {
        (self.energies[0][antenna] - self.energies[1][antenna] - (self.count - self.freedom) * noise).max(0.0)
    }

    /// The mean power, over all subcarriers, of an antenna's DM-RS.
    pub fn fitted_power(&self, antenna: usize) -> f32 {
        self.signal_energy(antenna, self.measured[antenna]) / self.subcarriers
    }

    /// The share of an RE that goes into its own estimate, on the UE's own REs, of which an antenna has `own`.
    pub fn leverage(&self, own: usize) -> f32 {
        (self.count - self.freedom) / own as f32
    }
}
