//! Rate recovery and the search for the most likely tail-biting path.
//!
//! One Viterbi pass from all states at once is enough if its best path ends in the state where it started. Otherwise
//! its final metrics are upper bounds for the tail-biting paths. Passes from single states follow, highest bound first,
//! until no bound exceeds the best path found. Unlike wrap-around Viterbi decoding, this also works near rate 1, where
//! only the tail-biting condition tells paths apart.

use wide::i32x4;

use super::trellis::{self, BARRED, STATES, STEP};
use super::{GENERATORS, MEMORY, interleaved};
use crate::bits::llr::Llr;
use crate::coding::combine::{fold, narrow, weight};
use crate::coding::crc::{Crc, Polynomial};
use crate::coding::erasures::{self, Solver};
use crate::coding::evidence::{CRC_FALSE_ALARMS, Evidence};
use crate::simd::{Aligned, Isa, dispatch};

const STREAMS: usize = GENERATORS.len();

/// The outputs, as 0 or −1, for the last seven inputs with the latest in the LSB.
const FLIPS: [[i32; STEP]; 2 * STATES] = {
    let mut flips = [[0; STEP]; 2 * STATES];
    let mut at = 0;
    while at < STREAMS * flips.len() {
        flips[at / STREAMS][at % STREAMS] = -((trellis::outputs(at / STREAMS) >> (at % STREAMS) & 1) as i32);
        at += 1;
    }
    flips
};

/// Decodes code blocks of up to a fixed length.
#[derive(Debug)]
pub struct Decoder {
    isa: Isa,
    /// The LLRs, summed at each place of the circular buffer.
    circular: Aligned<i32>,
    /// The same sums by trellis step, and then narrowed to 16 bits.
    sums: Aligned<[i32; STEP]>,
    steps: Aligned<[i16; STEP]>,
    decisions: Aligned<u64>,
    /// The inputs along the path last traced, MSB first.
    block: Aligned<u8>,
    solver: Solver,
}

impl Decoder {
    /// For code blocks of up to `max_bits` bits, with their CRC.
    pub fn new(isa: Isa, max_bits: usize) -> Self {
        Self {
            isa,
            circular: Aligned::zeroed(STREAMS * max_bits),
            sums: Aligned::zeroed(max_bits),
            steps: Aligned::zeroed(max_bits),
            decisions: Aligned::zeroed(max_bits),
            block: Aligned::zeroed(max_bits.div_ceil(8)),
            solver: Solver::new(),
        }
    }

    /// The `bits` bits and then their CRC, MSB first, if the CRC passes and noise is unlikely to match as well.
    pub fn decode(&mut self, llrs: &[Llr], bits: usize, polynomial: Polynomial) -> Option<&[u8]> {
        let (len, crc) = (bits + polynomial.bits(), Crc::new(self.isa, polynomial));
        let evidence = dispatch!(self.isa, |_simd| {
            self.recover(llrs, len);
            Evidence::new(llrs)
        });
        let stands_out = |correlation| evidence.stands_out(correlation, bits, CRC_FALSE_ALARMS);
        let bounds = self.run([0; STATES], len);
        let end = best_state(&bounds);
        let (start, correlation) = self.trace(end, len);
        let found = stands_out(correlation)
            && (start == end && crc.checksum_bits(&self.block, len) == 0
                || self.search(bounds, crc, len, stands_out)
                || correlation == weight(self.sums[..len].as_flattened()) && self.solve(crc, len));
        found.then_some(&self.block)
    }

    /// Looks for a good CRC on each tail-biting path that is the most likely so far.
    fn search(&mut self, mut bounds: [i32; STATES], crc: Crc, len: usize, stands_out: impl Fn(i32) -> bool) -> bool {
        let mut best = i32::MIN + 1;
        loop {
            let state = best_state(&bounds);
            if std::mem::replace(&mut bounds[state], i32::MIN) < best {
                return false;
            }
            let mut first = [BARRED; STATES];
            first[state] = 0;
            let metric = self.run(first, len)[state];
            if metric >= best {
                best = metric;
                let (_, correlation) = self.trace(state, len);
                if crc.checksum_bits(&self.block, len) == 0 && stands_out(correlation) {
                    return true;
                }
            }
        }
    }

    /// Looks for the one code block that no LLR contradicts.
    fn solve(&mut self, crc: Crc, len: usize) -> bool {
        let terms = |at: usize| {
            let taps = (0..=MEMORY).filter(move |tap| GENERATORS[at % STEP] >> tap & 1 == 1);
            taps.map(move |tap| (at / STEP + len + tap - MEMORY) % len)
        };
        len <= erasures::MAX_BITS
            && self.solver.solve(crc, self.sums[..len].as_flattened(), terms, len, &mut self.block)
    }

    /// Undoes the rate matching (TS 36.212 §5.1.4.2).
    #[inline(always)]
    fn recover(&mut self, llrs: &[Llr], len: usize) {
        let (circular, sums) = (&mut self.circular[..STREAMS * len], &mut self.sums[..len]);
        fold(llrs, circular);
        let (first, second, third) = (&circular[..len], &circular[len..][..len], &circular[2 * len..][..len]);
        interleaved(len).enumerate().for_each(|(at, k)| sums[k] = [first[at], second[at], third[at], 0]);
        narrow(sums.as_flattened(), self.steps.as_flattened_mut());
    }

    fn run(&mut self, first: [i16; STATES], len: usize) -> [i32; STATES] {
        trellis::run(self.isa, first, &self.steps[..len], &mut self.decisions)
    }

    /// Writes out the path that ends in `state`. Returns its first state and its correlation with the LLRs.
    fn trace(&mut self, mut state: usize, len: usize) -> (usize, i32) {
        let (block, mut byte, mut correlation) = (&mut self.block[..], 0, i32x4::ZERO);
        for (k, (&decisions, sums)) in self.decisions[..len].iter().zip(&self.sums[..len]).enumerate().rev() {
            let input = state % 2;
            byte = byte >> 1 | (input as u8) << 7;
            block[k / 8] = byte;
            state = trellis::predecessor(state, decisions);
            let flips = i32x4::new(FLIPS[(2 * state + input) % FLIPS.len()]);
            correlation += (i32x4::new(*sums) ^ flips) - flips;
        }
        (state, correlation.reduce_add())
    }
}

fn best_state(metrics: &[i32; STATES]) -> usize {
    let best = metrics.iter().copied().max();
    metrics.iter().position(|&metric| Some(metric) == best).unwrap_or(0)
}
