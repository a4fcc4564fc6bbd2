//! A real-time pipeline for one carrier: work goes in with its air time, and its samples either come out before that
//! time or are dropped.
//!
//! The stack fills a slot's work at the [`Submitter`], a [`Worker`] plans and encodes it, and the [`Radio`] end takes
//! the samples. Each of the three may have a thread of its own. Every buffer is made at the start and circulates
//! through lock-free queues, so a slot costs no allocation, lock or system call.
//!
//! ```
//! use std::sync::Arc;
//!
//! use ulphy::nr::pusch::{Grant, McsTable, Payload};
//! use ulphy::nr::{Allocation, Carrier, OfdmConfig, SubcarrierSpacing};
//! use ulphy::slot::{Access, Config, EncoderConfig, NrEncoder, Pipeline, SharedClock};
//!
//! let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
//! let encoder = NrEncoder::new(&carrier, &OfdmConfig::default(), &EncoderConfig::default())?;
//! let time = encoder.slot_time(1023, 19, 40_000)?;
//! let clock = Arc::new(SharedClock::new(0));
//! let Pipeline { mut submitter, mut worker, mut radio, .. } =
//!     Pipeline::<_, ulphy::Complex32>::new(encoder, clock.clone(), &Config::default())?;
//!
//! let grant = Grant::new(0x4601, Allocation::contiguous(0, 10), McsTable::Qam64.mcs(20)?);
//! submitter.begin().push_pusch(&grant, &Payload::new(&[0xa5; 592]))?;
//! submitter.submit(time)?;
//!
//! worker.step()?; // Or `worker.spawn(..)` once, for a thread of its own.
//!
//! assert!(radio.poll()?.is_some());
//! let burst = radio.take(Access::Clear)?;
//! assert_eq!((burst.start(), burst.layer(0).map(<[_]>::len)), (40_000, Some(15_360)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clock;
mod counters;
mod encoder;
mod pipeline;
mod port;
mod radio;
mod shared;
mod submitter;
mod system;
mod thread;
mod time;
mod waveform;
mod worker;

pub use clock::{Clock, SharedClock};
pub use counters::{Cause, Counters};
pub use encoder::{Encoder, EncoderConfig, LteEncoder, LteWork, NrEncoder, NrWork, Work};
pub use pipeline::{Config, Pipeline};
pub use radio::{Access, Burst, Offer, Radio, Unsent};
pub use shared::Stopped;
pub use submitter::{Rejected, Submitter};
pub use thread::{Idle, Refusal, ThreadOptions, WorkerThread};
pub use time::SlotTime;
pub use waveform::Waveform;
pub use worker::{Step, Worker};

/// The `clause` of an error whose rule is the pipeline's own, not 3GPP's.
const RULE: &str = "the slot pipeline";
