//! The demodulation reference signal (TS 38.211 §6.4.1.1).

mod config;
mod low_papr;
mod positions;
mod signal;

pub(super) use config::{AMPLITUDE_3_DB, AMPLITUDE_4_77_DB};
pub use config::{Dmrs, DmrsType};
pub(super) use low_papr::LowPapr;
pub(super) use positions::positions;
pub(super) use signal::{Generator, gather_data, place_data};
