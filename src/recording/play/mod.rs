//! Finds and receives each transmission of a recording.

mod acquisition;
mod correlator;
mod dc;
mod diagnosis;
mod levels;
mod listener;
mod load;
mod phase_term;
mod player;
mod recovery;
mod reference;
mod resampler;
mod search;
mod tape;
mod timeline;
mod tracker;
mod trial;
mod tuning;

use std::io::{BufRead, Read};

use player::Player;
use tuning::Tuning;

use super::read::Layout;
use super::{Metadata, Overrides, Sequence};
use crate::job::{JobError, Report, Runner};
use crate::receive::MAX_ANTENNAS;

/// The frequency error that is searched by default, and at most, in parts per million of the carrier's frequency.
const DEFAULT_PPM: f64 = 12.0;
const MAX_PPM: f64 = 200.0;

/// A recording's jobs and settings, ready for [`Runner::play`].
///
/// ```
/// use ulphy::Isa;
/// use ulphy::job::Runner;
/// use ulphy::recording::{Datatype, Metadata, Overrides, Playback, Recording, SampleFormat, Sequence};
///
/// let job = r#"{"channel": "lte-pusch", "cell": {"n_prb": 6}, "modulation": "qpsk", "data": "c0ffee"}"#;
/// let (mut runner, mut sequence) = (Runner::new(Isa::best()), Sequence::new(job.parse()?)?);
/// // 100 samples of silence, and then a subframe.
/// let (mut data, recording) = (vec![0; 800], Recording::new(1, SampleFormat::Cf32));
/// runner.record(&mut sequence, &recording, &mut data, std::io::sink(), || ())?;
///
/// let metadata = Metadata::raw(Datatype::CF32, &Overrides::default())?;
/// let mut playback = Playback::of(metadata, Some(sequence))?;
/// let report = runner.play(&mut playback, &data[..]).next().unwrap()?.to_string();
/// assert!(report.contains(r#""sample_start":100"#) && report.contains("c0ffee"));
/// # Ok::<(), ulphy::job::JobError>(())
/// ```
#[derive(Debug)]
pub struct Playback {
    sequence: Sequence,
    layout: Layout,
    tuning: Tuning,
    /// How many slots it should hold.
    declared: Option<u64>,
    start: Option<u64>,
    max_ppm: f64,
    notes: Vec<String>,
}

impl Playback {
    /// Reads a `.sigmf-meta` file. `jobs` stand in place of those that it may carry.
    pub fn new(metadata: impl BufRead, jobs: Option<Sequence>) -> Result<Self, JobError> {
        Self::of(Metadata::read(metadata, &Overrides::default())?, jobs)
    }

    /// The same for the `metadata` of a recording in any form, as [`open`](super::open) gives it.
    pub fn of(mut metadata: Metadata, jobs: Option<Sequence>) -> Result<Self, JobError> {
        let missing =
            || JobError::in_field("global.ulphy:jobs", "is missing, so the jobs must be given beside the recording");
        let mut sequence = jobs.map_or_else(|| metadata.take_jobs()?.ok_or_else(missing), Ok)?;
        metadata.period.map_or(Ok(()), |period| sequence.set_period(period))?;
        let Metadata { layout, slots: declared, .. } = metadata;
        let (channels, layers) = (layout.channels, sequence.layers());
        if !(layers..=MAX_ANTENNAS).contains(&channels) {
            let rule =
                format_args!("is {channels}, but must be {layers} to {MAX_ANTENNAS}: at least one for each layer");
            return Err(JobError::in_field("global.core:num_channels", rule));
        }
        let tuning = Tuning::new(sequence.first(), &layout)?;
        Ok(Self { sequence, layout, tuning, declared, start: None, max_ppm: DEFAULT_PPM, notes: Vec::new() })
    }

    /// Skips the search: the first job's slot starts at this `sample` of the dataset.
    pub fn set_start(&mut self, sample: u64) -> Result<(), JobError> {
        let first = self.layout.captures[0].start;
        if sample < first {
            return Err(JobError::in_field(
                "start",
                format_args!("is {sample}, but the first capture starts at {first}"),
            ));
        }
        self.start = Some(sample);
        Ok(())
    }

    /// Sets the greatest frequency error that is searched for, in parts per million of the carrier's frequency: 12 by
    /// default, and at most 200.
    pub fn set_max_ppm(&mut self, ppm: f64) -> Result<(), JobError> {
        if !(0.0..=MAX_PPM).contains(&ppm) {
            return Err(JobError::in_field("max_ppm", format_args!("is {ppm}, but must be from 0 to {MAX_PPM}")));
        }
        self.max_ppm = ppm;
        Ok(())
    }

    /// What the user should know once [`Runner::play`] has ended, a sentence each: what the recording lacked, and the
    /// likely cause where a strong signal failed.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Runner {
    /// Finds the first job's transmission in the dataset `data`, and follows the jobs from there to its end. Each
    /// transmission that the recording holds whole gives a report, when its last slot ends. Memory does not grow.
    ///
    /// An error is the last item. It is one if nothing is found, and then names the likely cause. It is also one if a
    /// recording by ulphy ends before the slots that it declares.
    pub fn play<'a>(
        &'a mut self,
        playback: &'a mut Playback,
        data: impl Read + 'a,
    ) -> impl Iterator<Item = Result<Report, JobError>> + 'a {
        let mut player = Some(Player::start(self, playback, Box::new(data)));
        std::iter::from_fn(move || {
            let next =
                player.as_mut()?.as_mut().map_err(|error| error.clone()).and_then(Player::next_report).transpose();
            player.take_if(|_| !matches!(next, Some(Ok(_))));
            next
        })
    }
}
