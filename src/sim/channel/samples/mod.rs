//! The channel models on samples, with a radio's impairments.
//!
//! Each tap filters the ports' samples for its delay. Its gain is exact at knots and linear between them, so the cost of
//! a sample does not grow with the delay spread.

mod delay;
mod impairments;
mod mixer;
mod noise;

use std::f64::consts::TAU;
use std::ops::Range;

use fastrand::Rng;
use num_complex::{Complex32, Complex64};

pub(crate) use self::delay::Delay;
pub use self::impairments::{Impairments, Tone};
use self::mixer::{Gains, Mixer};
use self::noise::NoiseTable;
use super::config::LIMIT;
use super::fading::fixed_turns;
use super::frame::Frame;
use super::taps::Taps;
use super::{ChannelConfig, Profile, delays_s, from_db, noise_power};
use crate::error::{Error, check_len, check_range, require};
use crate::receive::MAX_ANTENNAS;
use crate::simd::{Isa, dispatch};
use crate::{lte, nr};

/// The samples that are carried at a time.
const BLOCK: usize = 64;
/// The cycles of the maximum Doppler frequency from one knot to the next. The error between them is then −55 dB.
const CYCLES_PER_KNOT: f64 = 0.029;

/// Fading, offsets, a radio's impairments and noise between a modulator's samples and a demodulator's.
///
/// The gains move from sample to sample, so Doppler and a CFO cause inter-carrier interference, and a delay beyond the
/// cyclic prefix causes inter-symbol interference. With the same seed and settings it has the fading of a
/// [`Channel`](super::Channel). Delays are right to −50 dB within the carrier's subcarriers, if those take no more than
/// 94% of the sample rate.
///
/// Each call carries a burst with silence before and after it: what arrives outside the burst's own time is lost. Time
/// runs on from call to call. It allocates only for a burst that is longer than any before.
///
/// ```
/// use ulphy::Complex32;
/// use ulphy::nr::{Carrier, Modulator, OfdmConfig, SubcarrierSpacing};
/// use ulphy::sim::{ChannelConfig, Impairments, SampleChannel};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
/// let modulator = Modulator::new(&carrier, &OfdmConfig::default())?;
/// let (mut config, mut impairments) = (ChannelConfig::new("TDLC300-100".parse()?), Impairments::NONE);
/// (config.antennas, config.frequency_offset_hz, impairments.leakage_dbc) = (2, 350.0, Some(-25.0));
/// let mut channel = SampleChannel::nr(&carrier, modulator.fft_size(), &config, &impairments, 7)?;
/// let mut neighbour = SampleChannel::nr(&carrier, modulator.fft_size(), &config, &Impairments::NONE, 8)?;
///
/// let sent = vec![Complex32::ONE; modulator.slot_samples(0)?];
/// let mut received = vec![Complex32::ZERO; 2 * sent.len()];
/// channel.propagate(&sent, &mut received)?;
/// neighbour.superimpose(&sent, -3.0, &mut received)?; // Another cell's UE, with fading of its own.
/// channel.add_noise(10.0, &mut received)?;
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "time domain")]
pub struct SampleChannel {
    isa: Isa,
    config: ChannelConfig,
    impairments: Impairments,
    fft_size: usize,
    rate_hz: f64,
    taps: Taps,
    mixer: Mixer,
    /// The inputs that output 0 reads through any tap.
    reach: Range<isize>,
    /// The most samples from one knot to the next, in whole blocks.
    knot_spacing: usize,
    /// The taps' gains at each knot of a burst, and their growth in a sample after the current knot.
    knots: Vec<Complex32>,
    slopes: Box<[Complex32]>,
    /// Each port's burst, with its leakage and with zeros around it.
    padded: Vec<Complex32>,
    /// The phase of the leakage, and of the tone on each antenna.
    leakage_phase: Complex32,
    tone_phases: [u64; MAX_ANTENNAS],
    noise: NoiseTable,
    rng: Rng,
    /// The samples since the start.
    now: u64,
}

impl SampleChannel {
    /// A channel for an NR carrier at the sample rate of `fft_size`, at the start of the realisation `seed`.
    ///
    /// Unlike on the grid, the timing offset may be up to a millisecond either way, and `config.prbs` must be `None`.
    /// Fading may have a Doppler frequency of up to a quarter of the subcarrier spacing.
    pub fn nr(
        carrier: &nr::Carrier,
        fft_size: usize,
        config: &ChannelConfig,
        impairments: &Impairments,
        seed: u64,
    ) -> Result<Self, Error> {
        carrier.validate()?;
        Self::new(Frame::nr(carrier), fft_size, config, impairments, seed)
    }

    /// The same for an LTE cell.
    pub fn lte(
        cell: &lte::Cell,
        fft_size: usize,
        config: &ChannelConfig,
        impairments: &Impairments,
        seed: u64,
    ) -> Result<Self, Error> {
        cell.validate()?;
        Self::new(Frame::lte(cell), fft_size, config, impairments, seed)
    }

    /// The same channel on a chosen instruction set.
    #[must_use]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self { isa, ..self }
    }

    fn new(
        frame: Frame,
        fft_size: usize,
        config: &ChannelConfig,
        impairments: &Impairments,
        seed: u64,
    ) -> Result<Self, Error> {
        ChannelConfig { timing_offset_s: 0.0, ..*config }.validate(frame.n_prb, frame.spacing_hz())?;
        let rule = "must be at most a millisecond either way";
        require(config.timing_offset_s.abs() <= 1e-3, "timing_offset_s", rule, LIMIT)?;
        require(config.prbs.is_none(), "prbs", "cannot be chosen on samples", LIMIT)?;
        check_range("fft_size", fft_size, frame.subcarriers()..=1 << 16, LIMIT)?;
        let rate_hz = fft_size as f64 * frame.spacing_hz();
        impairments.validate(config.antennas, rate_hz)?;
        let fading_hz = if let Profile::Fading { doppler_hz, .. } = config.profile { doppler_hz.into() } else { 0.0 };
        let rule = "may fade with at most a quarter of the subcarrier spacing on samples";
        require(fading_hz <= frame.spacing_hz() / 4.0, "profile", rule, LIMIT)?;

        let fraction = frame.subcarriers() as f64 / fft_size as f64;
        let delays: Box<[_]> = delays_s(config).iter().map(|delay_s| Delay::new(delay_s * rate_hz, fraction)).collect();
        let reach = delays.iter().map(Delay::inputs).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let taps = Taps::new(config, rate_hz);
        let mut channel = Self {
            isa: Isa::best(),
            config: *config,
            impairments: *impairments,
            fft_size,
            rate_hz,
            mixer: Mixer::new(delays, config.layers.into()),
            reach: reach.unwrap_or_default(),
            knot_spacing: BLOCK * (CYCLES_PER_KNOT * rate_hz / fading_hz / BLOCK as f64).clamp(1.0, 1024.0) as usize,
            knots: Vec::new(),
            slopes: vec![Complex32::ZERO; taps.count()].into(),
            taps,
            padded: Vec::new(),
            leakage_phase: Complex32::ONE,
            tone_phases: [0; MAX_ANTENNAS],
            noise: NoiseTable::new(),
            rng: Rng::with_seed(seed),
            now: 0,
        };
        channel.restart(seed);
        Ok(channel)
    }

    /// Goes to the start of the realisation `seed`, as if just built. Different seeds give independent fading and noise,
    /// and put a train at other places of its course.
    pub fn restart(&mut self, seed: u64) {
        (self.rng, self.now) = (self.taps.restart(seed), 0);
        self.leakage_phase = Complex32::cis(TAU as f32 * self.rng.f32());
        self.tone_phases.fill_with(|| self.rng.u64(..));
    }

    /// Lets `slots` NR slots or LTE subframes pass unused, at no cost.
    pub fn skip(&mut self, slots: u64) {
        // A slot lasts 15 symbols without their cyclic prefixes, on average over a subframe.
        self.now = self.now.wrapping_add(slots.wrapping_mul(15 * self.fft_size as u64));
    }

    /// The CFO and a train's Doppler shift together, at the next sample.
    #[doc(alias = "CFO")]
    pub fn frequency_offset_hz(&self) -> f64 {
        self.taps.frequency_hz(self.now)
    }

    /// Writes what the antennas receive of a burst, without noise, and moves on to its end.
    ///
    /// `sent` is ordered \[port\]\[time\], with a port for each of the configuration's layers. `received` is ordered
    /// likewise by antenna, and is as long in time. On average each antenna receives the mean of the ports' powers.
    pub fn propagate(&mut self, sent: &[Complex32], received: &mut [Complex32]) -> Result<(), Error> {
        self.burst_len(sent, received)?;
        received.fill(Complex32::ZERO);
        self.superimpose(sent, 0.0, received)
    }

    /// The same, but it adds to `received`, and the burst is `power_db` stronger: up to 100, or −∞ for a silent UE.
    pub fn superimpose(&mut self, sent: &[Complex32], power_db: f32, received: &mut [Complex32]) -> Result<(), Error> {
        let len = self.burst_len(sent, received)?;
        require(power_db <= 100.0, "power_db", "must be at most 100", LIMIT)?;
        if len > 0 {
            if power_db > f32::NEG_INFINITY {
                self.carry(sent, len, from_db(power_db).sqrt(), received);
            }
            self.add_tone(len, received);
        }
        self.now = self.now.wrapping_add(len as u64);
        Ok(())
    }

    /// Adds white noise to the samples of each antenna. Infinity adds none.
    ///
    /// It is `snr_db` below unit power in each bin of a unitary transform. With a modulator of gain 1, that is the mean SNR
    /// of a data RE at an antenna whose [`Impairments::antenna_noise_db`] is 0.
    pub fn add_noise(&mut self, snr_db: f32, received: &mut [Complex32]) -> Result<(), Error> {
        let (power, antennas) = (noise_power(snr_db)?, usize::from(self.config.antennas));
        check_len("received", received.len(), received.len().next_multiple_of(antennas))?;
        let len = (received.len() / antennas).max(1);
        for (samples, more_db) in received.chunks_exact_mut(len).zip(self.impairments.antenna_noise_db) {
            self.noise.add(&mut self.rng, power * from_db(more_db), samples);
        }
        Ok(())
    }

    fn burst_len(&self, sent: &[Complex32], received: &[Complex32]) -> Result<usize, Error> {
        let ports = usize::from(self.config.layers);
        check_len("sent", sent.len(), sent.len().next_multiple_of(ports))?;
        check_len("received", received.len(), sent.len() / ports * usize::from(self.config.antennas))?;
        Ok(sent.len() / ports)
    }

    fn carry(&mut self, sent: &[Complex32], len: usize, amplitude: f32, received: &mut [Complex32]) {
        let (lead, outputs) = (self.reach.start.min(0).unsigned_abs(), self.outputs(sent, len));
        let stride = lead + len + BLOCK + self.reach.end.max(0) as usize;
        self.pad(sent, len, lead, stride);
        let Self { isa, taps, mixer, padded, knots, slopes, knot_spacing, now, rate_hz, .. } = self;
        let (tick, count) = (|at: usize| now.wrapping_add(at as u64), taps.count());
        let (spacing, per_antenna) = (outputs.len().clamp(1, *knot_spacing), count / (received.len() / len));
        knots.resize((len.div_ceil(*knot_spacing) + 1) * count, Complex32::ZERO);
        let knots = &mut knots[..(outputs.len().div_ceil(spacing) + 1) * count];
        taps.write_gains(tick(outputs.start), spacing as u64, amplitude.into(), knots);
        for (knot, gains) in outputs.clone().step_by(spacing).zip(knots.windows(2 * count).step_by(count)) {
            let (end, (at_knot, next)) = (outputs.end.min(knot + spacing), gains.split_at(count));
            for (slope, (from, to)) in slopes.iter_mut().zip(at_knot.iter().zip(next)) {
                *slope = (to - from) / spacing as f32;
            }
            for start in (knot..end).step_by(BLOCK) {
                mixer.tune(taps.frequency_hz(tick(start + BLOCK / 2)) / *rate_hz);
                let (rotation, since_knot) = (taps.rotation(tick(start)), start - knot);
                let antennas = at_knot.chunks_exact(per_antenna).zip(slopes.chunks_exact(per_antenna));
                dispatch!(isa, |simd| {
                    mixer.load(simd, padded, stride, lead + start);
                    for ((at_knot, slopes), samples) in antennas.zip(received.chunks_exact_mut(len)) {
                        mixer.add_to(simd, &Gains { at_knot, slopes, since_knot, rotation }, &mut samples[start..]);
                    }
                });
            }
        }
    }

    /// The outputs that the burst reaches, apart from the silence at its ends.
    fn outputs(&self, sent: &[Complex32], len: usize) -> Range<usize> {
        let is_sent = |sample: &Complex32| *sample != Complex32::ZERO;
        let first = sent.chunks_exact(len).filter_map(|port| port.iter().position(is_sent)).min();
        let last = sent.chunks_exact(len).filter_map(|port| port.iter().rposition(is_sent)).max();
        let Some((first, last)) = first.zip(last) else { return 0..0 };
        let within = |input: usize, back: isize| (input + 1).saturating_add_signed(-back).min(len);
        within(first, self.reach.end)..within(last, self.reach.start)
    }

    fn pad(&mut self, sent: &[Complex32], len: usize, lead: usize, stride: usize) {
        self.padded.clear();
        for (index, port) in sent.chunks_exact(len).enumerate() {
            let start = index * stride + lead;
            self.padded.resize(start, Complex32::ZERO);
            self.padded.extend_from_slice(port);
            if let Some(dbc) = self.impairments.leakage_dbc {
                let powers =
                    port.iter().filter(|&&sample| sample != Complex32::ZERO).map(|it| f64::from(it.norm_sqr()));
                let (count, energy) = powers.fold((0.0, 0.0), |(count, energy), power| (count + 1.0, energy + power));
                let leakage = self.leakage_phase * (from_db(dbc) * (energy / count) as f32).sqrt();
                self.padded[start..].iter_mut().filter(|it| **it != Complex32::ZERO).for_each(|it| *it += leakage);
            }
            self.padded.resize((index + 1) * stride, Complex32::ZERO);
        }
    }

    fn add_tone(&self, len: usize, received: &mut [Complex32]) {
        let Some(Tone { frequency_hz, power_db }) = self.impairments.tone else { return };
        let (cycles, amplitude) = (frequency_hz / self.rate_hz, (from_db(power_db) / self.fft_size as f32).sqrt());
        let step = Complex64::cis(TAU * cycles);
        for (samples, phase) in received.chunks_exact_mut(len).zip(self.tone_phases) {
            let turns = fixed_turns(cycles).wrapping_mul(self.now).wrapping_add(phase);
            let mut phasor = Complex64::from_polar(amplitude.into(), TAU * turns as f64 / 2f64.powi(64));
            for sample in samples {
                *sample += Complex32::new(phasor.re as f32, phasor.im as f32);
                phasor *= step;
            }
        }
    }
}
