//! The NR uplink (TS 38.211 to TS 38.214).

mod allocation;
mod beta_offsets;
mod capability;
mod carrier;
mod codebook;
pub mod dci;
pub mod direction;
mod explanation;
pub mod interlace;
mod ofdm;
pub mod overlap;
pub mod prach;
pub mod proposals;
pub mod pucch;
pub mod pusch;
mod rbg;
pub mod repetition;
pub mod srs;
pub(crate) mod uci;
pub(crate) mod ulsch;

pub use allocation::{Allocation, SequenceHopping, SymbolRange};
pub use capability::Capability;
pub use carrier::{Carrier, SubcarrierSpacing};
#[cfg(feature = "job")]
pub(crate) use carrier::{MAX_LAYERS, check_layers};
pub use ofdm::{Demodulator, Modulator, OfdmConfig, PrefixExtension};
pub use rbg::{PrbBitmap, RbgSize};
