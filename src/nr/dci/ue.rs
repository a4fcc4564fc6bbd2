//! What a grant takes from RRC.

use super::{
    BetaOffsets, ConfiguredTable, DmrsConfig, FrequencyHopping, HoppingOffsets, Mimo, Msg3Repetition,
    ResourceAllocation, TimeAllocations,
};
use crate::error::{Error, check_range, require};
use crate::nr::carrier::MAX_PRBS;
use crate::nr::interlace::RbSets;
use crate::nr::pusch::Alpha;
use crate::nr::{Carrier, RbgSize};
use crate::signal::PrbRange;

pub(super) const RRC: &str = "TS 38.331 §6.3.2";

/// A UE's configuration for the PUSCH of one bandwidth part. The gNB keeps the same for each UE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ue {
    /// The C-RNTI.
    pub rnti: u16,
    /// `mcs-C-RNTI`.
    pub mcs_c_rnti: Option<u16>,
    /// `sp-CSI-RNTI`.
    pub sp_csi_rnti: Option<u16>,

    /// The initial uplink bandwidth part, counted like the carrier's `bwp`. `None` says that it is the active one.
    pub initial_bwp: Option<PrbRange>,
    /// The initial part has another subcarrier spacing or CP than the active one, so that only its size counts.
    pub initial_bwp_other_numerology: bool,
    /// Format 0_0 takes its size from the initial part in a UE-specific search space too (TS 38.212 §7.3.1.0, step 4A).
    /// Its RIV is then scaled to the active part.
    pub format_0_0_sized_by_initial_bwp: bool,
    /// The RB sets of an interlaced carrier; `None` is the nominal ones.
    pub rb_sets: Option<RbSets>,

    /// `dmrs-TypeA-Position`: 2 or 3.
    pub type_a_position: u8,
    /// `msg3-transformPrecoder`, which also rules format 0_0.
    pub msg3_transform_precoder: bool,
    /// `groupHoppingEnabledTransformPrecoding`.
    pub group_hopping: bool,
    /// `pusch-TimeDomainAllocationList` of `PUSCH-ConfigCommon`: up to 16 rows.
    pub common_time_allocations: TimeAllocations,
    /// Set it if the UE's preamble asked for the repetition of Msg3.
    pub msg3_repetition: Option<Msg3Repetition>,

    /// `dataScramblingIdentityPUSCH`, 0..=1023.
    pub data_scrambling_id: Option<u16>,
    /// `txConfig`, and what else the layers and the precoder depend on.
    pub mimo: Mimo,
    /// `dmrs-UplinkForPUSCH-MappingTypeA`.
    pub dmrs_a: DmrsConfig,
    /// `dmrs-UplinkForPUSCH-MappingTypeB`.
    pub dmrs_b: DmrsConfig,
    /// `frequencyHopping`.
    pub frequency_hopping: Option<FrequencyHopping>,
    /// `frequencyHoppingOffsetLists`, which hopping needs.
    pub hopping_offsets: Option<HoppingOffsets>,
    /// `resourceAllocation`.
    pub resource_allocation: ResourceAllocation,
    /// `rbg-Size`: configuration 1 or 2.
    pub rbg_size: RbgSize,
    /// `pusch-TimeDomainAllocationList` of `PUSCH-Config`: up to 16 rows.
    pub time_allocations: TimeAllocations,
    /// `time_allocations` is `pusch-TimeDomainAllocationListDCI-0-1` instead. It then serves format 0_1 alone, has up
    /// to 64 rows, and may give their repetitions.
    pub time_allocations_for_0_1: bool,
    /// `pusch-AggregationFactor`: 2, 4 or 8, and 1 without it.
    pub aggregation_factor: u8,
    /// `mcs-Table`.
    pub mcs_table: ConfiguredTable,
    /// `mcs-TableTransformPrecoder`.
    pub mcs_table_transform_precoder: ConfiguredTable,
    /// `transformPrecoder`, for format 0_1. `None` follows `msg3_transform_precoder`.
    pub transform_precoder: Option<bool>,
    /// `tp-pi2BPSK`.
    pub pi2_bpsk: bool,
    /// `betaOffsets`: the four of `dynamic`, or in the first place that of `semiStatic`.
    pub beta_offsets: [BetaOffsets; 4],
    /// `betaOffsets` is `dynamic`.
    pub dynamic_beta_offsets: bool,
    /// α (`scaling`).
    pub alpha: Alpha,

    /// `maxCodeBlockGroupsPerTransportBlock`: 2, 4, 6 or 8.
    pub cbg_max: Option<u8>,
    /// `xOverhead`: 6, 12 or 18, and 0 without it.
    pub overhead: u8,
    /// With `rateMatching`, TBS_LBRM from [`limited_buffer_bits`](crate::nr::pusch::limited_buffer_bits).
    pub limited_buffer_bits: Option<u32>,
}

impl Ue {
    /// A UE in its initial bandwidth part, to which RRC has given nothing but a codebook for one antenna port and
    /// allocation type 1.
    pub fn new(rnti: u16) -> Self {
        Self {
            rnti,
            mcs_c_rnti: None,
            sp_csi_rnti: None,
            initial_bwp: None,
            initial_bwp_other_numerology: false,
            format_0_0_sized_by_initial_bwp: false,
            rb_sets: None,
            type_a_position: 2,
            msg3_transform_precoder: false,
            group_hopping: false,
            common_time_allocations: TimeAllocations::default(),
            msg3_repetition: None,
            data_scrambling_id: None,
            mimo: Mimo::default(),
            dmrs_a: DmrsConfig::default(),
            dmrs_b: DmrsConfig::default(),
            frequency_hopping: None,
            hopping_offsets: None,
            resource_allocation: ResourceAllocation::default(),
            rbg_size: RbgSize::Config1,
            time_allocations: TimeAllocations::default(),
            time_allocations_for_0_1: false,
            aggregation_factor: 1,
            mcs_table: ConfiguredTable::default(),
            mcs_table_transform_precoder: ConfiguredTable::default(),
            transform_precoder: None,
            pi2_bpsk: false,
            beta_offsets: [BetaOffsets::default(); 4],
            dynamic_beta_offsets: false,
            alpha: Alpha::default(),
            cbg_max: None,
            overhead: 0,
            limited_buffer_bits: None,
        }
    }

    /// Checks what a valid `carrier` and this configuration must hold for any DCI. The planner checks the rest.
    pub(super) fn validate(&self, carrier: &Carrier) -> Result<(), Error> {
        self.check_bandwidth_parts(carrier)?;
        self.common_time_allocations.check("common_time_allocations", false)?;
        self.time_allocations.check("time_allocations", self.time_allocations_for_0_1)?;
        self.msg3_repetition.as_ref().map_or(Ok(()), Msg3Repetition::validate)?;
        self.mimo.validate()?;
        for dmrs in [&self.dmrs_a, &self.dmrs_b] {
            dmrs.validate(&self.mimo)?;
        }
        require(self.rbg_size != RbgSize::Config3, "rbg_size", "must be configuration 1 or 2 for format 0_1", RRC)?;
        let has_offsets = self.frequency_hopping.is_none() || self.hopping_offsets.is_some();
        require(has_offsets, "hopping_offsets", "is needed with frequency_hopping", "TS 38.214 §6.3.1")?;
        for &offset in self.hopping_offsets.iter().flat_map(HoppingOffsets::as_slice) {
            check_range("hopping_offsets", offset, 1..=MAX_PRBS as u16 - 1, RRC)?;
        }
        if ![1, 2, 4, 8].contains(&self.aggregation_factor) {
            return Err(Error::not_allowed("aggregation_factor", self.aggregation_factor, "1, 2, 4 or 8", RRC));
        }
        if let Some(groups @ (0 | 1 | 3 | 5 | 7 | 9..)) = self.cbg_max {
            return Err(Error::not_allowed("cbg_max", groups, "2, 4, 6 or 8", RRC));
        }
        self.beta_offsets.iter().try_for_each(BetaOffsets::validate)
    }

    fn check_bandwidth_parts(&self, carrier: &Carrier) -> Result<(), Error> {
        const CLAUSE: &str = "TS 38.211 §4.4.5";
        match (self.initial_bwp, self.initial_bwp_other_numerology) {
            (None, other) => require(!other, "initial_bwp", "is needed if it has another numerology", CLAUSE)?,
            (Some(bwp), true) => check_range("initial_bwp.count", bwp.count, 1..=MAX_PRBS as u16, CLAUSE)?,
            (Some(bwp), false) => {
                check_range("initial_bwp.start", bwp.start, 0..=carrier.n_prb - 1, CLAUSE)?;
                check_range("initial_bwp.count", bwp.count, 1..=carrier.n_prb - bwp.start, CLAUSE)?;
            }
        }
        let belong = self.rb_sets.is_none_or(|sets| sets.belong_to(carrier));
        require(belong, "rb_sets", "must be those of this bandwidth part", "TS 38.214 §7")
    }
}
