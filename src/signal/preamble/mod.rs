//! Zadoff-Chu preambles for random access (TS 36.211 §5.7.2 and §5.7.3, TS 38.211 §6.3.3.1 and §5.3.2): which sequences a
//! cell has, and the way from one to samples and back.

mod analysis;
mod band;
mod burst;
mod ramp;
mod roots;
mod sender;
mod sequence;
mod set;
mod shifts;
mod synthesis;

pub(crate) use analysis::Analyzer;
pub(crate) use burst::{Burst, Shape};
pub(crate) use ramp::{BLOCK, factors, rotate};
pub(crate) use roots::{LONG, SHORT, doppler_shift};
pub(crate) use sender::Sender;
pub(crate) use sequence::spectrum;
pub(crate) use set::{PREAMBLES, Preamble, PreambleSet, Root};
pub use shifts::RestrictedSet;
