//! The sounding reference signal (SRS): periodic and aperiodic, in FDD and TDD (TS 36.211 §5.5.3, TS 36.213 §8.2).
//!
//! Build a [`Transmitter`] or a [`Receiver`] once. In each subframe, make a [`Plan`] of the UE's [`Grant`] and run it:
//!
//! ```
//! use ulphy::lte::Cell;
//! use ulphy::lte::srs::{Grant, Plan, Receiver, Transmitter};
//!
//! // Every 10 ms in subframe 3, on two ports, 12 of 48 PRBs at a time.
//! let (cell, mut grant) = (Cell::new(1, 50), Grant::periodic(0, 10));
//! (grant.freq_hopping.b_srs, grant.nrof_srs_ports) = (2, 2);
//! (grant.frame, grant.subframe) = (12, 3);
//! let (plan, mut grid) = (Plan::new(&cell, &grant)?, cell.grid(2)?);
//! Transmitter::new(&cell)?.transmit(&plan, &mut grid)?;
//!
//! let mut receiver = Receiver::new(&cell, 2)?;
//! let estimate = receiver.receive(&plan, &grid)?;
//! assert!(estimate.measurements().detected);
//! assert!((estimate.matrix()[0] - 1.0).norm() < 1e-3);
//! assert_eq!(estimate.prb_matrices().count(), 12);
//! # Ok::<(), ulphy::Error>(())
//! ```
//!
//! [`Config::decide`] says whether the UE sounds in a subframe, and what that does to its PUSCH and PUCCH.

mod bandwidth;
mod description;
mod grant;
mod plan;
mod procedure;
mod receiver;
mod schedule;
mod transmitter;

pub use grant::{Grant, UpPts};
pub use plan::Plan;
pub use procedure::{Config, Decision, Pucch, Pusch, Subframe};
pub use receiver::Receiver;
pub use schedule::Trigger;
pub use transmitter::Transmitter;

pub use crate::signal::sounding::{FreqHopping, TransmissionComb};

const SEQUENCE: &str = "TS 36.211 §5.5.3.1.1";
const MAPPING: &str = "TS 36.211 §5.5.3.2.1";
const PROCEDURE: &str = "TS 36.213 §8.2";
