//! UEs that sound, from their samples to the base station's grid.

use std::f32::consts::TAU;

use num_complex::Complex32;
use ulphy::{ChannelEstimate, lte, nr};

use super::Plan;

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

/// One standard's modulator, demodulator and receiver. Every UE sounds in slot 0.
enum Radio {
    Lte(Box<(lte::Modulator, lte::Demodulator, lte::srs::Receiver)>),
    Nr(Box<(nr::Modulator, nr::Demodulator, nr::srs::Receiver)>),
}

pub struct Scene {
    /// How much noisier each antenna is than the SNR says.
    pub noise_db: Vec<f32>,
    /// A tone's subcarrier, which need not be whole, and its power.
    pub tone: Option<(f32, f32)>,
    radio: Radio,
    rate_hz: f32,
    slot_samples: usize,
    grid: Vec<Complex32>,
    rng: fastrand::Rng,
}

impl Scene {
    pub fn lte(cell: &lte::Cell, antennas: u8) -> Self {
        let modulator = lte::Modulator::new(cell, &Default::default()).unwrap();
        let timing = (modulator.sample_rate_hz(), modulator.subframe_samples());
        let demodulator = lte::Demodulator::new(cell, &Default::default()).unwrap();
        let radio = Radio::Lte(Box::new((modulator, demodulator, lte::srs::Receiver::new(cell, antennas).unwrap())));
        Self::new(radio, timing, &cell.grid(antennas).unwrap())
    }

    pub fn nr(carrier: &nr::Carrier, antennas: u8) -> Self {
        let modulator = nr::Modulator::new(carrier, &Default::default()).unwrap();
        let timing = (modulator.sample_rate_hz(), modulator.max_slot_samples());
        let demodulator = nr::Demodulator::new(carrier, &Default::default()).unwrap();
        let radio = Radio::Nr(Box::new((modulator, demodulator, nr::srs::Receiver::new(carrier, antennas).unwrap())));
        Self::new(radio, timing, &carrier.grid(antennas).unwrap())
    }

    fn new(radio: Radio, (rate_hz, slot_samples): (f64, usize), grid: &ulphy::Grid) -> Self {
        let (noise_db, rng) = (vec![0.0; grid.layers()], fastrand::Rng::with_seed(1));
        Self { noise_db, tone: None, radio, rate_hz: rate_hz as f32, slot_samples, grid: grid.to_vec(), rng }
    }

    pub fn set_false_alarm_rate(&mut self, rate: f64) {
        match &mut self.radio {
            Radio::Lte(parts) => parts.2.set_false_alarm_rate(rate).unwrap(),
            Radio::Nr(parts) => parts.2.set_false_alarm_rate(rate).unwrap(),
        }
    }

    pub fn set_shift_spacing(&mut self, shifts: u8) {
        match &mut self.radio {
            Radio::Lte(parts) => parts.2.set_shift_spacing(shifts).unwrap(),
            Radio::Nr(parts) => parts.2.set_shift_spacing(shifts).unwrap(),
        }
    }

    fn gaussian(&mut self) -> Complex32 {
        Complex32::from_polar((-(1.0 - self.rng.f32()).ln()).sqrt(), TAU * self.rng.f32())
    }

    fn samples_in(&self, nanoseconds: f32) -> isize {
        (nanoseconds * 1e-9 * self.rate_hz).round() as isize
    }

    /// A UE with one path of `power_db` and any phases.
    pub fn flat(&mut self, &plan: &Plan, delay_ns: f32, power_db: f32) -> Ue {
        let (entries, amplitude) = (self.noise_db.len() * plan.ports(), 10f32.powf(power_db / 20.0));
        let gain = |_| Complex32::from_polar(amplitude, TAU * self.rng.f32());
        let gains = (0..entries).map(gain).collect();
        Ue { plan, paths: vec![(self.samples_in(delay_ns), gains)], cfo_hz: 0.0 }
    }

    /// A UE with one draw of Rayleigh fading on each path of `profile`, at unit mean power.
    pub fn faded(&mut self, &plan: &Plan, delay_ns: f32, profile: &[(f32, f32)]) -> Ue {
        let total: f32 = profile.iter().map(|(_, power_db)| 10f32.powf(power_db / 10.0)).sum();
        let entries = self.noise_db.len() * plan.ports();
        let path = |&(excess_ns, power_db): &(f32, f32)| {
            let amplitude = (10f32.powf(power_db / 10.0) / total).sqrt();
            (self.samples_in(delay_ns + excess_ns), (0..entries).map(|_| self.gaussian() * amplitude).collect())
        };
        Ue { plan, paths: profile.iter().map(path).collect(), cfo_hz: 0.0 }
    }

    /// Fills the grid with what the antennas receive of `ues`, without noise.
    pub fn send(&mut self, ues: &[Ue]) {
        let (len, rate, antennas) = (self.slot_samples, self.rate_hz, self.noise_db.len());
        let (mut sent, mut received) = (vec![Complex32::ZERO; len], vec![vec![Complex32::ZERO; len]; antennas]);
        let (plane, fft_size) = (self.grid.len() / antennas, rate / ues[0].plan.spacing_hz() as f32);
        for ue in ues {
            // The CFO's phase is zero in the middle of the symbols.
            let (ports, allocations) = (ue.plan.ports(), ue.plan.allocations());
            let symbols_after = 13.0 - (allocations[0].0 + allocations[allocations.len() - 1].0) as f32 / 2.0;
            let middle = len as f32 - fft_size * (0.5 + symbols_after * 137.0 / 128.0);
            for (port, layer) in ue.plan.grid().chunks(plane).enumerate() {
                match &mut self.radio {
                    Radio::Lte(parts) => parts.0.modulate(layer, &mut sent).unwrap(),
                    Radio::Nr(parts) => parts.0.modulate(0, layer, &mut sent).unwrap(),
                }
                for (at, sample) in sent.iter().enumerate().filter(|(_, sample)| **sample != Complex32::ZERO) {
                    let sample = sample * Complex32::cis(TAU * ue.cfo_hz * (at as f32 - middle) / rate);
                    for (delay, gains) in &ue.paths {
                        let Some(at) = at.checked_add_signed(*delay).filter(|&at| at < len) else { continue };
                        (0..antennas).for_each(|a| received[a][at] += sample * gains[a * ports + port]);
                    }
                }
            }
        }
        for (antenna, samples) in received.iter_mut().enumerate() {
            if let Some((subcarrier, power_db)) = self.tone {
                let first = Complex32::from_polar(10f32.powf(power_db / 20.0) / fft_size.sqrt(), TAU * self.rng.f32());
                let turns = f64::from(ues[0].plan.hertz(subcarrier)) / f64::from(rate);
                (0..len).for_each(|at| samples[at] += first * Complex32::cis(TAU * (turns * at as f64).fract() as f32));
            }
            let layer = &mut self.grid[antenna * plane..][..plane];
            match &mut self.radio {
                Radio::Lte(parts) => parts.1.demodulate(samples, layer).unwrap(),
                Radio::Nr(parts) => parts.1.demodulate(0, samples, layer).unwrap(),
            }
        }
    }

    /// Receives `plan` from the grid with new noise, `snr_db` below unit power, in its PRBs.
    pub fn receive(&mut self, plan: &Plan, snr_db: f32) -> ChannelEstimate<'_> {
        let mut grid = self.grid.clone();
        for antenna in 0..self.noise_db.len() {
            let amplitude = 10f32.powf((self.noise_db[antenna] - snr_db) / 20.0);
            for (symbol, prbs) in plan.allocations() {
                let row = &mut grid[(14 * antenna + symbol) * plan.subcarriers()..];
                for element in &mut row[12 * usize::from(prbs.start)..][..12 * usize::from(prbs.count)] {
                    *element += self.gaussian() * amplitude;
                }
            }
        }
        match (&mut self.radio, plan) {
            (Radio::Lte(parts), Plan::Lte(plan)) => parts.2.receive(plan, &grid).unwrap(),
            (Radio::Nr(parts), Plan::Nr(plan)) => parts.2.receive(plan, &grid).unwrap(),
            _ => panic!("a plan of the other standard"),
        }
    }

    /// The power-weighted mean delay of the paths of `ue`, in seconds.
    pub fn mean_delay_s(&self, ue: &Ue) -> f32 {
        let power = |gains: &[Complex32]| gains.iter().map(Complex32::norm_sqr).sum::<f32>();
        let moment: f32 = ue.paths.iter().map(|(delay, gains)| *delay as f32 * power(gains)).sum();
        moment / ue.paths.iter().map(|(_, gains)| power(gains)).sum::<f32>() / self.rate_hz
    }

    /// The true channel of `ue` in the middle of `prb`, with `timing_s` taken out as the receiver does.
    fn channel(&self, ue: &Ue, prb: u16, timing_s: f32) -> Vec<Complex32> {
        let (allocations, comb) = (ue.plan.allocations(), ue.plan.comb());
        let middles = allocations.iter().map(|(_, prbs)| 12.0 * f32::from(prbs.start) + 6.0 * f32::from(prbs.count));
        let inset = f32::from(comb.comb_offset) - f32::from(comb.size) / 2.0;
        let middle = ue.plan.hertz(middles.sum::<f32>() / allocations.len() as f32 + inset);
        let hertz = ue.plan.hertz(12.0 * f32::from(prb) + 5.5);
        let turn =
            |delay: isize| Complex32::cis(TAU * ((hertz - middle) * timing_s - hertz * delay as f32 / self.rate_hz));
        let entry = |at: usize| ue.paths.iter().map(|(delay, gains)| gains[at] * turn(*delay)).sum();
        (0..ue.paths[0].1.len()).map(entry).collect()
    }
}

/// Means over several receptions of one UE.
#[derive(Debug, Default)]
pub struct Summary {
    pub detected: f32,
    pub snr_db: f32,
    /// The RMS error of the timing.
    pub timing_ns: f32,
    /// That of the CFO.
    pub cfo_hz: f32,
    /// The error of the channel per PRB, beside the channel.
    pub error_db: f32,
}

/// Receives the first UE of each of `rounds` draws.
pub fn summary(scene: &mut Scene, rounds: u16, snr_db: f32, mut draw: impl FnMut(&mut Scene) -> Vec<Ue>) -> Summary {
    let (mut sums, mut power, mut signal, mut noise) = (Summary::default(), 0.0, 0.0, 0.0);
    for _ in 0..rounds {
        let ues = draw(scene);
        scene.send(&ues);
        let estimate = scene.receive(&ues[0].plan, snr_db);
        let found = estimate.measurements();
        let entries: Vec<Complex32> = estimate.prb_matrices().flat_map(|(_, matrix)| matrix).copied().collect();
        let prbs: Vec<_> = estimate.prb_matrices().map(|(prb, _)| prb).collect();
        let truth: Vec<_> = prbs.iter().flat_map(|&prb| scene.channel(&ues[0], prb, found.timing_offset_s)).collect();
        sums.cfo_hz += (found.frequency_offset_hz.unwrap_or(0.0) - ues[0].cfo_hz).powi(2);
        sums.detected += f32::from(found.detected);
        sums.timing_ns += (1e9 * (found.timing_offset_s - scene.mean_delay_s(&ues[0]))).powi(2);
        sums.error_db += entries.iter().zip(&truth).map(|(got, truth)| (got - truth).norm_sqr()).sum::<f32>();
        power += truth.iter().map(Complex32::norm_sqr).sum::<f32>();
        (signal, noise) = (signal + found.signal_power, noise + found.noise_power);
    }
    Summary {
        detected: sums.detected / f32::from(rounds),
        snr_db: 10.0 * (signal / noise).log10(),
        timing_ns: (sums.timing_ns / f32::from(rounds)).sqrt(),
        cfo_hz: (sums.cfo_hz / f32::from(rounds)).sqrt(),
        error_db: 10.0 * (sums.error_db / power).log10(),
    }
}
