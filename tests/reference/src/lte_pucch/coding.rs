//! Channel coding of UCI on the PUCCH (TS 36.212 §5.2.3).

use std::sync::LazyLock;

use crate::common::{block_code, table};

static BASIS_20: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| table::rows(include_str!("tables/basis_20.txt")));

/// The (20, A) code (§5.2.3.3).
pub fn code_20(a: &[u8]) -> Vec<u8> {
    (0..20).map(|i| (0..a.len()).map(|n| a[n] * BASIS_20[i][n]).sum::<u8>() % 2).collect()
}

/// The 48 bits of format 3 for õ, which holds HARQ-ACK, SR and CSI (§5.2.3.1).
pub fn code_48(o: &[u8]) -> Vec<u8> {
    let n = o.len();
    if n <= 11 {
        let once = block_code(o);
        return (0..48).map(|i| once[i % 32]).collect();
    }
    let mut a = vec![0; n];
    for i in 0..n {
        a[if i % 2 == 0 { i / 2 } else { n.div_ceil(2) + (i - 1) / 2 }] = o[i];
    }
    let (first, second) = (block_code(&a[..n.div_ceil(2)]), block_code(&a[n.div_ceil(2)..]));
    let (mut b, mut i, mut j) = (vec![0; 48], 0, 0);
    while i < 48 {
        (b[i], b[i + 1]) = (first[j], first[j + 1]);
        (b[i + 2], b[i + 3]) = (second[j], second[j + 1]);
        i += 4;
        j += 2;
    }
    b
}
