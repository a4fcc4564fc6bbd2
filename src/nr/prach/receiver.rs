//! From samples, or the sequence, to the preambles in them.

use num_complex::Complex32;

use super::timing::{KAPPA, TC_PER_SECOND};
use super::{Plan, Reception};
use crate::error::Error;
use crate::nr::{Carrier, OfdmConfig};
use crate::receive::preamble::{DEFAULT_FALSE_ALARM_RATE, Finder, Target};
use crate::signal::ofdm::Sample;
use crate::simd::Isa;

/// The step of a timing advance command at 15 kHz in T_c, and the greatest command in a response (TS 38.213 §4.2).
const TIMING_ADVANCE_STEP: i64 = 16 * KAPPA;
const MAX_TIMING_ADVANCE: u16 = 3846;

/// Searches a PRACH occasion for all its 64 preambles.
///
/// It takes any format, length, spacing and roots. It keeps the last plan's roots, so a search is a little slower when
/// they change.
#[derive(Clone, Debug)]
pub struct Receiver {
    carrier: Carrier,
    fft_size: usize,
    finder: Finder,
}

impl Receiver {
    /// The false-alarm rate until it is set. TS 38.104 §8.4.1 allows 0.1%.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = DEFAULT_FALSE_ALARM_RATE;

    /// Plans the transforms and allocates every buffer, for 1..=8 `antennas`. Samples are divided by the gain of
    /// `config`, as in a [`Demodulator`](crate::nr::Demodulator).
    pub fn new(carrier: &Carrier, config: &OfdmConfig, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(carrier, config, antennas, Isa::best())
    }

    /// As [`Receiver::new`], on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, config: &OfdmConfig, antennas: u8, isa: Isa) -> Result<Self, Error> {
        carrier.validate()?;
        let fft_size = config.validate(carrier)?;
        let targets: Vec<_> = Plan::of_each_shape(carrier).map(|plan| target(&plan, fft_size)).collect();
        Ok(Self { carrier: *carrier, fft_size, finder: Finder::new(isa, config.gain, antennas, &targets)? })
    }

    /// Sets the probability that noise alone gives any preamble in an occasion.
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        self.finder.set_false_alarm_rate(rate)
    }

    /// One antenna's samples in the [`Plan::slots`] of `plan`.
    pub fn samples(&self, plan: &Plan) -> usize {
        plan.burst(self.fft_size).samples
    }

    /// Searches `samples`, ordered \[antenna\]\[time\], with [`Receiver::samples`] for each antenna from the start of the
    /// plan's slot. The plan's own preamble plays no part.
    pub fn receive<S: Sample>(&mut self, plan: &Plan, samples: &[S]) -> Result<Reception<'_>, Error> {
        plan.check_carrier(&self.carrier)?;
        self.finder.receive(&target(plan, self.fft_size), samples)
    }

    /// The same from the PRACH's subcarriers, as an O-RAN radio that does the DFT delivers them.
    ///
    /// They are ordered \[antenna\]\[subcarrier\], with the repetitions added up; the powers are then those of that sum. Or
    /// they are ordered \[antenna\]\[repetition\]\[subcarrier\], which withstands a frequency offset as well as samples do.
    pub fn receive_sequence(&mut self, plan: &Plan, sequence: &[Complex32]) -> Result<Reception<'_>, Error> {
        plan.check_carrier(&self.carrier)?;
        self.finder.receive_sequence(&target(plan, self.fft_size), sequence)
    }
}

fn target(plan: &Plan, fft_size: usize) -> Target {
    Target {
        set: plan.preamble.set,
        burst: plan.burst(fft_size),
        period_s: (plan.spacing_hz() as f32).recip(),
        advance_step_s: (TIMING_ADVANCE_STEP >> plan.carrier().spacing.numerology()) as f32 / TC_PER_SECOND as f32,
        max_advance: MAX_TIMING_ADVANCE,
    }
}
