//! The UCI types, and the resource elements (REs) that each takes on a PUSCH.

use ulphy::{lte, nr};

pub use self::{ulphy_control::*, ulphy_limit::*};
use crate::ULPHY_NONE;

/// A type of uplink control information (UCI).
#[repr(u32)]
pub enum ulphy_control {
    /// HARQ-ACK on a PUSCH, or on an LTE PUCCH.
    ULPHY_ACK = 0,
    /// CSI part 1 on an NR PUSCH.
    ULPHY_CSI1 = 1,
    /// CSI part 2 on an NR PUSCH or PUCCH.
    ULPHY_CSI2 = 2,
    /// The bits that an NR PUCCH grant's `uci_bits` counts.
    ULPHY_UCI = 3,
    /// RI or CRI in LTE.
    ULPHY_RI = 4,
    /// CQI and PMI in LTE; on a PUCCH, any CSI report.
    ULPHY_CQI = 5,
    /// AUL-UCI, the UCI of LTE's autonomous uplink.
    ULPHY_AUL_UCI = 6,
}

/// The term of the formula that determined Q′, the number of coded modulation symbols of a UCI type.
#[repr(u32)]
pub enum ulphy_limit {
    /// The payload size scaled by the beta offset: no bound was reached.
    ULPHY_LIMIT_BETA = 0,
    /// All the remaining REs, on a PUSCH without UL-SCH.
    ULPHY_LIMIT_REMAINDER = 1,
    /// NR: the upper bound, which is the fraction α (`scaling`) of the REs.
    ULPHY_LIMIT_ALPHA = 2,
    /// NR: `proposals_payload_ratio_split`.
    ULPHY_LIMIT_PAYLOAD_RATIO = 3,
    /// LTE: the formula's upper bound.
    ULPHY_LIMIT_MAXIMUM = 4,
    /// LTE: the lower bound Q′_min, with two transport blocks.
    ULPHY_LIMIT_MINIMUM = 5,
    /// LTE: the number of entries that the channel interleaver has for this UCI type.
    ULPHY_LIMIT_ROOM = 6,
}

/// The resources that one UCI type takes on a PUSCH.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_share {
    /// The struct's size.
    pub size: u32,
    /// O, the bits without their CRC.
    pub payload_bits: u32,
    /// Q′, the coded modulation symbols (REs) on each layer.
    pub elements: u32,
    /// A `ulphy_limit`.
    pub limit: u32,
    /// NR: G, the coded bits.
    pub coded_bits: u32,
    /// LTE: Q′ as the beta offset gives it, before any bound applies.
    pub wanted: u32,
    /// LTE: the modulation symbols that do not fit the interleaver, which `ULPHY_OVERFLOW_DROP` does not send.
    pub surplus: u32,
}

growable!(ulphy_share, ulphy_share_init, last: surplus);

impl From<nr::pusch::Share> for ulphy_share {
    fn from(share: nr::pusch::Share) -> Self {
        use nr::pusch::Limit;
        Self {
            payload_bits: share.payload_bits as u32,
            elements: share.elements as u32,
            coded_bits: share.coded_bits as u32,
            limit: match share.limit {
                Limit::Beta => ULPHY_LIMIT_BETA as u32,
                Limit::Remainder => ULPHY_LIMIT_REMAINDER as u32,
                Limit::Alpha => ULPHY_LIMIT_ALPHA as u32,
                Limit::PayloadRatio => ULPHY_LIMIT_PAYLOAD_RATIO as u32,
                _ => ULPHY_NONE,
            },
            ..Self::default()
        }
    }
}

impl From<lte::pusch::Share> for ulphy_share {
    fn from(share: lte::pusch::Share) -> Self {
        use lte::pusch::Limit;
        Self {
            payload_bits: share.payload_bits as u32,
            elements: share.elements as u32,
            wanted: share.wanted as u32,
            surplus: share.surplus as u32,
            limit: match share.limit {
                Limit::Beta => ULPHY_LIMIT_BETA as u32,
                Limit::Remainder => ULPHY_LIMIT_REMAINDER as u32,
                Limit::Maximum => ULPHY_LIMIT_MAXIMUM as u32,
                Limit::Minimum => ULPHY_LIMIT_MINIMUM as u32,
                Limit::Room => ULPHY_LIMIT_ROOM as u32,
                _ => ULPHY_NONE,
            },
            ..Self::default()
        }
    }
}
