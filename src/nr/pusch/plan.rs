//! Checks a grant and does the specification's arithmetic for it.

use super::multiplex::{Layout, Stream, Streams, Symbol};
use super::q_prime::{Share, UciSizes};
use super::{Grant, Mapping, Ulsch, dmrs, ptrs, tbs};
use crate::error::{Error, check_range, require};
use crate::nr::carrier::{MAX_SYMBOLS, check_layers};
use crate::nr::{Allocation, Carrier, uci, ulsch};
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{Modulation, PrbAllocation, SUBCARRIERS_PER_PRB, SymbolSet, precoding};

/// The greatest RNTI that the scrambling of MsgA takes.
pub(crate) const MAX_RA_RNTI: u16 = 0x7fff;

/// A grant that has been checked, with every size and position worked out. Making one allocates nothing.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub(super) carrier: Carrier,
    pub(super) grant: Grant,
    pub(super) prb_allocation: PrbAllocation,
    /// The slot symbol that starts the second hop, or the end of the PUSCH.
    pub(super) second_hop: usize,
    /// The first symbol of each single or double DM-RS.
    pub(super) dmrs_starts: SymbolSet,
    pub(super) dmrs_symbols: SymbolSet,
    /// The PT-RS of CP-OFDM.
    pub(super) ptrs: Option<ptrs::Pattern>,
    /// The PT-RS of transform precoding.
    pub(super) ptrs_groups: Option<ptrs::Groups>,
    uci_sizes: UciSizes,
    layout: Layout,
    pub(super) data_coding: Option<ulsch::Coding>,
    /// For HARQ-ACK, CSI part 1 and part 2.
    pub(super) uci_codings: [Option<uci::Coding>; 3],
}

impl Plan {
    /// Plans `grant` on `carrier`, or names the field at fault.
    pub fn new(carrier: &Carrier, grant: &Grant) -> Result<Self, Error> {
        carrier.validate()?;
        validate(carrier, grant)?;
        let prb_allocation = allocate_prbs(carrier, grant)?;
        let prbs = usize::from(prb_allocation.count());
        let range = grant.symbols.range();
        let first_hop_len = grant.allocation.hops().then_some(range.len() / 2);
        let second_hop = first_hop_len.map(|len| range.start + len);

        let dmrs_starts = dmrs::positions(grant, second_hop)?;
        let dmrs_symbols = dmrs_starts | dmrs_starts.shifted(usize::from(grant.dmrs.length) - 1);
        let (ptrs, ptrs_groups) = match (&grant.ptrs, grant.transform_precoding) {
            (None, _) => (None, None),
            (Some(ptrs), false) => (Some(ptrs::Pattern::new(ptrs, grant, prbs, dmrs_symbols)?), None),
            (Some(ptrs), true) => (None, Some(ptrs::Groups::new(ptrs, carrier, grant, prbs, dmrs_symbols)?)),
        };
        let ptrs_share = (ptrs.as_ref().map(|ptrs| (ptrs.symbols, ptrs.elements())))
            .or(ptrs_groups.as_ref().map(|groups| (groups.symbols, groups.elements())));
        let symbols = &offered_elements(grant, prbs, dmrs_symbols, ptrs_share)[range.clone()];

        let segmentation = grant.ulsch.as_ref().map(|ulsch| segment(ulsch, grant, prbs, dmrs_symbols)).transpose()?;
        let uci_sizes = UciSizes::new(grant, symbols, first_hop_len, segmentation.as_ref())?;
        let mut layout = Layout::empty();
        layout.fill(symbols, first_hop_len, &uci_sizes.demand).map_err(|error| blame_reservation(grant, error))?;
        let punctured = if uci_sizes.demand.reserved.is_some() { uci_sizes.ack.elements } else { 0 };
        let is_filled = segmentation.is_some() || layout.counts().data <= punctured;
        require(is_filled, "data", "is needed to fill the REs that UCI leaves", "TS 38.212 §6.2.7")?;
        require(layout.elements() > 0, "symbols.count", "leaves no RE beside the DM-RS", "TS 38.211 §6.3.1.6")?;

        let modulation = grant.mcs.modulation;
        let data_coding = grant.ulsch.zip(segmentation).map(|(ulsch, segmentation)| {
            let elements = layout.counts().data;
            ulsch::Coding::new(segmentation, ulsch.rv, ulsch.limited_buffer_bits, modulation, grant.layers, elements)
        });
        let data_coding = data_coding.transpose()?;
        let mut uci_codings = [None; 3];
        let uci_fields = [("ack", &uci_sizes.ack), ("csi1", &uci_sizes.csi1), ("csi2", &uci_sizes.csi2)];
        for (coding, (field, size)) in uci_codings.iter_mut().zip(uci_fields) {
            if size.payload_bits > 0 {
                *coding = Some(uci::Coding::new(field, size.payload_bits, size.coded_bits, modulation)?);
            }
        }
        Ok(Self {
            carrier: *carrier,
            grant: *grant,
            prb_allocation,
            second_hop: second_hop.unwrap_or(range.end),
            dmrs_starts,
            dmrs_symbols,
            ptrs,
            ptrs_groups,
            uci_sizes,
            layout,
            data_coding,
            uci_codings,
        })
    }

    /// The carrier that was planned for.
    pub fn carrier(&self) -> &Carrier {
        &self.carrier
    }

    /// The grant that was planned.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// The REs of the grid that a transmitter takes for this plan.
    pub fn grid_len(&self) -> usize {
        usize::from(self.ports()) * self.carrier.symbols() * self.carrier.subcarriers()
    }

    /// The planes of a transmitter's grid: the antenna ports with precoding, or else the layers.
    pub fn ports(&self) -> u8 {
        self.grant.ports()
    }

    /// The PRBs that are sent.
    pub fn prbs(&self) -> u16 {
        self.prb_allocation.count()
    }

    /// A, the TBS in bits: a multiple of 8, and 0 without UL-SCH.
    #[doc(alias("TBS", "transport_block_size"))]
    pub fn block_bits(&self) -> usize {
        self.data_coding.map_or(0, |coding| coding.segmentation().block_bits())
    }

    /// C, the transport block's code blocks, sent or not.
    pub fn code_blocks(&self) -> usize {
        self.data_coding.map_or(0, |coding| coding.segmentation().code_blocks())
    }

    /// The LDPC base graph, 1 or 2, and the lifting size Z_c; `None` without UL-SCH.
    pub fn ldpc_graph(&self) -> Option<(u8, usize)> {
        self.data_coding.map(|coding| (coding.segmentation().base_graph(), coding.segmentation().lifting_size()))
    }

    /// G, the bits of the multiplexed codeword.
    pub fn codeword_bits(&self) -> usize {
        self.layout.elements() * self.layers() * self.grant.mcs.modulation.bits_per_symbol()
    }

    /// Q′ and the coded bits of HARQ-ACK, together with any CG-UCI.
    pub fn ack(&self) -> Share {
        self.uci_sizes.ack
    }

    /// Q′ and the coded bits of CSI part 1.
    pub fn csi1(&self) -> Share {
        self.uci_sizes.csi1
    }

    /// Q′ and the coded bits of CSI part 2.
    pub fn csi2(&self) -> Share {
        self.uci_sizes.csi2
    }

    /// Where data and UCI lie in the codeword.
    pub fn multiplexing(&self) -> &Layout {
        &self.layout
    }

    pub(super) fn layers(&self) -> usize {
        self.grant.layers.into()
    }

    /// The hop, 0 or 1, of the slot's `symbol`.
    pub(super) fn hop(&self, symbol: usize) -> usize {
        usize::from(symbol >= self.second_hop)
    }

    pub(super) fn starts_hop(&self, symbol: usize) -> bool {
        symbol == usize::from(self.grant.symbols.start) || symbol == self.second_hop
    }

    pub(super) fn uci_coding(&self, stream: Stream) -> Option<&uci::Coding> {
        let [ack, csi1, csi2] = self.uci_codings.each_ref().map(Option::as_ref);
        stream.of(Streams::new(None, ack, csi1, csi2))
    }

    /// N_symb^slot · n_s,f + l.
    pub(super) fn symbol_in_frame(&self, symbol: usize) -> usize {
        self.carrier.symbols() * usize::from(self.grant.slot) + symbol
    }

    pub(super) fn dmrs_id(&self) -> u16 {
        self.grant.dmrs.n_id.unwrap_or(self.carrier.cell_id)
    }

    /// c_init of TS 38.211 §6.3.1.1.
    pub(super) fn scrambling_seed(&self) -> u32 {
        let Grant { rnti, n_id, rapid, .. } = self.grant;
        match rapid {
            None => self.carrier.scrambling_seed(rnti, n_id),
            Some(rapid) => self.carrier.scrambling_seed(2 * rnti, n_id) + (u32::from(rapid) << 10),
        }
    }

    /// c_init of the DM-RS in the slot's `symbol`.
    pub(super) fn dmrs_seed(&self, symbol: usize) -> u32 {
        self.carrier.dmrs_seed(self.grant.slot, symbol, self.grant.dmrs.n_id) + u32::from(self.grant.dmrs.n_scid)
    }
}

fn validate(carrier: &Carrier, grant: &Grant) -> Result<(), Error> {
    carrier.check_slot(grant.slot)?;
    check_range("n_id", grant.n_id.unwrap_or(0), 0..=1023, "TS 38.211 §6.3.1.1")?;
    if let Some(rapid) = grant.rapid {
        check_range("rapid", rapid, 0..=63, "TS 38.211 §6.3.1.1")?;
        // c_init has 31 bits, which hold every RA-RNTI.
        check_range("rnti", grant.rnti, 0..=MAX_RA_RNTI, "MsgA's RA-RNTI, TS 38.211 §6.3.1.1")?;
    }
    check_layers("layers", grant.layers)?;
    if grant.transform_precoding {
        let is_type_0 = matches!(grant.allocation, Allocation::Bitmap { .. });
        require(!is_type_0, "prb", "cannot be of type 0 with transform precoding", "TS 38.214 §6.1.2.2")?;
        require(grant.layers == 1, "layers", "must be 1 with transform precoding", "TS 38.211 §6.3.1.4")?;
    } else {
        let rule = "may be pi/2-BPSK only with transform precoding";
        require(grant.mcs.modulation != Modulation::Pi2Bpsk, "modulation", rule, "TS 38.211 §6.3.1.2")?;
    }
    grant.weights()?;

    const TABLE: &str = "TS 38.214 Table 6.1.2.1-1";
    let slot_len = carrier.symbols() as u8;
    let (last_start, shortest) = if grant.mapping == Mapping::A { (0, 4) } else { (slot_len - 1, 1) };
    check_range("symbols.start", grant.symbols.start, 0..=last_start, TABLE)?;
    check_range("symbols.count", grant.symbols.count, shortest..=slot_len - grant.symbols.start, TABLE)?;

    grant.dmrs.validate(grant)?;
    let free_of_data = grant.dmrs.elements_per_prb() == SUBCARRIERS_PER_PRB || grant.proposals.uci_on_dmrs_symbols;
    let rule = "must cover every CDM group on a PUSCH without data, since UCI never shares a DM-RS symbol";
    require(grant.ulsch.is_some() || free_of_data, "dmrs.cdm_groups_without_data", rule, "TS 38.212 §6.2.7")
}

/// A grant without HARQ-ACK still reserves REs for it. If those do not fit, their β is at fault.
fn blame_reservation(grant: &Grant, error: Error) -> Error {
    if error.field() != "ack" || grant.uci.ack_bits > 0 || grant.uci.cg_uci.is_some() {
        return error;
    }
    let rule = "reserves more REs for a possible HARQ-ACK than a hop has after its first DM-RS; lower it or alpha";
    Error::conflict("beta_index.ack", rule, "TS 38.212 §6.2.7")
}

pub(crate) fn allocate_prbs(carrier: &Carrier, grant: &Grant) -> Result<PrbAllocation, Error> {
    let prb_allocation = match &grant.proposals.interlace_offset {
        None => grant.allocation.locate(carrier)?,
        Some(offset) => grant.allocation.locate_with_offset(carrier, offset)?,
    };
    if !grant.transform_precoding {
        return Ok(prb_allocation);
    }
    if carrier.interlaced {
        // TS 38.214 §6.1.2.2.3.
        return Ok(prb_allocation
            .lowest((1..=prb_allocation.count()).rfind(|&count| TransformPrecoder::supports(count)).unwrap_or(1)));
    }
    precoding::check_prbs("prb.count", prb_allocation.count(), "TS 38.211 §6.3.1.4").and(Ok(prb_allocation))
}

/// What each symbol of the slot would offer to data and UCI. `ptrs` is its symbols, and its REs in each.
fn offered_elements(
    grant: &Grant,
    prbs: usize,
    dmrs_symbols: SymbolSet,
    ptrs: Option<(SymbolSet, usize)>,
) -> [Symbol; MAX_SYMBOLS] {
    let width = SUBCARRIERS_PER_PRB * prbs;
    let beside_dmrs = Symbol::dmrs((width - prbs * grant.dmrs.elements_per_prb()) as u16);
    let beside_dmrs = if grant.proposals.uci_on_dmrs_symbols { beside_dmrs.open_to_uci() } else { beside_dmrs };
    let mut symbols = [Symbol::data(width as u16); MAX_SYMBOLS];
    if let Some((ptrs_symbols, elements)) = ptrs {
        ptrs_symbols.iter().for_each(|symbol| symbols[symbol] = Symbol::data((width - elements) as u16));
    }
    dmrs_symbols.iter().for_each(|symbol| symbols[symbol] = beside_dmrs);
    symbols
}

fn segment(ulsch: &Ulsch, grant: &Grant, prbs: usize, dmrs_symbols: SymbolSet) -> Result<ulsch::Segmentation, Error> {
    const CLAUSE: &str = "TS 38.214 §6.1.4.2";
    if ![0, 6, 12, 18].contains(&ulsch.overhead) {
        return Err(Error::not_allowed("overhead", ulsch.overhead, "0, 6, 12 or 18", CLAUSE));
    }
    let block_bits = match ulsch.block_bits {
        Some(bits) => bits as usize,
        None => {
            let overhead = dmrs_symbols.len() * grant.dmrs.elements_per_prb() + usize::from(ulsch.overhead);
            let elements = (SUBCARRIERS_PER_PRB * usize::from(grant.symbols.count)).saturating_sub(overhead);
            require(elements > 0, "symbols.count", "leaves no RE beside the DM-RS and the overhead", CLAUSE)?;
            tbs::tbs_bits(elements, prbs, grant.mcs, grant.layers)
        }
    };
    ulsch::Segmentation::new(block_bits, grant.mcs.code_rate, ulsch.code_block_groups)
}
