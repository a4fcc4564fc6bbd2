//! Resource allocation type 1: two clusters of resource block groups, RBGs (TS 36.213 §8.1.2).

use crate::error::{Error, check_range};
use crate::lte::Cell;
use crate::signal::PrbRange;

pub(super) const CLAUSE: &str = "TS 36.213 §8.1.2";

/// The names in errors of each cluster's start and count.
const FIELDS: [[&str; 2]; 2] =
    [["clusters.first.start", "clusters.first.count"], ["clusters.second.start", "clusters.second.count"]];

/// A cell's RBGs. The last may be short.
pub(super) struct Groups {
    n_prb: u16,
    /// P (Table 7.1.6.1-1).
    size: u16,
}

impl Groups {
    pub fn new(n_prb: u16) -> Result<Self, Error> {
        Cell::new(0, n_prb).validate()?;
        let size = match n_prb {
            ..=10 => 1,
            11..=26 => 2,
            27..=63 => 3,
            _ => 4,
        };
        Ok(Self { n_prb, size })
    }

    fn count(&self) -> u16 {
        self.n_prb.div_ceil(self.size)
    }

    /// The number of combinatorial indices.
    pub fn indices(&self) -> u16 {
        binomial(self.count() + 1, 4)
    }

    /// Refuses clusters that are not whole RBGs of the cell, in rising order and at least one RBG apart.
    pub fn check(&self, clusters: [PrbRange; 2]) -> Result<(), Error> {
        let (size, last) = (self.size, (self.count() - 1) * self.size);
        let (start_rule, count_rule) = match size {
            2 => ("a multiple of the RBG size 2", "whole RBGs of 2 PRBs, or reach the cell's end"),
            3 => ("a multiple of the RBG size 3", "whole RBGs of 3 PRBs, or reach the cell's end"),
            _ => ("a multiple of the RBG size 4", "whole RBGs of 4 PRBs, or reach the cell's end"),
        };
        // The first cluster leaves room for a gap and for the second.
        let (mut lowest, bounds) = (0, [(last - 2 * size, last - size), (last, self.n_prb)]);
        for ((PrbRange { start, count }, (highest, end)), fields) in clusters.into_iter().zip(bounds).zip(FIELDS) {
            check_range(fields[0], start, lowest..=highest, CLAUSE)?;
            if !start.is_multiple_of(size) {
                return Err(Error::not_allowed(fields[0], start, start_rule, CLAUSE));
            }
            check_range(fields[1], count, 1..=end - start, CLAUSE)?;
            if !count.is_multiple_of(size) && start + count < self.n_prb {
                return Err(Error::not_allowed(fields[1], count, count_rule, CLAUSE));
            }
            lowest = start + count + size;
        }
        Ok(())
    }

    /// The clusters of the combinatorial index `r`.
    ///
    /// r numbers the four bounds of the clusters. Each is counted here in RBGs down from the cell's end, as N − s_i.
    pub fn decode(&self, mut r: u16) -> Result<[PrbRange; 2], Error> {
        check_range("clusters.field", r, 0..=self.indices() - 1, CLAUSE)?;
        let mut above = self.count();
        let bounds = [4, 3, 2, 1].map(|k| {
            while binomial(above, k) > r {
                above -= 1;
            }
            r -= binomial(above, k);
            ((self.count() - above) * self.size).min(self.n_prb)
        });
        Ok([0, 2].map(|at| PrbRange::new(bounds[at], bounds[at + 1] - bounds[at])))
    }

    /// The inverse of [`decode`](Self::decode).
    pub fn encode(&self, clusters: [PrbRange; 2]) -> Result<u16, Error> {
        self.check(clusters)?;
        let bounds = clusters.into_iter().flat_map(|cluster| [cluster.start, cluster.start + cluster.count]);
        Ok(bounds.zip([4, 3, 2, 1]).map(|(bound, k)| binomial(self.count() - bound.div_ceil(self.size), k)).sum())
    }
}

/// The extended binomial coefficient of §7.2.1, which is 0 for `n` < `k`.
fn binomial(n: u16, k: u16) -> u16 {
    (0..k).fold(1, |product, i| product * u32::from(n.saturating_sub(i)) / u32::from(i + 1)) as u16
}
