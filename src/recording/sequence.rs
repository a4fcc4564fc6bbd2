//! Places jobs in time.

use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};

use serde_json::Value;
use tempfile::SpooledTempFile;

use crate::Isa;
use crate::job::occasion::Occasion;
use crate::job::senders::Senders;
use crate::job::{Job, JobError};
use crate::sim::ChannelBandwidth;

/// The jobs' text moves to a temporary file beyond this many bytes.
const MAX_IN_MEMORY: usize = 1 << 20;

/// Jobs of one carrier, in the order of time. Its memory does not grow with their number.
///
/// A job with the slot number of the one before it shares that slot. Any other takes the next slot of its number, and
/// the slots between are silent. A job that gives its `frame` waits for that too, across the wrap at 1024.
///
/// ```
/// use ulphy::job::Job;
/// use ulphy::recording::Sequence;
///
/// let fields = r#""channel": "nr-pucch", "carrier": {"n_prb": 4}, "format": 0, "ack": "1""#;
/// let in_slot = |slot: u16| format!(r#"{{{fields}, "slot": {slot}}}"#).parse::<Job>();
/// let mut sequence = Sequence::new(in_slot(18)?)?;
/// sequence.push(&in_slot(1)?)?;
/// assert_eq!((sequence.slots(), sequence.period()), (4, 20));
/// # Ok::<(), ulphy::job::JobError>(())
/// ```
#[derive(Debug)]
pub struct Sequence {
    first: Job,
    /// A line for each job: its slot's place in the sequence, its line in its file, and its JSON.
    spool: SpooledTempFile,
    /// The place of the slot in which the last job starts.
    last_start: u64,
    slots: u64,
    ports: usize,
    layers: usize,
    has_gaps: bool,
    has_frames: bool,
    /// Every job is still valid when moved by a multiple of this many slots.
    step: u64,
    period: Option<u64>,
}

impl Sequence {
    /// A sequence that starts with the slot of `first`.
    pub fn new(first: Job) -> Result<Self, JobError> {
        let mut sequence = Self::empty(&first)?;
        sequence.push(&first)?;
        Ok(sequence)
    }

    /// A sequence into which `first` is yet to be pushed.
    fn empty(first: &Job) -> Result<Self, JobError> {
        Ok(Self {
            first: first.edited(|_| ())?,
            spool: SpooledTempFile::new(MAX_IN_MEMORY),
            last_start: 0,
            slots: 1,
            ports: 1,
            layers: 1,
            has_gaps: false,
            has_frames: false,
            step: 1,
            period: None,
        })
    }

    /// Adds `job` at the end, and undoes [`Sequence::set_period`]. A job of another carrier is refused.
    pub fn push(&mut self, job: &Job) -> Result<(), JobError> {
        let mut fields =
            job.channel.carrier().shared_fields().into_iter().zip(self.first.channel.carrier().shared_fields());
        if let Some(((field, value), (_, first))) = fields.find(|(own, first)| own != first) {
            return Err(other_carrier(job, &self.first, field, value, first));
        }
        let (own, last) = (job.channel.occasion(), self.first.channel.occasion().after(self.last_start));
        let turn = if job.has_frame { own.cycle() } else { own.slots_per_frame.into() };
        let start = self.last_start + (own.index() + own.cycle() - last.index()) % turn;
        self.spool.seek(SeekFrom::End(0)).map_err(spool_error)?;
        self.spool.write_all(format!("[{start},{},{}]\n", job.line(), job.source).as_bytes()).map_err(spool_error)?;
        self.has_frames |= job.has_frame;
        self.has_gaps |= start > self.slots;
        (self.last_start, self.slots) = (start, self.slots.max(start + u64::from(job.channel.slots())));
        self.step = least_common_multiple(self.step, own.period.into());
        self.ports = self.ports.max(job.channel.ports().into());
        self.layers = self.layers.max(job.channel.layers().into());
        self.period = None;
        Ok(())
    }

    /// Drops the jobs that a recording of `slots` slots does not reach, so that they do not set its gain and its channels.
    /// The first of them stays, which keeps the sequence from repeating.
    pub fn truncate(&mut self, slots: u64) -> Result<(), JobError> {
        let slots = slots.max(1);
        if self.last_start < slots {
            return Ok(());
        }
        let (mut kept, mut walk) = (Self::empty(&self.first)?, self.walk());
        while kept.last_start < slots {
            for (_, job) in walk.next_slot()?.jobs {
                if kept.last_start < slots {
                    kept.push(&job)?;
                }
            }
        }
        *self = kept;
        Ok(())
    }

    /// The slots from the first job's to the last that any job takes.
    pub fn slots(&self) -> u64 {
        self.slots
    }

    /// The slots from one start of the sequence to the next.
    ///
    /// By default one without silent slots starts again at once, and one with them at its own slot number, and
    /// if any job gives its frame, in its own frame.
    pub fn period(&self) -> u64 {
        let first = self.first.channel.occasion();
        let unit = match (self.has_gaps, self.has_frames) {
            (false, _) => 1,
            (true, false) => first.slots_per_frame.into(),
            (true, true) => first.cycle(),
        };
        self.period.unwrap_or(self.slots.next_multiple_of(least_common_multiple(unit, self.step)))
    }

    /// Sets the period: at least [`Sequence::slots`], and a multiple of each job's own, which is 5 in an LTE UpPTS.
    pub fn set_period(&mut self, period: u64) -> Result<(), JobError> {
        let rule = match (self.slots, self.step) {
            (slots, _) if period < slots => format!("at least {slots}, the slots of the sequence"),
            (_, step) if !period.is_multiple_of(step) => {
                format!("a multiple of {step}, as UpPTS or a job's own period needs")
            }
            _ => {
                self.period = Some(period);
                return Ok(());
            }
        };
        Err(JobError::in_field("period", format_args!("is {period}, but must be {rule}")))
    }

    /// The standard channel that the jobs' carrier fills, if there is one.
    pub fn channel_bandwidth(&self) -> Option<ChannelBandwidth> {
        self.first.channel.carrier().channel_bandwidth()
    }

    /// The carrier's centre frequency, if the jobs give it.
    pub fn carrier_hz(&self) -> Option<f64> {
        self.first.channel.carrier().carrier_hz()
    }

    /// The sample rate that the first job's FFT size gives.
    pub fn sample_rate_hz(&self) -> Result<f64, JobError> {
        Ok(Senders::new(Isa::best()).sampling(&self.first).map_err(|error| self.first.refuse(error))?.1)
    }

    /// The slots until each job has been sent in every slot of the frame that it ever takes.
    pub(super) fn slots_of_all_alignments(&self) -> u64 {
        let (period, per_frame) = (self.period(), u64::from(self.first.channel.occasion().slots_per_frame));
        let rounds = (1..per_frame).find(|rounds| (period % per_frame * rounds).is_multiple_of(per_frame));
        period.saturating_mul(rounds.unwrap_or(per_frame) - 1).saturating_add(self.slots)
    }

    pub(super) fn first(&self) -> &Job {
        &self.first
    }

    /// The most antenna ports of any job.
    pub(super) fn ports(&self) -> usize {
        self.ports
    }

    /// The most layers of any job.
    pub(super) fn layers(&self) -> usize {
        self.layers
    }

    /// Every slot from the first on, without end.
    pub(super) fn walk(&mut self) -> Walk<'_> {
        let period = self.period();
        Walk { first: &self.first, spool: BufReader::new(&mut self.spool), period, index: 0, ahead: None }
    }
}

/// The refusal of a `job` whose `field` has another `value` than that of the `first`.
pub(super) fn other_carrier(job: &Job, first: &Job, field: &str, value: Value, expected: Value) -> JobError {
    let [value, expected] = [value, expected].map(|value| match value {
        Value::Null => "not given".to_owned(),
        Value::String(name) => name,
        number => number.to_string(),
    });
    let rule =
        format_args!("is {value}, but {expected} in the job on line {}: a recording has one carrier", first.line());
    job.refuse(JobError::in_field(field, rule))
}

/// A failure of the file that holds the jobs, which is no fault of theirs.
fn spool_error(error: io::Error) -> JobError {
    let (kind, folder) = (error.kind(), tempfile::env::temp_dir());
    let message = format!("cannot keep the jobs in a temporary file in {} (set TMPDIR): {kind}", folder.display());
    io::Error::new(kind, message).into()
}

fn least_common_multiple(a: u64, b: u64) -> u64 {
    (1..=b).map(|factor| a * factor).find(|multiple| multiple.is_multiple_of(b)).unwrap_or(a)
}

/// One slot of a recording.
pub(super) struct Slot {
    /// Its place, from 0.
    pub index: u64,
    /// The system frame number.
    pub frame: u16,
    /// Its number in the frame.
    pub number: u16,
    /// How often the sequence has been sent before.
    pub round: u64,
    /// The jobs that start in it, with their places in the sequence, from 0.
    pub jobs: Vec<(u64, Job)>,
}

impl Slot {
    pub fn occasion(&self, job: &Job) -> Occasion {
        Occasion { frame: self.frame, slot: self.number, ..job.channel.occasion() }
    }
}

pub(super) struct Walk<'a> {
    pub first: &'a Job,
    spool: BufReader<&'a mut SpooledTempFile>,
    period: u64,
    index: u64,
    /// The next job, after the place of its slot and its own.
    ahead: Option<(u64, u64, Job)>,
}

impl Walk<'_> {
    pub fn next_slot(&mut self) -> Result<Slot, JobError> {
        let (index, offset) = (self.index, self.index % self.period);
        if offset == 0 {
            self.spool.rewind().map_err(spool_error)?;
            self.read_ahead(0)?;
        }
        let mut jobs = Vec::new();
        while let Some((_, place, job)) = self.ahead.take_if(|(at, ..)| *at == offset) {
            jobs.push((place, job));
            self.read_ahead(place + 1)?;
        }
        self.index += 1;
        let Occasion { frame, slot: number, .. } = self.first.channel.occasion().after(index);
        Ok(Slot { index, frame, number, round: index / self.period, jobs })
    }

    /// Makes the slot with this `index` the next.
    pub fn seek(&mut self, index: u64) -> Result<(), JobError> {
        let (offset, last) = (index % self.period, std::mem::replace(&mut self.index, index));
        if offset > 0 && (index < last || last <= index - offset) {
            self.spool.rewind().map_err(spool_error)?;
            self.read_ahead(0)?;
        }
        while let Some((_, place, _)) = self.ahead.take_if(|(at, ..)| *at < offset) {
            self.read_ahead(place + 1)?;
        }
        Ok(())
    }

    fn read_ahead(&mut self, place: u64) -> Result<(), JobError> {
        self.ahead = None;
        if let Some(entry) = (&mut self.spool).lines().next() {
            let (offset, line, source) = serde_json::from_str(&entry.map_err(spool_error)?).map_err(JobError::new)?;
            self.ahead = Some((offset, place, Job::from_json(source, line)?));
        }
        Ok(())
    }
}
