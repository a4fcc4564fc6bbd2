//! From samples, or the sequence, to the preambles in them.

use num_complex::Complex32;

use super::format::UNITS_PER_SECOND;
use super::{Plan, Reception};
use crate::error::Error;
use crate::lte::{Cell, OfdmConfig};
use crate::receive::preamble::{DEFAULT_FALSE_ALARM_RATE, Finder, Target};
use crate::signal::ofdm::Sample;
use crate::simd::Isa;

/// The step of a timing advance command in T_s, and the greatest command in a response (TS 36.213 §4.2.3).
const TIMING_ADVANCE_STEP: f32 = 16.0;
const MAX_TIMING_ADVANCE: u16 = 1282;

/// Searches a PRACH occasion for all 64 preambles of a cell.
///
/// It takes any format and any roots. It keeps the last plan's roots, so a search is a little slower when they change.
#[derive(Clone, Debug)]
pub struct Receiver {
    cell: Cell,
    fft_size: usize,
    finder: Finder,
}

impl Receiver {
    /// The false-alarm rate until it is set. TS 36.104 §8.4.1 allows 0.1%.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = DEFAULT_FALSE_ALARM_RATE;

    /// Plans the transforms and allocates every buffer, for 1..=8 `antennas`. Samples are divided by the gain of
    /// `config`, as in a [`Demodulator`](crate::lte::Demodulator).
    pub fn new(cell: &Cell, config: &OfdmConfig, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(cell, config, antennas, Isa::best())
    }

    /// As [`Receiver::new`], on a chosen instruction set.
    pub fn with_isa(cell: &Cell, config: &OfdmConfig, antennas: u8, isa: Isa) -> Result<Self, Error> {
        let fft_size = config.validate(cell)?;
        let targets = Plan::of_each_shape(cell)?.map(|plan| target(&plan, fft_size));
        Ok(Self { cell: *cell, fft_size, finder: Finder::new(isa, config.gain, antennas, &targets)? })
    }

    /// Sets the probability that noise alone gives any preamble in an occasion.
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        self.finder.set_false_alarm_rate(rate)
    }

    /// One antenna's samples in the [`Plan::subframes`] of `plan`.
    pub fn samples(&self, plan: &Plan) -> usize {
        plan.burst(self.fft_size).samples
    }

    /// Searches `samples`, ordered \[antenna\]\[time\], with [`Receiver::samples`] for each antenna from the start of the
    /// plan's first subframe. The plan's own preamble plays no part.
    pub fn receive<S: Sample>(&mut self, plan: &Plan, samples: &[S]) -> Result<Reception<'_>, Error> {
        self.cell.check_same_grid(plan.cell())?;
        self.finder.receive(&target(plan, self.fft_size), samples)
    }

    /// The same from the PRACH's subcarriers, ordered \[antenna\]\[subcarrier\], as a radio that does the DFT delivers them.
    /// In formats 2 and 3, give the mean of the two repetitions; or both, ordered \[antenna\]\[repetition\]\[subcarrier\].
    pub fn receive_sequence(&mut self, plan: &Plan, sequence: &[Complex32]) -> Result<Reception<'_>, Error> {
        self.finder.receive_sequence(&target(plan, self.fft_size), sequence)
    }
}

fn target(plan: &Plan, fft_size: usize) -> Target {
    Target {
        set: plan.preamble.set,
        burst: plan.burst(fft_size),
        period_s: plan.grant().format.period() as f32 / UNITS_PER_SECOND,
        advance_step_s: TIMING_ADVANCE_STEP / UNITS_PER_SECOND,
        max_advance: MAX_TIMING_ADVANCE,
    }
}
