//! Channel coding of UCI on the PUSCH (TS 36.212 §5.2.2.6, §5.2.2.6A).

use super::{PLACEHOLDER_X, PLACEHOLDER_Y, convolutional_encode_and_match};
use crate::common::{Crc, block_code, crc, short_encode};

/// Table 5.2.2.6-A.
const BUNDLING_SEQUENCES: [[u8; 4]; 4] = [[1, 1, 1, 1], [1, 0, 1, 0], [1, 1, 0, 0], [1, 0, 0, 1]];

/// Codes HARQ-ACK, RI or CRI to Q′ = `symbols` symbols of `qm` bits, for one layer.
///
/// `bundled` is N_bundled of TDD HARQ-ACK bundling, which acts on 1 or 2 bits only.
///
/// # Panics
/// If there are no bits.
pub fn ack_encode(bits: &[u8], symbols: usize, qm: usize, bundled: Option<usize>) -> Vec<u8> {
    let q = symbols * qm;
    match (bits.len(), bundled) {
        (1, Some(n_bundled)) => scramble_bundled(&repeat(&short_encode(bits, qm), q), 1, n_bundled),
        (2, Some(n_bundled)) => scramble_bundled(&repeat(&short_encode(bits, qm), q), 3, n_bundled),
        (..=11, _) => repeat(&short_encode(bits, qm), q),
        (12..=22, _) => {
            let (first, second) = bits.split_at(bits.len().div_ceil(2));
            let first_len = symbols.div_ceil(2) * qm;
            [repeat(&block_code(first), first_len), repeat(&block_code(second), q - first_len)].concat()
        }
        _ => with_crc(bits, Crc::Crc8, q),
    }
}

/// Codes CQI and PMI to N_L · Q_CQI = `e` bits.
pub fn cqi_encode(bits: &[u8], e: usize) -> Vec<u8> {
    if bits.len() <= 11 { repeat(&block_code(bits), e) } else { with_crc(bits, Crc::Crc8, e) }
}

/// Codes AUL-UCI to N_L · Q_AUL-UCI = `e` bits.
pub fn aul_uci_encode(bits: &[u8], e: usize) -> Vec<u8> {
    with_crc(bits, Crc::Crc16, e)
}

fn with_crc(bits: &[u8], kind: Crc, e: usize) -> Vec<u8> {
    convolutional_encode_and_match(&[bits, &crc(bits, kind)].concat(), e)
}

fn repeat(block: &[u8], len: usize) -> Vec<u8> {
    (0..len).map(|i| block[i % block.len()]).collect()
}

fn scramble_bundled(q_tilde: &[u8], m: usize, n_bundled: usize) -> Vec<u8> {
    let w = BUNDLING_SEQUENCES[(n_bundled - 1) % 4];
    let mut q = q_tilde.to_vec();
    let mut k = 0;
    for i in 0..q.len() {
        if q_tilde[i] != PLACEHOLDER_X {
            let bit = if q_tilde[i] == PLACEHOLDER_Y { q_tilde[i - 1] } else { q_tilde[i] };
            q[i] = (bit + w[k / m]) % 2;
            k = (k + 1) % (4 * m);
        }
    }
    q
}
