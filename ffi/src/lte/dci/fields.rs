//! The fields of DCI format 0 and of the RAR grant.

use ulphy::lte::dci::{self, Addressing, CsiRequest, Format0, RarGrant};

pub use self::ulphy_lte_addressing::*;
pub use self::ulphy_lte_csi_request::*;
use crate::args::{call, read};
use crate::lte::duplex::duplex;
use crate::members::narrow;
use crate::*;

/// The RNTI that scrambled a DCI's CRC, and its search space.
#[repr(u32)]
pub enum ulphy_lte_addressing {
    /// The C-RNTI, in the UE-specific search space.
    ULPHY_LTE_DCI_UE_SPECIFIC = 0,
    /// The C-RNTI, in the common search space, where the 256QAM table does not apply.
    ULPHY_LTE_DCI_COMMON = 1,
    /// The temporary C-RNTI, for a retransmission of Msg3.
    ULPHY_LTE_DCI_TEMPORARY_C_RNTI = 2,
}

/// The aperiodic CSI that a DCI triggers, counted in serving cells or CSI processes (TS 36.213 §7.2.1, §8.6.2).
#[repr(u32)]
pub enum ulphy_lte_csi_request {
    /// None.
    ULPHY_LTE_CSI_REQUEST_NONE = 0,
    /// One, as a field of 1 bit always does. With I_MCS 29 it goes without data on up to 4 PRBs.
    ULPHY_LTE_CSI_REQUEST_ONE = 1,
    /// Two to five, or any number above one with a field of 2 bits: on up to 20 PRBs.
    ULPHY_LTE_CSI_REQUEST_SEVERAL = 2,
    /// More than five, or any with `advancedCodebookEnabled` or `FeCoMPCSIEnabled`: on any PRBs.
    ULPHY_LTE_CSI_REQUEST_MANY = 3,
}

/// The fields of DCI format 0 that shape the PUSCH (TS 36.212 §5.3.3.1.1).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_dci_format0 {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_lte_addressing`.
    pub addressing: u32,
    /// Flag: frequency hopping. With allocation type 1 it is the MSB of the resource allocation instead.
    pub hopping: u32,
    /// The resource block assignment: the RIV, below the 1 or 2 hopping bits if the PUSCH hops.
    pub resource_assignment: u32,
    /// Flag: the resource allocation type is 1.
    pub allocation_type_1: u32,
    /// I_MCS, 0..=31.
    pub mcs_index: u32,
    /// Flag: the new data indicator (NDI).
    pub ndi: u32,
    /// The cyclic shift field for the DM-RS, 0..=7.
    pub cyclic_shift: u32,
    /// Flag: the bit for the cyclic shift field's mapping table, which asks for IFDMA.
    pub ifdma: u32,
    /// A `ulphy_lte_csi_request`.
    pub csi_request: u32,
}

growable!(ulphy_lte_dci_format0, ulphy_lte_dci_format0_init, last: csi_request);

impl ulphy_lte_dci_format0 {
    pub(super) fn convert(&self) -> Outcome<Format0> {
        let mut dci = Format0::new(int!(self.resource_assignment), int!(self.mcs_index), flag!(self.ndi));
        dci.addressing = choose!(self.addressing,
            ULPHY_LTE_DCI_UE_SPECIFIC => Addressing::UeSpecific,
            ULPHY_LTE_DCI_COMMON => Addressing::Common,
            ULPHY_LTE_DCI_TEMPORARY_C_RNTI => Addressing::TemporaryCRnti,
        );
        dci.hopping = flag!(self.hopping);
        dci.allocation_type_1 = flag!(self.allocation_type_1);
        dci.cyclic_shift = int!(self.cyclic_shift);
        dci.ifdma = flag!(self.ifdma);
        dci.csi_request = choose!(self.csi_request,
            ULPHY_LTE_CSI_REQUEST_NONE => CsiRequest::None,
            ULPHY_LTE_CSI_REQUEST_ONE => CsiRequest::One,
            ULPHY_LTE_CSI_REQUEST_SEVERAL => CsiRequest::Several,
            ULPHY_LTE_CSI_REQUEST_MANY => CsiRequest::Many,
        );
        Ok(dci)
    }
}

/// The uplink grant of a random access response, or RAR (TS 36.213 §6.2).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_rar_grant {
    /// The struct's size.
    pub size: u32,
    /// Flag: frequency hopping.
    pub hopping: u32,
    /// The fixed size resource block assignment, 0..=1023.
    pub resource_assignment: u32,
    /// The truncated I_MCS, 0..=15.
    pub mcs_index: u32,
    /// The TPC command, 0..=7, which stands for 2 · `tpc` − 6 dB.
    pub tpc: u32,
    /// Flag: the PUSCH waits for one more uplink subframe.
    pub ul_delay: u32,
    /// Flag: the CSI request, which is reserved in contention-based random access.
    pub csi_request: u32,
}

growable!(ulphy_lte_rar_grant, ulphy_lte_rar_grant_init, last: csi_request);

impl ulphy_lte_rar_grant {
    pub(super) fn convert(&self) -> Outcome<RarGrant> {
        let mut rar = RarGrant::default();
        rar.hopping = flag!(self.hopping);
        rar.resource_assignment = int!(self.resource_assignment);
        rar.mcs_index = int!(self.mcs_index);
        rar.tpc = int!(self.tpc);
        rar.ul_delay = flag!(self.ul_delay);
        rar.csi_request = flag!(self.csi_request);
        Ok(rar)
    }
}

/// Splits the 20 `bits` of an RAR grant, of which the hopping flag is the MSB.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_rar_grant_from_bits(bits: u32, rar: *mut ulphy_lte_rar_grant) -> ulphy_status {
    call(|args| {
        let fields = RarGrant::from_bits(bits)?;
        args.report("rar", rar)?.write(ulphy_lte_rar_grant {
            hopping: fields.hopping.into(),
            resource_assignment: fields.resource_assignment.into(),
            mcs_index: fields.mcs_index.into(),
            tpc: fields.tpc.into(),
            ul_delay: fields.ul_delay.into(),
            csi_request: fields.csi_request.into(),
            ..Default::default()
        });
        Ok(())
    })
}

/// The inverse of `ulphy_lte_rar_grant_from_bits`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_rar_grant_to_bits(rar: *const ulphy_lte_rar_grant, bits: *mut u32) -> ulphy_status {
    call(|args| {
        let joined = read("rar", rar)?.convert()?.to_bits()?;
        args.result("bits", bits)?.write(joined);
        Ok(())
    })
}

/// Gives the subframes from an RAR in `subframe` to its PUSCH. `tdd_config` is `ULPHY_NONE` in FDD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_rar_grant_delay(
    rar: *const ulphy_lte_rar_grant,
    tdd_config: u32,
    subframe: u32,
    delay: *mut u32,
) -> ulphy_status {
    call(|args| {
        let subframes = read("rar", rar)?.convert()?.delay(duplex(tdd_config)?, narrow("subframe", subframe)?)?;
        args.result("delay", delay)?.write(subframes.into());
        Ok(())
    })
}

/// Gives the width of the resource block assignment of DCI format 0 in a cell of `n_prb` PRBs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_dci_assignment_bits(n_prb: u32, bits: *mut u32) -> ulphy_status {
    call(|args| {
        args.result("bits", bits)?.write(dci::assignment_bits(narrow("n_prb", n_prb)?)?);
        Ok(())
    })
}

/// Gives the resource indication value (RIV) of consecutive PRBs in a cell of `n_prb` (TS 36.213 §8.1.1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_riv(n_prb: u32, prb_start: u32, prb_count: u32, riv: *mut u32) -> ulphy_status {
    call(|args| {
        let value =
            dci::riv(narrow("n_prb", n_prb)?, narrow("prb_start", prb_start)?, narrow("prb_count", prb_count)?)?;
        args.result("riv", riv)?.write(value.into());
        Ok(())
    })
}

/// The inverse of `ulphy_lte_riv`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_riv_prbs(
    n_prb: u32,
    riv: u32,
    prb_start: *mut u32,
    prb_count: *mut u32,
) -> ulphy_status {
    call(|args| {
        let prbs = dci::riv_prbs(narrow("n_prb", n_prb)?, narrow("riv", riv)?)?;
        args.two_results([("prb_start", prb_start, prbs.start.into()), ("prb_count", prb_count, prbs.count.into())])
    })
}
