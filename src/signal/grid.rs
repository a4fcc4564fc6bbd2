//! The resource grid and its units.

use std::ops::{Deref, DerefMut};

use num_complex::Complex32;

use crate::simd::Aligned;

/// N_sc^RB, the subcarriers in a PRB.
pub const SUBCARRIERS_PER_PRB: usize = 12;

/// The cyclic prefix, which sets how many symbols a slot has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias = "CP")]
pub enum CyclicPrefix {
    /// 14 symbols in an NR slot or an LTE subframe.
    #[default]
    Normal,
    /// 12 symbols.
    Extended,
}

impl CyclicPrefix {
    /// The symbols in an NR slot or an LTE subframe.
    pub const fn symbols(self) -> usize {
        match self {
            Self::Normal => 14,
            Self::Extended => 12,
        }
    }
}

/// A range of contiguous PRBs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(alias("RB", "resource block"))]
pub struct PrbRange {
    /// The lowest PRB.
    pub start: u16,
    /// The number of PRBs.
    pub count: u16,
}

impl PrbRange {
    /// `count` PRBs from `start` on.
    pub const fn new(start: u16, count: u16) -> Self {
        Self { start, count }
    }
}

/// The resource elements (REs) of one NR slot or LTE subframe, ordered \[layer\]\[symbol\]\[subcarrier\]. A receiver's
/// grid has a layer for each antenna.
///
/// Transmitters take any `&mut [Complex32]` in this order. A `Grid` dereferences to one that starts on a cache line,
/// which is faster to fill. A transmitter writes only the REs of its own allocation, so that several channels can share
/// a grid; [`Grid::clear`] empties it for the next slot.
#[derive(Clone, Debug)]
#[doc(alias("resource grid", "RE"))]
pub struct Grid {
    elements: Aligned<Complex32>,
    layers: usize,
    symbols: usize,
    subcarriers: usize,
}

impl Grid {
    pub(crate) fn new(layers: usize, symbols: usize, subcarriers: usize) -> Self {
        Self { elements: Aligned::zeroed(layers * symbols * subcarriers), layers, symbols, subcarriers }
    }

    /// How many layers the grid has.
    pub fn layers(&self) -> usize {
        self.layers
    }

    /// How many symbols each layer has.
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// How many subcarriers each symbol has.
    pub fn subcarriers(&self) -> usize {
        self.subcarriers
    }

    /// One layer's REs, or `None` if the grid has no such layer.
    pub fn layer(&self, layer: usize) -> Option<&[Complex32]> {
        self.elements.chunks_exact(self.symbols * self.subcarriers).nth(layer)
    }

    /// One layer's REs for writing, as a demodulator needs for each antenna.
    pub fn layer_mut(&mut self, layer: usize) -> Option<&mut [Complex32]> {
        self.elements.chunks_exact_mut(self.symbols * self.subcarriers).nth(layer)
    }

    /// Sets every RE to zero.
    pub fn clear(&mut self) {
        self.elements.fill(Complex32::ZERO);
    }
}

impl Deref for Grid {
    type Target = [Complex32];

    fn deref(&self) -> &[Complex32] {
        &self.elements
    }
}

impl DerefMut for Grid {
    fn deref_mut(&mut self) -> &mut [Complex32] {
        &mut self.elements
    }
}
