//! One transmission, in the specifications' own symbols. Each field must lie in its own range; the combinations that
//! the specifications leave undefined are found by [`Pucch::new`](super::Pucch::new).

use super::Undefined;

/// A PUCCH transmission and its carrier.
#[derive(Clone, Debug, Default)]
pub struct Config {
    /// µ.
    pub mu: usize,
    /// N_grid^start.
    pub carrier_start: usize,
    /// N_grid^size.
    pub carrier_prbs: usize,
    /// N_BWP^start, a CRB.
    pub bwp_start: usize,
    /// N_symb^slot.
    pub slot_symbols: usize,
    /// n_s,f.
    pub slot: usize,
    /// The format, 0 to 4.
    pub format: usize,
    /// `startingPRB`, or the RB set's first PRB, in the bandwidth part.
    pub rb_start: usize,
    /// `nrofPRBs`, or the RB set's size.
    pub prbs: usize,
    /// `secondHopPRB`.
    pub second_hop: Option<usize>,
    /// With `interslotFrequencyHopping`, the number of this slot, where the first repetition's is 0, and
    /// N_PUCCH^interval.
    pub inter_slot: Option<(usize, usize)>,
    /// `interlace0`, with interlaced mapping.
    pub interlace0: Option<usize>,
    /// `interlace1`.
    pub interlace1: Option<usize>,
    /// l′.
    pub start_symbol: usize,
    /// N_symb^PUCCH.
    pub symbols: usize,
    /// `pucch-GroupHopping`.
    pub group_hopping: GroupHopping,
    /// n_ID of the sequences.
    pub hopping_id: usize,
    /// `initialCyclicShift`.
    pub m_0: usize,
    /// N_SF of formats 2 to 4; otherwise, and without a code, 1.
    pub n_sf: usize,
    /// `timeDomainOCC` or `occ-Index`.
    pub occ_index: usize,
    /// n_RNTI.
    pub rnti: usize,
    /// n_ID of the scrambling.
    pub n_id: usize,
    /// N_ID^0.
    pub n_id_0: usize,
    /// Q_m of formats 2 to 4.
    pub qm: usize,
    /// `additionalDMRS`.
    pub additional_dmrs: bool,
    /// `dmrs-UplinkTransformPrecodingPUCCH`.
    pub dmrs_transform_precoding: bool,
    /// `maxCodeRate` in hundredths.
    pub rate_percent: Option<usize>,
    /// The bits of HARQ-ACK, SR and CSI part 1 together, and of CSI part 2.
    pub uci_bits: [usize; 2],
    /// The departures from the specifications.
    pub proposals: Proposals,
}

/// `pucch-GroupHopping`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GroupHopping {
    /// Nothing hops.
    #[default]
    Neither,
    /// u hops.
    Enable,
    /// v hops.
    Disable,
}

/// Forms of the interlaced PUCCH that 3GPP did not adopt.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proposals {
    /// The factor of the PRB's number in m_int, in place of 5.
    pub shift_step: Option<usize>,
    /// A positive SR beside HARQ-ACK adds 6 to that factor and leaves m_cs alone.
    pub sr_in_step: bool,
    /// In m_int, the number of the resource's first PRB, in place of its n_IRB.
    pub block_offset: Option<usize>,
    /// Format 2 has n = n_0 in every PRB.
    pub without_occ_cycling: bool,
}

impl Config {
    /// The same PUCCH with the PRBs that TS 38.213 §9.2.6 gives this slot.
    pub(super) fn in_slot(&self) -> Result<Self, Undefined> {
        let Some((number, n_interval)) = self.inter_slot else { return Ok(self.clone()) };
        let second_hop_prb = self.second_hop.ok_or("hopping across slots needs secondHopPRB")?;
        let mut interval = 0;
        while (interval + 1) * n_interval <= number {
            interval += 1;
        }
        let rb_start = if interval % 2 == 0 { self.rb_start } else { second_hop_prb };
        Ok(Self { rb_start, second_hop: None, inter_slot: None, ..self.clone() })
    }

    /// n_hop of the transmission's symbol `l`.
    pub(super) fn hop(&self, l: usize) -> usize {
        usize::from(self.second_hop.is_some() && l >= self.symbols / 2)
    }
}
