//! TS 38.212 §6.2.1 to §6.2.6 read backwards, with HARQ combining, around the model of the LDPC decoder.

use super::LdpcModel;
use super::ldpc_rate_matching::{buffer_length, output_lengths, starting_position};
use super::segmentation::LdpcSegmentation;
use super::ulsch::{Ulsch, base_graph, scheduled_blocks, transport_block_crc};
use crate::common::{Crc, crc};

/// One HARQ process at the receiver.
#[derive(Clone, Debug, Default)]
pub struct UlschModel {
    /// The LLRs d of each code block. A filler is `None`.
    d: Vec<Vec<Option<i8>>>,
    /// The payload of each code block that has passed.
    decoded: Vec<Option<Vec<u8>>>,
}

/// What a transmission leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UlschOutcome {
    /// The transport block, if every CRC passed.
    pub a: Option<Vec<u8>>,
    /// The code blocks that are still to be decoded.
    pub failed_blocks: usize,
    /// The CBGTI bits, from group 0 on, that ask for those.
    pub cbgti: Vec<u8>,
    /// The most iterations of any code block.
    pub iterations: u8,
}

impl UlschModel {
    /// Takes the LLRs `g` of one more transmission of a transport block of `a` bits.
    ///
    /// # Panics
    /// If [`ulsch_encode`](super::ulsch_encode) would.
    pub fn receive(&mut self, a: usize, ulsch: &Ulsch, g: &[i8], max_iterations: u8) -> UlschOutcome {
        let (base_graph, transport_crc) = (base_graph(a, ulsch.rate_x2048), transport_block_crc(a));
        let sizes =
            LdpcSegmentation::new(a + transport_crc.length(), base_graph).expect("B' divides into C code blocks");
        let (z, n) = (sizes.z_c, sizes.z_c * if base_graph == 1 { 66 } else { 50 });
        let erased = (0..n).map(|k| (!(sizes.k_prime..sizes.k).contains(&(k + 2 * z))).then_some(0)).collect();
        self.d.resize(sizes.c, erased);
        self.decoded.resize(sizes.c, None);

        let block_crc = if sizes.c > 1 { Crc::Crc24B } else { transport_crc };
        let model = LdpcModel { base_graph, z, max_iterations, confirm: block_crc.length() == 16 };
        let scheduled = scheduled_blocks(sizes.c, ulsch);
        let e = output_lengths(&scheduled, g.len(), ulsch.layers, ulsch.qm);
        let n_cb = buffer_length(n, sizes.c, ulsch.tbs_lbrm);
        let mut iterations = 0;
        for r in 0..sizes.c {
            if scheduled[r] && self.decoded[r].is_none() {
                let f = &g[e[..r].iter().sum()..][..e[r]];
                combine(&mut self.d[r][..n_cb], starting_position(ulsch.rv, base_graph, n_cb, z), f, ulsch.qm);
                let (c, passed, taken) = model.decode(&self.d[r], |c| ends_in_crc(c, block_crc));
                self.decoded[r] = passed.then(|| c[..sizes.k_prime - sizes.l].to_vec());
                iterations = iterations.max(taken);
            }
        }

        let mut b = self.decoded.iter().cloned().collect::<Option<Vec<_>>>().map(|blocks| blocks.concat());
        if b.take_if(|b| !ends_in_crc(b, transport_crc)).is_some() {
            self.decoded.fill(None);
        }
        let failed_blocks = self.decoded.iter().filter(|block| block.is_none()).count();
        UlschOutcome { a: b.map(|b| b[..a].to_vec()), failed_blocks, cbgti: self.cbgti(ulsch), iterations }
    }

    fn cbgti(&self, ulsch: &Ulsch) -> Vec<u8> {
        let groups = ulsch.cbg.as_ref().map_or(0, |cbg| cbg.0);
        let has_failed = |m: usize| {
            let alone = Ulsch { cbg: Some((groups, (0..groups).map(|i| u8::from(i == m)).collect())), ..ulsch.clone() };
            let members = scheduled_blocks(self.decoded.len(), &alone);
            members.into_iter().zip(&self.decoded).any(|(member, block)| member && block.is_none())
        };
        (0..groups).map(|m| u8::from(has_failed(m))).collect()
    }
}

/// Adds each e_k, which §5.4.2.2 put somewhere in `f`, to the bit that §5.4.2.1 took it from.
fn combine(buffer: &mut [Option<i8>], k_0: usize, f: &[i8], qm: usize) {
    let (mut k, mut j, columns) = (0, 0, f.len() / qm);
    while k < f.len() {
        if let Some(sum) = &mut buffer[(k_0 + j) % buffer.len()] {
            *sum = sum.saturating_add(f[k / columns + k % columns * qm]);
            k += 1;
        }
        j += 1;
    }
}

fn ends_in_crc(bits: &[u8], kind: Crc) -> bool {
    let (payload, parity) = bits.split_at(bits.len() - kind.length());
    crc(payload, kind) == parity
}
