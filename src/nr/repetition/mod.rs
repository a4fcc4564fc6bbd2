//! PUSCH repetition type A: one transport block in the same symbols of several slots (TS 38.214 §6.1.2.1, §6.1.2.3.1,
//! §6.3.1).
//!
//! A [`Schedule`] turns a grant and its [`Repetition`] into an ordinary grant for each slot. The UE sends those as it
//! sends any other, and the gNB adds them up with a [`Combiner`]. Nothing here allocates.
//!
//! ```
//! use ulphy::HarqBuffer;
//! use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Receiver, Transmitter};
//! use ulphy::nr::repetition::{Combiner, Repetition, Schedule};
//! use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
//!
//! let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
//! let grant = Grant::new(0x4601, Allocation::hopping(0, 4, 20), McsTable::Qam64.mcs(4)?);
//! let mut repetition = Repetition::new(4);
//! repetition.inter_slot_hopping = true;
//! let schedule = Schedule::new(&carrier, &grant, &repetition)?;
//!
//! let (mut transmitter, mut receiver) = (Transmitter::new(&carrier, 1)?, Receiver::new(&carrier, 1, 1)?);
//! let (sent, mut data) = (vec![0xa5; schedule.block_bits() / 8], vec![0; schedule.block_bits() / 8]);
//! let (mut combiner, mut harq) = (Combiner::new(), HarqBuffer::new(schedule.block_bits())?);
//! for occasion in schedule.occasions() {
//!     let (plan, mut grid) = (Plan::new(&carrier, &occasion.grant)?, carrier.grid(1)?);
//!     transmitter.transmit(&plan, &occasion.payload(&Payload::new(&sent)), &mut grid)?;
//!     if combiner.needs(&occasion) {
//!         combiner.add(&mut receiver.receive(&plan, &grid)?, &mut data, &mut harq)?;
//!     }
//! }
//! assert!(combiner.outcome().passed && combiner.slots() == 1 && data == sent);
//! # Ok::<(), ulphy::Error>(())
//! ```

mod combiner;
mod config;
mod explanation;
mod schedule;
mod tdd;

pub use combiner::Combiner;
pub use config::{Repetition, RvSequence};
pub use schedule::{Occasion, Schedule};
