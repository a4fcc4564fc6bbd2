//! From a plan to the preamble's samples, or to its sequence.

use num_complex::Complex32;

use super::{Format, Plan};
use crate::error::{Error, check_len};
use crate::lte::{Cell, OfdmConfig};
use crate::signal::ofdm::Sample;
use crate::signal::preamble::{Synthesizer, spectrum};
use crate::simd::Isa;

/// Makes the preambles of any format for one cell, at the sample rate and gain of its [`Modulator`](crate::lte::Modulator).
///
/// At a gain of 1, one period is the unitary inverse DFT of a sequence of unit power. The preamble then has the power of 70
/// subcarriers of a PUSCH.
#[derive(Clone, Debug)]
pub struct Transmitter {
    isa: Isa,
    cell: Cell,
    fft_size: usize,
    gain: f32,
    /// For the long sequence, and for the short one.
    synthesizers: [Synthesizer; 2],
}

impl Transmitter {
    /// Plans the transforms and allocates every buffer.
    pub fn new(cell: &Cell, config: &OfdmConfig) -> Result<Self, Error> {
        Self::with_isa(cell, config, Isa::best())
    }

    /// As [`Transmitter::new`], on a chosen instruction set.
    pub fn with_isa(cell: &Cell, config: &OfdmConfig, isa: Isa) -> Result<Self, Error> {
        let (fft_size, formats) = (config.validate(cell)?, [Format::F0, Format::F4]);
        let synthesizers = formats.map(|it| Synthesizer::new(isa, it.sequence_len(), it.subcarrier_ratio() * fft_size));
        let mut transmitter = Self { isa, cell: *cell, fft_size, gain: config.gain, synthesizers };
        for format in formats {
            let plan = Plan::for_warm_up(cell, format)?;
            transmitter.transmit(&plan, &mut vec![Complex32::ZERO; plan.samples(fft_size)])?;
        }
        Ok(transmitter)
    }

    /// The samples in the [`Plan::subframes`] of `plan`.
    pub fn samples(&self, plan: &Plan) -> usize {
        plan.samples(self.fft_size)
    }

    /// Writes exactly [`Transmitter::samples`] samples, from the start of the plan's first subframe: s(t) of TS 36.211
    /// §5.7.3, and zeros around it.
    pub fn transmit<S: Sample>(&mut self, plan: &Plan, samples: &mut [S]) -> Result<(), Error> {
        self.cell.check_same_grid(plan.cell())?;
        check_len("samples", samples.len(), self.samples(plan))?;
        let span = plan.sample_span(self.fft_size);
        let placement = plan.placement(self.fft_size, span.start);
        samples[..span.start].fill(S::default());
        samples[span.end..].fill(S::default());
        let synthesizer = &mut self.synthesizers[usize::from(plan.grant().format.is_short())];
        synthesizer.synthesize((plan.root(), plan.cyclic_shift()), placement, self.gain, &mut samples[span]);
        Ok(())
    }

    /// Writes the preamble's [`Plan::sequence_len`] subcarriers, lowest first: the unitary DFT of x_u,v, without the gain.
    pub fn sequence(&self, plan: &Plan, sequence: &mut [Complex32]) -> Result<(), Error> {
        check_len("sequence", sequence.len(), plan.sequence_len())?;
        spectrum(self.isa, plan.root(), plan.cyclic_shift(), sequence);
        Ok(())
    }
}
