//! The least-squares channel of each cell: the few subcarriers over which the layers' references separate.
//!
//! A row holds one element of every cell, so that a register works on as many cells as it has lanes.

mod slopes;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::rows::{Rows, padded};
use super::shape::Shape;
use super::solve::System;
use super::{CELLS, MAX_LAYERS, MAX_PILOTS};
use crate::receive::GridView;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd};

/// An element of the cell on which some layer sends its reference.
#[derive(Clone, Copy, Debug)]
struct Element {
    symbol: usize,
    /// Its subcarrier within the cell.
    place: usize,
    /// Its number among the elements of all DM-RS symbols' cells.
    index: usize,
}

#[derive(Debug)]
pub(super) struct Cells {
    /// Those of each DM-RS.
    elements: [ArrayVec<Element, { 2 * SUBCARRIERS_PER_PRB }>; MAX_PILOTS],
    /// By element, then antenna.
    received: Rows,
    /// By element, then layer.
    sent: Rows,
    /// A phase ramp, or each layer's slope.
    scratch: Rows,
    /// The channel, by series.
    pub channel: Rows,
    /// The variance of a value in `channel`, for noise of unit power.
    pub noise_gain: f32,
    /// The middle of each layer's references within the cell, in half subcarriers.
    pub centres: [usize; MAX_LAYERS],
}

impl Cells {
    pub fn new(subcarriers: usize, antennas: usize, layers: usize) -> Self {
        let per_symbol = CELLS.iter().map(|cell| cell * padded(subcarriers / cell)).fold(0, usize::max);
        let width = padded(subcarriers / CELLS[0]);
        Self {
            elements: Default::default(),
            received: Rows::new(MAX_PILOTS * antennas, per_symbol),
            sent: Rows::new(MAX_PILOTS * layers, per_symbol),
            scratch: Rows::new(layers, width),
            channel: Rows::new(MAX_PILOTS * antennas * layers, width),
            noise_gain: 0.0,
            centres: [0; MAX_LAYERS],
        }
    }

    /// Takes in the references and the elements that carry them. `line` holds an allocation's subcarriers.
    pub fn load(
        &mut self,
        shape: &Shape,
        view: &GridView,
        line: &mut [Complex32],
        reference: &mut dyn FnMut(usize, usize, &mut [Complex32]),
    ) {
        for rows in [&mut self.received, &mut self.sent, &mut self.scratch, &mut self.channel] {
            rows.set_width(padded(shape.cells()));
        }
        let (line, cell) = (&mut line[..view.prbs.subcarriers()], shape.cell);
        self.elements.iter_mut().for_each(ArrayVec::clear);
        for nth in 0..shape.starts.len() * shape.length {
            let (pilot, first) = (nth / shape.length, nth * cell);
            let symbol = shape.starts[pilot] + nth % shape.length;
            let mut used = [[false; SUBCARRIERS_PER_PRB]; MAX_LAYERS];
            for (layer, used) in used[..shape.layers].iter_mut().enumerate() {
                reference(symbol, layer, line);
                let (mut sum, mut count) = (0, 0);
                for place in (0..cell).filter(|&place| line[place] != Complex32::ZERO) {
                    self.sent.gather((first + place) * shape.layers + layer, line, cell, place);
                    (used[place], sum, count) = (true, sum + place, count + 1);
                }
                self.centres[layer] = 2 * sum / count.max(1);
            }
            let before = self.elements[pilot].len();
            for place in (0..cell).filter(|&place| used.iter().any(|used| used[place])) {
                self.elements[pilot].push(Element { symbol, place, index: first + place });
                for layer in (0..shape.layers).filter(|&layer| !used[layer][place]) {
                    self.sent.row_mut((first + place) * shape.layers + layer).fill(0.0);
                }
            }
            for antenna in 0..shape.antennas {
                let values = view.read(antenna, symbol, line);
                for element in &self.elements[pilot][before..] {
                    self.received.gather(element.index * shape.antennas + antenna, values, cell, element.place);
                }
            }
        }
        self.noise_gain = self.overlap(shape, 0, [0, 0], |_| 1.0).re.recip();
    }

    /// The inner product of two layers' references over the first cell, with a `weight` for each subcarrier.
    fn overlap(&self, shape: &Shape, pilot: usize, layers: [usize; 2], weight: impl Fn(usize) -> f32) -> Complex32 {
        let product = |element: &Element| {
            let [a, b] = layers.map(|layer| self.sent.get(element.index * shape.layers + layer, 0));
            a.conj() * b * weight(element.place)
        };
        self.elements[pilot].iter().map(product).sum()
    }

    /// Fills `channel`.
    #[inline(always)]
    pub fn separate<S: PlanarSimd>(&mut self, simd: S, shape: &Shape) {
        for pilot in 0..shape.starts.len() {
            for antenna in 0..shape.antennas {
                if shape.cell == SUBCARRIERS_PER_PRB {
                    self.fit(simd, shape, pilot, antenna);
                } else {
                    self.correlate(simd, shape, pilot, antenna);
                }
            }
        }
    }

    /// Least squares for orthogonal references.
    #[inline(always)]
    fn correlate<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, pilot: usize, antenna: usize) {
        for layer in 0..shape.layers {
            let out = self.channel.row_mut(shape.series_of(pilot).start + antenna * shape.layers + layer);
            out.fill(0.0);
            for element in &self.elements[pilot] {
                if self.sent.get(element.index * shape.layers + layer, 0) == Complex32::ZERO {
                    continue;
                }
                let sent = self.sent.row(element.index * shape.layers + layer);
                let received = self.received.row(element.index * shape.antennas + antenna);
                for at in (0..shape.cells()).step_by(S::LANES) {
                    let weight = Planar::load(simd, sent, at).scale(simd.splat(self.noise_gain));
                    Planar::load(simd, out, at).add_inner(weight, Planar::load(simd, received, at)).store(out, at);
                }
            }
        }
    }

    /// Least squares for any references.
    #[inline(always)]
    fn fit<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, pilot: usize, antenna: usize) {
        /// Stands in for the references of absent layers and cells.
        const LEAST_PIVOT: f32 = 1e-3;
        let first = shape.series_of(pilot).start + antenna * shape.layers;
        for at in (0..self.channel.width()).step_by(S::LANES) {
            let mut system = System::<S, MAX_LAYERS>::new(simd, 0.0);
            for element in &self.elements[pilot] {
                let mut sent = [Planar::zero(simd); MAX_LAYERS];
                for (layer, sent) in sent[..shape.layers].iter_mut().enumerate() {
                    *sent = Planar::load(simd, self.sent.row(element.index * shape.layers + layer), at);
                }
                let received = self.received.row(element.index * shape.antennas + antenna);
                system.observe(&sent, Planar::load(simd, received, at));
            }
            let (channel, gains) = system.solve(LEAST_PIVOT);
            for (layer, channel) in channel[..shape.layers].iter().enumerate() {
                channel.store(self.channel.row_mut(first + layer), at);
            }
            if at == 0 {
                let gains = bytemuck::cast_slice::<_, f32>(&gains[..shape.layers]);
                self.noise_gain = gains.iter().step_by(S::LANES).sum::<f32>() / shape.layers as f32;
            }
        }
    }

    /// Takes a phase of `slope` a subcarrier and `drift` a symbol out of what was received.
    #[inline(always)]
    pub fn derotate<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, slope: f32, drift: f32) {
        let ramp = self.scratch.row_mut(0);
        shape.write_ramp(simd, -slope, shape.cell, ramp);
        for element in self.elements.iter().flatten() {
            let phase = slope * element.place as f32 + drift * element.symbol as f32;
            let phasor = Planar::splat(simd, Complex32::cis(-phase));
            for antenna in 0..shape.antennas {
                let row = self.received.row_mut(element.index * shape.antennas + antenna);
                for at in (0..shape.cells()).step_by(S::LANES) {
                    (Planar::load(simd, row, at) * Planar::load(simd, ramp, at) * phasor).store(row, at);
                }
            }
        }
    }
}
