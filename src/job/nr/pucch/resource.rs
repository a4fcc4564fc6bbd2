//! Reads the fields that say where a PUCCH lies, and in which format.

use crate::job::JobError;
use crate::job::node::Node;
use crate::job::nr::{allocation, symbols};
use crate::job::scalar::Choice;
use crate::nr::interlace::Interlaces;
use crate::nr::pucch::{
    CommonResources, Format, Format0, Format1, Format2, Format3, Format4, MaxCodeRate, Occ, Resource,
};
use crate::nr::{Allocation, Carrier, SymbolRange};

/// A resource that the job spells out.
pub(super) fn dedicated(job: &Node, carrier: &Carrier) -> Result<Resource, JobError> {
    let alt1_table = job.child("proposals").child("alt1_table");
    if alt1_table.read()? {
        return Err(alt1_table.refuse("needs common"));
    }
    let (allocation, second_interlace) = allocation(job, carrier)?;
    let format = format(job, second_interlace)?;
    if second_interlace.is_some() && matches!(format, Format::Zero(_) | Format::One(_)) {
        return Err(job.child("interlace").child("indices").must_be("one interlace in formats 0 and 1"));
    }
    let symbols = match format {
        Format::Zero(_) | Format::Two(_) => short_symbols(&job.child("symbols"), carrier)?,
        _ => symbols(&job.child("symbols"), carrier)?,
    };
    Ok(Resource::new(allocation, symbols, format))
}

/// A default resource, by its index or by the DCI that chose it.
pub(super) fn common(job: &Node, carrier: &Carrier) -> Result<Resource, JobError> {
    for other in ["format", "prb", "interlace", "symbols", "initial_cyclic_shift", "occ"] {
        job.at_most_one(&["common", other], "a default resource settles it")?;
    }
    let hopping = job.child("repetition").child("inter_slot_hopping");
    if hopping.read()? {
        return Err(hopping.refuse("cannot be set with common: a default resource hops within each slot"));
    }
    let node = job.child("common");
    for other in ["indicator", "first_cce", "coreset_cces"] {
        node.at_most_one(&["index", other], "each chooses the resource")?;
    }
    let blame = |error| node.blame_child(error);
    let cces = if node.has("first_cce") { node.get("coreset_cces")? } else { node.child("coreset_cces").or(1)? };
    let by_dci = CommonResources::index(node.get("indicator")?, node.get("first_cce")?, cces).map_err(blame)?;
    let mut resources = CommonResources::new(node.get("row")?);
    resources.proposals.alt1_table = job.child("proposals").get("alt1_table")?;
    resources.resource(carrier, node.child("index").or(by_dci)?).map_err(blame)
}

/// The allocation, and the second interlace.
fn allocation(job: &Node, carrier: &Carrier) -> Result<(Allocation, Option<u8>), JobError> {
    if !allocation::is_interlaced(job)? {
        return Ok((allocation::contiguous(job, carrier)?, None));
    }
    let indices = job.child("interlace").child("indices");
    let (first, second) = match indices.read::<Vec<u8>>()?[..] {
        [first] => (first, None),
        [first, second] => (first, Some(second)),
        _ => return Err(indices.must_be("one or two interlaces")),
    };
    Ok((Allocation::interlaced(Interlaces::new(&[first])?, allocation::span(job, carrier)?), second))
}

fn format(job: &Node, second_interlace: Option<u8>) -> Result<Format, JobError> {
    let (shift, max_code_rate) = (job.get("initial_cyclic_shift")?, job.get("max_code_rate")?);
    let (PucchModulation { pi2_bpsk }, additional_dmrs) = (job.get("modulation")?, job.get("additional_dmrs")?);
    let low_papr_dmrs = job.get("low_papr_dmrs")?;
    let cover = job.child("occ");
    let occ = |length| Ok::<_, JobError>(Occ { length: cover.child("length").or(length)?, index: cover.get("index")? });
    Ok(match job.get::<u64>("format")? {
        0 => Format::Zero(Format0::new(shift)),
        1 if cover.has("length") => return Err(cover.child("length").refuse("is for formats 2 to 4")),
        1 => Format::One(Format1::new(shift, cover.get("index")?)),
        2 => Format::Two(Format2 { max_code_rate, occ: Some(occ(1)?), second_interlace }),
        3 => Format::Three(Format3 {
            max_code_rate,
            occ: Some(occ(1)?),
            second_interlace,
            pi2_bpsk,
            additional_dmrs,
            low_papr_dmrs,
        }),
        4 => Format::Four(Format4 { max_code_rate, occ: occ(2)?, pi2_bpsk, additional_dmrs, low_papr_dmrs }),
        _ => return Err(job.child("format").must_be("0, 1, 2, 3 or 4")),
    })
}

/// Symbols that by default are the last two of the slot.
fn short_symbols(node: &Node, carrier: &Carrier) -> Result<SymbolRange, JobError> {
    let (count, slot_len) = (node.child("count"), carrier.symbols() as u8);
    let start = node.child("start").or(slot_len - count.or(2_u8)?.clamp(1, 2))?;
    Ok(SymbolRange::new(start, count.or(slot_len.saturating_sub(start).min(2))?))
}

/// The modulations of formats 3 and 4.
#[derive(Clone, Copy)]
pub(super) struct PucchModulation {
    pi2_bpsk: bool,
}

impl Choice for PucchModulation {
    const CHOICES: &[(&str, Self)] = &[("qpsk", Self { pi2_bpsk: false }), ("pi2bpsk", Self { pi2_bpsk: true })];
}

impl Choice for MaxCodeRate {
    const CHOICES: &[(&str, Self)] = &[
        ("0.08", Self::R0p08),
        ("0.15", Self::R0p15),
        ("0.25", Self::R0p25),
        ("0.35", Self::R0p35),
        ("0.45", Self::R0p45),
        ("0.6", Self::R0p60),
        ("0.8", Self::R0p80),
    ];
}
