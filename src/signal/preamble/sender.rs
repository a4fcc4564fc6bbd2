//! What the PRACH transmitters of LTE and NR are made of.

use num_complex::Complex32;

use super::synthesis::Synthesizer;
use super::{Burst, Preamble, Shape, spectrum};
use crate::error::{Error, check_len};
use crate::signal::ofdm::{Sample, Taper};
use crate::simd::Isa;

/// Makes preambles of a few shapes, at one gain.
#[derive(Clone, Debug)]
pub struct Sender {
    isa: Isa,
    gain: f32,
    taper: Option<Taper>,
    synthesizers: Vec<(Shape, Synthesizer)>,
}

impl Sender {
    /// For preambles that have the shape of one of `bursts`. It makes each of those once, so that the first real one does
    /// not wait for the system to page in code.
    pub fn new(isa: Isa, gain: f32, taper: Option<Taper>, bursts: &[Burst]) -> Self {
        let build = |burst: &Burst| {
            let mut synthesizer = Synthesizer::new(isa, burst.shape.len, burst.shape.period);
            let mut samples = vec![Complex32::ZERO; burst.span().len()];
            synthesizer.synthesize((1, 0), burst.placement(0), gain, &mut samples);
            (burst.shape, synthesizer)
        };
        Self { isa, gain, taper, synthesizers: bursts.iter().map(build).collect() }
    }

    /// Writes all the samples of the burst's slots: the preamble, and zeros around it.
    pub fn send<S: Sample>(&mut self, preamble: &Preamble, burst: &Burst, samples: &mut [S]) -> Result<(), Error> {
        check_len("samples", samples.len(), burst.samples)?;
        let (synthesizer, span) = (burst.shape.pick(&mut self.synthesizers)?, burst.span());
        samples[..span.start].fill(S::default());
        samples[span.end..].fill(S::default());
        let at = burst.placement(span.start);
        let samples = &mut samples[span];
        synthesizer.synthesize((preamble.root, preamble.cyclic_shift), at, self.gain, samples);
        if let Some(taper) = &self.taper {
            taper.rise(0, samples);
            taper.fall(samples);
        }
        Ok(())
    }

    /// Writes the preamble's subcarriers, without the gain.
    pub fn sequence(&self, preamble: &Preamble, sequence: &mut [Complex32]) -> Result<(), Error> {
        check_len("sequence", sequence.len(), preamble.set.len.into())?;
        spectrum(self.isa, preamble.root, preamble.cyclic_shift, sequence);
        Ok(())
    }
}
