//! The transmission that a constructor runs once, so that the first real subframe does not wait for the system to page
//! in code and tables.

use super::{Allocation, Codeword, Grant, Plan};
use crate::error::Error;
use crate::lte::Cell;
use crate::signal::Modulation;
use crate::signal::precoding::TransformPrecoder;

/// The widest allocation, with 1 bit of HARQ-ACK and 16 of CQI.
pub(super) fn plan(cell: &Cell) -> Result<Plan, Error> {
    let prbs = (1..=cell.n_prb).rfind(|&prbs| TransformPrecoder::supports(prbs)).unwrap_or(1);
    let codeword = Codeword::with_block_bits(Modulation::Qam16, 256 * u32::from(prbs));
    let mut grant = Grant::new(1, Allocation::contiguous(0, prbs), codeword);
    (grant.uci.ack_bits, grant.uci.cqi_bits) = (1, 16);
    Plan::new(cell, &grant)
}
