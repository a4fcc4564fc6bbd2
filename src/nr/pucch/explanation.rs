//! A planned PUCCH in words.

use super::{Format, Format2, Format3, Plan, Repetition, Sizing};
use crate::describe::Explanation;
use crate::describe::explanation::{counted, numbered};
use crate::nr::uci::Coding;
use crate::nr::{Allocation, proposals};

impl Plan {
    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let (grant, shape) = (&self.grant, &self.shape);
        let number = match grant.resource.format {
            Format::Zero(_) => 0,
            Format::One(_) => 1,
            Format::Two(_) => 2,
            Format::Three(_) => 3,
            Format::Four(_) => 4,
        };
        let mut summary = format!("NR PUCCH format {number}, {}", counted(self.prbs(), "PRB"));
        if self.parts.is_some() {
            summary += &format!(", {}", shape.modulation.in_words());
        }
        let mut words = self.carrier.begin_explanation(summary, grant.slot, &grant.resource.allocation);
        if let Format::Two(Format2 { second_interlace: Some(second), .. })
        | Format::Three(Format3 { second_interlace: Some(second), .. }) = grant.resource.format
        {
            let usage = if self.prb_allocation == shape.prb_allocation { "is not needed" } else { "is in use too" };
            words.say("Allocation", format_args!("the second interlace, {second}, {usage}"));
        }
        words.say_allocation(&self.prb_allocation, &Vec::from_iter(grant.resource.symbols.range()), shape.second_hop);
        self.explain_repetition(&mut words);
        self.explain_sizing(&mut words);
        self.explain_format(&mut words);
        if let Some(parts) = self.parts {
            explain_part(&mut words, "UCI", &parts.first);
            parts.second.iter().for_each(|second| explain_part(&mut words, "CSI part 2", second));
        }
        words.say_elements(&self.element_map());
        if grant.proposals != proposals::Pucch::default() {
            words.say("Proposals", "in use, so this may not be the published signal");
        }
        words
    }

    fn explain_repetition(&self, words: &mut Explanation) {
        let Repetition { slots, inter_slot_hopping, hopping_interval, age } = self.grant.repetition;
        if slots == 1 {
            return;
        }
        let place =
            if age == 0 { "the first".into() } else { format!("{} after the first was due", counted(age, "slot")) };
        words.say("Repetition", format_args!("over {slots} slots; this is {place} (TS 38.213 §9.2.6)"));
        if let (true, Allocation::Contiguous { start, second_hop: Some(second), .. }) =
            (inter_slot_hopping, self.grant.resource.allocation)
        {
            let [start, second] = [start, second].map(|prb| self.carrier.bandwidth_part().start + prb);
            let turn = counted(hopping_interval, "slot");
            words.say("Repetition", format_args!("from PRB {start} for {turn}, then from PRB {second}, and so on"));
        }
    }

    fn explain_sizing(&self, words: &mut Explanation) {
        let Some(rate) = self.shape.max_code_rate else { return };
        let (prbs, all) = (self.prbs(), counted(self.shape.all_prbs().count(), "PRB"));
        let taken = match self.grant.sizing {
            Sizing::Payload => format!("the payload takes {prbs} of {all}"),
            Sizing::AssumedCsi2(bits) => format!("{prbs} of {all}, as if part 2 had {}", counted(bits, "bit")),
            Sizing::Whole => format!("the whole resource of {all} is sent"),
        };
        let rate = f64::from(rate.percent()) / 100.0;
        words.say("Maximum rate", format_args!("{rate}: {taken} (TS 38.213 §9.2.3, §9.2.5)"));
    }

    fn explain_format(&self, words: &mut Explanation) {
        let symbols = numbered("symbol", self.shape.dmrs.iter());
        let ack = match self.grant.uci_bits {
            0 => "a scheduling request alone".into(),
            bits => format!("{} of HARQ-ACK", counted(bits, "bit")),
        };
        match self.grant.resource.format {
            Format::Zero(format) => {
                words.say("DM-RS", "none");
                words.say("UCI", format_args!("{ack}, in the sequence's cyclic shift (TS 38.211 §6.3.2.3)"));
                words.say("UCI", format_args!("initial cyclic shift {}", format.initial_cyclic_shift));
            }
            Format::One(format) => {
                let (shift, occ) = (format.initial_cyclic_shift, format.occ_index);
                words.say("DM-RS", format_args!("{symbols} (TS 38.211 §6.4.1.3.1)"));
                words.say("UCI", format_args!("{ack}, as one symbol times the sequence (TS 38.211 §6.3.2.4)"));
                words.say("UCI", format_args!("initial cyclic shift {shift}, OCC {occ} in time"));
            }
            Format::Two(_) => words.say("DM-RS", "every third subcarrier (TS 38.211 §6.4.1.3.2)"),
            Format::Three(_) | Format::Four(_) => words.say("DM-RS", format_args!("{symbols} (TS 38.211 §6.4.1.3.3)")),
        }
        if self.shape.has_low_papr_dmrs {
            words.say("DM-RS", "the low-PAPR sequence of type 2, without a cyclic shift (TS 38.211 §5.2.3)");
        }
        let occ = self.shape.occ;
        if occ.length > 1 {
            words.say("Spreading", format_args!("OCC {} of length {}", occ.index, occ.length));
        }
    }
}

fn explain_part(words: &mut Explanation, topic: &'static str, coding: &Coding) {
    let rate = coding.message_bits() as f64 / coding.coded_bits() as f64;
    words.say(topic, coding.in_words());
    words.say(topic, format_args!("effective rate {rate:.3} (TS 38.212 §6.3.1.4)"));
}
