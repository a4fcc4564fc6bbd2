//! A planned SRS for people to read. Unlike the rest of a plan, this allocates.

use super::schedule::Schedule;
use super::{FreqHopping, Plan};
use crate::describe::explanation::{counted, numbered};
use crate::describe::{ElementMap, Explanation};

impl Plan {
    /// The REs that each port sounds. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        ElementMap::of_sounding(&self.sounding, self.cell.symbols(), self.cell.subcarriers())
    }

    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let (cell, grant, sounding) = (&self.cell, &self.grant, &self.sounding);
        let trigger = if grant.config_index.is_some() { "periodic" } else { "aperiodic" };
        let (prbs, ports, comb) = (counted(sounding.prbs, "PRB"), counted(self.ports(), "port"), sounding.comb.size());
        let mut words = Explanation::new(format!("LTE SRS, {trigger}, {prbs}, comb {comb}, {ports}"));
        let duplex = grant.duplex.tdd_config().map_or("FDD".into(), |config| format!("TDD configuration {config}"));
        let (width, prefix, frame, subframe) = (cell.n_prb, cell.cyclic_prefix.in_words(), grant.frame, grant.subframe);
        let time = format!("frame {frame}, subframe {subframe}");
        words.say("Cell", format_args!("{width} PRBs, {prefix}, {duplex}, identity {}, {time}", cell.id));
        self.explain_schedule(&mut words);
        words.say_sounded_prbs(sounding);
        if self.is_crowded_out {
            words.say("Not sent", "a symbol of UpPTS that would overlap the PRACH or leave the cell's bandwidth");
        } else if !self.sounds() {
            words.say("Not sent", "the schedule selects no symbol of this subframe");
        }
        words.say_sounding(sounding, super::SEQUENCE, &self.element_map());
        words
    }

    fn explain_schedule(&self, words: &mut Explanation) {
        let when = match self.schedule {
            None => "the subframe that the grant names".into(),
            Some(Schedule::Every { period, offset }) => format!("every {period} ms, at offset {offset}"),
            Some(Schedule::Twice(offsets)) => {
                format!("twice in each half frame, at {}", numbered("offset", offsets.map(usize::from)))
            }
        };
        words.say("Schedule", format_args!("{when} (TS 36.213 §8.2)"));
        let FreqHopping { c_srs, b_srs, b_hop } = self.grant.freq_hopping;
        let hops = self.grant.config_index.is_some() && b_hop < b_srs;
        let hopping = if hops { format!("hopping within level {b_hop}") } else { "no hopping".into() };
        words
            .say("Bandwidth", format_args!("level {b_srs} of configuration {c_srs}, {hopping} (TS 36.211 §5.5.3.2.1)"));
    }
}
