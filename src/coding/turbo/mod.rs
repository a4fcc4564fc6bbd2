//! The turbo code and its rate matching (TS 36.212 §5.1.3.2, §5.1.4.1).
//!
//! Rate matching reads a matrix of 32 columns column by column. A code block is therefore transposed once, on the way
//! in, and both constituent encoders and the interleaver between them work on whole columns.

mod buffer;
mod constituent;
mod decoder;
mod encoder;
mod interleaver;
mod matrix;
mod recovery;
mod selector;
mod size;

pub use buffer::CircularBuffer;
pub use decoder::Decoder;
#[cfg(feature = "internals")]
pub use decoder::Outcome;
pub use encoder::Encoder;
pub use matrix::Codeword;
pub use selector::Selector;
pub use size::BlockSize;
