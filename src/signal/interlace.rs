//! The DCI field that selects interlaces, which LTE and NR share (TS 36.213 §8.1.4, TS 38.214 §6.1.2.2.3).
//!
//! Bit `i` of a set stands for interlace `i`.

use super::riv;

/// The interlaces that RIV 55 to 62 select, which are not consecutive.
const SCATTERED: [&[u8]; 8] =
    [&[0, 5], &[0, 1, 5, 6], &[1, 6], &[1, 2, 3, 4, 6, 7, 8, 9], &[2, 7], &[2, 3, 4, 7, 8, 9], &[3, 8], &[4, 9]];
/// The number of ways to choose consecutive interlaces out of ten.
const RUNS: u8 = riv::count(10) as u8;

/// The field's form, which follows from the number of interlaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InterlaceField {
    /// Five interlaces: a bit each, with interlace 0 in the MSB.
    Bitmap,
    /// Ten interlaces: a resource indication value (RIV).
    Riv,
}

impl InterlaceField {
    /// The values that select at least one interlace.
    pub(crate) fn values(self) -> std::ops::RangeInclusive<u8> {
        match self {
            Self::Bitmap => 1..=31,
            Self::Riv => 0..=RUNS + SCATTERED.len() as u8 - 1,
        }
    }

    /// The set that `value`, one of [`InterlaceField::values`], selects.
    pub(crate) fn decode(self, value: u8) -> u16 {
        match (self, value.checked_sub(RUNS)) {
            (Self::Bitmap, _) => u16::from(value.reverse_bits() >> 3),
            (Self::Riv, Some(at)) => SCATTERED[usize::from(at)].iter().map(|index| 1 << index).sum(),
            (Self::Riv, None) => {
                let (start, len) = riv::decode(10, value.into());
                ((1 << len) - 1) << start
            }
        }
    }

    /// The value that selects `set`, if there is one.
    pub(crate) fn encode(self, set: u16) -> Option<u8> {
        self.values().find(|&value| self.decode(value) == set)
    }
}
