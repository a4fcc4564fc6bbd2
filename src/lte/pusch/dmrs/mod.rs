//! The demodulation reference signal (TS 36.211 §5.5.2.1).

mod config;
mod signal;

pub use config::Dmrs;
pub(super) use config::has_short_table;
pub(super) use signal::Generator;
