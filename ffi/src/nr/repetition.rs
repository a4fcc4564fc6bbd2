//! NR's PUSCH repetition type A.

use ulphy::nr::Allocation;
use ulphy::nr::repetition::{Repetition, RvSequence, Schedule};

pub use self::ulphy_nr_rv_sequence::*;
use crate::args::{call, read};
use crate::members::{narrow_all, refuse};
use crate::*;

/// `repK-RV`: the RVs of a configured grant's occasions.
#[repr(u32)]
pub enum ulphy_nr_rv_sequence {
    /// 0, 2, 3, 1.
    ULPHY_NR_RV_0231 = 0,
    /// 0, 3, 0, 3.
    ULPHY_NR_RV_0303 = 1,
    /// Always 0, as without `repK-RV`.
    ULPHY_NR_RV_0000 = 2,
}

/// How an NR PUSCH is repeated, by type A (TS 38.214 §6.1.2.1, §6.1.2.3.1). Its occasions are numbered from 0.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pusch_repetition {
    /// The struct's size.
    pub size: u32,
    /// K, the occasions, 1..=32. Default 1.
    pub slots: u32,
    /// Flag: the slots of odd number lie at the grant's `prb_second_hop`, and none hops within itself.
    pub inter_slot_hopping: u32,
    /// `pusch-FrequencyHoppingInterval`: the slots from one hop to the next, 1..=32. Default 1.
    pub hopping_interval: u32,
    /// A `ulphy_nr_rv_sequence`, on a configured grant. Default `ULPHY_NONE`: the cycle 0, 2, 3, 1 from the grant's `rv`.
    pub rv_sequence: u32,
    /// The occasion in which a configured grant starts.
    pub start: u32,
    /// How many slots after the grant's each occasion lies: rising, and at most 319. Default 0, 1, 2 and so on.
    pub offsets: [u32; 32],
    /// Bit n drops occasion n, with any UCI in it. The others keep their slots and RVs.
    pub omitted: u32,
    /// The occasion that carries the grant's HARQ-ACK. Default `ULPHY_NONE`: `start`.
    pub ack_occasion: u32,
    /// The occasion that carries its CSI. Default `ULPHY_NONE`: `start`.
    pub csi_occasion: u32,
}

growable!(ulphy_nr_pusch_repetition, ulphy_nr_pusch_repetition_init, last: csi_occasion,
    slots: 1,
    hopping_interval: 1,
    rv_sequence: ULPHY_NONE,
    offsets: Repetition::new(1).offsets.map(u32::from),
    ack_occasion: ULPHY_NONE,
    csi_occasion: ULPHY_NONE,
);

impl ulphy_nr_pusch_repetition {
    fn convert(&self) -> Outcome<Repetition> {
        let mut repetition = Repetition::new(int!(self.slots));
        repetition.inter_slot_hopping = flag!(self.inter_slot_hopping);
        repetition.hopping_interval = int!(self.hopping_interval);
        repetition.rv_sequence = choose!(self.rv_sequence,
            ULPHY_NR_RV_0231 => Some(RvSequence::S0231),
            ULPHY_NR_RV_0303 => Some(RvSequence::S0303),
            ULPHY_NR_RV_0000 => Some(RvSequence::S0000),
            ULPHY_NONE => None,
        );
        (repetition.start, repetition.omitted) = (int!(self.start), self.omitted);
        repetition.offsets = narrow_all("offsets", self.offsets)?;
        repetition.ack_occasion = optional!(self.ack_occasion);
        repetition.csi_occasion = optional!(self.csi_occasion);
        Ok(repetition)
    }
}

/// Writes the grant of `occasion`, which lies `offsets[occasion]` slots after that of `grant`. `sent` gets 1, or 0 if the
/// occasion is omitted or before `start`; `slot_grant` is then left as it was.
///
/// Plan, send, submit or receive `slot_grant` as any other. Its payload has only the UCI whose size is not 0 in it. To
/// combine the slots, pass one soft buffer to each `ulphy_nr_pusch_decode_data`, and stop once the block has passed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_repeat(
    carrier: *const ulphy_nr_carrier,
    grant: *const ulphy_nr_pusch_grant,
    repetition: *const ulphy_nr_pusch_repetition,
    occasion: u32,
    slot_grant: *mut ulphy_nr_pusch_grant,
    sent: *mut u32,
) -> ulphy_status {
    call(|args| {
        let (carrier, mut members) = (read_carrier(carrier)?, read("grant", grant)?);
        let repetition = read("repetition", repetition)?.convert()?;
        let schedule = Schedule::new(&carrier, &members.convert(&carrier)?, &repetition)?;
        if occasion >= repetition.slots.into() {
            return Err(refuse("occasion", occasion, "but must be less than slots"));
        }
        let (slot_grant, sent) = (args.report("slot_grant", slot_grant)?, args.result("sent", sent)?);
        let found = schedule.occasion(occasion as u8).map(|occasion| occasion.grant);
        if let Some(own) = found {
            (members.slot, members.rv) = (own.slot.into(), own.ulsch.map_or(0, |ulsch| ulsch.rv).into());
            [members.ack_bits, members.csi1_bits, members.csi2_bits] =
                [own.uci.ack_bits, own.uci.csi1_bits, own.uci.csi2_bits].map(u32::from);
            if let (Allocation::Contiguous { start, .. }, true) = (own.allocation, repetition.inter_slot_hopping) {
                (members.prb_start, members.prb_second_hop) = (start.into(), ULPHY_NONE);
            }
            slot_grant.write(members);
        }
        sent.write(found.is_some().into());
        Ok(())
    })
}
