//! TS 38.212 §6.2.1 to §6.2.6 read backwards, with HARQ combining, around the model of the LDPC decoder.

use std::collections::BTreeSet;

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
    /// For each code block, the bits d that each of its last four transmissions covered.
    covered: Vec<Vec<Vec<usize>>>,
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
        let erased: Vec<_> = (0..n).map(|k| (!(sizes.k_prime..sizes.k).contains(&(k + 2 * z))).then_some(0)).collect();
        self.d.resize(sizes.c, erased.clone());
        self.covered.resize(sizes.c, Vec::new());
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
                let (k_0, mut fresh) = (starting_position(ulsch.rv, base_graph, n_cb, z), erased.clone());
                combine(&mut self.d[r][..n_cb], k_0, f, ulsch.qm);
                let covered = combine(&mut fresh[..n_cb], k_0, f, ulsch.qm);
                let payload_bits = sizes.k_prime - sizes.l;
                let mut decode = |d: &[Option<i8>]| {
                    let (c, passed, taken) = model.decode(d, |c| ends_in_crc(c, block_crc));
                    iterations = iterations.max(taken);
                    passed.then(|| c[..payload_bits].to_vec())
                };
                let (d, earlier, claimed) = (&mut self.d[r], &mut self.covered[r], claimed_bits(&fresh));
                self.decoded[r] = decode(d);
                if self.decoded[r].is_none() && 4 * claimed >= payload_bits {
                    let spoiled: Vec<_> = earlier.extract_if(.., |bits| contradicts(bits, &fresh, d)).collect();
                    spoiled.iter().flatten().for_each(|&k| d[k] = fresh[k]);
                    if !spoiled.is_empty() {
                        self.decoded[r] = decode(d);
                    }
                    if self.decoded[r].is_none() && !earlier.is_empty() && 4 * claimed >= 3 * payload_bits {
                        self.decoded[r] = decode(&fresh);
                    }
                }
                earlier.push(covered);
                earlier.drain(..earlier.len().saturating_sub(4));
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

/// Adds each e_k, which §5.4.2.2 put somewhere in `f`, to the bit that §5.4.2.1 took it from. Returns those bits.
fn combine(buffer: &mut [Option<i8>], k_0: usize, f: &[i8], qm: usize) -> Vec<usize> {
    let mut covered = BTreeSet::new();
    let (mut k, mut j, columns, n_cb) = (0, 0, f.len() / qm, buffer.len());
    while k < f.len() {
        if let Some(sum) = &mut buffer[(k_0 + j) % n_cb] {
            *sum = sum.saturating_add(f[k / columns + k % columns * qm]);
            covered.insert((k_0 + j) % n_cb);
            k += 1;
        }
        j += 1;
    }
    covered.into_iter().collect()
}

/// The information in LLRs, if each gives none up to a magnitude of 1 and a whole bit from 16.
fn claimed_bits(d: &[Option<i8>]) -> usize {
    d.iter().flatten().map(|&llr| (i32::from(llr).abs().clamp(1, 16) - 1) as usize).sum::<usize>() / 15
}

/// The library's test of whether the `fresh` LLRs and the rest of `d` are of different codewords, on these `bits`.
fn contradicts(bits: &[usize], fresh: &[Option<i8>], d: &[Option<i8>]) -> bool {
    let pairs = bits.iter().map(|&k| [fresh[k], d[k]].map(|llr| i64::from(llr.unwrap_or(0))));
    let unsaturated = pairs.filter(|[fresh, _]| fresh.abs() <= 117);
    let products: Vec<_> =
        unsaturated.map(|[fresh, sum]| fresh.clamp(-10, 10) * (sum - fresh).clamp(-10, 10)).collect();
    let weight: i64 = products.iter().map(|product| product * product).sum();
    weight >= 160_000 && products.iter().sum::<i64>() + weight.isqrt() < weight / 400
}

fn ends_in_crc(bits: &[u8], kind: Crc) -> bool {
    let (payload, parity) = bits.split_at(bits.len() - kind.length());
    crc(payload, kind) == parity
}
