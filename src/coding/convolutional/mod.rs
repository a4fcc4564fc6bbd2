//! The tail-biting convolutional code and its rate matching (TS 36.212 §5.1.3.1, §5.1.4.2).

mod decoder;
mod trellis;

pub use decoder::Decoder;

use crate::bits::{self, SLACK};
use crate::simd::{Aligned, Isa, dispatch};

/// The delay elements of the shift register.
pub const MEMORY: usize = 6;
/// The taps of each output, with the current input in the MSB.
pub const GENERATORS: [u8; 3] = [0o133, 0o171, 0o165];
/// The columns of the sub-block interleaver.
const COLUMNS: usize = 32;

/// The three outputs, a bit each, for every content of the register with the current input in the MSB.
const OUTPUTS: [u8; 2 << MEMORY] = {
    let mut outputs = [0; 2 << MEMORY];
    let mut at = 0;
    while at < 3 * outputs.len() {
        let (register, stream) = (at / 3, at % 3);
        outputs[register] |= ((register as u8 & GENERATORS[stream]).count_ones() as u8 % 2) << stream;
        at += 1;
    }
    outputs
};

/// The positions 0..`len` in the order in which the sub-block interleaver reads them (Table 5.1.4-2).
pub fn interleaved(len: usize) -> impl Iterator<Item = usize> {
    let dummies = len.wrapping_neg() % COLUMNS;
    (0..COLUMNS as u8).flat_map(move |j| {
        let column = usize::from(j.reverse_bits() >> 3) ^ 1;
        ((column + COLUMNS - dummies) % COLUMNS..len).step_by(COLUMNS)
    })
}

/// Encodes code blocks of up to a fixed length.
#[derive(Debug)]
pub struct Encoder {
    isa: Isa,
    /// The packed code block, preceded by a copy of its last 8 bits.
    cyclic: Aligned<u8>,
    /// The outputs of each step, in the interleaver's order.
    ordered: Aligned<u8>,
    /// One output of every step, packed.
    stream: Aligned<u8>,
}

impl Encoder {
    /// For code blocks of up to `max_bits` bits.
    pub fn new(isa: Isa, max_bits: usize) -> Self {
        let [cyclic, ordered, stream] = [max_bits / 8, max_bits, max_bits / 8].map(|len| Aligned::zeroed(len + SLACK));
        Self { isa, cyclic, ordered, stream }
    }

    /// Encodes the first `len` ≥ 6 bits of `block`, MSB first, into `count` packed bits. `packed` has slack, and holds
    /// 3 · `len` bits even if `count` is less.
    pub fn encode(&mut self, block: &[u8], len: usize, count: usize, packed: &mut [u8]) {
        // A byte of the code block's end comes before its start, so that every step's register is a window of the bits.
        bits::import(self.isa, &block[..len.div_ceil(8)], &mut self.cyclic[1..]);
        self.cyclic[0] = bits::word_at(&self.cyclic, len) as u8;
        let (cyclic, mut ordered) = (&self.cyclic[..], self.ordered.iter_mut());
        let step = |k: usize| OUTPUTS[bits::word_at(cyclic, 8 + k - MEMORY) as usize % OUTPUTS.len()];
        interleaved(len).for_each(|k| *ordered.next().unwrap_or(&mut 0) = step(k));

        for output in 0..GENERATORS.len() {
            for (byte, steps) in self.stream[..len.div_ceil(8)].iter_mut().zip(self.ordered.as_chunks().0) {
                // The product gathers the lowest bit of each byte in the top byte.
                let lowest = u64::from_le_bytes(*steps) >> output & 0x0101_0101_0101_0101;
                *byte = (lowest.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8;
            }
            dispatch!(self.isa, |simd| bits::append(simd, &self.stream, 0, packed, output * len, len));
        }
        dispatch!(self.isa, |simd| bits::repeat(simd, packed, GENERATORS.len() * len, count));
    }
}
