//! The grant of each slot.

use super::Repetition;
use super::config::{CONFIGURED, DYNAMIC, HOPPING};
use crate::error::{Error, check_range, require};
use crate::nr::pusch::{Grant, Payload, Plan, Uci, Ulsch};
use crate::nr::{Allocation, Carrier};

/// A repeated PUSCH that has been checked. The grant of each of its occasions plans without error.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub(super) carrier: Carrier,
    grant: Grant,
    pub(super) repetition: Repetition,
    block_bits: usize,
}

/// One transmission of a repeated PUSCH.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occasion {
    /// n, its number among the K.
    pub index: u8,
    /// How many slots after the schedule's grant it lies.
    pub offset: u16,
    /// The grant with this slot's number, PRBs, RV and UCI.
    pub grant: Grant,
}

impl Schedule {
    /// Repeats `grant` from its slot on, or names the field at fault.
    pub fn new(carrier: &Carrier, grant: &Grant, repetition: &Repetition) -> Result<Self, Error> {
        carrier.validate()?;
        carrier.check_slot(grant.slot)?;
        repetition.validate()?;
        let rv = grant.ulsch.map_or(0, |ulsch| ulsch.rv);
        check_range("rv", rv, 0..=3, "TS 38.212 §5.4.2.1")?;
        let rule = "must be 0 with repetition.rv_sequence, which gives every RV";
        require(rv == 0 || repetition.rv_sequence.is_none(), "rv", rule, CONFIGURED)?;
        if repetition.slots > 1 {
            require(grant.layers == 1, "layers", "must be 1 with repetition", DYNAMIC)?;
            require(grant.ulsch.is_some(), "data", "is needed, since only a transport block is repeated", DYNAMIC)?;
        }
        if repetition.inter_slot_hopping {
            require(grant.allocation.hops(), "repetition.inter_slot_hopping", "needs prb.second_hop", HOPPING)?;
            grant.allocation.locate(carrier)?;
        }

        let schedule = Self { carrier: *carrier, grant: *grant, repetition: *repetition, block_bits: 0 };
        // Only their UCI can make one occasion's grant valid and another's not.
        let [ack, csi] = repetition.uci_occasions();
        let plain = (repetition.start..repetition.slots).find(|&index| index != ack && index != csi);
        let block_bits = Plan::new(carrier, &schedule.nominal(ack).grant)?.block_bits();
        let has_uci = grant.uci.ack_bits > 0 || grant.uci.csi1_bits > 0 || grant.uci.csi2_bits > 0;
        for index in [Some(csi).filter(|_| csi != ack), plain].into_iter().flatten().filter(|_| has_uci) {
            Plan::new(carrier, &schedule.nominal(index).grant)?;
        }
        Ok(Self { block_bits, ..schedule })
    }

    /// A, the TBS in bits. It is that of one slot.
    #[doc(alias = "TBS")]
    pub fn block_bits(&self) -> usize {
        self.block_bits
    }

    /// The slots from the grant's to the last occasion's, both included.
    pub fn span(&self) -> u16 {
        self.repetition.offsets[usize::from(self.repetition.slots) - 1] + 1
    }

    /// The occasions that are sent, in order.
    pub fn occasions(&self) -> impl Iterator<Item = Occasion> {
        (0..self.repetition.slots).filter_map(|index| self.occasion(index))
    }

    /// Occasion `index`, if it is sent.
    pub fn occasion(&self, index: u8) -> Option<Occasion> {
        self.repetition.is_sent(index).then(|| self.nominal(index))
    }

    /// The occasion that is sent `offset` slots after the grant's, if there is one.
    pub fn at(&self, offset: u16) -> Option<Occasion> {
        let index = self.repetition.offsets[..self.repetition.slots.into()].binary_search(&offset).ok()?;
        self.occasion(index as u8)
    }

    fn nominal(&self, index: u8) -> Occasion {
        let Self { carrier, grant, repetition, .. } = self;
        let offset = repetition.offsets[usize::from(index)];
        let slot = (grant.slot + offset) % carrier.spacing.slots_per_frame();
        let allocation = match grant.allocation {
            // The hop follows the slot's number in the frame, not the occasion's.
            Allocation::Contiguous { start, count, second_hop: Some(second), .. } if repetition.inter_slot_hopping => {
                let hop = slot / u16::from(repetition.hopping_interval) % 2;
                Allocation::contiguous([start, second][usize::from(hop)], count)
            }
            allocation => allocation,
        };
        let ulsch = grant.ulsch.map(|ulsch| Ulsch { rv: repetition.rv(ulsch.rv, index), ..ulsch });
        let [ack, csi] = repetition.uci_occasions().map(|occasion| u16::from(occasion == index));
        let uci = Uci {
            ack_bits: ack * grant.uci.ack_bits,
            csi1_bits: csi * grant.uci.csi1_bits,
            csi2_bits: csi * grant.uci.csi2_bits,
            ..grant.uci
        };
        Occasion { index, offset, grant: Grant { slot, allocation, ulsch, uci, ..*grant } }
    }
}

impl Occasion {
    /// Whether it carries HARQ-ACK or CSI. Any CG-UCI is in every occasion.
    pub fn has_uci(&self) -> bool {
        self.grant.uci.ack_bits > 0 || self.grant.uci.csi1_bits > 0
    }

    /// What it carries of the `whole` PUSCH's bits.
    pub fn payload<'a>(&self, whole: &Payload<'a>) -> Payload<'a> {
        let uci = &self.grant.uci;
        let kept = |bytes: &'a [u8], bits: u16| if bits > 0 { bytes } else { &[] };
        Payload::new(whole.data)
            .with_ack(kept(whole.ack, uci.ack_bits))
            .with_csi(kept(whole.csi1, uci.csi1_bits), kept(whole.csi2, uci.csi1_bits))
    }
}
