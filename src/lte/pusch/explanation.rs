//! A planned PUSCH in words.

use super::plan::CodewordPlan;
use super::uci_resources::Betas;
use super::{Allocation, BlockSize, Hopping, HoppingMode, Limit, Plan, Share, Timing, Ulsch};
use crate::describe::Explanation;
use crate::describe::explanation::{counted, numbered};
use crate::lte::uci::Code;
use crate::lte::{Onset, ulsch};

impl Plan {
    /// The plan in words. Unlike the rest of a plan, this allocates.
    pub fn explain(&self) -> Explanation {
        let codewords: Vec<_> = self.codewords.iter().flatten().collect();
        let modulations: Vec<_> = codewords.iter().map(|codeword| modulation(codeword)).collect();
        let (timing, prbs) = (timing(&self.grant.timing), counted(self.prbs(), "PRB"));
        let summary = format!("LTE PUSCH, {timing}, {prbs}, {}", modulations.join(" and "));
        let mut words = self.cell.begin_explanation(summary, self.grant.subframe);
        self.explain_place(&mut words);
        self.explain_precoding(&mut words);
        let configs = [Some(self.grant.codeword), self.grant.second_codeword].into_iter().flatten();
        for (q, (codeword, config)) in codewords.iter().zip(configs).enumerate() {
            if codewords.len() > 1 {
                let leading_uci = if self.aul_uci.bits == 0 { ", with the CQI" } else { ", with the AUL-UCI" };
                let leading_uci = if self.leading_entries(codeword) > 0 { leading_uci } else { "" };
                words.say(["Codeword 0", "Codeword 1"][q], format_args!("{}{leading_uci}", modulations[q]));
            }
            match config.ulsch.zip(codeword.data_coding) {
                Some((ulsch, coding)) => explain_data(&mut words, &ulsch, &coding.segmentation(), self.data_bits(q)),
                None => words.say("TBS", "none: the PUSCH carries UCI alone"),
            }
        }
        self.explain_uci(&mut words);
        words.say_elements(&self.element_map());
        words
    }

    fn explain_place(&self, words: &mut Explanation) {
        let (cell, symbols) = (&self.cell, &self.symbols);
        if let Allocation::Interlaced { interlaces } = self.grant.allocation {
            let interlaces = numbered("interlace", (0..16).filter(|index| interlaces >> index & 1 == 1));
            words.say("Allocation", format_args!("{interlaces} (TS 36.213 §8.1.4)"));
        }
        if let Ok(field) = self.grant.allocation.cluster_field(cell.n_prb) {
            words.say("Allocation", format_args!("two clusters, combinatorial index {field} (TS 36.213 §8.1.2)"));
        }
        words.say_allocation(&self.prbs, &Vec::from_iter((symbols.data | symbols.dmrs).iter()), cell.symbols() / 2);
        let last = if self.grant.srs { "; the subframe's last is left to the SRS" } else { "" };
        words.say("Allocation", format_args!("{}{last}", counted(self.data_symbols(), "data symbol")));
        if !symbols.unsent.is_empty() {
            words
                .say("Allocation", format_args!("encoded but not sent: {}", numbered("symbol", symbols.unsent.iter())));
        }
        if let Some(hopping) = &self.grant.hopping {
            self.explain_hopping(words, hopping);
        }
        let Onset { symbol, delay } = self.onset();
        if delay > 0 && delay < Onset::FIRST_SYMBOL {
            let delay = f64::from(delay) / f64::from(Onset::MICROSECOND);
            words.say("Start", format_args!("{delay:.1} µs into symbol {symbol} (TS 36.211 §5.6)"));
        }
        words.say("DM-RS", format_args!("{} (TS 36.211 §5.5.2.1.2)", numbered("symbol", symbols.dmrs.iter())));
    }

    fn explain_hopping(&self, words: &mut Explanation, hopping: &Hopping) {
        let Allocation::Contiguous { start, .. } = self.grant.allocation else { return };
        let is_type_2 = hopping.is_type_2(self.cell.n_prb);
        let has_pattern = is_type_2 && hopping.n_sb > 1;
        let (kind, clause) = match is_type_2 {
            true => (format!("type 2 with {}", counted(hopping.n_sb, "sub-band")), "TS 36.211 §5.3.4"),
            false => (format!("type 1 with hopping bits {}", hopping.dci_field), "TS 36.213 §8.4.1"),
        };
        let pace = match hopping.mode {
            HoppingMode::IntraAndInterSubframe => "in each slot".into(),
            HoppingMode::InterSubframe if has_pattern => "in each subframe".into(),
            HoppingMode::InterSubframe => format!("by CURRENT_TX_NB = {}", hopping.current_tx_nb),
        };
        words.say("Hopping", format_args!("{kind}, {pace}, from RB_START = {start} ({clause})"));
        if has_pattern && hopping.duplex.is_tdd() {
            words.say("Hopping", format_args!("the pattern of TDD's frame {}", self.grant.frame));
        }
    }

    fn explain_precoding(&self, words: &mut Explanation) {
        let Some(precoding) = self.grant.precoding else { return };
        let factor = if precoding.ports == 2 { "1/√2" } else { "1/2" };
        let columns = precoding.columns(self.layers()).unwrap_or_default();
        words.say_precoding(precoding.tpmi, precoding.ports.into(), "TS 36.211 §5.3.3A.2", factor, columns);
    }

    fn explain_uci(&self, words: &mut Explanation) {
        let Ok(betas) = Betas::new(&self.grant) else { return };
        let has_data = self.grant.codeword.ulsch.is_some();
        let clause = if has_data { "§5.2.2.6" } else { "§5.2.4.1" };
        // Without data, the rate of HARQ-ACK and RI follows the CQI's.
        let over = if has_data { String::new() } else { format!(" over the CQI's {}", betas.cqi as f64 / 8.0) };
        for (topic, share, code, beta_x8, clause) in [
            ("HARQ-ACK", self.ack(), self.ack_code(), betas.ack, clause),
            ("RI", self.ri(), self.ri_code(), betas.ri, clause),
            ("CQI", self.cqi(), self.leading_code(), betas.cqi, clause),
            ("AUL-UCI", self.aul_uci(), self.leading_code(), betas.aul, "§5.2.2.6A"),
        ] {
            if share.payload_bits > 0 {
                words.say(topic, format_args!("{}: {}", counted(share.payload_bits, "bit"), code_name(code)));
                explain_q_prime(words, topic, &share, &format!("β = {}{over}", beta_x8 as f64 / 8.0), clause);
            }
        }
    }
}

fn explain_data(words: &mut Explanation, ulsch: &Ulsch, segmentation: &ulsch::Segmentation, coded_bits: usize) {
    let source = match (ulsch.size, ulsch.initial) {
        (BlockSize::Bits(_), _) => "as given",
        (_, None) => "from the grant (TS 36.213 §8.6.2)",
        (_, Some(_)) => "from the initial transmission (TS 36.213 §8.6.2)",
    };
    words.say("TBS", format_args!("{} bits, {source}; RV {}", segmentation.tbs(), ulsch.rv));
    if let Some(initial) = ulsch.initial {
        let (prbs, symbols) = (counted(initial.prbs, "PRB"), counted(initial.symbols, "data symbol"));
        words.say("TBS", format_args!("initial transmission on {prbs} and {symbols}, which determines each Q′"));
    }
    let sizes: Vec<_> = (0..segmentation.code_blocks()).map(|r| segmentation.size(r).bits()).collect();
    let sizes: Vec<_> = sizes.chunk_by(usize::eq).map(|run| format!("{} of K = {} bits", run.len(), run[0])).collect();
    let (sizes, fillers) = (sizes.join(" and "), counted(segmentation.fillers(0), "filler bit"));
    words.say("Code blocks", format_args!("{sizes}, {fillers} in all, turbo code (TS 36.212 §5.1.2)"));
    words.say_rate(segmentation.sum_block_sizes() - segmentation.fillers(0), coded_bits);
}

fn explain_q_prime(words: &mut Explanation, topic: &'static str, share: &Share, beta: &str, clause: &str) {
    let Share { wanted, elements, surplus, .. } = *share;
    let (limit, clause) = match share.limit {
        Limit::Beta => (format!("set by {beta}"), clause),
        Limit::Maximum => (format!("capped by the formula's bound; {beta} asks for {wanted}"), clause),
        Limit::Minimum => (format!("raised to Q′_min of two transport blocks; {beta} asks for {wanted}"), clause),
        Limit::Room => (format!("capped by the interleaver's room; {beta} asks for {wanted}"), "§5.2.2.8"),
        Limit::Remainder => ("all that is left without UL-SCH".into(), clause),
    };
    words.say(topic, format_args!("Q′ = {elements}, {limit} (TS 36.212 {clause})"));
    if surplus > 0 {
        words.say(topic, format_args!("the interleaver has no room for {surplus} of them, which are dropped"));
    }
}

fn modulation(codeword: &CodewordPlan) -> String {
    format!("{} on {}", codeword.modulation.in_words(), counted(codeword.layers, "layer"))
}

fn timing(timing: &Timing) -> String {
    match timing {
        Timing::Subframe => "subframe".into(),
        Timing::Slot(slot) => format!("slot {}", slot.index),
        Timing::Subslot(subslot) => format!("subslot {}", subslot.index),
        Timing::UpPts(_) => "UpPTS".into(),
        Timing::Laa(laa) => format!("LAA mode {}", laa.mode as u8),
        Timing::Autonomous(_) => "autonomous uplink".into(),
    }
}

fn code_name(code: Code) -> String {
    match code {
        Code::Corners { bundled: None } => "on the constellation's corners".into(),
        Code::Corners { bundled: Some(_) } => "on the constellation's corners, scrambled for bundling".into(),
        Code::ReedMuller => "Reed-Muller code".into(),
        Code::DualReedMuller => "Reed-Muller code on each half".into(),
        Code::Convolutional(_) => format!("CRC of {} bits, tail-biting convolutional code", code.crc_bits()),
    }
}
