//! Checks an allocation and finds its PRBs (TS 36.213 §8.1).

use super::Allocation;
use crate::error::{Error, check_range};
use crate::lte::Cell;
use crate::signal::{PrbAllocation, precoding};

/// The PRBs of one interlace.
const INTERLACE_PRBS: usize = 10;
const SIZES: &str = "TS 36.211 §5.3.3";

/// The PRBs of `allocation`. With hopping, each slot is one hop.
pub(super) fn locate(cell: &Cell, allocation: Allocation) -> Result<PrbAllocation, Error> {
    match allocation {
        Allocation::Contiguous { start, count, second_hop } => {
            const CLAUSE: &str = "TS 36.213 §8.1.1";
            check_range("prb.start", start, 0..=cell.n_prb - 1, CLAUSE)?;
            check_range("prb.count", count, 1..=cell.n_prb - start, CLAUSE)?;
            precoding::check_prbs("prb.count", count, SIZES)?;
            let second = second_hop.unwrap_or(start);
            check_range("prb.second_hop", second, 0..=cell.n_prb - count, "TS 36.213 §8.4")?;
            Ok(PrbAllocation::contiguous([start, second], count))
        }
        Allocation::Interlaced { interlaces } => {
            const CLAUSE: &str = "TS 36.213 §8.1.4";
            if ![50, 100].contains(&cell.n_prb) {
                return Err(Error::not_allowed("cell.n_prb", cell.n_prb, "50 or 100 for interlaces", CLAUSE));
            }
            let (spacing, count) = (usize::from(cell.n_prb) / INTERLACE_PRBS, interlaces.count_ones());
            if !precoding::TransformPrecoder::supports(INTERLACE_PRBS as u16 * count as u16) {
                return Err(Error::not_allowed("interlace.indices", count, "1 to 6, 8, 9 or 10 interlaces", SIZES));
            }
            check_range("interlace.indices", interlaces.ilog2() as usize, 0..=spacing - 1, CLAUSE)?;
            let lowest = (0..spacing).filter(|index| interlaces >> index & 1 == 1);
            let prbs = lowest.flat_map(|index| (0..INTERLACE_PRBS).map(move |i| index + i * spacing));
            Ok(PrbAllocation::scattered(prbs.collect()))
        }
    }
}
