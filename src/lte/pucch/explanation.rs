//! A planned PUCCH in words, and what each of its REs carries.

use super::Plan;
use super::codeword::Code;
use super::grant::Family;
use super::resource::format1_data_code;
use crate::describe::explanation::{counted, numbered};
use crate::describe::{Element, ElementMap, Explanation};

impl Plan {
    /// What each RE of the grid carries, if there is anything to send. Unlike the rest of a plan, this allocates.
    pub fn element_map(&self) -> ElementMap {
        let is_precoded = self.grant.format.family() == Family::Three;
        let mut map = ElementMap::new(1, self.cell.symbols(), self.cell.subcarriers(), is_precoded);
        for symbol in self.symbols() {
            let element = if self.dmrs().contains(symbol) { Element::Dmrs } else { Element::Uci };
            map.fill((0, symbol), (&self.prb_allocation(), symbol / self.slot_len()), |_| Some(element));
        }
        map
    }

    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let (grant, shortened) = (&self.grant, if self.grant.srs { "shortened " } else { "" });
        let summary = format!("LTE PUCCH {shortened}format {}, resource {}", grant.format, grant.resource);
        let mut words = self.cell.begin_explanation(summary, grant.subframe);
        words.say_allocation(&self.prb_allocation(), &Vec::from_iter(self.symbols()), self.slot_len());
        if grant.srs {
            words.say("Allocation", "the subframe's last symbol is left to the SRS");
        }
        self.explain_resource(&mut words);
        let hopping = if grant.config.group_hopping { "with" } else { "without" };
        words.say("Sequences", format_args!("identity {}, {hopping} group hopping", self.sequence_id()));
        words.say("DM-RS", format_args!("{} (TS 36.211 §5.5.2.2)", numbered("symbol", self.dmrs().iter())));
        self.explain_uci(&mut words);
        words.say_elements(&self.element_map());
        words
    }

    fn explain_resource(&self, words: &mut Explanation) {
        let mixed = if self.resource.is_mixed { ", the PRB that formats 1 and 2 share" } else { "" };
        words.say("Resource", format_args!("m = {}{mixed} (TS 36.211 §5.4.3)", self.resource.pair));
        for (slot, signature) in ["first", "second"].into_iter().zip(self.resource.slots) {
            let (shift, code) = (signature.shift, signature.code);
            let text = match self.grant.format.family() {
                Family::One => {
                    let data_code = format1_data_code(self.cell.cyclic_prefix, code);
                    format!(
                        "cyclic shift {shift} above the cell's, OCC {data_code} on the data and {code} on the DM-RS"
                    )
                }
                Family::Two => format!("cyclic shift {shift} above the cell's"),
                Family::Three => format!("OCC {code}, DM-RS on cyclic shift {shift} above the cell's"),
            };
            words.say("Resource", format_args!("{slot} slot: {text}"));
        }
    }

    fn explain_uci(&self, words: &mut Explanation) {
        let (grant, modulated) = (&self.grant, self.grant.format.modulated_bits());
        let Some(code) = self.code else {
            return match modulated {
                0 => words.say("UCI", "an SR, told by whether anything is sent (TS 36.211 §5.4.1)"),
                bits => {
                    let ack = counted(bits, "bit");
                    words.say(
                        "UCI",
                        format_args!("{ack} of HARQ-ACK, as one symbol times the sequence (TS 36.211 §5.4.1)"),
                    )
                }
            };
        };
        let mut fields =
            [(grant.ack_bits - modulated, "HARQ-ACK"), (grant.sr_occasion.into(), "SR"), (grant.cqi_bits, "CSI")];
        let coding = match code {
            Code::Twenty(_) => {
                fields.reverse();
                "the (20, A) code (TS 36.212 §5.2.3.3)"
            }
            Code::Single(_) => "the (32, O) code, repeated to 48 bits (TS 36.212 §5.2.3.1)",
            Code::Dual(_) => "two (32, O) codes of 24 bits, for the even and the odd bits (TS 36.212 §5.2.3.1)",
        };
        let fields = fields.into_iter().filter(|&(bits, _)| bits > 0);
        let fields: Vec<_> = fields.map(|(bits, name)| format!("{} of {name}", counted(bits, "bit"))).collect();
        words.say("UCI", fields.join(", then "));
        words.say("UCI", format_args!("in {coding}"));
        if modulated > 0 {
            let ack = counted(modulated, "bit");
            words.say("UCI", format_args!("{ack} of HARQ-ACK on each slot's second DM-RS (TS 36.211 §5.4.2)"));
        }
    }
}
