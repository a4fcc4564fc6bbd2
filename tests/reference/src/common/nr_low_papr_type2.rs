//! Low-PAPR sequence generation type 2 (TS 38.211 §5.2.3).

use std::f64::consts::PI;

use num_complex::Complex64;

use super::{dft, gold, modulate, table};

const TABLES: [&str; 4] = [
    include_str!("tables/nr_low_papr_type2_6.txt"),
    include_str!("tables/nr_low_papr_type2_12.txt"),
    include_str!("tables/nr_low_papr_type2_18.txt"),
    include_str!("tables/nr_low_papr_type2_24.txt"),
];

/// r_(u,v)^(α,δ)(n) of length M = `len`.
///
/// # Panics
/// If `len` is below 30, and is not a multiple of 6 or `u` is above 29.
pub fn nr_low_papr_type2(u: usize, c_init: u32, len: usize) -> Vec<Complex64> {
    let r_tilde = match len {
        6 => table::rows::<f64>(TABLES[0])[u].iter().map(|phi| Complex64::cis(phi * PI / 8.0)).collect(),
        12 | 18 | 24 => modulate(&table::rows::<u8>(TABLES[len / 6 - 1])[u], 1),
        30.. => modulate(&gold(c_init, len), 1),
        _ => panic!("no base sequence has length {len}"),
    };
    dft(&r_tilde)
}
