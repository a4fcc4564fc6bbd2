//! Tries whether a transmission is where the search or the user puts it.

use super::listener::{Listener, Outcome, Transmission};
use super::phase_term::PhaseTerm;
use super::search::Peak;
use super::tracker::Alignment;
use crate::job::JobError;

/// A signal that is off by more than these parts of a cyclic prefix or a subcarrier is received again once centred.
const LATE: f64 = 0.25;
const OFF: f64 = 0.05;
/// An SNR above this shows no better alignment.
pub(super) const CLEAN_DB: f32 = 20.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Trial {
    /// Centred on the signal, if there is one.
    pub alignment: Alignment,
    pub outcome: Outcome,
    /// Up to [`CLEAN_DB`].
    pub snr_db: f32,
}

impl Trial {
    /// At a `peak` of the search, with the drift of `alignment`.
    pub fn at(listener: &mut Listener, sent: Transmission, alignment: Alignment, peak: Peak) -> Result<Self, JobError> {
        let trial =
            Self::run(listener, sent, alignment.through(listener.nominal(sent.index), peak.start, peak.cycles))?;
        let is_noise = peak.needed_snr_db.is_some_and(|needed| trial.snr_db < needed);
        Ok(Self { outcome: if is_noise { Outcome::Absent } else { trial.outcome }, ..trial })
    }

    pub fn run(listener: &mut Listener, sent: Transmission, alignment: Alignment) -> Result<Self, JobError> {
        let first = Self::once(listener, sent, alignment)?;
        let moved = first.alignment;
        let is_far = (moved.delay - alignment.delay).abs() > LATE * listener.prefix as f64
            || (moved.cycles - alignment.cycles).abs() * listener.tuning.fft_size as f64 > OFF;
        if first.outcome == Outcome::Verified || !is_far {
            return Ok(first);
        }
        let second = Self::once(listener, sent, moved)?;
        Ok(if second.outcome >= first.outcome { second } else { Self { alignment, ..first } })
    }

    fn once(listener: &mut Listener, sent: Transmission, given: Alignment) -> Result<Self, JobError> {
        let heard = PhaseTerm::default().receive(listener, &[sent.job], sent.index, &given)?;
        let (outcome, measurements) = (Outcome::of(sent.job, &heard.decoded[0]), heard.decoded[0].measurements);
        let (mut alignment, rate_hz) = (given, listener.tuning.rate_hz);
        // A preamble's delay is the UE's distance, which its result is to show.
        if outcome > Outcome::Absent
            && sent.job.channel.own_waveform().is_none()
            && measurements.timing_offset_s.is_finite()
        {
            alignment.delay += (f64::from(measurements.timing_offset_s) * rate_hz).round();
            // The CFO of a transport block that failed may be an alias, as under a wrong phase term.
            let measured =
                measurements.frequency_offset_hz.filter(|hertz| hertz.is_finite() && outcome != Outcome::Failed);
            alignment.cycles =
                measured.map_or(given.cycles, |hertz| heard.alignment.cycles + f64::from(hertz) / rate_hz);
        }
        Ok(Self { alignment, outcome, snr_db: measurements.snr_db().min(CLEAN_DB) })
    }
}
