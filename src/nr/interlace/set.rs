//! Which PRBs an interlace has (TS 38.211 §4.4.4.6).

use crate::error::{Error, check_range};
use crate::nr::{Carrier, SubcarrierSpacing};
use crate::signal::PrbRange;

const CLAUSE: &str = "TS 38.211 §4.4.4.6";

/// One or more interlaces. Interlace m has the CRBs m, m + M, m + 2M, … from point A, where M is 10
/// at 15 kHz and 5 at 30 kHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interlaces(u16);

impl Interlaces {
    /// The interlaces with these distinct `indices`, each 0..=9.
    pub fn new(indices: &[u8]) -> Result<Self, Error> {
        let mut mask = 0;
        for &index in indices {
            check_range("interlace.indices", index, 0..=9, CLAUSE)?;
            if mask >> index & 1 == 1 {
                return Err(Error::not_allowed("interlace.indices", index, "listed once", CLAUSE));
            }
            mask |= 1 << index;
        }
        Self::from_mask(mask)
    }

    /// The interlaces whose bits are set in `mask`, with interlace 0 the lowest bit.
    pub fn from_mask(mask: u16) -> Result<Self, Error> {
        let highest = mask.checked_ilog2().ok_or(Error::conflict("interlace.indices", "must not be empty", CLAUSE))?;
        check_range("interlace.indices", highest, 0..=9, CLAUSE)?;
        Ok(Self(mask))
    }

    /// The inverse of [`Interlaces::from_mask`].
    pub const fn mask(self) -> u16 {
        self.0
    }

    /// The indices in rising order.
    pub fn indices(self) -> impl Iterator<Item = u8> + Clone {
        (0..10).filter(move |index| self.0 >> index & 1 == 1)
    }
}

/// The interlaces of a carrier's bandwidth part.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Numbering {
    /// M, the number of interlaces.
    pub count: u16,
    /// The first CRB of the bandwidth part.
    start_crb: u16,
    bwp: PrbRange,
}

impl Numbering {
    pub fn of(carrier: &Carrier) -> Result<Self, Error> {
        let count = match carrier.spacing {
            SubcarrierSpacing::Khz15 => 10,
            SubcarrierSpacing::Khz30 => 5,
            other => return Err(Error::not_allowed("carrier.scs_khz", other.khz(), "15 or 30 for interlaces", CLAUSE)),
        };
        let bwp = carrier.bandwidth_part();
        Ok(Self { count, start_crb: carrier.start_crb + bwp.start, bwp })
    }

    /// Refuses an interlace that the spacing lacks, or a `span` that leaves the bandwidth part.
    pub fn check(&self, interlaces: Interlaces, span: PrbRange) -> Result<(), Error> {
        check_range("interlace.indices", interlaces.0.ilog2() as u16, 0..=self.count - 1, CLAUSE)?;
        check_range("interlace.prb.start", span.start, 0..=self.bwp.count - 1, CLAUSE)?;
        check_range("interlace.prb.count", span.count, 1..=self.bwp.count - span.start, CLAUSE)
    }

    /// The PRBs of `interlace` within a checked `span` of the bandwidth part, counted from the carrier's first.
    pub fn prbs(&self, interlace: u8, span: PrbRange) -> impl ExactSizeIterator<Item = usize> + Clone + use<> {
        let behind = (self.start_crb + span.start) % self.count;
        let ahead = (u16::from(interlace) + self.count - behind) % self.count;
        let start = usize::from(self.bwp.start + span.start);
        (start + usize::from(ahead)..start + usize::from(span.count)).step_by(self.count.into())
    }
}
