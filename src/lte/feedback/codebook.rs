//! The HARQ-ACK bits of formats 1a, 1b and 3 (TS 36.213 §7.3.2.1; TS 36.212 §5.2.3.1).

use super::Mode;
use super::window::{Entry, Window};
use crate::error::Error;
use crate::lte::SubframeKind;

/// The most bits of format 3.
const CAPACITY: usize = 22;
/// k_max: the most bits of HARQ-ACK that go without spatial bundling where there is no CSI.
const MAX_UNBUNDLED: usize = 20;

/// HARQ-ACK bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Acks {
    /// Packed MSB first.
    pub bytes: [u8; 3],
    pub len: u8,
}

impl Acks {
    /// b(0) and b(1), from the top of `bits`.
    pub fn pair(bits: u8) -> Self {
        Self { bytes: [bits, 0, 0], len: 2 }
    }

    fn set(&mut self, at: usize, ack: bool) {
        self.bytes[at / 8] |= u8::from(ack) << (7 - at % 8);
    }
}

/// What format 3 carries, and where.
#[derive(Clone, Copy, Debug)]
pub(super) struct Codebook {
    pub resource: u16,
    pub acks: Acks,
    /// 0 if the CSI does not fit.
    pub cqi_bits: u8,
}

impl Window<'_> {
    /// One bit for each codeword that was received: the AND over all assignments.
    pub fn acks_by_codeword(&self) -> Acks {
        let mut acks = Acks { len: 1, ..Acks::default() };
        acks.set(0, self.entries.iter().all(|entry| entry.assignment.ack));
        if let Some(second) = self.entries.iter().filter_map(|entry| entry.assignment.second_ack).reduce(|a, b| a & b) {
            acks.len = 2;
            acks.set(1, second);
        }
        acks
    }

    /// One bit for each of two FDD cells (§7.3.1).
    pub fn acks_by_cell(&self) -> Acks {
        let mut acks = Acks::pair(0);
        self.entries.iter().for_each(|entry| acks.set(entry.cell(), entry.assignment.bundled_ack()));
        acks
    }

    /// Whether a TPC field has given a resource of format 3.
    pub fn needs_format_3(&self) -> bool {
        self.ue.mode == Mode::Format3 && self.entries.iter().any(gives_format_3_resource)
    }

    /// Format 3, unless the UE falls back to other formats. `cqi_bits` may join it if they fit.
    pub fn codebook(&self, sr_occasion: bool, cqi_bits: u8) -> Result<Option<Codebook>, Error> {
        let ue = self.ue;
        if ue.mode != Mode::Format3 {
            return Ok(None);
        }
        let Some(tpc) = self.shared_tpc(gives_format_3_resource)? else { return Ok(None) };
        let is_special = |k: &u8| ue.duplex.subframe_kind(self.subframe + 20 - k) == SubframeKind::Special;
        let subframes = self.set.len() - usize::from(ue.short_dwpts && self.set.iter().any(is_special));
        self.check_counts(subframes)?;

        let cells = usize::from(ue.serving_cells);
        let bits_before = |cell, bundles| {
            subframes * if bundles { cell } else { (0..cell).map(|earlier| ue.transport_blocks(earlier)).sum() }
        };
        let others = usize::from(sr_occasion) + usize::from(cqi_bits);
        let holds_csi = |bundles| cqi_bits > 0 && bits_before(cells, bundles) + others <= CAPACITY;
        let bundles = !holds_csi(false) && (holds_csi(true) || bits_before(cells, false) > MAX_UNBUNDLED);

        let mut acks = Acks { len: bits_before(cells, bundles) as u8, ..Acks::default() };
        for entry in &self.entries {
            let (assignment, start) = (&entry.assignment, bits_before(entry.cell(), bundles));
            let width = if bundles { 1 } else { ue.transport_blocks(entry.cell()) };
            let at = match (entry.count, ue.duplex.tdd_config()) {
                // SPS takes the cell's last bit where there is a DAI.
                (0, Some(1..)) => start + width * subframes - 1,
                (count, _) => start + width * count.saturating_sub(1),
            };
            acks.set(at, if bundles { assignment.bundled_ack() } else { assignment.ack });
            if let (2, Some(second)) = (width, assignment.second_ack) {
                acks.set(at + 1, second);
            }
        }
        let cqi_bits = if holds_csi(bundles) { cqi_bits } else { 0 };
        Ok(Some(Codebook { resource: ue.n3_pucch_an[tpc], acks, cqi_bits }))
    }
}

/// The TPC field of the primary cell's first assignment is a power command.
fn gives_format_3_resource(entry: &Entry) -> bool {
    entry.cell() > 0 || entry.count > 1
}
