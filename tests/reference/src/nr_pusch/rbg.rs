//! Uplink resource allocation type 0 (TS 38.214 §6.1.2.2.1).

/// The PRBs of each RBG, counted in the bandwidth part, for `configuration` 1, 2 or 3.
pub fn resource_block_groups(configuration: usize, n_start: usize, n_size: usize) -> Vec<Vec<usize>> {
    let rows = [(36, [2, 4, 8]), (72, [4, 8, 16]), (144, [8, 16, 32]), (275, [16, 16, 32])];
    let p = rows.iter().find(|row| n_size <= row.0).expect("a bandwidth part has up to 275 PRBs").1[configuration - 1];
    let n_rbg = (n_size + n_start % p).div_ceil(p);
    let mut sizes = vec![p; n_rbg];
    sizes[n_rbg - 1] = if (n_start + n_size).is_multiple_of(p) { p } else { (n_start + n_size) % p };
    sizes[0] = p - n_start % p;
    // A single RBG is both the first and the last, and ends with the bandwidth part.
    let mut prbs = 0..n_size;
    sizes.into_iter().map(|size| prbs.by_ref().take(size).collect()).collect()
}
