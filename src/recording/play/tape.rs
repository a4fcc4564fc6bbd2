//! A recording as a stretch of time, at the carrier's rate and centre, of which a moving window is in memory.
//!
//! A position counts samples at that rate from the first that was recorded, lost ones included.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use num_complex::Complex32;

use super::dc::DcOffset;
use super::levels::Levels;
use super::resampler::Resampler;
use super::tuning::Tuning;
use crate::job::JobError;
use crate::job::channel::Samples;
use crate::recording::{Block, SampleReader};
use crate::signal::oscillator::rotate;

/// The bound on a position, which a float then holds exactly.
const MAX_POSITION: u128 = 1 << 52;
/// The blocks that are kept for their memory.
const MAX_SPARE: usize = 64;

pub(super) struct Tape<'a> {
    reader: SampleReader<Box<dyn Read + 'a>>,
    tuning: &'a Tuning,
    resampler: Option<Resampler>,
    /// That of each antenna.
    offsets: Vec<DcOffset>,
    runs: VecDeque<Run>,
    spare: Vec<Block>,
    /// The stretch that is being read. Its `position` and `index` are those of its next run.
    stretch: Option<Place>,
    /// The time of the next sample that is read, in the recording's own samples.
    time: u64,
    /// The position after the last run.
    end: i64,
    has_ended: bool,
    /// No sample has been discarded.
    is_whole: bool,
    pub levels: Levels,
    /// How many gaps there were, and the samples lost in them.
    pub gaps: (u64, u64),
    /// The samples of captures that do not hold the carrier.
    pub mistuned: u64,
}

struct Run {
    place: Place,
    block: Block,
}

#[derive(Clone, Copy)]
struct Place {
    position: i64,
    /// The same as an index into the dataset.
    index: f64,
    frequency_hz: Option<f64>,
}

impl Run {
    fn span(&self) -> Range<i64> {
        self.place.position..self.place.position + self.block.channels[0].len() as i64
    }
}

impl<'a> Tape<'a> {
    pub fn new(
        reader: SampleReader<Box<dyn Read + 'a>>,
        tuning: &'a Tuning,
        antennas: usize,
    ) -> Result<Self, JobError> {
        Ok(Self {
            reader,
            tuning,
            resampler: (tuning.ratio != [1, 1]).then(|| Resampler::new(tuning.ratio, antennas)).transpose()?,
            offsets: vec![DcOffset::default(); antennas],
            runs: VecDeque::new(),
            spare: Vec::new(),
            stretch: None,
            time: 0,
            end: 0,
            has_ended: false,
            is_whole: true,
            levels: Levels::default(),
            gaps: (0, 0),
            mistuned: 0,
        })
    }

    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Reads on until a sample at or after `position` is in memory, and gives the first such, if there is one.
    pub fn next_from(&mut self, position: i64) -> Result<Option<i64>, JobError> {
        while (self.end <= position || self.runs.is_empty()) && !self.has_ended {
            self.read_block()?;
        }
        Ok(self.from(position).next().map(|run| run.place.position.max(position)))
    }

    /// The position of the sample with this `index` in the dataset, or of the next that is received. The samples more
    /// than `margin` before it are discarded.
    pub fn wind_to(&mut self, index: u64, margin: i64) -> Result<Option<i64>, JobError> {
        loop {
            let within = |run: &Run| ((index as f64 - run.place.index) / self.step()).round().max(0.0) as i64;
            let mut found = self.runs.iter().map(|run| (run.span(), within(run)));
            if let Some((span, later)) = found.find(|(span, later)| *later < span.end - span.start) {
                return Ok(Some(span.start + later));
            }
            if self.has_ended {
                return Ok(None);
            }
            self.discard_before(self.end - margin);
            self.read_block()?;
        }
    }

    pub fn discard_before(&mut self, position: i64) {
        let old = self.runs.partition_point(|run| run.span().end <= position);
        self.is_whole &= old == 0;
        self.spare.extend(self.runs.drain(..old).map(|run| run.block));
        self.spare.truncate(MAX_SPARE);
    }

    /// How many samples of `span` the recording lacks.
    pub fn missing(&mut self, span: Range<i64>) -> Result<i64, JobError> {
        self.next_from(span.end - 1)?;
        Ok(span.end - span.start - self.within(&span).map(|(_, part)| part.end - part.start).sum::<i64>())
    }

    /// Fills `samples` with `span`, less a frequency offset of so many `cycles` a sample. What is missing is zero.
    pub fn copy(&mut self, span: Range<i64>, cycles: f64, samples: &mut Samples) -> Result<(), JobError> {
        self.next_from(span.end - 1)?;
        (samples.antennas, samples.fft_size) = (self.offsets.len(), self.tuning.fft_size);
        samples.values.clear();
        for antenna in 0..self.offsets.len() {
            let first = samples.values.len();
            for (run, part) in self.within(&span) {
                let [from, to] = [part.start, part.end].map(|position| (position - run.place.position) as usize);
                samples.values.resize(first + (part.start - span.start) as usize, Complex32::ZERO);
                samples.values.extend_from_slice(&run.block.channels[antenna][from..to]);
            }
            samples.values.resize(first + (span.end - span.start) as usize, Complex32::ZERO);
            rotate(&mut samples.values[first..], 0.0, -cycles);
        }
        Ok(())
    }

    /// The index in the dataset of `position`, by the samples at `near`. It is negative before the dataset's start.
    pub fn index_of(&self, position: i64, near: i64) -> i64 {
        self.place_near(near)
            .map_or(position, |place| (place.index + (position - place.position) as f64 * self.step()).round() as i64)
    }

    /// The centre frequency of the capture at `position`, if that is known.
    pub fn frequency_hz(&self, position: i64) -> Option<f64> {
        self.place_near(position)?.frequency_hz
    }

    fn place_near(&self, position: i64) -> Option<Place> {
        self.from(position).next().or(self.runs.back()).map(|run| run.place)
    }

    /// The recording's samples in one of the carrier's.
    fn step(&self) -> f64 {
        self.tuning.ratio[0] as f64 / self.tuning.ratio[1] as f64
    }

    /// The runs that reach beyond `position`.
    fn from(&self, position: i64) -> impl Iterator<Item = &Run> {
        self.runs.range(self.runs.partition_point(|run| run.span().end <= position)..)
    }

    /// The runs that meet `span`, each with the part that it holds.
    fn within(&self, span: &Range<i64>) -> impl Iterator<Item = (&Run, Range<i64>)> {
        let parts =
            self.from(span.start).map(|run| (run, run.span().start.max(span.start)..run.span().end.min(span.end)));
        parts.take_while(|(_, part)| !part.is_empty())
    }

    fn read_block(&mut self) -> Result<(), JobError> {
        let mut block = self.spare.pop().unwrap_or_default();
        self.has_ended = !self.reader.read(&mut block)?;
        if self.has_ended
            || block.lost > 0
            || self.stretch.is_some_and(|place| place.frequency_hz != block.frequency_hz)
        {
            self.end_stretch()?;
        }
        if self.has_ended {
            return Ok(());
        }
        self.levels.observe(&block);
        self.offsets.iter_mut().zip(&mut block.channels).for_each(|(offset, samples)| offset.remove(samples));
        let (time, len) = (self.time.saturating_add(block.lost), block.channels[0].len() as u64);
        let [from, to] = self.tuning.ratio.map(u128::from);
        let position = (u128::from(time) * to + from / 2) / from;
        if position.max(time.into()) > MAX_POSITION {
            return Err(JobError::in_field("core:global_index", "leaves a gap that is too long to count"));
        }
        self.time = time + len;
        self.gaps = (self.gaps.0 + u64::from(block.lost > 0), self.gaps.1 + block.lost);
        let Some(shift_hz) = self.tuning.shift_hz(block.frequency_hz) else {
            self.mistuned += len;
            self.spare.push(block);
            return Ok(());
        };
        let cycles = -shift_hz / self.tuning.recorded_hz;
        block.channels.iter_mut().for_each(|samples| rotate(samples, cycles * time as f64, cycles));
        let place = Place {
            position: self.end.max(position as i64),
            index: block.sample_start as f64,
            frequency_hz: block.frequency_hz,
        };
        self.stretch.get_or_insert(place);
        self.resampler.as_mut().map_or(Ok(()), |resampler| resampler.push(&mut block.channels))?;
        self.add(block);
        Ok(())
    }

    fn end_stretch(&mut self) -> Result<(), JobError> {
        if let Some(resampler) = self.resampler.as_mut().filter(|_| self.stretch.is_some()) {
            let mut block = Block { channels: vec![Vec::new(); self.offsets.len()], ..Block::default() };
            resampler.finish(&mut block.channels)?;
            self.add(block);
        }
        self.stretch = None;
        Ok(())
    }

    /// Appends `block` to the stretch.
    fn add(&mut self, block: Block) {
        let len = block.channels[0].len();
        let Some(place) = self.stretch.filter(|_| len > 0) else { return self.spare.push(block) };
        self.end = place.position + len as i64;
        self.stretch = Some(Place { position: self.end, index: place.index + len as f64 * self.step(), ..place });
        self.runs.push_back(Run { place, block });
    }
}
