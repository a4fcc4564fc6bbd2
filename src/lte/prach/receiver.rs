//! From samples, or the sequence, to the preambles in them.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::format::UNITS_PER_SECOND;
use super::{Format, PREAMBLES, Plan};
use crate::error::{Error, check_len};
use crate::lte::{Cell, OfdmConfig};
use crate::receive::preamble::{Detector, Search};
use crate::receive::{check_antennas, check_false_alarm_rate};
use crate::signal::ofdm::{Sample, check_invertible};
use crate::signal::preamble::{Analyzer, spectrum};
use crate::simd::Isa;

/// That of the ETU profile (TS 36.104 Annex B.2), and a margin.
const DELAY_SPREAD_S: f32 = 5.4e-6;
/// The step of a timing advance command in T_s, and the greatest command in a response (TS 36.213 §4.2.3).
const TIMING_ADVANCE_STEP: f32 = 16.0;
const MAX_TIMING_ADVANCE: f32 = 1282.0;

/// A preamble that was found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// Its index, 0..=63.
    #[doc(alias = "RAPID")]
    pub index: u8,
    /// The delay of its strongest path in seconds, positive if it is late.
    pub timing_offset_s: f32,
    /// T_A, the timing advance command for the random access response: the delay in steps of 16 T_s, within 0..=1282.
    #[doc(alias = "TA")]
    pub timing_advance: u16,
    /// The mean power of one of its subcarriers on one antenna, summed over its paths. It is 1 for what a
    /// [`Transmitter`](super::Transmitter) with the same gain sends.
    pub power: f32,
}

/// What one PRACH occasion held. Every number is finite, whatever was received.
#[derive(Clone, Copy, Debug)]
pub struct Reception<'a> {
    preambles: &'a [Detection],
    noise_power: f32,
}

impl<'a> Reception<'a> {
    /// The preambles that were found, by rising index.
    pub fn preambles(&self) -> &'a [Detection] {
        self.preambles
    }

    /// The mean power of noise and interference in one of the PRACH's subcarriers on one antenna.
    pub fn noise_power(&self) -> f32 {
        self.noise_power
    }
}

/// Searches a PRACH occasion for all 64 preambles of a cell.
///
/// It takes any format and any roots. It keeps the last plan's roots, so a search is a little slower when they change.
#[derive(Clone, Debug)]
pub struct Receiver {
    cell: Cell,
    fft_size: usize,
    gain: f32,
    antennas: usize,
    false_alarm_rate: f64,
    /// For the long sequence, and for the short one.
    stages: [(Analyzer, Detector); 2],
    preambles: ArrayVec<Detection, PREAMBLES>,
}

impl Receiver {
    /// The false-alarm rate until it is set. TS 36.104 §8.4.1 allows 0.1%.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = 3e-4;

    /// Plans the transforms and allocates every buffer, for 1..=4 `antennas`. Samples are divided by the gain of
    /// `config`, as in a [`Demodulator`](crate::lte::Demodulator).
    pub fn new(cell: &Cell, config: &OfdmConfig, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(cell, config, antennas, Isa::best())
    }

    /// As [`Receiver::new`], on a chosen instruction set.
    pub fn with_isa(cell: &Cell, config: &OfdmConfig, antennas: u8, isa: Isa) -> Result<Self, Error> {
        let fft_size = config.validate(cell)?;
        check_invertible(config.gain.into())?;
        check_antennas(antennas)?;
        let (antennas, formats) = (usize::from(antennas), [Format::F2, Format::F4]);
        let stages = formats.map(|format| {
            let (len, period) = (format.sequence_len(), format.subcarrier_ratio() * fft_size);
            (Analyzer::new(isa, len, period), Detector::new(isa, len, antennas * format.repetitions()))
        });
        let (gain, false_alarm_rate, preambles) = (config.gain, Self::DEFAULT_FALSE_ALARM_RATE, ArrayVec::new());
        let mut receiver = Self { cell: *cell, fft_size, gain, antennas, false_alarm_rate, stages, preambles };
        for format in [Format::F0, Format::F4] {
            let plan = Plan::for_warm_up(cell, format)?;
            receiver.receive(&plan, &vec![Complex32::ZERO; antennas * plan.samples(fft_size)])?;
            let mut sequence = vec![Complex32::ZERO; plan.sequence_len()];
            spectrum(isa, plan.root(), plan.cyclic_shift(), &mut sequence);
            receiver.receive_sequence(&plan, &sequence.repeat(antennas))?;
        }
        Ok(receiver)
    }

    /// Sets the probability that noise alone gives any preamble in an occasion.
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        check_false_alarm_rate(rate)?;
        self.false_alarm_rate = rate;
        Ok(())
    }

    /// One antenna's samples in the [`Plan::subframes`] of `plan`.
    pub fn samples(&self, plan: &Plan) -> usize {
        plan.samples(self.fft_size)
    }

    /// Searches `samples`, ordered \[antenna\]\[time\], with [`Receiver::samples`] for each antenna from the start of the
    /// plan's first subframe. The plan's own preamble plays no part.
    pub fn receive<S: Sample>(&mut self, plan: &Plan, samples: &[S]) -> Result<Reception<'_>, Error> {
        self.cell.check_same_grid(plan.cell())?;
        let (format, per_antenna) = (plan.grant().format, self.samples(plan));
        check_len("samples", samples.len(), self.antennas * per_antenna)?;
        let (start, period) = (plan.window_start(self.fft_size), format.subcarrier_ratio() * self.fft_size);
        let placement = plan.placement(self.fft_size, start);
        let (analyzer, detector) = &mut self.stages[usize::from(format.is_short())];
        // Each repetition is a branch of its own: at an offset of 625 Hz, their sum would be zero.
        let windows = samples
            .chunks_exact(per_antenna)
            .flat_map(|samples| samples[start..].chunks_exact(period).take(format.repetitions()));
        for (branch, window) in windows.enumerate() {
            detector.branch_mut(branch).copy_from_slice(analyzer.analyze(S::received(window), placement, self.gain));
        }
        Ok(self.search(plan, self.antennas * format.repetitions()))
    }

    /// The same from the PRACH's subcarriers, ordered \[antenna\]\[subcarrier\], as a radio that does the DFT delivers them.
    /// In formats 2 and 3, give the mean of the two repetitions.
    pub fn receive_sequence(&mut self, plan: &Plan, sequence: &[Complex32]) -> Result<Reception<'_>, Error> {
        check_len("sequence", sequence.len(), self.antennas * plan.sequence_len())?;
        let (_, detector) = &mut self.stages[usize::from(plan.grant().format.is_short())];
        for (branch, sequence) in sequence.chunks_exact(plan.sequence_len()).enumerate() {
            detector.branch_mut(branch).copy_from_slice(sequence);
        }
        Ok(self.search(plan, self.antennas))
    }

    fn search(&mut self, plan: &Plan, branches: usize) -> Reception<'_> {
        let (format, sample_s) = (plan.grant().format, plan.grant().format.sample_s());
        let search = Search {
            set: plan.set,
            branches,
            false_alarm_rate: self.false_alarm_rate,
            prefix: format.prefix() as f32 / UNITS_PER_SECOND / sample_s,
            delay_spread: DELAY_SPREAD_S / sample_s,
        };
        let (_, detector) = &mut self.stages[usize::from(format.is_short())];
        self.preambles.clear();
        self.preambles.extend(detector.detect(&search).map(|(index, found)| {
            let timing_offset_s = found.delay * sample_s;
            let steps = (timing_offset_s * UNITS_PER_SECOND / TIMING_ADVANCE_STEP).round();
            let timing_advance = steps.clamp(0.0, MAX_TIMING_ADVANCE) as u16;
            Detection { index, timing_offset_s, timing_advance, power: found.power }
        }));
        Reception { preambles: &self.preambles, noise_power: detector.noise_power() }
    }
}
