//! Sequences, constellations and transforms that LTE and NR share.

pub mod codebook;
pub mod dft;
pub mod gold;
mod grid;
pub(crate) mod interlace;
pub mod low_papr;
pub mod mapper;
mod modulation;
pub mod ofdm;
#[cfg(feature = "job")]
pub(crate) mod oscillator;
mod prb_allocation;
mod prb_set;
pub(crate) mod prb_vector;
pub(crate) mod preamble;
pub mod precoding;
pub(crate) mod riv;
pub(crate) mod sounding;
mod symbol_set;

pub use grid::{CyclicPrefix, Grid, PrbRange, SUBCARRIERS_PER_PRB};
pub use modulation::Modulation;
pub use prb_allocation::PrbAllocation;
pub use prb_set::PrbSet;
pub use symbol_set::SymbolSet;
