//! Restates a carrier and a grant in the reference's terms.

use ulphy::CyclicPrefix;
use ulphy::nr::pusch::{Alpha, BetaIndices, CgUci, DmrsType, Grant, Mapping, Ptrs, PtrsBoost, Ulsch};
use ulphy::nr::{Allocation, Carrier, SequenceHopping};
use ulphy_reference::nr_pusch::{self as reference, Coherence, Config, Undefined};

use crate::fields::{among, within};

/// The reference's configuration, unless a field lies outside its documented range.
pub fn config(carrier: &Carrier, grant: &Grant) -> Result<Config, Undefined> {
    let cell_id = within(carrier.cell_id, 0, 1007)?;
    let carrier_prbs = within(carrier.n_prb, 1, 275)?;
    let bwp_start = within(carrier.bandwidth_part().start, 0, carrier_prbs - 1)?;
    let bwp_prbs = within(carrier.bandwidth_part().count, 1, carrier_prbs - bwp_start)?;
    let (blocks, second_hop) = blocks(carrier, grant, bwp_start, bwp_prbs)?;
    let layers = within(grant.layers, 1, 4)?;
    let (uci, beta) = (grant.uci, grant.proposals.beta_by_rank.map_or(grant.uci.beta_index, |sets| sets[layers - 1]));
    within(beta.cg_uci, 0, 20)?;
    Ok(Config {
        carrier_start: within(carrier.start_crb, 0, 2199)?,
        carrier_prbs,
        bwp_start,
        slot_symbols: match (carrier.cyclic_prefix, carrier.spacing.khz()) {
            (CyclicPrefix::Normal, _) => 14,
            (CyclicPrefix::Extended, 60) => 12,
            (CyclicPrefix::Extended, _) => return Err("the extended prefix needs 60 kHz"),
        },
        slot: within(grant.slot, 0, 10 * carrier.spacing.khz() as usize / 15 - 1)?,
        rnti: grant.rnti.into(),
        n_id: grant.n_id.map_or(Ok(cell_id), |n_id| within(n_id, 0, 1023))?,
        rapid: grant.rapid.map(|rapid| within(rapid, 0, 63)).transpose()?,
        blocks,
        second_hop,
        start_symbol: grant.symbols.start.into(),
        symbols: within(grant.symbols.count, 1, 14)?,
        mapping_a: grant.mapping == Mapping::A,
        qm: grant.mcs.modulation.bits_per_symbol(),
        rate_x2048: grant.mcs.code_rate.x2048().into(),
        layers,
        transform_precoding: grant.transform_precoding,
        precoding: grant.precoding.map(|precoding| (precoding.ports.into(), precoding.tpmi.into())),
        dmrs: dmrs(grant, cell_id, layers)?,
        ptrs: grant.ptrs.filter(|_| !grant.transform_precoding).map(ptrs).transpose()?,
        precoded_ptrs: grant
            .ptrs
            .filter(|_| grant.transform_precoding)
            .map(|it| precoded_ptrs(it, grant, cell_id))
            .transpose()?,
        ulsch: grant.ulsch.map(transport).transpose()?,
        uci_bits: [within(uci.ack_bits, 0, 1706)?, within(uci.csi1_bits, 0, 1706)?, within(uci.csi2_bits, 0, 1706)?],
        beta_index: [within(beta.ack, 0, 20)?, within(beta.csi1, 0, 18)?, within(beta.csi2, 0, 18)?],
        alpha_percent: match uci.alpha {
            Alpha::F0p5 => 50,
            Alpha::F0p65 => 65,
            Alpha::F0p8 => 80,
            Alpha::F1 => 100,
        },
        cg_uci: uci.cg_uci.map(|fields| cg_uci(fields, grant, beta)).transpose()?,
        proposals: reference::Proposals {
            whole_symbol_reservation: grant.proposals.whole_symbol_reservation,
            uci_on_dmrs_symbols: grant.proposals.uci_on_dmrs_symbols,
            payload_ratio_split: grant.proposals.payload_ratio_split,
            sizes_without_filler: grant.proposals.sizes_without_filler,
        },
    })
}

/// The first hop's PRBs and the second's start.
fn blocks(
    carrier: &Carrier,
    grant: &Grant,
    bwp_start: usize,
    bwp_prbs: usize,
) -> Result<(Vec<usize>, Option<usize>), Undefined> {
    let range = |start: u16, count: u16| -> Result<_, Undefined> {
        let start = within(start, 0, bwp_prbs - 1)?;
        Ok(start..start + within(count, 1, bwp_prbs - start)?)
    };
    match (grant.allocation, carrier.interlaced) {
        (Allocation::Contiguous { start, count, second_hop, .. }, false) => {
            let second_hop = second_hop.map(|start| range(start, count)).transpose()?;
            Ok((range(start, count)?.collect(), second_hop.map(|blocks| blocks.start)))
        }
        (Allocation::Interlaced { interlaces, span, .. }, true) => {
            let (mu, first) = (carrier.spacing.numerology() as usize, usize::from(carrier.start_crb) + bwp_start);
            let indices: Vec<usize> = (0..16).filter(|m| interlaces.mask() >> m & 1 == 1).collect();
            let (bwp, rb_sets) = (first..first + bwp_prbs, range(span.start, span.count)?);
            Ok((reference::interlaced_prbs(mu, bwp, &indices, rb_sets, grant.transform_precoding)?, None))
        }
        (Allocation::Bitmap { prbs, .. }, false) if !grant.transform_precoding => {
            Ok((prbs.prbs().map(|prb| within(prb, 0, bwp_prbs - 1)).collect::<Result<_, _>>()?, None))
        }
        _ => Err("the cell or the waveform uses another kind of allocation"),
    }
}

fn cg_uci(cg_uci: CgUci, grant: &Grant, beta: BetaIndices) -> Result<reference::CgUci, Undefined> {
    let field = |value: u16, width: usize| within(value, 0, (1 << width) - 1).map(|value| (value, width));
    let fields = [
        field(cg_uci.harq_process.into(), if cg_uci.wide_harq_process { 5 } else { 4 })?,
        field(grant.ulsch.map_or(0, |ulsch| ulsch.rv).into(), 2)?,
        field(cg_uci.new_data.into(), 1)?,
        field(cg_uci.cot_sharing, within(cg_uci.cot_sharing_bits, 0, 16)?)?,
    ];
    Ok(reference::CgUci { fields, beta_index: beta.cg_uci.into() })
}

fn dmrs(grant: &Grant, cell_id: usize, layers: usize) -> Result<reference::Dmrs, Undefined> {
    let dmrs = grant.dmrs;
    let greatest_id = if grant.transform_precoding && !dmrs.low_papr_type2 { 1007 } else { 65535 };
    Ok(reference::Dmrs {
        config_type: if dmrs.config_type == DmrsType::Type1 { 1 } else { 2 },
        type_a_position: within(dmrs.type_a_position, 2, 3)?,
        additional_position: within(dmrs.additional_position, 0, 3)?,
        length: within(dmrs.length, 1, 2)?,
        cdm_groups: within(dmrs.cdm_groups_without_data, 1, 3)?,
        ports: dmrs.ports[..layers].iter().map(|&port| port.into()).collect(),
        n_id: dmrs.n_id.map_or(Ok(cell_id), |n_id| within(n_id, 0, greatest_id))?,
        n_scid: within(dmrs.n_scid, 0, 1)?,
        group_hopping: dmrs.hopping == SequenceHopping::Group,
        sequence_hopping: dmrs.hopping == SequenceHopping::Sequence,
        low_papr_type2: dmrs.low_papr_type2,
    })
}

fn precoded_ptrs(ptrs: Ptrs, grant: &Grant, cell_id: usize) -> Result<reference::PrecodedPtrs, Undefined> {
    let for_cp_ofdm = (ptrs.frequency_density, ptrs.re_offset, ptrs.layer, ptrs.second_layer, ptrs.boost);
    if for_cp_ofdm != (2, 0, 0, None, PtrsBoost::NonCoherent) {
        return Err("that setting is for CP-OFDM");
    }
    let n_pusch_identity = if grant.dmrs.low_papr_type2 { ptrs.n_id } else { ptrs.n_id.or(grant.dmrs.n_id) };
    Ok(reference::PrecodedPtrs {
        time_density: among(ptrs.time_density, &[1, 2])?,
        groups: ptrs.groups.into(),
        samples: ptrs.samples_per_group.into(),
        n_id: n_pusch_identity.map_or(Ok(cell_id), |n_id| within(n_id, 0, 1007))?,
    })
}

fn ptrs(ptrs: Ptrs) -> Result<reference::Ptrs, Undefined> {
    if (ptrs.groups, ptrs.samples_per_group, ptrs.n_id) != (2, 2, None) {
        return Err("that setting is for transform precoding");
    }
    Ok(reference::Ptrs {
        time_density: among(ptrs.time_density, &[1, 2, 4])?,
        frequency_density: among(ptrs.frequency_density, &[2, 4])?,
        re_offset: within(ptrs.re_offset, 0, 3)?,
        layers: [ptrs.layer].into_iter().chain(ptrs.second_layer).map(usize::from).collect(),
        coherence: match ptrs.boost {
            PtrsBoost::NonCoherent => Coherence::None,
            PtrsBoost::PartialCoherent => Coherence::Partial,
            _ => Coherence::Full,
        },
    })
}

fn transport(ulsch: Ulsch) -> Result<reference::Transport, Undefined> {
    let greatest = reference::tbs(156 * 275, 2047, 8, 4);
    let whole_bytes = |bits: u32| match bits % 8 {
        0 => within(bits, 8, greatest),
        _ => Err("a transport block has whole bytes"),
    };
    let cbg = ulsch.code_block_groups.map(|groups| -> Result<_, Undefined> {
        let n = among(groups.max, &[2, 4, 6, 8])?;
        Ok((n, within(groups.transmitted, 0, (1 << n) - 1)?))
    });
    Ok(reference::Transport {
        block_bits: ulsch.block_bits.map(whole_bytes).transpose()?,
        overhead: among(ulsch.overhead, &[0, 6, 12, 18])?,
        rv: within(ulsch.rv, 0, 3)?,
        tbs_lbrm: ulsch.limited_buffer_bits.map(|bits| bits as usize),
        cbg: cbg.transpose()?,
    })
}
