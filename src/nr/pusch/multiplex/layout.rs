//! Steps 1 to 5 of TS 38.212 §6.2.7. The REs of each stream in a symbol are stored as a comb: a step and a count.

use std::ops::Range;

use super::carry_over::CarryOver;
use super::comb::{Comb, around};
use super::{CLAUSE, Stream, Streams};
use crate::error::{Error, check_range, require};
use crate::nr::carrier::{MAX_SUBCARRIERS, MAX_SYMBOLS};

const NO_ROOM_FOR_ACK: &str = "needs more REs than its hop has after the first DM-RS; lower beta or alpha";

/// What one OFDM symbol of the PUSCH offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Symbol {
    elements: u16,
    dmrs: bool,
    takes_uci: bool,
}

impl Symbol {
    /// A symbol without DM-RS that has `elements` REs besides any PT-RS.
    pub const fn data(elements: u16) -> Self {
        Self { elements, dmrs: false, takes_uci: true }
    }

    /// A DM-RS symbol that leaves `elements` REs to UL-SCH. It carries no UCI.
    pub const fn dmrs(elements: u16) -> Self {
        Self { elements, dmrs: true, takes_uci: false }
    }

    /// For the proposal that puts UCI on DM-RS symbols.
    pub(crate) const fn open_to_uci(self) -> Self {
        Self { takes_uci: true, ..self }
    }

    /// The sum of M_sc^UCI(l).
    pub(crate) fn uci_elements(symbols: &[Self]) -> usize {
        symbols.iter().filter(|symbol| symbol.takes_uci).map(|symbol| usize::from(symbol.elements)).sum()
    }

    /// The same from the first DM-RS on: the room for HARQ-ACK.
    pub(crate) fn ack_elements(symbols: &[Self]) -> usize {
        Self::uci_elements(&symbols[Self::first_dmrs(symbols)..])
    }

    /// The REs of the whole symbols from the first DM-RS on that `reserved` REs reach into.
    fn whole_symbols(symbols: &[Self], reserved: usize) -> usize {
        let open = symbols[Self::first_dmrs(symbols)..].iter().filter(|symbol| symbol.takes_uci);
        open.fold(0, |sum, symbol| if sum < reserved { sum + usize::from(symbol.elements) } else { sum }).max(reserved)
    }

    fn first_dmrs(symbols: &[Self]) -> usize {
        symbols.iter().position(|symbol| symbol.dmrs).unwrap_or(symbols.len())
    }
}

/// How many resource elements each type of UCI takes: Q′, or G / (N_L · Q_m).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Demand {
    /// The REs reserved for up to 2 bits of HARQ-ACK, which then puncture them. `None` for a longer HARQ-ACK or for
    /// CG-UCI, which the other streams are rate-matched around.
    pub reserved: Option<usize>,
    /// HARQ-ACK or CG-UCI.
    pub ack: usize,
    /// CSI part 1.
    pub csi1: usize,
    /// CSI part 2.
    pub csi2: usize,
    /// True without UL-SCH, which changes how the UCI is divided between the hops. The data stream still counts the REs
    /// that the other streams leave or only puncture.
    #[doc(alias = "uci_only")]
    pub control_only: bool,
    /// The proposal: the reservation grows to whole symbols, and HARQ-ACK takes its first REs.
    pub(crate) whole_symbols: bool,
}

/// The REs of one symbol that each stream takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Row {
    elements: u16,
    /// The REs of HARQ-ACK that come before this symbol's part of that stream.
    ack_start: u16,
    /// The REs reserved for HARQ-ACK, indexed among all REs.
    pub(super) reserved: Comb,
    /// HARQ-ACK that the other streams are rate-matched around, indexed among all REs.
    pub(super) inserted_ack: Comb,
    /// HARQ-ACK that punctures data and CSI part 2, indexed among all REs; with any carry-over, among the reserved.
    pub(super) puncturing_ack: Comb,
    /// CSI part 1, indexed among the REs that are neither reserved nor taken by the inserted HARQ-ACK.
    pub(super) csi1: Comb,
    /// CSI part 2, indexed among the REs that neither the inserted HARQ-ACK nor CSI part 1 takes.
    pub(super) csi2: Comb,
    /// UCI carried over from the first hop. The indices above skip its REs too.
    pub(super) carry_over: CarryOver,
}

impl Row {
    pub fn elements(&self) -> usize {
        self.elements.into()
    }

    /// This symbol's part of the HARQ-ACK, in items of which an RE has `width`. The parts of the other streams follow one
    /// another, but these overlap where both hops' HARQ-ACK spans the same symbols.
    #[inline]
    pub fn ack_part(&self, width: usize) -> Range<usize> {
        let start = usize::from(self.ack_start);
        start * width..(start + self.counts().ack) * width
    }

    /// The REs in this symbol's part of each stream, punctured ones included.
    #[inline]
    pub fn counts(&self) -> Streams<usize> {
        let CarryOver { ack, ack_gap, csi1, csi2, .. } = self.carry_over;
        let (csi1, csi2) = (csi1.count() + self.csi1.count(), csi2.count() + self.csi2.count());
        let inserted_ack = if self.has_reservation() { 0 } else { ack.count() + self.inserted_ack.count() };
        let data = self.elements() - inserted_ack - csi1 - csi2;
        Streams::new(data, ack.count() + usize::from(ack_gap) + self.ack().count(), csi1, csi2)
    }

    #[inline]
    pub fn has_uci(&self) -> bool {
        !(self.ack().is_empty() && self.csi1.is_empty() && self.csi2.is_empty()) || self.carry_over.has_uci()
    }

    /// Calls `visit` with the position of each RE of a UCI stream, and its index in this symbol's part of the
    /// stream. REs that HARQ-ACK punctures may be among them.
    #[inline]
    pub fn visit(&self, stream: Stream, mut visit: impl FnMut(usize, usize)) {
        let mut visit = |(position, index)| visit(position, index);
        let (csi1, inserted_ack) = (self.csi1_beside_ack(), self.inserted_ack.indices());
        match stream {
            Stream::Ack if !self.has_carry_over() => self.ack().indices().zip(0..).for_each(visit),
            Stream::Csi1 if !self.has_carry_over() => around(csi1, inserted_ack).zip(0..).for_each(visit),
            Stream::Csi2 if !self.has_carry_over() => {
                around(around(self.csi2.indices(), csi1), inserted_ack).zip(0..).for_each(visit)
            }
            _ => (self.sources().enumerate())
                .filter(|&(_, (source, _))| source == stream)
                .for_each(|(position, (_, index))| visit((position, index))),
        }
    }

    /// For each RE in turn, the stream that it carries and whether it is reserved.
    pub fn streams(&self) -> impl Iterator<Item = (Stream, bool)> {
        let mut reserved = self.reservation_picker();
        self.sources().map(move |(stream, _)| (stream, reserved()))
    }

    /// Part 1's indices among the REs that the inserted HARQ-ACK leaves.
    pub(super) fn csi1_beside_ack(&self) -> impl Iterator<Item = usize> {
        around(self.csi1.indices(), self.reserved.indices())
    }

    fn ack(&self) -> Comb {
        if self.puncturing_ack.is_empty() { self.inserted_ack } else { self.puncturing_ack }
    }
}

/// Which resource elements of a PUSCH each stream takes. Making one allocates nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    rows: [Row; MAX_SYMBOLS],
    symbols: u8,
    elements: usize,
    counts: Streams<usize>,
}

impl Layout {
    /// Places `demand` on the PUSCH's `symbols`; `second_hop` is the index among them at which that hop starts.
    ///
    /// The first hop's UCI and reservation may run on into the second. The two reservations then overlap, and the
    /// second hop's HARQ-ACK may overwrite some of the first's. Whatever runs off the slot is refused.
    pub fn new(symbols: &[Symbol], second_hop: Option<usize>, demand: &Demand) -> Result<Self, Error> {
        let mut layout = Self::empty();
        layout.fill(symbols, second_hop, demand)?;
        Ok(layout)
    }

    #[inline]
    pub(crate) fn empty() -> Self {
        Self { rows: [Row::default(); MAX_SYMBOLS], symbols: 0, elements: 0, counts: Streams::new(0, 0, 0, 0) }
    }

    /// [`Layout::new`] on an empty layout, which saves copying it.
    pub(crate) fn fill(&mut self, symbols: &[Symbol], second_hop: Option<usize>, demand: &Demand) -> Result<(), Error> {
        check_range("symbols.count", symbols.len(), 1..=MAX_SYMBOLS, CLAUSE)?;
        let rows = &mut self.rows;
        for (row, symbol) in rows.iter_mut().zip(symbols) {
            check_range("symbols.elements", symbol.elements, 0..=MAX_SUBCARRIERS as u16, CLAUSE)?;
            row.elements = symbol.elements;
        }
        let room = Symbol::uci_elements(symbols);
        for (field, count) in [("ack", demand.ack), ("csi1", demand.csi1), ("csi2", demand.csi2)] {
            check_range(field, count, 0..=room, CLAUSE)?;
        }
        if let Some(split) = second_hop {
            check_range("second_hop", split, 1..=symbols.len() - 1, CLAUSE)?;
        }
        // A reservation matters only where there is UCI.
        let unused = demand.ack + demand.csi1 + demand.csi2 == 0;
        let [reserved, ack, csi1, csi2] = match second_hop {
            _ if unused => [0; 4],
            None => place(symbols, rows, demand, 0, [0; 4]),
            Some(split) => {
                let [first, second] = demand.by_hop(&symbols[..split])?;
                let carried = place(&symbols[..split], &mut rows[..split], &first, 0, [0; 4]);
                place(&symbols[split..], &mut rows[split..], &second, first.ack, carried)
            }
        };
        require(reserved == 0 && ack == 0, "ack", NO_ROOM_FOR_ACK, CLAUSE)?;
        let overflows = "needs more REs than its hop has left; lower beta or alpha";
        require(csi1 == 0, "csi1", overflows, CLAUSE)?;
        require(csi2 == 0, "csi2", overflows, CLAUSE)?;
        let elements: usize = rows.iter().map(Row::elements).sum();
        let inserted_ack = if demand.reserved.is_some() { 0 } else { demand.ack };
        let data = elements - inserted_ack - demand.csi1 - demand.csi2;
        (self.symbols, self.elements) = (symbols.len() as u8, elements);
        self.counts = Streams::new(data, demand.ack, demand.csi1, demand.csi2);
        Ok(())
    }

    /// The resource elements of the multiplexed codeword.
    pub fn elements(&self) -> usize {
        self.elements
    }

    /// The resource elements that each stream supplies, those that HARQ-ACK punctures included.
    pub fn counts(&self) -> Streams<usize> {
        self.counts
    }

    pub(crate) fn rows(&self) -> &[Row] {
        &self.rows[..self.symbols.into()]
    }
}

impl Demand {
    /// The REs that end up reserved in all.
    pub(crate) fn reservation(&self, symbols: &[Symbol], second_hop: Option<usize>) -> Option<usize> {
        let (first, second) = symbols.split_at(second_hop.unwrap_or(0));
        self.reserved.map(|count| {
            let in_first = if second_hop.is_some() { count / 2 } else { 0 };
            let (in_first, in_second) = (self.grown(first, in_first), self.grown(second, count - in_first));
            in_first + in_second
                - reserved_twice(second, in_first.saturating_sub(Symbol::ack_elements(first)), in_second)
        })
    }

    fn grown(&self, hop: &[Symbol], reserved: usize) -> usize {
        if self.whole_symbols { Symbol::whole_symbols(hop, reserved) } else { reserved }
    }

    /// G(1) and G(2) of each stream.
    fn by_hop(&self, first_hop: &[Symbol]) -> Result<[Self; 2], Error> {
        let reserved = self.reserved.map(|count| self.grown(first_hop, count / 2));
        let mut first = Self { reserved, ack: self.ack / 2, csi1: self.csi1 / 2, csi2: self.csi2 / 2, ..*self };
        if self.control_only {
            let room = Symbol::uci_elements(first_hop);
            first.ack = first.ack.min(Symbol::ack_elements(first_hop));
            if self.csi2 == 0 {
                first.csi1 = self.csi1.min(room - first.ack);
            } else {
                let left = room.checked_sub(reserved.unwrap_or(first.ack));
                first.csi1 = first.csi1.min(left.ok_or(Error::conflict("ack", NO_ROOM_FOR_ACK, CLAUSE))?);
                let inserted_ack = if reserved.is_some() { 0 } else { first.ack };
                first.csi2 = self.csi2.min(room - inserted_ack - first.csi1);
            }
        }
        let second = Self {
            reserved: self.reserved.map(|count| count.div_ceil(2)),
            ack: self.ack - first.ack,
            csi1: self.csi1 - first.csi1,
            csi2: self.csi2 - first.csi2,
            ..*self
        };
        Ok([first, second])
    }
}

/// Takes as many of the `left` REs as a set of `available` has.
fn take(left: &mut usize, available: usize) -> Comb {
    let comb = Comb::spread(*left, available);
    *left -= comb.count();
    comb
}

/// The REs of the second hop's `symbols` that lie both in its `own` reservation and in that `carried` over to it.
fn reserved_twice(symbols: &[Symbol], mut carried: usize, mut own: usize) -> usize {
    if carried == 0 {
        return 0;
    }
    let first_dmrs = Symbol::first_dmrs(symbols);
    let open = symbols.iter().enumerate().filter(|(_, symbol)| symbol.takes_uci);
    open.map(|(l, symbol)| {
        let own = take(&mut own, if l >= first_dmrs { symbol.elements.into() } else { 0 });
        take(&mut carried, symbol.elements.into()).common(own)
    })
    .sum()
}

/// Places one hop's UCI, and the reservation, HARQ-ACK, CSI part 1 and part 2 that are `carried` over from the first
/// hop, whose HARQ-ACK has `ack_before` REs. Returns how many REs of each did not fit. Each step of §6.2.7 looks at one
/// symbol at a time, so one pass over the symbols does all the steps.
fn place(symbols: &[Symbol], rows: &mut [Row], demand: &Demand, ack_before: usize, carried: [usize; 4]) -> [usize; 4] {
    let Demand { mut ack, mut csi1, mut csi2, .. } = *demand;
    let [mut carried_reserved, mut carried_ack, mut carried_csi1, mut carried_csi2] = carried;
    let mut reserved = demand.grown(symbols, demand.reserved.unwrap_or(0));
    let first_dmrs = Symbol::first_dmrs(symbols);
    for (l, (row, _)) in rows.iter_mut().zip(symbols).enumerate().filter(|(_, (_, symbol))| symbol.takes_uci) {
        if reserved | ack | csi1 | csi2 | carried_reserved | carried_ack | carried_csi1 | carried_csi2 == 0 {
            break;
        }
        let (next_carried, next_own) = (ack_before - carried_ack, ack_before + demand.ack - ack);
        let (mut free, mut barred) = (row.elements(), 0);
        if demand.reserved.is_some() {
            row.carry_over.reserved = take(&mut carried_reserved, free);
            row.reserved = take(&mut reserved, if l >= first_dmrs { free } else { 0 });
            let (carried, own) = (row.carry_over.reserved, row.reserved);
            barred = carried.count() + own.count() - carried.common(own);
            let open = |wanted: usize| if demand.whole_symbols { barred.min(wanted) } else { barred };
            let (to_carried, to_own) = (open(carried_ack), if l >= first_dmrs { open(ack) } else { 0 });
            row.carry_over.ack = take(&mut carried_ack, to_carried);
            row.puncturing_ack = take(&mut ack, to_own);
        } else {
            row.carry_over.ack = take(&mut carried_ack, free);
            free -= row.carry_over.ack.count();
            row.inserted_ack = take(&mut ack, if l >= first_dmrs { free } else { 0 });
            free -= row.inserted_ack.count();
        }
        for (comb, left, barred) in [
            (&mut row.carry_over.csi1, &mut carried_csi1, barred),
            (&mut row.csi1, &mut csi1, barred),
            (&mut row.carry_over.csi2, &mut carried_csi2, 0),
            (&mut row.csi2, &mut csi2, 0),
        ] {
            *comb = take(left, free - barred);
            free -= comb.count();
        }
        row.ack_start = if row.carry_over.ack.is_empty() { next_own } else { next_carried } as u16;
        if !row.carry_over.ack.is_empty() && !row.ack().is_empty() {
            row.carry_over.ack_gap = (next_own - next_carried - row.carry_over.ack.count()) as u16;
        }
        if !row.has_carry_over() {
            row.puncturing_ack = row.puncturing_ack.within(row.reserved);
        }
    }
    [carried_reserved.saturating_add(reserved), carried_ack + ack, carried_csi1 + csi1, carried_csi2 + csi2]
}
