//! What a UE is told about its SRS.

use super::{MAPPING, PROCEDURE, SEQUENCE};
use crate::error::{Error, check_range, require};
use crate::lte::Duplex;
use crate::signal::sounding::{Comb, FreqHopping, TransmissionComb};

/// One UE's SRS configuration, and the subframe to plan it for.
///
/// With `config_index` it is periodic (trigger type 0). Otherwise it is aperiodic (trigger type 1) and does not hop;
/// planning it means that it was requested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grant {
    /// n_f, the system frame number, 0..=1023.
    pub frame: u16,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u8,
    /// I_SRS (`srs-ConfigIndex`), which gives the periodicity and the offset: 0..=636 in FDD, 0..=644 in TDD.
    pub config_index: Option<u16>,
    /// I_SRS of an aperiodic SRS (`srs-ConfigIndexAp`): 0..=16 in FDD, 1..=24 in TDD. Without either index, the SRS
    /// takes the last symbol that it can have in `subframe`.
    pub config_index_ap: Option<u8>,
    /// N_ap (`srs-AntennaPort`): 1, 2 or, with a comb of 2, 4.
    pub nrof_srs_ports: u8,
    /// n_RRC (`freqDomainPosition`), 0..=23.
    pub freq_domain_position: u8,
    /// The bandwidths.
    pub freq_hopping: FreqHopping,
    /// The comb and the cyclic shift.
    pub transmission_comb: TransmissionComb,
    /// The cell's `groupHoppingEnabled`.
    pub group_hopping: bool,
    /// The cell's `sequenceHoppingEnabled`. It has no effect under group hopping.
    pub sequence_hopping: bool,
    /// Δ_ss (`groupAssignmentPUSCH`), 0..=29. It seeds the sequence hopping, and does not change the group.
    pub delta_ss: u8,
    /// n_ID^SRS (`srs-VirtualCellID` with `srs-VirtualCellID-AllSRS`), 0..=503, in place of the cell's identity.
    pub n_id: Option<u16>,
    /// FDD or TDD.
    pub duplex: Duplex,
    /// The special subframes of TDD. In FDD it must stay at its default.
    pub uppts: UpPts,
}

/// The UpPTS of a TDD cell's special subframes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "special subframe")]
pub struct UpPts {
    /// Its symbols by `specialSubframePatterns` (TS 36.211 Table 4.2-1): 1, the default, or 2.
    pub symbols: u8,
    /// X (`srs-UpPtsAdd`): 0, 2 or 4 symbols before those. If there are any, the SRS uses them alone.
    pub additional_symbols: u8,
    /// `srs-MaxUpPts`: m_SRS,0 becomes the widest that leaves room for the PRACH.
    pub max_up_pts: bool,
    /// N_RA, the PRACH resources of format 4 in this UpPTS, 0..=6. An SRS that would overlap them is not sent.
    pub n_ra: u8,
}

impl Grant {
    /// An aperiodic SRS on one port over the whole bandwidth of `c_srs`, in subframe 0 of an FDD cell.
    pub fn new(c_srs: u8) -> Self {
        Self {
            frame: 0,
            subframe: 0,
            config_index: None,
            config_index_ap: None,
            nrof_srs_ports: 1,
            freq_domain_position: 0,
            freq_hopping: FreqHopping { c_srs, ..FreqHopping::default() },
            transmission_comb: TransmissionComb::default(),
            group_hopping: false,
            sequence_hopping: false,
            delta_ss: 0,
            n_id: None,
            duplex: Duplex::FDD,
            uppts: UpPts::default(),
        }
    }

    /// The same, but periodic.
    pub fn periodic(c_srs: u8, config_index: u16) -> Self {
        Self { config_index: Some(config_index), ..Self::new(c_srs) }
    }

    /// Checks all but the timing and `c_srs`, and returns the comb.
    pub(super) fn validate(&self) -> Result<Comb, Error> {
        let size = self.transmission_comb.size;
        let comb = match size {
            2 => Comb::Two,
            4 => Comb::Four,
            _ => return Err(Error::not_allowed("transmission_comb.size", size, "2 or 4", SEQUENCE)),
        };
        self.transmission_comb.check(comb, MAPPING, SEQUENCE)?;
        match (self.nrof_srs_ports, comb) {
            (1 | 2, _) | (4, Comb::Two) => {}
            (ports, Comb::Two) => return Err(Error::not_allowed("nrof_srs_ports", ports, "1, 2 or 4", PROCEDURE)),
            (ports, _) => return Err(Error::not_allowed("nrof_srs_ports", ports, "1 or 2 on a comb of 4", PROCEDURE)),
        }
        check_range("freq_domain_position", self.freq_domain_position, 0..=23, MAPPING)?;
        self.freq_hopping.check_levels(MAPPING)?;
        check_range("delta_ss", self.delta_ss, 0..=29, "TS 36.211 §5.5.1.3")?;
        check_range("n_id", self.n_id.unwrap_or(0), 0..=503, "TS 36.211 §5.5.1.5")?;
        Ok(comb)
    }
}

impl Default for UpPts {
    fn default() -> Self {
        Self { symbols: 1, additional_symbols: 0, max_up_pts: false, n_ra: 0 }
    }
}

impl UpPts {
    pub(super) fn validate(&self, duplex: Duplex) -> Result<(), Error> {
        const CLAUSE: &str = "TS 36.211 §4.2";
        check_range("uppts.symbols", self.symbols, 1..=2, CLAUSE)?;
        if !matches!(self.additional_symbols, 0 | 2 | 4) {
            return Err(Error::not_allowed("uppts.additional_symbols", self.additional_symbols, "0, 2 or 4", CLAUSE));
        }
        check_range("uppts.n_ra", self.n_ra, 0..=6, "TS 36.211 §5.7.1")?;
        require(duplex.is_tdd() || *self == Self::default(), "uppts", "needs TDD: set tdd_config", CLAUSE)
    }
}
