//! The uplink shared channel, from a transport block to labels and back from LLRs (TS 38.212 §6.2.1 to §6.2.6).

mod code_blocks;
mod coding;
mod decoder;
mod encoder;
mod recovery;
mod segmentation;

pub use coding::Coding;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use segmentation::Segmentation;
