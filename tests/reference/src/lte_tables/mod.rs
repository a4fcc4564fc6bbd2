//! Modulation orders, transport block sizes and type 3 allocations (TS 36.213 §8.6.1, §8.6.2, §8.1.4).

use std::sync::LazyLock;

use crate::common::table::rows;

static BLOCK_SIZES: LazyLock<Vec<(String, Vec<usize>)>> = LazyLock::new(|| {
    let named = |row: Vec<String>| (row[0].clone(), row[1..].iter().map(|size| size.parse().unwrap()).collect());
    rows(include_str!("tables/block_sizes.txt")).into_iter().map(named).collect()
});
static TWO_LAYERS: LazyLock<Vec<Vec<usize>>> = LazyLock::new(|| rows(include_str!("tables/two_layers.txt")));
static FOUR_LAYERS: LazyLock<Vec<Vec<usize>>> = LazyLock::new(|| rows(include_str!("tables/four_layers.txt")));

/// Q′_m and the name of I_TBS, by Table 8.6.1-1 or, with `qam256`, Table 8.6.1-3. `None` for a reserved entry.
pub fn mcs(qam256: bool, i_mcs: usize) -> Option<(usize, String)> {
    let table: Vec<Vec<String>> = rows(include_str!("tables/mcs.txt"));
    let entry = &table.get(i_mcs)?[if qam256 { 2 } else { 0 }..];
    Some((entry[0].parse().ok()?, entry[1].clone()))
}

/// What §8.6.2 does for a PUSCH that is shorter than a subframe.
#[derive(Clone, Copy, Debug)]
pub enum Scaling {
    /// Nothing.
    None,
    /// The column is max(⌊N_PRB · this⌋, 1).
    Column(f64),
    /// α is one over this.
    Size(usize),
}

/// The size of a transport block on 1, 2 or 4 `layers`, unless the translation table lacks it.
///
/// # Panics
/// If the table has no such row or column.
pub fn block_size(i_tbs: &str, n_prb: usize, layers: usize, scaling: Scaling) -> Option<usize> {
    let row = &BLOCK_SIZES.iter().find(|(name, _)| name == i_tbs).expect("the row exists").1;
    let n_prb = match scaling {
        Scaling::Column(factor) => ((n_prb as f64 * factor).floor() as usize).max(1),
        _ => n_prb,
    };
    let translation = match layers {
        1 => &[][..],
        2 => &TWO_LAYERS[..],
        _ => &FOUR_LAYERS[..],
    };
    let size = match (layers, n_prb) {
        (1, _) => row[n_prb - 1],
        (2, ..=55) => row[2 * n_prb - 1],
        (4, ..=27) => row[4 * n_prb - 1],
        _ => translation.iter().find(|pair| pair[0] == row[n_prb - 1])?[1],
    };
    let Scaling::Size(divisor) = scaling else { return Some(size) };
    let valid = BLOCK_SIZES.iter().flat_map(|(_, row)| row).chain(translation.iter().flatten());
    valid.min_by_key(|&valid| ((valid * divisor).abs_diff(size), usize::MAX - valid)).copied()
}

/// The values RB_START + l that a type 3 `field` selects in a cell of `n_rb` PRBs, if it selects any.
pub fn interlaces(n_rb: usize, field: usize) -> Option<Vec<usize>> {
    const TABLE: [(usize, &[usize]); 8] = [
        (0, &[0, 5]),
        (0, &[0, 1, 5, 6]),
        (1, &[0, 5]),
        (1, &[0, 1, 2, 3, 5, 6, 7, 8]),
        (2, &[0, 5]),
        (2, &[0, 1, 2, 5, 6, 7]),
        (3, &[0, 5]),
        (4, &[0, 5]),
    ];
    let n = n_rb / 10;
    match n_rb {
        50 if (1..32).contains(&field) => Some((0..5).filter(|l| field >> (4 - l) & 1 == 1).collect()),
        100 if field >= n * (n + 1) / 2 => {
            TABLE.get(field - n * (n + 1) / 2).map(|(start, set)| set.iter().map(|l| start + l).collect())
        }
        100 => {
            let riv =
                |start, len| if len - 1 <= n / 2 { n * (len - 1) + start } else { n * (n - len + 1) + (n - 1 - start) };
            let mut runs = (0..n).flat_map(|start| (1..=n - start).map(move |len| (start, len)));
            runs.find(|&(start, len)| riv(start, len) == field).map(|(start, len)| (start..start + len).collect())
        }
        _ => None,
    }
}
