//! LTE's channels.

mod allocation;
mod cell;
mod codeword;
mod dci;
pub(crate) mod duplex;
mod feedback;
mod grant;
mod plan;
mod timing;
mod tx;

mod rx;

mod pusch_stages;

mod prach;
mod pucch_grant;
mod pucch_plan;
mod pucch_tx;

mod pucch_rx;

mod srs;

pub use allocation::*;
pub use cell::*;
pub use codeword::*;
pub use dci::*;
pub use feedback::*;
pub use grant::*;
pub use plan::*;
pub use prach::*;
pub use pucch_grant::*;
pub use pucch_plan::*;
pub use pucch_rx::*;
pub use pucch_tx::*;
pub use pusch_stages::*;
pub use rx::*;
pub use srs::*;
pub use timing::*;
pub use tx::*;
