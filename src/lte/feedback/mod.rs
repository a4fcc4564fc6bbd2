//! Which PUCCH carries a subframe's HARQ-ACK, SR and CSI (TS 36.213 §7.2.2, §7.3, §10.1).
//!
//! [`Ue::decide`] turns the downlink assignments of a subframe's window into a grant of [`pucch`](super::pucch):
//!
//! ```
//! use ulphy::lte::Cell;
//! use ulphy::lte::feedback::{Assignment, Occasion, Scheduling, Ue};
//! use ulphy::lte::pucch::Format;
//!
//! let mut ue = Ue::new(70);
//! ue.n1_pucch_an = 10;
//! let pdsch = Assignment::new(3, Scheduling::Pdcch { cce: 8 }, true);
//! let sent = ue.decide(&Cell::new(1, 50), &Occasion::new(7), &[pdsch])?.expect("there is HARQ-ACK to send");
//! assert_eq!((sent.grant.format, sent.grant.resource), (Format::OneA, 18));
//! assert_eq!(sent.payload(&[]).ack, [0x80]);
//! # Ok::<(), ulphy::Error>(())
//! ```
//!
//! Its parts are public too: [`cce_resource`], [`SelectionTable`] and [`ack_count_bits`]. Nothing here allocates.

mod association;
mod candidates;
mod codebook;
mod decision;
mod selection;
mod tables;
mod ue;
mod window;

pub use association::{ack_delay, association_set, cce_resource};
pub use candidates::Candidates;
pub use decision::{Occasion, Transmission, ack_count_bits};
pub use selection::{Reading, Response, Selection, SelectionTable};
pub use ue::{Mode, Ue};
pub use window::{Assignment, Scheduling};
