//! From a plan to the preamble's samples, or to its sequence.

use num_complex::Complex32;

use super::Plan;
use crate::error::Error;
use crate::lte::{Cell, OfdmConfig};
use crate::signal::ofdm::Sample;
use crate::signal::preamble::Sender;
use crate::simd::Isa;

/// Makes the preambles of any format for one cell, with the sample rate, gain and windowing of its
/// [`Modulator`](crate::lte::Modulator).
///
/// At a gain of 1, one period is the unitary inverse DFT of a sequence of unit power. The preamble then has the power of 70
/// subcarriers of a PUSCH.
#[derive(Clone, Debug)]
pub struct Transmitter {
    cell: Cell,
    fft_size: usize,
    sender: Sender,
}

impl Transmitter {
    /// Plans the transforms and allocates every buffer.
    pub fn new(cell: &Cell, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(cell, config, Isa::best())
    }

    /// As [`Transmitter::new`], on a chosen instruction set.
    pub fn with_isa(cell: &Cell, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        let fft_size = config.validate(cell)?;
        let bursts = Plan::of_each_shape(cell)?.map(|plan| plan.burst(fft_size));
        Ok(Self { cell: *cell, fft_size, sender: Sender::new(isa, config.gain, config.taper(cell, fft_size), &bursts) })
    }

    /// The samples in the [`Plan::subframes`] of `plan`.
    pub fn samples(&self, plan: &Plan) -> usize {
        plan.burst(self.fft_size).samples
    }

    /// Writes exactly [`Transmitter::samples`] samples, from the start of the plan's first subframe: s(t) of TS 36.211
    /// §5.7.3, and zeros around it.
    pub fn transmit<S: Sample>(&mut self, plan: &Plan, samples: &mut [S]) -> Result<(), Error> {
        self.cell.check_same_grid(plan.cell())?;
        self.sender.send(&plan.preamble, &plan.burst(self.fft_size), samples)
    }

    /// Writes the preamble's [`Plan::sequence_len`] subcarriers, lowest first: the unitary DFT of x_u,v, without the gain.
    pub fn sequence(&self, plan: &Plan, sequence: &mut [Complex32]) -> Result<(), Error> {
        self.sender.sequence(&plan.preamble, sequence)
    }
}
