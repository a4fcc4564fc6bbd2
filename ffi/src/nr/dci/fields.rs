//! The fields of DCI formats 0_0 and 0_1.

use ulphy::nr::dci::{Dci, Format, Rnti, SearchSpace};

pub use self::{ulphy_nr_dci_format::*, ulphy_nr_rnti::*, ulphy_nr_search_space::*};
use crate::*;

/// A format of uplink DCI.
#[repr(u32)]
pub enum ulphy_nr_dci_format {
    /// Format 0_0, the fallback: one layer on one antenna port.
    ULPHY_NR_DCI_0_0 = 0,
    /// Format 0_1, in a UE-specific search space.
    ULPHY_NR_DCI_0_1 = 1,
}

/// The RNTI that scrambled a DCI's CRC.
#[repr(u32)]
pub enum ulphy_nr_rnti {
    /// The C-RNTI.
    ULPHY_NR_C_RNTI = 0,
    /// The MCS-C-RNTI, which asks for the MCS table of low spectral efficiency.
    ULPHY_NR_MCS_C_RNTI = 1,
    /// The SP-CSI-RNTI, which activates semi-persistent CSI: format 0_1 without UL-SCH.
    ULPHY_NR_SP_CSI_RNTI = 2,
    /// The TC-RNTI, for a retransmission of Msg3: format 0_0 in a common search space.
    ULPHY_NR_TC_RNTI = 3,
}

/// The search space in which a DCI was found.
#[repr(u32)]
pub enum ulphy_nr_search_space {
    /// A UE-specific one.
    ULPHY_NR_SEARCH_UE_SPECIFIC = 0,
    /// A common one of another CORESET than 0.
    ULPHY_NR_SEARCH_COMMON = 1,
    /// A common one of CORESET 0, where the UE's own time domain table does not apply.
    ULPHY_NR_SEARCH_CORESET_0 = 2,
}

/// The fields of DCI format 0_0 or 0_1 that shape the PUSCH (TS 38.212 §7.3.1.1). Each must fit the width that
/// `ulphy_nr_dci_field_widths` gives it, so a field that the format or the configuration lacks is 0.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_dci {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_nr_dci_format`.
    pub format: u32,
    /// A `ulphy_nr_rnti`.
    pub rnti: u32,
    /// A `ulphy_nr_search_space`.
    pub search_space: u32,
    /// The frequency domain resource assignment, with any hopping bits and the bit of `dynamicSwitch`.
    pub frequency_assignment: u32,
    /// The time domain resource assignment: a row of the table, from 0.
    pub time_assignment: u32,
    /// Flag: frequency hopping. Only allocation type 1 hops.
    pub hopping: u32,
    /// I_MCS, 0..=31.
    pub mcs_index: u32,
    /// Flag: the new data indicator (NDI).
    pub ndi: u32,
    /// The redundancy version (RV), 0..=3.
    pub rv: u32,
    /// The SRS resource indicator.
    pub sri: u32,
    /// The precoding information and number of layers.
    pub precoding: u32,
    /// The antenna ports.
    pub antenna_ports: u32,
    /// The CBG transmission information, whose MSB is group 0.
    pub cbgti: u32,
    /// The PTRS-DMRS association.
    pub ptrs_association: u32,
    /// The beta_offset indicator.
    pub beta_offset: u32,
    /// The DM-RS sequence initialization.
    pub dmrs_sequence: u32,
    /// Flag: the UL-SCH indicator. Default 1, which format 0_0 needs.
    pub ulsch: u32,
}

growable!(ulphy_nr_dci, ulphy_nr_dci_init, last: ulsch, ulsch: 1);

pub(super) fn format(value: u32) -> Outcome<Format> {
    Ok(choose!("format", value, ULPHY_NR_DCI_0_0 => Format::F0_0, ULPHY_NR_DCI_0_1 => Format::F0_1))
}

pub(super) fn search_space(value: u32) -> Outcome<SearchSpace> {
    Ok(choose!("search_space", value,
        ULPHY_NR_SEARCH_UE_SPECIFIC => SearchSpace::UeSpecific,
        ULPHY_NR_SEARCH_COMMON => SearchSpace::Common,
        ULPHY_NR_SEARCH_CORESET_0 => SearchSpace::Coreset0,
    ))
}

impl ulphy_nr_dci {
    pub(super) fn convert(&self) -> Outcome<Dci> {
        let mut dci = Dci::new(format(self.format)?, self.frequency_assignment, int!(self.mcs_index), flag!(self.ndi));
        dci.rnti = choose!(self.rnti,
            ULPHY_NR_C_RNTI => Rnti::C,
            ULPHY_NR_MCS_C_RNTI => Rnti::McsC,
            ULPHY_NR_SP_CSI_RNTI => Rnti::SpCsi,
            ULPHY_NR_TC_RNTI => Rnti::TemporaryC,
        );
        dci.search_space = search_space(self.search_space)?;
        dci.time_assignment = int!(self.time_assignment);
        dci.hopping = flag!(self.hopping);
        dci.rv = int!(self.rv);
        dci.sri = int!(self.sri);
        dci.precoding = int!(self.precoding);
        dci.antenna_ports = int!(self.antenna_ports);
        dci.cbgti = int!(self.cbgti);
        dci.ptrs_association = int!(self.ptrs_association);
        dci.beta_offset = int!(self.beta_offset);
        dci.dmrs_sequence = int!(self.dmrs_sequence);
        dci.ulsch = flag!(self.ulsch);
        Ok(dci)
    }
}
