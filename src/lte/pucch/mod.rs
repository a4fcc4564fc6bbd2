//! The physical uplink control channel, formats 1 to 3.
//!
//! Build a [`Transmitter`] once. For each [`Grant`], make a [`Plan`] and run it into a grid:
//!
//! ```
//! use ulphy::lte::Cell;
//! use ulphy::lte::pucch::{Format, Grant, Payload, Plan, Transmitter};
//!
//! let cell = Cell::new(1, 50);
//! let (mut transmitter, mut grid) = (Transmitter::new(&cell)?, cell.grid(1)?);
//!
//! // A wideband CQI of 4 bits, and an ACK.
//! let mut grant = Grant::new(70, Format::TwoA, 5);
//! (grant.subframe, grant.cqi_bits) = (3, 4);
//! let plan = Plan::new(&cell, &grant)?;
//! transmitter.transmit(&plan, &Payload::default().with_cqi(&[0b1011_0000]).with_ack(&[0x80]), &mut grid)?;
//! assert_eq!(plan.prbs(), [0, 49]);
//! # Ok::<(), ulphy::Error>(())
//! ```
//!
//! An eNB runs the same plan through a [`Receiver`].

mod codeword;
mod covers;
mod explanation;
mod factors;
mod grant;
mod plan;
mod receiver;
mod resource;
mod sequences;
mod transmitter;

pub use grant::{Config, Format, Grant, Payload};
pub use plan::Plan;
pub use receiver::{Receiver, Reception};
pub use transmitter::Transmitter;
