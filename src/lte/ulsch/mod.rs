//! The uplink shared channel, from a transport block to labels and back from LLRs (TS 36.212 §5.2.2.1 to §5.2.2.5).

mod coding;
mod decoder;
mod encoder;
mod segmentation;

pub use coding::Coding;
pub use decoder::Decoder;
pub use encoder::Encoder;
pub use segmentation::Segmentation;
