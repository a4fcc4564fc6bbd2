//! The fields of DCI format 0.

use super::assignment_bits;
use super::resources::Resources;
use crate::error::{Error, check_range, require};

const CLAUSE: &str = "TS 36.212 §5.3.3.1.1";

/// The fields of DCI format 0 that shape the PUSCH (TS 36.212 §5.3.3.1.1), and where the DCI was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Format0 {
    /// The RNTI and the search space.
    pub addressing: Addressing,
    /// The frequency hopping flag. With allocation type 1 it is the MSB of the resource allocation instead.
    pub hopping: bool,
    /// The resource block assignment and hopping resource allocation, of [`assignment_bits`] bits. With hopping, its 1
    /// or 2 MSBs are the hopping bits.
    pub resource_assignment: u16,
    /// The resource allocation type is 1: two clusters.
    pub allocation_type_1: bool,
    /// I_MCS, 0..=31.
    pub mcs_index: u8,
    /// The new data indicator (NDI).
    pub ndi: bool,
    /// The cyclic shift field for the DM-RS, 0..=7.
    pub cyclic_shift: u8,
    /// The bit for the cyclic shift field's mapping table, which asks for IFDMA.
    pub ifdma: bool,
    /// What the CSI request field triggers.
    pub csi_request: CsiRequest,
}

/// The RNTI that scrambled a DCI's CRC, and its search space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Addressing {
    /// The C-RNTI, in the UE-specific search space.
    #[default]
    UeSpecific,
    /// The C-RNTI, in the common search space, where the 256QAM table does not apply.
    Common,
    /// The temporary C-RNTI, for a retransmission of Msg3.
    TemporaryCRnti,
}

/// The aperiodic CSI that a DCI triggers, counted in serving cells or CSI processes (TS 36.213 §7.2.1).
///
/// With I_MCS = 29 and few enough PRBs, the PUSCH carries that CSI and no transport block (§8.6.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CsiRequest {
    /// None.
    #[default]
    None,
    /// One, as a field of 1 bit always does. It goes without data on up to 4 PRBs.
    One,
    /// Two to five, or any number above one with a field of 2 bits. They go without data on up to 20 PRBs.
    Several,
    /// More than five, or any with `advancedCodebookEnabled` or `FeCoMPCSIEnabled`. They go without data on any PRBs.
    Many,
}

impl Format0 {
    /// A DCI in the UE-specific search space with allocation type 0, and zeros in the other fields.
    pub fn new(riv: u16, mcs_index: u8, ndi: bool) -> Self {
        Self {
            addressing: Addressing::default(),
            hopping: false,
            resource_assignment: riv,
            allocation_type_1: false,
            mcs_index,
            ndi,
            cyclic_shift: 0,
            ifdma: false,
            csi_request: CsiRequest::default(),
        }
    }

    /// Checks the fields, and reads the resource block assignment.
    pub(super) fn resources(&self, n_prb: u16) -> Result<Resources, Error> {
        let bits = assignment_bits(n_prb)?;
        check_range("resource_assignment", self.resource_assignment, 0..=(1 << bits) - 1, CLAUSE)?;
        check_range("mcs_index", self.mcs_index, 0..=31, CLAUSE)?;
        check_range("cyclic_shift", self.cyclic_shift, 0..=7, CLAUSE)?;
        let is_specific = self.addressing == Addressing::UeSpecific;
        require(is_specific || !self.ifdma, "ifdma", "needs the UE-specific search space", CLAUSE)?;
        match self.allocation_type_1 {
            true => Resources::type_1(n_prb, u16::from(self.hopping) << bits | self.resource_assignment),
            false => Resources::type_0(n_prb, self.hopping, self.resource_assignment, bits),
        }
    }

    /// Whether the PUSCH carries aperiodic CSI. Msg3 never does (TS 36.213 §10.1).
    pub(super) fn triggers_csi(&self) -> bool {
        self.csi_request != CsiRequest::None && self.addressing != Addressing::TemporaryCRnti
    }

    /// Whether a PUSCH of `prbs` PRBs carries nothing but UCI (TS 36.213 §8.6.2).
    pub(super) fn is_csi_only(&self, prbs: u16) -> bool {
        let most_prbs = match self.csi_request {
            CsiRequest::None | CsiRequest::One => 4,
            CsiRequest::Several => 20,
            CsiRequest::Many => u16::MAX,
        };
        self.mcs_index == 29 && self.triggers_csi() && prbs <= most_prbs
    }
}
