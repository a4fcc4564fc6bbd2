//! Log-likelihood ratios (LLRs): a byte for each coded bit, in the specification's order.

mod descramble;

pub use descramble::descramble;

/// ln(P(0) / P(1)) in units of 1 / [`UNITS_PER_NAT`]. Zero is an erasure, and sums saturate.
pub type Llr = i8;

/// The most LLRs of one modulation symbol.
pub const MAX_ORDER: usize = 8;

/// The scale of an [`Llr`].
pub const UNITS_PER_NAT: f32 = 4.0;

/// The demapper's greatest magnitude, which leaves room to combine two transmissions.
pub const MAX: Llr = 63;

/// Turns the second LLR of a descrambled `symbol`, a placeholder y, into an LLR of its first bit. The transmitter sets
/// y to the first bit after scrambling it with the lowest bit of `scrambling`. A second call undoes the first.
#[inline]
pub fn align_repeat(scrambling: u64, symbol: &mut [Llr]) {
    if (scrambling ^ scrambling >> 1) & 1 == 1 {
        symbol[1] = symbol[1].saturating_neg();
    }
}
