//! The NR channels, and the fields that they share.

mod allocation;
mod carrier;
mod fields;
pub mod prach;
pub mod pucch;
pub mod pusch;
pub mod srs;

use super::node::Node;
use super::scalar::Choice;
use super::{JobError, prb};
use crate::nr::{Carrier, SequenceHopping, SubcarrierSpacing, SymbolRange};

/// The carrier, which by default is `interlaced` if the job is.
fn read_carrier(job: &Node, is_interlaced: bool) -> Result<Carrier, JobError> {
    let node = job.child("carrier");
    if !node.is_given() {
        return Err(node.refuse("is missing"));
    }
    let base =
        Carrier::new(node.get("cell_id")?, SubcarrierSpacing::from_khz(node.get("scs_khz")?)?, node.get("n_prb")?);
    let carrier = Carrier {
        cyclic_prefix: node.get("cp")?,
        start_crb: node.get("start_crb")?,
        bwp: node.has("bwp").then(|| prb::range(&node.child("bwp"), base.n_prb)).transpose()?,
        interlaced: node.child("interlaced").or(is_interlaced)?,
        ..base
    };
    carrier.validate()?;
    if node.has("guards") {
        allocation::rb_sets(job, &carrier)?;
    }
    Ok(carrier)
}

impl Choice for SequenceHopping {
    const CHOICES: &[(&str, Self)] =
        &[("neither", Self::Neither), ("group", Self::Group), ("sequence", Self::Sequence)];
}

/// Symbols that by default start at 0 and run to the end of the slot.
fn symbols(node: &Node, carrier: &Carrier) -> Result<SymbolRange, JobError> {
    let start = node.get::<Option<_>>("start")?.unwrap_or(0);
    Ok(SymbolRange::new(start, node.child("count").or((carrier.symbols() as u8).saturating_sub(start))?))
}
