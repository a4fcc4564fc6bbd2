//! How heavily a PUSCH is loaded, and so how strong it must be.

use crate::job::Job;
use crate::job::senders::Senders;
use crate::{Element, Error};

#[derive(Clone, Copy, Debug)]
pub(super) struct Load {
    /// The transport blocks' bits for each RE of a layer that carries any bits.
    pub data_bits: f32,
    /// The coded bits likewise: the modulation order.
    pub coded_bits: f32,
}

impl Load {
    /// That of `job`, if it has a transport block.
    pub fn of(senders: &mut Senders, job: &Job) -> Result<Option<Self>, Error> {
        let data: usize = job.channel.expected().transport_blocks.iter().map(|block| block.bits.len()).sum();
        if data == 0 {
            return Ok(None);
        }
        let payloads = job.payloads(0);
        let (map, codewords) =
            (job.channel.element_map(&payloads)?, job.channel.codewords(&mut senders.transmitters, &payloads)?);
        let has_bits =
            |kind: &Element| !matches!(kind, Element::Dmrs | Element::Ptrs | Element::Empty | Element::Unsent);
        let per_layer: usize = map.counts(0).iter().filter(|(kind, _)| has_bits(kind)).map(|(_, count)| count).sum();
        let res = (per_layer.max(1) * usize::from(job.channel.layers())) as f32;
        let coded = 8 * codewords.iter().map(|(_, bytes)| bytes.len()).sum::<usize>();
        Ok(Some(Self { data_bits: data as f32 / res, coded_bits: coded as f32 / res }))
    }

    /// The SINR below which no receiver could decode it.
    pub fn capacity_db(self) -> f32 {
        10.0 * (self.data_bits.exp2() - 1.0).log10()
    }

    /// The EVM that symbols show if they are spread evenly over the constellation's cells.
    pub fn scattered_evm(self) -> f32 {
        (self.coded_bits.round().max(2.0).exp2() - 1.0).sqrt().recip()
    }
}
