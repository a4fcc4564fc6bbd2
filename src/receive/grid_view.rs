//! One transmission's place in a received grid.

use num_complex::Complex32;

use crate::error::{Error, check_range};
use crate::signal::{PrbAllocation, SUBCARRIERS_PER_PRB};

/// The most receive antennas.
pub const MAX_ANTENNAS: usize = 8;

/// A received grid, ordered \[antenna\]\[symbol\]\[subcarrier\], and an allocation in it.
#[derive(Clone, Copy, Debug)]
pub struct GridView<'a> {
    /// The REs of every antenna.
    pub grid: &'a [Complex32],
    /// 1 to [`MAX_ANTENNAS`].
    pub antennas: usize,
    /// The symbols of a slot or subframe.
    pub symbols: usize,
    /// The carrier's subcarriers.
    pub subcarriers: usize,
    /// The subcarrier spacing in hertz.
    pub spacing: f32,
    /// The allocated PRBs.
    pub prbs: &'a PrbAllocation,
    /// The first symbol of the second hop. Without frequency hopping, it lies after the transmission's last symbol.
    pub second_hop: usize,
}

impl GridView<'_> {
    /// The hop, 0 or 1, of `symbol`.
    #[inline]
    pub fn hop(&self, symbol: usize) -> usize {
        usize::from(symbol >= self.second_hop)
    }

    /// The allocated REs of one antenna and symbol, in order. PRBs that are not contiguous are gathered into `scratch`.
    #[inline]
    pub fn read<'b>(&'b self, antenna: usize, symbol: usize, scratch: &'b mut [Complex32]) -> &'b [Complex32] {
        self.prbs.read(self.hop(symbol), self.row(antenna, symbol), scratch)
    }

    /// The REs of one antenna and symbol from the lowest allocated to the highest, with any gaps.
    pub fn extent(&self, antenna: usize, symbol: usize) -> &[Complex32] {
        let prbs = self.prbs.extent(self.hop(symbol));
        &self.row(antenna, symbol)[SUBCARRIERS_PER_PRB * prbs.start..SUBCARRIERS_PER_PRB * prbs.end]
    }

    fn row(&self, antenna: usize, symbol: usize) -> &[Complex32] {
        &self.grid[(antenna * self.symbols + symbol) * self.subcarriers..][..self.subcarriers]
    }
}

/// Refuses a number of antennas outside 1..=[`MAX_ANTENNAS`].
pub(crate) fn check_antennas(antennas: u8) -> Result<(), Error> {
    check_range("antennas", antennas, 1..=MAX_ANTENNAS as u8, "a limit of this library")
}

/// Refuses a grid with no layer, or with more than a receiver has antennas.
pub(crate) fn check_planes(layers: u8) -> Result<(), Error> {
    check_range("layers", layers, 1..=MAX_ANTENNAS as u8, "the most antennas that a receiver has")
}
