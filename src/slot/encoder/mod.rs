//! From a slot's work to its samples, for each standard.

mod lte;
mod nr;
mod preamble;
mod store;
mod tracked_grid;

pub use lte::{LteEncoder, LteWork};
pub use nr::{NrEncoder, NrWork};

use super::{SlotTime, Waveform};
use crate::{Error, Isa, Sample};

/// What a worker runs: an [`NrEncoder`], an [`LteEncoder`], or a type of yours that wraps one, say to time it.
pub trait Encoder {
    /// What the stack submits for a slot.
    type Work: Work;

    /// Allocates an empty work item.
    fn work(&self) -> Self::Work;

    /// Allocates a buffer for the longest slot.
    fn waveform<S: Sample>(&self) -> Waveform<S>;

    /// Plans, encodes and modulates `work` for the slot `time`. It allocates nothing.
    fn encode<S: Sample>(&mut self, time: SlotTime, work: &Self::Work, out: &mut Waveform<S>) -> Result<(), Error>;
}

/// The transmissions of one slot, with copies of their payloads.
pub trait Work: Send + 'static {
    /// Removes them all, and keeps the memory.
    fn clear(&mut self);
}

/// What an encoder and its work items are sized for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EncoderConfig {
    /// The number of layers in every burst, and the most layers or antenna ports of a grant: 1..=4, by default 1.
    pub layers: u8,
    /// The most transmissions in a slot: 1..=64, by default 8.
    pub max_transmissions: usize,
    /// The bytes of all payloads in a slot, up to 2²⁴. `None`, the default, is a byte for each RE of the grid and 4096
    /// more, which holds any slot whose code rates are below 1.
    pub max_payload_bytes: Option<usize>,
    /// The instruction set; by default this CPU's fastest.
    pub isa: Isa,
}

impl Default for EncoderConfig {
    fn default() -> Self {
        Self { layers: 1, max_transmissions: 8, max_payload_bytes: None, isa: Isa::best() }
    }
}
