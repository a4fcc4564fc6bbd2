//! UEs that sound in one symbol, from their samples to the eNB's grid.

use std::f32::consts::TAU;

use num_complex::Complex32;
use ulphy::lte::srs::{Grant, Plan, Receiver, Transmitter};
use ulphy::lte::{Cell, Demodulator, Modulator, OfdmConfig};
use ulphy::{ChannelEstimate, Grid};

/// Delays in nanoseconds and powers in decibels (TS 36.104 Tables B.2-2 and B.2-3).
pub const EPA: &[(f32, f32)] =
    &[(0.0, 0.0), (30.0, -1.0), (70.0, -2.0), (90.0, -3.0), (110.0, -8.0), (190.0, -17.2), (410.0, -20.8)];
#[rustfmt::skip]
pub const EVA: &[(f32, f32)] = &[
    (0.0, 0.0), (30.0, -1.5), (150.0, -1.4), (310.0, -3.6), (370.0, -0.6), (710.0, -9.1), (1090.0, -7.0),
    (1730.0, -12.0), (2510.0, -16.9),
];

/// One UE, and its way to the antennas.
#[derive(Clone, Debug)]
pub struct Ue {
    pub plan: Plan,
    /// Each path's delay in samples, and its gains by antenna and port.
    pub paths: Vec<(isize, Vec<Complex32>)>,
    pub cfo_hz: f32,
}

pub struct Scene {
    pub cell: Cell,
    pub receiver: Receiver,
    antennas: usize,
    transmitter: Transmitter,
    modulator: Modulator,
    demodulator: Demodulator,
    grid: Grid,
    rng: fastrand::Rng,
}

impl Scene {
    pub fn new(n_prb: u16, antennas: u8) -> Self {
        let (cell, config) = (Cell::new(11, n_prb), OfdmConfig::default());
        Self {
            cell,
            receiver: Receiver::new(&cell, antennas).unwrap(),
            antennas: antennas.into(),
            transmitter: Transmitter::new(&cell).unwrap(),
            modulator: Modulator::new(&cell, &config).unwrap(),
            demodulator: Demodulator::new(&cell, &config).unwrap(),
            grid: cell.grid(antennas).unwrap(),
            rng: fastrand::Rng::with_seed(1),
        }
    }

    fn gaussian(&mut self) -> Complex32 {
        Complex32::from_polar((-(1.0 - self.rng.f32()).ln()).sqrt(), TAU * self.rng.f32())
    }

    fn samples_in(&self, nanoseconds: f32) -> isize {
        (f64::from(nanoseconds) * 1e-9 * self.modulator.sample_rate_hz()).round() as isize
    }

    /// A UE with one path of `power_db` and any phases.
    pub fn flat(&mut self, grant: &Grant, delay_ns: f32, power_db: f32) -> Ue {
        let (plan, amplitude) = (Plan::new(&self.cell, grant).unwrap(), 10f32.powf(power_db / 20.0));
        let gain = |_| Complex32::from_polar(amplitude, TAU * self.rng.f32());
        let gains = (0..self.antennas * usize::from(plan.ports())).map(gain).collect();
        Ue { plan, paths: vec![(self.samples_in(delay_ns), gains)], cfo_hz: 0.0 }
    }

    /// A UE with one draw of Rayleigh fading on each path of `profile`, at unit mean power.
    pub fn faded(&mut self, grant: &Grant, delay_ns: f32, profile: &[(f32, f32)]) -> Ue {
        let plan = Plan::new(&self.cell, grant).unwrap();
        let total: f32 = profile.iter().map(|(_, power_db)| 10f32.powf(power_db / 10.0)).sum();
        let entries = self.antennas * usize::from(plan.ports());
        let path = |&(excess_ns, power_db): &(f32, f32)| {
            let amplitude = (10f32.powf(power_db / 10.0) / total).sqrt();
            (self.samples_in(delay_ns + excess_ns), (0..entries).map(|_| self.gaussian() * amplitude).collect())
        };
        Ue { plan, paths: profile.iter().map(path).collect(), cfo_hz: 0.0 }
    }

    /// Fills the grid with what the antennas receive of `ues`, without noise.
    pub fn send(&mut self, ues: &[Ue]) {
        let (len, rate) = (self.modulator.subframe_samples(), self.modulator.sample_rate_hz() as f32);
        let (mut sent, mut received) = (vec![Complex32::ZERO; len], vec![vec![Complex32::ZERO; len]; self.antennas]);
        for ue in ues {
            let (ports, mut grid) = (usize::from(ue.plan.ports()), self.cell.grid(ue.plan.ports()).unwrap());
            self.transmitter.transmit(&ue.plan, &mut grid).unwrap();
            for port in 0..ports {
                self.modulator.modulate(grid.layer(port).unwrap(), &mut sent).unwrap();
                // The CFO's phase is zero in the middle of the last symbol.
                let middle = (len - self.modulator.fft_size() / 2) as f32;
                for (at, sample) in sent.iter().enumerate().filter(|(_, sample)| **sample != Complex32::ZERO) {
                    let sample = sample * Complex32::cis(TAU * ue.cfo_hz * (at as f32 - middle) / rate);
                    for (delay, gains) in &ue.paths {
                        let Some(at) = at.checked_add_signed(*delay).filter(|&at| at < len) else { continue };
                        (0..self.antennas).for_each(|a| received[a][at] += sample * gains[a * ports + port]);
                    }
                }
            }
        }
        for (antenna, samples) in received.iter().enumerate() {
            self.demodulator.demodulate(samples, self.grid.layer_mut(antenna).unwrap()).unwrap();
        }
    }

    /// Receives `plan` from the grid with new noise, `snr_db` below unit power, in the last symbol.
    pub fn receive(&mut self, plan: &Plan, snr_db: f32) -> ChannelEstimate<'_> {
        let (mut grid, width, amplitude) = (self.grid.to_vec(), self.cell.subcarriers(), 10f32.powf(-snr_db / 20.0));
        let prbs = plan.allocations().last().unwrap().1;
        for row in grid.chunks_exact_mut(width).skip(13).step_by(14) {
            for element in &mut row[12 * usize::from(prbs.start)..][..12 * usize::from(prbs.count)] {
                *element += self.gaussian() * amplitude;
            }
        }
        self.receiver.receive(plan, &grid).unwrap()
    }

    /// The power-weighted mean delay of the paths of `ue`, in seconds.
    pub fn mean_delay_s(&self, ue: &Ue) -> f32 {
        let power = |gains: &[Complex32]| gains.iter().map(Complex32::norm_sqr).sum::<f32>();
        let moment: f32 = ue.paths.iter().map(|(delay, gains)| *delay as f32 * power(gains)).sum();
        moment / ue.paths.iter().map(|(_, gains)| power(gains)).sum::<f32>() / self.modulator.sample_rate_hz() as f32
    }

    /// The true channel of each PRB of `ue`, with `timing_s` taken out as the receiver does.
    pub fn channel(&self, ue: &Ue, timing_s: f32) -> Vec<Vec<Complex32>> {
        let (prbs, comb) = (ue.plan.allocations().last().unwrap().1, ue.plan.grant().transmission_comb);
        let inset = f32::from(comb.comb_offset) - f32::from(comb.size - 1) / 2.0;
        let hertz = |prb: f32| 15e3 * (12.0 * (prb - f32::from(self.cell.n_prb) / 2.0) + inset);
        let middle = hertz(f32::from(prbs.start) + f32::from(prbs.count) / 2.0);
        let of_prb = |prb: u16| {
            let (hertz, rate) = (hertz(f32::from(prb) + 0.5), self.modulator.sample_rate_hz() as f32);
            let turn = |delay: isize| Complex32::cis(TAU * ((hertz - middle) * timing_s - hertz * delay as f32 / rate));
            let entry = |at: usize| ue.paths.iter().map(|(delay, gains)| gains[at] * turn(*delay)).sum();
            (0..ue.paths[0].1.len()).map(entry).collect()
        };
        (prbs.start..prbs.start + prbs.count).map(of_prb).collect()
    }
}
