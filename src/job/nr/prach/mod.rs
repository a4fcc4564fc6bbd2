//! The `nr-prach` job.

mod fields;
mod read;

use num_complex::Complex32;

use super::carrier::NrCarrier;
use crate::job::cache::Cache;
use crate::job::carrier::CarrierSpec;
use crate::job::channel::{Channel, Extent, OwnWaveform, Samples, Submission, Transmit};
use crate::job::channels::ChannelSpec;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::Bits;
use crate::job::preambles::{self, Preambles};
use crate::nr::prach::{Grant, Plan, Receiver, Transmitter};
use crate::nr::{Carrier, OfdmConfig};
use crate::{ElementMap, Error, Explanation, Grid};

pub const SPEC: ChannelSpec = ChannelSpec {
    name: "nr-prach",
    about: "An NR PRACH preamble (TS 38.211 §6.3.3).",
    groups: fields::GROUPS,
    read: read::read,
    harq_ack_fields: &[],
};

#[derive(Debug)]
struct Prach {
    plan: Plan,
    carrier: NrCarrier,
}

impl Prach {
    fn plan_for(&self, occasion: Occasion) -> Result<Plan, Error> {
        Plan::new(self.plan.carrier(), &Grant { slot: occasion.slot, ..*self.plan.grant() })
    }

    /// A transmitter or receiver serves every bandwidth part.
    fn whole_carrier(&self) -> Carrier {
        Carrier { bwp: None, ..self.carrier.carrier }
    }

    fn cached_transmitter<'a>(&self, cache: &'a mut Cache) -> Result<&'a mut Transmitter, Error> {
        let (carrier, config) = (self.whole_carrier(), self.carrier.config);
        cache.get_or_build((carrier, config), |isa| Transmitter::with_isa(&carrier, &config, isa))
    }

    fn receiver<'a>(&self, cache: &'a mut Cache, config: OfdmConfig, antennas: u8) -> Result<&'a mut Receiver, Error> {
        let carrier = self.whole_carrier();
        cache.get_or_build((carrier, config, antennas), |isa| Receiver::with_isa(&carrier, &config, antennas, isa))
    }
}

impl Channel for Prach {
    fn carrier(&self) -> &dyn CarrierSpec {
        &self.carrier
    }

    fn occasion(&self) -> Occasion {
        Occasion { period: self.plan.period().into(), ..self.carrier.occasion(1) }
    }

    fn slots(&self) -> u16 {
        self.plan.slots().into()
    }

    fn own_waveform(&self) -> Option<&dyn OwnWaveform> {
        Some(self)
    }

    fn counts(&self) -> Result<Vec<(&'static str, usize)>, Error> {
        Ok(preambles::counts(&self.plan.preamble))
    }

    fn element_map(&self, _: &[Bits]) -> Result<ElementMap, Error> {
        Ok(self.plan.element_map())
    }

    fn explain(&self, _: &[Bits]) -> Result<Explanation, Error> {
        Ok(self.plan.explain())
    }

    fn transmitter<'a>(&'a self, cache: &'a mut Cache) -> Result<Transmit<'a>, Error> {
        let transmitter = self.cached_transmitter(cache)?;
        Ok(Box::new(|occasion, _, grids| transmitter.sequence(&self.plan_for(occasion)?, &mut grids[0])))
    }

    fn submission<'a>(&'a self, _: &'a [Bits]) -> Submission<'a> {
        self.carrier.submission(|work, _| work.push_prach(self.plan.grant()))
    }

    fn expected(&self) -> DecodedFields {
        Preambles::expecting(self.plan.grant().preamble)
    }

    fn receive(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        grids: &[Grid],
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let receiver = self.receiver(cache, self.carrier.config, grids[0].layers() as u8)?;
        receiver.receive_sequence(&self.plan_for(occasion)?, &grids[0]).map(|found| Preambles::report(found, decoded))
    }
}

impl OwnWaveform for Prach {
    fn sequence_len(&self) -> usize {
        self.plan.sequence_len()
    }

    fn extent(&self) -> Extent {
        let (symbols, subcarriers) = self.plan.extent();
        Extent { symbols, subcarriers }
    }

    fn synthesize(&self, cache: &mut Cache, occasion: Occasion, samples: &mut [Complex32]) -> Result<(), Error> {
        self.cached_transmitter(cache)?.transmit(&self.plan_for(occasion)?, samples)
    }

    fn receive_samples(
        &self,
        cache: &mut Cache,
        occasion: Occasion,
        samples: &Samples,
        decoded: &mut DecodedFields,
    ) -> Result<(), Error> {
        let config = OfdmConfig { fft_size: Some(samples.fft_size), ..self.carrier.config };
        let receiver = self.receiver(cache, config, samples.antennas as u8)?;
        receiver.receive(&self.plan_for(occasion)?, &samples.values).map(|found| Preambles::report(found, decoded))
    }
}
