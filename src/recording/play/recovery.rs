//! Finds the signal again after a silence, a gap, or samples that the radio dropped without a word.

use super::listener::{Listener, Outcome, Transmission};
use super::tracker::{Alignment, Tracker};
use super::trial::Trial;
use crate::job::JobError;

/// The slots on either side of its place in which a transmission is looked for. The tape must still hold them.
pub(super) const REACH: i64 = 2;
/// So many slots in a row without their signal start a search, though the alignment was sure.
const MISSES: u32 = 3;
/// So many in a row with it make a search as urgent as the first.
const HITS: u32 = 8;

/// How far the alignment is trusted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trust {
    /// The user gave the start, so only the frequency is open until a CRC has passed.
    Given,
    /// The search is not over, and may yet replace it.
    Assumed,
    /// No CRC has passed since it was found, or since the last gap.
    Unproven,
    Proven,
}

pub(super) struct Recovery {
    pub trust: Trust,
    /// A transmission without a CRC may move the alignment. In a crowded PRB, another UE's could be taken for it.
    takes_unverified: bool,
    has_detected: bool,
    misses: u32,
    hits: u32,
    /// The index of the slot from which another search may be made, and the slots until the one after it.
    due: u64,
    wait: u64,
    /// How often the alignment was moved by more than a cyclic prefix.
    pub jumps: u64,
}

impl Recovery {
    pub fn new(trust: Trust, takes_unverified: bool) -> Self {
        Self { trust, takes_unverified, has_detected: false, misses: 0, hits: 0, due: 0, wait: 1, jumps: 0 }
    }

    /// Notes that samples were lost or the radio was retuned.
    pub fn doubt(&mut self) {
        if self.trust == Trust::Proven {
            self.trust = Trust::Unproven;
        }
        (self.has_detected, self.due, self.wait) = (false, 0, 1);
    }

    /// Takes the best `outcome` of a slot, and searches for `sent` if that is due. Returns where it was found.
    pub fn check(
        &mut self,
        listener: &mut Listener,
        tracker: &Tracker,
        sent: Transmission,
        outcome: Outcome,
    ) -> Result<Option<Alignment>, JobError> {
        let nominal = listener.nominal(sent.index);
        let (uncertainty, prefix) = (tracker.uncertainty(nominal), listener.prefix);
        let is_adrift = uncertainty > prefix as f64 / 4.0;
        self.has_detected |= outcome > Outcome::Absent;
        self.misses = if outcome == Outcome::Absent { self.misses.saturating_add(1) } else { 0 };
        self.hits = if outcome >= Outcome::Detected { self.hits.saturating_add(1) } else { 0 };
        if self.hits >= HITS {
            (self.due, self.wait) = (0, 1);
        }
        if outcome == Outcome::Verified {
            self.trust = Trust::Proven;
        }
        let is_lost = self.misses >= MISSES;
        let is_in_doubt = is_lost || is_adrift || self.trust != Trust::Proven;
        if outcome >= Outcome::Detected || !is_in_doubt || self.trust == Trust::Assumed || sent.index < self.due {
            return Ok(None);
        }
        // Fruitless searches grow rare, so that a UE that is mostly silent costs little.
        self.wait = (4 * self.wait).min(listener.index_at(100 * listener.frame_len()));
        self.due = sent.index + self.wait;

        let (alignment, reach) = (tracker.alignment(nominal), REACH * listener.slot_len());
        let (expected, drifted) = (alignment.position(nominal), prefix + ((3.0 * uncertainty) as i64).min(reach));
        let has_crc = !sent.job.channel.expected().transport_blocks.is_empty();
        let [before, after] = match self.trust {
            _ if !(has_crc || self.takes_unverified && (is_adrift || !self.has_detected)) => return Ok(None),
            Trust::Given => [drifted; 2],
            _ if !has_crc => [drifted; 2],
            // After a long drop, a periodic grant is next met with this slot's number in the following frame.
            _ if is_lost => [reach, listener.frame_len()],
            _ => [reach; 2],
        };
        let Some(mut search) = listener.search(sent)? else { return Ok(None) };
        let offsets = listener.offsets(expected, 0.0);
        for peak in search.run(&mut listener.tape, expected - before..expected + after, offsets)?.into_iter().flatten()
        {
            // Whole slots away lies another grant's transmission, while this one's was not sent.
            let (jump, slot_len) = ((peak.start - expected).abs(), listener.slot_len());
            if jump > drifted && (jump + drifted) % slot_len <= 2 * drifted && 4 * drifted < slot_len {
                continue;
            }
            let trial = Trial::at(listener, sent, alignment, peak)?;
            // A block that HARQ is yet to deliver shows the frequency all the same.
            let is_first_sign = jump <= drifted
                && self.takes_unverified
                && outcome == Outcome::Absent
                && (is_adrift || !self.has_detected);
            if trial.outcome == Outcome::Verified || trial.outcome > Outcome::Absent && is_first_sign {
                self.jumps += u64::from(jump > drifted);
                (self.misses, self.has_detected, self.due, self.wait) = (0, true, 0, 1);
                return Ok(Some(trial.alignment));
            }
        }
        Ok(None)
    }
}
