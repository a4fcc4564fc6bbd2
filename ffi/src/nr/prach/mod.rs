//! NR's PRACH.

mod plan;
mod schedule;
mod tx;

mod rx;

pub use plan::*;
pub use rx::*;
pub use schedule::*;
pub use tx::*;
