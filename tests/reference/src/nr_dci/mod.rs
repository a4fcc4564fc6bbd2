//! From NR's DCI formats 0_0 and 0_1, and from the RAR grant, to a PUSCH.
//!
//! A frequency domain assignment is a string of bits, MSB first. The names are those of RRC. Whatever the text
//! reserves or leaves undefined is an [`Undefined`].

mod config;
mod frequency;
mod layers;
mod process;
mod signals;
pub mod tables;
mod time;

pub use config::*;
pub use frequency::{Frequency, frequency_bits, riv};
pub use layers::{antenna_port_bits, precoding_bits, sri_bits};
pub use process::{Process, Pusch, random_access_grant, widths};
pub use signals::{Dmrs, Ptrs};
pub use time::sliv;

pub use crate::common::Undefined;

fn ceil_log2(x: usize) -> usize {
    (0..).find(|bits| 1 << bits >= x).unwrap()
}

fn value_of(bits: &[u8]) -> usize {
    bits.iter().fold(0, |value, &bit| 2 * value + usize::from(bit))
}
