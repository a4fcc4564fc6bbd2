//! Comparisons of `ulphy` with the literal reference, on every instruction set of this CPU.
//!
//! Each module has a `check` that draws a case from an [`Input`] and panics on a difference. Proptest drives it with
//! seeded bytes in the module's own tests, and a fuzz target of the same name drives it with the fuzzer's.

mod air;
mod compare;
mod element_map;
mod fields;
mod input;
mod preambles;
mod sounding;

pub use compare::*;
pub use input::*;

pub mod channel;
pub mod codebook;
pub mod crc;
pub mod demapper;
pub mod demodulator;
pub mod descramble;
pub mod dft;
pub mod estimate;
pub mod gold;
pub mod labels;
pub mod ldpc;
pub mod ldpc_decoder;
pub mod low_papr;
pub mod lte_dci;
pub mod lte_feedback;
pub mod lte_interleave;
pub mod lte_ofdm;
pub mod lte_prach;
pub mod lte_pucch;
pub mod lte_pusch;
pub mod lte_srs;
pub mod lte_tables;
pub mod lte_uci;
pub mod lte_ulsch;
pub mod lte_ulsch_decoder;
pub mod mapper;
pub mod nr_assignment;
pub mod nr_common_pucch;
pub mod nr_dci;
pub mod nr_direction;
pub mod nr_multiplex;
pub mod nr_overlap;
pub mod nr_prach;
pub mod nr_prefix_extension;
pub mod nr_pucch;
pub mod nr_pucch_receiver;
pub mod nr_pucch_sequence;
pub mod nr_pusch;
pub mod nr_repetition;
pub mod nr_srs;
pub mod nr_uci;
pub mod nr_ulsch;
pub mod nr_ulsch_decoder;
pub mod ofdm;
pub mod polar;
pub mod precoding;
#[cfg(test)]
mod pucch_radio;
pub mod pusch_radio;
pub mod slot;
pub mod transport_block;
pub mod turbo;
pub mod turbo_decoder;
pub mod uci_decoding;
pub mod window;
pub mod windowing;
