//! Nodes of whole bytes in one AVX-512 register, rotated by a byte permute and a rotation of the lanes.
//!
//! A term has six bytes in each of its eight lanes. Bytes 1 to 7 of a control vector's lane pick the seven bytes that
//! hold those 48 bits, and byte 0 is the count that rotates them to the lane's bottom. So one register steers both
//! steps.

use std::arch::x86_64::*;
use std::sync::OnceLock;
use std::{array, fmt};

use bytemuck::cast;

use super::parity::{self, Code, Nodes, SLOTS};
use super::{WORD_BYTES, words};
use crate::coding::ldpc::Lifting;
use crate::simd::{Avx512, Simd};

const LANE_BYTES: usize = 6;

/// The length of one lifting size's slice of the table. A power of two, so that a shift needs a mask and no check.
const WINDOW: usize = Lifting::MAX.next_power_of_two();

/// Indices that close up the lanes of a term.
const SETTLE: [u8; 64] = {
    let (mut indices, mut i) = ([0; 64], 0);
    while i < 8 * LANE_BYTES {
        indices[i] = (i / LANE_BYTES * 8 + i % LANE_BYTES) as u8;
        i += 1;
    }
    indices
};

/// A control vector for every shift of every lifting size, and where each size's vectors start.
struct Table {
    controls: Vec<__m512i>,
    starts: [usize; Lifting::COUNT],
}

impl Table {
    fn new() -> Self {
        let mut controls = Vec::new();
        let starts = array::from_fn(|rank| {
            let (start, size) = (controls.len(), Lifting::from_rank(rank).size());
            if size > words::MAX_SIZE {
                controls.extend((0..size).map(|shift| control(size, shift)));
            }
            start
        });
        controls.resize(starts[Lifting::COUNT - 1] + WINDOW, cast([0u8; 64]));
        controls.shrink_to_fit();
        Self { controls, starts }
    }
}

fn control(size: usize, shift: usize) -> __m512i {
    cast::<[u8; 64], _>(array::from_fn(|i| match i % 8 {
        0 => 8 + (shift % 8) as u8,
        byte => ((shift / 8 + i / 8 * LANE_BYTES + byte - 1) % (size / 8)) as u8,
    }))
}

/// The AVX-512 encoder. All share one table.
#[derive(Clone)]
pub struct Rotations {
    simd: Avx512,
    table: &'static Table,
}

impl Rotations {
    pub fn new(simd: Avx512) -> Self {
        static TABLE: OnceLock<Table> = OnceLock::new();
        Self { simd, table: TABLE.get_or_init(Table::new) }
    }

    pub fn encode(&self, slots: &mut [u8], code: Code, words: &mut [[u8; WORD_BYTES]]) {
        let Self { simd, table } = *self;
        simd.enter(
            #[inline(always)]
            || {
                let controls = &table.controls[table.starts[code.lifting.rank()]..][..WINDOW];
                let bytes = code.lifting.size().min(Lifting::MAX) / 8;
                let slots = &mut slots.as_chunks_mut().0[..SLOTS];
                parity::encode(&mut Registers { simd, bytes, controls, slots }, code, words);
            },
        );
    }
}

impl fmt::Debug for Rotations {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Rotations").finish_non_exhaustive()
    }
}

struct Registers<'a> {
    simd: Avx512,
    bytes: usize,
    controls: &'a [__m512i],
    slots: &'a mut [[u8; 64]],
}

impl Nodes for Registers<'_> {
    type Node = __m512i;

    #[inline(always)]
    fn zero(&self) -> __m512i {
        self.simd.splat_u64(0)
    }

    #[inline(always)]
    fn xor(&self, a: __m512i, b: __m512i) -> __m512i {
        self.simd.xor(a, b)
    }

    #[inline(always)]
    fn read(&self, packed: &[u8], column: usize) -> __m512i {
        self.simd.load(&packed[column * self.bytes..])
    }

    #[inline(always)]
    fn write(&mut self, packed: &mut [u8], row: usize, node: __m512i) {
        self.simd.store(&mut packed[row * self.bytes..], node);
    }

    #[inline(always)]
    fn keep(&mut self, slot: usize, node: __m512i) {
        self.slots[slot] = cast(node);
    }

    #[inline(always)]
    fn rotated(&self, slot: usize, shift: usize) -> __m512i {
        let control = self.controls[shift % WINDOW];
        // SAFETY: `self.simd` proves that the CPU has these instructions, and they touch no memory.
        unsafe { _mm512_rorv_epi64(_mm512_permutexvar_epi8(control, cast(self.slots[slot])), control) }
    }

    #[inline(always)]
    fn settle(&self, sum: __m512i) -> __m512i {
        // SAFETY: `self.simd` proves that the CPU has this instruction, and it touches no memory.
        unsafe { _mm512_permutexvar_epi8(cast(SETTLE), sum) }
    }
}
