//! The correlation of every beam with one root, at every delay.
//!
//! The inverse DFT is only a little longer than the sequence, so a peak between two cells loses up to 2.6 dB in each.
//! Their sum has all but 0.4 dB of it, and is worked out only where a cell is high.

use std::f32::consts::PI;

use num_complex::Complex32;

use super::beams::Beams;
use super::criteria::Bar;
use super::rows::{highest_lane, stride};
use crate::signal::dft::{Dft, Direction, Planner};
use crate::simd::{Aligned, Isa, Planar, PlanarSimd, dispatch};

/// The cells that are passed over together if none is high.
const RUN: usize = 64;
/// The least part of a peak's power that the nearest cell has.
const IN_A_CELL: f32 = 0.52;
/// The same for the nearest cell or pair of cells.
const IN_A_PAIR: f32 = 0.82;

/// Roughly the highest point of a profile.
#[derive(Clone, Copy, Debug)]
pub(super) struct Peak {
    /// Its delay against the unshifted root, in samples of the sequence.
    pub position: f32,
    /// The sum of the beams' squared amplitudes.
    pub level: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Profile {
    isa: Isa,
    len: usize,
    beams: usize,
    dft: Dft,
    /// By beam, then by delay.
    cells: Aligned<Complex32>,
    /// Takes a cell's squared magnitude to a path's squared amplitude.
    cell_scale: f32,
    /// Gives a cell the phase of the one before, for a path between them.
    pair_turn: Complex32,
    /// Gives the sum of two cells the noise power of one.
    pair_scale: f32,
    product: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

impl Profile {
    pub fn new(isa: Isa, len: usize, max_beams: usize) -> Self {
        let least = (len * 6 / 5).max(stride(len)).max(2 * RUN);
        let size = least.next_power_of_two().min(3 * least.div_ceil(3).next_power_of_two());
        let dft = Planner::new(isa).plan(size, Direction::Inverse);
        let [cells, product, scratch] = [max_beams * size, stride(len), dft.scratch_len()].map(Aligned::zeroed);
        let angle = PI * len as f32 / size as f32;
        Self {
            isa,
            len,
            beams: 0,
            dft,
            cells,
            cell_scale: size as f32 / (len * len) as f32,
            pair_turn: Complex32::cis(-PI * (len - 1) as f32 / size as f32),
            pair_scale: 0.5 / (1.0 + angle.sin() / angle),
            product,
            scratch,
        }
    }

    /// Correlates `beams` with the spectrum of a `root`.
    pub fn correlate(&mut self, beams: &Beams, root: &[Complex32]) {
        self.beams = beams.rows().len();
        for (row, cells) in beams.rows().zip(self.cells.chunks_exact_mut(self.dft.len())) {
            dispatch!(self.isa, |simd| multiply_conjugate(simd, row, root, &mut self.product));
            self.dft.run(&self.product, cells, &mut self.scratch);
        }
    }

    /// The highest peak, if its exact level may reach the `bar`.
    pub fn peak(&self, bar: Bar) -> Option<Peak> {
        let (size, noise) = (self.dft.len(), bar.noise / self.cell_scale);
        let (mut best, mut highest) = (None, bar.lowered(IN_A_PAIR) / self.cell_scale);
        for start in (0..size).step_by(RUN) {
            let high = noise + IN_A_CELL / IN_A_PAIR * (highest - noise);
            if dispatch!(self.isa, |simd| self.highest_of_run(simd, start)) < high {
                continue;
            }
            for cell in (start..start + RUN).filter(|&cell| self.cell(cell) >= high) {
                let (before, after) = (self.pair(cell + size - 1), self.pair(cell));
                for (offset, level) in [(0.0, self.cell(cell)), (-0.5, before), (0.5, after)] {
                    if level > highest {
                        (best, highest) = (Some(cell as f32 + offset), level);
                    }
                }
            }
        }
        best.map(|cell| Peak { position: cell * self.len as f32 / size as f32, level: highest * self.cell_scale })
    }

    /// The amplitude, over all beams, of what lies about `position`.
    pub fn amplitude_near(&self, position: f32) -> f32 {
        let size = self.dft.len();
        let cell = (position.rem_euclid(self.len as f32) * size as f32 / self.len as f32) as usize;
        let level = self.cell(cell % size).max(self.cell((cell + 1) % size)).max(self.pair(cell));
        (level * self.cell_scale).sqrt()
    }

    fn cell(&self, cell: usize) -> f32 {
        (0..self.beams).map(|beam| self.cells[beam * self.dft.len() + cell].norm_sqr()).sum()
    }

    /// The level midway between `cell` and the next.
    fn pair(&self, cell: usize) -> f32 {
        let (size, rows) = (self.dft.len(), self.cells.chunks_exact(self.dft.len()).take(self.beams));
        let sums = rows.map(|row| row[cell % size] + row[(cell + 1) % size] * self.pair_turn);
        self.pair_scale * sums.map(|sum| sum.norm_sqr()).sum::<f32>()
    }

    #[inline(always)]
    fn highest_of_run<S: PlanarSimd>(&self, simd: S, start: usize) -> f32 {
        let zero = simd.splat(0.0);
        // The narrowest register holds four.
        let mut levels = [zero; RUN / 4];
        for beam in 0..self.beams {
            let cells = &self.cells[beam * self.dft.len() + start..][..RUN];
            for (level, cells) in levels.iter_mut().zip(cells.chunks_exact(S::LANES)) {
                *level = Planar::load_split(simd, cells).power_onto(*level);
            }
        }
        let mut highest = zero;
        for &level in &levels[..RUN / S::LANES] {
            highest = simd.larger(highest, level);
        }
        highest_lane::<S>(highest)
    }
}

#[inline(always)]
fn multiply_conjugate<S: PlanarSimd>(simd: S, row: &[Complex32], root: &[Complex32], product: &mut [Complex32]) {
    let factors = row.chunks_exact(S::LANES).zip(root.chunks_exact(S::LANES));
    for ((row, root), product) in factors.zip(product.chunks_exact_mut(S::LANES)) {
        let (row, root) = (Planar::load_split(simd, row), Planar::load_split(simd, root));
        Planar::zero(simd).add_inner(root, row).store_joined(product);
    }
}
