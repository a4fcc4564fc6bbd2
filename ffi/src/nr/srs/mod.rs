//! NR's SRS.

mod grant;
mod plan;
mod tx;

mod precoding;
mod rx;

pub use grant::*;
pub use plan::*;
pub use precoding::*;
pub use rx::*;
pub use tx::*;
