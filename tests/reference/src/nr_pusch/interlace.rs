//! Resource allocation type 2 (TS 38.211 §4.4.4.6, TS 38.214 §6.1.2.2.3).

use std::ops::Range;

use super::{Undefined, ensure};
use crate::common::is_dft_size;

/// The PRBs of `interlaces` within `rb_sets`, both counted in the bandwidth part of the CRBs `bwp`.
pub fn interlaced_prbs(
    mu: usize,
    bwp: Range<usize>,
    interlaces: &[usize],
    rb_sets: Range<usize>,
    transform_precoding: bool,
) -> Result<Vec<usize>, Undefined> {
    let &count = [10, 5].get(mu).ok_or("the numerology has no interlaces")?;
    let mut blocks = Vec::new();
    for &m in interlaces {
        ensure(m < count, "there is no such interlace")?;
        let common = (m..bwp.end).step_by(count).filter(|n_crb| bwp.contains(n_crb));
        blocks.extend(common.map(|n_crb| n_crb - bwp.start).filter(|n| rb_sets.contains(n)));
    }
    ensure(!blocks.is_empty(), "no PRB is allocated")?;
    blocks.sort_unstable();
    while transform_precoding && !is_dft_size(blocks.len()) {
        blocks.pop();
    }
    Ok(blocks)
}
