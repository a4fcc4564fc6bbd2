//! The responses and resources that a window's assignments give to channel selection.

use super::window::{Entry, Window};
use super::{Assignment, Mode, Reading, Response, Selection, SelectionTable, Ue};
use crate::error::Error;
use crate::lte::Cell;

const MAX_RESPONSES: usize = 8;

/// The resources among which a UE selects in one subframe, and what each selection means.
///
/// The eNB receives format 1b on each of [`Candidates::resources`], and interprets the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidates {
    table: SelectionTable,
    len: usize,
    responses: [Response; MAX_RESPONSES],
    /// For each response, the transport blocks that it answers, as bits of a [`Reading`].
    answers: [u16; MAX_RESPONSES],
    resources: [Option<u16>; 4],
}

impl Ue {
    /// The eNB's side of channel selection in the uplink `subframe`, for the `assignments` that it sent.
    ///
    /// Of their results, only whether there is a `second_ack` counts. `None` means that the UE does not select a
    /// channel for these assignments. With a positive SR or with CSI it may not either: [`Ue::decide`] tells.
    pub fn candidates(
        &self,
        cell: &Cell,
        subframe: u8,
        assignments: &[Assignment],
    ) -> Result<Option<Candidates>, Error> {
        Candidates::of(&Window::new(cell, self, subframe, assignments)?)
    }
}

impl Candidates {
    /// n_PUCCH,j^(1) for each [`Selection::index`]; `None` where no assignment gives one.
    pub fn resources(&self) -> [Option<u16>; 4] {
        self.resources
    }

    /// What `selection` says of each transport block. Bit 2i stands for the first of assignment i, and bit 2i + 1 for
    /// its second.
    ///
    /// The result is `None` if no responses to the assignments lead to this selection.
    pub fn interpret(&self, selection: Selection) -> Result<Option<Reading>, Error> {
        let scheduled = self.answers.map(|blocks| blocks != 0);
        // A lone transport block may have two responses, and then both must be ACK.
        let blocks = |acks: u16| {
            let of = |ack| (0..self.len).filter(|j| acks >> j & 1 == ack).fold(0, |all, j| all | self.answers[j]);
            of(1) & !of(0)
        };
        let reading = self.table.interpret(&scheduled[..self.len], selection)?;
        Ok(reading.map(|it| Reading { acked: blocks(it.acked), maybe_acked: blocks(it.maybe_acked) }))
    }

    /// The UE's resource and its two bits, unless it sends nothing.
    pub(super) fn select(&self) -> Result<Option<(u16, u8)>, Error> {
        let selection = self.table.select(&self.responses[..self.len])?;
        // A table chooses only among the resources of responses that are not DTX.
        Ok(selection.and_then(|it| Some((self.resources[usize::from(it.index)]?, it.bits))))
    }

    pub(super) fn of(window: &Window) -> Result<Option<Self>, Error> {
        let (ue, subframes) = (window.ue, window.set.len());
        Ok(Some(match (ue.mode, ue.serving_cells, subframes) {
            _ if window.entries.is_empty() => return Ok(None),
            (Mode::Format3, ..) if window.entries.len() == 2 && !window.needs_format_3() => Self::beside_sps(window),
            (Mode::Format3 | Mode::Bundling, ..) | (_, 1, 1) => return Ok(None),
            (Mode::Multiplexing, ..) => Self::by_subframe(window, SelectionTable::TddMultiplexing),
            (_, 1, _) => Self::by_subframe(window, SelectionTable::Tdd),
            (.., 1) => Self::by_transport_block(window),
            _ => Self::by_cell_and_subframe(window)?,
        }))
    }

    fn new(table: SelectionTable, len: usize) -> Self {
        Self {
            table,
            len,
            responses: [Response::Dtx; MAX_RESPONSES],
            answers: [0; MAX_RESPONSES],
            resources: [None; 4],
        }
    }

    /// One TDD cell (§10.1.3.1).
    fn by_subframe(window: &Window, table: SelectionTable) -> Self {
        let mut candidates = Self::new(table, window.set.len());
        for entry in &window.entries {
            candidates.answer_bundled(entry.association.index, entry);
            candidates.resources[entry.association.index] = entry.resource;
        }
        candidates
    }

    /// Two cells and one subframe (Table 10.1.2.2.1-1). With A = 3, the cell with two transport blocks comes first.
    fn by_transport_block(window: &Window) -> Self {
        let ue = window.ue;
        let blocks = [0, 1].map(|cell| ue.transport_blocks(cell));
        let starts = if blocks[1] > blocks[0] { [2, 0] } else { [0, blocks[0]] };
        let table = if ue.duplex.is_tdd() { SelectionTable::Tdd } else { SelectionTable::Fdd };
        let mut candidates = Self::new(table, blocks[0] + blocks[1]);
        for entry in &window.entries {
            // FDD repeats the response to a lone transport block.
            let responses = if ue.duplex.is_tdd() { received_blocks(entry) } else { blocks[entry.cell()] };
            candidates.answer_each_block(ue, starts[entry.cell()], responses, entry);
        }
        candidates
    }

    /// Two TDD cells and several subframes, which are in the order of time for M = 2, and else of the DAI after any SPS
    /// (§10.1.3.2.1).
    fn by_cell_and_subframe(window: &Window) -> Result<Self, Error> {
        let (ue, subframes) = (window.ue, window.set.len());
        window.shared_tpc(|entry| entry.resource.is_none())?;
        if subframes > 2 {
            window.check_counts(subframes)?;
        }
        let table = if subframes == 2 { SelectionTable::Tdd } else { SelectionTable::TddTwoCells };
        let mut candidates = Self::new(table, 2 * subframes);
        let has_sps = window.entries.iter().any(|entry| entry.assignment.is_semi_persistent());
        for entry in &window.entries {
            let j = match subframes {
                2 => entry.association.index,
                _ => entry.count - usize::from(!has_sps || entry.cell() > 0),
            };
            candidates.answer_bundled(entry.cell() * subframes + j, entry);
            if j < 2 {
                let listed = ue.n1_pucch_an_cs[j][usize::from(entry.assignment.tpc)];
                candidates.resources[2 * entry.cell() + j] = entry.resource.or(Some(listed));
            }
        }
        Ok(candidates)
    }

    /// The fallback of format 3 for SPS and one PDCCH on the primary TDD cell (§10.1.3.2.2).
    fn beside_sps(window: &Window) -> Self {
        let mut candidates = Self::new(SelectionTable::Tdd, 1 + window.ue.transport_blocks(0));
        for entry in &window.entries {
            candidates.answer_each_block(window.ue, entry.count, received_blocks(entry), entry);
        }
        candidates
    }

    fn answer_bundled(&mut self, j: usize, entry: &Entry) {
        let blocks = if entry.assignment.second_ack.is_some() { 0b11 } else { 0b01 };
        self.answer(j, entry.assignment.bundled_ack(), blocks << (2 * entry.position));
    }

    /// Gives `entry` the `count` responses and resources from `start` on.
    fn answer_each_block(&mut self, ue: &Ue, start: usize, count: usize, entry: &Entry) {
        let Assignment { ack, second_ack, tpc, .. } = entry.assignment;
        for j in 0..count {
            let (block, ack) = second_ack.filter(|_| j == 1).map_or((0, ack), |second| (1, second));
            self.answer(start + j, ack, 1 << (2 * entry.position + block));
            let listed = ue.n1_pucch_an_cs[j][usize::from(tpc)];
            self.resources[start + j] = Some(entry.resource.map_or(listed, |first| first + j as u16));
        }
    }

    fn answer(&mut self, j: usize, ack: bool, blocks: u16) {
        self.responses[j] = if ack { Response::Ack } else { Response::Nack };
        self.answers[j] = blocks;
    }
}

fn received_blocks(entry: &Entry) -> usize {
    1 + usize::from(entry.assignment.second_ack.is_some())
}
