//! The LTE channels, and their cell.

mod carrier;
mod fields;
pub mod prach;
pub mod pucch;
pub mod pusch;
pub mod srs;

use super::JobError;
use super::node::{Node, Parse};
use crate::lte::Cell;

impl Parse for Cell {
    fn parse(node: &Node) -> Result<Self, JobError> {
        let cell = Self { cyclic_prefix: node.get("cp")?, ..Self::new(node.get("id")?, node.get("n_prb")?) };
        cell.validate()?;
        Ok(cell)
    }
}
