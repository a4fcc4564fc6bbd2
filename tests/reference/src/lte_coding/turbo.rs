//! The turbo code and its rate matching (TS 36.212 §5.1.3.2, §5.1.4.1).

use std::sync::LazyLock;

use super::NULL;
use super::sub_block::{self, COLUMNS};
use crate::common::{select_bits, table};

static INTERLEAVERS: LazyLock<Vec<Vec<usize>>> =
    LazyLock::new(|| table::rows(include_str!("tables/turbo_interleaver.txt")));

/// Table 5.1.4-1.
const PATTERN: [usize; COLUMNS] = [
    0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30, 1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15,
    31,
];

/// Each K of Table 5.1.3-3, in rising order.
pub fn turbo_block_sizes() -> impl Iterator<Item = usize> {
    INTERLEAVERS.iter().map(|row| row[0])
}

/// The three streams of K + 4 bits. Filler bits are [`NULL`] in `c` and in the first two streams.
///
/// # Panics
/// If Table 5.1.3-3 has no such K.
pub fn turbo_encode(c: &[u8]) -> [Vec<u8>; 3] {
    let k = c.len();
    let input: Vec<u8> = c.iter().map(|&bit| if bit == NULL { 0 } else { bit }).collect();
    let (x, z) = constituent_encode(&input);
    let (x_prime, z_prime) = constituent_encode(&permutation(k).map(|pi| input[pi]).collect::<Vec<u8>>());
    let mut d = [
        [&x[..k], &[x[k], z[k + 1], x_prime[k], z_prime[k + 1]]].concat(),
        [&z[..k], &[z[k], x[k + 2], z_prime[k], x_prime[k + 2]]].concat(),
        [&z_prime[..k], &[x[k + 1], z[k + 2], x_prime[k + 1], z_prime[k + 2]]].concat(),
    ];
    for i in (0..k).filter(|&i| c[i] == NULL) {
        (d[0][i], d[1][i]) = (NULL, NULL);
    }
    d
}

/// Π(0) to Π(K - 1).
pub(super) fn permutation(k: usize) -> impl Iterator<Item = usize> {
    let row = INTERLEAVERS.iter().find(|row| row[0] == k).expect("K is a code block size");
    (0..k).map(move |i| (row[1] * i + row[2] * i * i) % k)
}

/// x and z, each with its three tail bits (Figure 5.1.3-2).
fn constituent_encode(c: &[u8]) -> (Vec<u8>, Vec<u8>) {
    let (mut x, mut z) = (Vec::new(), Vec::new());
    let mut s = [0; 3];
    for k in 0..c.len() + 3 {
        let feedback = s[1] ^ s[2];
        x.push(if k < c.len() { c[k] } else { feedback });
        let entering = x[k] ^ feedback;
        z.push(entering ^ s[0] ^ s[2]);
        s = [entering, s[0], s[1]];
    }
    (x, z)
}

/// Matches the three streams to `e` bits, with N_cb = K_w as for the UL-SCH.
pub fn rate_match(d: &[Vec<u8>; 3], rv: usize, e: usize) -> Vec<u8> {
    let y = sub_block::pad(&d[2]);
    let (k_pi, rows) = (y.len(), y.len() / COLUMNS);
    let mut w = sub_block::interleave(&d[0], &PATTERN);
    let v_1 = sub_block::interleave(&d[1], &PATTERN);
    for k in 0..k_pi {
        w.extend([v_1[k], y[(PATTERN[k / rows] + COLUMNS * (k % rows) + 1) % k_pi]]);
    }
    select_bits(&w, rows * (2 * w.len().div_ceil(8 * rows) * rv + 2), e)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_interleaver_is_a_permutation() {
        assert_eq!(turbo_block_sizes().count(), 188);
        for k in turbo_block_sizes() {
            let mut indices: Vec<usize> = permutation(k).collect();
            indices.sort_unstable();
            assert!(indices.into_iter().eq(0..k), "K {k}");
        }
    }
}
