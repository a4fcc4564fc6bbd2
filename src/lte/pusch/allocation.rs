//! The PRBs of a PUSCH (TS 36.213 §8.1).

use super::clusters::{self, Groups};
use crate::error::{Error, check_range, require};
use crate::signal::PrbRange;
use crate::signal::interlace::InterlaceField;

const TYPE_3: &str = "TS 36.213 §8.1.4";
/// The PRBs of one interlace.
pub(super) const INTERLACE_PRBS: u16 = 10;

/// The PRBs of a PUSCH. Their number must be 2^a · 3^b · 5^c.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Allocation {
    /// Consecutive PRBs (resource allocation type 0).
    #[non_exhaustive]
    Contiguous {
        /// The first PRB.
        start: u16,
        /// The number of PRBs.
        count: u16,
        /// With intra-subframe frequency hopping, the first PRB in the second slot.
        second_hop: Option<u16>,
    },
    /// Interlaces of 10 PRBs each (type 3), on an LAA cell of 50 or 100 PRBs.
    #[non_exhaustive]
    Interlaced {
        /// Bit `i` stands for the interlace of PRBs `i`, `i` + N, …, with N a tenth of the cell's PRBs.
        interlaces: u16,
    },
    /// Two clusters of whole resource block groups (RBGs), at least one RBG apart (type 1). One DFT spans both.
    #[non_exhaustive]
    Clustered {
        /// The lower cluster, then the upper.
        clusters: [PrbRange; 2],
    },
}

impl Allocation {
    /// `count` PRBs from `start` on.
    pub const fn contiguous(start: u16, count: u16) -> Self {
        Self::Contiguous { start, count, second_hop: None }
    }

    /// `count` PRBs from `start` on in the first slot, and from `second_hop` on in the second. To have them
    /// worked out from the DCI, set the grant's [`Hopping`](super::Hopping) instead.
    pub const fn hopping(start: u16, count: u16, second_hop: u16) -> Self {
        Self::Contiguous { start, count, second_hop: Some(second_hop) }
    }

    /// The cluster `first`, and `second` above it.
    pub const fn clustered(first: PrbRange, second: PrbRange) -> Self {
        Self::Clustered { clusters: [first, second] }
    }

    /// The clusters that the DCI's combinatorial index r, `field`, selects in a cell of `n_prb` PRBs.
    ///
    /// ```
    /// use ulphy::PrbRange;
    /// use ulphy::lte::pusch::Allocation;
    ///
    /// let allocation = Allocation::from_cluster_field(25, 1000)?;
    /// assert_eq!(allocation, Allocation::clustered(PrbRange::new(0, 2), PrbRange::new(4, 2)));
    /// assert_eq!(allocation.cluster_field(25)?, 1000);
    /// # Ok::<(), ulphy::Error>(())
    /// ```
    pub fn from_cluster_field(n_prb: u16, field: u16) -> Result<Self, Error> {
        Ok(Self::Clustered { clusters: Groups::new(n_prb)?.decode(field)? })
    }

    /// The bits of the combinatorial index in a cell of `n_prb` PRBs.
    pub(crate) fn cluster_field_bits(n_prb: u16) -> Result<u32, Error> {
        Ok(Groups::new(n_prb)?.indices().next_power_of_two().ilog2())
    }

    /// The inverse of [`Allocation::from_cluster_field`].
    pub fn cluster_field(&self, n_prb: u16) -> Result<u16, Error> {
        let Self::Clustered { clusters } = *self else {
            return Err(Error::conflict("clusters", "are needed for a combinatorial index", clusters::CLAUSE));
        };
        Groups::new(n_prb)?.encode(clusters)
    }

    /// M_RB^PUSCH, the number of PRBs.
    pub const fn prbs(&self) -> u16 {
        match *self {
            Self::Contiguous { count, .. } => count,
            Self::Interlaced { interlaces } => INTERLACE_PRBS * interlaces.count_ones() as u16,
            Self::Clustered { clusters: [first, second] } => first.count.saturating_add(second.count),
        }
    }

    /// The interlaces `indices`, each 0..=9, in any order.
    pub fn interlaced(indices: &[u8]) -> Result<Self, Error> {
        require(!indices.is_empty(), "interlace.indices", "must not be empty", TYPE_3)?;
        let mut interlaces = 0;
        for &index in indices {
            check_range("interlace.indices", index, 0..=9, TYPE_3)?;
            if interlaces >> index & 1 == 1 {
                return Err(Error::not_allowed("interlace.indices", index, "given once", TYPE_3));
            }
            interlaces |= 1 << index;
        }
        Ok(Self::Interlaced { interlaces })
    }

    /// The interlaces that a DCI's resource allocation `field` selects: a 5-bit map in a cell of `n_prb` = 50 PRBs, and
    /// an RIV in one of 100.
    ///
    /// ```
    /// use ulphy::lte::pusch::Allocation;
    ///
    /// let allocation = Allocation::from_interlace_field(100, 57)?;
    /// assert_eq!(allocation, Allocation::interlaced(&[1, 6])?);
    /// assert_eq!(allocation.interlace_field(100)?, 57);
    /// # Ok::<(), ulphy::Error>(())
    /// ```
    pub fn from_interlace_field(n_prb: u16, field: u8) -> Result<Self, Error> {
        let form = field_form(n_prb)?;
        check_range("interlace.field", field, form.values(), TYPE_3)?;
        Ok(Self::Interlaced { interlaces: form.decode(field) })
    }

    /// The inverse of [`Allocation::from_interlace_field`]. Not every set of ten interlaces has an RIV.
    pub fn interlace_field(&self, n_prb: u16) -> Result<u8, Error> {
        let form = field_form(n_prb)?;
        let Self::Interlaced { interlaces } = *self else {
            return Err(Error::conflict("prb", "is not interlaced, and has no interlace field", TYPE_3));
        };
        let rule = match form {
            InterlaceField::Bitmap => "must lie in 0..=4 in a cell of 50 PRBs",
            InterlaceField::Riv => "must be consecutive, or a set of Table 8.1.4-1",
        };
        form.encode(interlaces).ok_or(Error::conflict("interlace.indices", rule, TYPE_3))
    }
}

fn field_form(n_prb: u16) -> Result<InterlaceField, Error> {
    match n_prb {
        50 => Ok(InterlaceField::Bitmap),
        100 => Ok(InterlaceField::Riv),
        _ => Err(Error::not_allowed("cell.n_prb", n_prb, "50 or 100 for interlaces", TYPE_3)),
    }
}
