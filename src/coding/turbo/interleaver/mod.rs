//! The internal interleaver (TS 36.212 §5.1.3.2.3), from columns to columns.
//!
//! Π is a polynomial, so bits whose indices are equal modulo a divisor of K stay so. If 32 divides K, a column comes
//! from one column. If not, 8 does and K < 1024, so it comes from four neighbours of one word each. Either way its
//! source fits 32 bytes, within which byte shuffles find any bit.

#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

use super::BlockSize;
use super::matrix::{COLUMNS, Pairs, transposed_place};
use crate::simd::{Aligned, Isa, Simd, dispatch};

const SOURCE_BYTES: usize = 32;

/// Where each of 64 bits is in a source: the byte in the low five bits, and the bit of that byte in the top three.
type Picks = [u8; 64];

/// The step that each instruction set takes in its own way.
trait Gather: Simd {
    /// A source, made ready.
    type Source;

    fn prepare(self, source: &[u8; SOURCE_BYTES]) -> Self::Source;

    /// Writes the picked bits, packed.
    fn gather(self, source: &Self::Source, picks: &Picks, bits: &mut [u8; 8]);
}

/// The interleaver of every code block size.
#[derive(Debug)]
pub(super) struct Interleavers(Vec<Interleaver>);

#[derive(Debug)]
struct Interleaver {
    /// The byte of the transposed code block at which each column's source starts.
    sources: [u16; COLUMNS],
    /// The [`Picks`] of each word of each column.
    picks: Aligned<u8>,
}

impl Interleavers {
    pub fn shared() -> &'static Self {
        static SHARED: OnceLock<Interleavers> = OnceLock::new();
        SHARED.get_or_init(|| Self(BlockSize::all().map(Interleaver::new).collect()))
    }

    /// Permutes a transposed code block, which has slack, into the second column of each pair.
    pub fn apply(&self, isa: Isa, size: BlockSize, transposed: &[u8], columns: &mut Pairs) {
        let interleaver = &self.0[size.index()];
        dispatch!(isa, |simd| match size.words() {
            1 => interleaver.apply::<_, 1>(simd, transposed, columns),
            2 => interleaver.apply::<_, 2>(simd, transposed, columns),
            _ => interleaver.apply::<_, 3>(simd, transposed, columns),
        })
    }
}

impl Interleaver {
    fn new(size: BlockSize) -> Self {
        let (padding, height) = (size.padding(), 64 * size.words());
        let locate = |n: usize| transposed_place(n % COLUMNS) * height + n / COLUMNS;
        let source_bits = if padding == 0 { height } else { 8 * SOURCE_BYTES };
        let (mut sources, mut picks) = ([0; COLUMNS], Aligned::zeroed(COLUMNS * height));
        // The padding keeps pick 0, which is padding in every source.
        for (n, from) in (padding..).zip(size.permutation()) {
            let at = locate(padding + from);
            let bit = at % source_bits;
            sources[n % COLUMNS] = ((at - bit) / 8) as u16;
            picks[n % COLUMNS * height + n / COLUMNS] = (bit / 8 + bit % 8 * SOURCE_BYTES) as u8;
        }
        Self { sources, picks }
    }

    #[inline(always)]
    fn apply<S: Gather, const WORDS: usize>(&self, simd: S, transposed: &[u8], columns: &mut Pairs) {
        let picks = self.picks.as_chunks().0.as_chunks::<WORDS>().0;
        for (([_, column], &start), picks) in columns.iter_mut().zip(&self.sources).zip(picks) {
            let source = simd.prepare(bytemuck::from_bytes(&transposed[start.into()..][..SOURCE_BYTES]));
            for (bits, picks) in bytemuck::bytes_of_mut(column).as_chunks_mut().0.iter_mut().zip(picks) {
                simd.gather(&source, picks, bits);
            }
        }
    }
}
