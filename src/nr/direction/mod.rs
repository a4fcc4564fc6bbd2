//! Whether the uplink may use some symbols on unpaired spectrum (TS 38.213 §11.1, §11.1.1, §8.1; TS 38.214 §6.2.1).
//!
//! These are decisions only. Nothing here allocates or keeps state; `docs/direction.md` lists the rules.
//!
//! ```
//! use ulphy::nr::direction::{Channel, Decision, FrameSlot, Pattern, Reason, Slot, Tdd, Transmission, Ue};
//! use ulphy::nr::{Carrier, SubcarrierSpacing, SymbolRange};
//!
//! // Every 2.5 ms: three downlink slots, a special slot and an uplink slot.
//! let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
//! let tdd = Tdd::new(&carrier, carrier.spacing, Pattern::new(2500).downlink(3, 10).uplink(1, 2), None)?;
//! let pusch = Transmission::configured(Channel::Pusch, SymbolRange::new(0, 14));
//! let decide = |slot| Ue::default().decide(&tdd, &Slot::new(FrameSlot::new(0, slot)), &pusch);
//! assert_eq!(decide(3)?, Decision::Cancel(Reason::Downlink));
//! assert_eq!(decide(4)?, Decision::Send(Reason::Uplink));
//! # Ok::<(), ulphy::Error>(())
//! ```

mod decision;
mod prach;
mod repetition;
mod slot;
mod slot_format;
mod srs;
mod symbols;
mod tdd;
mod time;
mod ue;

pub use crate::signal::SymbolSet;
pub use decision::{Channel, Decision, Reason, Transmission};
pub use prach::{Occasion, Preamble, SlotMarks, Validity};
pub use slot::{Indication, ScheduledDownlink, Sfi, Slot};
pub use slot_format::SlotFormat;
pub use srs::SrsTrigger;
pub use symbols::{Direction, Directions};
pub use tdd::{Pattern, Tdd};
pub use time::{FrameSlot, Pdcch};
pub use ue::Ue;
