//! Precoding for spatial multiplexing (TS 36.211 §5.3.3A.2).

use num_complex::Complex64;

use crate::common::Undefined;
use crate::common::table::rows;

/// W, row by row, for `p` antenna ports, `layers` layers and a codebook `index`.
pub(super) fn matrix(p: usize, layers: usize, index: usize) -> Result<Vec<Vec<Complex64>>, Undefined> {
    let (table, key) =
        (rows::<String>(include_str!("tables/codebooks.txt")), [p, layers, index].map(|n| n.to_string()));
    let line = table.iter().find(|line| line[..3] == key).ok_or("the codebook has no such matrix")?;
    let entry = |text: &String| text.parse::<Complex64>().expect("a table holds numbers") / (p as f64).sqrt();
    Ok(line[3..].chunks(layers).map(|row| row.iter().map(entry).collect()).collect())
}

/// z = W · y on each RE that the grid of the layers, `y`, has.
pub(super) fn precode(w: &[Vec<Complex64>], y: &[Option<Complex64>]) -> Vec<Option<Complex64>> {
    let len = y.len() / w[0].len();
    let z = |row: &[Complex64], i| row.iter().enumerate().map(|(lambda, w)| Some(w * y[lambda * len + i]?)).sum();
    w.iter().flat_map(|row| (0..len).map(move |i| z(row, i))).collect()
}
