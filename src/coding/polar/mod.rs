//! The polar code of NR UCI, with its rate matching (TS 38.212 §5.3.1 and §5.4.1).
//!
//! [`Code`] is the construction, which an encoder and a decoder share.

mod construction;
mod decoder;
mod deposit;
mod encoder;
mod list;
mod reliability;
mod successive;
mod triangle;
mod word;

pub use construction::Code;
use construction::{Roles, Selection};
pub use decoder::Decoder;
pub use encoder::Encoder;
use word::Word1024;

/// The shortest code, 2^n_min.
const MIN_LEN: usize = 32;
/// The longest code, 2^n_max.
const MAX_LEN: usize = 1024;
/// The length of the register that makes the parity-check bits (§5.3.1.2).
const PARITY_PERIOD: usize = 5;
/// The number of sub-blocks that rate matching permutes.
const SUB_BLOCKS: usize = 32;
/// P(i), the sub-block interleaver pattern (Table 5.4.1.1-1).
const SUB_BLOCK_ORDER: [u8; SUB_BLOCKS] = [
    0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29, 30,
    31,
];
