//! Zadoff-Chu preambles for random access (TS 36.211 §5.7.2 and §5.7.3, TS 38.211 §6.3.3.1 and §5.3.2): which sequences a
//! cell has, and the way from one to samples and back.

mod analysis;
mod band;
mod ramp;
mod roots;
mod sequence;
mod set;
mod shifts;
mod synthesis;

pub(crate) use analysis::Analyzer;
pub(crate) use band::Placement;
pub(crate) use ramp::{BLOCK, rotate};
pub(crate) use roots::{LONG, doppler_shift};
pub(crate) use sequence::spectrum;
pub(crate) use set::{PREAMBLES, PreambleSet, Root};
pub use shifts::RestrictedSet;
pub(crate) use synthesis::Synthesizer;
