//! Transmissions described in JSON, as the `ulphy` command takes them, and their results. `docs/jobs.md` lists the fields.
//!
//! This layer is for tools and tests. It allocates, so a real-time stack calls the transmitters and receivers
//! themselves.
//!
//! ```
//! use ulphy::Isa;
//! use ulphy::job::{Job, Runner, Tap};
//!
//! let job: Job = r#"{"channel": "nr-pusch", "carrier": {"n_prb": 4}, "mcs": {"index": 2}}"#.parse()?;
//! let report = Runner::new(Isa::best()).run(&job, &[Tap::Codeword])?;
//! assert!(report.to_string().contains(r#""codeword_bits":1152"#));
//! # Ok::<(), ulphy::job::JobError>(())
//! ```

pub(crate) mod arrival;
pub(crate) mod cache;
mod capture;
pub(crate) mod carrier;
pub(crate) mod channel;
mod channels;
pub(crate) mod decoded;
mod describe;
mod error;
mod example;
mod fields;
mod harq;
pub(crate) mod input;
mod inspection;
mod lte;
mod names;
pub(crate) mod node;
mod nr;
pub(crate) mod occasion;
pub(crate) mod payload;
mod prb;
mod preambles;
pub(crate) mod receivers;
mod run;
pub(crate) mod scalar;
pub(crate) mod senders;
mod sounding;
mod together;
pub(crate) mod waveform;

use std::fmt;
use std::str::FromStr;

use serde_json::{Map, Value};

use arrival::Arrival;
pub use capture::Capture;
use channel::Channel;
use channels::{CHANNELS, ChannelSpec};
pub use error::JobError;
pub use example::Example;
pub use fields::schema::schema;
use harq::Harq;
pub(crate) use harq::HarqProcesses;
use input::Text;
pub use input::{Captures, Jobs};
pub use inspection::{ChannelResponse, EqualizedLayer, Evm, Inspection};
use node::Node;
use payload::{Bits, PayloadRng, Role};
use receivers::Receivers;
pub use run::{Report, Tap};
use senders::Senders;

use crate::Isa;
// Programs may name these by either path. Nothing in this folder uses them.
#[doc(no_inline)]
pub use crate::measure::{ControlRates, ErrorRates, Link, Percentiles, Soak, SoakReport, Timing, Withheld};
#[doc(no_inline)]
pub use crate::recording::{Playback, Recording, SampleFormat, Sequence, Signal};

/// One uplink transmission whose grant has been checked.
#[derive(Debug)]
pub struct Job {
    pub(crate) spec: &'static ChannelSpec,
    pub(crate) channel: Box<dyn Channel>,
    pub(crate) seed: u64,
    pub(crate) arrival: Arrival,
    /// It gives its frame, and not just its slot.
    pub(crate) has_frame: bool,
    harq: Option<Harq>,
    pub(crate) source: Value,
    text: Text,
}

impl Job {
    /// The line of its input on which the job starts, from 1.
    pub fn line(&self) -> usize {
        self.text.line()
    }

    /// The job that `text` holds, whose value is `source`.
    fn from_text(source: Value, text: Text) -> Result<Self, JobError> {
        let job = Self::from_json(source, text.line()).map_err(|error| text.locate("", error))?;
        Ok(Self { text, ..job })
    }

    pub(crate) fn from_json(source: Value, line: usize) -> Result<Self, JobError> {
        let root = Node::root(&source)?;
        root.refuse_misspelt("channel")?;
        let by_name: Vec<_> = CHANNELS.iter().map(|spec| (spec.name, spec)).collect();
        let spec = scalar::named(&root.child("channel"), &by_name)?;
        let fields: Vec<_> = spec.fields().collect();
        let root = root.described(&fields)?;
        root.get::<Option<String>>("$schema")?;
        let (channel, seed) = ((spec.read)(&root)?, root.get("seed")?);
        let arrival = Arrival::read(&root)?;
        let has_frame = root.has("frame");
        let has_data = channel.payloads().iter().any(|bits| bits.role == Role::TransportBlock && bits.len() > 0);
        let harq = Harq::read(&root, has_data)?;
        Ok(Self { spec, channel, seed, arrival, has_frame, harq, source, text: Text::on_line(line) })
    }

    /// The job after a `change` to its top-level fields.
    pub(crate) fn edited(&self, change: impl FnOnce(&mut Map<String, Value>)) -> Result<Self, JobError> {
        let mut source = self.source.clone();
        source.as_object_mut().map(change);
        Self::from_json(source, self.line()).map_err(|error| self.refuse(error))
    }

    /// `error` on the line of its field.
    pub(crate) fn refuse(&self, error: impl Into<JobError>) -> JobError {
        self.text.locate("", error.into())
    }

    /// The payloads after the job has been sent `round` times. Those that it gives by size alone come from its seed.
    pub(crate) fn payloads(&self, round: u64) -> Vec<Bits> {
        let (mut payloads, mut rng) = (self.channel.payloads().to_vec(), PayloadRng::new(self.seed));
        rng.skip(round.wrapping_mul(payloads.iter().map(Bits::drawn_words).sum()));
        payloads.iter_mut().for_each(|bits| bits.draw(&mut rng));
        payloads
    }
}

/// One line of JSON, which parses to the same job.
impl fmt::Display for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.source)
    }
}

impl FromStr for Job {
    type Err = JobError;

    fn from_str(text: &str) -> Result<Self, JobError> {
        let text = Text::new(text);
        Self::from_text(text.parse()?, text)
    }
}

/// Carries out jobs on one instruction set. It keeps its transmitters and receivers for the last few carriers.
#[derive(Debug)]
pub struct Runner {
    pub(crate) isa: Isa,
    pub(crate) senders: Senders,
    pub(crate) receivers: Receivers,
    /// Those of the captures that it has decoded.
    harq: HarqProcesses,
}

impl Runner {
    /// A runner that uses `isa`.
    pub fn new(isa: Isa) -> Self {
        Self { isa, senders: Senders::new(isa), receivers: Receivers::new(isa), harq: HarqProcesses::default() }
    }
}
