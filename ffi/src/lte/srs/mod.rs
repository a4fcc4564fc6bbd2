//! LTE's SRS.

mod grant;
mod plan;
mod tx;

mod rx;

mod procedure;

pub use grant::*;
pub use plan::*;
pub use procedure::*;
pub use rx::*;
pub use tx::*;
