//! From a plan to the preamble's samples, or to its sequence.

use num_complex::Complex32;

use super::Plan;
use crate::error::Error;
use crate::nr::{Carrier, OfdmConfig};
use crate::signal::ofdm::Sample;
use crate::signal::preamble::Sender;
use crate::simd::Isa;

/// Makes the preambles of any format, length and spacing for one carrier, with the sample rate, gain and windowing of its
/// [`Modulator`](crate::nr::Modulator).
///
/// At a gain of 1, one period is the unitary inverse DFT of a sequence of unit power, so the preamble has the power of a
/// PUSCH of the same bandwidth.
///
/// The samples are right at any [`OfdmConfig::carrier_hz`], and do not depend on it: TS 38.211 §5.4 upconverts a PRACH by
/// e^(j2πf_0·t), without the phase term that the other channels have in each symbol.
#[derive(Clone, Debug)]
pub struct Transmitter {
    carrier: Carrier,
    fft_size: usize,
    max_samples: usize,
    sender: Sender,
}

impl Transmitter {
    /// Plans the transforms and allocates every buffer.
    pub fn new(carrier: &Carrier, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(carrier, config, Isa::best())
    }

    /// As [`Transmitter::new`], on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        carrier.validate()?;
        let fft_size = config.validate(carrier)?;
        let bursts: Vec<_> = Plan::of_each_shape(carrier).map(|plan| plan.burst(fft_size)).collect();
        let max_samples = bursts.iter().map(|burst| burst.samples).max().unwrap_or(0);
        let sender = Sender::new(isa, config.gain, config.taper(carrier, fft_size), &bursts);
        Ok(Self { carrier: *carrier, fft_size, max_samples, sender })
    }

    /// The samples in the [`Plan::slots`] of `plan`.
    pub fn samples(&self, plan: &Plan) -> usize {
        plan.burst(self.fft_size).samples
    }

    /// No plan on this carrier has more [`Transmitter::samples`].
    pub fn max_samples(&self) -> usize {
        self.max_samples
    }

    /// The first of the plan's samples that lies within the preamble.
    pub(crate) fn first_sample(&self, plan: &Plan) -> usize {
        plan.burst(self.fft_size).span().start
    }

    /// Writes exactly [`Transmitter::samples`] samples, from the start of the plan's slot: s(t) of TS 38.211 §5.3.2, and
    /// zeros around it.
    pub fn transmit<S: Sample>(&mut self, plan: &Plan, samples: &mut [S]) -> Result<(), Error> {
        plan.check_carrier(&self.carrier)?;
        self.sender.send(&plan.preamble, &plan.burst(self.fft_size), samples)
    }

    /// Writes the preamble's [`Plan::sequence_len`] subcarriers, lowest first: y_u,v at unit power, without the gain.
    pub fn sequence(&self, plan: &Plan, sequence: &mut [Complex32]) -> Result<(), Error> {
        self.sender.sequence(&plan.preamble, sequence)
    }
}
