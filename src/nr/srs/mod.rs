//! The sounding reference signal (SRS): periodic, semi-persistent and aperiodic (TS 38.211 §6.4.1.4).
//!
//! Build a [`Transmitter`] or a [`Receiver`] once. In each slot, make a [`Plan`] of the UE's [`Grant`] and run it:
//!
//! ```
//! use ulphy::nr::srs::{Grant, Plan, PrecodingLimits, Receiver, Transmitter};
//! use ulphy::nr::{Carrier, SubcarrierSpacing};
//!
//! // Every 10 slots, on two ports, 48 PRBs in two hops of 24.
//! let (carrier, mut grant) = (Carrier::new(1, SubcarrierSpacing::Khz30, 51), Grant::periodic(13, 10, 3));
//! (grant.freq_hopping.b_srs, grant.nrof_srs_ports) = (1, 2);
//! (grant.resource_mapping.nrof_symbols, grant.resource_mapping.repetition_factor) = (4, Some(2));
//! (grant.frame, grant.slot) = (12, 13);
//! let (plan, mut grid) = (Plan::new(&carrier, &grant)?, carrier.grid(2)?);
//! Transmitter::new(&carrier)?.transmit(&plan, &mut grid)?;
//!
//! let mut receiver = Receiver::new(&carrier, 2)?;
//! let estimate = receiver.receive(&plan, &grid)?;
//! assert!(estimate.measurements().detected);
//! assert!((estimate.matrix()[0] - 1.0).norm() < 1e-3);
//! assert_eq!(estimate.prb_matrices().count(), 48);
//!
//! // Each antenna hears one port, which suits two layers.
//! assert_eq!(PrecodingLimits::default().select(&estimate)?.map(|best| best.layers), Some(2));
//! # Ok::<(), ulphy::Error>(())
//! ```
//!
//! [`direction`](super::direction) finds the slot of an aperiodic SRS, and the symbols that a TDD pattern leaves to it.

mod bandwidth;
mod description;
mod grant;
mod plan;
mod precoding;
mod receiver;
mod transmitter;

pub use grant::{Grant, PeriodicityAndOffset, ResourceMapping};
pub use plan::Plan;
pub use precoding::{PrecodingChoice, PrecodingLimits};
pub use receiver::Receiver;
pub use transmitter::Transmitter;

pub use crate::signal::sounding::{FreqHopping, TransmissionComb};

const RESOURCE: &str = "TS 38.211 §6.4.1.4.1";
const SEQUENCE: &str = "TS 38.211 §6.4.1.4.2";
const MAPPING: &str = "TS 38.211 §6.4.1.4.3";
const RRC: &str = "TS 38.331 SRS-Config";
