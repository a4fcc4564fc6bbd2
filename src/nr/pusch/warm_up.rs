//! The warm-up transmission that a constructor runs once, so that the first real slot does not wait for the system to
//! page in code and tables.

use super::{Grant, McsTable, Plan};
use crate::error::Error;
use crate::nr::{Allocation, Carrier};

/// The whole carrier, with 1 bit of HARQ-ACK and 16 of CSI.
pub(super) fn plan(carrier: &Carrier) -> Result<Plan, Error> {
    let carrier = Carrier { bwp: None, interlaced: false, ..*carrier };
    let mut grant = Grant::new(1, Allocation::contiguous(0, carrier.n_prb), McsTable::Qam64.mcs(13)?);
    (grant.symbols.count, grant.uci.ack_bits, grant.uci.csi1_bits) = (carrier.symbols() as u8, 1, 16);
    (grant.uci.beta_index.ack, grant.uci.beta_index.csi1) = (0, 0);
    Plan::new(&carrier, &grant)
}
