//! A HARQ process of LTE against the reference, over a drawn series of DCIs, RARs and PHICHs.

#[cfg(test)]
mod tests;

use ulphy::lte::dci::{Addressing, CsiRequest, Format0, Kind, Occasion, Process, RarGrant, Transmission, Ue};
use ulphy::lte::pusch::{
    Allocation, BlockSize, Codeword, Grant, Hopping, HoppingMode, InitialTransmission, McsTable, Plan,
};
use ulphy::lte::{Cell, Duplex};
use ulphy::{CyclicPrefix, Error, Modulation, PrbRange};
use ulphy_reference::lte_dci::{self as reference, Capability, Pusch, Resources, Source};

use crate::Input;

const TEMPORARY_C_RNTI: u16 = 99;

type Sent = Result<Transmission, Error>;

/// Runs one process for a dozen of its subframes.
pub fn check(input: &mut Input) {
    let mut link = Link::draw(input);
    for _ in 0..12 {
        link.occasion = Occasion::new(input.int(0..=1023), 2);
        (link.srs, link.occasion.srs) = input.pick(&[(false, false), (false, false), (true, false), (true, true)]);
        match input.int(0..=11) {
            0..=5 => link.dci(input),
            6 | 7 => link.rar(input),
            8 | 9 => link.nack(),
            10 => {
                link.ours.skip();
                link.theirs.not_granted(link.capability, false);
            }
            _ => {
                link.ours.flush();
                link.theirs = reference::Process::default();
            }
        }
    }
}

struct Link {
    cell: Cell,
    ue: Ue,
    capability: Capability,
    occasion: Occasion,
    /// N_SRS, which `occasion` may not know yet.
    srs: bool,
    ours: Process,
    theirs: reference::Process,
}

fn bits_of(value: usize, len: usize) -> Vec<u8> {
    (0..len).rev().map(|at| (value >> at & 1) as u8).collect()
}

impl Link {
    fn draw(input: &mut Input) -> Self {
        let n_prb = if input.one_in(2) { input.int(6..=110) } else { input.pick(&[6, 15, 25, 44, 45, 49, 50, 100]) };
        let (mut cell, mut ue) = (Cell::new(input.int(0..=503), n_prb), Ue::new(70));
        cell.cyclic_prefix = input.pick(&[CyclicPrefix::Normal, CyclicPrefix::Extended]);
        ue.duplex = Duplex::tdd(input.int(0..=13)).unwrap_or_default();
        ue.max_modulation = input.pick(&[Modulation::Qam16, Modulation::Qam64, Modulation::Qam256]);
        ue.tti_bundling = input.one_in(6);
        ue.hopping_mode = input.pick(&[HoppingMode::InterSubframe, HoppingMode::IntraAndInterSubframe]);
        (ue.hopping_offset, ue.hopping_n_sb) = (input.int(0..=2), input.int(1..=4));
        let order = ue.max_modulation.bits_per_symbol();
        let capability = Capability { qam64: order > 4, qam256: order > 6, tti_bundling: ue.tti_bundling };
        Self {
            cell,
            ue,
            capability,
            occasion: Occasion::new(0, 2),
            srs: false,
            ours: Process::new(),
            theirs: Default::default(),
        }
    }

    /// A field of `len` bits, whose lower bits are mostly the RIV of few PRBs.
    fn field(&self, input: &mut Input, len: usize, hops: bool) -> usize {
        let n_rb = usize::from(self.cell.n_prb);
        if input.one_in(4) {
            return input.int(0..=(1 << len) - 1);
        }
        let (count, top) = (input.size(1..=n_rb.min(24)), reference::field_size(n_rb).min(len));
        let hopping = if hops { input.int(0..=3) << (top - reference::n_ul_hop(n_rb)) } else { 0 };
        (hopping | reference::riv(n_rb, input.int(0..=n_rb - count), count)) % (1 << len)
    }

    fn dci(&mut self, input: &mut Input) {
        let (n_rb, hops) = (self.cell.n_prb.into(), input.one_in(3));
        let field = self.field(input, reference::field_size(n_rb), hops);
        let mcs_index = if input.one_in(2) { input.int(29..=31) } else { input.int(0..=28) };
        let mut dci = Format0::new(field as u16, mcs_index, input.one_in(3));
        (dci.hopping, dci.allocation_type_1, dci.cyclic_shift) = (hops, input.one_in(5), input.int(0..=7));
        let csi_processes = input.pick(&[0, 0, 0, 1, 1, 3, 6]);
        dci.csi_request = match csi_processes {
            0 => CsiRequest::None,
            1 => CsiRequest::One,
            3 => CsiRequest::Several,
            _ => CsiRequest::Many,
        };
        let source;
        (dci.addressing, source) = match input.int(0..=5) {
            0..=3 => (Addressing::UeSpecific, Source::CRnti { ue_specific: true, ndi: dci.ndi }),
            4 => (Addressing::Common, Source::CRnti { ue_specific: false, ndi: dci.ndi }),
            _ => (Addressing::TemporaryCRnti, Source::TemporaryCRnti),
        };
        let bits = bits_of(field, reference::field_size(n_rb));
        let grant = reference::resources(n_rb, hops.into(), &bits, dci.allocation_type_1).map(|resources| {
            let (i_mcs, cyclic_shift) = (mcs_index.into(), dci.cyclic_shift.into());
            reference::Grant { source, resources, i_mcs, cyclic_shift, csi_processes }
        });
        self.granted(grant, csi_processes > 0 && source != Source::TemporaryCRnti, |link, process| {
            process.on_dci(&link.cell, &link.ue, &link.occasion, &dci)
        });
    }

    fn rar(&mut self, input: &mut Input) {
        let (hops, contention) = (input.one_in(3), input.one_in(2));
        let bits = usize::from(hops) << 19 | self.field(input, 10, hops) << 9 | input.int(0..=511);
        let rar = RarGrant::from_bits(bits as u32).unwrap();
        assert_eq!(rar.to_bits(), Ok(bits as u32));
        let read = reference::random_access_grant(self.cell.n_prb.into(), &bits_of(bits, 20));
        let source = Source::Response { contention };
        let grant = read.map(|(resources, i_mcs)| reference::Grant {
            source,
            resources,
            i_mcs,
            cyclic_shift: 0,
            csi_processes: 0,
        });
        self.granted(grant, bits % 2 == 1 && !contention, |link, process| {
            process.on_rar(&link.cell, &link.ue, &link.occasion, &rar, contention.then_some(TEMPORARY_C_RNTI))
        });
    }

    fn granted(
        &mut self,
        grant: Option<reference::Grant>,
        csi_report: bool,
        call: impl FnOnce(&Self, &mut Process) -> Sent,
    ) {
        let mut theirs = self.theirs.clone();
        let expected = grant.and_then(|grant| theirs.granted(self.capability, grant, self.srs.into()));
        self.compare(theirs, expected, csi_report, call);
    }

    fn nack(&mut self) {
        let mut theirs = self.theirs.clone();
        let expected = theirs.not_granted(self.capability, true);
        self.compare(theirs, expected, false, |link, process| process.retransmit(&link.cell, &link.ue, &link.occasion));
    }

    /// A grant that the reference finds may still be one that the planner refuses, such as one of 7 PRBs.
    fn compare(
        &mut self,
        theirs: reference::Process,
        expected: Option<Pusch>,
        csi_report: bool,
        call: impl FnOnce(&Self, &mut Process) -> Sent,
    ) {
        let mut ours = self.ours;
        let sent = call(self, &mut ours);
        let grant = expected.as_ref().map(|pusch| self.grant(pusch, theirs.origin()));
        let is_plannable = |mut grant: Grant| {
            grant.uci.cqi_bits = u16::from(grant.codeword.ulsch.is_none());
            Plan::new(&self.cell, &grant).is_ok()
        };
        let (Some(pusch), Some(mut grant)) = (expected, grant.filter(|&grant| is_plannable(grant))) else {
            assert!(sent.is_err(), "{sent:?} after {:?}", self.ours);
            return assert_eq!(ours, self.ours);
        };
        let mut sent = sent.unwrap_or_else(|error| panic!("{error} for {pusch:?} after {:?}", self.ours));
        assert_eq!(sent.grant.srs, self.occasion.srs);
        if self.srs {
            ours.shorten(&mut sent);
        }
        if let (Some(expected), Some(found)) = (&mut grant.codeword.ulsch, sent.grant.codeword.ulsch) {
            // It only chooses between two codewords.
            expected.mcs_index = found.mcs_index;
        }
        let kind = match (pusch.tbs, pusch.initial) {
            (0, _) => Kind::CsiOnly,
            (_, None) => Kind::New,
            _ => Kind::Retransmission,
        };
        let found = (sent.grant, sent.kind, sent.block_bits, sent.csi_report);
        assert_eq!(found, (grant, kind, pusch.tbs as u32, csi_report), "after {:?}", self.ours);
        let is_first_of_rar = kind == Kind::New && matches!(theirs.origin(), Some(Source::Response { .. }));
        assert_eq!(sent.random_access, is_first_of_rar || grant.rnti == TEMPORARY_C_RNTI);
        match kind {
            Kind::CsiOnly => assert_eq!(ours, self.ours),
            _ => assert_eq!(ours.current_tx_nb(), Some(pusch.current_tx_nb as u8)),
        }
        (self.ours, self.theirs) = (ours, theirs);
    }

    fn grant(&self, pusch: &Pusch, origin: Option<Source>) -> Grant {
        let Resources { sets, hopping } = &pusch.resources;
        let allocation = match Vec::from_iter(sets.iter().map(|set| PrbRange::new(set.0 as u16, set.1 as u16)))[..] {
            [first, second] => Allocation::clustered(first, second),
            ref one => Allocation::contiguous(one[0].start, one[0].count),
        };
        let mut codeword = Codeword::new(McsTable::Qam64.mcs(0).unwrap());
        codeword.modulation =
            [Modulation::Qpsk, Modulation::Qam16, Modulation::Qam64, Modulation::Qam256][pusch.q_m / 2 - 1];
        codeword.ulsch = codeword.ulsch.filter(|_| pusch.tbs > 0).map(|mut ulsch| {
            (ulsch.size, ulsch.rv) = (BlockSize::Bits(pusch.tbs as u32), pusch.rv as u8);
            let symbols = |n_srs| (self.cell.symbols() - 2 - n_srs) as u8;
            ulsch.initial = pusch.initial.map(|it| InitialTransmission { prbs: it.0 as u16, symbols: symbols(it.1) });
            ulsch
        });
        let is_msg3 = pusch.tbs > 0 && origin == Some(Source::Response { contention: true });
        let mut grant = Grant::new(if is_msg3 { TEMPORARY_C_RNTI } else { self.ue.rnti }, allocation, codeword);
        (grant.frame, grant.subframe, grant.srs) = (self.occasion.frame, self.occasion.subframe, self.srs);
        grant.dmrs.dci_cyclic_shift = pusch.cyclic_shift as u8;
        grant.hopping = hopping.map(|bits| {
            let mut hopping = Hopping::new(bits as u8);
            (hopping.mode, hopping.duplex) = (self.ue.hopping_mode, self.ue.duplex);
            (hopping.offset, hopping.n_sb) = (self.ue.hopping_offset, self.ue.hopping_n_sb);
            hopping.current_tx_nb = pusch.current_tx_nb as u8;
            hopping
        });
        grant
    }
}
