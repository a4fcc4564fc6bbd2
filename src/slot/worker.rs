//! Takes each slot from work to samples, on whichever thread drives it.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use rtrb::Producer;

use super::port::Port;
use super::shared::Shared;
use super::{Cause, Counters, Encoder, SlotTime, Stopped, Waveform};
use crate::{Error, Sample};

type WorkPort<W> = Port<(SlotTime, Box<W>), Box<W>>;
type SamplePort<S> = Port<Waveform<S>, (SlotTime, Waveform<S>)>;

/// What one [`Worker::step`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Nothing: no slot is queued, or every sample buffer is with the radio end.
    Idle,
    /// This slot is ready for the radio.
    Encoded(SlotTime),
    /// This slot was dropped.
    Dropped(SlotTime, Cause),
}

/// Plans and encodes the slots in the order of their submission.
///
/// Call [`Worker::step`] from a thread of your own, or [`Worker::spawn`] once. Dropping it stops the pipeline.
pub struct Worker<E: Encoder, S: Sample> {
    shared: Arc<Shared>,
    encoder: E,
    work: WorkPort<E::Work>,
    samples: SamplePort<S>,
    /// The buffer for the next slot.
    spare: Option<Waveform<S>>,
    refusals: Producer<(SlotTime, Error)>,
}

impl<E: Encoder, S: Sample> Worker<E, S> {
    pub(super) fn new(
        shared: Arc<Shared>,
        encoder: E,
        work: WorkPort<E::Work>,
        samples: SamplePort<S>,
        refusals: Producer<(SlotTime, Error)>,
    ) -> Self {
        Self { shared, encoder, work, samples, spare: None, refusals }
    }

    /// Encodes or drops the oldest slot, if there is one. It never waits.
    ///
    /// A panic in the encoder or the clock stops the pipeline before it goes on to the caller.
    pub fn step(&mut self) -> Result<Step, Stopped> {
        match catch_unwind(AssertUnwindSafe(|| self.advance())) {
            Ok(step) => step.map_err(|reason| self.shared.end_worker(reason)),
            Err(panic) => {
                self.shared.end_worker(Stopped::WorkerPanicked);
                resume_unwind(panic)
            }
        }
    }

    /// The pipeline's counts.
    pub fn counters(&self) -> Counters {
        self.shared.counters()
    }

    /// Stops the pipeline, unless it has stopped for another reason.
    pub(super) fn shut_down(self) -> Stopped {
        self.shared.end_worker(Stopped::Shutdown)
    }

    fn advance(&mut self) -> Result<Step, Stopped> {
        self.shared.running()?;
        // Read before the queue, so that a last slot is not overlooked.
        let is_abandoned = self.work.incoming.is_abandoned();
        let Ok(&(time, _)) = self.work.incoming.peek() else {
            return if is_abandoned { Err(Stopped::SubmitterGone) } else { Ok(Step::Idle) };
        };
        let buffer = self.spare.take().or_else(|| self.samples.incoming.pop().ok());
        let is_late = self.shared.is_late(time.air_time());
        if buffer.is_none() && !is_late {
            return Ok(Step::Idle);
        }

        let Ok((_, work)) = self.work.incoming.pop() else { return Ok(Step::Idle) };
        let outcome = match buffer {
            None => Err(Cause::RadioMissed),
            Some(mut buffer) => {
                let outcome = if is_late { Err(Cause::WorkerLate) } else { self.encode(time, &work, &mut buffer) };
                match outcome {
                    Ok(()) => self.samples.send((time, buffer)),
                    Err(_) => self.spare = Some(buffer),
                }
                outcome
            }
        };
        self.work.send(work);
        let Err(cause) = outcome else { return Ok(Step::Encoded(time)) };
        self.shared.count_dropped(cause);
        Ok(Step::Dropped(time, cause))
    }

    fn encode(&mut self, time: SlotTime, work: &E::Work, buffer: &mut Waveform<S>) -> Result<(), Cause> {
        if let Err(error) = self.encoder.encode(time, work, buffer) {
            // If the stack reads no reasons, the count is enough.
            let _ = self.refusals.push((time, error));
            return Err(Cause::Refused);
        }
        let first_sample = time.air_time().wrapping_add_signed(buffer.starts.first.min(0));
        if self.shared.is_late(first_sample) { Err(Cause::WorkerLate) } else { Ok(()) }
    }
}

impl<E: Encoder, S: Sample> fmt::Debug for Worker<E, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Worker").field("counters", &self.counters()).finish_non_exhaustive()
    }
}

impl<E: Encoder, S: Sample> Drop for Worker<E, S> {
    fn drop(&mut self) {
        self.shared.end_worker(if std::thread::panicking() { Stopped::WorkerPanicked } else { Stopped::Shutdown });
    }
}
