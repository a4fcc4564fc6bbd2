//! The grant of an LTE SRS.

use ulphy::lte::srs::Grant;

use crate::lte::duplex::duplex;
use crate::*;

/// One UE's SRS, and the subframe to plan it for. The defaults give an aperiodic SRS on one port in FDD: set
/// `freq_hopping_c_srs`, and for a periodic one `config_index`, `frame` and `subframe`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_srs_grant {
    /// The struct's size.
    pub size: u32,
    /// The system frame number, 0..=1023.
    pub frame: u32,
    /// The subframe's number in its frame, 0..=9.
    pub subframe: u32,
    /// `srs-ConfigIndex` of a periodic SRS, 0..=644; up to 636 in FDD. Default `ULPHY_NONE`: aperiodic, without hopping.
    pub config_index: u32,
    /// In place of that, `srs-ConfigIndexAp`: up to 16 in FDD, and 1 to 24 in TDD. Default `ULPHY_NONE`. Without either
    /// index, the SRS takes the last symbol that it can have in `subframe`.
    pub config_index_ap: u32,
    /// `srs-AntennaPort`: 1, 2 or, with a comb of 2, 4. Default 1.
    pub nrof_srs_ports: u32,
    /// `freqDomainPosition`, 0..=23.
    pub freq_domain_position: u32,
    /// `srs-BandwidthConfig`, 0..=7. Its widest bandwidth must fit into the cell.
    pub freq_hopping_c_srs: u32,
    /// `srs-Bandwidth`, 0..=3.
    pub freq_hopping_b_srs: u32,
    /// `srs-HoppingBandwidth`, 0..=3. A periodic SRS hops if this is less than `freq_hopping_b_srs`.
    pub freq_hopping_b_hop: u32,
    /// `transmissionCombNum`: 2 or 4. Default 2.
    pub transmission_comb_size: u32,
    /// `transmissionComb`, below the comb's size.
    pub transmission_comb_comb_offset: u32,
    /// `cyclicShift`, 0..=11; up to 7 on a comb of 2.
    pub transmission_comb_cyclic_shift: u32,
    /// Flag: `groupHoppingEnabled`.
    pub group_hopping: u32,
    /// Flag: `sequenceHoppingEnabled`.
    pub sequence_hopping: u32,
    /// `groupAssignmentPUSCH`, 0..=29.
    pub delta_ss: u32,
    /// `srs-VirtualCellID`, 0..=503. Default `ULPHY_NONE`: the cell's identity.
    pub n_id: u32,
    /// TDD's uplink-downlink configuration, 0..=6. Default `ULPHY_NONE`: FDD, where the next four keep their defaults.
    pub tdd_config: u32,
    /// The symbols of UpPTS by `specialSubframePatterns`, 1..=2. Default 1.
    pub uppts_symbols: u32,
    /// `srs-UpPtsAdd`: 0, 2 or 4 symbols before those. If there are any, the SRS uses them alone.
    pub uppts_additional_symbols: u32,
    /// Flag: `srs-MaxUpPts`.
    pub uppts_max_up_pts: u32,
    /// N_RA, the PRACH resources of format 4 in this UpPTS, 0..=6. An SRS that would overlap them is not sent.
    pub uppts_n_ra: u32,
}

growable!(ulphy_lte_srs_grant, ulphy_lte_srs_grant_init, last: uppts_n_ra,
    config_index: ULPHY_NONE,
    config_index_ap: ULPHY_NONE,
    nrof_srs_ports: 1,
    transmission_comb_size: 2,
    n_id: ULPHY_NONE,
    tdd_config: ULPHY_NONE,
    uppts_symbols: 1,
);

impl ulphy_lte_srs_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        let mut grant = Grant::new(int!(self.freq_hopping_c_srs));
        (grant.frame, grant.subframe) = (int!(self.frame), int!(self.subframe));
        (grant.config_index, grant.config_index_ap) = (optional!(self.config_index), optional!(self.config_index_ap));
        grant.nrof_srs_ports = int!(self.nrof_srs_ports);
        grant.freq_domain_position = int!(self.freq_domain_position);
        grant.freq_hopping.b_srs = int!(self.freq_hopping_b_srs);
        grant.freq_hopping.b_hop = int!(self.freq_hopping_b_hop);
        grant.transmission_comb.size = int!(self.transmission_comb_size);
        grant.transmission_comb.comb_offset = int!(self.transmission_comb_comb_offset);
        grant.transmission_comb.cyclic_shift = int!(self.transmission_comb_cyclic_shift);
        (grant.group_hopping, grant.sequence_hopping) = (flag!(self.group_hopping), flag!(self.sequence_hopping));
        (grant.delta_ss, grant.n_id) = (int!(self.delta_ss), optional!(self.n_id));
        grant.duplex = duplex(self.tdd_config)?;
        grant.uppts.symbols = int!(self.uppts_symbols);
        grant.uppts.additional_symbols = int!(self.uppts_additional_symbols);
        (grant.uppts.max_up_pts, grant.uppts.n_ra) = (flag!(self.uppts_max_up_pts), int!(self.uppts_n_ra));
        Ok(grant)
    }
}
