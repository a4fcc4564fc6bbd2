//! Reads the fields of an `nr-pusch` job into a grant. The planner checks their ranges.

use super::{Pusch, repetition};
use crate::job::JobError;
use crate::job::channel::Channel;
use crate::job::node::{Node, Parse};
use crate::job::nr::carrier::{NrCarrier, scheduled_extension};
use crate::job::nr::{allocation, read_carrier, symbols};
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::nr::interlace::{AssignmentField, Interlaces};
use crate::nr::pusch::{
    Alpha, BetaIndices, CgUci, CodeBlockGroups, CodeRate, Dmrs, DmrsType, Grant, Mapping, Mcs, McsTable, Precoding,
    Ptrs, PtrsBoost, Uci, Ulsch,
};
use crate::nr::{Allocation, Carrier, MAX_LAYERS, PrbBitmap, PrefixExtension, RbgSize, check_layers, proposals};

pub(super) fn read(job: &Node) -> Result<Box<dyn Channel>, JobError> {
    let carrier = read_carrier(job, job.has("interlace"))?;
    let mut payloads = Bits::read_all(job, ["data", "ack", "csi1", "csi2"])?;
    let grant = grant(job, &carrier, &payloads)?;
    let block_bits = repetition::block_bits(job, &carrier, &grant)?;
    if !job.has("data") {
        payloads[0] = payloads[0].random(block_bits);
    }
    let carrier = NrCarrier::read(job, carrier)?.extended(job, grant.symbols.start, extension)?;
    repetition::repeated(job, Pusch { carrier, grant, payloads })
}

fn grant(job: &Node, carrier: &Carrier, [data, ack, csi1, csi2]: &[Bits; 4]) -> Result<Grant, JobError> {
    let (layers, transform_precoding) = (job.get("layers")?, job.get("transform_precoding")?);
    check_layers("layers", layers)?;
    Ok(Grant {
        proposals: proposals(job, carrier)?,
        slot: job.get("slot")?,
        rnti: job.get("rnti")?,
        n_id: job.get("n_id")?,
        rapid: job.get("rapid")?,
        allocation: allocation(job, carrier)?,
        symbols: symbols(&job.child("symbols"), carrier)?,
        mapping: job.get("mapping")?,
        mcs: mcs(job, transform_precoding)?,
        layers,
        transform_precoding,
        precoding: job.get("precoding")?,
        dmrs: dmrs(&job.child("dmrs"), layers)?,
        ptrs: job.get("ptrs")?,
        ulsch: ulsch(job, data)?,
        uci: Uci {
            cg_uci: job.get("cg_uci")?,
            ack_bits: ack.len() as u16,
            csi1_bits: csi1.len() as u16,
            csi2_bits: csi2.len() as u16,
            beta_index: BetaIndices::parse(&job.child("beta_index"))?,
            alpha: job.get("alpha")?,
        },
    })
}

fn allocation(job: &Node, carrier: &Carrier) -> Result<Allocation, JobError> {
    if !allocation::is_interlaced(job)? {
        return type_0(&job.child("prb"), carrier)?.map_or_else(|| allocation::contiguous(job, carrier), Ok);
    }
    let node = job.child("interlace");
    if let Some(value) = node.get("field")? {
        for other in ["indices", "prb", "rb_sets"] {
            node.at_most_one(&["field", other], "the field assigns the interlaces and the RB sets")?;
        }
        let assignment = AssignmentField::ue_specific(&allocation::rb_sets(job, carrier)?)?;
        return assignment.decode(value).map_err(|error| node.child("field").refuse(format_args!("is wrong: {error}")));
    }
    Ok(Allocation::interlaced(Interlaces::new(&node.get::<Vec<u8>>("indices")?)?, allocation::span(job, carrier)?))
}

/// The allocation of `prb.list` or `prb.rbg_bitmap`, if the job has either.
fn type_0(node: &Node, carrier: &Carrier) -> Result<Option<Allocation>, JobError> {
    let (list, bitmap) = (node.get::<Option<Vec<u16>>>("list")?, node.get::<Option<u32>>("rbg_bitmap")?);
    let size: RbgSize = node.get("rbg_size")?;
    if node.has("rbg_size") && bitmap.is_none() {
        return Err(node.child("rbg_size").refuse("needs prb.rbg_bitmap"));
    }
    for other in ["start", "count", "second_hop"] {
        node.at_most_one(&["list", "rbg_bitmap", other], "type 0 names all its PRBs in one field, and does not hop")?;
    }
    Ok(match list {
        Some(list) => Some(Allocation::bitmap(PrbBitmap::new(list)?)),
        None => bitmap.map(|bitmap| size.allocation(carrier, bitmap)).transpose()?,
    })
}

fn extension(node: &Node) -> Result<PrefixExtension, JobError> {
    if !node.get::<bool>("configured_grant")? {
        return scheduled_extension(node);
    }
    node.refuse_others(&["index", "configured_grant"])?;
    PrefixExtension::configured_grant(node.get("index")?).map_err(|error| node.blame_child(error))
}

fn mcs(job: &Node, transform_precoding: bool) -> Result<Mcs, JobError> {
    let node = job.child("mcs");
    match (node.is_given(), job.has("modulation") || job.has("code_rate_x1024")) {
        (true, false) => tabled_mcs(&node, transform_precoding),
        (false, true) => Ok(Mcs::new(job.get("modulation")?, job.get("code_rate_x1024")?)),
        (true, true) => Err(node.refuse("stands in place of modulation and code_rate_x1024, not beside them")),
        (false, false) => Err(node.refuse("is missing: give it, or modulation and code_rate_x1024")),
    }
}

/// The entry of the table that TS 38.214 §6.1.4.1 picks for the waveform.
fn tabled_mcs(node: &Node, transform_precoding: bool) -> Result<Mcs, JobError> {
    let pi2_bpsk = node.get("pi2bpsk")?;
    if pi2_bpsk && !transform_precoding {
        return Err(node.child("pi2bpsk").refuse("needs transform_precoding (TS 38.214 §6.1.4.1)"));
    }
    let table = match node.get("table")? {
        McsTable::Qam64 if transform_precoding => McsTable::PrecodedQam64 { pi2_bpsk },
        McsTable::Qam64LowSe if transform_precoding => McsTable::PrecodedQam64LowSe { pi2_bpsk },
        table => table,
    };
    Ok(table.mcs(node.get("index")?)?)
}

fn ulsch(job: &Node, bits: &Bits) -> Result<Option<Ulsch>, JobError> {
    let data = job.child("data");
    let ulsch = Ulsch {
        block_bits: data.is_given().then_some(bits.len() as u32),
        overhead: job.get("overhead")?,
        rv: job.get("rv")?,
        limited_buffer_bits: job.get("limited_buffer_bits")?,
        code_block_groups: job.get("cbg")?,
    };
    let by_data = (data.is_given() || data.is_null()).then_some(data.is_given());
    match (job.get::<Option<bool>>("ulsch")?, by_data) {
        (Some(false), Some(true)) => Err(data.refuse("must be absent when ulsch is false")),
        (Some(true), Some(false)) => Err(data.refuse("must not be null when ulsch is true")),
        (by_flag, _) => Ok(by_flag.or(by_data).unwrap_or(job.has("mcs")).then_some(ulsch)),
    }
}

fn dmrs(node: &Node, layers: u8) -> Result<Dmrs, JobError> {
    let mut ports = Dmrs::default().ports;
    if node.has("ports") {
        ports[..layers.into()].copy_from_slice(&node.child("ports").items(layers.into(), "one port for each layer")?);
    }
    Ok(Dmrs {
        config_type: node.get("type")?,
        type_a_position: node.get("type_a_position")?,
        additional_position: node.get("additional_position")?,
        length: node.get("length")?,
        cdm_groups_without_data: node.get("cdm_groups_without_data")?,
        ports,
        n_id: node.get("n_id")?,
        n_scid: node.get("n_scid")?,
        hopping: node.get("hopping")?,
        low_papr_type2: node.get("low_papr_type2")?,
    })
}

fn proposals(job: &Node, carrier: &Carrier) -> Result<proposals::Pusch, JobError> {
    let node = job.child("proposals");
    let by_rank = || node.child("beta_by_rank").items(MAX_LAYERS.into(), "one for each number of layers");
    let by_rank = node.has("beta_by_rank").then(by_rank).transpose()?;
    let offset = |step| allocation::rb_sets(job, carrier).map(|sets| proposals::InterlaceOffset::new(sets, step));
    Ok(proposals::Pusch {
        whole_symbol_reservation: node.get("whole_symbol_reservation")?,
        uci_on_dmrs_symbols: node.get("uci_on_dmrs_symbols")?,
        payload_ratio_split: node.get("payload_ratio_split")?,
        beta_by_rank: by_rank.map(|indices| std::array::from_fn(|rank| indices[rank])),
        sizes_without_filler: node.get("sizes_without_filler")?,
        interlace_offset: node.get::<Option<_>>("interlace_offset")?.map(offset).transpose()?,
    })
}

impl Parse for Precoding {
    fn parse(node: &Node) -> Result<Self, JobError> {
        Ok(Self::new(node.get("ports")?, node.get("tpmi")?))
    }
}

impl Parse for Ptrs {
    fn parse(node: &Node) -> Result<Self, JobError> {
        Ok(Self {
            time_density: node.get("time_density")?,
            frequency_density: node.get("frequency_density")?,
            re_offset: node.get("re_offset")?,
            layer: node.get("layer")?,
            second_layer: node.get("second_layer")?,
            boost: node.get("boost")?,
            groups: node.get("groups")?,
            samples_per_group: node.get("samples_per_group")?,
            n_id: node.get("n_id")?,
        })
    }
}

impl Parse for BetaIndices {
    fn parse(node: &Node) -> Result<Self, JobError> {
        Ok(Self {
            ack: node.get("ack")?,
            csi1: node.get("csi1")?,
            csi2: node.get("csi2")?,
            cg_uci: node.get("cg_uci")?,
        })
    }
}

impl Parse for CgUci {
    fn parse(node: &Node) -> Result<Self, JobError> {
        Ok(Self {
            harq_process: node.get("harq_process")?,
            wide_harq_process: node.get("wide_harq_process")?,
            new_data: node.get("new_data")?,
            cot_sharing: node.get("cot_sharing")?,
            cot_sharing_bits: node.get("cot_sharing_bits")?,
        })
    }
}

impl Parse for CodeBlockGroups {
    fn parse(node: &Node) -> Result<Self, JobError> {
        Ok(Self { max: node.get("max")?, transmitted: node.get("transmitted")? })
    }
}

impl Parse for CodeRate {
    fn parse(node: &Node) -> Result<Self, JobError> {
        // The library's error holds a whole number, and would misquote 100.25.
        Self::from_x1024(node.required()?).map_err(|_| node.must_be("a multiple of 0.5 from 0.5 to 1023.5"))
    }
}

impl Choice for McsTable {
    const CHOICES: &[(&str, Self)] =
        &[("qam64", Self::Qam64), ("qam256", Self::Qam256), ("qam64_low_se", Self::Qam64LowSe)];
}

impl Choice for RbgSize {
    const CHOICES: &[(&str, Self)] =
        &[("config1", Self::Config1), ("config2", Self::Config2), ("config3", Self::Config3)];
}

impl Choice for Mapping {
    const CHOICES: &[(&str, Self)] = &[("A", Self::A), ("B", Self::B)];
}

impl Choice for DmrsType {
    const CHOICES: &[(&str, Self)] = &[("1", Self::Type1), ("2", Self::Type2)];
}

impl Choice for PtrsBoost {
    const CHOICES: &[(&str, Self)] =
        &[("non_coherent", Self::NonCoherent), ("partial_coherent", Self::PartialCoherent), ("full", Self::Full)];
}

impl Choice for Alpha {
    const CHOICES: &[(&str, Self)] =
        &[("0.5", Self::F0p5), ("0.65", Self::F0p65), ("0.8", Self::F0p8), ("1", Self::F1)];
}
