//! Sends a job through the real-time pipeline, against the wall clock.

mod probes;
mod wall_clock;

use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ScopedJoinHandle};
use std::time::Duration;

use num_complex::Complex32;
pub use probes::Percentiles;
use probes::{Durations, Timed, resident_kib, worst_wakeup};
use wall_clock::WallClock;

use crate::error::{Error, check_range};
use crate::job::channel::Submission;
use crate::job::occasion::Occasion;
use crate::job::{Job, JobError, Runner};
use crate::slot::{
    Access, Config, Counters, Encoder, EncoderConfig, LteEncoder, NrEncoder, Pipeline, Radio, Refusal, SlotTime,
    Stopped, Submitter, ThreadOptions, Work,
};

/// The radio side empties them once a slot. More would only take more of the cache.
const BUFFERS: usize = 2;

/// How to soak a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Soak {
    /// The slots to submit.
    pub slots: u64,
    /// How many slots before its air time each is submitted: 2..=64, by default 4.
    pub ahead: u8,
    /// What the worker asks of the system. The threads that feed it and time the machine take its priority too.
    pub worker: ThreadOptions,
}

impl Soak {
    /// `slots` slots, asking nothing of the system.
    pub fn new(slots: u64) -> Self {
        Self { slots, ahead: 4, worker: ThreadOptions::default() }
    }
}

/// What a soak found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SoakReport {
    /// What became of the slots. None is still in flight.
    pub counters: Counters,
    /// The worker's time for a slot, from its grant to its samples; `None` if it reached no slot in time.
    pub process: Option<Percentiles>,
    /// The part of that time for which the worker had its core; `None` where the system does not tell it.
    pub cpu: Option<Percentiles>,
    /// The longest that a thread which only sleeps from slot to slot overslept.
    pub idle_wakeup: Duration,
    /// The process's resident memory before the first slot and after the last, where the system tells it.
    pub resident_kib: Option<[u64; 2]>,
}

impl Runner {
    /// Sends `job` in real time, with another slot and RNTI each time. It returns after the last slot.
    ///
    /// `on_refusal` hears, before the first slot, of each option that the system refused.
    pub fn soak(&mut self, job: &Job, soak: &Soak, on_refusal: impl Fn(&Refusal)) -> Result<SoakReport, JobError> {
        check_range("ahead", soak.ahead, 2..=64, "a soak")?;
        let rule = "is for recordings, and cannot be sent: the pipeline does not apply it";
        job.arrival.refuse(rule).map_err(|error| job.refuse(error))?;
        // One transmission ends before the next starts.
        let mut occasion = job.channel.occasion();
        occasion.period = u32::from(job.channel.slots()).next_multiple_of(occasion.period);
        let trial = Trial { soak: *soak, occasion, on_refusal: &on_refusal };
        let config = EncoderConfig { layers: job.channel.ports(), isa: self.isa, ..EncoderConfig::default() };
        trial.send(job.channel.submission(&job.payloads(0)), &config).map_err(|error| job.refuse(error))
    }
}

/// Which of a slot's starts LBT allows.
#[derive(Clone, Copy)]
enum Start {
    First,
    Last,
}

/// A soak of one job.
struct Trial<'a> {
    occasion: Occasion,
    soak: Soak,
    on_refusal: &'a dyn Fn(&Refusal),
}

impl Trial<'_> {
    fn send(&self, submission: Submission, config: &EncoderConfig) -> Result<SoakReport, JobError> {
        let Occasion { frame, slot, .. } = self.occasion;
        match submission {
            Submission::Lte { cell, ofdm, starts_late, push } => {
                let encoder = LteEncoder::new(&cell, &ofdm, config)?;
                let first = encoder.slot_time(frame, slot, 0)?;
                self.run(encoder, first, 1, if starts_late { Start::Last } else { Start::First }, push)
            }
            Submission::Nr { carrier, ofdm, slots, push } => {
                let encoder = NrEncoder::new(&carrier, &ofdm, config)?;
                let first = encoder.slot_time(frame, slot, 0)?;
                self.run(encoder, first, slots, Start::First, push)
            }
        }
    }

    /// Sends, from the slot `first` on, the work that `fill` makes for the first `slots` slots of each transmission.
    fn run<E: Encoder + Send + 'static>(
        &self,
        encoder: E,
        first: SlotTime,
        slots: u16,
        start: Start,
        fill: impl Fn(&mut E::Work, Occasion, u16) -> Result<(), Error> + Sync,
    ) -> Result<SoakReport, JobError> {
        let Self { soak, occasion, .. } = *self;
        let tick = first.after(-i32::from(soak.ahead));
        let (clock, wall, cpu) = (Arc::new(WallClock::new(tick)), Durations::new(), Durations::new());
        let config = Config { queue_depth: usize::from(soak.ahead) + 1, buffers: BUFFERS, lead: 0 };
        let Pipeline { submitter, worker, radio } =
            Pipeline::new(Timed::new(encoder, &wall, &cpu), clock.clone(), &config)?;
        let worker = worker.spawn(&soak.worker)?;
        worker.refusals().iter().for_each(self.on_refusal);

        // If the priority is refused here, it was refused to the worker, and that has been reported.
        let options = ThreadOptions { priority: soak.worker.priority, ..ThreadOptions::default() };
        let (slot_length, is_over) = (clock.duration_of(first.samples() as u64), AtomicBool::new(false));
        let feeder = Feeder { clock: &clock, radio, tick, slots, start };
        let (fed, idle_wakeup) = thread::scope(|scope| {
            let idler = thread::Builder::new().spawn_scoped(scope, || {
                _ = options.apply();
                worst_wakeup(slot_length, &is_over)
            })?;
            let fed = thread::Builder::new().spawn_scoped(scope, || {
                _ = options.apply();
                feeder.run(submitter, &soak, occasion, &fill)
            });
            let fed = fed.map(ScopedJoinHandle::join);
            is_over.store(true, Ordering::Release);
            let lost = |_| JobError::new("a thread of the soak panicked");
            Ok::<_, JobError>((fed?.map_err(lost)??, idler.join().map_err(lost)?))
        })?;
        let (counters, resident_kib) = fed;
        match worker.stop() {
            Stopped::SubmitterGone => Ok(SoakReport {
                counters,
                process: wall.percentiles(),
                cpu: cpu.percentiles(),
                idle_wakeup,
                resident_kib,
            }),
            reason => Err(JobError::new(reason)),
        }
    }
}

/// Plays both the stack and the radio, and wakes at the start of each slot.
struct Feeder<'a> {
    clock: &'a WallClock,
    radio: Radio<Complex32>,
    /// The next slot to wake for.
    tick: SlotTime,
    /// How many slots of a transmission are submitted.
    slots: u16,
    start: Start,
}

impl Feeder<'_> {
    /// Returns the final counts, and the resident memory before and after.
    fn run<W: Work>(
        mut self,
        mut submitter: Submitter<W>,
        soak: &Soak,
        mut occasion: Occasion,
        fill: &impl Fn(&mut W, Occasion, u16) -> Result<(), Error>,
    ) -> Result<(Counters, Option<[u64; 2]>), Error> {
        let (before, mut left, mut later) = (resident_kib(), soak.slots, 0);
        self.clock.start();
        while left > 0 {
            let Ok(now) = self.serve_radio() else { break };
            let (time, due) = (now.after(soak.ahead.into()), occasion.after(u64::from(later)));
            if (time.frame(), time.slot()) == (due.frame, due.slot) {
                fill(submitter.begin(), occasion, later)?;
                // A rejection is counted, which is all that a soak wants of it.
                _ = submitter.submit(time);
                later = (later + 1) % self.slots;
                if later == 0 {
                    occasion.advance();
                }
                left -= 1;
            }
        }
        let after = resident_kib();
        drop(submitter);
        while self.serve_radio().is_ok() {}
        Ok((self.radio.counters(), before.zip(after).map(Into::into)))
    }

    /// Waits for the next slot to start, takes all that is finished, and returns that slot.
    fn serve_radio(&mut self) -> Result<SlotTime, Stopped> {
        let now = self.tick;
        self.tick = now.after(1);
        self.clock.sleep_until(now.air_time());
        while let Some(offer) = self.radio.poll()? {
            _ = black_box(self.radio.take(match self.start {
                Start::First => Access::Clear,
                Start::Last => Access::ClearFrom(offer.last_start),
            }));
        }
        Ok(now)
    }
}
