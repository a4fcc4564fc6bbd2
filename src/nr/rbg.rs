//! Resource allocation type 0 (TS 38.214 §6.1.2.2.1).

use super::carrier::MAX_PRBS;
use super::{Allocation, Carrier};
use crate::error::{Error, check_range, require};
use crate::signal::{PrbAllocation, PrbSet};

pub(super) const CLAUSE: &str = "TS 38.214 §6.1.2.2.1";

/// The PRBs of a type 0 allocation, counted from the start of the bandwidth part. There is at least one.
///
/// They need not be whole resource block groups (RBGs), nor "almost contiguous" as TS 38.101-1 asks of a UE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias("rbBitmap", "type 0"))]
pub struct PrbBitmap(PrbSet);

impl PrbBitmap {
    /// These PRBs, which come in rising order.
    pub fn new(prbs: impl IntoIterator<Item = u16>) -> Result<Self, Error> {
        let mut previous = None;
        let checked = prbs.into_iter().map(|prb| {
            check_range("prb.list", prb, 0..=MAX_PRBS as u16 - 1, CLAUSE)?;
            require(previous.replace(prb) < Some(prb), "prb.list", "must rise, and name no PRB twice", CLAUSE)?;
            Ok(usize::from(prb))
        });
        let prbs: PrbSet = checked.collect::<Result<_, Error>>()?;
        require(prbs.len() > 0, "prb.list", "must name a PRB", CLAUSE)?;
        Ok(Self(prbs))
    }

    /// The PRBs in rising order.
    pub fn prbs(&self) -> impl Iterator<Item = u16> {
        self.0.iter().map(|prb| prb as u16)
    }

    /// Finds the PRBs on a valid `carrier`.
    pub(super) fn locate(&self, carrier: &Carrier) -> Result<PrbAllocation, Error> {
        let (bwp, extent) = (carrier.bandwidth_part(), self.0.extent());
        check_range("prb.list", extent.end - 1, 0..=usize::from(bwp.count) - 1, CLAUSE)?;
        if extent.len() == self.0.len() {
            return Ok(PrbAllocation::contiguous([bwp.start + extent.start as u16; 2], extent.len() as u16));
        }
        Ok(PrbAllocation::scattered(self.0.iter().map(|prb| usize::from(bwp.start) + prb).collect()))
    }
}

/// `rbg-Size`: the column of Table 6.1.2.2.1-1 that sets P, the PRBs of a resource block group (RBG).
///
/// RBGs lie on multiples of P from point A, so the first and last of a bandwidth part may be smaller.
///
/// ```
/// use ulphy::PrbRange;
/// use ulphy::nr::{Allocation, Carrier, PrbBitmap, RbgSize, SubcarrierSpacing};
///
/// let mut carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// carrier.bwp = Some(PrbRange::new(3, 11));
/// assert_eq!(RbgSize::Config2.groups(&carrier)?, 4);
/// let prbs = PrbBitmap::new([0, 5, 6, 7, 8, 9, 10])?;
/// assert_eq!(RbgSize::Config2.allocation(&carrier, 0b1011)?, Allocation::bitmap(prbs));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RbgSize {
    /// 2, 4, 8 or 16 PRBs, in a bandwidth part of up to 36, 72, 144 or 275.
    #[default]
    Config1,
    /// 4, 8, 16 or 16 PRBs.
    Config2,
    /// 8, 16, 32 or 32 PRBs, for DCI format 0_3.
    Config3,
}

impl RbgSize {
    /// N_RBG, the RBGs of the carrier's bandwidth part: the width of the DCI's bitmap.
    pub fn groups(self, carrier: &Carrier) -> Result<u8, Error> {
        carrier.validate()?;
        let (size, offset) = self.size_and_offset(carrier);
        Ok((offset + carrier.bandwidth_part().count).div_ceil(size) as u8)
    }

    /// The allocation that the DCI's `bitmap` of [`RbgSize::groups`] bits assigns. Its MSB stands for RBG 0.
    pub fn allocation(self, carrier: &Carrier, bitmap: u32) -> Result<Allocation, Error> {
        let groups = u16::from(self.groups(carrier)?);
        check_range("prb.rbg_bitmap", bitmap, 1..=(1 << groups) - 1, CLAUSE)?;
        let (size, offset) = self.size_and_offset(carrier);
        let is_assigned = |prb: &u16| bitmap >> (groups - 1 - (offset + prb) / size) & 1 == 1;
        PrbBitmap::new((0..carrier.bandwidth_part().count).filter(is_assigned)).map(Allocation::bitmap)
    }

    /// P, and N_BWP^start mod P.
    fn size_and_offset(self, carrier: &Carrier) -> (u16, u16) {
        let bwp = carrier.bandwidth_part();
        let sizes = match bwp.count {
            ..=36 => [2, 4, 8],
            37..=72 => [4, 8, 16],
            73..=144 => [8, 16, 32],
            145.. => [16, 16, 32],
        };
        let size = sizes[self as usize];
        (size, (carrier.start_crb + bwp.start) % size)
    }
}
