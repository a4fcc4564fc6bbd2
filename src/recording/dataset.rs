//! Writes a recording's samples, at a gain at which none of them clips.

use std::io::Write;

use bytemuck::cast_slice;
use num_complex::Complex32;

use super::metadata::MetadataWriter;
use super::mixer::Mixer;
use super::survey::Survey;
use super::{Recording, SampleFormat, Sequence, Signal};
use crate::job::{JobError, Runner};
use crate::signal::ofdm::{FULL_SCALE, nearest_level};

/// Where a lowered gain puts the peak, as a fraction of full scale. The rest covers each job's rounding.
const PEAK: f32 = 0.99;
/// The same where only the start of the recording has been searched. Other payloads may give the rest higher peaks.
const PEAK_OF_START: f32 = 0.8;
/// The fewest slots in which the peak is sought, and the most while it lies between that and full scale.
const SEARCHED_SLOTS: [u64; 2] = [1 << 10, 1 << 15];

impl Runner {
    /// Writes `sequence` as a SigMF dataset to `data` and its metadata to `meta`, in constant memory.
    ///
    /// The sequence repeats until the recording is full, and payloads given by size are fresh each time. Each port is
    /// a channel. A transmission whose slots would outlast the recording is left out. Jobs that collide are refused
    /// before anything is written. `progress` is called after each slot.
    ///
    /// A 16-bit recording never clips. It is made once beforehand, or its start if it is long, and its gain is lowered
    /// if the peak asks for that. Should a later sample still be too great, that is an error.
    pub fn record(
        &mut self,
        sequence: &mut Sequence,
        recording: &Recording,
        mut data: impl Write,
        mut meta: impl Write,
        mut progress: impl FnMut(),
    ) -> Result<Signal, JobError> {
        self.write_recording(sequence, *recording, &mut data, &mut meta, &mut progress)
    }

    fn write_recording(
        &mut self,
        sequence: &mut Sequence,
        recording: Recording,
        data: &mut dyn Write,
        meta: &mut dyn Write,
        progress: &mut dyn FnMut(),
    ) -> Result<Signal, JobError> {
        let mut survey = self.survey(sequence)?;
        if recording.format == SampleFormat::Ci16 {
            let factor = self.unclipped_factor(sequence, survey, recording)?;
            survey.signal.gain *= factor;
            survey.signal.backoff_db = 20.0 * factor.recip().log10();
        }
        let mut meta = MetadataWriter::start(meta, sequence, &recording, &survey.signal)?;
        let (mut mixer, mut bytes) = (Mixer::new(&mut self.senders, sequence.walk(), survey, recording)?, Vec::new());
        for index in 0..recording.slots {
            let piece = mixer.next_slot()?;
            let parts = cast_slice::<_, f32>(piece.samples).iter();
            bytes.clear();
            match recording.format {
                SampleFormat::Cf32 => bytes.extend(parts.flat_map(|part| part.to_le_bytes())),
                SampleFormat::Ci16 if peak(piece.samples) <= 1.0 => {
                    bytes.extend(parts.flat_map(|&part| nearest_level(part).to_le_bytes()));
                }
                SampleFormat::Ci16 => {
                    let cause = "its peak is far above those by which the gain was set; record it as cf32";
                    return Err(JobError::new(format_args!("the recording would clip after {index} slots: {cause}")));
                }
            }
            meta.annotate(piece.annotations, piece.end)?;
            data.write_all(&bytes)?;
            progress();
        }
        data.flush()?;
        meta.finish()?;
        Ok(survey.signal)
    }

    /// What the gain must be multiplied by for no 16-bit sample to clip.
    ///
    /// The search is bounded, so that a stream of any length starts soon. It meets each job in each slot of the frame
    /// that the job ever takes, and so all that does not depend on the payloads.
    fn unclipped_factor(
        &mut self,
        sequence: &mut Sequence,
        survey: Survey,
        recording: Recording,
    ) -> Result<f32, JobError> {
        let [fewest, most] = SEARCHED_SLOTS.map(|slots| slots.max(sequence.slots_of_all_alignments()));
        let (mut mixer, mut highest) = (Mixer::new(&mut self.senders, sequence.walk(), survey, recording)?, 0.0_f32);
        for searched in 0..recording.slots {
            let is_close = (PEAK_OF_START..=1.0).contains(&highest);
            if searched >= if is_close { most } else { fewest } {
                return Ok((PEAK_OF_START / highest).min(1.0));
            }
            highest = highest.max(peak(mixer.next_slot()?.samples));
        }
        Ok(if highest <= 1.0 { 1.0 } else { PEAK / highest })
    }
}

/// The greatest I or Q of `levels`, as a fraction of what 16 bits hold: from −32768 to 32767.
fn peak(levels: &[Complex32]) -> f32 {
    // Floats that are not negative are ordered as their bits, which the compiler can vectorise.
    let greatest = cast_slice::<_, f32>(levels).iter().map(|part| (part + 0.5).abs().to_bits()).max();
    f32::from_bits(greatest.unwrap_or(0)) / (FULL_SCALE + 0.5)
}
