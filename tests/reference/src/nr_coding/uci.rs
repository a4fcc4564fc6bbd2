//! Coding of UCI (TS 38.212 §6.3.1.2 to §6.3.1.5, §6.3.2.2 to §6.3.2.5).

use super::polar::polar_encode;
use super::polar_rate_matching::polar_rate_match;
use super::segmentation::polar_blocks;
use crate::common::{Crc, short_encode};

/// L of `a` bits, as the formulas for sizes count it: once, even for two code blocks.
pub(crate) fn uci_crc_bits(a: usize) -> usize {
    match a {
        ..=11 => 0,
        12..=19 => 6,
        20.. => 11,
    }
}

/// Whether `e` coded bits hold `a` bits, which limits the polar code alone (§5.3.1, §5.4.1, §6.3.1.2.1).
pub(crate) fn uci_fits(a: usize, e: usize) -> bool {
    let c = if (a >= 360 && e >= 1088) || a >= 1013 { 2 } else { 1 };
    let n_pc = if a <= 19 { 3 } else { 0 };
    a < 12 || a.div_ceil(c) + uci_crc_bits(a) + n_pc <= e / c
}

/// Codes 1 to 1706 bits to E_UCI = `e` bits. Only 1 or 2 bits depend on `qm` and give placeholders.
///
/// # Panics
/// If the size is out of range, or a polar code block does not fit its share of `e`.
pub fn uci_encode(bits: &[u8], e: usize, qm: usize) -> Vec<u8> {
    let a = bits.len();
    assert!((1..=1706).contains(&a), "{a} bits of UCI is outside 1..=1706");
    if a <= 11 {
        let d = short_encode(bits, qm);
        return (0..e).map(|k| d[k % d.len()]).collect();
    }
    let i_seg = (a >= 360 && e >= 1088) || a >= 1013;
    let blocks = polar_blocks(bits, i_seg, if a <= 19 { Crc::Crc6 } else { Crc::Crc11 });
    let mut g: Vec<u8> = blocks.iter().flat_map(|c| polar_encode_and_match(c, e / blocks.len())).collect();
    g.resize(e, 0);
    g
}

/// Polar codes one code block that has its CRC, and matches it to E_r = `e` bits (§6.3.1.3.1, §6.3.1.4.1).
///
/// # Panics
/// If K + n_PC is above `e`, or above the number of bit indices that rate matching leaves.
pub fn polar_encode_and_match(c: &[u8], e: usize) -> Vec<u8> {
    let k = c.len();
    let (n_pc, n_pc_wm) = if (18..=25).contains(&k) { (3, usize::from(e + 3 > 192 + k)) } else { (0, 0) };
    polar_rate_match(&polar_encode(c, e, n_pc, n_pc_wm), k, e)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::gold;

    /// The sizes cover parity check bits, shortening, puncturing, repetition and segmentation.
    #[test]
    fn the_polar_chain_is_linear() {
        for (a, e) in [(12, 21), (12, 48), (19, 300), (20, 100), (200, 300), (361, 1089), (1706, 4000)] {
            let (x, y) = (gold(1, a), gold(2, a));
            let add = |x: &[u8], y: &[u8]| x.iter().zip(y).map(|(x, y)| x ^ y).collect::<Vec<u8>>();
            let sum = uci_encode(&add(&x, &y), e, 2);
            assert_eq!(sum.len(), e);
            assert!(sum.contains(&1), "A {a}, E {e}");
            assert_eq!(sum, add(&uci_encode(&x, e, 2), &uci_encode(&y, e, 2)), "A {a}, E {e}");
        }
    }
}
