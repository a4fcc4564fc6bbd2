//! Rate recovery and the turbo decoder.

use ulphy::Isa;
use ulphy::internals::bits::SLACK;
use ulphy::internals::coding::crc::{Crc, Polynomial};
use ulphy::internals::coding::turbo::{BlockSize, CircularBuffer, Decoder, Outcome};
use ulphy_reference::common;
use ulphy_reference::lte_coding::{NULL, turbo_encode, turbo_origins};

use crate::{Input, assert_same, from_bytes};

/// One transmission of a code block.
struct Sent {
    size: BlockSize,
    fillers: usize,
    rv: u8,
    /// c_k, with zeros for the fillers.
    block: Vec<u8>,
    /// The stream and the index of each bit e_k.
    origins: Vec<(usize, usize)>,
    /// e_k.
    bits: Vec<u8>,
}

impl Sent {
    /// `noise` has at least K bits, from which the payload is taken.
    fn new(size: BlockSize, fillers: usize, rv: u8, e: usize, noise: &[u8]) -> Self {
        let payload = &noise[..size.bits() - fillers - 24];
        let checked = [payload, &common::crc(payload, common::Crc::Crc24B)].concat();
        let streams = turbo_encode(&[vec![NULL; fillers], checked.clone()].concat());
        let origins = turbo_origins(&streams, rv.into(), e);
        let bits = origins.iter().map(|&(stream, k)| streams[stream][k]).collect();
        Self { size, fillers, rv, block: [vec![0; fillers], checked].concat(), origins, bits }
    }

    /// The LLRs of each stream, summed with saturation. Filler bits are known.
    fn recover(&self, llrs: &[i8]) -> [Vec<i8>; 3] {
        let mut streams = [(); 3].map(|()| vec![0i8; self.size.bits() + 4]);
        streams[..2].iter_mut().for_each(|stream| stream[..self.fillers].fill(127));
        for (&(stream, k), &llrs) in self.origins.iter().zip(llrs) {
            streams[stream][k] = (i32::from(streams[stream][k]) + i32::from(llrs)).clamp(-127, 127) as i8;
        }
        streams
    }

    fn decode(&self, isa: Isa, decoder: &mut Decoder, llrs: &[i8], max_iterations: u8) -> (Outcome, Vec<u8>) {
        let buffer = CircularBuffer::new(self.size, self.fillers, self.rv);
        let mut sums = [vec![0; self.size.llr_len()], vec![-91; SLACK]].concat();
        buffer.combine(isa, llrs, &mut sums);
        let mut bytes = vec![0; self.size.bits() / 8 + 8];
        let outcome = decoder.decode(buffer, &sums, Crc::new(isa, Polynomial::Crc24B), max_iterations, &mut bytes);
        (outcome, from_bytes(&bytes, self.size.bits()))
    }

    /// Whether the code block is decoded. Every instruction set must recover the same streams and come to the same end.
    fn arrives(&self, decoders: &mut [(Isa, Decoder)], llrs: &[i8], max_iterations: u8) -> bool {
        let (streams, mut first) = (self.recover(llrs), None);
        for (isa, decoder) in decoders {
            let case = (*isa, self.size.bits(), self.fillers, self.rv, llrs.len());
            let (outcome, bits) = self.decode(*isa, decoder, llrs, max_iterations);
            assert!(outcome.iterations <= max_iterations, "{case:?}");
            for (stream, expected) in streams.iter().enumerate().filter(|_| outcome.iterations > 0) {
                let got: Vec<i8> = (0..expected.len()).map(|k| decoder.llr(self.size, stream, k)).collect();
                assert_same(&got, expected, (case, stream));
            }
            assert!(!outcome.passed || common::crc(&bits, common::Crc::Crc24B) == [0; 24], "{case:?}");
            let (first_outcome, first_bits) = first.get_or_insert((outcome, bits.clone()));
            assert_eq!(outcome, *first_outcome, "{case:?}");
            assert_same(&bits, first_bits, case);
        }
        first.is_some_and(|(outcome, bits)| outcome.passed && bits == self.block)
    }
}

fn decoders() -> Vec<(Isa, Decoder)> {
    Isa::available().map(|isa| (isa, Decoder::new(isa))).collect()
}

/// An LLR that says `bit` with the strength `magnitude`.
pub(crate) fn signed(bit: u8, magnitude: i8) -> i8 {
    if bit == 0 { magnitude } else { -magnitude }
}

/// Decodes one code block from LLRs of any value, or from ones that have the right sign.
pub fn check(input: &mut Input) {
    let size = BlockSize::at_least(input.size(40..=BlockSize::MAX_BITS));
    let fillers = 8 * input.int(0..=((size.bits() - size.previous().bits()) / 8).max(2) - 1);
    let (period, rv) = (3 * size.bits() + 12 - 2 * fillers, input.int(0..=3));
    let e = input.int(0..=2 * period);
    let sent = Sent::new(size, fillers, rv, e, &input.bits(size.bits()));
    let (noise, is_honest, strongest) = (input.bytes(e), input.one_in(2), input.pick(&[1, 8, 63, 127]));
    let llrs = |(&bit, &noise): (&u8, &u8)| match is_honest {
        true => signed(bit, (strongest - noise % strongest) as i8),
        false => noise as i8,
    };
    let llrs: Vec<i8> = sent.bits.iter().zip(&noise).map(llrs).collect();
    let arrived = sent.arrives(&mut decoders(), &llrs, input.int(1..=2));
    assert!(arrived || !is_honest || e < period, "K {}, F {fillers}, rv {rv}, E {e}", size.bits());
}

#[cfg(test)]
pub(crate) mod tests;
