//! Channel models, and measurements of waveforms.

mod channel;
mod cubic_metric;
mod emissions;
mod papr;
mod spectrogram;
mod spectrum;

#[cfg(feature = "job")]
pub(crate) use channel::Delay;
pub use channel::{Channel, ChannelConfig, DelayProfile, Impairments, Profile, SampleChannel, Tone, TrainScenario};
pub use cubic_metric::cubic_metric_db;
pub use emissions::ChannelBandwidth;
pub use papr::papr_db;
pub use spectrogram::Spectrogram;
pub use spectrum::{Spectrum, SpectrumAnalyzer};
