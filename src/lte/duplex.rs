//! FDD, or TDD with its uplink-downlink configuration.

use crate::error::{Error, check_range};

const CLAUSE: &str = "TS 36.211 Table 4.2-2";

/// The subframes of each uplink-downlink configuration (TS 36.211 Table 4.2-2).
const CONFIGURATIONS: [&[u8; 10]; 7] =
    [b"DSUUUDSUUU", b"DSUUDDSUUD", b"DSUDDDSUDD", b"DSUUUDDDDD", b"DSUUDDDDDD", b"DSUDDDDDDD", b"DSUUUDSUUD"];

/// A cell's frame structure: type 1 (FDD, the default), or type 2 (TDD) with its uplink-downlink configuration.
///
/// ```
/// use ulphy::lte::{Duplex, SubframeKind};
///
/// let duplex = Duplex::tdd(3)?;
/// assert_eq!(duplex.subframe_kind(1), SubframeKind::Special);
/// assert_eq!(duplex.subframe_kind(6), SubframeKind::Downlink);
/// assert_eq!(duplex.switch_period_ms(), Some(10));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Duplex {
    tdd_config: Option<u8>,
}

/// What a subframe of the uplink's carrier is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SubframeKind {
    /// The downlink.
    Downlink,
    /// DwPTS, the guard period and UpPTS.
    Special,
    /// The uplink.
    Uplink,
}

impl Duplex {
    /// FDD.
    pub const FDD: Self = Self { tdd_config: None };

    /// TDD with the uplink-downlink configuration `config` (`subframeAssignment`), 0..=6.
    pub fn tdd(config: u8) -> Result<Self, Error> {
        check_range("tdd_config", config, 0..=6, CLAUSE)?;
        Ok(Self { tdd_config: Some(config) })
    }

    /// The uplink-downlink configuration, 0..=6, or `None` in FDD.
    pub const fn tdd_config(self) -> Option<u8> {
        self.tdd_config
    }

    /// Whether this is TDD.
    pub const fn is_tdd(self) -> bool {
        self.tdd_config.is_some()
    }

    /// The kind of `subframe`, which counts modulo 10. In FDD, every subframe is an uplink subframe.
    pub const fn subframe_kind(self, subframe: u8) -> SubframeKind {
        let Some(config) = self.tdd_config else { return SubframeKind::Uplink };
        match CONFIGURATIONS[config as usize][subframe as usize % 10] {
            b'D' => SubframeKind::Downlink,
            b'S' => SubframeKind::Special,
            _ => SubframeKind::Uplink,
        }
    }

    /// Whether the whole of `subframe`, which counts modulo 10, is for the uplink.
    pub const fn is_uplink(self, subframe: u8) -> bool {
        matches!(self.subframe_kind(subframe), SubframeKind::Uplink)
    }

    /// The downlink-to-uplink switch-point periodicity in milliseconds, 5 or 10, or `None` in FDD.
    pub const fn switch_period_ms(self) -> Option<u8> {
        match self.subframe_kind(6) {
            SubframeKind::Special => Some(5),
            SubframeKind::Downlink => Some(10),
            SubframeKind::Uplink => None,
        }
    }
}
