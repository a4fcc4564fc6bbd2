//! The LTE uplink (TS 36.211 to TS 36.213).

mod cell;
pub mod dci;
mod duplex;
pub mod feedback;
mod ofdm;
mod onset;
pub mod prach;
pub mod pucch;
pub mod pusch;
pub mod srs;
pub(crate) mod uci;
pub(crate) mod ulsch;

pub use cell::Cell;
pub use duplex::{Duplex, SubframeKind};
pub use ofdm::{Demodulator, Modulator, OfdmConfig};
pub use onset::Onset;
