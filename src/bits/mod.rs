//! The three forms that bits take inside the library.
//!
//! - **Packed**: bit `i` is bit `i % 8` of byte `i / 8`, LSB first, so that a little-endian shift moves along the
//!   sequence. Callers' bytes are MSB first, and are reversed on the way in.
//! - **Labels**: one byte for each modulation symbol. Bit `j` of the byte is the symbol's bit b(j); the rest are zero.
//! - **LLRs**: one signed byte for each bit, in the receivers.
//!
//! The library's own buffers end in [`SLACK`] spare bytes, so kernels work in whole registers with no tail loop.

pub mod labels;
pub mod llr;
mod packed;
pub mod planes;

pub use packed::*;

/// How many bytes past its stated end a kernel may read or overwrite in a buffer that is said to have slack.
pub const SLACK: usize = 640;
