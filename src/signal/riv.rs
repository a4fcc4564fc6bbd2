//! The resource indication value (RIV), which numbers the runs of consecutive items among `n` (TS 36.213 §8.1.1,
//! TS 38.214 §6.1.2.2.2). The items are PRBs, interlaces or RB sets, or in NR's SLIV the 14 symbols of a slot.
//!
//! `n` is 1..=275.

/// How many runs there are. Their RIVs start at 0 and leave no gap.
pub(crate) const fn count(n: u16) -> u16 {
    (n as u32 * (n as u32 + 1) / 2) as u16
}

/// The width of a field that holds any of them.
pub(crate) const fn bits(n: u16) -> u32 {
    (count(n) as u32).next_power_of_two().ilog2()
}

/// The RIV of `len` items from `start` on, which lie within the `n`.
pub(crate) const fn encode(n: u16, start: u16, len: u16) -> u16 {
    if len - 1 <= n / 2 { n * (len - 1) + start } else { n * (n - len + 2) - 1 - start }
}

/// The start and the length of the run that has `riv`, which is below [`count`].
pub(crate) const fn decode(n: u16, riv: u16) -> (u16, u16) {
    let (high, low) = (riv / n, riv % n);
    if high + low < n { (low, high + 1) } else { (n - 1 - low, n + 1 - high) }
}
