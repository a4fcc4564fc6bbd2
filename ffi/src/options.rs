//! What both standards' configurations share.

use std::ffi::c_char;

use ulphy::{CyclicPrefix, Isa, Modulation};

pub use self::{ulphy_cp::*, ulphy_isa::*, ulphy_modulation::*};
use crate::args::read_or_default;
use crate::*;

/// An instruction set. All of them give the same bits.
#[repr(u32)]
pub enum ulphy_isa {
    /// The fastest that this CPU has.
    ULPHY_ISA_BEST = 0,
    /// The path that runs on every CPU.
    ULPHY_ISA_PORTABLE = 1,
    /// AVX2.
    ULPHY_ISA_AVX2 = 2,
    /// AVX-512, as from Ice Lake and Zen 4 on.
    ULPHY_ISA_AVX512 = 3,
    /// NEON.
    ULPHY_ISA_NEON = 4,
}

/// A modulation. Its value is Q_m.
#[repr(u32)]
pub enum ulphy_modulation {
    /// π/2-BPSK: NR with transform precoding only.
    ULPHY_PI2_BPSK = 1,
    /// QPSK.
    ULPHY_QPSK = 2,
    /// 16QAM.
    ULPHY_QAM16 = 4,
    /// 64QAM.
    ULPHY_QAM64 = 6,
    /// 256QAM.
    ULPHY_QAM256 = 8,
}

/// A cyclic prefix.
#[repr(u32)]
pub enum ulphy_cp {
    /// 14 symbols in an NR slot or LTE subframe.
    ULPHY_CP_NORMAL = 0,
    /// 12 symbols.
    ULPHY_CP_EXTENDED = 1,
}

/// How a handle is built. Each constructor reads the members that concern it, and takes null for the defaults.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_options {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_isa`.
    pub isa: u32,
    /// The most layers in a PUSCH, 1..=4, and no more than a receiver's antennas. Default 1.
    pub max_layers: u32,
    /// A receiver's antennas, 1..=8. Default 1.
    pub antennas: u32,
    /// The most LDPC or turbo iterations for a code block, 1..=255. Default `ULPHY_NONE`: the decoder's own limit.
    pub max_iterations: u32,
    /// A PUCCH receiver's target probability of taking DTX for a transmission, between 0 and 1. Default 0.01.
    pub false_alarm_rate: f64,
}

growable!(ulphy_options, ulphy_options_init, last: false_alarm_rate,
    max_layers: 1,
    antennas: 1,
    max_iterations: ULPHY_NONE,
    false_alarm_rate: ulphy::nr::pucch::Receiver::DEFAULT_FALSE_ALARM_RATE,
);

/// The library's version, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn ulphy_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The `ulphy_isa` that `ULPHY_ISA_BEST` stands for on this CPU.
#[unsafe(no_mangle)]
pub extern "C" fn ulphy_best_isa() -> u32 {
    (match Isa::best().name() {
        "avx2" => ULPHY_ISA_AVX2,
        "avx512" => ULPHY_ISA_AVX512,
        "neon" => ULPHY_ISA_NEON,
        _ => ULPHY_ISA_PORTABLE,
    }) as u32
}

pub(crate) unsafe fn read_options(options: *const ulphy_options) -> Outcome<(ulphy_options, Isa)> {
    let options = read_or_default("options", options)?;
    Ok((options, isa(options.isa)?))
}

pub(crate) fn isa(value: u32) -> Outcome<Isa> {
    let name = choose!("isa", value,
        ULPHY_ISA_BEST => Isa::best().name(),
        ULPHY_ISA_PORTABLE => "portable",
        ULPHY_ISA_AVX2 => "avx2",
        ULPHY_ISA_AVX512 => "avx512",
        ULPHY_ISA_NEON => "neon",
    );
    name.parse().map_err(|error| Failure::new(ULPHY_ERROR_VALUE, "isa", format_args!("is {value}, but {error}")))
}

pub(crate) fn modulation(field: &str, value: u32) -> Outcome<Modulation> {
    Ok(choose!(field, value,
        ULPHY_PI2_BPSK => Modulation::Pi2Bpsk,
        ULPHY_QPSK => Modulation::Qpsk,
        ULPHY_QAM16 => Modulation::Qam16,
        ULPHY_QAM64 => Modulation::Qam64,
        ULPHY_QAM256 => Modulation::Qam256,
    ))
}

pub(crate) fn cyclic_prefix(value: u32) -> Outcome<CyclicPrefix> {
    Ok(choose!("cp", value, ULPHY_CP_NORMAL => CyclicPrefix::Normal, ULPHY_CP_EXTENDED => CyclicPrefix::Extended))
}
