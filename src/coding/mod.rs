//! Channel codes that work on packed bits and know nothing of grants.

mod combine;
pub mod convolutional;
pub mod crc;
mod erasures;
pub(crate) mod evidence;
pub mod ldpc;
pub mod polar;
pub mod short;
pub mod turbo;
mod verdict;

pub use verdict::Verdict;
