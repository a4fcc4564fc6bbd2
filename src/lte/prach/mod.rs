//! The physical random access channel (TS 36.211 §5.7).
//!
//! A preamble has its own subcarrier spacing, so it does not go through the grid: the [`Transmitter`] writes samples, and
//! the [`Receiver`] reads them. A [`Schedule`] tells when and where a cell has its PRACH.
//!
//! ```
//! use ulphy::Complex32;
//! use ulphy::lte::prach::{Grant, Plan, Receiver, Schedule, Transmitter};
//! use ulphy::lte::{Cell, Duplex, OfdmConfig};
//!
//! let (cell, config) = (Cell::new(1, 25), OfdmConfig::default());
//! let schedule = Schedule::new(&cell, Duplex::FDD, 3, 4)?;
//! let occasion = schedule.next(0, 0)?;
//!
//! let mut grant = Grant::new(schedule.format(), 22, 12).at(&occasion);
//! grant.preamble = 37;
//! let plan = Plan::new(&cell, &grant)?;
//!
//! let mut transmitter = Transmitter::new(&cell, &config)?;
//! let mut samples = vec![Complex32::ZERO; transmitter.samples(&plan)];
//! transmitter.transmit(&plan, &mut samples)?;
//!
//! // Arrive 80 samples late: 10.4 µs at 7.68 MHz.
//! samples.rotate_right(80);
//! let mut receiver = Receiver::new(&cell, &config, 1)?;
//! let reception = receiver.receive(&plan, &samples)?;
//! let [found] = reception.preambles() else { panic!("one preamble was sent") };
//! assert_eq!((found.index, found.timing_advance), (37, 20));
//! # Ok::<(), ulphy::Error>(())
//! ```

mod explanation;
mod format;
mod grant;
mod plan;
mod receiver;
mod schedule;
mod tdd_table;
mod transmitter;

pub use format::Format;
pub use grant::Grant;
pub use plan::Plan;
pub use receiver::Receiver;
pub use schedule::{Occasion, Schedule};
pub use transmitter::Transmitter;

pub use crate::receive::preamble::{Detection, Reception};
pub use crate::signal::preamble::RestrictedSet;

/// The PRBs that a preamble occupies.
pub const PRBS: u16 = 6;
/// The preambles in a cell.
pub const PREAMBLES: usize = crate::signal::preamble::PREAMBLES as usize;
