//! A plan for people and tools: in words, and as a map of its resource elements. Making either allocates.

mod element_map;
pub(crate) mod explanation;
mod preamble;
mod sounding;

pub use element_map::{Element, ElementMap};
pub use explanation::Explanation;
