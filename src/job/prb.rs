//! How both standards spell consecutive PRBs.

use super::JobError;
use super::node::Node;
use crate::PrbRange;

/// `{start, count}`, which by default covers the `available` PRBs from `start` on.
pub(super) fn range(node: &Node, available: u16) -> Result<PrbRange, JobError> {
    let start = node.get("start")?;
    Ok(PrbRange::new(start, node.get::<Option<_>>("count")?.unwrap_or(available.saturating_sub(start))))
}
