//! The slots that the repetitions of a job take.

use crate::error::check_range;
use crate::job::JobError;
use crate::job::node::Node;
use crate::nr::pucch::Repetition;

pub(super) const REPEATED: &str = "TS 38.213 §9.2.6";
pub(super) const LIMIT: &str = "a limit of this library";
/// The last slot, counted from the first, that a job may name.
pub(super) const MAX_OFFSET: u16 = 319;

/// When a repeated PUCCH is on the air. Each repetition is given by its age.
#[derive(Clone, Debug)]
pub(super) struct Slots {
    /// From the job's slot to that of the last repetition.
    pub span: u16,
    /// There is at least one.
    pub sent: Vec<u16>,
    pub omitted: Vec<u16>,
}

/// The grant's part of a job's `repetition`.
pub(super) fn repetition(node: &Node) -> Result<Repetition, JobError> {
    Ok(Repetition {
        slots: node.get("slots")?,
        inter_slot_hopping: node.get("inter_slot_hopping")?,
        hopping_interval: node.get("hopping_interval")?,
        age: 0,
    })
}

impl Slots {
    /// Reads the rest of `repetition`, for a number of `slots` that the planner has accepted.
    pub fn read(node: &Node, slots: u8) -> Result<Self, JobError> {
        let (offsets, mut ages) = (node.child("offsets"), Vec::from_iter(0..u16::from(slots)));
        if offsets.is_given() {
            ages = offsets.items(slots.into(), "one for each repetition")?;
            ages.iter().try_for_each(|&age| check_range("repetition.offsets", age, 0..=MAX_OFFSET, LIMIT))?;
            if slots == 1 || !ages.is_sorted_by(|a, b| a < b) {
                return Err(offsets.must_be("two or more rising numbers"));
            }
        }
        let numbers: Vec<u8> = node.child("omitted").or(Vec::new())?;
        numbers.iter().try_for_each(|&number| check_range("repetition.omitted", number, 0..=slots - 1, REPEATED))?;
        let span = ages[ages.len() - 1] + 1;
        let (omitted, sent): (Vec<_>, Vec<_>) =
            ages.iter().partition(|&age| numbers.iter().any(|&number| ages[usize::from(number)] == *age));
        if sent.is_empty() {
            return Err(node.child("omitted").refuse("leaves no repetition"));
        }
        Ok(Self { span, sent, omitted })
    }
}
