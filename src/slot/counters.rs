//! What became of each slot.

/// Why a slot was not sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// Its deadline had passed when it was submitted.
    SubmittedLate,
    /// The queue had no room for it.
    QueueFull,
    /// Its deadline passed before the worker reached it, or while the worker encoded it.
    WorkerLate,
    /// LBT did not succeed by the slot's last possible start.
    ChannelBusy,
    /// The planner refused one of its transmissions, or its air time was out of order or too far ahead.
    Refused,
    /// The radio side took it too late, or left the worker no buffer until it was too late.
    RadioMissed,
    /// The pipeline stopped first.
    Stopped,
}

pub(super) const CAUSES: usize = 7;

impl Cause {
    /// Every cause.
    pub const ALL: &[Self] = &[
        Self::SubmittedLate,
        Self::QueueFull,
        Self::WorkerLate,
        Self::ChannelBusy,
        Self::Refused,
        Self::RadioMissed,
        Self::Stopped,
    ];

    /// Its name in a report, such as `worker_late`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::SubmittedLate => "submitted_late",
            Self::QueueFull => "queue_full",
            Self::WorkerLate => "worker_late",
            Self::ChannelBusy => "channel_busy",
            Self::Refused => "refused",
            Self::RadioMissed => "radio_missed",
            Self::Stopped => "stopped",
        }
    }
}

/// The counts since the pipeline was built. Each submission is sent, dropped for one cause, or still in flight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counters {
    pub(super) submitted: u64,
    pub(super) sent: u64,
    pub(super) dropped: [u64; CAUSES],
}

impl Counters {
    /// The calls of [`Submitter::submit`](super::Submitter::submit), whatever they returned.
    pub fn submitted(&self) -> u64 {
        self.submitted
    }

    /// The slots that the radio side took in time.
    pub fn sent(&self) -> u64 {
        self.sent
    }

    /// The slots that were dropped for `cause`.
    pub fn dropped(&self, cause: Cause) -> u64 {
        self.dropped[cause as usize]
    }

    /// The slots that are queued, being encoded or waiting for the radio.
    pub fn in_flight(&self) -> u64 {
        self.submitted - self.sent - self.dropped.iter().sum::<u64>()
    }
}
