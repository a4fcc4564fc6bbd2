//! The transmissions of one SNR, in runs that depend on nothing but the seed and their number.

use super::air::Path;
use super::{Air, ErrorRates, Link, Withheld};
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
    /// What each of the link's interferers sends.
    interferers: Vec<Job>,
    link: &'a Link,
    snr_db: f32,
    /// The SNR over the white noise alone, where `snr_db` is an SINR.
    white_snr_db: f32,
    /// Of each transmission; `None` is the job's.
    redundancy_versions: Vec<Option<u8>>,
}

impl<'a> Trial<'a> {
    pub fn new(job: &'a Job, link: &'a Link, snr_db: f32) -> Result<Self, JobError> {
        const LIMIT: &str = "a limit of this library";
        job.arrival.refuse("is for recordings: a simulation takes its SNR and offsets from its own options")?;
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
        let interferers = link.interferers.iter().enumerate().map(|(index, interferer)| interferer.job(job, index));
        Ok(Self {
            job,
            without_ack: without_ack.transpose()?,
            interferers: interferers.collect::<Result<_, _>>()?,
            link,
            snr_db,
            white_snr_db: snr_db + link.noise_backoff_db()?,
            redundancy_versions,
        })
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
        let others = others.iter_mut().zip(link.interferers.iter().zip(&self.interferers)).map(|(senders, other)| {
            let (path, (interferer, own)) = (Path::of_interferer(senders, isa, other, (link, job))?, other);
            let sender = senders.sender(own, own.channel.payloads().to_vec())?;
            Ok((path, sender, own.channel.occasion().rnti, interferer.power_db(self.snr_db)))
        });
        let mut others = others.collect::<Result<Vec<_>, JobError>>()?;
        let (mut decoded, mut rates) = (self.expected()?, ErrorRates::default());
        let is_silent = link.withheld == Some(Withheld::All);
        let pause = link.round_trip.saturating_sub(job.channel.slots()).into();
        for run in runs {
            let (mut occasion, mut rng) = self.start_of(run);
            air.restart(rng.next_word());
            others.iter_mut().for_each(|(path, ..)| path.channel.restart(rng.next_word()));
            let blocks = self.run_len().min(link.blocks - run * self.run_len());
            for _ in 0..blocks {
                sender.payloads.iter_mut().for_each(|bits| bits.draw(&mut rng));
                decoded.transport_blocks.iter_mut().flat_map(|block| &mut block.harq).for_each(HarqBuffer::clear);
                let mut is_right = false;
                for (earlier, &rv) in self.redundancy_versions.iter().enumerate() {
                    let this = Occasion { rv, ..occasion };
                    air.carry(&mut sender, this, is_silent, self.white_snr_db)?;
                    for (path, sender, rnti, power_db) in &mut others {
                        sender.payloads.iter_mut().for_each(|bits| bits.draw(&mut rng));
                        air.interfere(path, sender, Occasion { rnti: *rnti, ..occasion }, *power_db)?;
                        path.channel.skip(pause);
                    }
                    let received = air.received(&mut receivers, this)?;
                    receivers.receive(job, this, received, &mut decoded)?;
                    air.skip(pause);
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
