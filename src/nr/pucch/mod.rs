//! The physical uplink control channel.
//!
//! Build a [`Transmitter`] once. For each [`Grant`], make a [`Plan`] and run it into a grid:
//!
//! ```
//! use ulphy::nr::interlace::Interlaces;
//! use ulphy::nr::pucch::{Format, Format1, Grant, Payload, Plan, Resource, Transmitter};
//! use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
//!
//! let mut carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
//! carrier.interlaced = true;
//! let (mut transmitter, mut grid) = (Transmitter::new(&carrier)?, carrier.grid(1)?);
//!
//! // Two bits of HARQ-ACK in format 1 on interlace 1.
//! let allocation = Allocation::interlaced(Interlaces::new(&[1])?, carrier.bandwidth_part());
//! let resource = Resource::new(allocation, SymbolRange::new(0, 14), Format::One(Format1::new(3, 1)));
//! let plan = Plan::new(&carrier, &Grant::new(0x4601, resource, 2))?;
//! transmitter.transmit(&plan, &Payload::new(&[0b1000_0000]), &mut grid)?;
//! assert_eq!(plan.prbs(), 10);
//! # Ok::<(), ulphy::Error>(())
//! ```
//!
//! A gNB runs the same plan through a [`Receiver`].

mod capacity;
mod codeword;
mod common;
mod element_map;
mod explanation;
mod format01;
mod format2;
mod format34;
mod grant;
mod hopping;
mod parts;
mod plan;
mod receiver;
mod repetition;
mod resource;
pub mod sequence;
mod shape;
mod transmitter;

pub(crate) use capacity::Capacity;
pub use common::CommonResources;
pub(crate) use grant::Identities;
pub use grant::{Grant, Payload, Sizing};
pub use plan::Plan;
pub use receiver::{Combiner, Detection, Receiver, Reception};
pub use repetition::Repetition;
pub use resource::{Format, Format0, Format1, Format2, Format3, Format4, MaxCodeRate, Occ, Resource};
pub use transmitter::Transmitter;
