//! A PUSCH transmission, in the specifications' own terms.

use std::ops::Range;

use super::interleaver::Scheduling;
use super::prbs::{self, Hopping};

/// A cell and a grant.
#[derive(Clone, Debug)]
pub struct Config {
    /// N_ID^cell.
    pub cell_id: usize,
    /// N_RB^UL.
    pub cell_prbs: usize,
    /// The extended cyclic prefix.
    pub extended_cp: bool,
    /// ⌊n_s / 2⌋.
    pub subframe: usize,
    /// n_RNTI, or the AUL C-RNTI.
    pub rnti: usize,
    /// The PRBs.
    pub blocks: Blocks,
    /// Frequency hopping, for which `blocks` are virtual.
    pub hopping: Option<Hopping>,
    /// The kind of PUSCH.
    pub duration: Duration,
    /// The subframe's last symbol is kept for the SRS.
    pub srs: bool,
    /// One codeword or two.
    pub codewords: Vec<Codeword>,
    /// P and the codebook index, with spatial multiplexing.
    pub precoding: Option<(usize, usize)>,
    /// The DM-RS.
    pub dmrs: Dmrs,
    /// The UCI.
    pub control: Control,
}

impl Config {
    /// N_symb^UL.
    pub(super) fn slot_symbols(&self) -> usize {
        if self.extended_cp { 6 } else { 7 }
    }

    /// The PRBs of a slot of the subframe, in rising order.
    pub fn prbs(&self, slot: usize) -> Vec<usize> {
        match &self.blocks {
            &Blocks::Contiguous { start, count, .. } if self.hopping.is_some() => {
                let hopped = self.hopping.map(|hopping| prbs::hopped(self, &hopping, start..start + count, slot));
                hopped.and_then(Result::ok).unwrap_or_default()
            }
            Blocks::Clusters(sets) => sets.iter().cloned().flatten().collect(),
            &Blocks::Contiguous { start, count, second_hop } => {
                let start = if slot == 1 { second_hop.unwrap_or(start) } else { start };
                (start..start + count).collect()
            }
            Blocks::Interlaces(set) => {
                (0..10).flat_map(|i| set.iter().map(move |l| l + i * (self.cell_prbs / 10))).collect()
            }
        }
    }

    /// M_sc^PUSCH.
    pub(super) fn m_sc(&self) -> usize {
        12 * self.prbs(0).len()
    }

    /// υ.
    pub fn layers(&self) -> usize {
        self.codewords.iter().map(|codeword| codeword.layers).sum()
    }

    /// P; without precoding, each layer counts as a port.
    pub fn ports(&self) -> usize {
        self.precoding.map_or(self.layers(), |(ports, _)| ports)
    }
}

/// The PRBs (TS 36.213 §8.1).
#[derive(Clone, Debug)]
pub enum Blocks {
    /// Type 0.
    Contiguous {
        /// RB_START.
        start: usize,
        /// L_CRBs.
        count: usize,
        /// The first PRB in the second slot, with hopping.
        second_hop: Option<usize>,
    },
    /// Type 1.
    Clusters([Range<usize>; 2]),
    /// Type 3: each RB_START + l, in rising order.
    Interlaces(Vec<usize>),
}

/// The kind of PUSCH.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duration {
    /// A subframe.
    Subframe,
    /// Slot-PUSCH.
    Slot {
        /// The slot of the subframe.
        number: usize,
        /// Scheduled by `sps-ConfigUL-sTTI`.
        semi_persistent: bool,
    },
    /// Subslot-PUSCH.
    Subslot {
        /// The subslot of the subframe.
        number: usize,
        /// The DM-RS pattern field.
        pattern: usize,
        /// How it was scheduled.
        scheduling: Scheduling,
    },
    /// In UpPTS.
    UpPts {
        /// `symPUSCH-UpPts`.
        symbols: usize,
        /// `dmrsLess-UpPts`.
        dmrs_less: bool,
    },
    /// Scheduled on an LAA cell.
    Laa {
        /// The partial PUSCH mode, or 0.
        partial_mode: usize,
        /// The starting position is not '00'.
        late_start: bool,
        /// The ending symbol field is '1'.
        early_end: bool,
    },
    /// AUL PUSCH.
    Autonomous(AulUci),
}

/// The fields of TS 36.212 Table 5.2.2.6A-1 that the rest of the grant does not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AulUci {
    /// HARQ process number.
    pub harq_process: usize,
    /// New data indicator, for each transport block.
    pub new_data: [bool; 2],
    /// PUSCH starting symbol.
    pub late_start: bool,
    /// PUSCH ending symbol.
    pub early_end: bool,
    /// COT sharing indication.
    pub cot_sharing: bool,
}

/// A codeword.
#[derive(Clone, Copy, Debug)]
pub struct Codeword {
    /// Q_m.
    pub qm: usize,
    /// N_L.
    pub layers: usize,
    /// The transport block, if there is UL-SCH data.
    pub block: Option<Transport>,
}

/// A transport block.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    /// A.
    pub bits: usize,
    /// rv_idx.
    pub rv: usize,
    /// I_MCS of the initial grant.
    pub i_mcs: usize,
    /// M_sc^PUSCH-initial and N_symb^PUSCH-initial, if they are not this transmission's.
    pub initial: Option<(usize, usize)>,
}

/// The DM-RS (TS 36.211 §5.5).
#[derive(Clone, Copy, Debug)]
pub struct Dmrs {
    /// `cyclicShift`.
    pub cyclic_shift: usize,
    /// The DCI's cyclic shift field, or `cyclicShiftSPS-STTI`.
    pub field: usize,
    /// Δ_ss.
    pub delta_ss: usize,
    /// `Group-hopping-enabled`.
    pub group_hopping: bool,
    /// `Sequence-hopping-enabled`.
    pub sequence_hopping: bool,
    /// `Activate-DMRS-with OCC`.
    pub occ: bool,
    /// δ.
    pub delta: usize,
    /// n_ID^PUSCH.
    pub n_id: Option<usize>,
    /// N_ID^csh_DMRS.
    pub csh_id: Option<usize>,
}

/// The UCI (TS 36.212 §5.2.2.6).
#[derive(Clone, Copy, Debug)]
pub struct Control {
    /// O of HARQ-ACK, RI and CQI.
    pub bits: [usize; 3],
    /// I_offset of HARQ-ACK, RI, CQI and AUL-UCI.
    pub beta_index: [usize; 4],
    /// N_bundled.
    pub bundled: Option<usize>,
    /// O_CQI-MIN, if it is not the CQI's own size with its CRC.
    pub o_cqi_min: Option<usize>,
    /// What becomes of a Q′ above its room.
    pub surplus: Surplus,
}

/// What becomes of a Q′ above the interleaver's room for it, on which the text is silent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surplus {
    /// Q′ is lowered to the room.
    Cap,
    /// Q′ and G stay, and the symbols without room are lost.
    Drop,
    /// The transmission is undefined.
    Refuse,
}
