//! Builds the three ends and the queues between them.

use std::fmt;
use std::sync::Arc;

use rtrb::RingBuffer;

use super::port::circuit;
use super::shared::Shared;
use super::{Clock, Encoder, RULE, Radio, Submitter, Worker};
use crate::Sample;
use crate::error::{Error, check_range};

const MAX_DEPTH: usize = 1024;

/// The sizes of a pipeline's queues, and its deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Config {
    /// How many slots may wait for the worker, counting the one that it is encoding: 1..=1024, by default 8.
    pub queue_depth: usize,
    /// The sample buffers: 1..=1024, by default 4. The radio end keeps the one that it took last until it polls again.
    pub buffers: usize,
    /// How many samples before its air time the radio must have a sample; by default 0.
    pub lead: u32,
}

impl Default for Config {
    fn default() -> Self {
        Self { queue_depth: 8, buffers: 4, lead: 0 }
    }
}

/// The three ends of one carrier's pipeline, with samples of type `S`. Move each to the thread that drives it.
#[non_exhaustive]
pub struct Pipeline<E: Encoder, S: Sample> {
    /// The protocol stack's end of the pipeline, where slots are submitted.
    pub submitter: Submitter<E::Work>,
    /// Plans and encodes.
    pub worker: Worker<E, S>,
    /// The radio's end of the pipeline, where finished samples are taken.
    pub radio: Radio<S>,
}

impl<E: Encoder, S: Sample> fmt::Debug for Pipeline<E, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Pipeline").field("worker", &self.worker).finish_non_exhaustive()
    }
}

impl<E: Encoder, S: Sample> Pipeline<E, S> {
    /// Allocates every work item and sample buffer, and touches their pages.
    pub fn new(encoder: E, clock: Arc<dyn Clock>, config: &Config) -> Result<Self, Error> {
        check_range("queue_depth", config.queue_depth, 1..=MAX_DEPTH, RULE)?;
        check_range("buffers", config.buffers, 1..=MAX_DEPTH, RULE)?;
        let shared = Arc::new(Shared::new(clock, config.lead));
        let (to_fill, to_encode) = circuit(config.queue_depth, || Box::new(encoder.work()));
        let (to_write, to_send) = circuit(config.buffers, || encoder.waveform());
        let (report, refusals) = RingBuffer::new(config.queue_depth);
        Ok(Self {
            submitter: Submitter::new(shared.clone(), Box::new(encoder.work()), to_fill, refusals),
            worker: Worker::new(shared.clone(), encoder, to_encode, to_write, report),
            radio: Radio::new(shared, to_send),
        })
    }
}
