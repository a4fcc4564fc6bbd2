//! The transmissions of one SNR, in runs that depend on nothing but the seed and their number.

use super::{Air, ErrorRates, Interferer, Link, Withheld};
use crate::error::check_range;
use crate::job::decoded::DecodedFields;
use crate::job::occasion::Occasion;
use crate::job::payload::{PayloadRng, Role};
use crate::job::senders::Senders;
use crate::job::{Job, JobError, Runner};
use crate::{Error, HarqBuffer, Isa};

/// The transport blocks that a HARQ process sends through one realisation of the fading. Were each to start afresh, a deep
/// fade would count for all the transmissions that it costs, not for the time that it lasts.
const HARQ_RUN: u64 = 64;

/// A checked simulation.
pub(super) struct Trial<'a> {
    job: &'a Job,
    /// What the UE sends, if that is not `job`.
    without_ack: Option<Job>,
    interferers: &'a [Interferer],
    link: &'a Link,
    snr_db: f32,
    /// Of each transmission; `None` is the job's.
    redundancy_versions: Vec<Option<u8>>,
}

impl<'a> Trial<'a> {
    pub fn new(job: &'a Job, interferers: &'a [Interferer], link: &'a Link, snr_db: f32) -> Result<Self, JobError> {
        const LIMIT: &str = "a limit of this library";
        check_range("blocks", link.blocks, 1..=1 << 48, LIMIT)?;
        check_range("round_trip", link.round_trip, 1..=u16::MAX, LIMIT)?;
        for &rv in &link.redundancy_versions {
            check_range("rv", rv, 0..=3, "TS 38.212 §5.4.2.1, TS 36.212 §5.1.4.1.2")?;
        }
        let expected = job.channel.expected();
        if link.control_only && expected.uci.is_empty() && expected.judged_findings(None).next().is_none() {
            return Err(JobError::new("the job has no UCI to count"));
        }
        if (link.control_only || expected.transport_blocks.is_empty()) && link.redundancy_versions.len() > 1 {
            return Err(JobError::new("HARQ needs data that is decoded"));
        }
        let (withholds_ack, ack_fields) = (link.withheld == Some(Withheld::Ack), job.spec.harq_ack_fields);
        if withholds_ack && !expected.uci.iter().any(|field| field.bits.role == Role::HarqAck) {
            return Err(JobError::in_field("ack", "is missing, so it cannot be withheld"));
        }
        if withholds_ack && ack_fields.is_empty() {
            return Err(JobError::in_field("ack", "is part of the format, so only the whole of it can be withheld"));
        }
        let without_ack =
            withholds_ack.then(|| job.edited(|fields| fields.retain(|name, _| !ack_fields.contains(&name.as_str()))));
        let mut redundancy_versions: Vec<_> = link.redundancy_versions.iter().copied().map(Some).collect();
        redundancy_versions.resize(redundancy_versions.len().max(1), None);
        Ok(Self { job, without_ack: without_ack.transpose()?, interferers, link, snr_db, redundancy_versions })
    }

    pub fn runs(&self) -> u64 {
        self.link.blocks.div_ceil(self.run_len())
    }

    fn run_len(&self) -> u64 {
        if self.has_harq() { HARQ_RUN } else { 1 }
    }

    fn has_harq(&self) -> bool {
        self.redundancy_versions.len() > 1
    }

    /// Sends these `runs` on the calling thread.
    pub fn send(
        &self,
        isa: Isa,
        runs: impl Iterator<Item = u64>,
        progress: &dyn Fn(u64),
    ) -> Result<ErrorRates, JobError> {
        let (Self { job, link, .. }, Runner { mut senders, mut receivers, .. }) = (self, Runner::new(isa));
        let mut air = Air::new(&mut senders, isa, job, link)?;
        let sent_job = self.without_ack.as_ref().unwrap_or(job);
        let mut sender = senders.sender(sent_job, sent_job.channel.payloads().to_vec())?;
        let mut others: Vec<_> = self.interferers.iter().map(|_| Senders::new(isa)).collect();
        let others = others.iter_mut().zip(self.interferers).map(|(senders, Interferer { job, power_db })| {
            let air = Air::new(senders, isa, job, link)?;
            Ok((air, senders.sender(job, job.channel.payloads().to_vec())?, job, 10f32.powf(power_db / 20.0)))
        });
        let mut others = others.collect::<Result<Vec<_>, JobError>>()?;
        let (mut decoded, mut rates) = (self.expected()?, ErrorRates::default());
        let is_silent = link.withheld == Some(Withheld::All);
        for run in runs {
            let (mut occasion, mut rng) = self.start_of(run);
            air.channel.restart(rng.next_word());
            others.iter_mut().for_each(|(air, ..)| air.channel.restart(rng.next_word()));
            let blocks = self.run_len().min(link.blocks - run * self.run_len());
            for _ in 0..blocks {
                sender.payloads.iter_mut().for_each(|bits| bits.draw(&mut rng));
                decoded.transport_blocks.iter_mut().flat_map(|block| &mut block.harq).for_each(HarqBuffer::clear);
                let mut is_right = false;
                for (earlier, &rv) in self.redundancy_versions.iter().enumerate() {
                    air.carry(&mut sender, Occasion { rv, ..occasion }, is_silent, self.snr_db)?;
                    for (other, sender, job, gain) in &mut others {
                        sender.payloads.iter_mut().for_each(|bits| bits.draw(&mut rng));
                        other.carry(
                            sender,
                            Occasion { rnti: job.channel.occasion().rnti, ..occasion },
                            false,
                            f32::INFINITY,
                        )?;
                        air.add(other, *gain);
                    }
                    receivers.receive(job, Occasion { rv, ..occasion }, &air.received, &mut decoded)?;
                    air.channel.skip(link.round_trip.saturating_sub(job.channel.slots()).into());
                    occasion.advance_slot();

                    let sent = (!is_silent).then_some(&sender.payloads[..]);
                    let is_on_time = is_silent || self.is_on_time(&decoded);
                    rates.count_transmission(&decoded, sent, is_on_time);
                    is_right = is_on_time && decoded.is_delivered(sent);
                    rates.first_errors += u64::from(earlier == 0 && !is_right);
                    if decoded.transport_blocks.iter().all(|block| block.outcome.passed) {
                        break;
                    }
                }
                rates.block_errors += u64::from(!is_right);
            }
            rates.blocks += blocks;
            progress(blocks);
        }
        Ok(rates)
    }

    fn is_on_time(&self, decoded: &DecodedFields) -> bool {
        let arrival_s = self.link.timing_offset_s + self.link.profile.strongest_delay_s();
        let error_s = f64::from(decoded.measurements.timing_offset_s) - arrival_s;
        self.link.timing_tolerance_s.is_none_or(|tolerance_s| error_s.abs() <= tolerance_s)
    }

    fn expected(&self) -> Result<DecodedFields, Error> {
        let mut decoded = self.job.channel.expected();
        decoded.transport_blocks.retain(|_| !self.link.control_only);
        for block in decoded.transport_blocks.iter_mut().filter(|_| self.has_harq()) {
            block.harq = Some(HarqBuffer::new(block.bits.len())?);
        }
        Ok(decoded)
    }

    /// A run's first transmission, and the source of all that is random in it.
    fn start_of(&self, run: u64) -> (Occasion, PayloadRng) {
        let mut occasion = self.job.channel.occasion();
        (0..run % u64::from(occasion.slots_per_frame)).for_each(|_| occasion.advance_slot());
        let base = PayloadRng::new(self.link.seed.unwrap_or(self.job.seed)).next_word();
        (occasion, PayloadRng::new(base.wrapping_add(run)))
    }
}
