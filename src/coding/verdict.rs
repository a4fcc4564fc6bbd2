//! The outcome of decoding a UCI field.

/// How far a decoded UCI field can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
#[doc(alias("DTX", "UCI status"))]
pub enum Verdict {
    /// The CRC failed, or noise could have passed it as well, or nothing was received (DTX). The bits are zeros.
    Failed,
    /// The field has no CRC, and these are the maximum-likelihood bits, but noise or other data could have given them.
    /// Treat a HARQ-ACK as DTX; a CSI report that is known to be present may be used.
    Doubtful,
    /// The field has no CRC, and noise or other data would match it as well with a probability below 1%. A field too
    /// short for that test is detected if none of its LLRs disagrees. A tie between two messages is never detected.
    Detected,
    /// The CRC passed, and noise would match these bits as well with a probability of at most 1/256.
    Verified,
}

impl Verdict {
    /// Whether the field was [detected](Self::Detected) or [verified](Self::Verified).
    pub const fn is_reliable(self) -> bool {
        matches!(self, Self::Detected | Self::Verified)
    }
}
