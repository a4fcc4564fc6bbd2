//! Goes through a sequence before it is recorded: whether its jobs fit together, and at what gain.

use super::footprint::{Footprint, VARIANTS};
use super::sequence::other_carrier;
use super::{Sequence, Signal};
use crate::Error;
use crate::job::arrival::Shift;
use crate::job::occasion::Occasion;
use crate::job::{Job, JobError, Runner};
use crate::signal::SUBCARRIERS_PER_PRB;

/// The RMS level of the strongest slot while it transmits. It leaves room for the peaks of OFDM.
const LEVEL_DBFS: f64 = -15.0;

/// What must be known of all jobs before the first is recorded.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    pub signal: Signal,
    /// The most samples by which a job comes before its slot.
    pub lead: u64,
}

/// A transmission that has started and not yet ended.
struct Active {
    job: Job,
    occasion: Occasion,
    footprints: Vec<Footprint>,
    /// Which of its slots is at hand.
    slot: usize,
}

impl Active {
    fn footprint(&self) -> &Footprint {
        &self.footprints[self.slot]
    }

    fn symbol_energy(&self) -> f64 {
        self.footprint().symbol_energy * f64::from(self.job.arrival.amplitude()).powi(2)
    }
}

impl Runner {
    /// Refuses a `sequence` that [`Runner::record`] would refuse, as for jobs that collide.
    pub fn check(&mut self, sequence: &mut Sequence) -> Result<(), JobError> {
        self.survey(sequence).map(drop)
    }

    pub(super) fn survey(&mut self, sequence: &mut Sequence) -> Result<Survey, JobError> {
        let (slots, channels, mut lead) = (sequence.slots(), sequence.ports(), 0);
        let (mut walk, mut active, mut strongest) = (sequence.walk(), Vec::<Active>::new(), 0.0_f64);
        let (fft_size, sample_rate_hz) = self.senders.sampling(walk.first).map_err(|error| walk.first.refuse(error))?;
        for _ in 0..slots {
            let mut slot = walk.next_slot()?;
            for (_, job) in std::mem::take(&mut slot.jobs) {
                let (own, _) = self.senders.sampling(&job).map_err(|error| job.refuse(error))?;
                if own != fft_size {
                    return Err(other_carrier(&job, walk.first, "fft_size", own.into(), fft_size.into()));
                }
                let shift = Shift::of(&job, fft_size).map_err(|error| job.refuse(error))?;
                lead = shift.map_or(lead, |shift| shift.lead().max(lead));
                let occasion = slot.occasion(&job);
                let footprints = Footprint::all(&mut self.senders, &job, occasion, 0).map_err(|it| job.refuse(it))?;
                active.push(Active { job, occasion, footprints, slot: 0 });
            }
            self.refuse_collisions(&active, slot.number)?;
            strongest = strongest.max(active.iter().map(Active::symbol_energy).sum());
            active.retain_mut(|it| {
                it.slot += 1;
                it.slot < it.footprints.len()
            });
        }
        // The transform is unitary, so a symbol's energy spreads over that many samples.
        let rms = if strongest > 0.0 { (strongest / fft_size as f64).sqrt() } else { 1.0 };
        let gain = (10f64.powf(LEVEL_DBFS / 20.0) / rms) as f32;
        Ok(Survey { signal: Signal { sample_rate_hz, fft_size, channels, gain, backoff_db: 0.0 }, lead })
    }

    fn refuse_collisions(&mut self, active: &[Active], slot: u16) -> Result<(), JobError> {
        for (at, own) in active.iter().enumerate() {
            for earlier in &active[..at] {
                if let Some((place, _)) = own.footprint().overlap(earlier.footprint()).next()
                    && !self.can_share(own, earlier)?
                {
                    let subcarriers = own.footprint().subcarriers;
                    let (symbol, prb) = (place / subcarriers, place % subcarriers / SUBCARRIERS_PER_PRB);
                    return Err(own.job.refuse(JobError::new(format_args!(
                        "this job collides with the one on line {} in slot {slot}, symbol {symbol}, PRB {prb} of the \
                         carrier; give it another slot, other PRBs or symbols, or as a PUCCH another cyclic shift or OCC",
                        earlier.job.line(),
                    ))));
                }
            }
        }
        Ok(())
    }

    /// Whether a receiver can part the two whatever they carry, as cyclic shifts and OCCs let it. Preambles contend
    /// for the same PRBs by design.
    fn can_share(&mut self, a: &Active, b: &Active) -> Result<bool, Error> {
        match [a, b].map(|it| it.job.channel.own_waveform().is_some()) {
            [false, false] if a.footprint().is_orthogonal_to(b.footprint()) => {}
            are_preambles => return Ok(are_preambles == [true; 2]),
        }
        let mut variants = |it: &Active| {
            let variant =
                |variant| Ok(Footprint::all(&mut self.senders, &it.job, it.occasion, variant)?.swap_remove(it.slot));
            (0..VARIANTS).map(variant).collect::<Result<Vec<_>, Error>>()
        };
        let (a, b) = (variants(a)?, variants(b)?);
        Ok(a.iter().all(|a| b.iter().all(|b| a.is_orthogonal_to(b))))
    }
}
