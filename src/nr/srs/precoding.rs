//! The rank and the TPMI that suit a sounded channel best (TS 38.214 §6.1.1.1).

use num_complex::Complex32;

use crate::ChannelEstimate;
use crate::error::{Error, check_range};
use crate::nr::carrier::MAX_LAYERS;
use crate::nr::pusch::{CodebookSubset, Precoding};
use crate::receive::sounding::Capacity;

/// A higher rank or TPMI must be better by this factor, so that rounding does not decide among equals.
const BETTER: f32 = 1.0001;

/// What a UE's `PUSCH-Config` allows of the codebook. The default is all of it, with CP-OFDM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("TPMI", "rank", "RI"))]
pub struct PrecodingLimits {
    /// `codebookSubset`.
    pub codebook_subset: CodebookSubset,
    /// `maxRank`, 1..=4. Nor does the rank exceed the ports, or the antennas that hear the UE.
    pub max_rank: u8,
    /// The PUSCH has transform precoding, and so one layer and a codebook of its own.
    pub transform_precoding: bool,
}

/// The best layers and matrix for a PUSCH.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PrecodingChoice {
    /// The rank.
    pub layers: u8,
    /// The ports and the TPMI, as a PUSCH's grant takes them. It is `None` for an SRS on one port.
    pub precoding: Option<Precoding>,
    /// The bits in an RE: Σ log₂(1 + SINR) over the layers after an MMSE equaliser, as a mean over the sounded band.
    pub capacity: f32,
}

impl PrecodingChoice {
    /// The linear SINR at which each layer would carry its share of the capacity in a flat channel.
    pub fn sinr(&self) -> f32 {
        (self.capacity / f32::from(self.layers)).exp2() - 1.0
    }
}

impl Default for PrecodingLimits {
    fn default() -> Self {
        Self { codebook_subset: CodebookSubset::default(), max_rank: MAX_LAYERS, transform_precoding: false }
    }
}

impl PrecodingLimits {
    /// Checks them for an SRS on so many `ports`.
    pub fn validate(&self, ports: u8) -> Result<(), Error> {
        check_range("max_rank", self.max_rank, 1..=MAX_LAYERS, "TS 38.331 PUSCH-Config")?;
        self.codebook_subset.precodings(ports.max(2), 1).map(drop)
    }

    /// The allowed rank and TPMI of the highest capacity, or `None` if the SRS was not detected. Among equals, the lowest
    /// wins. It allocates nothing.
    ///
    /// The PUSCH is taken to have the SRS's power in an RE, times that of its matrix, and the noise of each antenna.
    pub fn select(&self, estimate: &ChannelEstimate) -> Result<Option<PrecodingChoice>, Error> {
        let ports = estimate.ports() as u8;
        self.validate(ports)?;
        let Some(channel) = Capacity::new(estimate) else { return Ok(None) };
        if ports == 1 {
            let capacity = channel.of(&[[1.0, 0.0, 0.0, 0.0].map(Complex32::from)], 1.0);
            return Ok(Some(PrecodingChoice { layers: 1, precoding: None, capacity }));
        }
        let most = if self.transform_precoding { 1 } else { self.max_rank.min(ports).min(channel.antennas) };
        let mut best = None::<PrecodingChoice>;
        for layers in (1..=most).rev() {
            if best.is_some_and(|best| best.capacity > BETTER * channel.bound(layers)) {
                continue;
            }
            for precoding in self.codebook_subset.precodings(ports, layers)? {
                let weights = precoding.weights(layers, self.transform_precoding)?;
                let capacity = channel.of(weights.columns, weights.factor());
                let beats = |best: PrecodingChoice| match best.layers == layers {
                    true => capacity > BETTER * best.capacity,
                    false => BETTER * capacity >= best.capacity,
                };
                if best.is_none_or(beats) {
                    best = Some(PrecodingChoice { layers, precoding: Some(precoding), capacity });
                }
            }
        }
        Ok(best)
    }
}
