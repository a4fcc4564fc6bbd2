//! What is left of the received sequences once the tones and the paths found so far are taken out.

use std::f32::consts::TAU;

use num_complex::Complex32;

use super::covariance::{Amplitudes, Covariance, PerAntenna};
use super::rows::{add_scaled, inner_product, scale, stride};
use super::tones::Tones;
use crate::simd::{Aligned, Isa, dispatch};

/// The most groups of repetitions: the 12 of format B4, in pairs.
pub(super) const MAX_GROUPS: usize = 6;

/// A number for each group of repetitions.
pub(super) type PerGroup<T> = [T; MAX_GROUPS];

/// The weights that take the mean of so many `groups`, where the phase advances by `turn` from each to the next.
pub(super) fn steering(groups: usize, turn: f32) -> impl Iterator<Item = Complex32> {
    let first = Complex32::from_polar(1.0 / groups as f32, TAU * turn * (groups - 1) as f32 / 2.0);
    let step = Complex32::cis(-TAU * turn);
    std::iter::successors(Some(first), move |weight| Some(weight * step)).take(groups)
}

/// A row for each group of repetitions on each antenna.
#[derive(Clone, Debug)]
pub(super) struct Residual {
    isa: Isa,
    len: usize,
    antennas: usize,
    groups: usize,
    rows: Aligned<Complex32>,
    tones: Tones,
    /// The energy that the paths had on each antenna.
    explained: PerAntenna<f32>,
}

impl Residual {
    pub fn new(isa: Isa, len: usize, antennas: usize, max_groups: usize) -> Self {
        let (rows, tones) = (Aligned::zeroed(antennas * max_groups * stride(len)), Tones::new(isa, len));
        Self { isa, len, antennas, groups: 1, rows, tones, explained: PerAntenna::default() }
    }

    /// Where the sequences go before a search: by antenna, and then by each of so many `groups`.
    pub fn sequences_mut(&mut self, groups: usize) -> impl Iterator<Item = &mut [Complex32]> {
        self.groups = groups;
        self.rows.chunks_exact_mut(stride(self.len)).take(self.antennas * groups).map(|row| &mut row[..self.len])
    }

    pub fn groups(&self) -> usize {
        self.groups
    }

    /// The rows of one antenna, one after another.
    pub fn antenna(&self, antenna: usize) -> &[Complex32] {
        let len = self.groups * stride(self.len);
        &self.rows[antenna * len..][..len]
    }

    pub fn explained(&self) -> &PerAntenna<f32> {
        &self.explained
    }

    /// Takes the rows as new, and divides them by their largest part, which it returns, so that no square overflows or
    /// vanishes. A row that is not all finite becomes silence.
    pub fn start(&mut self) -> f32 {
        let (stride, mut largest) = (stride(self.len), f32::MIN_POSITIVE);
        let rows = &mut self.rows[..self.antennas * self.groups * stride];
        dispatch!(self.isa, |_simd| for row in rows.chunks_exact_mut(stride) {
            // Without their signs, floats are in the order of their bits, with the infinities and NaN on top.
            let mut top = 0;
            for bits in bytemuck::cast_slice::<_, i32>(row) {
                top = top.max(bits & i32::MAX);
            }
            match f32::from_bits(top as u32) {
                top if top.is_finite() => largest = largest.max(top),
                _ => row.fill(Complex32::ZERO),
            }
        });
        scale(self.isa, rows, largest.recip());
        self.explained = PerAntenna::default();
        self.tones.clear();
        largest
    }

    /// Erases the tones that stand out of what is left. Returns whether there were any.
    pub fn erase_tones(&mut self) -> bool {
        self.tones.erase(&mut self.rows[..self.antennas * self.groups * stride(self.len)], self.groups)
    }

    /// The energy of each antenna.
    pub fn energies(&self) -> impl Iterator<Item = f32> {
        (0..self.antennas).map(|antenna| inner_product(self.isa, self.antenna(antenna), self.antenna(antenna)).re)
    }

    /// Over all the groups.
    pub fn covariance(&self) -> Covariance {
        let sum = |i, j| inner_product(self.isa, self.antenna(j), self.antenna(i));
        Covariance::new(self.antennas, self.groups * self.len, sum)
    }

    /// Erases from `template` what was erased from the rows, and correlates it with each of them.
    pub fn correlate(&self, template: &mut [Complex32]) -> PerGroup<Amplitudes> {
        self.tones.repeat_on(template);
        let mut amplitudes = PerGroup::<Amplitudes>::default();
        for (at, row) in self.rows.chunks_exact(template.len()).take(self.antennas * self.groups).enumerate() {
            amplitudes[at % self.groups][at / self.groups] = inner_product(self.isa, template, row) / self.len as f32;
        }
        amplitudes
    }

    /// Takes out the path that has these `amplitudes` on `template`. Returns by how much erasure had lowered them.
    pub fn cancel(&mut self, template: &[Complex32], amplitudes: &PerGroup<Amplitudes>) -> f32 {
        let energy = inner_product(self.isa, template, template).re;
        let loss = self.len as f32 / energy;
        for (at, row) in self.rows.chunks_exact_mut(template.len()).take(self.antennas * self.groups).enumerate() {
            let amplitude = loss * amplitudes[at % self.groups][at / self.groups];
            add_scaled(self.isa, row, template, -amplitude);
            self.explained[at / self.groups] += energy * amplitude.norm_sqr();
        }
        loss
    }
}
