//! What the sounding reference signals (SRS) of LTE and NR share: cyclic shifts of a low-PAPR sequence on a comb, and
//! the tree in which they hop (TS 36.211 §5.5.3, TS 38.211 §6.4.1.4).

mod config;
mod generator;
mod rotation;
mod tree;

use std::ops::Range;

pub use self::config::{FreqHopping, TransmissionComb};
pub(crate) use self::generator::Generator;
pub(crate) use self::rotation::{BLOCK, Rotation};
pub(crate) use self::tree::Tree;
use super::low_papr::Family;
use super::{PrbRange, SUBCARRIERS_PER_PRB};

/// The most antenna ports.
pub(crate) const MAX_PORTS: usize = 4;
/// The most symbols: a whole slot.
pub(crate) const MAX_SYMBOLS: usize = 14;

/// K_TC: an SRS takes every second, fourth or eighth subcarrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comb {
    Two,
    Four,
    Eight,
}

impl Comb {
    pub const ALL: [Self; 3] = [Self::Two, Self::Four, Self::Eight];

    pub const fn size(self) -> usize {
        2 << self as usize
    }

    /// n_SRS^cs,max, the number of cyclic shifts.
    pub const fn shifts(self) -> usize {
        [8, 12, 6][self as usize]
    }
}

/// Where one antenna port sounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Port {
    /// k_TC^(p), the port's first subcarrier in the lowest PRB.
    pub comb_offset: u8,
    /// n_SRS^cs,p.
    pub cyclic_shift: u8,
}

/// One symbol of an SRS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Symbol {
    /// Its number in the slot or subframe.
    pub index: u8,
    /// Its lowest PRB in the grid.
    pub first_prb: u16,
    /// The sequence group.
    pub u: u8,
    /// The base sequence number.
    pub v: u8,
}

/// The SRS of one UE in one slot or subframe.
///
/// The ports take turns on the one or two combs that are in use. Those of a comb have evenly spaced, rising cyclic shifts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sounding {
    pub family: Family,
    pub comb: Comb,
    /// m_SRS,b, the PRBs of each symbol: a multiple of 4.
    pub prbs: u16,
    ports: [Port; MAX_PORTS],
    port_count: u8,
    symbols: [Symbol; MAX_SYMBOLS],
    symbol_count: u8,
}

impl Sounding {
    /// A sounding on 1, 2 or 4 ports that has no symbol yet.
    pub fn new(family: Family, comb: Comb, prbs: u16, port_count: u8, port: impl Fn(u8) -> Port) -> Self {
        let ports = std::array::from_fn(|p| if p < port_count.into() { port(p as u8) } else { Port::default() });
        Self { family, comb, prbs, ports, port_count, symbols: [Symbol::default(); _], symbol_count: 0 }
    }

    /// Adds a symbol after the others.
    pub fn push(&mut self, symbol: Symbol) {
        self.symbols[usize::from(self.symbol_count)] = symbol;
        self.symbol_count += 1;
    }

    pub fn ports(&self) -> &[Port] {
        &self.ports[..self.port_count.into()]
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols[..self.symbol_count.into()]
    }

    /// The length of the sequence.
    pub fn len(&self) -> usize {
        usize::from(self.prbs) * SUBCARRIERS_PER_PRB / self.comb.size()
    }

    /// The first port on each comb that is in use.
    pub fn leading_ports(&self) -> &[Port] {
        let has_two_combs = self.port_count > 1 && self.ports[0].comb_offset != self.ports[1].comb_offset;
        &self.ports[..1 + usize::from(has_two_combs)]
    }

    pub fn prb_range(&self, symbol: &Symbol) -> PrbRange {
        PrbRange::new(symbol.first_prb, self.prbs)
    }

    /// Each symbol's number, with its PRBs.
    pub fn allocations(&self) -> impl Iterator<Item = (usize, PrbRange)> + '_ {
        self.symbols().iter().map(|symbol| (symbol.index.into(), self.prb_range(symbol)))
    }

    /// From the first symbol to the last. It is empty if there is none.
    pub fn span(&self) -> Range<usize> {
        let ends = self.symbols().first().zip(self.symbols().last());
        ends.map_or(0..0, |(first, last)| first.index.into()..usize::from(last.index) + 1)
    }

    /// The subcarriers of all the PRBs of `symbol`.
    pub fn subcarriers(&self, symbol: &Symbol) -> Range<usize> {
        let first = usize::from(symbol.first_prb);
        SUBCARRIERS_PER_PRB * first..SUBCARRIERS_PER_PRB * (first + usize::from(self.prbs))
    }
}
