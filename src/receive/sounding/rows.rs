//! The received REs of an SRS with its sequence taken off: a row for each comb, symbol and antenna.

use std::f64::consts::TAU;

use bytemuck::{cast, cast_slice};
use num_complex::{Complex32, Complex64};

use super::Shape;
use crate::receive::MAX_ANTENNAS;
use crate::signal::sounding::{BLOCK, Comb, Generator, Rotation, Sounding};
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// The spare elements on either side of a row, which a filter may use.
pub(super) const MARGIN: usize = 2 * BLOCK;
/// An RE beyond 2 to this power could give a channel that is not finite.
const MAX_EXPONENT: i32 = 105;
/// Within 2 to this power either way, the powers of a row are far from the limits of `f32`.
const SAFE_EXPONENT: i32 = 16;

/// A set of antennas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Antennas(u8);

impl Antennas {
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone {
        (0..(u8::BITS - self.0.leading_zeros()) as usize).filter(move |&antenna| self.contains(antenna))
    }

    pub fn contains(self, antenna: usize) -> bool {
        self.0 >> antenna & 1 == 1
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }
}

impl FromIterator<usize> for Antennas {
    fn from_iter<I: IntoIterator<Item = usize>>(antennas: I) -> Self {
        Self(antennas.into_iter().fold(0, |set, antenna| set | 1 << antenna))
    }
}

/// The rows of one sounding. A group is the rows of one comb in one symbol. The channel of the comb's leading port has
/// no cyclic shift left in it.
#[derive(Debug)]
pub(super) struct Rows {
    /// The elements of a row.
    pub len: usize,
    pub groups: usize,
    /// The power of two by which every row has been multiplied.
    pub scale: f32,
    /// What each antenna's rows have been multiplied by as well.
    pub weights: [f32; MAX_ANTENNAS],
    /// The square of the largest real or imaginary part.
    pub level: f32,
    /// The same before the weights.
    pub unweighted_level: f32,
    /// The antennas that received anything but zeros.
    pub live: Antennas,
    /// Those of them that hear the UE.
    pub hearing: Antennas,
    isa: Isa,
    shape: Shape,
    /// The delay that has been taken out, in turns an element.
    delay: f64,
    generator: Generator,
    values: Aligned<Complex32>,
}

impl Rows {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        let rows = 2 * shape.most_sounded * usize::from(shape.antennas);
        Self {
            len: 0,
            groups: 0,
            scale: 1.0,
            weights: [1.0; _],
            level: 0.0,
            unweighted_level: 0.0,
            live: Antennas::default(),
            hearing: Antennas::default(),
            isa,
            shape,
            delay: 0.0,
            generator: Generator::new(isa, shape.subcarriers()),
            values: Aligned::zeroed(rows * stride(shape.longest())),
        }
    }

    pub fn antennas(&self) -> usize {
        self.shape.antennas.into()
    }

    /// The elements of a row between its margins, which hold finite numbers.
    pub fn padded(&mut self, group: usize, antenna: usize) -> &mut [Complex32] {
        let (row, stride) = (group * self.antennas() + antenna, stride(self.len));
        &mut self.values[row * stride..][..stride]
    }

    pub fn row(&self, group: usize, antenna: usize) -> &[Complex32] {
        &self.values[(group * self.antennas() + antenna) * stride(self.len) + MARGIN..][..self.len]
    }

    /// Takes the rows of `sounding` from `grid`. False if they are all zeros, or not all finite.
    pub fn load(&mut self, sounding: &Sounding, grid: &[Complex32]) -> bool {
        let (symbols, leaders, antennas) = (sounding.symbols(), sounding.leading_ports(), self.antennas());
        (self.len, self.groups) = (sounding.len(), leaders.len() * symbols.len());
        (self.scale, self.weights, self.delay) = (1.0, [1.0; _], 0.0);
        let (mut rows, mut made) = (self.values.chunks_exact_mut(stride(self.len)), None);
        for (port, symbol) in leaders.iter().flat_map(|port| symbols.iter().map(move |symbol| (port, symbol))) {
            let sequence = Some((symbol.u, symbol.v, port.cyclic_shift));
            if std::mem::replace(&mut made, sequence) != sequence {
                self.generator.sequence(sounding, symbol, port.cyclic_shift);
            }
            let (expected, offset) = (self.generator.values(sounding), usize::from(port.comb_offset));
            for (antenna, row) in (0..antennas).zip(&mut rows) {
                let start = (antenna * self.shape.symbols + usize::from(symbol.index)) * self.shape.subcarriers();
                let received = &grid[start..][sounding.subcarriers(symbol)];
                row[..MARGIN].fill(Complex32::ZERO);
                row[MARGIN + expected.len()..][..MARGIN].fill(Complex32::ZERO);
                let out = &mut row[MARGIN..][..expected.len()];
                dispatch!(self.isa, |simd| match sounding.comb {
                    Comb::Two => correlate::<_, 2>(simd, received, offset, expected, out),
                    Comb::Four => correlate::<_, 4>(simd, received, offset, expected, out),
                    Comb::Eight => correlate::<_, 8>(simd, received, offset, expected, out),
                });
            }
        }

        let largest = self.take_level();
        self.live = (0..antennas).filter(|&antenna| largest[antenna] > 0).collect();
        let exponent = (largest.into_iter().fold(0, i32::max) >> 23) - 127;
        if self.live.len() == 0 || exponent > MAX_EXPONENT {
            return false;
        }
        if exponent.abs() > SAFE_EXPONENT {
            self.scale = 2f32.powi(-exponent.max(-MAX_EXPONENT));
            self.multiply([self.scale; _]);
        }
        true
    }

    /// Brings the levels up to date, and returns the bits of each antenna's largest part.
    pub fn take_level(&mut self) -> [i32; MAX_ANTENNAS] {
        // Without their signs, floats are in the order of their bits, with NaN on top.
        let mut largest = [0; MAX_ANTENNAS];
        for (antenna, largest) in largest[..self.antennas()].iter_mut().enumerate() {
            for group in 0..self.groups {
                let parts: &[i32] = cast_slice(self.row(group, antenna));
                *largest = dispatch!(self.isa, |_simd| largest_magnitude(parts, *largest));
            }
        }
        (self.level, self.unweighted_level) = (0.0, 0.0);
        for (part, weight) in largest.map(cast::<_, f32>).into_iter().zip(self.weights) {
            self.level = self.level.max(part * part);
            self.unweighted_level = self.unweighted_level.max((part / weight).powi(2));
        }
        largest
    }

    /// Gives the antennas these `weights`, in place of those that they had.
    pub fn weigh(&mut self, weights: [f32; MAX_ANTENNAS]) {
        let before = std::mem::replace(&mut self.weights, weights);
        self.multiply(std::array::from_fn(|antenna| weights[antenna] / before[antenna]));
    }

    fn multiply(&mut self, factors: [f32; MAX_ANTENNAS]) {
        for (antenna, factor) in factors.into_iter().enumerate().take(self.antennas()) {
            for group in 0..self.groups {
                self.padded(group, antenna).iter_mut().for_each(|value| *value *= factor);
            }
        }
        self.take_level();
    }

    /// Takes `delay` out, about the middle of the sounded PRBs, in place of what was taken out before.
    pub fn align(&mut self, sounding: &Sounding, delay: f64) {
        let change = delay - std::mem::replace(&mut self.delay, delay);
        if change == 0.0 {
            return;
        }
        let (size, symbols, leaders) = (sounding.comb.size(), sounding.symbols(), sounding.leading_ports());
        let starts: usize = symbols.iter().map(|symbol| sounding.subcarriers(symbol).start).sum();
        let middle = starts as f64 / symbols.len() as f64 + ((self.len - 1) * size) as f64 / 2.0;
        let (middle, rotation) = (middle + f64::from(leaders[0].comb_offset), Rotation::new(change));
        let (isa, blocks) = (self.isa, self.len.next_multiple_of(BLOCK));
        let groups = leaders.iter().flat_map(|port| symbols.iter().map(move |symbol| (port, symbol)));
        for (group, (port, symbol)) in groups.enumerate() {
            let first = (sounding.subcarriers(symbol).start + usize::from(port.comb_offset)) as f64;
            let first = Complex64::cis(TAU * change * (first - middle) / size as f64);
            for antenna in self.live.iter() {
                rotation.apply(isa, first, &mut self.padded(group, antenna)[MARGIN..][..blocks]);
            }
        }
    }
}

fn stride(len: usize) -> usize {
    len.next_multiple_of(BLOCK) + 2 * MARGIN
}

#[inline(always)]
fn largest_magnitude(parts: &[i32], mut largest: i32) -> i32 {
    for bits in parts {
        largest = largest.max(bits & i32::MAX);
    }
    largest
}

/// Multiplies the elements of a comb by the conjugates of those `expected`. The last block ends in zeros.
#[inline(always)]
fn correlate<S: PlanarSimd, const COMB: usize>(
    simd: S,
    received: &[Complex32],
    offset: usize,
    expected: &[Complex32],
    out: &mut [Complex32],
) {
    let teeth = received.as_chunks::<COMB>().0;
    for (value, teeth) in out.iter_mut().zip(teeth) {
        *value = teeth[offset % COMB];
    }
    out[teeth.len()..].fill(Complex32::ZERO);
    for (expected, out) in expected.chunks_exact(S::LANES).zip(out.chunks_exact_mut(S::LANES)) {
        let (expected, values) = (Planar::load_split(simd, expected), Planar::load_split(simd, out));
        Planar::zero(simd).add_inner(expected, values).store_joined(out);
    }
}
