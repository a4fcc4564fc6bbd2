//! The physical random access channel (TS 38.211 §5.3.2 and §6.3.3).
//!
//! A preamble has its own subcarrier spacing and symbols, so it does not go through the grid: the [`Transmitter`] writes
//! samples, and the [`Receiver`] reads them. A [`Schedule`] tells when a cell has its PRACH.
//!
//! ```
//! use ulphy::Complex32;
//! use ulphy::nr::prach::{Grant, Plan, Receiver, Schedule, Table, Transmitter};
//! use ulphy::nr::{Carrier, OfdmConfig, SubcarrierSpacing};
//!
//! let (carrier, config) = (Carrier::new(1, SubcarrierSpacing::Khz30, 51), OfdmConfig::default());
//! let schedule = Schedule::new(&carrier, Table::Fr1Unpaired, 159, None)?;
//! let occasion = schedule.next(0, 0)?;
//!
//! let mut grant = Grant::new(occasion.format, 1, 14).at(&occasion);
//! grant.preamble = 32;
//! let plan = Plan::new(&carrier, &grant)?;
//!
//! let mut transmitter = Transmitter::new(&carrier, &config)?;
//! let mut samples = vec![Complex32::ZERO; transmitter.samples(&plan)];
//! transmitter.transmit(&plan, &mut samples)?;
//!
//! // Arrive 80 samples late: 2.6 µs at 30.72 MHz.
//! samples.rotate_right(80);
//! let mut receiver = Receiver::new(&carrier, &config, 1)?;
//! let reception = receiver.receive(&plan, &samples)?;
//! let [found] = reception.preambles() else { panic!("one preamble was sent") };
//! assert_eq!((found.index, found.timing_advance), (32, 10));
//! # Ok::<(), ulphy::Error>(())
//! ```

mod explanation;
mod format;
mod grant;
mod layout;
mod plan;
mod receiver;
mod schedule;
mod tables;
mod timing;
mod transmitter;

pub use format::Format;
pub use grant::Grant;
pub use plan::Plan;
pub use receiver::Receiver;
pub use schedule::{Occasion, Schedule};
pub use tables::{Configuration, Table};
pub use transmitter::Transmitter;

pub use crate::receive::preamble::{Detection, Reception};
pub use crate::signal::preamble::RestrictedSet;

/// The preambles in an occasion.
pub const PREAMBLES: usize = crate::signal::preamble::PREAMBLES as usize;
