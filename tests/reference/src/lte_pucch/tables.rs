//! The small tables of TS 36.211 §5.4 and §5.5.2.2.

use std::f64::consts::PI;

use num_complex::Complex64;

/// e^(jπ · n / `denominator`) for each n.
fn phases(numerators: &[u8], denominator: u8) -> Vec<Complex64> {
    numerators.iter().map(|&n| Complex64::cis(PI * f64::from(n) / f64::from(denominator))).collect()
}

fn signs(signs: &[i8]) -> Vec<Complex64> {
    signs.iter().map(|&sign| f64::from(sign).into()).collect()
}

/// Tables 5.4.1-1 and 5.4.2-1, and d(0) = 1 of format 1.
pub fn ack_symbol(b: &[u8]) -> Complex64 {
    match b {
        [] | [0] | [0, 0] => Complex64::ONE,
        [0, 1] => -Complex64::I,
        [1, 0] => Complex64::I,
        _ => -Complex64::ONE,
    }
}

/// Tables 5.4.1-2 and 5.4.1-3.
pub fn format1_cover(n_sf: usize, n_oc: usize) -> Vec<Complex64> {
    match n_sf {
        4 => signs(&[[1, 1, 1, 1], [1, -1, 1, -1], [1, -1, -1, 1]][n_oc]),
        _ => phases(&[[0, 0, 0], [0, 2, 4], [0, 4, 2]][n_oc], 3),
    }
}

/// Table 5.5.2.2.1-2.
pub fn format1_dmrs_cover(extended: bool, n_oc: usize) -> Vec<Complex64> {
    if extended { signs(&[[1, 1], [1, -1]][n_oc]) } else { phases(&[[0, 0, 0], [0, 2, 4], [0, 4, 2]][n_oc], 3) }
}

/// Table 5.4.2A-1.
pub fn format3_cover(n_sf: usize, n_oc: usize) -> Vec<Complex64> {
    match n_sf {
        5 => phases(&[[0, 0, 0, 0, 0], [0, 2, 4, 6, 8], [0, 4, 8, 2, 6], [0, 6, 2, 8, 4], [0, 8, 6, 4, 2]][n_oc], 5),
        _ => signs(&[[1, 1, 1, 1], [1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]][n_oc]),
    }
}

/// Table 5.5.2.2.1-4.
pub fn format3_dmrs_shift(n_sf_1: usize, n_oc: usize) -> usize {
    if n_sf_1 == 5 { [0, 3, 6, 8, 10][n_oc] } else { [0, 3, 6, 9][n_oc] }
}

/// Table 5.5.2.2.2-1, for the format's number.
pub fn dmrs_symbols(number: u8, extended: bool) -> Vec<usize> {
    match (number, extended) {
        (1, false) => vec![2, 3, 4],
        (1, true) => vec![2, 3],
        (_, false) => vec![1, 5],
        (_, true) => vec![3],
    }
}
