//! Channel models, and measurements of waveforms.

mod channel;
mod cubic_metric;
mod papr;

#[cfg(feature = "job")]
pub(crate) use channel::SamplePath;
pub use channel::{Channel, ChannelConfig, DelayProfile, Profile};
pub use cubic_metric::cubic_metric_db;
pub use papr::papr_db;
