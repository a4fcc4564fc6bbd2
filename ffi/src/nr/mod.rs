//! NR's channels.

mod carrier;

mod pusch_grant;
mod pusch_members;
mod pusch_plan;

mod pusch_tx;

mod pusch_rx;
mod pusch_stages;

mod repetition;

mod pucch_grant;
mod pucch_plan;

mod pucch_tx;

mod pucch_rx;

mod dci;
mod srs;

mod prach;

pub use carrier::*;
pub use dci::*;
pub use prach::*;
pub use pucch_grant::*;
pub use pucch_plan::*;
pub use pucch_rx::*;
pub use pucch_tx::*;
pub use pusch_grant::*;
pub use pusch_plan::*;
pub use pusch_rx::*;
pub use pusch_stages::*;
pub use pusch_tx::*;
pub use repetition::*;
pub use srs::*;
