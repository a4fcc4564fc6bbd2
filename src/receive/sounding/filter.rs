//! The way from a row to the channel of each port at the middle of each PRB.
//!
//! The ports of a comb are whole quarter turns an element apart. So one set of taps serves them all: it sums every fourth
//! element, and a DFT of the four sums parts the ports.

use bytemuck::{Pod, Zeroable, cast, cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::rows::{MARGIN, Rows};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::sounding::{Comb, MAX_PORTS, Sounding};
use crate::simd::{FloatSimd, Isa, MAX_LANES, Portable, dispatch};

/// The most elements that a filter takes for one PRB.
pub(super) const MAX_TAPS: usize = 72;
/// K_TC PRBs hold this many elements.
pub(super) const PERIOD: usize = SUBCARRIERS_PER_PRB;

/// The elements that fill the widest register.
const OCTET: usize = MAX_LANES / 2;

/// The real and imaginary parts of eight elements in a row, or one part of a tap for each.
type Octet = [f32; 2 * OCTET];
/// Two complex numbers, in the narrowest register.
type Pair = <Portable as FloatSimd>::Floats;

/// The taps for one PRB. Each part is there twice, for the two parts of its element.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Taps {
    re: [Octet; MAX_TAPS / OCTET],
    im: [Octet; MAX_TAPS / OCTET],
}

impl Taps {
    pub fn set(&mut self, at: usize, tap: Complex32) {
        self.re.as_flattened_mut()[2 * at..][..2].fill(tap.re);
        self.im.as_flattened_mut()[2 * at..][..2].fill(tap.im);
    }

    /// The noise in a port's output, for unit noise in an element.
    pub fn noise_gain(&self) -> f32 {
        self.re.iter().chain(&self.im).flatten().step_by(2).map(|part| part * part).sum()
    }
}

/// Which taps a PRB takes, and where they start in a padded row. They start on an element of the first port's phase.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub start: u16,
    pub taps: u16,
}

/// The filter for one comb.
pub(super) struct Filter<'a> {
    pub isa: Isa,
    pub taps: &'a [Taps],
    /// How many of each PRB's taps are in use.
    pub len: usize,
    /// One for each PRB, or for each of a period.
    pub places: &'a [Place],
    /// The taps are real, repeat every [`PERIOD`] elements, and reach beyond the row's ends.
    pub is_periodic: bool,
    /// The mean of the taps' [`Taps::noise_gain`].
    pub noise_gain: f32,
}

/// The middle of `prb` in elements of a comb with this `offset`.
pub(super) fn middle(comb: Comb, offset: u8, prb: usize) -> f64 {
    ((prb as f64 + 0.5) * SUBCARRIERS_PER_PRB as f64 - 0.5 - f64::from(offset)) / comb.size() as f64
}

impl Filter<'_> {
    /// Writes what the rows of one `comb` in one `symbol` tell of their ports into `matrices`, one for each PRB.
    pub fn apply(
        &self,
        sounding: &Sounding,
        rows: &mut Rows,
        (comb, symbol): (usize, usize),
        matrices: &mut [Complex32],
    ) {
        let (ports, combs, len) = (sounding.ports().len(), sounding.leading_ports().len(), rows.len);
        let entries = rows.antennas() * ports;
        for antenna in 0..rows.antennas() {
            let row = rows.padded(comb * sounding.symbols().len() + symbol, antenna);
            let out = Columns { matrices, entries, first: antenna * ports + comb, step: combs };
            if self.is_periodic {
                extend(row, len, sounding.comb.shifts());
            }
            dispatch!(self.isa, |simd| match (ports / combs, self.is_periodic) {
                (1, true) => self.run::<_, 1, false>(simd, row, out),
                (2, true) => self.run::<_, 2, false>(simd, row, out),
                (_, true) => self.run::<_, 4, false>(simd, row, out),
                (1, false) => self.run::<_, 1, true>(simd, row, out),
                (2, false) => self.run::<_, 2, true>(simd, row, out),
                (_, false) => self.run::<_, 4, true>(simd, row, out),
            });
        }
    }

    #[inline(always)]
    fn run<S: FloatSimd, const PORTS: usize, const IS_COMPLEX: bool>(&self, simd: S, row: &[Complex32], out: Columns) {
        let (octets, prbs) = (self.len.div_ceil(OCTET).min(MAX_TAPS / OCTET), out.matrices.len() / out.entries);
        for (first_prb, place) in self.places.iter().enumerate() {
            let (taps, mut start) = (&self.taps[usize::from(place.taps)], usize::from(place.start));
            let mut prb = first_prb;
            while prb < prbs {
                let parts = cast_slice(&row[start..start + OCTET * octets]);
                let [mut low, mut high] = weigh(simd, &taps.re[..octets], parts);
                if IS_COMPLEX {
                    let [other_low, other_high] = weigh(simd, &taps.im[..octets], parts);
                    (low, high) = (low + times_j(other_low), high + times_j(other_high));
                }
                let ([even, odd], at): ([Complex32; 2], _) = (cast(low + high), prb * out.entries + out.first);
                match PORTS {
                    1 => out.matrices[at] = even + odd,
                    2 => (out.matrices[at], out.matrices[at + out.step]) = (even + odd, even - odd),
                    _ => {
                        let [difference, other]: [Complex32; 2] = cast(low - high);
                        let turned = Complex32::new(other.im, -other.re);
                        let (first, second): (Pair, Pair) = (cast([even, difference]), cast([odd, turned]));
                        let ports: [Complex32; MAX_PORTS] = cast([first + second, first - second]);
                        out.matrices[at..at + MAX_PORTS].copy_from_slice(&ports);
                    }
                }
                (prb, start) = (prb + self.places.len(), start + PERIOD);
            }
        }
    }
}

/// The entries of each matrix that one row gives: from `first` on, `step` apart.
struct Columns<'a> {
    matrices: &'a mut [Complex32],
    entries: usize,
    first: usize,
    step: usize,
}

/// Continues each class of elements that lie `lag` apart along a straight line, for two steps into the margins. A class of
/// one stays level.
fn extend(padded: &mut [Complex32], len: usize, lag: usize) {
    let far = if len > lag { 2 * lag } else { lag };
    for step in 0..2 * lag {
        let (low, high) = (MARGIN - 1 - step, MARGIN + len + step);
        padded[low] = padded[low + lag] * 2.0 - padded[low + far];
        padded[high] = padded[high - lag] * 2.0 - padded[high - far];
    }
}

/// The sums of the products by their elements' numbers modulo 4.
#[inline(always)]
fn weigh<S: FloatSimd>(simd: S, taps: &[Octet], octets: &[Octet]) -> [Pair; 2] {
    let mut sums = [simd.splat(0.0); MAX_LANES / Portable::LANES];
    for (taps, parts) in taps.iter().zip(octets) {
        for (at, sum) in sums[..MAX_LANES / S::LANES].iter_mut().enumerate() {
            let (taps, parts) = (simd.load_floats(&taps[at * S::LANES..]), simd.load_floats(&parts[at * S::LANES..]));
            *sum = simd.mul_add(taps, parts, *sum);
        }
    }
    let mut pairs = [Pair::ZERO; 4];
    cast_slice_mut::<_, f32>(&mut pairs).copy_from_slice(cast_slice(&sums[..MAX_LANES / S::LANES]));
    [pairs[0] + pairs[2], pairs[1] + pairs[3]]
}

#[inline(always)]
fn times_j(pair: Pair) -> Pair {
    Portable.swap_parts(pair) * Portable.splat_complex(Complex32::new(-1.0, 1.0))
}
