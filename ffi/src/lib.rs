//! The C interface to `ulphy`. `include/ulphy.h` is made from this crate, and opens with its rules.
//!
//! # Safety
//!
//! Every function has the same contract. A pointer is null, misaligned, or valid for its stated length or `size` until
//! the call returns. A handle came from its constructor and has not been freed. No other thread uses what the call may
//! change, or changes what it reads.
//!
//! # Keeping old programs working
//!
//! A struct with a `size` gains members at its end only, whose defaults keep the old behaviour. An enum gains values.
//! Nothing else ever changes.

#![allow(non_camel_case_types, reason = "the names are those of the header")]
#![allow(unsafe_op_in_unsafe_fn, clippy::missing_safety_doc, reason = "all entry points have the contract above")]

// cbindgen follows this order, which the blank lines keep from rustfmt.
#[macro_use]
mod members;
#[macro_use]
mod growable;

mod status;

mod args;
mod options;

mod uci;
mod users;

mod reception;
mod sounding;
mod stages;

mod code_blocks;

mod preambles;

mod nr;

mod lte;

mod ofdm;

mod kernels;
mod slot;

pub use code_blocks::*;
pub use kernels::*;
pub use lte::*;
pub use members::ULPHY_NONE;
pub use nr::*;
pub use ofdm::*;
pub use options::*;
pub use preambles::*;
pub use reception::*;
pub use slot::*;
pub use status::*;
pub use uci::*;
/// The header defines it as the language's own complex float.
pub use ulphy::Complex32 as ulphy_cf32;
