//! A link-level simulation: a job's transmitter, a channel model and its receiver.

mod air;
mod interferer;
mod rates;
mod trial;

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{panic, thread};

pub(super) use self::air::Air;
pub use self::interferer::{Interferer, InterfererPower};
pub use self::rates::{ControlRates, ErrorRates};
use self::trial::Trial;
use crate::job::{Job, JobError, Runner};
use crate::sim::{Impairments, Profile};

/// The settings of a simulation, apart from the job and the SNR.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// How many transport blocks to send. Without data, each transmission counts as one.
    pub blocks: u64,
    /// The propagation condition.
    pub profile: Profile,
    /// The job is modulated, carried by a [`SampleChannel`](crate::sim::SampleChannel), and received from its samples.
    /// That is so too for a PRACH, and with windowing, an offset, an impairment, an interferer or a train. Otherwise
    /// the channel acts on the grid, which is faster.
    pub time_domain: bool,
    /// Carrier leakage, a tone, and unequal noise.
    pub impairments: Impairments,
    /// Other UEs that send at the same time.
    pub interferers: Vec<Interferer>,
    /// How late the first path arrives, in seconds; at most a symbol either way, or for a PRACH a millisecond.
    pub timing_offset_s: f64,
    /// The CFO; at most a subcarrier either way.
    pub frequency_offset_hz: f64,
    /// A detection counts as an error if its timing is further than this from the strongest path's, in seconds.
    pub timing_tolerance_s: Option<f64>,
    /// The receive antennas, up to 8; by default one for each antenna port. Each layer needs one.
    pub antennas: Option<u8>,
    /// The seed of the payloads, the fading and the noise; by default the job's.
    pub seed: Option<u64>,
    /// With HARQ, the RV of each transmission that a transport block may take. If empty, it takes one, with the
    /// job's RV.
    pub redundancy_versions: Vec<u8>,
    /// With HARQ, the slots from one transmission of a process to its next.
    pub round_trip: u16,
    /// What the receiver expects, but is not sent.
    pub withheld: Option<Withheld>,
    /// The data is sent but not decoded, which is faster where only the UCI matters.
    #[doc(alias = "UCI")]
    pub control_only: bool,
    /// By default one for each core. The result is the same with any number.
    pub threads: Option<NonZeroUsize>,
}

/// What a UE leaves out, so that a simulation counts false alarms.
#[doc(alias = "DTX")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Withheld {
    /// The HARQ-ACK, as when the UE has missed its downlink assignment.
    Ack,
    /// The whole transmission.
    All,
}

impl Link {
    /// The order of the RVs in TS 38.104 and 36.104 clause 8.
    pub const RV_CYCLE: [u8; 4] = [0, 2, 3, 1];

    /// `blocks` transport blocks over AWGN, each sent once.
    pub const fn new(blocks: u64) -> Self {
        Self {
            blocks,
            profile: Profile::Awgn,
            time_domain: false,
            impairments: Impairments::NONE,
            interferers: Vec::new(),
            timing_offset_s: 0.0,
            frequency_offset_hz: 0.0,
            timing_tolerance_s: None,
            antennas: None,
            seed: None,
            redundancy_versions: Vec::new(),
            round_trip: 8,
            withheld: None,
            control_only: false,
            threads: None,
        }
    }

    /// Whether it asks for anything that the grid would hide.
    fn needs_samples(&self) -> bool {
        self.time_domain
            || (self.timing_offset_s, self.frequency_offset_hz) != (0.0, 0.0)
            || self.impairments != Impairments::NONE
            || !self.interferers.is_empty()
            || matches!(self.profile, Profile::Train { .. })
    }
}

impl Runner {
    /// Sends `job` over `link` and counts the errors. `progress` is told of each batch of transport blocks that is done.
    ///
    /// `snr_db` is that of a data RE on one antenna; for a PRACH, of one of its own subcarriers. Every SNR meets the same payloads and fading.
    ///
    /// ```
    /// use ulphy::job::{Job, Runner};
    /// use ulphy::measure::Link;
    ///
    /// let job: Job = r#"{"channel": "nr-pusch", "carrier": {"n_prb": 4}, "mcs": {"index": 2}}"#.parse()?;
    /// let runner = Runner::new(ulphy::Isa::best());
    /// assert_eq!(runner.simulate(&job, &Link::new(20), 10.0, |_| ())?.bler(), 0.0);
    /// assert_eq!(runner.simulate(&job, &Link::new(20), -15.0, |_| ())?.bler(), 1.0);
    /// # Ok::<(), ulphy::job::JobError>(())
    /// ```
    pub fn simulate(
        &self,
        job: &Job,
        link: &Link,
        snr_db: f32,
        progress: impl Fn(u64) + Sync,
    ) -> Result<ErrorRates, JobError> {
        self.count_errors(job, link, snr_db, &progress).map_err(|error| job.refuse(error))
    }

    fn count_errors(
        &self,
        job: &Job,
        link: &Link,
        snr_db: f32,
        progress: &(dyn Fn(u64) + Sync),
    ) -> Result<ErrorRates, JobError> {
        let (trial, isa, taken) = (Trial::new(job, link, snr_db)?, self.isa, AtomicU64::new(0));
        let cores = link.threads.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        let work = || {
            let runs = std::iter::repeat_with(|| taken.fetch_add(1, Ordering::Relaxed));
            trial.send(isa, runs.take_while(|&run| run < trial.runs()), progress)
        };
        thread::scope(|scope| {
            // A thread that cannot start leaves its share to the others.
            let start = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..trial.runs().min(cores as u64)).map_while(start).collect();
            let mut total = work()?;
            for helper in helpers {
                total.add(&helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause))?);
            }
            Ok(total)
        })
    }
}
