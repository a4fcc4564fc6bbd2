//! The 64 preambles of a cell.

use super::roots::physical_root;
use super::shifts::{RestrictedSet, Shifts};

/// The preambles in a cell.
pub const PREAMBLES: u8 = 64;

/// What chooses a cell's preambles. A standard's planner checks the fields.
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

    /// The root u and the cyclic shift C_v of preamble `index`.
    pub fn preamble(self, index: u8) -> Option<(u16, u16)> {
        let root = self.roots().find(|root| index < root.first + root.count)?;
        Some((root.u, root.shifts.get((index - root.first).into())))
    }

    /// The delays, in samples of the sequence, that one preamble has to itself.
    pub fn zone_width(self) -> u16 {
        if self.zone == 0 { self.len } else { self.zone }
    }
}
