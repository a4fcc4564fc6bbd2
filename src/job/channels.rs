//! The list of channels. A new one takes a line in [`CHANNELS`].

use super::channel::Channel;
use super::fields::{COMMON, Field, Group};
use super::node::Node;
use super::{JobError, lte, nr};

/// Every value of `channel`.
pub(super) const CHANNELS: &[ChannelSpec] = &[
    lte::prach::SPEC,
    lte::pucch::SPEC,
    lte::pusch::SPEC,
    lte::srs::SPEC,
    nr::prach::SPEC,
    nr::pucch::SPEC,
    nr::pusch::SPEC,
    nr::srs::SPEC,
];

/// One value of `channel`.
#[derive(Debug)]
pub(crate) struct ChannelSpec {
    pub name: &'static str,
    /// What it is, in a sentence.
    pub about: &'static str,
    /// Its fields, beside those of every job.
    pub groups: &'static [Group],
    /// Reads a job and checks its grant.
    pub read: fn(&Node) -> Result<Box<dyn Channel>, JobError>,
    /// The fields that a UE leaves out when it has no HARQ-ACK to send; none if the channel cannot go without it.
    pub harq_ack_fields: &'static [&'static str],
}

impl ChannelSpec {
    /// All its top-level fields.
    pub(super) fn fields(&self) -> impl Iterator<Item = &'static Field> {
        COMMON.fields.iter().chain(self.groups.iter().flat_map(|group| group.fields))
    }
}

pub(super) fn names() -> Vec<&'static str> {
    CHANNELS.iter().map(|channel| channel.name).collect()
}
