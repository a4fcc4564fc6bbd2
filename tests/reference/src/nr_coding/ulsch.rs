//! The uplink shared channel, up to code block concatenation (TS 38.212 §6.2.1 to §6.2.6).

use super::ldpc::ldpc_encode;
use super::ldpc_rate_matching::{buffer_length, interleave_bits, output_lengths, starting_position};
use super::segmentation::LdpcSegmentation;
use crate::common::{Crc, crc, select_bits};

/// How a transport block is coded.
#[derive(Clone, Debug)]
pub struct Ulsch {
    /// The target code rate R, times 2048.
    pub rate_x2048: u32,
    /// Q_m.
    pub qm: usize,
    /// N_L.
    pub layers: usize,
    /// rv_id, 0 to 3.
    pub rv: usize,
    /// TBS_LBRM, if I_LBRM = 1.
    pub tbs_lbrm: Option<usize>,
    /// The most code block groups a transport block may have, and the CBGTI bits from group 0 on.
    pub cbg: Option<(usize, Vec<u8>)>,
}

/// The sum of K_r, filler bits included, over the code blocks sent of a transport block of `a` bits.
///
/// `None` if B' does not divide into C code blocks.
pub fn ulsch_sum_kr(a: usize, ulsch: &Ulsch) -> Option<usize> {
    let sizes = LdpcSegmentation::new(a + transport_block_crc(a).length(), base_graph(a, ulsch.rate_x2048))?;
    Some(scheduled_blocks(sizes.c, ulsch).iter().map(|&sent| if sent { sizes.k } else { 0 }).sum())
}

/// Codes the transport block `a` to G = `g` bits.
///
/// # Panics
/// If B' does not divide into C code blocks, `g` is not a multiple of N_L·Q_m, or no code block is scheduled to fill it.
pub fn ulsch_encode(a: &[u8], ulsch: &Ulsch, g: usize) -> Vec<u8> {
    let b = [a, &crc(a, transport_block_crc(a.len()))].concat();
    let base_graph = base_graph(a.len(), ulsch.rate_x2048);
    let sizes = LdpcSegmentation::new(b.len(), base_graph).expect("B' divides into C code blocks");
    let e = output_lengths(&scheduled_blocks(sizes.c, ulsch), g, ulsch.layers, ulsch.qm);
    let mut coded = Vec::new();
    for r in 0..sizes.c {
        let d = ldpc_encode(&sizes.block(&b, r), base_graph, sizes.z_c);
        let n_cb = buffer_length(d.len(), sizes.c, ulsch.tbs_lbrm);
        let k_0 = starting_position(ulsch.rv, base_graph, n_cb, sizes.z_c);
        coded.extend(interleave_bits(&select_bits(&d[..n_cb], k_0, e[r]), ulsch.qm));
    }
    assert_eq!(coded.len(), g, "the code blocks do not fill G");
    coded
}

/// §6.2.1.
pub(super) fn transport_block_crc(a: usize) -> Crc {
    if a > 3824 { Crc::Crc24A } else { Crc::Crc16 }
}

/// §6.2.2.
pub(super) fn base_graph(a: usize, rate_x2048: u32) -> u8 {
    let r = f64::from(rate_x2048) / 2048.0;
    if a <= 292 || (a <= 3824 && r <= 0.67) || r <= 0.25 { 2 } else { 1 }
}

/// Whether each of `c` code blocks is sent (TS 38.214 §6.1.5).
pub(super) fn scheduled_blocks(c: usize, ulsch: &Ulsch) -> Vec<bool> {
    let Some((max_groups, cbgti)) = &ulsch.cbg else {
        return vec![true; c];
    };
    let groups = c.min(*max_groups);
    let (m_1, k_1, k_2) = (c % groups, c.div_ceil(groups), c / groups);
    let mut scheduled = vec![false; c];
    for m in 0..groups {
        let (first, count) = if m < m_1 { (m * k_1, k_1) } else { (m_1 * k_1 + (m - m_1) * k_2, k_2) };
        scheduled[first..first + count].fill(cbgti[m] == 1);
    }
    scheduled
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::gold;

    const WHOLE: Ulsch = Ulsch { rate_x2048: 1024, qm: 2, layers: 1, rv: 0, tbs_lbrm: None, cbg: None };
    /// Three full code blocks of base graph 1.
    const A: usize = 3 * 8424 - 24;

    #[test]
    fn a_group_sent_alone_has_the_bits_it_has_among_the_others() {
        let a = gold(1, A);
        let second_group = Ulsch { cbg: Some((2, vec![0, 1])), ..WHOLE };
        assert_eq!(ulsch_encode(&a, &second_group, 10_000), ulsch_encode(&a, &WHOLE, 30_000)[20_000..]);
        assert_eq!(ulsch_sum_kr(A, &second_group), Some(8448));
    }

    #[test]
    fn a_size_that_does_not_divide_has_no_sum() {
        assert_eq!(ulsch_sum_kr(A, &WHOLE), Some(3 * 8448));
        assert_eq!(ulsch_sum_kr(A - 8, &WHOLE), None);
    }
}
