//! Sequences of [jobs](crate::job) as recordings.
//!
//! [`Runner::record`](crate::job::Runner::record) writes one as SigMF. [`open`] takes SigMF, its archives and raw files,
//! and [`Runner::play`](crate::job::Runner::play) finds and receives the transmissions in them.

mod dataset;
mod footprint;
mod metadata;
mod mixer;
mod play;
mod read;
mod sequence;
mod survey;

pub use play::Playback;
pub use read::{
    Block, DATA_EXTENSION, Dataset, Datatype, META_EXTENSION, Metadata, Overrides, SampleReader, file_of, is_recording,
    open,
};
pub use sequence::Sequence;

/// How a recording stores a sample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SampleFormat {
    /// Two little-endian 32-bit floats, with full scale at 1.
    #[default]
    Cf32,
    /// Two little-endian 16-bit integers, with full scale at 32767.
    Ci16,
}

impl SampleFormat {
    /// SigMF's name for it.
    pub fn datatype(self) -> &'static str {
        match self {
            Self::Cf32 => "cf32_le",
            Self::Ci16 => "ci16_le",
        }
    }
}

/// What to record of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recording {
    /// How many NR slots or LTE subframes in a row, from the first job's on.
    pub slots: u64,
    /// How the samples are stored.
    pub format: SampleFormat,
}

impl Recording {
    /// `slots` slots in `format`.
    pub const fn new(slots: u64, format: SampleFormat) -> Self {
        Self { slots, format }
    }
}

/// What a reader of a recording's samples must know.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Signal {
    /// The samples of each channel in a second.
    pub sample_rate_hz: f64,
    /// The FFT's size.
    pub fft_size: usize,
    /// How many channels are interleaved: the most antenna ports of any job.
    pub channels: usize,
    /// What the unitary waveform is multiplied by, as a fraction of full scale.
    pub gain: f32,
    /// By how many decibels the gain was lowered so that no 16-bit sample clips.
    pub backoff_db: f32,
}
