//! What the receivers of LTE and NR share: channel estimation, equalisation, LLRs, HARQ buffers and measurements.

pub mod demapper;
pub mod estimate;
mod grid_view;
pub mod harq;
pub(crate) mod hints;
mod measurements;
pub(crate) mod p_value;
pub(crate) mod preamble;
pub(crate) mod pucch;
pub(crate) mod sounding;
mod stage;
pub mod symbols;
pub mod transport_block;

pub use grid_view::{GridView, MAX_ANTENNAS};
pub(crate) use grid_view::{check_antennas, check_planes};
pub use hints::Hints;
pub(crate) use measurements::check_false_alarm_rate;
pub use measurements::{AntennaPower, AntennaPowers, Measurements};
pub(crate) use stage::Stage;
