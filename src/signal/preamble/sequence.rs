//! A preamble in the frequency domain.

use num_complex::Complex32;

use super::roots::{inverse, power};
use crate::signal::low_papr::{Chirp, from_chirp};
use crate::simd::Isa;

/// Writes the unitary DFT of x_u((n + `shift`) mod N), where u is `root` and the prime N is the length of `out`.
///
/// That DFT is itself a chirp, so it needs no transform. With h = 1/2 and p = 1/u modulo N, completing the square leaves
/// a Gauss sum, which is ±1 or ±j, times the N-th root of unity to the power p·h·k² + (h + `shift`)·k + u·h³.
pub fn spectrum(isa: Isa, root: u16, shift: u16, out: &mut [Complex32]) {
    let len = out.len() as u16;
    let [n, u, p, shift, h] = [len, root, inverse(len, root), shift, len.div_ceil(2)].map(i32::from);
    let is_residue = power((n - u * h % n) as u16, len / 2, len) == 1;
    let quarter_turns = i32::from(n % 4 == 3) + if is_residue { 0 } else { 2 };
    let chirp = Chirp {
        steps: 4 * n,
        square: 4 * (p * h % n),
        linear: 4 * ((h + shift) % n),
        constant: 4 * (u * h % n * h % n * h % n) + quarter_turns * n,
    };
    from_chirp(isa, chirp, 1.0, out);
}
