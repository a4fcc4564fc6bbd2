//! Checks an allocation and finds its PRBs (TS 36.213 §8.1).

use super::allocation::INTERLACE_PRBS;
use super::clusters::Groups;
use super::{Allocation, Grant};
use crate::error::{Error, check_range};
use crate::lte::Cell;
use crate::signal::{PrbAllocation, PrbRange, precoding};

const SIZES: &str = "TS 36.211 §5.3.3";

/// The PRBs of `grant`. With hopping, each slot is one hop.
pub(super) fn locate(cell: &Cell, grant: &Grant) -> Result<PrbAllocation, Error> {
    match grant.allocation {
        Allocation::Contiguous { start, count, second_hop } => {
            const CLAUSE: &str = "TS 36.213 §8.1.1";
            check_range("prb.start", start, 0..=cell.n_prb - 1, CLAUSE)?;
            check_range("prb.count", count, 1..=cell.n_prb - start, CLAUSE)?;
            precoding::check_prbs("prb.count", count, SIZES)?;
            if let Some(hopping) = &grant.hopping {
                return Ok(PrbAllocation::contiguous(hopping.starts(cell, grant, PrbRange::new(start, count))?, count));
            }
            let second = second_hop.unwrap_or(start);
            check_range("prb.second_hop", second, 0..=cell.n_prb - count, "TS 36.213 §8.4")?;
            Ok(PrbAllocation::contiguous([start, second], count))
        }
        Allocation::Interlaced { interlaces } => {
            const CLAUSE: &str = "TS 36.213 §8.1.4";
            if ![50, 100].contains(&cell.n_prb) {
                return Err(Error::not_allowed("cell.n_prb", cell.n_prb, "50 or 100 for interlaces", CLAUSE));
            }
            let (spacing, count) = (usize::from(cell.n_prb / INTERLACE_PRBS), interlaces.count_ones());
            if !precoding::TransformPrecoder::supports(grant.allocation.prbs()) {
                return Err(Error::not_allowed("interlace.indices", count, "1 to 6, 8, 9 or 10 interlaces", SIZES));
            }
            check_range("interlace.indices", interlaces.ilog2() as usize, 0..=spacing - 1, CLAUSE)?;
            let lowest = (0..spacing).filter(|index| interlaces >> index & 1 == 1);
            let prbs = lowest.flat_map(|index| (index..cell.n_prb.into()).step_by(spacing));
            Ok(PrbAllocation::scattered(prbs.collect()))
        }
        Allocation::Clustered { clusters } => {
            Groups::new(cell.n_prb)?.check(clusters)?;
            if !precoding::TransformPrecoder::supports(grant.allocation.prbs()) {
                let allowed = "2^a * 3^b * 5^c PRBs in all, for transform precoding";
                return Err(Error::not_allowed("clusters", grant.allocation.prbs(), allowed, SIZES));
            }
            let prbs = clusters.into_iter().flat_map(|cluster| cluster.start..cluster.start + cluster.count);
            Ok(PrbAllocation::scattered(prbs.map(usize::from).collect()))
        }
    }
}
