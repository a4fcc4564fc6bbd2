//! Transmissions described in JSON, as the `ulphy` command takes them. `docs/jobs.md` lists the fields.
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

mod band;
mod bench;
mod cache;
mod channel;
mod decode;
mod describe;
mod error;
mod example;
mod heard;
mod input;
mod link;
mod lte;
mod names;
mod node;
mod nr;
mod occasion;
mod payload;
mod prb;
mod recording;
mod run;
mod scalar;
mod soak;
mod waveform;

use std::str::FromStr;

use serde_json::{Map, Value};

pub use bench::Timing;
use cache::Cache;
use channel::Channel;
pub use decode::Capture;
pub use error::JobError;
pub use example::Example;
use input::Text;
pub use input::{Captures, Jobs};
pub use link::{ControlRates, ErrorRates, Link, Withheld};
use node::Node;
use payload::Noise;
pub use recording::{Playback, Recording, SampleFormat, Sequence, Signal};
pub use run::{Report, Tap};
pub use soak::{Percentiles, Soak, SoakReport};

use crate::error::check_range;
use crate::receive::MAX_ANTENNAS;
use crate::{Error, Grid, Isa};

/// Reads a job of one channel and checks it.
type ParseChannel = fn(&Node) -> Result<Box<dyn Channel>, JobError>;

/// Every value of `channel`.
const CHANNELS: &[(&str, ParseChannel)] =
    &[("lte-pusch", lte::pusch::parse), ("nr-pucch", nr::pucch::parse), ("nr-pusch", nr::pusch::parse)];

/// One uplink transmission whose grant has been checked.
#[derive(Debug)]
pub struct Job {
    /// Its row of [`CHANNELS`].
    name: &'static str,
    channel: Box<dyn Channel>,
    seed: u64,
    source: Value,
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

    fn from_json(source: Value, line: usize) -> Result<Self, JobError> {
        let root = Node::root(&source)?;
        root.refuse_misspelt("channel")?;
        let &(name, parse) = scalar::row_named(&root.child("channel"), CHANNELS)?;
        let channel = parse(&root)?;
        let seed = root.child("seed").or(0)?;
        Ok(Self { name, channel, seed, source, text: Text::on_line(line) })
    }

    /// The job after a `change` to its top-level fields.
    fn edited(&self, change: impl FnOnce(&mut Map<String, Value>)) -> Result<Self, JobError> {
        let mut source = self.source.clone();
        source.as_object_mut().map(change);
        Self::from_json(source, self.line()).map_err(|error| self.refuse(error))
    }

    /// An empty grid of the job's carrier for a receiver with `antennas`.
    fn received_grid(&self, antennas: usize) -> Result<Grid, Error> {
        let sent = self.channel.grid()?;
        check_range("antennas", antennas, sent.layers()..=MAX_ANTENNAS, "each layer needs an antenna")?;
        Ok(Grid::new(antennas, sent.symbols(), sent.subcarriers()))
    }

    /// `error` on the line of its field.
    fn refuse(&self, error: impl Into<JobError>) -> JobError {
        self.text.locate("", error.into())
    }

    /// The source of the payloads that the job gives by size alone.
    fn noise(&self) -> Noise {
        Noise::new(self.seed)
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
    isa: Isa,
    transmitter: Cache,
    modulator: Cache,
    demodulator: Cache,
    receiver: Cache,
}

impl Runner {
    /// A runner that uses `isa`.
    pub fn new(isa: Isa) -> Self {
        let [transmitter, modulator, demodulator, receiver] = Default::default();
        Self { isa, transmitter, modulator, demodulator, receiver }
    }
}
