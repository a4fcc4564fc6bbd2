//! The DM-RS and the PT-RS of a grant (TS 38.211 §6.4.1.1.1; TS 38.214 §6.2.2, §6.2.3).

use super::layers::Layers;
use super::{Config, DmrsConfig, Grant, PtrsConfig, Undefined, tables};
use crate::common::ensure;
use crate::nr_pusch::precoding_matrix;

/// The DM-RS.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names are the specification's")]
pub struct Dmrs {
    pub type2: bool,
    pub additional_position: usize,
    pub front_load_symbols: usize,
    pub cdm_groups_without_data: usize,
    pub ports: Vec<usize>,
    pub n_scid: usize,
    /// N_ID^nSCID or n_ID^RS, unless it is the cell's.
    pub n_id: Option<usize>,
    /// The sequence is that of TS 38.211 §5.2.3.
    pub low_papr_type_2: bool,
    pub group_hopping: bool,
    pub sequence_hopping: bool,
}

/// What is known of a PUSCH before its reference signals.
pub struct Shape<'a> {
    pub config: &'a Config,
    pub grant: &'a Grant,
    /// That of its mapping type.
    pub dmrs: &'a DmrsConfig,
    pub layers: &'a Layers,
    pub precoder: bool,
    pub pi2_bpsk: bool,
    pub symbols: usize,
    pub intra_slot_hopping: bool,
}

pub fn dmrs(shape: &Shape) -> Result<Dmrs, Undefined> {
    let &Shape { config, grant, dmrs, precoder, .. } = shape;
    let configured_and_used = dmrs.pi2_bpsk_scrambling_id.is_some() && shape.pi2_bpsk;
    let low_papr_type_2 = precoder && configured_and_used && !grant.is_msg3() && !grant.common_search_space;

    let (type2, additional_position, row) = if grant.format_0_1 {
        let table = match (precoder, configured_and_used, dmrs.len2) {
            (true, false, false) => "6".into(),
            (true, true, false) => "6A".into(),
            (true, false, true) => "7".into(),
            (true, true, true) => "7A".into(),
            (false, _, len2) => {
                (7 + 8 * usize::from(dmrs.type2) + 4 * usize::from(len2) + shape.layers.rank).to_string()
            }
        };
        ensure(!(precoder && dmrs.type2), "transform precoding has no table for type 2")?;
        let row = tables::antenna_ports(&table).get(grant.antenna_ports).ok_or("the ports are reserved")?.clone();
        (dmrs.type2, dmrs.additional_position, row)
    } else {
        let groups = if shape.symbols <= 2 && !precoder { 1 } else { 2 };
        (false, if shape.intra_slot_hopping { 1 } else { 2 }, (groups, vec![0], 1, None))
    };
    let (cdm_groups_without_data, ports, front_load_symbols, table_n_scid) = row;
    let n_scid = table_n_scid.unwrap_or(grant.dmrs_sequence_initialization);

    let n_id = if grant.is_msg3() {
        None
    } else if !precoder {
        dmrs.scrambling_id[n_scid]
    } else if !configured_and_used {
        dmrs.n_pusch_identity
    } else if low_papr_type_2 {
        dmrs.pi2_bpsk_scrambling_id.unwrap()[n_scid]
    } else {
        None
    };
    let as_for_msg3 = (config.group_hopping_enabled_transform_precoding, false);
    let (group_hopping, sequence_hopping) = match (precoder, grant.is_msg3()) {
        (false, _) => (false, false),
        (true, true) => as_for_msg3,
        (true, false) => (as_for_msg3.0 && !dmrs.sequence_group_hopping_disabled, dmrs.sequence_hopping_enabled),
    };
    ensure(!(group_hopping && sequence_hopping), "both kinds of hopping are enabled")?;
    Ok(Dmrs {
        type2,
        additional_position,
        front_load_symbols,
        cdm_groups_without_data,
        ports,
        n_scid,
        n_id,
        low_papr_type_2,
        group_hopping,
        sequence_hopping,
    })
}

/// The PT-RS.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names are the specification's")]
pub enum Ptrs {
    /// `layers` has the layer of each PT-RS port that is sent. `column` is F, P or N, of Table 6.2.3.1-3's row "00".
    CpOfdm {
        l: usize,
        k: usize,
        resource_element_offset: usize,
        layers: Vec<usize>,
        column: char,
    },
    Precoded {
        l: usize,
        groups: usize,
        samples: usize,
        n_id: Option<usize>,
    },
}

/// `i_mcs` is that for the time density.
pub fn ptrs(shape: &Shape, i_mcs: usize, n_rb: usize) -> Result<Option<Ptrs>, Undefined> {
    let Some(ptrs) = shape.dmrs.phase_tracking_rs.as_ref().filter(|_| !shape.grant.is_msg3()) else { return Ok(None) };
    if shape.precoder {
        let Some([n0, n1, n2, n3, n4]) = ptrs.sample_density else { return Ok(None) };
        let rows = [(n0..n1, 2, 2), (n1..n2, 2, 4), (n2..n3, 4, 2), (n3..n4, 4, 4), (n4..usize::MAX, 8, 4)];
        let row = rows.into_iter().find(|row| row.0.contains(&n_rb));
        let (l, n_id) = (1 + usize::from(ptrs.d2), shape.dmrs.n_pusch_identity);
        return Ok(row.map(|(_, groups, samples)| Ptrs::Precoded { l, groups, samples, n_id }));
    }
    let l = match ptrs.time_density {
        None => 1,
        Some([mcs1, ..]) if i_mcs < mcs1 => return Ok(None),
        Some([_, mcs2, _]) if i_mcs < mcs2 => 4,
        Some([_, _, mcs3]) if i_mcs < mcs3 => 2,
        Some(_) => 1,
    };
    let k = match ptrs.frequency_density {
        None => 2,
        Some([n0, _]) if n_rb < n0 => return Ok(None),
        Some([_, n1]) if n_rb < n1 => 2,
        Some(_) => 4,
    };
    if l == 2 && shape.symbols <= 2 || l == 4 && shape.symbols <= 4 {
        return Ok(None);
    }
    let ports = ports_of_layers(shape.layers);
    let column = match (shape.layers.codebook, ports[0].len()) {
        (None, _) => 'N',
        // Row "01" has the figures of full coherence throughout.
        (Some((all, _)), used) if ptrs.p01 || used == all => 'F',
        (Some(_), 1) => 'N',
        (Some(_), _) => 'P',
    };
    let layers = associated_layers(shape, ptrs, &ports)?;
    Ok(Some(Ptrs::CpOfdm { l, k, resource_element_offset: ptrs.resource_element_offset, layers, column }))
}

fn associated_layers(shape: &Shape, ptrs: &PtrsConfig, ports: &[Vec<usize>]) -> Result<Vec<usize>, Undefined> {
    let (value, layers) = (shape.grant.ptrs_dmrs_association, shape.layers);
    if !ptrs.n2 || !shape.grant.format_0_1 {
        return ensure(value < layers.rank, "no such DM-RS port is scheduled").map(|()| vec![value]);
    }
    let ptrs_port = |layer: usize| match shape.config.non_codebook {
        true => shape.config.srs[layers.sris[layer]].1,
        false => usize::from(!ports[layer].contains(&0) && !ports[layer].contains(&2)),
    };
    let mut found = Vec::new();
    for (port, bit) in [(0, value / 2), (1, value % 2)] {
        let sharing = Vec::from_iter((0..layers.rank).filter(|&layer| ptrs_port(layer) == port));
        if !sharing.is_empty() {
            found.push(*sharing.get(bit).ok_or("no second DM-RS port shares this PT-RS port")?);
        }
    }
    Ok(found)
}

/// The antenna ports that send each layer.
fn ports_of_layers(layers: &Layers) -> Vec<Vec<usize>> {
    let Some((ports, tpmi)) = layers.codebook else { return vec![vec![0]; layers.rank] };
    let w = precoding_matrix(ports, layers.rank, false, tpmi).expect("the DCI's tables name matrices of the codebook");
    (0..layers.rank).map(|layer| (0..ports).filter(|&port| w[port][layer].norm() > 0.0).collect()).collect()
}
