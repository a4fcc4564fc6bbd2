//! The LTE and NR uplink physical layer: bit-exact, SIMD-tuned, and free of allocation, locks and panics per slot. It
//! has both the UE's transmitters and the gNB's or eNB's receivers.
//!
//! Every channel takes the same three steps. Build a `Transmitter` or `Receiver` once for a carrier, make a `Plan` of
//! each grant, and run the plan on your own buffers. Whatever is refused gets an [`Error`] that names the field.
//!
//! | to | see |
//! | --- | --- |
//! | send or receive a channel | [`nr::pusch`], [`nr::pucch`], [`nr::prach`], [`nr::srs`], [`lte::pusch`], [`lte::pucch`], [`lte::prach`], [`lte::srs`] |
//! | go between the grid and samples | [`nr::Modulator`], [`nr::Demodulator`], [`lte::Modulator`], [`lte::Demodulator`] |
//! | use one kernel alone | [`lte::pusch::interleave`], [`nr::pusch::multiplex`], [`TransformPrecoder`], [`nr::pucch::sequence`] |
//! | decode code blocks on several threads | [`TransportBlock`] |
//! | decide what a slot carries | [`nr::overlap`], [`nr::direction`] |
//! | meet the slot's deadline | [`slot`] |
//! | simulate a channel | [`sim`] |

mod bits;
mod coding;
mod describe;
mod error;
#[cfg(feature = "job")]
pub mod job;
pub mod lte;
#[cfg(feature = "job")]
pub mod measure;
pub mod nr;
mod receive;
#[cfg(feature = "job")]
pub mod recording;
mod signal;
pub mod sim;
mod simd;
pub mod slot;

pub use coding::Verdict;
pub use describe::{Element, ElementMap, Explanation};
pub use error::Error;
pub use num_complex::{Complex, Complex32};
pub use receive::harq::{BlockOutcome, HarqBuffer};
pub use receive::sounding::ChannelEstimate;
pub use receive::symbols::{EqualizedSymbols, PuschChannel};
pub use receive::transport_block::{CodeBlock, CodeBlockDecoder, TransportBlock};
pub use receive::{AntennaPower, AntennaPowers, Hints, Measurements};
pub use signal::ofdm::Sample;
pub use signal::precoding::TransformPrecoder;
pub use signal::{CyclicPrefix, Grid, Modulation, PrbRange};
pub use simd::{Aligned, Isa, IsaError};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// Private kernels, for this project's tests, benchmarks and fuzzers. They change without notice.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub mod bits {
        pub use crate::bits::*;
    }
    pub mod coding {
        pub use crate::coding::*;
    }
    pub mod lte {
        pub mod uci {
            pub use crate::lte::uci::*;
        }
        pub mod ulsch {
            pub use crate::lte::ulsch::*;
        }
    }
    pub mod nr {
        pub mod uci {
            pub use crate::nr::uci::*;
        }
        pub mod ulsch {
            pub use crate::nr::ulsch::*;
        }
    }
    pub mod receive {
        pub use crate::receive::*;
    }
    pub mod signal {
        pub use crate::signal::*;
    }
}
