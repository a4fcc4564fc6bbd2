//! What the PRACH receivers of LTE and NR are made of.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::detector::Detector;
use super::search::Search;
use crate::error::{Error, check_len};
use crate::receive::{AntennaPowers, check_antennas, check_false_alarm_rate};
use crate::signal::ofdm::{Sample, Sealed, check_invertible};
use crate::signal::preamble::{Analyzer, Burst, LONG, PREAMBLES, PreambleSet, Shape, spectrum};
use crate::simd::Isa;

/// TS 36.104 §8.4.1 and TS 38.104 §8.4.1 allow 0.1%.
pub const DEFAULT_FALSE_ALARM_RATE: f64 = 3e-4;
/// That of the ETU profile (TS 36.104 Annex B.2), and a margin.
const DELAY_SPREAD_S: f32 = 5.4e-6;

/// A preamble that was found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Detection {
    /// Its index, 0..=63.
    #[doc(alias = "RAPID")]
    pub index: u8,
    /// The delay of its strongest path in seconds, positive if it is late.
    pub timing_offset_s: f32,
    /// T_A, the timing advance command for the random access response. In LTE it is the delay in steps of 16 T_s, within
    /// 0..=1282. In NR the steps are 16 T_s / 2^µ at the carrier's numerology, within 0..=3846.
    #[doc(alias = "TA")]
    pub timing_advance: u16,
    /// The mean power of one of its subcarriers on one antenna, summed over its paths. It is 1 for what a transmitter with
    /// the same gain sends.
    pub power: f32,
}

/// What one PRACH occasion held. Every number is finite, whatever was received.
#[derive(Clone, Copy, Debug)]
pub struct Reception<'a> {
    preambles: &'a [Detection],
    noise_power: f32,
    antennas: AntennaPowers,
}

impl<'a> Reception<'a> {
    /// The preambles that were found, by rising index.
    pub fn preambles(&self) -> &'a [Detection] {
        self.preambles
    }

    /// The mean power of noise and interference in one of the PRACH's subcarriers on one antenna, without the tones that
    /// were erased. From samples it is that of one repetition.
    pub fn noise_power(&self) -> f32 {
        self.noise_power
    }

    /// That power on each antenna, and beside it the power of all the preambles together.
    pub fn antennas(&self) -> AntennaPowers {
        self.antennas
    }
}

/// An occasion, in the terms that both standards have.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub set: PreambleSet,
    pub burst: Burst,
    /// How long one repetition lasts.
    pub period_s: f32,
    /// The step of a timing advance command, and the greatest command.
    pub advance_step_s: f32,
    pub max_advance: u16,
}

impl Target {
    /// How many repetitions are added up before the DFT. A short sequence's subcarriers are so far apart that a frequency
    /// offset hardly turns the phase within a pair.
    fn repetitions_in_a_group(&self) -> usize {
        if self.set.len == LONG { 1 } else { self.burst.repetitions.min(2) }
    }

    fn groups(&self) -> usize {
        self.burst.repetitions / self.repetitions_in_a_group()
    }
}

/// Searches occasions of a few shapes.
#[derive(Clone, Debug)]
pub struct Finder {
    gain: f32,
    antennas: usize,
    false_alarm_rate: f64,
    stages: Vec<(Shape, (Analyzer, Detector))>,
    preambles: ArrayVec<Detection, { PREAMBLES as usize }>,
}

impl Finder {
    /// For occasions that have the shape of one of `targets`, and no more repetitions. It searches each of those once, so
    /// that the first real one does not wait for the system to page in code.
    pub fn new(isa: Isa, gain: f32, antennas: u8, targets: &[Target]) -> Result<Self, Error> {
        check_invertible(gain.into())?;
        check_antennas(antennas)?;
        let antennas = usize::from(antennas);
        let build = |target: &Target| {
            let (shape, takes_pairs) = (target.burst.shape, target.repetitions_in_a_group() > 1);
            let mut analyzer = Analyzer::new(isa, shape, takes_pairs);
            let silence = vec![Complex32::ZERO; target.repetitions_in_a_group() * shape.period];
            analyzer.analyze(Complex32::received(&silence), &target.burst, gain);
            (shape, (analyzer, Detector::new(isa, shape.len, antennas, target.groups())))
        };
        let (stages, preambles) = (targets.iter().map(build).collect(), ArrayVec::new());
        let mut finder = Self { gain, antennas, false_alarm_rate: DEFAULT_FALSE_ALARM_RATE, stages, preambles };
        for target in targets {
            let mut sequence = vec![Complex32::ZERO; target.burst.shape.len];
            spectrum(isa, target.set.roots().next().map_or(1, |root| root.u), 0, &mut sequence);
            finder.receive_sequence(target, &sequence.repeat(antennas))?;
        }
        Ok(finder)
    }

    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        check_false_alarm_rate(rate)?;
        self.false_alarm_rate = rate;
        Ok(())
    }

    /// Searches the samples of the target's slots, on one antenna after another.
    pub fn receive<S: Sample>(&mut self, target: &Target, samples: &[S]) -> Result<Reception<'_>, Error> {
        let (burst, added) = (&target.burst, target.repetitions_in_a_group());
        check_len("samples", samples.len(), self.antennas * burst.samples)?;
        let (analyzer, detector) = burst.shape.pick(&mut self.stages)?;
        let antennas = samples.chunks_exact(burst.samples);
        let windows = antennas.flat_map(|samples| samples[burst.window()].chunks_exact(added * burst.shape.period));
        for (window, sequence) in windows.zip(detector.sequences_mut(target.groups())) {
            sequence.copy_from_slice(analyzer.analyze(S::received(window), burst, self.gain));
        }
        self.search(target, target.groups(), added)
    }

    /// The same from the target's subcarriers. Each antenna has one sequence, or one for each repetition.
    pub fn receive_sequence(&mut self, target: &Target, sequence: &[Complex32]) -> Result<Reception<'_>, Error> {
        let Burst { shape: shape @ Shape { len, .. }, repetitions, .. } = target.burst;
        let (groups, added) = match sequence.len() == self.antennas * repetitions * len {
            true => (target.groups(), target.repetitions_in_a_group()),
            false => (1, 1),
        };
        check_len("sequence", sequence.len(), self.antennas * groups * added * len)?;
        let (_, detector) = shape.pick(&mut self.stages)?;
        for (group, to) in sequence.chunks_exact(added * len).zip(detector.sequences_mut(groups)) {
            let (first, second) = group.split_at(len);
            to.copy_from_slice(first);
            to.iter_mut().zip(second).for_each(|(mean, second)| *mean = 0.5 * *mean + 0.5 * second);
        }
        self.search(target, groups, added)
    }

    /// Each of an antenna's `groups` is the mean of `added` repetitions.
    fn search(&mut self, target: &Target, groups: usize, added: usize) -> Result<Reception<'_>, Error> {
        let (Target { set, burst, .. }, len) = (*target, f32::from(target.set.len));
        let sample_s = target.period_s / len;
        let search = Search {
            set,
            groups,
            false_alarm_rate: self.false_alarm_rate,
            prefix: (burst.origin - burst.start) as f32 / burst.shape.period as f32 * len,
            window: burst.repetitions as f32 * len,
            delay_spread: DELAY_SPREAD_S / sample_s,
        };
        let ((_, detector), preambles) = (burst.shape.pick(&mut self.stages)?, &mut self.preambles);
        preambles.clear();
        let (powers, noise_power) = detector.detect(&search, |found| {
            let timing_offset_s = found.delay * sample_s;
            let timing_advance = ((timing_offset_s / target.advance_step_s).round() as u16).min(target.max_advance);
            preambles.push(Detection { index: found.index, timing_offset_s, timing_advance, power: found.power });
        });
        preambles.sort_unstable_by_key(|found| found.index);
        let in_a_repetition = |noise: f32| (noise * added as f32).min(f32::MAX);
        let powers = powers[..self.antennas].iter().map(|&(signal, noise)| (signal, in_a_repetition(noise)));
        Ok(Reception { preambles, noise_power: in_a_repetition(noise_power), antennas: AntennaPowers::new(powers) })
    }
}
