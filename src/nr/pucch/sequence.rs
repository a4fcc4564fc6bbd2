//! The sequences of formats 0 and 1 across an interlace (TS 38.211 §6.3.2.2), and their inverse.
//!
//! Each PRB holds one of the 12 cyclic shifts of one of 30 base sequences. All are tabulated, so a PRB costs only a
//! multiplication.
//!
//! ```
//! use ulphy::Complex32;
//! use ulphy::nr::pucch::sequence::{Sequence, Sequencer};
//!
//! // Ten PRBs, five apart, of a symbol of 51.
//! let (sequencer, sequence) = (Sequencer::new(), Sequence::new(7, 3)?);
//! let mut symbol = [Complex32::ZERO; 12 * 51];
//! let interlace = &mut symbol[12..12 * 47];
//! sequencer.generate(sequence, Complex32::I, 5, interlace)?;
//!
//! let mut factors = [Complex32::ZERO; 10];
//! sequencer.correlate(sequence, 5, interlace, &mut factors)?;
//! assert!(factors.iter().all(|factor| (factor - Complex32::I).norm() < 1e-6));
//! # Ok::<(), ulphy::Error>(())
//! ```

use num_complex::Complex32;

use crate::error::{Error, check_len, check_range};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::low_papr::{self, Family};
use crate::signal::prb_vector::{PrbValues, SHIFTS};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

const CLAUSE: &str = "TS 38.211 §6.3.2.2";
const GROUPS: usize = 30;
/// The published step of the cyclic shift from PRB to PRB.
pub(super) const STEP: u8 = 5;

/// The sequences of one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sequence {
    pub(super) group: u8,
    pub(super) shift: u8,
    pub(super) step: u8,
}

impl Sequence {
    /// Group u, 0..=29, with the first PRB's cyclic `shift` in twelfths of a turn, 0..=11:
    /// (m_0 + m_cs + 5 · n_IRB + n_cs) mod 12. Each later PRB adds 5.
    pub fn new(group: u8, shift: u8) -> Result<Self, Error> {
        check_range("group", group, 0..=GROUPS as u8 - 1, CLAUSE)?;
        check_range("shift", shift, 0..=SHIFTS as u8 - 1, CLAUSE)?;
        Ok(Self { group, shift, step: STEP })
    }

    /// The same with a non-standard `step`, 0..=11, in place of 5.
    pub fn with_step(self, step: u8) -> Result<Self, Error> {
        check_range("step", step, 0..=SHIFTS as u8 - 1, CLAUSE)?;
        Ok(Self { step, ..self })
    }

    #[inline(always)]
    fn next_shift(self, shift: usize) -> usize {
        let next = shift + usize::from(self.step);
        if next >= SHIFTS { next - SHIFTS } else { next }
    }
}

/// Writes and recognises [`Sequence`]s.
///
/// Both work on a stretch of one symbol that starts with the interlace's first PRB and ends with its last.
/// `spacing` is the PRBs from one to the next: M in a grid, or 1 for the PRBs alone.
#[derive(Clone, Debug)]
pub struct Sequencer {
    isa: Isa,
    /// Every shift of every group.
    table: Aligned<PrbValues>,
}

impl Default for Sequencer {
    fn default() -> Self {
        Self::new()
    }
}

impl Sequencer {
    /// Tabulates the sequences, for this CPU's fastest path.
    pub fn new() -> Self {
        Self::with_isa(Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(isa: Isa) -> Self {
        Self { isa, table: low_papr::one_prb_table(isa, Family::Nr) }
    }

    /// Writes `factor` times the sequence into each PRB of the interlace, and leaves the PRBs between alone.
    pub fn generate(
        &self,
        sequence: Sequence,
        factor: Complex32,
        spacing: usize,
        stretch: &mut [Complex32],
    ) -> Result<(), Error> {
        count_prbs(spacing, stretch.len())?;
        self.write(sequence, factor, spacing, stretch);
        Ok(())
    }

    /// The inverse of [`generate`](Self::generate): each PRB's mean after division by its sequence, which is the
    /// factor times that PRB's channel. Other cyclic shifts of the group give 0.
    pub fn correlate(
        &self,
        sequence: Sequence,
        spacing: usize,
        stretch: &[Complex32],
        factors: &mut [Complex32],
    ) -> Result<(), Error> {
        check_len("factors", factors.len(), count_prbs(spacing, stretch.len())?)?;
        let shifts = self.shifts(sequence);
        dispatch!(self.isa, |_simd| {
            let mut shift = usize::from(sequence.shift);
            for (prb, factor) in stretch.as_chunks().0.iter().step_by(spacing).zip(factors.iter_mut()) {
                *factor = mean_quotient(prb, &shifts[shift]);
                shift = sequence.next_shift(shift);
            }
        });
        Ok(())
    }

    /// [`generate`](Self::generate) for a stretch that a plan has checked.
    #[inline]
    pub(super) fn write(&self, sequence: Sequence, factor: Complex32, spacing: usize, stretch: &mut [Complex32]) {
        let shifts = self.shifts(sequence);
        dispatch!(self.isa, |simd| write_prbs(simd, shifts, sequence, factor, spacing, stretch));
    }

    /// Every cyclic shift of its group.
    pub(super) fn shifts(&self, sequence: Sequence) -> &[PrbValues; SHIFTS] {
        &self.table.as_chunks().0[usize::from(sequence.group)]
    }
}

fn count_prbs(spacing: usize, len: usize) -> Result<usize, Error> {
    check_range("spacing", spacing, 1..=10, "TS 38.211 §4.4.4.6")?;
    let prbs = len / SUBCARRIERS_PER_PRB;
    if prbs == 0 || !len.is_multiple_of(SUBCARRIERS_PER_PRB) || !(prbs - 1).is_multiple_of(spacing) {
        return Err(Error::not_allowed("stretch.len", len, "12 * (1 + a multiple of spacing)", CLAUSE));
    }
    Ok(prbs.div_ceil(spacing))
}

#[inline(always)]
fn write_prbs<S: FloatSimd>(
    simd: S,
    shifts: &[PrbValues; SHIFTS],
    sequence: Sequence,
    factor: Complex32,
    spacing: usize,
    stretch: &mut [Complex32],
) {
    let (straight, crossed) = (simd.splat(factor.re), simd.splat_complex(Complex32::new(-factor.im, factor.im)));
    let (prbs, per_register) = (stretch.as_chunks_mut::<SUBCARRIERS_PER_PRB>().0, S::LANES / 2);
    let (mut at, mut shift) = (0, usize::from(sequence.shift));
    while let Some(prb) = prbs.get_mut(at) {
        for register in 0..SUBCARRIERS_PER_PRB.div_ceil(per_register) {
            // The last register overlaps the one before where they do not divide the PRB.
            let first = (register * per_register).min(SUBCARRIERS_PER_PRB - per_register);
            let values = simd.load_floats(&shifts[shift][first..]);
            simd.store_floats(
                &mut prb[first..],
                simd.mul_add(values, straight, simd.mul(simd.swap_parts(values), crossed)),
            );
        }
        (at, shift) = (at + spacing, sequence.next_shift(shift));
    }
}

/// Four running sums, so that the compiler keeps them in a register.
#[inline(always)]
fn mean_quotient(prb: &PrbValues, sequence: &PrbValues) -> Complex32 {
    let mut sums = [Complex32::ZERO; 4];
    for n in 0..SUBCARRIERS_PER_PRB {
        sums[n % 4] += prb[n] * sequence[n].conj();
    }
    ((sums[0] + sums[2]) + (sums[1] + sums[3])) * (1.0 / SUBCARRIERS_PER_PRB as f32)
}
