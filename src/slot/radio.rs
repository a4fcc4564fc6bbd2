//! The radio's end of the pipeline, where finished samples are taken.

use std::sync::Arc;

use super::clock::distance;
use super::port::Port;
use super::shared::Shared;
use super::{Cause, Counters, SlotTime, Stopped, Waveform};
use crate::Sample;

/// The result of listen-before-talk (LBT).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("LBT", "listen-before-talk", "channel access"))]
pub enum Access {
    /// The channel is free, or needs no LBT: start at [`Offer::first_start`].
    Clear,
    /// The channel is free from this clock time on: take the earliest start that is not before it.
    ClearFrom(u64),
    /// The channel is busy: cancel the slot.
    Busy,
}

/// A finished slot, and the clock times at which its signal may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Offer {
    /// The slot.
    pub time: SlotTime,
    /// The granted start: LTE's PUSCH starting position, or NR's first symbol less its CP extension.
    pub first_start: u64,
    /// The latest possible start. In LTE's partial mode 1 it is the second slot. In NR it is the end of the CP
    /// extension, and the signal may start anywhere within the extension. Otherwise it equals `first_start`.
    pub last_start: u64,
}

/// Why [`Radio::take`] gave no samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unsent {
    /// No slot is on offer; nothing was counted.
    #[error("no slot is on offer")]
    NoOffer,
    /// LBT did not succeed by the slot's last possible start.
    #[error("the channel is busy")]
    ChannelBusy,
    /// The deadline for the chosen start has passed.
    #[error("the slot's deadline has passed")]
    Missed,
}

/// The samples of a slot from its start to its end, lent until the next call on the [`Radio`]. Those of a long PRACH
/// preamble run on to the end of its last slot.
#[derive(Clone, Copy, Debug)]
pub struct Burst<'a, S> {
    time: SlotTime,
    /// The first sample, counted from the slot's air time.
    offset: i64,
    waveform: &'a Waveform<S>,
}

impl<'a, S: Sample> Burst<'a, S> {
    /// The slot.
    pub fn time(&self) -> SlotTime {
        self.time
    }

    /// The air time of the first sample. A CP extension may put it before the slot's air time.
    pub fn start(&self) -> u64 {
        self.time.air_time().wrapping_add_signed(self.offset)
    }

    /// The encoder's layers. Those that the slot does not use are silent.
    pub fn layers(&self) -> usize {
        self.waveform.layers()
    }

    /// The samples of one layer, or `None` if the encoder has no such layer.
    pub fn layer(&self, layer: usize) -> Option<&'a [S]> {
        self.waveform.span(layer, self.offset)
    }
}

/// Where the radio side takes finished samples. No call waits. Dropping it stops the pipeline.
#[derive(Debug)]
pub struct Radio<S> {
    shared: Arc<Shared>,
    port: Port<(SlotTime, Waveform<S>), Waveform<S>>,
    /// The slot whose buffer is here.
    held: Option<(SlotTime, Waveform<S>)>,
    /// Whether the held slot has yet to be sent or dropped.
    is_on_offer: bool,
}

impl<S: Sample> Radio<S> {
    pub(super) fn new(shared: Arc<Shared>, port: Port<(SlotTime, Waveform<S>), Waveform<S>>) -> Self {
        Self { shared, port, held: None, is_on_offer: false }
    }

    /// The oldest finished slot that can still be sent. It stays on offer until it is taken or its last start is missed.
    ///
    /// The buffer that was taken last goes back to the worker. A stop is reported once no finished slot is left.
    pub fn poll(&mut self) -> Result<Option<Offer>, Stopped> {
        // Read before the queue, so that a last slot is not overlooked.
        let running = self.shared.running();
        loop {
            if let Some((time, waveform)) = self.held.as_ref().filter(|_| self.is_on_offer) {
                let [first_start, last_start] =
                    [waveform.starts.first, waveform.starts.last].map(|at| time.air_time().wrapping_add_signed(at));
                if !self.shared.is_late(last_start) {
                    return Ok(Some(Offer { time: *time, first_start, last_start }));
                }
                self.shared.count_dropped(Cause::RadioMissed);
            }
            if let Some((_, waveform)) = self.held.take() {
                self.port.send(waveform);
            }
            self.held = self.port.incoming.pop().ok();
            self.is_on_offer = self.held.is_some();
            if !self.is_on_offer {
                return running.map(|()| None).map_err(|reason| self.shared.end_radio(reason));
            }
        }
    }

    /// Sends or drops the slot that [`Radio::poll`] offered last. `access` decides which, and where the signal starts.
    pub fn take(&mut self, access: Access) -> Result<Burst<'_, S>, Unsent> {
        let is_on_offer = std::mem::take(&mut self.is_on_offer);
        let (time, waveform) = self.held.as_mut().filter(|_| is_on_offer).ok_or(Unsent::NoOffer)?;
        let offset = match access {
            Access::Clear => Some(waveform.starts.first),
            Access::ClearFrom(clear) => waveform.starts.not_before(distance(time.air_time(), clear)),
            Access::Busy => None,
        };
        let Some(offset) = offset else {
            self.shared.count_dropped(Cause::ChannelBusy);
            return Err(Unsent::ChannelBusy);
        };
        waveform.start_at(offset);
        let burst = Burst { time: *time, offset, waveform };
        if self.shared.is_late(burst.start()) {
            self.shared.count_dropped(Cause::RadioMissed);
            return Err(Unsent::Missed);
        }
        self.shared.count_sent();
        Ok(burst)
    }

    /// The pipeline's counts.
    pub fn counters(&self) -> Counters {
        self.shared.counters()
    }
}

impl<S> Drop for Radio<S> {
    fn drop(&mut self) {
        self.shared.end_radio(Stopped::RadioGone);
    }
}
