//! From the reference's terms to the library's.

use std::ops::Range;

use ulphy::nr::dci::{
    BetaOffsets, ConfiguredTable, Dci, DmrsConfig, Format, FrequencyHopping, FullPower, HoppingOffsets, Msg3Repetition,
    PtrsConfig, ResourceAllocation, Rnti, SearchSpace, TimeAllocation, TimeAllocations, TxConfig, Ue,
};
use ulphy::nr::interlace::{Interlaces, RbSets};
use ulphy::nr::pusch::{
    Alpha, CodeRate, CodebookSubset, Dmrs, DmrsType, Grant, Mapping, Mcs, Precoding, Ptrs, PtrsBoost,
};
use ulphy::nr::{Allocation, Carrier, PrbBitmap, RbgSize, SequenceHopping, SubcarrierSpacing, SymbolRange};
use ulphy::{CyclicPrefix, Modulation, PrbRange};
use ulphy_reference::nr_dci::{self as reference, Config, Frequency, Pusch, Source, TimeRow};

use super::draw::Cell;

pub fn spacing(mu: usize) -> SubcarrierSpacing {
    SubcarrierSpacing::from_khz(15 << mu).unwrap()
}

fn range(prbs: &Range<usize>, origin: usize) -> PrbRange {
    PrbRange::new((prbs.start - origin) as u16, prbs.len() as u16)
}

fn id(value: Option<usize>) -> Option<u16> {
    value.map(|value| value as u16)
}

fn mapping(type_a: bool) -> Mapping {
    if type_a { Mapping::A } else { Mapping::B }
}

fn dmrs_type(type2: bool) -> DmrsType {
    if type2 { DmrsType::Type2 } else { DmrsType::Type1 }
}

pub fn carrier(Cell { config, start_crb, n_prb, .. }: &Cell) -> Carrier {
    let mut carrier = Carrier::new(7, spacing(config.mu), *n_prb as u16);
    carrier.cyclic_prefix = if config.extended_cp { CyclicPrefix::Extended } else { CyclicPrefix::Normal };
    (carrier.start_crb, carrier.bwp) = (*start_crb as u16, Some(range(&config.active, *start_crb)));
    carrier.interlaced = config.rb_sets.is_some();
    carrier
}

/// What the reference does not know, such as the RNTIs and the offsets β, gets values that can be told apart.
pub fn ue(cell: &Cell) -> Ue {
    let (config, mut ue) = (&cell.config, Ue::new(70));
    (ue.mcs_c_rnti, ue.sp_csi_rnti) = (config.has_mcs_c_rnti.then_some(71), Some(72));
    ue.beta_offsets = [0, 1, 2, 3].map(|at| BetaOffsets::new([at, 4, 5], [6 + at, 10], [11 + at, 15]));
    (ue.alpha, ue.limited_buffer_bits) = (Alpha::F0p8, Some(200_808));

    ue.initial_bwp = Some(range(&config.initial, cell.start_crb));
    (ue.initial_bwp_other_numerology, ue.format_0_0_sized_by_initial_bwp) = (!config.same_scs_and_cp, config.step_4a);
    ue.rb_sets = cell.guards.as_ref().map(|guards| {
        let guards = Vec::from_iter(guards.iter().map(|&(start, size)| range(&(start..start + size), 0)));
        RbSets::with_guards(&carrier(cell), &guards).unwrap()
    });
    (ue.msg3_transform_precoder, ue.transform_precoder) = (config.msg3_transform_precoder, config.transform_precoder);
    ue.group_hopping = config.group_hopping_enabled_transform_precoding;
    if let Some((counts, mcs)) = &config.msg3_repetition {
        let lists = ue.msg3_repetition.insert(Msg3Repetition::default());
        (lists.counts, lists.mcs) =
            (std::array::from_fn(|at| counts[at] as u8), std::array::from_fn(|at| mcs[at] as u8));
    }
    ue.common_time_allocations = time_allocations(&config.common_list);
    ue.time_allocations = time_allocations(&[&config.list[..], &config.list_dci_0_1].concat());
    ue.time_allocations_for_0_1 = !config.list_dci_0_1.is_empty();
    ue.data_scrambling_id = id(config.data_scrambling_identity);
    set_mimo(config, &mut ue);
    [ue.dmrs_a, ue.dmrs_b] = config.dmrs.each_ref().map(dmrs_config);
    set_frequency(config, &mut ue);
    ue.aggregation_factor = config.aggregation_factor.unwrap_or(1) as u8;
    [ue.mcs_table, ue.mcs_table_transform_precoder] =
        [config.mcs_table, config.mcs_table_transform_precoder].map(|name| match name {
            "qam256" => ConfiguredTable::Qam256,
            "qam64LowSE" => ConfiguredTable::Qam64LowSe,
            _ => ConfiguredTable::Qam64,
        });
    (ue.pi2_bpsk, ue.dynamic_beta_offsets) = (config.tp_pi2_bpsk, config.dynamic_beta_offsets);
    (ue.cbg_max, ue.overhead) = (config.max_cbgs.map(|groups| groups as u8), config.x_overhead as u8);
    ue
}

fn time_allocations(rows: &[TimeRow]) -> TimeAllocations {
    let rows = rows.iter().map(|from| {
        let mut row = TimeAllocation::new(from.k2.map(|k2| k2 as u8), mapping(from.type_a), from.sliv as u8);
        row.repetitions = from.number_of_repetitions.map(|count| count as u8);
        row
    });
    TimeAllocations::new(&Vec::from_iter(rows)).unwrap()
}

fn set_mimo(config: &Config, Ue { mimo, .. }: &mut Ue) {
    mimo.tx_config = if config.non_codebook { TxConfig::NonCodebook } else { TxConfig::Codebook };
    (mimo.max_rank, mimo.srs_resources) = (config.max_rank as u8, config.srs.len() as u8);
    mimo.codebook_subset = match config.codebook_subset {
        'N' => CodebookSubset::NonCoherent,
        'P' => CodebookSubset::PartialAndNonCoherent,
        _ => CodebookSubset::FullyAndPartialAndNonCoherent,
    };
    if config.fullpower_mode1 {
        mimo.full_power = FullPower::Mode1;
    } else if config.srs.len() > 2 || config.srs.iter().any(|resource| resource.0 != config.srs[0].0) {
        mimo.full_power = FullPower::Mode2;
    }
    for (at, &(ports, index)) in config.srs.iter().enumerate() {
        (mimo.srs_ports[at], mimo.ptrs_port_index[at]) = (ports as u8, index as u8);
    }
}

fn set_frequency(config: &Config, ue: &mut Ue) {
    ue.frequency_hopping = match config.frequency_hopping {
        "intraSlot" => Some(FrequencyHopping::IntraSlot),
        "interSlot" => Some(FrequencyHopping::InterSlot),
        _ => None,
    };
    ue.hopping_offsets = match config.frequency_hopping_offset_lists[..] {
        [a, b] => Some(HoppingOffsets::Two([a, b].map(|offset| offset as u16))),
        [a, b, c, d] => Some(HoppingOffsets::Four([a, b, c, d].map(|offset| offset as u16))),
        _ => None,
    };
    ue.resource_allocation = match config.resource_allocation {
        "type0" => ResourceAllocation::Type0,
        "dynamicSwitch" => ResourceAllocation::DynamicSwitch,
        _ => ResourceAllocation::Type1,
    };
    ue.rbg_size = if config.rbg_size_config2 { RbgSize::Config2 } else { RbgSize::Config1 };
}

fn dmrs_config(from: &reference::DmrsConfig) -> DmrsConfig {
    let mut dmrs = DmrsConfig::default();
    (dmrs.config_type, dmrs.max_length) = (dmrs_type(from.type2), 1 + u8::from(from.len2));
    dmrs.additional_position = from.additional_position as u8;
    (dmrs.scrambling_ids, dmrs.n_pusch_id) = (from.scrambling_id.map(id), id(from.n_pusch_identity));
    dmrs.group_hopping_disabled = from.sequence_group_hopping_disabled;
    dmrs.sequence_hopping = from.sequence_hopping_enabled;
    dmrs.low_papr_type2 = from.pi2_bpsk_scrambling_id.is_some();
    dmrs.pi2_bpsk_scrambling_ids = from.pi2_bpsk_scrambling_id.unwrap_or_default().map(id);
    if let Some(from) = &from.phase_tracking_rs {
        let ptrs = dmrs.ptrs.insert(PtrsConfig::default());
        ptrs.frequency_density = from.frequency_density.map(|list| list.map(|prbs| prbs as u16));
        ptrs.time_density = from.time_density.map(|list| list.map(|index| index as u16));
        ptrs.sample_density = from.sample_density.map(|list| list.map(|prbs| prbs as u16));
        (ptrs.max_ports, ptrs.power) = (1 + u8::from(from.n2), from.p01.into());
        ptrs.re_offset = from.resource_element_offset as u8;
        ptrs.time_density_transform_precoding = 1 + u8::from(from.d2);
    }
    dmrs
}

pub fn dci(from: &reference::Grant) -> Dci {
    let assignment = from.frequency.iter().fold(0, |value, &bit| 2 * value + u32::from(bit));
    let mut dci =
        Dci::new(if from.format_0_1 { Format::F0_1 } else { Format::F0_0 }, assignment, from.mcs as u8, from.ndi);
    dci.rnti = match from.source {
        Source::McsCRnti => Rnti::McsC,
        Source::SpCsiRnti => Rnti::SpCsi,
        Source::TcRnti => Rnti::TemporaryC,
        _ => Rnti::C,
    };
    dci.search_space = match (from.common_search_space, from.coreset_0) {
        (false, _) => SearchSpace::UeSpecific,
        (true, false) => SearchSpace::Common,
        (true, true) => SearchSpace::Coreset0,
    };
    (dci.hopping, dci.ulsch) = (from.hopping, from.ul_sch);
    [dci.time_assignment, dci.rv, dci.sri, dci.precoding, dci.antenna_ports, dci.cbgti] =
        [from.time, from.rv, from.sri, from.precoding, from.antenna_ports, from.cbgti].map(|field| field as u8);
    dci.ptrs_association = from.ptrs_dmrs_association as u8;
    dci.dmrs_sequence = from.dmrs_sequence_initialization as u8;
    dci
}

/// The grant of `pusch`, but for its RNTI, UCI and transport block.
pub fn grant(pusch: &Pusch, carrier: &Carrier) -> Grant {
    let allocation = match &pusch.frequency {
        Frequency::Type0(prbs) => Allocation::bitmap(PrbBitmap::new(prbs.iter().map(|&prb| prb as u16)).unwrap()),
        Frequency::Type1(prbs, intra_slot, inter_slot) => match intra_slot.or(*inter_slot) {
            Some(second) => Allocation::hopping(prbs.start as u16, prbs.len() as u16, second as u16),
            None => Allocation::contiguous(prbs.start as u16, prbs.len() as u16),
        },
        Frequency::Type2(interlaces, sets) => Allocation::interlaced(
            Interlaces::from_mask(interlaces.iter().map(|m| 1 << m).sum()).unwrap(),
            range(sets, 0),
        ),
    };
    let modulations = [Modulation::Pi2Bpsk, Modulation::Qpsk, Modulation::Qam16, Modulation::Qam64, Modulation::Qam256];
    let mcs = Mcs::new(modulations[pusch.q_m / 2], CodeRate::from_x1024(pusch.rate_x2048 as f64 / 2.0).unwrap());
    let mut grant = Grant::new(0, allocation, mcs);
    grant.slot = (pusch.slot % usize::from(carrier.spacing.slots_per_frame())) as u16;
    (grant.symbols, grant.mapping) = (SymbolRange::new(pusch.s as u8, pusch.l as u8), mapping(pusch.type_a));
    (grant.n_id, grant.layers, grant.transform_precoding) =
        (id(pusch.n_id), pusch.rank as u8, pusch.transform_precoding);
    grant.precoding = pusch.codebook.map(|(ports, tpmi)| Precoding::new(ports as u8, tpmi as u8));
    (grant.dmrs, grant.ptrs) = (dmrs(&pusch.dmrs), pusch.ptrs.as_ref().map(ptrs));
    grant
}

fn dmrs(from: &reference::Dmrs) -> Dmrs {
    let mut dmrs = Dmrs::default();
    (dmrs.config_type, dmrs.n_id, dmrs.low_papr_type2) = (dmrs_type(from.type2), id(from.n_id), from.low_papr_type_2);
    [dmrs.additional_position, dmrs.length, dmrs.cdm_groups_without_data, dmrs.n_scid] =
        [from.additional_position, from.front_load_symbols, from.cdm_groups_without_data, from.n_scid].map(|n| n as u8);
    dmrs.ports.iter_mut().zip(&from.ports).for_each(|(to, &port)| *to = port as u8);
    dmrs.hopping = match (from.group_hopping, from.sequence_hopping) {
        (true, _) => SequenceHopping::Group,
        (_, true) => SequenceHopping::Sequence,
        _ => SequenceHopping::Neither,
    };
    dmrs
}

fn ptrs(from: &reference::Ptrs) -> Ptrs {
    let mut ptrs = Ptrs::default();
    match *from {
        reference::Ptrs::CpOfdm { l, k, resource_element_offset, ref layers, column } => {
            [ptrs.time_density, ptrs.frequency_density, ptrs.re_offset, ptrs.layer] =
                [l, k, resource_element_offset, layers[0]].map(|n| n as u8);
            ptrs.second_layer = layers.get(1).map(|&layer| layer as u8);
            ptrs.boost = match column {
                'F' => PtrsBoost::Full,
                'P' => PtrsBoost::PartialCoherent,
                _ => PtrsBoost::NonCoherent,
            };
        }
        reference::Ptrs::Precoded { l, groups, samples, n_id } => {
            [ptrs.time_density, ptrs.groups, ptrs.samples_per_group] = [l, groups, samples].map(|n| n as u8);
            ptrs.n_id = id(n_id);
        }
    }
    ptrs
}
