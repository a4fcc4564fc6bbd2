//! The precoding matrices (TS 38.211 Tables 6.3.1.5-1 to -7), written row by row as the tables print them.

use num_complex::Complex64;

use super::Undefined;

/// Matrices in increasing order of TPMI index, in runs that share the square of their factor's denominator.
type Table = &'static [(f64, &'static str)];

const TABLE_1: Table = &[(2.0, "1,0; 0,1; 1,1; 1,-1; 1,j; 1,-j")];
const TABLE_2: Table = &[
    (4.0, "1,0,0,0; 0,1,0,0; 0,0,1,0; 0,0,0,1; 1,0,1,0; 1,0,-1,0; 1,0,j,0; 1,0,-j,0"),
    (4.0, "0,1,0,1; 0,1,0,-1; 0,1,0,j; 0,1,0,-j; 1,1,1,-1; 1,1,j,j; 1,1,-1,1; 1,1,-j,-j"),
    (4.0, "1,j,1,j; 1,j,j,1; 1,j,-1,-j; 1,j,-j,-1; 1,-1,1,1; 1,-1,j,-j; 1,-1,-1,-1; 1,-1,-j,j"),
    (4.0, "1,-j,1,-j; 1,-j,j,-1; 1,-j,-1,j; 1,-j,-j,1"),
];
const TABLE_3: Table = &[
    (4.0, "1,0,0,0; 0,1,0,0; 0,0,1,0; 0,0,0,1; 1,0,1,0; 1,0,-1,0; 1,0,j,0; 1,0,-j,0"),
    (4.0, "0,1,0,1; 0,1,0,-1; 0,1,0,j; 0,1,0,-j; 1,1,1,1; 1,1,j,j; 1,1,-1,-1; 1,1,-j,-j"),
    (4.0, "1,j,1,j; 1,j,j,-1; 1,j,-1,-j; 1,j,-j,1; 1,-1,1,-1; 1,-1,j,-j; 1,-1,-1,1; 1,-1,-j,j"),
    (4.0, "1,-j,1,-j; 1,-j,j,1; 1,-j,-1,j; 1,-j,-j,-1"),
];
const TABLE_4: Table = &[(2.0, "1 0, 0 1"), (4.0, "1 1, 1 -1; 1 1, j -j")];
const TABLE_5: Table = &[
    (4.0, "1 0, 0 1, 0 0, 0 0; 1 0, 0 0, 0 1, 0 0; 1 0, 0 0, 0 0, 0 1; 0 0, 1 0, 0 1, 0 0"),
    (4.0, "0 0, 1 0, 0 0, 0 1; 0 0, 0 0, 1 0, 0 1; 1 0, 0 1, 1 0, 0 -j; 1 0, 0 1, 1 0, 0 j"),
    (4.0, "1 0, 0 1, -j 0, 0 1; 1 0, 0 1, -j 0, 0 -1; 1 0, 0 1, -1 0, 0 -j; 1 0, 0 1, -1 0, 0 j"),
    (4.0, "1 0, 0 1, j 0, 0 1; 1 0, 0 1, j 0, 0 -1"),
    (8.0, "1 1, 1 1, 1 -1, 1 -1; 1 1, 1 1, j -j, j -j"),
    (8.0, "1 1, j j, 1 -1, j -j; 1 1, j j, j -j, -1 1; 1 1, -1 -1, 1 -1, -1 1; 1 1, -1 -1, j -j, -j j"),
    (8.0, "1 1, -j -j, 1 -1, -j j; 1 1, -j -j, j -j, 1 -1"),
];
const TABLE_6: Table = &[
    (4.0, "1 0 0, 0 1 0, 0 0 1, 0 0 0; 1 0 0, 0 1 0, 1 0 0, 0 0 1; 1 0 0, 0 1 0, -1 0 0, 0 0 1"),
    (12.0, "1 1 1, 1 -1 1, 1 1 -1, 1 -1 -1; 1 1 1, 1 -1 1, j j -j, j -j -j"),
    (12.0, "1 1 1, -1 1 -1, 1 1 -1, -1 1 1; 1 1 1, -1 1 -1, j j -j, -j j j"),
];
const TABLE_7: Table = &[
    (4.0, "1 0 0 0, 0 1 0 0, 0 0 1 0, 0 0 0 1"),
    (8.0, "1 1 0 0, 0 0 1 1, 1 -1 0 0, 0 0 1 -1; 1 1 0 0, 0 0 1 1, j -j 0 0, 0 0 j -j"),
    (16.0, "1 1 1 1, 1 -1 1 -1, 1 1 -1 -1, 1 -1 -1 1; 1 1 1 1, 1 -1 1 -1, j j -j -j, j -j -j j"),
];

/// W, by antenna port and layer.
pub fn precoding_matrix(
    ports: usize,
    layers: usize,
    transform_precoding: bool,
    tpmi: usize,
) -> Result<Vec<Vec<Complex64>>, Undefined> {
    let table = match (layers, ports, transform_precoding) {
        (1, 2, _) => TABLE_1,
        (1, 4, true) => TABLE_2,
        (1, 4, false) => TABLE_3,
        (2, 2, false) => TABLE_4,
        (2, 4, false) => TABLE_5,
        (3, 4, false) => TABLE_6,
        (4, 4, false) => TABLE_7,
        _ => return Err("there is no such codebook"),
    };
    let mut matrices = table.iter().flat_map(|&(square, run)| run.split(';').map(move |matrix| (square, matrix)));
    let (square, matrix) = matrices.nth(tpmi).ok_or("the codebook has no such TPMI")?;
    let entry = |text: &str| text.parse::<Complex64>().expect("a table holds numbers") / square.sqrt();
    Ok(matrix.split(',').map(|row| row.split_whitespace().map(entry).collect()).collect())
}
