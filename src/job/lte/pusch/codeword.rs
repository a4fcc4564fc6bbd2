//! Reads the fields that each codeword has: the first at the top of the job, the second under `second_codeword`.

use crate::job::JobError;
use crate::job::node::{Node, Parse};
use crate::job::payload::Bits;
use crate::job::scalar::Choice;
use crate::lte::pusch::{BlockSize, Codeword, InitialTransmission, Mcs, McsTable, Ulsch};

/// The codeword whose fields `node` holds. `data` is its field of that name, and the job has `prbs` PRBs.
pub(super) fn read(node: &Node, data: &Bits, prbs: u16) -> Result<Codeword, JobError> {
    let mcs: Option<Mcs> = node.get("mcs")?;
    let modulation = node.get::<Option<_>>("modulation")?.or(mcs.map(|mcs| mcs.modulation));
    let modulation = modulation.ok_or_else(|| node.child("mcs").refuse("is missing: give it, or modulation"))?;
    let size = match node.has("data") {
        true => Some(BlockSize::Bits(data.len() as u32)),
        false => mcs.filter(|_| !node.child("data").is_null()).map(|mcs| BlockSize::Index(mcs.tbs_index)),
    };
    Ok(Codeword { modulation, layers: node.get("layers")?, ulsch: ulsch(node, size, mcs, prbs)? })
}

fn ulsch(node: &Node, size: Option<BlockSize>, mcs: Option<Mcs>, prbs: u16) -> Result<Option<Ulsch>, JobError> {
    let first = node.child("initial");
    if size.is_none() && first.is_given() {
        return Err(first.refuse("needs a transport block"));
    }
    let initial = match first.has("prbs") || first.has("symbols") {
        true => Some(InitialTransmission { prbs: first.child("prbs").or(prbs)?, symbols: first.get("symbols")? }),
        false => None,
    };
    let (rv, mcs_index) = (node.get("rv")?, first.child("mcs_index").or(mcs.map_or(0, |mcs| mcs.index))?);
    Ok(size.map(|size| Ulsch { size, rv, mcs_index, initial }))
}

impl Parse for Mcs {
    fn parse(node: &Node) -> Result<Self, JobError> {
        node.get::<McsTable>("table")?.mcs(node.get("index")?).map_err(|error| node.child("index").blame(error))
    }
}

impl Choice for McsTable {
    const CHOICES: &[(&str, Self)] = &[("qam64", Self::Qam64), ("qam256", Self::Qam256)];
}
