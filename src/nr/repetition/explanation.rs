//! A repeated PUSCH as a map and in words.

use super::{Occasion, Schedule};
use crate::describe::explanation::{counted, numbered};
use crate::describe::{ElementMap, Explanation};
use crate::error::Error;
use crate::nr::Allocation;
use crate::nr::pusch::Plan;

impl Schedule {
    /// What each RE carries, with the symbols counted on through the [span](Self::span). This allocates.
    pub fn element_map(&self) -> Result<ElementMap, Error> {
        let map = |occasion: Occasion| Ok((occasion.offset, Plan::new(&self.carrier, &occasion.grant)?.element_map()));
        let maps = self.occasions().map(map).collect::<Result<Vec<_>, Error>>()?;
        ElementMap::of_slots(self.span(), &maps).ok_or_else(nothing_is_sent)
    }

    /// The first occasion that is sent in words, and then a line on each. This allocates.
    pub fn explain(&self) -> Result<Explanation, Error> {
        const TOPIC: &str = "Repetition";
        let (first, repetition) = (self.occasions().next().ok_or_else(nothing_is_sent)?, &self.repetition);
        let mut words = Plan::new(&self.carrier, &first.grant)?.explain();
        let (occasions, span) = (counted(repetition.slots, "occasion"), counted(self.span(), "slot"));
        let clause = if repetition.rv_sequence.is_some() { "6.1.2.3.1" } else { "6.1.2.1" };
        words.say(TOPIC, format_args!("type A with {occasions} in {span} (TS 38.214 §{clause})"));
        words.say(TOPIC, format_args!("the lines above describe occasion {}", first.index));
        for Occasion { index, grant, .. } in self.occasions() {
            let mut line = format!("occasion {index}: slot {}", grant.slot);
            if let Some(ulsch) = grant.ulsch {
                line += &format!(", RV {}", ulsch.rv);
            }
            if let (Allocation::Contiguous { start, count, .. }, true) =
                (grant.allocation, repetition.inter_slot_hopping)
            {
                let lowest = usize::from(self.carrier.bandwidth_part().start + start);
                line += &format!(", {}", numbered("PRB", lowest..lowest + usize::from(count)));
            }
            let uci = [(", HARQ-ACK", grant.uci.ack_bits), (", CSI", grant.uci.csi1_bits)];
            line.extend(uci.into_iter().filter(|&(_, bits)| bits > 0).map(|(name, _)| name));
            words.say(TOPIC, line);
        }
        let unused: Vec<_> = (0..repetition.slots).filter(|&index| !repetition.is_sent(index)).collect();
        if !unused.is_empty() {
            words.say(TOPIC, format_args!("not sent: {}", numbered("occasion", unused.into_iter().map(usize::from))));
        }
        Ok(words)
    }
}

fn nothing_is_sent() -> Error {
    Error::conflict("repetition.omitted", "leaves no occasion", "TS 38.214 §6.1.2.1")
}
