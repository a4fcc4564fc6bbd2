//! Modulation and coding schemes, and transport block sizes (TS 36.213 §8.6.1, §8.6.2).

mod size;
mod table;
mod translation;

pub use self::size::TbsIndex;
pub(super) use self::size::tbs;
use crate::error::{Error, check_range};
use crate::signal::Modulation;

const CLAUSE: &str = "TS 36.213 §8.6.1";
/// The highest I_MCS that is not reserved.
const LAST_ENTRY: u8 = 28;

/// An entry of an MCS table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Mcs {
    /// I_MCS.
    pub index: u8,
    /// The modulation.
    pub modulation: Modulation,
    /// I_TBS, the row of the TBS table.
    pub tbs_index: TbsIndex,
}

impl Mcs {
    /// The same TBS with a modulation no higher than `highest`: 16QAM for a UE without 64QAM, or QPSK under TTI
    /// bundling.
    #[must_use]
    pub const fn limited_to(self, highest: Modulation) -> Self {
        if highest.bits_per_symbol() < self.modulation.bits_per_symbol() {
            Self { modulation: highest, ..self }
        } else {
            self
        }
    }
}

/// A table of modulation and coding schemes.
///
/// ```
/// use ulphy::Modulation;
/// use ulphy::lte::pusch::{McsTable, TbsIndex};
///
/// let mcs = McsTable::Qam64.mcs(24)?.limited_to(Modulation::Qam16);
/// assert_eq!((mcs.modulation, mcs.tbs_index), (Modulation::Qam16, TbsIndex::new(22)?));
/// assert_eq!(McsTable::Qam64.redundancy_version(30)?, 2);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum McsTable {
    /// Table 8.6.1-1.
    #[default]
    Qam64,
    /// Table 8.6.1-3.
    Qam256,
}

impl McsTable {
    /// The entry I_MCS = `index`, 0..=28.
    ///
    /// The reserved entries of a retransmission are refused. For those, join [`McsTable::redundancy_version`] with the
    /// first transmission's modulation and TBS.
    pub fn mcs(self, index: u8) -> Result<Mcs, Error> {
        use Modulation::{Qam16, Qam64, Qam256, Qpsk};

        check_range("mcs.index", index, 0..=LAST_ENTRY, CLAUSE)?;
        let row = TbsIndex::new;
        let (modulation, tbs_index) = match (self, index) {
            (Self::Qam64, ..=10) => (Qpsk, row(index)?),
            (Self::Qam64, 11..=20) => (Qam16, row(index - 1)?),
            (Self::Qam64, 21..) => (Qam64, row(index - 2)?),
            (Self::Qam256, ..=5) => (Qpsk, row(2 * index)?),
            (Self::Qam256, 6..=9) => (Qam16, row(index + 5)?),
            (Self::Qam256, 10..=13) => (Qam16, row(index + 6)?),
            (Self::Qam256, 14..=19) => (Qam64, row(index + 6)?),
            (Self::Qam256, 20..=22) => (Qam64, row(index + 7)?),
            (Self::Qam256, 23..=25) => (Qam256, row(index + 7)?),
            (Self::Qam256, 26) => (Qam256, TbsIndex::ROW_32A),
            (Self::Qam256, 27..) => (Qam256, row(index + 6)?),
        };
        Ok(Mcs { index, modulation, tbs_index })
    }

    /// The redundancy version of I_MCS = `index`, 0..=31: 1, 2 and 3 for the reserved entries, else 0.
    ///
    /// The DCI of an LAA cell, a short TTI or short processing time has a field of its own for it instead.
    #[doc(alias = "RV")]
    pub fn redundancy_version(self, index: u8) -> Result<u8, Error> {
        check_range("mcs.index", index, 0..=31, CLAUSE)?;
        Ok(index.saturating_sub(LAST_ENTRY))
    }
}
