//! From DCI format 0_0 or 0_1, or from a random access response (RAR), to a grant of [`pusch`](super::pusch).
//!
//! Keep a [`Process`] for each uplink HARQ process, in the UE and in the gNB alike. It remembers what a retransmission
//! needs of the first transmission:
//!
//! ```
//! use ulphy::nr::dci::{self, Dci, Format, Kind, Occasion, Process, Ue};
//! use ulphy::nr::{Carrier, SubcarrierSpacing};
//!
//! let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
//! let (ue, mut process) = (Ue::new(0x4601), Process::new());
//! let first = Dci::new(Format::F0_0, dci::riv(51, 2, 10)?.into(), 9, true);
//! let sent = process.on_dci(&carrier, &ue, &Occasion::new(7, 19), &first)?;
//! assert_eq!((sent.kind, sent.block_bits, sent.frame, sent.grant.slot), (Kind::New, 1800, 8, 0));
//!
//! // The same NDI, half the PRBs, and the reserved MCS 30 for 16QAM.
//! let mut again = Dci::new(Format::F0_0, dci::riv(51, 20, 5)?.into(), 30, true);
//! again.rv = 2;
//! let sent = process.on_dci(&carrier, &ue, &Occasion::new(8, 7), &again)?;
//! assert_eq!((sent.kind, sent.block_bits), (Kind::Retransmission, 1800));
//! # Ok::<(), ulphy::Error>(())
//! ```

mod dmrs;
mod fields;
mod frequency;
mod mcs;
mod mimo;
mod process;
mod ptrs;
mod rar;
mod request;
mod tables;
mod time;
mod ue;
mod widths;

pub use dmrs::DmrsConfig;
pub use fields::{Dci, Format, Rnti, SearchSpace};
pub use frequency::{FrequencyHopping, HoppingOffsets, ResourceAllocation, riv, riv_prbs};
pub use mcs::{ConfiguredTable, Msg3Repetition};
pub use mimo::{FullPower, Mimo, TxConfig};
pub use process::{Kind, Process, Transmission};
pub use ptrs::PtrsConfig;
pub use rar::RarGrant;
pub use time::{Occasion, TimeAllocation, TimeAllocations, sliv, sliv_symbols};
pub use ue::Ue;
pub use widths::Widths;

pub use super::beta_offsets::BetaOffsets;
