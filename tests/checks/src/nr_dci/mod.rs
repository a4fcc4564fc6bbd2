//! A HARQ process of NR against the reference, over a drawn series of DCIs and RARs.

mod draw;
#[cfg(test)]
mod tests;
mod translate;

use ulphy::Error;
use ulphy::nr::Carrier;
use ulphy::nr::dci::{BetaOffsets, Kind, Occasion, Process, RarGrant, Transmission, Ue, Widths};
use ulphy::nr::pusch::{CodeBlockGroups, Grant};
use ulphy::nr::repetition::{Repetition, Schedule};
use ulphy_reference::nr_dci::{self as reference, Config, Frequency, Pusch, Source};

use crate::Input;

const TEMPORARY_C_RNTI: u16 = 99;

/// Gives one process a few grants.
pub fn check(input: &mut Input) {
    run(input);
}

/// The transmissions that both sides agreed on.
fn run(input: &mut Input) -> Vec<Transmission> {
    let (mut link, mut all) = (Link::new(draw::cell(input)), Vec::new());
    for _ in 0..6 {
        let after_msg3 = all.last().is_some_and(|last: &Transmission| last.grant.rnti == TEMPORARY_C_RNTI);
        let (grant, rar_bits) = draw::grant(input, &link.config, after_msg3);
        let beta_offset = if grant.format_0_1 && link.config.dynamic_beta_offsets { input.int(0..=3) } else { 0 };
        all.extend(link.compare(&grant, rar_bits as u32, beta_offset));
    }
    all
}

struct Link {
    config: Config,
    carrier: Carrier,
    ue: Ue,
    ours: Process,
    theirs: reference::Process,
    /// The TBS of the transport block in the buffer.
    block_bits: u32,
}

impl Link {
    fn new(cell: draw::Cell) -> Self {
        let (carrier, ue) = (translate::carrier(&cell), translate::ue(&cell));
        Self { config: cell.config, carrier, ue, ours: Process::new(), theirs: Default::default(), block_bits: 0 }
    }

    /// A grant that the reference finds may still be one that the planner refuses, such as a DFT of 7 PRBs.
    fn compare(&mut self, from: &reference::Grant, rar_bits: u32, beta_offset: u8) -> Option<Transmission> {
        let (before, mut theirs) = (self.ours, self.theirs.clone());
        let sent = self.send(from, rar_bits, beta_offset);
        let expected = theirs.granted(&self.config, from).ok().and_then(|pusch| {
            let (grant, mut repetition) =
                (self.grant(from, &pusch, beta_offset), Repetition::new(pusch.repetitions as u8));
            repetition.inter_slot_hopping = matches!(pusch.frequency, Frequency::Type1(_, _, Some(_)));
            let mut trial = grant;
            trial.uci.csi1_bits = u16::from(!from.ul_sch);
            let block_bits = Schedule::new(&self.carrier, &trial, &repetition).ok()?.block_bits() as u32;
            Some((pusch, grant, repetition, block_bits))
        });
        let Some((pusch, grant, repetition, block_bits)) = expected else {
            assert!(sent.is_err() && self.ours == before, "{sent:?} for {from:?} in {:?}", self.config);
            return None;
        };
        let sent = sent.unwrap_or_else(|error| panic!("{error} for {from:?} in {:?}", self.config));
        assert_eq!((sent.grant, sent.repetition), (grant, repetition), "{from:?} in {:?}", self.config);
        let kind = match (from.ul_sch, pusch.is_retransmission) {
            (false, _) => Kind::CsiOnly,
            (true, false) => Kind::New,
            (true, true) => Kind::Retransmission,
        };
        let frame = (pusch.slot / (10 << self.config.mu) % 1024) as u16;
        let srs_resources: u8 = pusch.sris.iter().map(|sri| 1 << sri).sum();
        assert_eq!(
            (sent.kind, sent.frame, sent.block_bits, sent.srs_resources),
            (kind, frame, block_bits, srs_resources)
        );
        (self.theirs, self.block_bits) = (theirs, if from.ul_sch { block_bits } else { self.block_bits });
        Some(sent)
    }

    fn send(&mut self, from: &reference::Grant, rar_bits: u32, beta_offset: u8) -> Result<Transmission, Error> {
        let (slots, cce_crbs) = (10 << from.mu_pdcch, Vec::from_iter(from.cce_crbs.iter().map(|&crb| crb as u16)));
        let mut occasion = Occasion::new((from.n / slots) as u16, (from.n % slots) as u16);
        (occasion.spacing, occasion.cce_crbs) = (Some(translate::spacing(from.mu_pdcch)), &cce_crbs);
        occasion.report_slot_offset = Some(from.report_slot_offset as u8);
        occasion.prach_rb_set = from.prach_rb_set as u8;
        if let Source::Rar { has_tc_rnti } = from.source {
            let rar = RarGrant::from_bits(rar_bits, from.frequency.len() == 12).unwrap();
            assert_eq!(rar.to_bits(), Ok(rar_bits));
            return self.ours.on_rar(&self.carrier, &self.ue, &occasion, &rar, has_tc_rnti.then_some(TEMPORARY_C_RNTI));
        }
        let mut dci = translate::dci(from);
        dci.beta_offset = beta_offset;
        let it = Widths::new(&self.carrier, &self.ue, dci.format, dci.search_space).unwrap();
        let early = [it.frequency_assignment, it.time_assignment, it.hopping, it.sri, it.precoding, it.antenna_ports];
        let widths =
            early.into_iter().chain([it.cbgti, it.ptrs_association, it.beta_offset, it.dmrs_sequence, it.ulsch]);
        assert_eq!(Vec::from_iter(widths.map(usize::from)), reference::widths(&self.config, from), "{:?}", self.config);
        self.ours.on_dci(&self.carrier, &self.ue, &occasion, &dci)
    }

    fn grant(&self, from: &reference::Grant, pusch: &Pusch, beta_offset: u8) -> Grant {
        let (ue, mut grant) = (&self.ue, translate::grant(pusch, &self.carrier));
        grant.rnti = match from.source {
            Source::CRnti | Source::Rar { has_tc_rnti: false } => ue.rnti,
            Source::McsCRnti => ue.mcs_c_rnti.unwrap(),
            Source::SpCsiRnti => ue.sp_csi_rnti.unwrap(),
            Source::TcRnti | Source::Rar { has_tc_rnti: true } => TEMPORARY_C_RNTI,
        };
        let is_known = grant.rnti != TEMPORARY_C_RNTI;
        grant.ulsch = grant.ulsch.filter(|_| from.ul_sch).map(|mut ulsch| {
            (ulsch.rv, ulsch.overhead) = (from.rv as u8, pusch.overhead as u8);
            ulsch.block_bits = pusch.is_retransmission.then_some(self.block_bits);
            ulsch.limited_buffer_bits = ue.limited_buffer_bits.filter(|_| is_known);
            let groups = |cbgti| CodeBlockGroups { max: ue.cbg_max.unwrap(), transmitted: cbgti as u8 };
            ulsch.code_block_groups = pusch.cbgti.map(groups);
            ulsch
        });
        if is_known {
            let (BetaOffsets { ack, csi1, csi2, .. }, uci) =
                (ue.beta_offsets[usize::from(beta_offset)], &mut grant.uci);
            (uci.alpha, uci.beta_index.ack, uci.beta_index.csi1, uci.beta_index.csi2) =
                (ue.alpha, ack[0], csi1[0], csi2[0]);
        }
        grant
    }
}
