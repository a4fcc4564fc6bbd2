//! Low-PAPR sequences (TS 38.211 §5.2.2, TS 36.211 §5.5.1).
//!
//! Every phase is an integer multiple of a fixed fraction of 2π, so it is exact at any length.

mod lte_tables;
mod phasors;
mod tables;
mod type2;

use num_complex::Complex32;

pub(super) use self::phasors::Chirp;
use self::phasors::MAX_LISTED;
pub use self::type2::Type2;
use super::prb_vector::{self, PrbValues};
use crate::simd::{Aligned, Isa, dispatch};

/// The longest sequence: 275 PRBs.
pub const MAX_LEN: usize = 3300;
/// From this length on, every sequence is a cyclically extended Zadoff-Chu sequence.
pub(super) const MIN_ZADOFF_CHU_LEN: usize = 36;
/// Cyclic shifts are multiples of 2π/12.
const SHIFTS: i32 = 12;

/// The standard whose tables give the short sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// TS 38.211 §5.2.2.2: lengths 6, 12, 18, 24 and 30.
    Nr,
    /// TS 36.211 §5.5.1.2: the same lengths.
    Lte,
}

/// The base sequence of group `u` < 30 and number `v` < 2, as long as `out`, with r(n) multiplied by `amplitude`
/// · e^(j2π · `shift` · n/12).
///
/// The length is one of the family's short ones or lies in 36..=[`MAX_LEN`]. Under 72 the caller passes `v` = 0.
pub fn generate_shifted(
    isa: Isa,
    family: Family,
    u: usize,
    v: usize,
    shift: usize,
    amplitude: f32,
    out: &mut [Complex32],
) {
    let shift = (shift % SHIFTS as usize) as i32;
    match (family, out.len()) {
        (Family::Nr, 6) => from_table(isa, &tables::NR_6[u], shift, amplitude, out),
        (Family::Nr, 12) => from_table(isa, &tables::NR_12[u], shift, amplitude, out),
        (Family::Nr, 18) => from_table(isa, &tables::NR_18[u], shift, amplitude, out),
        (Family::Nr, 24) => from_table(isa, &tables::NR_24[u], shift, amplitude, out),
        (Family::Lte, 6) => from_table(isa, &lte_tables::LTE_6[u], shift, amplitude, out),
        (Family::Lte, 12) => from_table(isa, &lte_tables::LTE_12[u], shift, amplitude, out),
        (Family::Lte, 18) => from_table(isa, &lte_tables::LTE_18[u], shift, amplitude, out),
        (Family::Lte, 24) => from_table(isa, &lte_tables::LTE_24[u], shift, amplitude, out),
        (_, 30) => from_chirp(isa, zadoff_chu(31, u as i32 + 1, 1, (shift, SHIFTS)), amplitude, out),
        (_, len) => {
            debug_assert!(len >= MIN_ZADOFF_CHU_LEN, "no low-PAPR sequence has length {len}");
            let n_zc = PRIME_BELOW[len].into();
            from_chirp(isa, zadoff_chu(n_zc, root(n_zc, u as i32, v as i32), 0, (shift, SHIFTS)), amplitude, out);
        }
    }
}

/// The sequences of one PRB: each of the 12 cyclic shifts of each of the 30 groups in turn.
pub(crate) fn one_prb_table(isa: Isa, family: Family) -> Aligned<PrbValues> {
    let mut table = Aligned::<PrbValues>::zeroed(30 * prb_vector::SHIFTS);
    for (at, prb) in table.iter_mut().enumerate() {
        generate_shifted(isa, family, at / prb_vector::SHIFTS, 0, at % prb_vector::SHIFTS, 1.0, prb);
    }
    table
}

/// e^(jφ(n)π/4) with its cyclic shift, in steps of 2π/24.
fn from_table(isa: Isa, phi: &[i8], shift: i32, amplitude: f32, out: &mut [Complex32]) {
    let mut phases = [0.0; MAX_LISTED];
    for (n, (phase, &phi)) in phases.iter_mut().zip(phi).enumerate() {
        *phase = (3 * i32::from(phi) + 2 * shift * n as i32) as f32;
    }
    dispatch!(isa, |simd| phasors::listed(simd, &phases, 2 * SHIFTS, amplitude, out));
}

/// `amplitude` times the points of `chirp`, from n = 0 on.
pub(super) fn from_chirp(isa: Isa, chirp: Chirp, amplitude: f32, out: &mut [Complex32]) {
    dispatch!(isa, |simd| phasors::chirp::<_, 1>(simd, chirp, amplitude, 0, out.as_chunks_mut().0));
}

/// q of TS 38.211 §5.2.2.1.
fn root(n_zc: i32, u: i32, v: i32) -> i32 {
    let twice_mean = 2 * n_zc * (u + 1) / 31;
    (twice_mean + 1) / 2 + if twice_mean % 2 == 0 { v } else { -v }
}

/// A sequence of [`MIN_ZADOFF_CHU_LEN`] or more, with a cyclic shift of 2π · `shift` / `shifts`, at place `offset` of each
/// group in `out`. The SRS's combs have 6, 8 or 12 `shifts`.
pub(super) fn generate_long<const GROUP: usize>(
    isa: Isa,
    (u, v): (u8, u8),
    (shift, shifts): (u8, usize),
    offset: usize,
    out: &mut [[Complex32; GROUP]],
) {
    let n_zc = PRIME_BELOW[out.len()].into();
    let chirp = zadoff_chu(n_zc, root(n_zc, u.into(), v.into()), 0, (shift.into(), shifts as i32));
    dispatch!(isa, |simd| phasors::chirp(simd, chirp, 1.0, offset, out));
}

/// x_q(n + `first`) with a cyclic shift of 2π · `shift` / `shifts`, where `shifts` is even. The formula has period N_ZC,
/// so it gives the cyclic extension too.
fn zadoff_chu(n_zc: i32, q: i32, first: i32, (shift, shifts): (i32, i32)) -> Chirp {
    let square = -q * shifts / 2;
    Chirp {
        steps: shifts * n_zc,
        square,
        linear: square * (2 * first + 1) + shift * n_zc,
        constant: square * first * (first + 1),
    }
}

/// The greatest prime under each length.
static PRIME_BELOW: [u16; MAX_LEN + 1] = {
    let mut below = [0; MAX_LEN + 1];
    let mut composite = [false; MAX_LEN];
    let mut n = 2;
    while n < MAX_LEN {
        below[n + 1] = if composite[n] { below[n] } else { n as u16 };
        let mut multiple = n * n;
        while multiple < MAX_LEN {
            composite[multiple] = true;
            multiple += n;
        }
        n += 1;
    }
    below
};
