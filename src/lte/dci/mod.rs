//! From DCI format 0 or a random access response (RAR) to a grant of [`pusch`](super::pusch).
//!
//! Keep a [`Process`] for each synchronous uplink HARQ process, in the UE and in the eNB alike. It remembers what a
//! retransmission needs of the first transmission:
//!
//! ```
//! use ulphy::lte::Cell;
//! use ulphy::lte::dci::{self, Format0, Kind, Occasion, Process, Ue};
//!
//! let (cell, ue, mut process) = (Cell::new(1, 25), Ue::new(70), Process::new());
//! let first = Format0::new(dci::riv(25, 2, 3)?, 10, true);
//! let sent = process.on_dci(&cell, &ue, &Occasion::new(0, 4), &first)?;
//! assert_eq!((sent.kind, sent.block_bits), (Kind::New, 504));
//!
//! // The same NDI, twice the PRBs, and MCS 30 for RV 2.
//! let again = Format0::new(dci::riv(25, 10, 6)?, 30, true);
//! let sent = process.on_dci(&cell, &ue, &Occasion::new(1, 2), &again)?;
//! assert_eq!((sent.kind, sent.block_bits), (Kind::Retransmission, 504));
//!
//! // A NACK on the PHICH, and no DCI.
//! let sent = process.retransmit(&cell, &ue, &Occasion::new(2, 0))?;
//! assert_eq!(sent.grant.codeword.ulsch.map(|ulsch| ulsch.rv), Some(3));
//! # Ok::<(), ulphy::Error>(())
//! ```

mod format0;
mod process;
mod rar;
mod resources;
mod ue;

pub use format0::{Addressing, CsiRequest, Format0};
pub use process::{Kind, Process, Transmission};
pub use rar::RarGrant;
pub use resources::{assignment_bits, riv, riv_prbs};
pub use ue::{Occasion, Ue};
