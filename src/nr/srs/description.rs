//! A planned SRS for people to read. Unlike the rest of a plan, this allocates.

use super::{FreqHopping, MAPPING, PeriodicityAndOffset, Plan, SEQUENCE};
use crate::describe::explanation::counted;
use crate::describe::{ElementMap, Explanation};

impl Plan {
    /// The REs that each port sounds. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        ElementMap::of_sounding(&self.sounding, self.carrier.symbols(), self.carrier.subcarriers())
    }

    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let (grant, sounding) = (&self.grant, &self.sounding);
        let (trigger, when) = match grant.periodicity_and_offset {
            None => ("aperiodic", "the slot that the grant names".into()),
            Some(PeriodicityAndOffset { periodicity, offset }) => {
                let every = counted(periodicity, "slot");
                ("periodic", format!("every {every}, at offset {offset}; this is frame {}", grant.frame))
            }
        };
        let (prbs, ports, comb) = (counted(sounding.prbs, "PRB"), counted(self.ports(), "port"), sounding.comb.size());
        let mut words = self.carrier.introduce(format!("NR SRS, {trigger}, {prbs}, comb {comb}, {ports}"), grant.slot);
        words.say("Schedule", format_args!("{when} (TS 38.211 §6.4.1.4.4)"));

        let (FreqHopping { c_srs, b_srs, b_hop }, mapping) = (grant.freq_hopping, grant.resource_mapping);
        let dwell = counted(mapping.repetition_factor.unwrap_or(mapping.nrof_symbols), "symbol");
        let hopping = if b_hop < b_srs { format!("hops of {dwell} within level {b_hop}") } else { "no hopping".into() };
        words.say("Bandwidth", format_args!("level {b_srs} of configuration {c_srs}, {hopping} ({MAPPING})"));
        words.say_sounded_prbs(sounding);
        if !self.sounds() {
            words.say("Not sent", "the periodicity and the offset do not select this slot");
        }
        words.say_sounding(sounding, SEQUENCE, &self.element_map());
        words
    }
}
