//! Where a transmission on an LAA cell starts (TS 36.211 §5.6).

/// The instant in a subframe at which the signal starts: the PUSCH starting position after listen-before-talk (LBT).
///
/// The waveform is zero before it. An onset inside a symbol fills the rest of that symbol by extending the next one's
/// cyclic prefix. [`Plan::onset`](super::pusch::Plan::onset) gives the onset of a grant.
#[doc(alias = "starting position", alias = "LBT")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Onset {
    /// The symbol of the subframe in which it lies.
    pub(crate) symbol: usize,
    /// N_start^FS3 in hundredths of T_s, a unit in which a microsecond is a whole number. With 0 the whole symbol is
    /// sent.
    pub(crate) delay: u32,
}

impl Onset {
    /// The start of the subframe.
    pub const SUBFRAME: Self = Self { symbol: 0, delay: 0 };
    /// The start of the second slot under the normal CP, which is the only one on an LAA cell.
    pub const SECOND_SLOT: Self = Self { symbol: 7, delay: 0 };

    /// The length of a slot's first symbol, in the units of `delay`.
    pub(crate) const FIRST_SYMBOL: u32 = 100 * (160 + 2048);
    /// A microsecond, in the same units.
    pub(crate) const MICROSECOND: u32 = 3072;
}
