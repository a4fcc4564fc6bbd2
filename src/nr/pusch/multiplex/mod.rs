//! Data and control multiplexing (TS 38.212 §6.2.7), and its inverse.
//!
//! A [`Layout`] says which resource elements each stream takes; a [`Multiplexer`] moves items accordingly. An item
//! is anything that can be copied: a bit, a modulation symbol or an LLR.
//!
//! ```
//! use ulphy::nr::pusch::multiplex::{Demand, Layout, Multiplexer, Streams, Symbol};
//!
//! // One PRB: a DM-RS symbol, then one in which HARQ-ACK takes 4 of 6 reserved REs.
//! let mut demand = Demand::default();
//! (demand.reserved, demand.ack) = (Some(6), 4);
//! let layout = Layout::new(&[Symbol::dmrs(0), Symbol::data(12)], None, &demand)?;
//!
//! let mut codeword = [0; 12];
//! let streams = Streams::<&[u8]>::new(b"............", b"AAAA", b"", b"");
//! Multiplexer::new(1)?.multiplex(&layout, 1, streams, &mut codeword)?;
//! assert_eq!(&codeword, b"A.A.A.A.....");
//! # Ok::<(), ulphy::Error>(())
//! ```

mod carry_over;
mod comb;
mod kernel;
mod layout;
mod streams;

pub use kernel::Multiplexer;
pub use layout::{Demand, Layout, Symbol};
pub use streams::Streams;

pub(super) use layout::Row;
pub(super) use streams::Stream;

const CLAUSE: &str = "TS 38.212 §6.2.7";
