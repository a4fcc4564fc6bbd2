//! A slot's samples, and where they may start.

use super::RULE;
use crate::error::{Error, require};
use crate::signal::ofdm::Taper;
use crate::{Aligned, Sample};

/// This many samples fill whole cache lines in either sample format.
const LINE_SAMPLES: usize = 16;

/// Where a slot's signal may start, in samples from its air time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Starts {
    pub first: i64,
    pub last: i64,
    /// Whether the signal may also start at any sample between the two.
    pub is_window: bool,
}

impl Starts {
    pub fn not_before(self, clear: i64) -> Option<i64> {
        if clear <= self.first {
            Some(self.first)
        } else {
            (clear <= self.last).then_some(if self.is_window { clear } else { self.last })
        }
    }
}

/// The size of a [`Waveform`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    layers: usize,
    /// The room before each layer's slot, for a CP extension.
    lead_in: usize,
    /// From one layer to the next.
    stride: usize,
}

impl Shape {
    pub fn new(layers: u8, lead_in: usize, longest_slot: usize) -> Self {
        let lead_in = lead_in.next_multiple_of(LINE_SAMPLES);
        Self { layers: layers.into(), lead_in, stride: lead_in + longest_slot.next_multiple_of(LINE_SAMPLES) }
    }
}

/// A buffer for the samples of one slot, as [`Encoder::waveform`](super::Encoder::waveform) makes it.
#[derive(Debug)]
pub struct Waveform<S> {
    buffer: Aligned<S>,
    shape: Shape,
    /// The samples from the air time on, which a long transmission takes past the end of its slot.
    len: usize,
    pub(super) starts: Starts,
    /// The encoder's ramps, if it windows.
    taper: Option<Taper>,
}

impl<S: Sample> Waveform<S> {
    pub(super) fn new(shape: Shape, taper: Option<&Taper>) -> Self {
        let buffer = Aligned::zeroed(shape.layers * shape.stride);
        Self { buffer, shape, len: 0, starts: Starts::default(), taper: taper.cloned() }
    }

    /// Readies the signal to start at `offset`. A windowed one has risen at its first start, and now rises at this one.
    pub(super) fn start_at(&mut self, offset: i64) {
        let Some(taper) = self.taper.as_ref().filter(|_| offset > self.starts.first) else { return };
        let span = (self.shape.lead_in as i64 + offset) as usize..self.shape.lead_in + self.len;
        self.buffer.chunks_exact_mut(self.shape.stride).for_each(|layer| taper.rise(0, &mut layer[span.clone()]));
    }

    pub(super) fn layers(&self) -> usize {
        self.shape.layers
    }

    /// The samples of `layer` from `offset` on, which counts from the slot's air time.
    pub(super) fn span(&self, layer: usize, offset: i64) -> Option<&[S]> {
        let start = (self.shape.lead_in as i64 + offset) as usize;
        self.buffer.chunks_exact(self.shape.stride).nth(layer)?.get(start..self.shape.lead_in + self.len)
    }

    /// Each layer's lead-in and its slot of `len` samples, for an encoder that expects `shape`.
    pub(super) fn layers_mut(
        &mut self,
        shape: Shape,
        len: usize,
    ) -> Result<impl Iterator<Item = (&mut [S], &mut [S])>, Error> {
        require(shape == self.shape, "waveform", "must come from this encoder", RULE)?;
        self.len = len;
        let layers = self.buffer.chunks_exact_mut(shape.stride);
        Ok(layers.map(move |layer| layer[..shape.lead_in + len].split_at_mut(shape.lead_in)))
    }
}
