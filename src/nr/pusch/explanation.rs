//! A planned PUSCH in words.

use super::{DmrsType, Limit, Plan, Share, betas};
use crate::coding::short;
use crate::describe::explanation::{counted, numbered};
use crate::describe::{Element, ElementMap, Explanation};
use crate::nr::{codebook, proposals};

impl Plan {
    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let (grant, map) = (&self.grant, self.element_map());
        let waveform = if grant.transform_precoding { "DFT-s-OFDM" } else { "CP-OFDM" };
        let (prbs, layers) = (counted(self.prbs(), "PRB"), counted(grant.layers, "layer"));
        let summary = format!("NR PUSCH, {waveform}, {prbs}, {} on {layers}", grant.mcs.modulation.in_words());
        let mut words = self.carrier.begin_explanation(summary, grant.slot, &grant.allocation);
        words.say_allocation(&self.prb_allocation, &Vec::from_iter(grant.symbols.range()), self.second_hop);
        self.explain_precoding(&mut words);
        self.explain_references(&mut words);
        if let Some(rapid) = grant.rapid {
            words.say("Scrambling", format_args!("as MsgA, with preamble {rapid} (TS 38.211 §6.3.1.1)"));
        }
        self.explain_data(&mut words);
        self.explain_uci(&mut words);
        self.explain_reservation(&mut words, &map);
        words.say_elements(&map);
        self.warnings().iter().for_each(|warning| words.say("Warning", warning));
        if grant.proposals != proposals::Pusch::default() {
            words.say("Proposals", "in use, so this is not the published signal");
        }
        words
    }

    /// A sentence for each kind of UCI that is planned, as the specification has it, with too few coded bits to decode.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let kinds = [("HARQ-ACK", self.ack()), ("CSI part 1", self.csi1()), ("CSI part 2", self.csi2())];
        let warn = |(name, share): (&str, Share)| {
            let (bits, coded_bits) = (counted(share.payload_bits, "bit"), counted(share.coded_bits, "coded bit"));
            match share.coded_bits {
                0 => format!("{name} gets no coded bits and is not sent: no RE is left for its {bits}"),
                _ => format!("{name} gets only {coded_bits} for its {bits}, and cannot be decoded"),
            }
        };
        kinds.into_iter().filter(|(_, share)| share.coded_bits < share.payload_bits).map(warn).collect()
    }

    fn explain_precoding(&self, words: &mut Explanation) {
        let (Some(precoding), Ok(Some(weights))) = (self.grant.precoding, self.grant.weights()) else { return };
        let factor = match weights.divisor() {
            2 => "1/√2",
            4 => "1/2",
            8 => "1/(2√2)",
            12 => "1/(2√3)",
            _ => "1/4",
        };
        words.say_precoding(precoding.tpmi, weights.ports, codebook::CLAUSE, factor, weights.columns);
    }

    fn explain_references(&self, words: &mut Explanation) {
        let (dmrs, symbols) = (&self.grant.dmrs, numbered("symbol", self.dmrs_symbols.iter()));
        let kind = if dmrs.config_type == DmrsType::Type1 { 1 } else { 2 };
        let ports = numbered("port", dmrs.ports[..self.layers()].iter().map(|&port| port.into()));
        let (mapping, groups) = (self.grant.mapping, counted(dmrs.cdm_groups_without_data, "CDM group"));
        words.say("DM-RS", format_args!("{symbols}, by mapping type {mapping:?} (TS 38.211 §6.4.1.1.3)"));
        words.say("DM-RS", format_args!("type {kind} on {ports}; {groups} without data"));
        if dmrs.low_papr_type2 {
            words.say("DM-RS", "the low-PAPR sequence of type 2 (TS 38.211 §5.2.3)");
        }
        if let Some(ptrs) = &self.ptrs_groups {
            let (samples, symbols) =
                (numbered("sample", ptrs.places().flatten()), numbered("symbol", ptrs.symbols.iter()));
            words.say("PT-RS", format_args!("{} groups in {symbols} (TS 38.211 §6.4.1.2.2.2)", ptrs.places().len()));
            words.say("PT-RS", format_args!("{samples} before the DFT"));
        }
        match self.ptrs {
            Some(ptrs) if ptrs.symbols.is_empty() => words.say("PT-RS", "none in so few symbols (TS 38.214 §6.2.3.1)"),
            Some(ptrs) => {
                let (elements, symbols) = (counted(ptrs.elements(), "subcarrier"), ptrs.symbols.iter());
                let symbols = numbered("symbol", symbols);
                words.say("PT-RS", format_args!("{elements} in {symbols} (TS 38.211 §6.4.1.2.2.1)"));
            }
            None => {}
        }
    }

    fn explain_data(&self, words: &mut Explanation) {
        let Some((ulsch, coding)) = self.grant.ulsch.zip(self.data_coding) else {
            return words.say("TBS", "none: the PUSCH carries UCI alone");
        };
        let (segmentation, target) = (coding.segmentation(), self.grant.mcs.code_rate.x1024());
        let source = if ulsch.block_bits.is_some() { "as given" } else { "from the grant (TS 38.214 §6.1.4.2)" };
        words.say("TBS", format_args!("{} bits, {source}", segmentation.block_bits()));
        words.say("TBS", format_args!("target rate {target}/1024, RV {}", ulsch.rv));

        let (count, sent, bits) =
            (segmentation.code_blocks(), segmentation.sent_code_blocks(), segmentation.message_bits());
        let fillers = counted(segmentation.sum_block_sizes() / sent - bits, "filler bit");
        let each = if count > 1 { " each" } else { "" };
        words.say("Code blocks", format_args!("{count}, with K′ = {bits} bits and {fillers}{each} (TS 38.212 §5.2.2)"));
        let (graph, size) = (segmentation.base_graph(), segmentation.lifting_size());
        words.say("Code blocks", format_args!("LDPC base graph {graph}, lifting size {size}"));
        if sent < count {
            words.say("Code blocks", format_args!("the groups that are sent hold {sent} of them (TS 38.214 §6.1.5)"));
        }
        if let Some(bits) = ulsch.limited_buffer_bits {
            words.say("Code blocks", format_args!("limited buffer, TBS_LBRM = {bits} bits (TS 38.212 §5.4.2.1)"));
        }
        let bits_per_element = self.layers() * self.grant.mcs.modulation.bits_per_symbol();
        words.say_rate(sent * bits, self.multiplexing().counts().data * bits_per_element);
    }

    fn explain_uci(&self, words: &mut Explanation) {
        let uci = &self.grant.uci;
        // Each kind's name, and the last number of its clause.
        let ack = match uci.cg_uci {
            None => ("HARQ-ACK", 1),
            Some(_) if uci.ack_bits == 0 => ("CG-UCI", 4),
            Some(_) => ("CG-UCI and ACK", 5),
        };
        let kinds = [(ack, self.ack()), (("CSI part 1", 2), self.csi1()), (("CSI part 2", 3), self.csi2())];
        let (alpha, betas) = (f64::from(uci.alpha.percent()) / 100.0, betas(&self.grant).into_iter().flatten());
        for ((((topic, clause), size), coding), beta) in kinds.into_iter().zip(self.uci_codings).zip(betas) {
            let Some(coding) = coding else { continue };
            let beta = f64::from(beta) / 1000.0;
            let limit = match size.limit {
                Limit::Beta => format!("set by β = {beta}"),
                Limit::Alpha => format!("capped by α = {alpha}; β = {beta} asks for more"),
                Limit::Remainder => "all that is left without UL-SCH".into(),
                Limit::PayloadRatio => format!("capped by the proposed split of α = {alpha} by payloads"),
            };
            let code = if size.payload_bits > short::MAX_BITS { 1 } else { 2 };
            words.say(topic, coding.in_words());
            words.say(topic, format_args!("Q′ = {}, {limit} (TS 38.212 §6.3.2.4.{code}.{clause})", size.elements));
        }
    }

    fn explain_reservation(&self, words: &mut Explanation, map: &ElementMap) {
        let count = |kinds: &[Element]| -> usize {
            map.counts(0).into_iter().filter(|(element, _)| kinds.contains(element)).map(|(_, count)| count).sum()
        };
        let spare = count(&[Element::ReservedData, Element::ReservedCsi2]);
        let (coded, punctured) =
            if self.ack().payload_bits <= 2 { (self.ack().elements, count(&[Element::Ack])) } else { (0, 0) };
        if spare + punctured > 0 {
            let reserved = counted(spare + punctured, "RE");
            words.say(
                "Reserved",
                format_args!("{reserved}, of which HARQ-ACK punctures {punctured} (TS 38.212 §6.2.7)"),
            );
        }
        if punctured < coded {
            let lost = counted(coded - punctured, "RE");
            words.say(
                "Reserved",
                format_args!("the first hop's HARQ-ACK runs on into the second's, which overwrites {lost}"),
            );
        }
    }
}
