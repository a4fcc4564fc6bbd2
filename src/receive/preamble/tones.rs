//! Erases tones, such as carrier leakage and spurs.
//!
//! A preamble's spectrum is flat, so a subcarrier that stands far out holds something else. A tone between subcarriers
//! also leaks into all the others, as 1/(k − f), and so does one outside the band. Those shapes are projected out.
//! Whatever is erased on one antenna is erased on all, which keeps an interferer's direction as it was.

use std::ops::Range;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::rows::{add_scaled, highest_lane, inner_product, scale, stride};
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// A tone has this many times the mean power of a subcarrier. Noise reaches that in about 0.1% of its rows.
const PROMINENCE: f32 = 13.0;
/// It lies between subcarriers if its stronger neighbour has this many times the mean power of the rest.
const NEIGHBOUR: f32 = 4.0;
/// The most shapes that are projected out, and the most that one tone takes.
const MAX_SHAPES: usize = 24;
const SHAPES_OF_A_TONE: usize = 5;
/// After those, at most this many subcarriers are set to zero, and no more than an eighth of all.
const MAX_BLANKS: usize = 144;
/// Bounds the time that one call takes.
const MAX_ROUNDS: usize = 32;
/// A shape with less than this part of its energy outside the earlier ones adds nothing.
const NOVELTY: f32 = 1e-7;

/// What stands out of an antenna's rows.
#[derive(Clone, Copy)]
enum Symptom {
    /// One subcarrier.
    Peak,
    /// A part that all subcarriers have in common.
    Skirt,
}

/// What has been erased since the last [`Tones::clear`].
#[derive(Clone, Debug)]
pub(super) struct Tones {
    isa: Isa,
    len: usize,
    /// Orthonormal rows.
    shapes: Aligned<Complex32>,
    count: usize,
    blanks: Box<ArrayVec<u16, MAX_BLANKS>>,
}

impl Tones {
    pub fn new(isa: Isa, len: usize) -> Self {
        Self { isa, len, shapes: Aligned::zeroed(MAX_SHAPES * stride(len)), count: 0, blanks: Box::default() }
    }

    pub fn clear(&mut self) {
        self.count = 0;
        self.blanks.clear();
    }

    /// Erases the tones of `rows`, in which each antenna has so many `groups`. Returns whether there were any.
    pub fn erase(&mut self, rows: &mut [Complex32], groups: usize) -> bool {
        let (stride, before) = (stride(self.len), (self.count, self.blanks.len()));
        for antenna in (0..rows.len()).step_by(groups * stride) {
            for _ in 0..MAX_ROUNDS {
                let (own, known) = (&rows[antenna..][..groups * stride], (self.count, self.blanks.len()));
                let Some(symptom) = dispatch!(self.isa, |simd| diagnose(simd, own, self.len)) else { break };
                self.describe(symptom, Spectrum { rows: own, len: self.len });
                if known == (self.count, self.blanks.len()) {
                    break;
                }
                rows.chunks_exact_mut(stride).for_each(|row| self.apply(known, row));
            }
        }
        before != (self.count, self.blanks.len())
    }

    /// Erases the same from another row.
    pub fn repeat_on(&self, row: &mut [Complex32]) {
        self.apply((0, 0), row);
    }

    /// Leaves out so many of the first shapes and blanks.
    fn apply(&self, (shapes, blanks): (usize, usize), row: &mut [Complex32]) {
        project_out(self.isa, &self.shapes[shapes * row.len()..self.count * row.len()], row);
        self.blanks[blanks..].iter().for_each(|&k| row[usize::from(k)] = Complex32::ZERO);
    }

    /// Adds the shapes of one tone; or, once there is no room for those, a blank for each subcarrier that stands out.
    fn describe(&mut self, symptom: Symptom, spectrum: Spectrum) {
        let (len, powers) = (self.len, (0..self.len).map(|k| (k, spectrum.power(k))));
        if self.count + SHAPES_OF_A_TONE > MAX_SHAPES {
            let high = PROMINENCE * powers.clone().map(|(_, power)| power).sum::<f32>() / len as f32;
            let room = MAX_BLANKS.min(len / 8) - self.blanks.len();
            return self.blanks.extend(powers.filter(|&(_, power)| power > high).map(|(k, _)| k as u16).take(room));
        }
        let pole = match symptom {
            Symptom::Peak => {
                let peak = powers.clone().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(k, _)| k);
                let others = powers.filter(|&(k, _)| k != peak);
                let rest = others.clone().map(|(_, power)| power).sum::<f32>() / len as f32;
                let beside = others.filter(|&(k, power)| k.abs_diff(peak) == 1 && power > NEIGHBOUR * rest);
                self.add(|k| f32::from(k == peak));
                let Some((neighbour, _)) = beside.max_by(|a, b| a.1.total_cmp(&b.1)) else { return };
                self.add(|k| f32::from(k == neighbour));
                spectrum.pole([peak..peak + 1, neighbour..neighbour + 1])
            }
            Symptom::Skirt => {
                let from_centre = spectrum.pole([0..len / 2, len - len / 2..len]) - (len / 2) as f32;
                (len / 2) as f32 + from_centre.abs().clamp((len / 2 + 1) as f32, len as f32).copysign(from_centre)
            }
        };
        // The square allows for an error in the pole, and the constant for the window's being of finite length.
        for power in 0..=2 {
            self.add(|k| (k as f32 - pole).abs().max(0.5).copysign(k as f32 - pole).powi(-power));
        }
    }

    fn add(&mut self, shape: impl Fn(usize) -> f32) {
        let (isa, stride) = (self.isa, stride(self.len));
        let (earlier, row) = self.shapes[..(self.count + 1) * stride].split_at_mut(self.count * stride);
        row[..self.len].iter_mut().enumerate().for_each(|(k, element)| *element = shape(k).into());
        let energy = inner_product(isa, row, row).re;
        // The second time mends what rounding left of the first.
        (0..2).for_each(|_| project_out(isa, earlier, row));
        let left = inner_product(isa, row, row).re;
        if left > NOVELTY * energy {
            scale(isa, row, left.sqrt().recip());
            self.count += 1;
        }
    }
}

fn project_out(isa: Isa, shapes: &[Complex32], row: &mut [Complex32]) {
    for shape in shapes.chunks_exact(row.len()) {
        add_scaled(isa, row, shape, -inner_product(isa, shape, row));
    }
}

/// The rows of one antenna.
#[derive(Clone, Copy)]
struct Spectrum<'a> {
    rows: &'a [Complex32],
    len: usize,
}

impl Spectrum<'_> {
    fn power(self, k: usize) -> f32 {
        self.rows.chunks_exact(stride(self.len)).map(|row| row[k].norm_sqr()).sum()
    }

    /// The f at which X(k) · (k − f) has the same sum over two `runs` of one length.
    fn pole(self, runs: [Range<usize>; 2]) -> f32 {
        let (origin, mut product, mut energy) = (runs[0].start as f32, 0.0, f32::MIN_POSITIVE);
        for row in self.rows.chunks_exact(stride(self.len)) {
            let (mut sum, mut moment) = (Complex32::ZERO, Complex32::ZERO);
            for (a, b) in runs[0].clone().zip(runs[1].clone()) {
                sum += row[a] - row[b];
                moment += row[a] * (a as f32 - origin) - row[b] * (b as f32 - origin);
            }
            (product, energy) = (product + (sum.conj() * moment).re, energy + sum.norm_sqr());
        }
        origin + (product / energy).clamp(-1e5, 1e5)
    }
}

/// Looks at the `rows` of one antenna. This is all that a signal without tones pays.
#[inline(always)]
fn diagnose<S: PlanarSimd>(simd: S, rows: &[Complex32], len: usize) -> Option<Symptom> {
    let (zero, stride) = (simd.splat(0.0), stride(len));
    let (mut highest, mut total, mut common) = (zero, zero, 0.0);
    for at in (0..stride).step_by(S::LANES) {
        let mut power = zero;
        for row in (at..rows.len()).step_by(stride) {
            power = Planar::load_split(simd, &rows[row..]).power_onto(power);
        }
        (highest, total) = (simd.larger(highest, power), simd.add(total, power));
    }
    for row in rows.chunks_exact(stride) {
        let mut sum = Planar::zero(simd);
        for values in row.chunks_exact(S::LANES) {
            sum = sum + Planar::load_split(simd, values);
        }
        common += sum.total().norm_sqr() / len as f32;
    }
    let (high, highest) = (PROMINENCE * simd.total(total) / len as f32, highest_lane::<S>(highest));
    (highest.max(common) > high).then_some(if highest > high { Symptom::Peak } else { Symptom::Skirt })
}
