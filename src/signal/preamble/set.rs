//! The 64 preambles of a cell.

use super::roots::physical_root;
use super::shifts::{RestrictedSet, Shifts};
use crate::error::{Error, check_range};

/// The preambles in a cell.
pub const PREAMBLES: u8 = 64;

/// What chooses a cell's preambles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PreambleSet {
    /// N_ZC, a prime.
    pub len: u16,
    /// The logical index of the first root, below `len` − 1.
    pub first_root: u16,
    /// N_CS. At 0, each root gives one preamble.
    pub zone: u16,
    pub restricted_set: RestrictedSet,
}

/// One preamble of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Preamble {
    pub set: PreambleSet,
    /// u, the physical root.
    pub root: u16,
    /// C_v.
    pub cyclic_shift: u16,
}

/// A root, and the preambles that it gives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Root {
    /// The physical root.
    pub u: u16,
    /// The index of its first preamble.
    first: u8,
    count: u8,
    shifts: Shifts,
}

impl Root {
    /// The index and the cyclic shift C_v of each of its preambles.
    pub fn preambles(&self) -> impl Iterator<Item = (u8, u16)> {
        (0..self.count).map(|v| (self.first + v, self.shifts.get(v.into())))
    }
}

impl PreambleSet {
    /// Checks a grant's `root_sequence_index`, and its `zero_correlation_zone`, which is an index into `zones`.
    pub fn new(
        len: u16,
        first_root: u16,
        (zones, zone): (&[u16], u8),
        restricted_set: RestrictedSet,
        clause: &'static str,
    ) -> Result<Self, Error> {
        check_range("root_sequence_index", first_root, 0..=len - 2, clause)?;
        check_range("zero_correlation_zone", zone.into(), 0..=zones.len() - 1, clause)?;
        Ok(Self { len, first_root, zone: zones[usize::from(zone)], restricted_set })
    }

    /// The roots in use, in order. One that has no shift in the restricted set is passed over.
    pub fn roots(self) -> impl Iterator<Item = Root> {
        let logical = (self.first_root..self.len - 1).chain(0..self.first_root);
        let roots = logical.scan(0, move |next, logical| {
            let (u, first) = (physical_root(self.len, logical), *next);
            let shifts = Shifts::new(self.len, u, self.zone, self.restricted_set);
            let count = shifts.count().min((PREAMBLES - first).into()) as u8;
            *next += count;
            (first < PREAMBLES).then_some(Root { u, first, count, shifts })
        });
        roots.filter(|root| root.count > 0)
    }

    /// Checks a grant's `preamble`, and finds it.
    pub fn preamble(self, index: u8, clause: &'static str) -> Result<Preamble, Error> {
        check_range("preamble", index, 0..=PREAMBLES - 1, clause)?;
        let root = self.roots().find(|root| index < root.first + root.count);
        let root = root.ok_or(Error::conflict("preamble", "is beyond those that the roots give", clause))?;
        Ok(Preamble { set: self, root: root.u, cyclic_shift: root.shifts.get((index - root.first).into()) })
    }

    /// The delays, in samples of the sequence, that one preamble has to itself.
    pub fn zone_width(self) -> u16 {
        if self.zone == 0 { self.len } else { self.zone }
    }
}
