//! A grid that remembers which of its symbols were written, so that only those are cleared.

use std::ops::Range;

use num_complex::Complex32;

use crate::Grid;
use crate::error::{Error, check_range};

#[derive(Debug)]
pub(super) struct TrackedGrid {
    grid: Grid,
    /// A bit for each symbol of each layer, in the grid's order: 56 at most.
    written: u64,
}

impl TrackedGrid {
    /// Starts with every RE set, so that an encoder can warm up its modulator on it.
    pub fn new(mut grid: Grid) -> Self {
        grid.fill(Complex32::ONE);
        Self { written: u64::MAX, grid }
    }

    pub fn clear(&mut self) {
        let (written, subcarriers) = (std::mem::take(&mut self.written), self.grid.subcarriers());
        for (index, row) in self.grid.chunks_exact_mut(subcarriers).enumerate() {
            if written >> index & 1 == 1 {
                row.fill(Complex32::ZERO);
            }
        }
    }

    /// Lends the first `layers` layers to a checked transmission, and marks its `symbols` as written.
    pub fn open(&mut self, layers: u8, symbols: Range<usize>) -> Result<&mut [Complex32], Error> {
        let (layers, per_layer) = (usize::from(layers), self.grid.symbols());
        check_range("layers", layers, 1..=self.grid.layers(), "the encoder's layers, which count antenna ports too")?;
        for layer in 0..layers {
            self.written |= ((1 << symbols.end) - (1 << symbols.start)) << (layer * per_layer);
        }
        let len = layers * per_layer * self.grid.subcarriers();
        Ok(&mut self.grid[..len])
    }

    pub fn layers(&self) -> impl Iterator<Item = &[Complex32]> {
        self.grid.chunks_exact(self.grid.symbols() * self.grid.subcarriers())
    }
}
