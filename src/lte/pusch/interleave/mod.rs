//! The channel interleaver (TS 36.212 §5.2.2.8), its RI and HARQ-ACK insertion alone, and their inverses.
//!
//! A [`Matrix`] has a row for each subcarrier and a column for each data symbol. A [`Layout`] says which of its entries
//! each stream takes, and an [`Interleaver`] moves them. An entry is one modulation symbol of each layer, in any form
//! of 1 to 16, 24 or 32 bytes: labels, unpacked bits or LLRs.
//!
//! ```
//! use ulphy::CyclicPrefix;
//! use ulphy::lte::pusch::interleave::{Counts, Interleaver, Layout, Matrix, Streams};
//! use ulphy::lte::pusch::{Subslot, Timing};
//!
//! // One PRB in a subslot with two data symbols.
//! let matrix = Matrix::new(CyclicPrefix::Normal, &Timing::Subslot(Subslot::new(0, 0b00)), false, 1)?;
//! let layout = Layout::new(matrix, Counts::new(22, 2, 3, 0))?;
//!
//! let mut columns = [0; 24];
//! let streams = Streams::<&[u8]>::new(b"abcdefghijklmnopqrstuv", b"12", b"XYZ", b"");
//! Interleaver::new(1)?.interleave(&layout, 1, streams, &mut columns)?;
//! assert_eq!(columns.split_at(12), (&b"acegikmoqZYX"[..], &b"bdfhjlnprt21"[..]));
//! # Ok::<(), ulphy::Error>(())
//! ```

mod columns;
mod kernel;
mod layout;
mod matrix;
mod row_group;
mod streams;
mod transpose;

pub use kernel::Interleaver;
pub use layout::{Content, Layout};
pub use matrix::Matrix;
pub use streams::{Counts, Streams};

const CLAUSE: &str = "TS 36.212 §5.2.2.8";

/// C_mux at its greatest.
const MAX_COLUMNS: usize = 12;
