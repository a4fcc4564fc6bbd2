//! A UE's capabilities and configuration, and how soon it can act on a PDCCH.

use super::time::SYMBOL_TC;
use super::{FrameSlot, Pdcch, SymbolSet};
use crate::error::{Error, check_range};
use crate::nr::Capability;
use crate::nr::{Carrier, SubcarrierSpacing, proposals};

/// The greatest N_TA with the greatest N_TA,offset.
const MAX_ADVANCE_TC: u32 = 3846 * 16 * 64 + 39_936;

/// The settings of a UE that the decisions depend on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ue {
    /// The PUSCH timing capability, which sets N_2.
    pub capability: Capability,
    /// The UE can stop a PUCCH, PUSCH or PRACH part of the way through (`partialCancellation`).
    pub partial_cancellation: bool,
    /// `enableConfiguredUL`: configured transmissions may use flexible symbols when DCI 2_0 is missed.
    pub enable_configured_ul: bool,
    /// The timing advance T_TA in units of T_c, up to 3,978,240. It shortens the time from a PDCCH to an uplink symbol.
    pub timing_advance_tc: u32,
    /// Non-standard options, all off by default.
    pub proposals: proposals::Direction,
}

impl Ue {
    pub(super) fn check(&self) -> Result<(), Error> {
        check_range("timing_advance_tc", self.timing_advance_tc, 0..=MAX_ADVANCE_TC, "TS 38.213 §4.2")
    }

    /// The symbols of slot `at` that start less than N_2 + `extra` symbols after `pdcch`, counted in the narrower of
    /// its SCS and `uplink`.
    pub(super) fn too_soon(
        &self,
        carrier: &Carrier,
        at: FrameSlot,
        pdcch: &Pdcch,
        uplink: SubcarrierSpacing,
        extra: i64,
    ) -> SymbolSet {
        let mu = pdcch.spacing.numerology().min(uplink.numerology());
        let preparation = (self.capability.preparation_half_symbols(mu) + 2 * extra) * (SYMBOL_TC >> (mu + 1));
        let ready = pdcch.end_tc(carrier, at) + preparation + i64::from(self.timing_advance_tc);
        SymbolSet::select(carrier.symbols(), |symbol| {
            at.start_tc(symbol, carrier.spacing, carrier.cyclic_prefix) < ready
        })
    }
}
