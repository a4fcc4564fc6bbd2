//! The resource block assignment of an uplink grant (TS 36.213 §8.1, §8.4; TS 36.212 §5.3.3.1.1).

use crate::error::{Error, check_range};
use crate::lte::Cell;
use crate::lte::pusch::{Allocation, Hopping};
use crate::signal::{PrbRange, riv};

const TYPE_0: &str = "TS 36.213 §8.1.1";

/// The width of the resource block assignment of DCI format 0 in a cell of `n_prb` PRBs, with any hopping bits.
pub fn assignment_bits(n_prb: u16) -> Result<u32, Error> {
    Cell::new(0, n_prb).validate()?;
    Ok(riv::bits(n_prb))
}

/// The resource indication value (RIV) of `count` PRBs from `start` on, in a cell of `n_prb` (TS 36.213 §8.1.1).
pub fn riv(n_prb: u16, start: u16, count: u16) -> Result<u16, Error> {
    Cell::new(0, n_prb).validate()?;
    check_range("prb.start", start, 0..=n_prb - 1, TYPE_0)?;
    check_range("prb.count", count, 1..=n_prb - start, TYPE_0)?;
    Ok(riv::encode(n_prb, start, count))
}

/// The inverse of [`riv()`].
pub fn riv_prbs(n_prb: u16, riv: u16) -> Result<PrbRange, Error> {
    Cell::new(0, n_prb).validate()?;
    check_range("riv", riv, 0..=riv::count(n_prb) - 1, TYPE_0)?;
    let (start, count) = riv::decode(n_prb, riv);
    Ok(PrbRange::new(start, count))
}

/// What a resource block assignment says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Resources {
    pub allocation: Allocation,
    /// The hopping bits, if the PUSCH hops.
    pub hopping: Option<u8>,
}

impl Resources {
    /// Type 0, from an `assignment` of `bits` bits. Any hopping bits are at its top, and the rest is the RIV.
    pub fn type_0(n_prb: u16, hops: bool, assignment: u16, bits: u32) -> Result<Self, Error> {
        let riv_bits = bits - if hops { Hopping::field_bits(n_prb) } else { 0 };
        let PrbRange { start, count } = riv_prbs(n_prb, assignment % (1 << riv_bits))?;
        let hopping = hops.then_some((assignment >> riv_bits) as u8);
        Ok(Self { allocation: Allocation::contiguous(start, count), hopping })
    }

    /// Type 1, from the assignment with the hopping flag on top. The combinatorial index is in its LSBs.
    pub fn type_1(n_prb: u16, field: u16) -> Result<Self, Error> {
        let index = field % (1 << Allocation::cluster_field_bits(n_prb)?);
        Ok(Self { allocation: Allocation::from_cluster_field(n_prb, index)?, hopping: None })
    }
}
