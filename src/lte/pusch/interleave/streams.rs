//! One value for each of the streams that share the matrix.

/// One value for each stream: a buffer, say, or a count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Streams<T> {
    /// UL-SCH, after any CQI/PMI that precedes it (TS 36.212 §5.2.2.7).
    pub data: T,
    /// RI or CRI.
    pub ri: T,
    /// HARQ-ACK.
    pub ack: T,
    /// UCI that is confined to some columns: CQI/PMI in partial mode 1 (§5.2.2.7A), or AUL-UCI (§5.2.2.7B).
    pub confined: T,
}

/// The entries of each stream. Those that HARQ-ACK overwrites count for both.
pub type Counts = Streams<usize>;

impl<T> Streams<T> {
    /// The four values.
    pub const fn new(data: T, ri: T, ack: T, confined: T) -> Self {
        Self { data, ri, ack, confined }
    }
}
