//! The grant of an NR PUCCH.

use ulphy::nr::SymbolRange;
use ulphy::nr::pucch::{
    Format, Format0, Format1, Format2, Format3, Format4, Grant, MaxCodeRate, Occ, Resource, Sizing,
};

pub use self::ulphy_sizing::*;
use super::carrier::{allocation, hopping};
use crate::*;

/// How many PRBs a PUCCH with a maximum code rate uses (TS 38.213 §9.2.3, §9.2.5).
#[repr(u32)]
pub enum ulphy_sizing {
    /// The fewest that keep the code rate within the maximum: for HARQ-ACK, with or without SR and single-part CSI.
    ULPHY_SIZING_PAYLOAD = 0,
    /// The same, as if CSI part 2 had `assumed_csi2_bits`: for two-part CSI with HARQ-ACK in response to a DCI.
    ULPHY_SIZING_ASSUMED_CSI2 = 1,
    /// All PRBs of the resource: for CSI without HARQ-ACK in response to a DCI.
    ULPHY_SIZING_WHOLE = 2,
}

/// One NR PUCCH. A format ignores the parameters that are for other formats.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pucch_grant {
    /// The struct's size.
    pub size: u32,
    /// The slot's number in its frame.
    pub slot: u32,
    /// The C-RNTI, which scrambles formats 2 to 4.
    pub rnti: u32,
    /// The PUCCH format, 0..=4.
    pub format: u32,
    /// The first PRB, in the bandwidth part.
    pub prb_start: u32,
    /// The number of PRBs: up to 16 in formats 2 and 3. Default 1.
    pub prb_count: u32,
    /// The first PRB of the second hop. Default `ULPHY_NONE`: no hopping.
    pub prb_second_hop: u32,
    /// Bit m for `interlace0` = m, within the RB set that `prb_start` and `prb_count` give. 0 without interlaces.
    pub interlaces: u32,
    /// Formats 2 and 3: the index `interlace1`. Default `ULPHY_NONE`.
    pub second_interlace: u32,
    /// The first symbol.
    pub symbols_start: u32,
    /// The number of symbols: 1 or 2 in formats 0 and 2, else 4 to 14. Required.
    pub symbols_count: u32,
    /// Formats 0 and 1: HARQ-ACK, 0..=2. Others: HARQ-ACK, SR and CSI or its part 1 together, 3..=1706.
    pub uci_bits: u32,
    /// CSI part 2, 0..=1706. It needs format 3 or 4 and a maximum code rate.
    pub csi2_bits: u32,
    /// Flag, for receiving formats 0 and 1: this is an SR occasion, so an SR may come with the HARQ-ACK.
    pub sr_occasion: u32,
    /// Formats 0 and 1: m_0, 0..=11.
    pub initial_cyclic_shift: u32,
    /// Formats 2 to 4: `occ-Length`, 2 or 4. Default `ULPHY_NONE`: no OCC, which format 4 refuses.
    pub occ_length: u32,
    /// Format 1: `timeDomainOCC`. Formats 2 to 4: `occ-Index`.
    pub occ_index: u32,
    /// Formats 2 to 4: `maxCodeRate` in hundredths, 8, 15, 25, 35, 45, 60 or 80. Default `ULPHY_NONE`.
    pub max_code_rate_percent: u32,
    /// A `ulphy_sizing`.
    pub sizing: u32,
    /// For `ULPHY_SIZING_ASSUMED_CSI2`: the size of part 2 at rank 1.
    pub assumed_csi2_bits: u32,
    /// Flag, formats 3 and 4: π/2-BPSK in place of QPSK.
    pub pi2_bpsk: u32,
    /// Flag, formats 3 and 4: `additionalDMRS`.
    pub additional_dmrs: u32,
    /// `dataScramblingIdentityPUSCH`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
    pub n_id: u32,
    /// `scramblingID0`, for format 2 and `low_papr_dmrs`. Default `ULPHY_NONE`: the cell's identity.
    pub dmrs_n_id: u32,
    /// A `ulphy_hopping`.
    pub hopping: u32,
    /// `hoppingId`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
    pub hopping_id: u32,
    /// The step of the cyclic shift between an interlace's PRBs. Default `ULPHY_NONE`: the standard's 5. No
    /// `proposals_` member is standard; see docs/proposals.md.
    pub proposals_shift_step: u32,
    /// Flag: a scheduling request in format 0 changes that step.
    pub proposals_sr_in_step: u32,
    /// The index from which the resource's PRBs are numbered, 0..=11. Default `ULPHY_NONE`.
    pub proposals_block_offset: u32,
    /// Flag: format 2 uses the same OCC in every PRB.
    pub proposals_without_occ_cycling: u32,
    /// Flag, formats 3 and 4 with π/2-BPSK: `dmrs-UplinkTransformPrecodingPUCCH`, the low-PAPR DM-RS of Release 16.
    pub low_papr_dmrs: u32,
    /// `nrofSlots`: the slots that it is repeated over, 1, 2, 4 or 8. Default 1.
    pub repetition_slots: u32,
    /// Flag: `interslotFrequencyHopping`. The odd slots then start at `prb_second_hop`, and none hops within itself.
    pub repetition_inter_slot_hopping: u32,
    /// The slots from one hop to the next with `pucch-DMRS-Bundling`, 1..=10. Default 1.
    pub repetition_hopping_interval: u32,
    /// How many slots before `slot` the first repetition was due. Slots in which nothing is sent count too.
    pub repetition_age: u32,
}

growable!(ulphy_nr_pucch_grant, ulphy_nr_pucch_grant_init, last: repetition_age,
    prb_count: 1,
    prb_second_hop: ULPHY_NONE,
    second_interlace: ULPHY_NONE,
    occ_length: ULPHY_NONE,
    max_code_rate_percent: ULPHY_NONE,
    n_id: ULPHY_NONE,
    dmrs_n_id: ULPHY_NONE,
    hopping_id: ULPHY_NONE,
    proposals_shift_step: ULPHY_NONE,
    proposals_block_offset: ULPHY_NONE,
    repetition_slots: 1,
    repetition_hopping_interval: 1,
);

impl ulphy_nr_pucch_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        check_flags!(self: pi2_bpsk, additional_dmrs, low_papr_dmrs);
        let allocation = allocation(self.prb_start, self.prb_count, self.prb_second_hop, self.interlaces)?;
        let symbols = SymbolRange::new(int!(self.symbols_start), int!(self.symbols_count));
        let format = choose!(self.format,
            0 => Format::Zero(Format0::new(int!(self.initial_cyclic_shift))),
            1 => Format::One(Format1::new(int!(self.initial_cyclic_shift), int!(self.occ_index))),
            2 => Format::Two(self.format2()?),
            3 => Format::Three(self.format3()?),
            4 => Format::Four(self.format4()?),
        );
        let mut grant = Grant::new(int!(self.rnti), Resource::new(allocation, symbols, format), int!(self.uci_bits));
        grant.slot = int!(self.slot);
        grant.csi2_bits = int!(self.csi2_bits);
        grant.sr_occasion = flag!(self.sr_occasion);
        grant.sizing = choose!(self.sizing,
            ULPHY_SIZING_PAYLOAD => Sizing::Payload,
            ULPHY_SIZING_ASSUMED_CSI2 => Sizing::AssumedCsi2(int!(self.assumed_csi2_bits)),
            ULPHY_SIZING_WHOLE => Sizing::Whole,
        );
        grant.n_id = optional!(self.n_id);
        grant.dmrs_n_id = optional!(self.dmrs_n_id);
        grant.hopping = hopping("hopping", self.hopping)?;
        grant.hopping_id = optional!(self.hopping_id);
        grant.repetition.slots = int!(self.repetition_slots);
        grant.repetition.inter_slot_hopping = flag!(self.repetition_inter_slot_hopping);
        grant.repetition.hopping_interval = int!(self.repetition_hopping_interval);
        grant.repetition.age = int!(self.repetition_age);
        grant.proposals.shift_step = optional!(self.proposals_shift_step);
        grant.proposals.sr_in_step = flag!(self.proposals_sr_in_step);
        grant.proposals.block_offset = optional!(self.proposals_block_offset);
        grant.proposals.without_occ_cycling = flag!(self.proposals_without_occ_cycling);
        Ok(grant)
    }

    fn format2(&self) -> Outcome<Format2> {
        let mut format = Format2::default();
        format.max_code_rate = self.max_code_rate()?;
        format.occ = self.occ()?;
        format.second_interlace = optional!(self.second_interlace);
        Ok(format)
    }

    fn format3(&self) -> Outcome<Format3> {
        let mut format = Format3::default();
        format.max_code_rate = self.max_code_rate()?;
        format.occ = self.occ()?;
        format.second_interlace = optional!(self.second_interlace);
        format.pi2_bpsk = flag!(self.pi2_bpsk);
        format.additional_dmrs = flag!(self.additional_dmrs);
        format.low_papr_dmrs = flag!(self.low_papr_dmrs);
        Ok(format)
    }

    fn format4(&self) -> Outcome<Format4> {
        let occ =
            self.occ()?.ok_or_else(|| Failure::new(ULPHY_ERROR_VALUE, "occ_length", "must be 2 or 4 in format 4"));
        let mut format = Format4::new(occ?);
        format.max_code_rate = self.max_code_rate()?;
        format.pi2_bpsk = flag!(self.pi2_bpsk);
        format.additional_dmrs = flag!(self.additional_dmrs);
        format.low_papr_dmrs = flag!(self.low_papr_dmrs);
        Ok(format)
    }

    fn occ(&self) -> Outcome<Option<Occ>> {
        let index = int!(self.occ_index);
        Ok(optional!(self.occ_length).map(|length| Occ { length, index }))
    }

    fn max_code_rate(&self) -> Outcome<Option<MaxCodeRate>> {
        Ok(choose!(self.max_code_rate_percent,
            8 => Some(MaxCodeRate::R0p08),
            15 => Some(MaxCodeRate::R0p15),
            25 => Some(MaxCodeRate::R0p25),
            35 => Some(MaxCodeRate::R0p35),
            45 => Some(MaxCodeRate::R0p45),
            60 => Some(MaxCodeRate::R0p60),
            80 => Some(MaxCodeRate::R0p80),
            ULPHY_NONE => None,
        ))
    }
}
