//! The coding of one field of UCI, on PUCCH or PUSCH (TS 38.212 §6.3.1.2 to §6.3.1.5 and
//! §6.3.2.2 to §6.3.2.5).

mod coding;
mod decoder;
mod encoder;

pub use coding::{Coding, MAX_BITS, crc_bits};
pub use decoder::Decoder;
pub use encoder::Encoder;
