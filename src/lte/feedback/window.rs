//! The downlink assignments that one uplink subframe answers.

use arrayvec::ArrayVec;

use super::association::{Association, MAX_FORMAT_1_RESOURCE};
use super::ue::MAX_CELLS;
use super::{Mode, Ue, association_set};
use crate::error::{Error, check_range, require};
use crate::lte::{Cell, SubframeKind};

const TDD: &str = "TS 36.213 §7.3.2.1";
/// Five cells of four subframes. Where a window has nine subframes, there are two cells at most.
const MAX_ASSIGNMENTS: usize = 4 * MAX_CELLS;

/// How a PDSCH was scheduled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scheduling {
    /// By a PDCCH on the primary cell, also across carriers.
    Pdcch {
        /// n_CCE, the PDCCH's first CCE.
        cce: u16,
    },
    /// By a PDCCH on a secondary cell, whose CCE has no PUCCH resource.
    SecondaryPdcch,
    /// Without a PDCCH, on the primary cell (SPS).
    SemiPersistent {
        /// The entry of `n1PUCCH-AN-PersistentList` that the activation chose, 0..=2047.
        resource: u16,
    },
}

/// A PDSCH that the UE detected, or a PDCCH that releases SPS, which counts as one decoded transport block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assignment {
    /// The serving cell of the PDSCH, counted in the order of RRC's indices: 0 is the primary cell.
    pub serving_cell: u8,
    /// The downlink subframe's number in its frame, 0..=9.
    pub subframe: u8,
    /// How it was scheduled.
    pub scheduling: Scheduling,
    /// The DCI's downlink assignment index (DAI) field, 0..=3, where 0 stands for the first assignment. Only TDD
    /// configurations 1 to 6 use it.
    pub dai: u8,
    /// The DCI's TPC field, 0..=3. It chooses the resource on a secondary cell, and with format 3 also in each
    /// assignment of the primary cell after the first.
    pub tpc: u8,
    /// Whether the first or only transport block was decoded.
    pub ack: bool,
    /// Whether the second was, if there are two.
    pub second_ack: Option<bool>,
}

impl Assignment {
    /// One transport block on the primary cell, with DAI and TPC fields of 0.
    pub const fn new(subframe: u8, scheduling: Scheduling, ack: bool) -> Self {
        Self { serving_cell: 0, subframe, scheduling, dai: 0, tpc: 0, ack, second_ack: None }
    }

    /// The HARQ-ACK after spatial bundling.
    pub(super) fn bundled_ack(&self) -> bool {
        self.ack && self.second_ack != Some(false)
    }

    pub(super) fn is_semi_persistent(&self) -> bool {
        matches!(self.scheduling, Scheduling::SemiPersistent { .. })
    }

    fn validate(&self, ue: &Ue) -> Result<(), Error> {
        const CLAUSE: &str = "TS 36.213 §10.1";
        check_range("assignment.serving_cell", self.serving_cell, 0..=ue.serving_cells - 1, CLAUSE)?;
        check_range("assignment.dai", self.dai, 0..=3, "TS 36.213 Table 7.3-X")?;
        check_range("assignment.tpc", self.tpc, 0..=3, "TS 36.213 Table 10.1.2.2.2-1")?;
        let (fits, rule) = match self.serving_cell {
            0 => (self.scheduling != Scheduling::SecondaryPdcch, "cannot be a secondary cell's for the primary cell"),
            _ => (!self.is_semi_persistent(), "cannot be semi-persistent on a secondary cell"),
        };
        require(fits, "assignment.scheduling", rule, CLAUSE)?;
        require(
            self.second_ack.is_none()
                || ue.two_transport_blocks[usize::from(self.serving_cell)] && !self.is_semi_persistent(),
            "assignment.second_ack",
            "needs a PDCCH, and a cell with two_transport_blocks",
            "TS 36.213 §7.1",
        )?;
        require(
            !ue.short_dwpts
                || ue.mode != Mode::Format3
                || ue.duplex.subframe_kind(self.subframe) != SubframeKind::Special,
            "assignment.subframe",
            "cannot be a special subframe with short_dwpts and format 3",
            TDD,
        )
    }
}

/// An assignment that has been checked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub assignment: Assignment,
    /// Its index in the caller's list.
    pub position: usize,
    pub association: Association,
    /// n_PUCCH^(1), from the CCE or from SPS. A secondary cell's PDCCH gives none.
    pub resource: Option<u16>,
    /// The PDCCHs of its cell up to this one, by the DAI: the least count that the field allows. 0 for SPS.
    pub count: usize,
}

impl Entry {
    pub fn cell(&self) -> usize {
        self.assignment.serving_cell.into()
    }
}

/// The assignments of one uplink subframe.
#[derive(Debug)]
pub(super) struct Window<'a> {
    pub ue: &'a Ue,
    pub subframe: u8,
    /// K.
    pub set: &'static [u8],
    /// By cell, then by time.
    pub entries: ArrayVec<Entry, MAX_ASSIGNMENTS>,
}

impl<'a> Window<'a> {
    pub fn new(cell: &Cell, ue: &'a Ue, subframe: u8, assignments: &[Assignment]) -> Result<Self, Error> {
        cell.validate()?;
        ue.validate()?;
        let mut window = Self { ue, subframe, set: association_set(ue.duplex, subframe)?, entries: ArrayVec::new() };
        for (position, assignment) in assignments.iter().enumerate() {
            window.insert(cell, position, *assignment)?;
        }
        let semi_persistent = window.entries.iter().filter(|entry| entry.assignment.is_semi_persistent()).count();
        require(semi_persistent <= 1, "assignment.scheduling", "can be semi-persistent only once", TDD)?;
        window.count_by_dai();
        Ok(window)
    }

    fn insert(&mut self, cell: &Cell, position: usize, assignment: Assignment) -> Result<(), Error> {
        const CLAUSE: &str = "TS 36.213 §10.2";
        let ue = self.ue;
        assignment.validate(ue)?;
        let refuse = |allowed| Error::not_allowed("assignment.subframe", assignment.subframe, allowed, CLAUSE);
        let association = Association::within(ue.duplex, self.subframe, assignment.subframe)
            .ok_or(refuse("one that this uplink subframe answers"))?;
        let resource = match assignment.scheduling {
            Scheduling::Pdcch { cce } => {
                Some(ue.n1_pucch_an + association.offset(cell, ue.duplex, "assignment.cce", cce)?)
            }
            Scheduling::SecondaryPdcch => None,
            Scheduling::SemiPersistent { resource } => {
                check_range("assignment.resource", resource, 0..=MAX_FORMAT_1_RESOURCE, "TS 36.331 §6.3.2")?;
                Some(resource)
            }
        };
        let entry = Entry { assignment, position, association, resource, count: 0 };
        let order = |entry: &Entry| (entry.cell(), u8::MAX - entry.association.delay());
        let at = self.entries.binary_search_by_key(&order(&entry), order).err();
        self.entries.insert(at.ok_or(refuse("given once for a serving cell"))?, entry);
        Ok(())
    }

    fn count_by_dai(&mut self) {
        let has_dai = matches!(self.ue.duplex.tdd_config(), Some(1..));
        let mut counts = [0; MAX_CELLS];
        for entry in self.entries.iter_mut().filter(|entry| !entry.assignment.is_semi_persistent()) {
            let count = &mut counts[entry.cell()];
            let missed = if has_dai { (usize::from(entry.assignment.dai) + 4 - *count % 4) % 4 } else { 0 };
            *count += missed + 1;
            entry.count = *count;
        }
    }

    pub fn is_primary_only(&self) -> bool {
        self.entries.iter().all(|entry| entry.cell() == 0)
    }

    /// The assignments of `cell` that came with a PDCCH.
    pub fn pdcchs(&self, cell: usize) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| entry.cell() == cell && entry.count > 0)
    }

    /// Whether a cell's last DAI differs from the number of its PDCCHs, modulo 4 (§7.3.2.1).
    pub fn has_missed(&self) -> bool {
        (0..self.ue.serving_cells.into())
            .filter_map(|cell| self.pdcchs(cell).enumerate().last())
            .any(|(earlier, last)| last.count % 4 != (earlier + 1) % 4)
    }

    /// The TPC field of the assignments that are `chosen`, if there are any.
    pub fn shared_tpc(&self, chosen: impl Fn(&Entry) -> bool) -> Result<Option<usize>, Error> {
        let mut fields = self.entries.iter().filter(|entry| chosen(entry)).map(|entry| entry.assignment.tpc);
        let first = fields.next();
        let rule = "must be the same in each assignment where it chooses the resource";
        require(fields.all(|tpc| Some(tpc) == first), "assignment.tpc", rule, "TS 36.213 §10.1")?;
        Ok(first.map(usize::from))
    }

    /// Refuses a DAI that counts more assignments than `subframes` hold, with the cell's SPS.
    pub fn check_counts(&self, subframes: usize) -> Result<(), Error> {
        let has_sps = self.entries.iter().any(|entry| entry.assignment.is_semi_persistent());
        let fits = |entry: &Entry| entry.count + usize::from(has_sps && entry.cell() == 0) <= subframes;
        require(
            self.entries.iter().all(fits),
            "assignment.dai",
            "counts more assignments than there are subframes",
            TDD,
        )
    }
}
