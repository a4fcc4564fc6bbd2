//! The grant of a random access response (TS 38.213 §8.2).

use super::{Dci, Format, SearchSpace};
use crate::error::{Error, check_range};

const CLAUSE: &str = "TS 38.213 Table 8.2-1";

/// The 27-bit uplink grant of a random access response, or RAR (TS 38.213 §8.2). A fallbackRAR has the same.
///
/// ```
/// use ulphy::nr::dci::RarGrant;
///
/// let rar = RarGrant::from_bits(0b0_00000001101000_0010_0001_011_0, false)?;
/// assert_eq!((rar.frequency_assignment, rar.time_assignment, rar.mcs_index, rar.tpc_db()), (104, 2, 1, 0));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RarGrant {
    /// The frequency hopping flag.
    pub hopping: bool,
    /// The PUSCH frequency resource allocation: 14 bits, or 12 on shared spectrum. In a narrow initial bandwidth part
    /// only the LSBs that format 0_0 would have count. With hopping, the hopping bits are at the top of those that do.
    pub frequency_assignment: u16,
    /// The PUSCH time resource allocation, 0..=15.
    pub time_assignment: u8,
    /// The MCS field, 0..=15.
    pub mcs_index: u8,
    /// The TPC command, 0..=7.
    pub tpc: u8,
    /// The CSI request, which is reserved.
    pub csi_request: bool,
    /// ChannelAccess-CPext, 0..=3. The grant has it on shared spectrum, and only there.
    pub channel_access: Option<u8>,
}

impl RarGrant {
    /// Splits the 27 `bits`, of which the hopping flag is the MSB.
    pub fn from_bits(bits: u32, shared_spectrum: bool) -> Result<Self, Error> {
        check_range("bits", bits, 0..=(1 << 27) - 1, CLAUSE)?;
        let rest = (bits % (1 << 26)) >> if shared_spectrum { 2 } else { 0 };
        Ok(Self {
            hopping: bits >> 26 == 1,
            frequency_assignment: (rest >> 12) as u16,
            time_assignment: (rest >> 8 & 0xf) as u8,
            mcs_index: (rest >> 4 & 0xf) as u8,
            tpc: (rest >> 1 & 7) as u8,
            csi_request: rest & 1 == 1,
            channel_access: shared_spectrum.then_some((bits & 3) as u8),
        })
    }

    /// The inverse of [`RarGrant::from_bits`].
    pub fn to_bits(&self) -> Result<u32, Error> {
        self.validate()?;
        let high = u32::from(self.frequency_assignment) << 12 | u32::from(self.time_assignment) << 8;
        let rest = high | u32::from(self.mcs_index) << 4 | u32::from(self.tpc) << 1 | u32::from(self.csi_request);
        Ok(u32::from(self.hopping) << 26 | self.channel_access.map_or(rest, |last| rest << 2 | u32::from(last)))
    }

    /// δ_msg2, the TPC command in dB: −6 to 8 (Table 8.2-2).
    pub fn tpc_db(&self) -> i16 {
        2 * i16::from(self.tpc) - 6
    }

    /// The width of the frequency resource allocation.
    pub(super) fn frequency_bits(&self) -> u8 {
        if self.channel_access.is_some() { 12 } else { 14 }
    }

    /// Checks the fields, and gives the format 0_0 that is nearest to them.
    pub(super) fn as_dci(&self) -> Result<Dci, Error> {
        self.validate()?;
        Ok(Dci {
            search_space: SearchSpace::Coreset0,
            time_assignment: self.time_assignment,
            hopping: self.hopping,
            ..Dci::new(Format::F0_0, self.frequency_assignment.into(), self.mcs_index, false)
        })
    }

    fn validate(&self) -> Result<(), Error> {
        check_range("frequency_assignment", self.frequency_assignment, 0..=(1 << self.frequency_bits()) - 1, CLAUSE)?;
        check_range("time_assignment", self.time_assignment, 0..=15, CLAUSE)?;
        check_range("mcs_index", self.mcs_index, 0..=15, CLAUSE)?;
        check_range("tpc", self.tpc, 0..=7, CLAUSE)?;
        check_range("channel_access", self.channel_access.unwrap_or(0), 0..=3, CLAUSE)
    }
}
