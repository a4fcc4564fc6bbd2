//! The member `tdd_config`.

use ulphy::lte::Duplex;

use crate::members::optional;
use crate::*;

/// TDD with the uplink-downlink configuration `tdd_config`, or FDD for `ULPHY_NONE`.
pub(crate) fn duplex(tdd_config: u32) -> Outcome<Duplex> {
    Ok(optional("tdd_config", tdd_config)?.map_or(Ok(Duplex::FDD), Duplex::tdd)?)
}
