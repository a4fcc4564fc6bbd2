//! What each resource element (RE) of a transmission carries.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use crate::signal::{PrbAllocation, SUBCARRIERS_PER_PRB};

/// What a resource element of an allocation carries. It displays as a short name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[doc(alias("RE", "resource element"))]
pub enum Element {
    /// UL-SCH.
    Data,
    /// The demodulation reference signal.
    Dmrs,
    /// The phase-tracking reference signal.
    Ptrs,
    /// HARQ-ACK on a PUSCH.
    Ack,
    /// NR's CG-UCI.
    CgUci,
    /// CG-UCI and HARQ-ACK, coded jointly.
    CgUciAndAck,
    /// UL-SCH, on an RE that NR reserves for HARQ-ACK but that HARQ-ACK does not puncture. A PUSCH without UCI has
    /// none, because the reservation has no effect there.
    ReservedData,
    /// CSI part 2, on such a reserved RE.
    ReservedCsi2,
    /// The jointly coded HARQ-ACK, SR and CSI part 1 of a PUCCH, or the sequence of format 0 or 1.
    Uci,
    /// CSI part 1 on an NR PUSCH.
    Csi1,
    /// CSI part 2.
    Csi2,
    /// LTE's RI or CRI.
    Ri,
    /// LTE's CQI and PMI.
    Cqi,
    /// LTE's AUL-UCI.
    AulUci,
    /// Zero: an RE of another port's reference signal, or an entry that LTE's channel interleaver leaves unfilled.
    Empty,
    /// Zero, because the whole symbol is not transmitted, as at either end of an autonomous uplink (AUL) subframe.
    Unsent,
    /// The sounding reference signal.
    Srs,
    /// Overlapped by a PRACH preamble, which has its own subcarrier spacing and so is not on the grid.
    Prach,
}

impl fmt::Display for Element {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Data => "data",
            Self::Dmrs => "DM-RS",
            Self::Ptrs => "PT-RS",
            Self::Ack => "HARQ-ACK",
            Self::CgUci => "CG-UCI",
            Self::CgUciAndAck => "CG-UCI and HARQ-ACK",
            Self::ReservedData => "reserved (data)",
            Self::ReservedCsi2 => "reserved (CSI part 2)",
            Self::Uci => "UCI",
            Self::Csi1 => "CSI part 1",
            Self::Csi2 => "CSI part 2",
            Self::Ri => "RI",
            Self::Cqi => "CQI",
            Self::AulUci => "AUL-UCI",
            Self::Empty => "empty",
            Self::Unsent => "not sent",
            Self::Srs => "SRS",
            Self::Prach => "PRACH",
        })
    }
}

/// What a transmission puts on each RE of its [`Grid`](crate::Grid): `None` outside its allocation.
///
/// A plan's `element_map` makes one. That allocates, so it is for tools and tests, not for every slot.
///
/// ```
/// use ulphy::Element;
/// use ulphy::nr::pusch::{Grant, McsTable, Plan};
/// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// let grant = Grant::new(0x4601, Allocation::contiguous(0, 1), McsTable::Qam64.mcs(20)?);
/// let map = Plan::new(&carrier, &grant)?.element_map();
/// assert_eq!(map.counts(0), [(Element::Data, 144), (Element::Dmrs, 12), (Element::Empty, 12)]);
/// assert_eq!(map.symbol(0, 2)[10..13], [Some(Element::Dmrs), Some(Element::Empty), None]);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "RE mapping")]
pub struct ElementMap {
    elements: Vec<Option<Element>>,
    symbols: usize,
    subcarriers: usize,
    is_before_dft: bool,
}

impl ElementMap {
    pub(crate) fn new(layers: usize, symbols: usize, subcarriers: usize, is_before_dft: bool) -> Self {
        Self { elements: vec![None; layers * symbols * subcarriers], symbols, subcarriers, is_before_dft }
    }

    /// The map of `slots` slots in a row, from the `maps` of some of them, each after its place. `None` without any.
    pub(crate) fn of_slots(slots: u16, maps: &[(u16, Self)]) -> Option<Self> {
        let (_, first) = maps.first()?;
        let (symbols, subcarriers) = (first.symbols, first.subcarriers);
        let mut whole = Self::new(first.layers(), usize::from(slots) * symbols, subcarriers, first.is_before_dft);
        for (place, map) in maps {
            for (layer, elements) in map.elements.chunks_exact(symbols * subcarriers).enumerate() {
                let start = whole.start(layer, usize::from(*place) * symbols);
                whole.elements[start..][..elements.len()].copy_from_slice(elements);
            }
        }
        Some(whole)
    }

    /// How many layers the grid has.
    pub fn layers(&self) -> usize {
        self.elements.len() / (self.symbols * self.subcarriers)
    }

    /// How many symbols each layer has.
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// How many subcarriers each symbol has.
    pub fn subcarriers(&self) -> usize {
        self.subcarriers
    }

    /// Whether the transmission uses transform precoding. In each symbol without DM-RS, the map then shows the DFT's
    /// input `i` on the allocation's subcarrier `i`. On the air, every input is spread over all the subcarriers.
    #[doc(alias = "transform precoding")]
    pub fn is_before_dft(&self) -> bool {
        self.is_before_dft
    }

    /// One symbol of one layer, by subcarrier. It is empty if the grid has no such layer or symbol.
    pub fn symbol(&self, layer: usize, symbol: usize) -> &[Option<Element>] {
        if layer >= self.layers() || symbol >= self.symbols {
            return &[];
        }
        &self.elements[self.start(layer, symbol)..][..self.subcarriers]
    }

    /// Each kind of RE that `layer` has, with its count.
    pub fn counts(&self, layer: usize) -> Vec<(Element, usize)> {
        let mut counts = BTreeMap::new();
        for &element in (0..self.symbols).flat_map(|symbol| self.symbol(layer, symbol)).flatten() {
            *counts.entry(element).or_default() += 1;
        }
        counts.into_iter().collect()
    }

    /// Sets the allocated REs of one symbol in `hop` 0 or 1. `element_at` takes each RE's index in the allocation, in
    /// rising order.
    pub(crate) fn fill(
        &mut self,
        (layer, symbol): (usize, usize),
        (allocation, hop): (&PrbAllocation, usize),
        mut element_at: impl FnMut(usize) -> Option<Element>,
    ) {
        let (prbs, start) = (allocation.prbs(hop), self.start(layer, symbol));
        for index in 0..allocation.subcarriers() {
            let subcarrier = SUBCARRIERS_PER_PRB * prbs[index / SUBCARRIERS_PER_PRB] + index % SUBCARRIERS_PER_PRB;
            self.elements[start + subcarrier] = element_at(index);
        }
    }

    /// Sets these `subcarriers` in these `symbols` of the first layer.
    pub(crate) fn fill_rectangle(&mut self, symbols: Range<usize>, subcarriers: Range<usize>, element: Element) {
        for symbol in symbols {
            let start = self.start(0, symbol);
            self.elements[start..][subcarriers.clone()].fill(Some(element));
        }
    }

    /// Marks the allocated REs as not sent, on every layer, in the symbols that pass `test`.
    pub(crate) fn withhold(&mut self, test: impl Fn(usize) -> bool) {
        for (row, elements) in self.elements.chunks_exact_mut(self.subcarriers).enumerate() {
            if test(row % self.symbols) {
                elements.iter_mut().flatten().for_each(|element| *element = Element::Unsent);
            }
        }
    }

    fn start(&self, layer: usize, symbol: usize) -> usize {
        (layer * self.symbols + symbol) * self.subcarriers
    }
}
