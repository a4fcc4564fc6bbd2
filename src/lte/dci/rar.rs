//! The grant of a random access response (TS 36.213 §6.1.1, §6.2).

use super::assignment_bits;
use super::resources::Resources;
use crate::error::{Error, check_range};
use crate::lte::Duplex;

const CLAUSE: &str = "TS 36.213 §6.2";
/// The width of the fixed size resource block assignment.
const ASSIGNMENT_BITS: u32 = 10;

/// The 20-bit uplink grant of a random access response, or RAR (TS 36.213 §6.2).
///
/// ```
/// use ulphy::lte::Duplex;
/// use ulphy::lte::dci::RarGrant;
///
/// let rar = RarGrant::from_bits(0b0_0000110100_0000_011_1_0)?;
/// assert_eq!((rar.resource_assignment, rar.tpc_db(), rar.delay(Duplex::FDD, 0)?), (52, 0, 7));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RarGrant {
    /// The hopping flag.
    pub hopping: bool,
    /// The fixed size resource block assignment, 0..=1023. In a cell of up to 44 PRBs only its
    /// [`assignment_bits`] LSBs count. With hopping, the hopping bits are at the top of those that count.
    pub resource_assignment: u16,
    /// The truncated I_MCS, 0..=15.
    pub mcs_index: u8,
    /// The TPC command, 0..=7.
    pub tpc: u8,
    /// The UL delay: the PUSCH waits for one more uplink subframe.
    pub ul_delay: bool,
    /// The CSI request, which is reserved in contention-based random access.
    pub csi_request: bool,
}

impl RarGrant {
    /// Splits the 20 `bits`, of which the hopping flag is the MSB.
    pub fn from_bits(bits: u32) -> Result<Self, Error> {
        check_range("bits", bits, 0..=(1 << 20) - 1, CLAUSE)?;
        Ok(Self {
            hopping: bits >> 19 == 1,
            resource_assignment: (bits >> 9 & 0x3ff) as u16,
            mcs_index: (bits >> 5 & 0xf) as u8,
            tpc: (bits >> 2 & 7) as u8,
            ul_delay: bits & 2 != 0,
            csi_request: bits & 1 != 0,
        })
    }

    /// The inverse of [`RarGrant::from_bits`].
    pub fn to_bits(&self) -> Result<u32, Error> {
        self.validate()?;
        let high = u32::from(self.hopping) << 19 | u32::from(self.resource_assignment) << 9;
        let low = u32::from(self.tpc) << 2 | u32::from(self.ul_delay) << 1 | u32::from(self.csi_request);
        Ok(high | u32::from(self.mcs_index) << 5 | low)
    }

    /// δ_msg2, the TPC command in dB: −6 to 8 (Table 6.2-1).
    pub fn tpc_db(&self) -> i16 {
        2 * i16::from(self.tpc) - 6
    }

    /// The subframes from an RAR in `subframe` to its PUSCH: at least 6, and with the UL delay (§6.1.1).
    pub fn delay(&self, duplex: Duplex, subframe: u8) -> Result<u8, Error> {
        check_range("subframe", subframe, 0..=9, "TS 36.211 §4")?;
        let refusal = Error::not_allowed("subframe", subframe, "a downlink or special one", "TS 36.211 Table 4.2-2");
        let mut uplinks = (6..26).filter(|delay| duplex.is_uplink(subframe + delay));
        uplinks.nth(self.ul_delay.into()).filter(|_| !duplex.is_tdd() || !duplex.is_uplink(subframe)).ok_or(refusal)
    }

    fn validate(&self) -> Result<(), Error> {
        check_range("resource_assignment", self.resource_assignment, 0..=(1 << ASSIGNMENT_BITS) - 1, CLAUSE)?;
        check_range("mcs_index", self.mcs_index, 0..=15, CLAUSE)?;
        check_range("tpc", self.tpc, 0..=7, CLAUSE)
    }

    /// Checks the fields, and reads the resource block assignment.
    pub(super) fn resources(&self, n_prb: u16) -> Result<Resources, Error> {
        self.validate()?;
        // The zeros that a wide cell inserts lie on top of the RIV, and leave its value as it is.
        let bits = assignment_bits(n_prb)?.min(ASSIGNMENT_BITS);
        Resources::type_0(n_prb, self.hopping, self.resource_assignment % (1 << bits), bits)
    }
}
