//! Checks a grant and does the specification's arithmetic for it.

use super::aul_uci::AulUci;
use super::interleave::{Layout, Matrix, Streams};
use super::symbols::Symbols;
use super::uci_resources::{Share, TransportBlock, UciResources};
use super::{AutonomousStart, BlockSize, Codeword, Grant, PartialMode, StartPosition, Timing, mcs, prbs, rules};
use crate::error::{Error, check_range, require};
use crate::lte::cell::MAX_PRBS;
use crate::lte::uci::Code;
use crate::lte::{Cell, Onset, ulsch};
use crate::signal::{Modulation, PrbAllocation, SUBCARRIERS_PER_PRB};

/// A grant that has been checked, with every size and position worked out. Making one allocates nothing.
///
/// Methods that take a `codeword` give 0 or `None` for one that the grant lacks.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub(super) cell: Cell,
    pub(super) grant: Grant,
    pub(super) prbs: PrbAllocation,
    pub(super) symbols: Symbols,
    resources: UciResources,
    pub(super) aul_uci: AulUci,
    pub(super) codewords: [Option<CodewordPlan>; 2],
}

/// The part of a plan that is one codeword's own.
#[derive(Clone, Copy, Debug)]
pub(super) struct CodewordPlan {
    pub modulation: Modulation,
    pub layers: usize,
    pub data_coding: Option<ulsch::Coding>,
    /// G / (N_L · Q_m).
    pub data_res: usize,
    /// Whether this codeword carries the CQI or the AUL-UCI.
    pub carries_leading_uci: bool,
    pub layout: Layout,
}

/// The names in errors of each codeword's fields.
struct Fields {
    data: &'static str,
    rv: &'static str,
    initial_prbs: &'static str,
    initial_symbols: &'static str,
}

const FIELDS: [Fields; 2] = [
    Fields { data: "data", rv: "rv", initial_prbs: "initial.prbs", initial_symbols: "initial.symbols" },
    Fields {
        data: "second_codeword.data",
        rv: "second_codeword.rv",
        initial_prbs: "second_codeword.initial.prbs",
        initial_symbols: "second_codeword.initial.symbols",
    },
];

impl Plan {
    /// Plans `grant` in `cell`, or names the field at fault.
    pub fn new(cell: &Cell, grant: &Grant) -> Result<Self, Error> {
        cell.validate()?;
        let symbols = Symbols::new(cell.cyclic_prefix, &grant.timing, grant.srs)?;
        rules::check(grant)?;
        grant.dmrs.validate(&grant.timing)?;
        let prbs = prbs::locate(cell, grant)?;
        let matrix = Matrix::over(&symbols, cell.cyclic_prefix, &grant.timing, grant.srs, prbs.count());

        let configs = [Some(&grant.codeword), grant.second_codeword.as_ref()];
        let mut segmented = [None; 2];
        for (q, config) in configs.into_iter().flatten().enumerate() {
            segmented[q] = segment(config, &FIELDS[q], grant, &matrix)?;
        }
        let [first, second] = configs.map(|config| config.and_then(|config| config.ulsch));
        if let (Timing::Autonomous(_), Some(first), Some(second)) = (grant.timing, first, second) {
            require(first.rv == second.rv, FIELDS[1].rv, "must equal rv, as AUL-UCI has one", "TS 36.212 §5.2.2.6A")?;
        }
        let uci_codeword = usize::from(second.map(|ulsch| ulsch.mcs_index) > first.map(|ulsch| ulsch.mcs_index));
        let aul_uci = AulUci::of(grant);
        let resources = UciResources::new(
            grant,
            &matrix,
            segmented.map(|pair| pair.map(|(_, transport_block)| transport_block)),
            uci_codeword,
            aul_uci.bits,
        )?;

        let mut codewords = [None; 2];
        for (q, config) in configs.into_iter().flatten().enumerate() {
            let segmentation = segmented[q].map(|(segmentation, _)| segmentation);
            codewords[q] = Some(CodewordPlan::new(config, segmentation, matrix, &resources, q == uci_codeword)?);
        }
        Ok(Self { cell: *cell, grant: *grant, prbs, symbols, resources, aul_uci, codewords })
    }

    /// The cell that was planned for.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// The grant that was planned.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// The layers of both codewords. A receiver needs an antenna for each.
    pub fn layers(&self) -> u8 {
        self.codewords.iter().flatten().map(|codeword| codeword.layers as u8).sum()
    }

    /// The planes of a transmitter's grid: the antenna ports with precoding, or else the layers.
    pub fn ports(&self) -> u8 {
        self.grant.precoding.map_or_else(|| self.layers(), |precoding| precoding.ports)
    }

    /// The REs of the grid that a transmitter takes for this plan.
    pub fn grid_len(&self) -> usize {
        usize::from(self.ports()) * self.cell.symbols() * self.cell.subcarriers()
    }

    /// M_RB^PUSCH, the number of PRBs.
    pub fn prbs(&self) -> u16 {
        self.prbs.count()
    }

    /// The lowest PRB in each slot of the subframe, after any frequency hopping.
    pub fn lowest_prbs(&self) -> [u16; 2] {
        [0, 1].map(|slot| self.prbs.extent(slot).start as u16)
    }

    /// N_symb^PUSCH, the number of symbols that carry data or UCI.
    pub fn data_symbols(&self) -> u8 {
        self.symbols.data.len() as u8
    }

    /// A, the transport block size (TBS) of a codeword in bits: a multiple of 8.
    #[doc(alias = "TBS")]
    pub fn block_bits(&self, codeword: usize) -> usize {
        self.segmentation(codeword).map_or(0, |segmentation| segmentation.tbs())
    }

    /// C, the code blocks of a codeword's transport block.
    pub fn code_blocks(&self, codeword: usize) -> usize {
        self.segmentation(codeword).map_or(0, |segmentation| segmentation.code_blocks())
    }

    /// G, the coded bits of a codeword's transport block.
    pub fn data_bits(&self, codeword: usize) -> usize {
        self.codeword(codeword).map_or(0, |plan| plan.data_res * plan.bits_per_re())
    }

    /// M_bit, the bits of a codeword after the interleaver.
    pub fn codeword_bits(&self, codeword: usize) -> usize {
        self.codeword(codeword).map_or(0, |plan| self.entries() * plan.bits_per_re())
    }

    /// The resources of HARQ-ACK.
    pub fn ack(&self) -> Share {
        self.resources.ack
    }

    /// The resources of RI or CRI.
    pub fn ri(&self) -> Share {
        self.resources.ri
    }

    /// The resources of CQI and PMI.
    pub fn cqi(&self) -> Share {
        self.resources.cqi
    }

    /// The resources of the AUL-UCI.
    pub fn aul_uci(&self) -> Share {
        self.resources.aul_uci
    }

    /// Where data and UCI lie in a codeword's interleaver.
    pub fn interleaving(&self, codeword: usize) -> Option<&Layout> {
        self.codeword(codeword).map(|plan| &plan.layout)
    }

    /// Where the waveform starts on an LAA cell; elsewhere, the start of the subframe.
    pub fn onset(&self) -> Onset {
        match self.grant.timing {
            Timing::Laa(laa) => {
                let delay = match laa.start {
                    StartPosition::FirstSymbol => 0,
                    StartPosition::After25Us => 25 * Onset::MICROSECOND,
                    StartPosition::After25UsAndAdvance { timing_advance } => {
                        25 * Onset::MICROSECOND + 100 * u32::from(timing_advance)
                    }
                    StartPosition::SecondSymbol => Onset::FIRST_SYMBOL,
                };
                Onset { symbol: laa.first_symbol(), delay }
            }
            Timing::Autonomous(aul) => {
                let delay = match aul.start {
                    AutonomousStart::FirstSymbol => 0,
                    AutonomousStart::AfterUs(delay) => u32::from(delay) * Onset::MICROSECOND,
                    AutonomousStart::SecondSymbol => Onset::FIRST_SYMBOL,
                };
                Onset { symbol: 0, delay }
            }
            _ => Onset::SUBFRAME,
        }
    }

    /// In partial mode 1, where the waveform starts if LBT still found the channel busy at [`Plan::onset`].
    ///
    /// Nothing is encoded again: the radio sends the same samples from there on.
    #[doc(alias = "LBT")]
    pub fn late_onset(&self) -> Option<Onset> {
        matches!(self.grant.timing, Timing::Laa(laa) if laa.mode == PartialMode::Mode1).then_some(Onset::SECOND_SLOT)
    }

    /// Whether the PUSCH has a DM-RS of its own. Some subslots and UpPTS have none.
    pub fn has_dmrs(&self) -> bool {
        !self.symbols.dmrs.is_empty()
    }

    pub(super) fn ack_code(&self) -> Code {
        Code::for_ack(self.ack().payload_bits, self.grant.uci.ack_bundled)
    }

    pub(super) fn ri_code(&self) -> Code {
        Code::for_ack(self.ri().payload_bits, None)
    }

    /// The code of the CQI or the AUL-UCI, whichever precedes the data.
    pub(super) fn leading_code(&self) -> Code {
        if self.aul_uci.bits == 0 { Code::for_cqi(self.cqi().payload_bits) } else { Code::AUL }
    }

    /// The interleaver entries that the CQI or the AUL-UCI takes in `codeword`.
    pub(super) fn leading_entries(&self, codeword: &CodewordPlan) -> usize {
        if codeword.carries_leading_uci { self.cqi().sent() + self.aul_uci().sent() } else { 0 }
    }

    pub(super) fn codeword(&self, codeword: usize) -> Option<&CodewordPlan> {
        self.codewords.get(codeword)?.as_ref()
    }

    /// The entries of the interleaver's matrix: M_sc^PUSCH · N_symb^PUSCH.
    pub(super) fn entries(&self) -> usize {
        self.prbs.subcarriers() * self.symbols.data.len()
    }

    /// c_init of TS 36.211 §5.3.1.
    pub(super) fn scrambling_seed(&self, codeword: usize) -> u32 {
        let rnti = if matches!(self.grant.timing, Timing::Autonomous(_)) { 0 } else { self.grant.rnti };
        u32::from(rnti) << 14 | (codeword as u32) << 13 | u32::from(self.grant.subframe) << 9 | u32::from(self.cell.id)
    }

    fn segmentation(&self, codeword: usize) -> Option<ulsch::Segmentation> {
        Some(self.codeword(codeword)?.data_coding?.segmentation())
    }
}

impl CodewordPlan {
    fn new(
        config: &Codeword,
        segmentation: Option<ulsch::Segmentation>,
        matrix: Matrix,
        resources: &UciResources,
        carries_leading_uci: bool,
    ) -> Result<Self, Error> {
        // A grant has CQI or AUL-UCI, never both.
        let [cqi, aul_uci] =
            if carries_leading_uci { [resources.cqi, resources.aul_uci] } else { [Share::default(); 2] };
        let leading_uci = cqi.sent() + aul_uci.sent();
        let data_res = matrix.rows() * matrix.columns() - resources.ri.elements - cqi.elements - aul_uci.elements;
        let confined = if matrix.confined_room(0).is_some() { leading_uci } else { 0 };
        let counts =
            Streams::new(data_res + leading_uci - confined, resources.ri.sent(), resources.ack.sent(), confined);
        let data_coding = config.ulsch.zip(segmentation).map(|(ulsch, segmentation)| {
            ulsch::Coding::new(segmentation, ulsch.rv, config.modulation, config.layers, data_res)
        });
        Ok(Self {
            modulation: config.modulation,
            layers: config.layers.into(),
            data_coding: data_coding.transpose()?,
            data_res,
            carries_leading_uci,
            layout: Layout::new(matrix, counts)?,
        })
    }

    pub fn bits_per_re(&self) -> usize {
        self.layers * self.modulation.bits_per_symbol()
    }

    pub fn bits_per_column(&self) -> usize {
        self.layout.matrix().rows() * self.bits_per_re()
    }
}

/// A codeword's code blocks, and the terms that they contribute to each Q′.
fn segment(
    config: &Codeword,
    fields: &Fields,
    grant: &Grant,
    matrix: &Matrix,
) -> Result<Option<(ulsch::Segmentation, TransportBlock)>, Error> {
    const CLAUSE: &str = "TS 36.212 §5.2.2.6";
    let Some(ulsch) = config.ulsch else { return Ok(None) };
    check_range(fields.rv, ulsch.rv, 0..=3, "TS 36.212 §5.1.4.1.2")?;
    let (mut prbs, mut symbols) = ((matrix.rows() / SUBCARRIERS_PER_PRB) as u16, matrix.columns());
    if let Some(initial) = ulsch.initial {
        check_range(fields.initial_prbs, initial.prbs, 1..=MAX_PRBS, CLAUSE)?;
        check_range(fields.initial_symbols, initial.symbols, 1..=12, CLAUSE)?;
        (prbs, symbols) = (initial.prbs, initial.symbols.into());
    }
    let tbs = match ulsch.size {
        BlockSize::Bits(bits) => bits as usize,
        BlockSize::Index(row) => mcs::tbs(row, prbs, &grant.timing, symbols, config.layers)?,
    };
    let segmentation = ulsch::Segmentation::new(fields.data, tbs)?;
    let initial_res = SUBCARRIERS_PER_PRB * usize::from(prbs) * symbols;
    let transport_block =
        TransportBlock { code_block_bits: segmentation.sum_block_sizes() as u64, initial_res: initial_res as u64 };
    Ok(Some((segmentation, transport_block)))
}
