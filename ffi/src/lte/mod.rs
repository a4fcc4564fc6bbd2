//! LTE's PUSCH.

mod allocation;
mod cell;
mod codeword;
pub(crate) mod duplex;
mod grant;
mod plan;
mod timing;
mod tx;

mod rx;

pub use allocation::*;
pub use cell::*;
pub use codeword::*;
pub use grant::*;
pub use plan::*;
pub use rx::*;
pub use timing::*;
pub use tx::*;
