//! The fields of DCI formats 0_0 and 0_1.

/// The fields of an uplink DCI that shape the PUSCH (TS 38.212 §7.3.1.1.1, §7.3.1.1.2), and where the DCI was found.
///
/// Each number is its field's value, and must fit the field's [width](super::Widths). A field that the format or the
/// configuration lacks is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dci {
    /// The format.
    pub format: Format,
    /// The RNTI that scrambled the CRC.
    pub rnti: Rnti,
    /// The search space.
    pub search_space: SearchSpace,
    /// The frequency domain resource assignment, with any hopping bits and the bit of `dynamicSwitch`.
    #[doc(alias = "FDRA")]
    pub frequency_assignment: u32,
    /// The time domain resource assignment: a row of the table, from 0.
    #[doc(alias = "TDRA")]
    pub time_assignment: u8,
    /// The frequency hopping flag. Only allocation type 1 hops.
    pub hopping: bool,
    /// I_MCS, 0..=31.
    pub mcs_index: u8,
    /// The new data indicator (NDI), which is reserved with the TC-RNTI.
    pub ndi: bool,
    /// The redundancy version (RV), 0..=3.
    pub rv: u8,
    /// The SRS resource indicator.
    pub sri: u8,
    /// The precoding information and number of layers.
    pub precoding: u8,
    /// The antenna ports.
    pub antenna_ports: u8,
    /// The CBG transmission information, whose MSB is group 0. A new transport block sends every group regardless.
    pub cbgti: u8,
    /// The PTRS-DMRS association.
    pub ptrs_association: u8,
    /// The beta_offset indicator.
    pub beta_offset: u8,
    /// The DM-RS sequence initialization, n_SCID.
    pub dmrs_sequence: u8,
    /// The UL-SCH indicator. Without it the PUSCH carries CSI alone, which needs format 0_1.
    pub ulsch: bool,
}

/// A format of uplink DCI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Format 0_0, the fallback: one layer on one antenna port.
    F0_0,
    /// Format 0_1, in a UE-specific search space.
    F0_1,
}

/// The RNTI that scrambled a DCI's CRC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rnti {
    /// The C-RNTI.
    #[default]
    C,
    /// The MCS-C-RNTI, which asks for the MCS table of low spectral efficiency.
    McsC,
    /// The SP-CSI-RNTI, which activates semi-persistent CSI: format 0_1 without UL-SCH.
    SpCsi,
    /// The TC-RNTI, for a retransmission of Msg3: format 0_0 in a common search space.
    TemporaryC,
}

/// The search space in which a DCI was found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SearchSpace {
    /// A UE-specific one (USS).
    #[default]
    UeSpecific,
    /// A common one (CSS) of another CORESET than 0.
    Common,
    /// A common one of CORESET 0, where the UE's own time domain table does not apply.
    Coreset0,
}

impl Dci {
    /// A DCI for the C-RNTI in a UE-specific search space, with UL-SCH, and zeros in the other fields.
    pub const fn new(format: Format, frequency_assignment: u32, mcs_index: u8, ndi: bool) -> Self {
        Self {
            format,
            rnti: Rnti::C,
            search_space: SearchSpace::UeSpecific,
            frequency_assignment,
            time_assignment: 0,
            hopping: false,
            mcs_index,
            ndi,
            rv: 0,
            sri: 0,
            precoding: 0,
            antenna_ports: 0,
            cbgti: 0,
            ptrs_association: 0,
            beta_offset: 0,
            dmrs_sequence: 0,
            ulsch: true,
        }
    }
}

impl Format {
    /// The clause of TS 38.212 that defines it.
    pub(super) const fn clause(self) -> &'static str {
        match self {
            Self::F0_0 => "TS 38.212 §7.3.1.1.1",
            Self::F0_1 => "TS 38.212 §7.3.1.1.2",
        }
    }
}
