//! Which PUCCH carries a subframe's HARQ-ACK, SR and CSI.

mod assignment;
mod decision;
mod selection;
mod ue;

pub use assignment::*;
pub use decision::*;
pub use selection::*;
pub use ue::*;
