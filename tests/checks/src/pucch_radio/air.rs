//! Sends the PUCCHs of either standard as samples, through a radio's impairments.

use std::f32::consts::TAU;

use fastrand::Rng;
use num_complex::Complex32;
use ulphy::{Hints, Measurements, lte, nr};

/// The FFT size of both carriers, and the samples of their slot or subframe.
const FFT: f32 = 128.0;
const SAMPLES: usize = 1920;

#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "the tests copy their few plans freely")]
pub enum Plan {
    Nr(nr::pucch::Plan),
    Lte(lte::pucch::Plan),
}

/// One user's way to the antennas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Path {
    /// The SNR of an RE.
    pub db: f32,
    /// In samples, of which the cyclic prefix has 9.
    pub delay: isize,
    /// The delay of a second path, which has half the amplitude.
    pub echo: Option<isize>,
    /// In subcarriers.
    pub cfo: f32,
    /// It arrives with the phase 0, as in a recording that was generated.
    pub is_in_phase: bool,
}

/// The samples of one slot on each antenna.
#[derive(Clone)]
pub struct Air {
    pub antennas: Vec<Vec<Complex32>>,
    rng: Rng,
}

impl Plan {
    pub fn spacing_hz(&self) -> f32 {
        if matches!(self, Self::Nr(_)) { 30e3 } else { 15e3 }
    }

    /// The sizes of its two fields.
    fn bits(&self) -> [usize; 2] {
        match self {
            Self::Nr(plan) => [plan.grant().uci_bits.into(), 0],
            Self::Lte(plan) => [plan.grant().ack_bits.into(), plan.grant().cqi_bits.into()],
        }
    }
}

/// The transmitter, the modulators and the receiver of one standard.
pub enum Station {
    Nr(Box<(nr::pucch::Transmitter, nr::Modulator, nr::Demodulator, nr::pucch::Receiver)>),
    Lte(Box<(lte::pucch::Transmitter, lte::Modulator, lte::Demodulator, lte::pucch::Receiver)>),
}

/// The two fields of a user.
pub type Fields = [Vec<u8>; 2];

impl Station {
    pub fn new(plan: &Plan, antennas: u8) -> Self {
        match plan {
            Plan::Nr(plan) => Self::Nr(Box::new((
                nr::pucch::Transmitter::new(plan.carrier()).unwrap(),
                nr::Modulator::new(plan.carrier(), &Default::default()).unwrap(),
                nr::Demodulator::new(plan.carrier(), &Default::default()).unwrap(),
                nr::pucch::Receiver::new(plan.carrier(), antennas).unwrap(),
            ))),
            Plan::Lte(plan) => Self::Lte(Box::new((
                lte::pucch::Transmitter::new(plan.cell()).unwrap(),
                lte::Modulator::new(plan.cell(), &Default::default()).unwrap(),
                lte::Demodulator::new(plan.cell(), &Default::default()).unwrap(),
                lte::pucch::Receiver::new(plan.cell(), antennas).unwrap(),
            ))),
        }
    }

    /// Adds a user with random fields to the `air`.
    pub fn send(&mut self, plan: &Plan, path: Path, air: &mut Air) -> Fields {
        let fields = plan.bits().map(|bits| crate::to_bytes(&Vec::from_iter((0..bits).map(|_| air.rng.u8(0..2)))));
        let mut samples = vec![Complex32::ZERO; air.antennas[0].len()];
        match (self, plan) {
            (Self::Nr(parts), Plan::Nr(plan)) => {
                let (mut grid, payload) = (plan.carrier().grid(1).unwrap(), nr::pucch::Payload::new(&fields[0]));
                parts.0.transmit(plan, &payload.with_sr(fields[0].is_empty()), &mut grid).unwrap();
                parts.1.modulate(0, &grid, &mut samples).unwrap();
            }
            (Self::Lte(parts), Plan::Lte(plan)) => {
                let (mut grid, payload) = (plan.cell().grid(1).unwrap(), lte::pucch::Payload::default());
                parts.0.transmit(plan, &payload.with_ack(&fields[0]).with_cqi(&fields[1]), &mut grid).unwrap();
                parts.1.modulate(&grid, &mut samples).unwrap();
            }
            _ => unreachable!(),
        }
        let late = |at: usize, delay: isize| samples.get(at.wrapping_add_signed(-delay)).copied().unwrap_or_default();
        for antenna in &mut air.antennas {
            let [gain, echo] = [10_f32.powf(path.db / 20.0), 0.5]
                .map(|size| Complex32::from_polar(size, TAU * air.rng.f32() * f32::from(!path.is_in_phase)));
            for (at, sum) in antenna.iter_mut().enumerate() {
                let value = late(at, path.delay) + path.echo.map_or(Complex32::ZERO, |delay| echo * late(at, delay));
                *sum += gain * value * Complex32::cis(TAU * path.cfo * at as f32 / FFT);
            }
        }
        fields
    }

    /// Each user's fields if it is detected, and its measurements. Several users are received together.
    pub fn receive(&mut self, plans: &[Plan], hints: &[Hints], air: &Air) -> Vec<(Option<Fields>, Measurements)> {
        let result = |plan: &Plan, seen: Measurements, read: &dyn Fn(usize, &mut [u8]) -> bool| {
            let mut fields = plan.bits().map(|bits| vec![0; bits.div_ceil(8)]);
            let is_read = fields.iter_mut().enumerate().all(|(at, bytes)| bytes.is_empty() || read(at, bytes));
            ((seen.detected && is_read).then_some(fields), seen)
        };
        match self {
            Self::Nr(parts) => {
                let own = Vec::from_iter(
                    plans.iter().map(|plan| if let Plan::Nr(plan) = plan { *plan } else { unreachable!() }),
                );
                let mut grid = own[0].carrier().grid(air.antennas.len() as u8).unwrap();
                for (samples, plane) in air.antennas.iter().zip(grid.chunks_exact_mut(own[0].grid_len())) {
                    parts.2.demodulate(0, samples, plane).unwrap();
                }
                if let [plan] = &own[..] {
                    let reception =
                        parts.3.receive_with(plan, &grid, &hints.first().copied().unwrap_or_default()).unwrap();
                    return vec![result(&plans[0], reception.measurements(), &|_, bytes| {
                        reception.uci(bytes).unwrap().is_reliable()
                    })];
                }
                let mut found = vec![nr::pucch::Detection::default(); own.len()];
                parts.3.detect_all(&own, hints, &grid, &mut found).unwrap();
                plans
                    .iter()
                    .zip(found)
                    .map(|(plan, it)| result(plan, it.measurements(), &|_, bytes| it.uci(bytes).is_ok()))
                    .collect()
            }
            Self::Lte(parts) => {
                let own = Vec::from_iter(
                    plans.iter().map(|plan| if let Plan::Lte(plan) = plan { *plan } else { unreachable!() }),
                );
                let (mut grid, mut found) =
                    (own[0].cell().grid(air.antennas.len() as u8).unwrap(), vec![Default::default(); own.len()]);
                for (samples, plane) in air.antennas.iter().zip(grid.chunks_exact_mut(own[0].grid_len())) {
                    parts.2.demodulate(samples, plane).unwrap();
                }
                parts.3.receive_all_with(&own, hints, &grid, &mut found).unwrap();
                let read = |it: &lte::pucch::Reception, at, bytes: &mut [u8]| {
                    if at == 0 { it.ack(bytes) } else { it.cqi(bytes) }.is_ok()
                };
                plans
                    .iter()
                    .zip(found)
                    .map(|(plan, it)| result(plan, it.measurements(), &|at, bytes| read(&it, at, bytes)))
                    .collect()
            }
        }
    }
}

impl Air {
    /// White noise, which has unit power in an RE.
    pub fn new(antennas: u8, seed: u64) -> Self {
        let mut air =
            Self { antennas: vec![vec![Complex32::ZERO; SAMPLES]; antennas.into()], rng: Rng::with_seed(seed) };
        (0..antennas.into()).for_each(|antenna| air.add_noise(antenna, 0.0));
        air
    }

    pub fn add_noise(&mut self, antenna: usize, db: f32) {
        for sample in &mut self.antennas[antenna] {
            *sample += gaussian(&mut self.rng) * 10_f32.powf(db / 20.0);
        }
    }

    /// Noise from one direction. Its phase turns by a fixed angle from each antenna to the next.
    pub fn add_interferer(&mut self, db: f32) {
        let signal = Vec::from_iter((0..self.antennas[0].len()).map(|_| gaussian(&mut self.rng)));
        self.add_from_one_direction(&signal, db);
    }

    /// A tone at so many `subcarriers` from the carrier's centre, with this power in its RE.
    pub fn add_tone(&mut self, subcarriers: f32, db: f32) {
        let signal = (0..self.antennas[0].len())
            .map(|at| Complex32::from_polar(FFT.sqrt().recip(), TAU * subcarriers * at as f32 / FFT));
        self.add_from_one_direction(&Vec::from_iter(signal), db);
    }

    fn add_from_one_direction(&mut self, signal: &[Complex32], db: f32) {
        for (at, antenna) in self.antennas.iter_mut().enumerate() {
            let gain = Complex32::from_polar(10_f32.powf(db / 20.0), 2.0 * at as f32);
            antenna.iter_mut().zip(signal).for_each(|(sum, value)| *sum += gain * value);
        }
    }
}

fn gaussian(rng: &mut Rng) -> Complex32 {
    Complex32::from_polar((-(1.0 - rng.f32()).ln()).sqrt(), TAU * rng.f32())
}
