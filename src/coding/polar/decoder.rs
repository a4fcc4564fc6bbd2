//! Rate recovery, and the choice among decoded paths by their CRC.

use super::list::List;
use super::successive::Successive;
use super::{Code, MAX_LEN, PARITY_PERIOD, Roles, SUB_BLOCK_ORDER, SUB_BLOCKS, Selection, Word1024, triangle};
use crate::bits::llr::Llr;
use crate::coding::combine::{narrow, signed, weight};
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::erasures::Solver;
use crate::coding::evidence::{CRC_FALSE_ALARMS, Evidence};
use crate::simd::{Aligned, Isa, dispatch};

/// Decodes one code block at a time.
#[derive(Clone, Debug)]
pub struct Decoder {
    isa: Isa,
    /// The LLRs, summed at each place of y, and of the codeword d.
    circular: Aligned<i32>,
    sums: Aligned<i32>,
    /// `sums` narrowed to 16 bits, with the shortened bits set to certain zeros.
    channel: Aligned<i16>,
    successive: Successive,
    list: List,
    solver: Solver,
    /// A byte for each bit of the codeword and of the message; bit `p` of it belongs to path `p`.
    codewords: Aligned<u8>,
    messages: Aligned<u8>,
    /// One path's message, MSB first.
    message: [u8; MAX_LEN / 8],
}

impl Decoder {
    /// A decoder for every code.
    pub fn new(isa: Isa) -> Self {
        Self {
            isa,
            circular: Aligned::zeroed(MAX_LEN),
            sums: Aligned::zeroed(MAX_LEN),
            channel: Aligned::zeroed(MAX_LEN),
            successive: Successive::new(),
            list: List::new(),
            solver: Solver::new(),
            codewords: Aligned::zeroed(MAX_LEN),
            messages: Aligned::zeroed(MAX_LEN),
            message: [0; _],
        }
    }

    /// The most likely K bits that pass their CRC, MSB first. `None` if there are none, or if noise could match `llrs`
    /// as well.
    pub fn decode(&mut self, code: Code, polynomial: Polynomial, llrs: &[Llr]) -> Option<&[u8]> {
        let (len, crc) = (code.mother_bits(), Crc::new(self.isa, polynomial));
        let (evidence, roles) = dispatch!(self.isa, |_simd| {
            self.recover(code, llrs);
            (Evidence::new(llrs), code.roles())
        });
        if evidence.is_blank() {
            return None;
        }
        let bits = code.message_bits();
        let stands_out = |correlation| evidence.stands_out(correlation, bits - polynomial.bits(), CRC_FALSE_ALARMS);
        let accepts = |decoder: &mut Self, path| {
            decoder.pack_message(path, bits);
            crc.checksum_bits(&decoder.message, bits) == 0 && stands_out(decoder.correlation(path, len))
        };
        // One path is enough at high SNR. The codes with parity-check bits always take the list, because their 6-bit
        // CRC is too weak to confirm one path.
        if roles.parity.is_none() {
            self.successive.decode(self.isa, &roles.message, &self.channel[..len], &mut self.codewords);
            self.extract_messages(&roles.message, len);
            if accepts(self, 0) {
                return Some(&self.message);
            }
        }
        let survivors = self.list.decode(self.isa, &roles, &self.channel[..len], &mut self.codewords);
        self.extract_messages(&roles.message, len);
        let found = survivors.ranking.into_iter().any(|path| accepts(self, path))
            || survivors.overflowed && stands_out(weight(&self.sums[..len])) && self.solve(code, &roles, crc);
        found.then_some(&self.message)
    }

    /// Looks for the one message that no LLR contradicts.
    fn solve(&mut self, code: Code, roles: &Roles, crc: Crc) -> bool {
        let len = code.mother_bits();
        let terms = |at: usize| {
            // Row i of G_N has a one in column `at` if i has all the ones of `at`.
            let reaches = move |index: usize| index & at == at;
            let flips = move |index: usize| {
                let checks = roles.parity.iter().flatten().map(|&check| usize::from(check));
                let fed = checks.filter(|&check| check > index && (check - index).is_multiple_of(PARITY_PERIOD));
                fed.fold(reaches(index), |flips, check| flips ^ reaches(check))
            };
            let indices = (0..len).filter(|&index| roles.message.contains(index));
            indices.enumerate().filter_map(move |(bit, index)| flips(index).then_some(bit))
        };
        self.solver.solve(crc, &self.sums[..len], terms, code.message_bits(), &mut self.message)
    }

    /// Undoes the rate matching (TS 38.212 §5.4.1).
    #[inline(always)]
    fn recover(&mut self, code: Code, llrs: &[Llr]) {
        let (len, size) = (code.mother_bits(), code.mother_bits() / SUB_BLOCKS);
        let (circular, sums) = (&mut self.circular[..len], &mut self.sums[..len]);
        triangle::deinterleave(llrs, code.first_selected(), circular);
        for (sub_block, &source) in circular.chunks_exact(size).zip(&SUB_BLOCK_ORDER) {
            sums[usize::from(source) * size..][..size].copy_from_slice(sub_block);
        }
        narrow(sums, &mut self.channel);
        if code.selection() == Selection::Shortening {
            for (sub_block, &source) in SUB_BLOCK_ORDER.iter().enumerate().skip(code.coded_bits() / size) {
                let sent = code.coded_bits().saturating_sub(sub_block * size);
                self.channel[usize::from(source) * size..][sent..size].fill(i16::MAX);
            }
        }
    }

    /// Takes every path's message from u = d·G_N.
    fn extract_messages(&mut self, indices: &Word1024, len: usize) {
        let mut words = [0; MAX_LEN / 8];
        let words = &mut words[..len / 8];
        for (word, bytes) in words.iter_mut().zip(self.codewords.as_chunks().0) {
            *word = u64::from_le_bytes(*bytes);
            for distance in [8, 16, 32] {
                *word ^= *word >> distance & (u64::MAX / ((1 << distance) + 1));
            }
        }
        for stage in 0..words.len().ilog2() {
            for group in words.chunks_exact_mut(2 << stage) {
                let (first, second) = group.split_at_mut(1 << stage);
                first.iter_mut().zip(second).for_each(|(first, second)| *first ^= *second);
            }
        }
        let (u, messages, mut taken): (&[u8], _, _) = (bytemuck::cast_slice(words), &mut self.messages[..], 0);
        for (u, mut limb) in u.chunks(64).zip(indices.0) {
            while limb != 0 {
                messages[taken] = u[limb.trailing_zeros() as usize];
                (taken, limb) = (taken + 1, limb & (limb - 1));
            }
        }
    }

    fn pack_message(&mut self, path: usize, bits: usize) {
        for (byte, paths) in self.message[..bits.div_ceil(8)].iter_mut().zip(self.messages.as_chunks().0) {
            // The product gathers the lowest bit of each byte in the top byte, MSB first.
            let lowest = u64::from_le_bytes(*paths) >> path & 0x0101_0101_0101_0101;
            *byte = (lowest.wrapping_mul(0x8040_2010_0804_0201) >> 56) as u8;
        }
    }

    fn correlation(&self, path: usize, len: usize) -> i32 {
        let bits = self.sums[..len].iter().zip(&self.codewords[..len]);
        bits.map(|(&sum, &paths)| signed(sum, u32::from(paths) >> path & 1)).sum()
    }
}
