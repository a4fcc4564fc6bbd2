//! The turbo encoder (TS 36.212 §5.1.3.2).

use bytemuck::{Zeroable, bytes_of_mut, pod_read_unaligned};

use super::interleaver::Interleavers;
use super::matrix::{COLUMN_BYTES, COLUMNS, TAIL_BITS, transposed_place};
use super::{BlockSize, Codeword, constituent};
use crate::bits::SLACK;
use crate::bits::labels::split_layers;
use crate::simd::{Aligned, Isa, Simd, dispatch};

/// Encodes code blocks of any size.
#[derive(Clone, Debug)]
pub struct Encoder {
    isa: Isa,
    interleavers: &'static Interleavers,
    /// The code block, by rows and then by columns.
    block: Aligned<u8>,
    spare: Aligned<u8>,
    codeword: Box<Codeword>,
}

impl Encoder {
    /// The first encoder of a process builds the interleaver tables, about 600 kB, which all of them share.
    pub fn new(isa: Isa) -> Self {
        let block = Aligned::zeroed(BlockSize::MAX_BITS / 8 + SLACK);
        let codeword = Box::new(Codeword::zeroed());
        Self { isa, interleavers: Interleavers::shared(), spare: block.clone(), block, codeword }
    }

    /// Encodes the code block that ends in `body` and `checks`, with zeros before them. Bytes are MSB first.
    pub fn encode(&mut self, size: BlockSize, body: &[u8], checks: &[u8]) -> &Codeword {
        debug_assert!(8 * (body.len() + checks.len()) <= size.bits());
        let (rest, end) = self.block.split_at_mut(size.rows() * COLUMNS / 8 - checks.len());
        let (zeros, middle) = rest.split_at_mut(rest.len() - body.len());
        zeros.fill(0);
        middle.copy_from_slice(body);
        end[..checks.len()].copy_from_slice(checks);

        self.transpose(size);
        self.interleavers.apply(self.isa, size, &self.block, &mut self.codeword.inputs);
        dispatch!(self.isa, |simd| encode_columns(simd, size, &self.block, &mut self.codeword));
        &self.codeword
    }

    /// Turns rows of four bytes into columns of `size.words()` words, each at its [`transposed_place`].
    fn transpose(&mut self, size: BlockSize) {
        let (isa, rows) = (self.isa, 64 * size.words());
        let (block, spare) = (&mut self.block[..], &mut self.spare[..]);
        // Bytes of eight rows come together, turn into bytes of eight columns, and are distributed to those columns.
        split_layers(isa, block, 4, rows, spare, rows);
        dispatch!(isa, |simd| transpose_bytes(simd, &spare[..4 * rows], block));
        split_layers(isa, block, 4, rows, spare, rows);
        split_layers(isa, spare, 2, 2 * rows, block, 2 * rows);
    }
}

#[inline(always)]
fn transpose_bytes<S: Simd>(simd: S, from: &[u8], to: &mut [u8]) {
    for (from, to) in from.chunks_exact(S::BYTES).zip(to.chunks_exact_mut(S::BYTES)) {
        simd.store(to, simd.transpose_bits(simd.load(from)));
    }
}

#[inline(always)]
fn encode_columns<S: Simd>(simd: S, size: BlockSize, transposed: &[u8], codeword: &mut Codeword) {
    let (rows, stride) = (size.rows().min(BlockSize::MAX_BITS / COLUMNS), 8 * size.words().min(3));
    let transposed = &transposed[..COLUMNS * COLUMN_BYTES];
    for (column, [bits, _]) in codeword.inputs.iter_mut().enumerate() {
        *bits = pod_read_unaligned(&transposed[stride * transposed_place(column)..][..COLUMN_BYTES]);
    }
    let tails = constituent::encode(simd, size, &codeword.inputs, &mut codeword.parity);
    // §5.1.3.2.2 distributes the twelve tail bits to the three streams in turn.
    for column in 0..TAIL_BITS {
        for stream in 0..3 {
            let byte = &mut bytes_of_mut(codeword)[COLUMN_BYTES * Codeword::place(stream, column) + rows / 8];
            *byte = *byte & !(1 << (rows % 8)) | tails.as_flattened()[3 * column + stream] << (rows % 8);
        }
    }
}
