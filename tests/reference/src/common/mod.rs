//! Generic functions that several channels use. A bit is a `u8` of 0 or 1, or one of the three markers here.

mod carried;
mod circular_buffer;
mod crc;
mod dft;
mod gold;
mod low_papr;
mod mmse;
mod modulation;
mod nr_low_papr;
mod nr_low_papr_type2;
mod nr_ofdm;
mod short_block;
mod srs_hopping;
pub(crate) mod table;
mod windowing;

pub use carried::Carried;
pub(crate) use circular_buffer::select_bits;
pub use crc::{Crc, crc};
pub(crate) use dft::{add_tone, is_dft_size, roots_of_unity};
pub use dft::{dft, idft};
pub use gold::{gold, scramble};
pub(crate) use low_papr::base_sequence;
pub use mmse::mmse;
pub use modulation::modulate;
pub use nr_low_papr::nr_low_papr;
pub use nr_low_papr_type2::nr_low_papr_type2;
pub(crate) use nr_ofdm::cyclic_prefix;
pub use nr_ofdm::nr_ofdm;
pub(crate) use short_block::block_code;
pub use short_block::short_encode;
pub(crate) use srs_hopping::f_b;
pub use windowing::windowed;

/// The placeholder "x" of the short codes.
pub const PLACEHOLDER_X: u8 = 2;
/// The placeholder "y" of the short codes.
pub const PLACEHOLDER_Y: u8 = 3;
/// `<NULL>`: a filler bit, or an unused place in an interleaver.
pub const NULL: u8 = 4;

/// Why the specifications do not define a transmission.
pub type Undefined = &'static str;

pub(crate) fn ensure(holds: bool, otherwise: Undefined) -> Result<(), Undefined> {
    if holds { Ok(()) } else { Err(otherwise) }
}
