//! The physical uplink shared channel.
//!
//! Build a [`Transmitter`] once. For each [`Grant`], make a [`Plan`] and run it into a grid:
//!
//! ```
//! use ulphy::lte::Cell;
//! use ulphy::lte::pusch::{Allocation, Codeword, Grant, Payload, Plan, Subslot, Timing, Transmitter};
//!
//! let cell = Cell::new(1, 50);
//! let mut transmitter = Transmitter::new(&cell, 1)?;
//! let mut grid = cell.grid(1)?;
//!
//! let codeword = Codeword::with_block_bits(ulphy::Modulation::Qam16, 328);
//! let mut grant = Grant::new(70, Allocation::contiguous(2, 12), codeword);
//! grant.timing = Timing::Subslot(Subslot::new(0, 0b00));
//! grant.uci.ack_bits = 1;
//! let plan = Plan::new(&cell, &grant)?;
//! transmitter.transmit(&plan, &Payload::new(&[0xa5; 41]).with_ack(&[0x80]), &mut grid)?;
//! assert_eq!(plan.data_symbols(), 2);
//! # Ok::<(), ulphy::Error>(())
//! ```

mod allocation;
mod aul_uci;
mod clusters;
mod codebook;
mod codeword;
mod dmrs;
mod element_map;
mod explanation;
mod grant;
mod hopping;
pub mod interleave;
mod mapping;
mod mcs;
mod plan;
mod prbs;
mod receiver;
mod rules;
mod symbols;
mod timing;
mod transmitter;
mod uci_resources;
mod warm_up;

pub use allocation::Allocation;
pub use codebook::Precoding;
pub use dmrs::Dmrs;
pub use grant::{BetaIndices, BlockSize, Codeword, Grant, InitialTransmission, Overflow, Payload, Uci, Ulsch};
pub use hopping::{Hopping, HoppingMode};
pub use mcs::{Mcs, McsTable, TbsIndex};
pub use plan::Plan;
pub use receiver::{Receiver, Reception};
pub use timing::{
    Autonomous, AutonomousStart, Laa, PartialMode, Slot, StartPosition, Subslot, SubslotScheduling, Timing, UpPts,
};
pub use transmitter::Transmitter;
pub use uci_resources::{Limit, Share};

pub use super::ulsch::Decoder;
