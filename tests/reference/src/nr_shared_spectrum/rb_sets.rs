//! RB sets (TS 38.214 §7). All positions are CRBs.

use std::ops::Range;

use crate::common::table::rows;

/// The start and size of each nominal guard band, if TS 38.101-1 has a pattern for this carrier.
pub fn nominal_guards(mu: usize, grid_size: usize) -> Option<Vec<(usize, usize)>> {
    let table = rows::<usize>(include_str!("tables/nominal_guards.txt"));
    let Some(row) = table.iter().find(|row| row[0] == 15 << mu && row[1..].iter().sum::<usize>() == grid_size) else {
        return (grid_size <= *[106, 51, 24].get(mu)?).then(Vec::new);
    };
    let (mut guards, mut at) = (Vec::new(), 0);
    for pair in row[1..].chunks_exact(2) {
        guards.push((at + pair[0], pair[1]));
        at += pair[0] + pair[1];
    }
    Some(guards)
}

/// The sets of the carrier that has the PRBs `grid`.
pub fn carrier_sets(grid: Range<usize>, guards: &[(usize, usize)]) -> Vec<Range<usize>> {
    let n = guards.len() + 1;
    let set = |s: usize| {
        let start = grid.start + if s == 0 { 0 } else { guards[s - 1].0 + guards[s - 1].1 };
        let end = grid.start + if s == n - 1 { grid.len() - 1 } else { guards[s].0 - 1 };
        start..end + 1
    };
    (0..n).map(set).collect()
}

/// The sets s0 to s1 that make up `bwp`, if there are such.
pub fn bwp_sets(sets: &[Range<usize>], bwp: Range<usize>) -> Option<Vec<Range<usize>>> {
    let s0 = sets.iter().position(|set| set.start == bwp.start)?;
    let s1 = sets.iter().position(|set| set.end == bwp.end)?;
    Some(sets[s0..=s1].to_vec())
}
