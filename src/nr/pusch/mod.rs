//! The physical uplink shared channel.
//!
//! Build a [`Transmitter`] once. For each [`Grant`], make a [`Plan`] and run it into a grid:
//!
//! ```
//! use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Transmitter};
//! use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
//!
//! let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
//! let mut transmitter = Transmitter::new(&carrier, 1)?;
//! let mut grid = carrier.grid(1)?;
//!
//! let mut grant = Grant::new(0x4601, Allocation::contiguous(0, 10), McsTable::Qam64.mcs(20)?);
//! grant.uci.ack_bits = 2;
//! let plan = Plan::new(&carrier, &grant)?;
//! let data = vec![0xa5; plan.block_bits() / 8];
//! transmitter.transmit(&plan, &Payload::new(&data).with_ack(&[0b1000_0000]), &mut grid)?;
//! # assert_eq!(plan.block_bits(), 4736);
//! # Ok::<(), ulphy::Error>(())
//! ```

mod cg_uci;
mod codeword;
mod dmrs;
mod element_map;
mod explanation;
mod grant;
mod mapping;
mod mcs;
pub mod multiplex;
mod plan;
mod ptrs;
mod q_prime;
mod receiver;
mod tbs;
mod transmitter;
mod warm_up;

pub use cg_uci::CgUci;
pub use dmrs::{Dmrs, DmrsType};
pub use grant::{Alpha, BetaIndices, CodeBlockGroups, Grant, Mapping, Payload, Uci, Ulsch};
pub use mcs::{CodeRate, Mcs, McsTable};
#[cfg(feature = "job")]
pub(crate) use plan::MAX_RA_RNTI;
pub use plan::Plan;
pub(crate) use plan::allocate_prbs;
pub use ptrs::{Ptrs, PtrsBoost};
pub(crate) use q_prime::{ACK_BETAS, CSI_BETAS, betas};
pub use q_prime::{Limit, Share};
pub use receiver::{Receiver, Reception};
pub use tbs::limited_buffer_bits;
pub use transmitter::Transmitter;

pub use super::codebook::{CodebookSubset, Precoding};
pub use super::ulsch::Decoder;
