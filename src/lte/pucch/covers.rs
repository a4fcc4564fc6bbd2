//! The orthogonal cover codes (OCCs) across the symbols of a slot, and the points of HARQ-ACK.

use num_complex::Complex32;

const P: Complex32 = Complex32::ONE;
const M: Complex32 = Complex32::new(-1.0, 0.0);
const J: Complex32 = Complex32::I;
const MINUS_J: Complex32 = Complex32::new(0.0, -1.0);

/// j^n.
pub(super) const QUARTER_TURNS: [Complex32; 4] = [P, J, M, MINUS_J];

/// e^(j2πn/3) and e^(j2πn/5).
const THIRDS: [Complex32; 3] = [P, Complex32::new(-0.5, 0.866_025_4), Complex32::new(-0.5, -0.866_025_4)];
const FIFTHS: [Complex32; 5] = [
    P,
    Complex32::new(0.309_017, 0.951_056_54),
    Complex32::new(-0.809_017, 0.587_785_24),
    Complex32::new(-0.809_017, -0.587_785_24),
    Complex32::new(0.309_017, -0.951_056_54),
];

static OF_TWO: [[Complex32; 2]; 2] = dft_codes([P, M]);
static OF_THREE: [[Complex32; 3]; 3] = dft_codes(THIRDS);
static OF_FIVE: [[Complex32; 5]; 5] = dft_codes(FIFTHS);
/// In the order of TS 36.211 Table 5.4.1-2, and then the code that the table leaves out.
static OF_FOUR: [[Complex32; 4]; 4] = [[P, P, P, P], [P, M, P, M], [P, M, M, P], [P, P, M, M]];

const fn dft_codes<const N: usize>(roots: [Complex32; N]) -> [[Complex32; N]; N] {
    let (mut codes, mut at) = ([[P; N]; N], 0);
    while at < N * N {
        codes[at / N][at % N] = roots[at / N * (at % N) % N];
        at += 1;
    }
    codes
}

/// An OCC of formats 1 to 1b across 2, 3 or 4 symbols (Tables 5.4.1-2, 5.4.1-3 and 5.5.2.2.1-2).
#[inline]
pub(super) fn format1(len: usize, code: usize) -> &'static [Complex32] {
    match len {
        2 => &OF_TWO[code],
        3 => &OF_THREE[code],
        _ => &OF_FOUR[code],
    }
}

/// An OCC of format 3 across 4 or 5 symbols (Table 5.4.2A-1), which orders the codes of length 4 otherwise.
#[inline]
pub(super) fn format3(len: usize, code: usize) -> &'static [Complex32] {
    if len == 4 { &OF_FOUR[[0, 1, 3, 2][code]] } else { &OF_FIVE[code] }
}

/// The power of j that d(0) or d(10) is, for 0 to 2 `bits` of `ack`, of which the first is the lowest (Tables 5.4.1-1 and
/// 5.4.2-1).
#[inline]
pub(super) fn ack_turns(bits: u8, ack: u32) -> u8 {
    if bits == 2 { [0, 1, 3, 2][ack as usize % 4] } else { 2 * (ack % 2) as u8 }
}

/// That point itself.
#[inline]
pub(super) fn ack_point(bits: u8, ack: u32) -> Complex32 {
    QUARTER_TURNS[usize::from(ack_turns(bits, ack))]
}
