//! UE processing capabilities (TS 38.214 §5.3, §6.4).

/// A UE processing capability.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capability {
    /// Capability 1.
    #[default]
    One,
    /// Capability 2 (`processingType2Enabled`). It does not exist at 120 kHz, where capability 1 holds.
    Two,
}

impl Capability {
    /// Twice N_2 at numerology `mu` (TS 38.214 Tables 6.4-1 and 6.4-2).
    pub(crate) fn preparation_half_symbols(self, mu: u32) -> i64 {
        [[20, 24, 46, 72], [10, 11, 22, 72]][self as usize][mu as usize]
    }
}
