//! The least-squares channel estimate of each CDM span: the few subcarriers over which the layers' DM-RS can be
//! separated.
//!
//! A row holds the same RE of every span, so that each SIMD lane works on one span.

mod slopes;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::rows::{Rows, padded};
use super::shape::Shape;
use super::solve::System;
use super::{MAX_LAYERS, MAX_PILOTS, SPAN_LENS};
use crate::receive::GridView;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd};

/// An RE of the span on which at least one layer sends DM-RS.
#[derive(Clone, Copy, Debug)]
struct PilotRe {
    symbol: usize,
    /// Its subcarrier within the span.
    place: usize,
    /// Its index among one span's REs in all DM-RS symbols.
    index: usize,
}

#[derive(Debug)]
pub(super) struct LeastSquares {
    /// One span's REs in each DM-RS.
    pilot_res: [ArrayVec<PilotRe, { 2 * SUBCARRIERS_PER_PRB }>; MAX_PILOTS],
    /// The received DM-RS, by RE and then antenna.
    received: Rows,
    /// The transmitted DM-RS, by RE and then layer.
    sent: Rows,
    /// A phase ramp, or each layer's slope.
    scratch: Rows,
    /// The estimates, with a row for each series.
    pub channel: Rows,
    /// The variance of a value in `channel`, for noise of unit power.
    pub noise_gain: f32,
    /// The centre of each layer's DM-RS REs within the span, in half subcarriers.
    pub centres: [usize; MAX_LAYERS],
}

impl LeastSquares {
    pub fn new(subcarriers: usize, antennas: usize, layers: usize) -> Self {
        let per_symbol = SPAN_LENS.iter().map(|span_len| span_len * padded(subcarriers / span_len)).fold(0, usize::max);
        let width = padded(subcarriers / SPAN_LENS[0]);
        Self {
            pilot_res: Default::default(),
            received: Rows::new(MAX_PILOTS * antennas, per_symbol),
            sent: Rows::new(MAX_PILOTS * layers, per_symbol),
            scratch: Rows::new(layers, width),
            channel: Rows::new(MAX_PILOTS * antennas * layers, width),
            noise_gain: 0.0,
            centres: [0; MAX_LAYERS],
        }
    }

    /// Loads the transmitted and the received DM-RS. `line` is scratch for the allocation's subcarriers.
    pub fn load(
        &mut self,
        shape: &Shape,
        view: &GridView,
        line: &mut [Complex32],
        reference: &mut dyn FnMut(usize, usize, &mut [Complex32]),
    ) {
        for rows in [&mut self.received, &mut self.sent, &mut self.scratch, &mut self.channel] {
            rows.set_width(padded(shape.spans()));
        }
        let (line, span_len) = (&mut line[..view.prbs.subcarriers()], shape.span_len);
        self.pilot_res.iter_mut().for_each(ArrayVec::clear);
        for nth in 0..shape.starts.len() * shape.length {
            let (pilot, first) = (nth / shape.length, nth * span_len);
            let symbol = shape.starts[pilot] + nth % shape.length;
            let mut used = [[false; SUBCARRIERS_PER_PRB]; MAX_LAYERS];
            for (layer, used) in used[..shape.layers].iter_mut().enumerate() {
                reference(symbol, layer, line);
                let (mut sum, mut count) = (0, 0);
                for place in (0..span_len).filter(|&place| line[place] != Complex32::ZERO) {
                    self.sent.gather((first + place) * shape.layers + layer, line, span_len, place);
                    (used[place], sum, count) = (true, sum + place, count + 1);
                }
                self.centres[layer] = 2 * sum / count.max(1);
            }
            let before = self.pilot_res[pilot].len();
            for place in (0..span_len).filter(|&place| used.iter().any(|used| used[place])) {
                self.pilot_res[pilot].push(PilotRe { symbol, place, index: first + place });
                for layer in (0..shape.layers).filter(|&layer| !used[layer][place]) {
                    self.sent.row_mut((first + place) * shape.layers + layer).fill(0.0);
                }
            }
            for antenna in 0..shape.antennas {
                let values = view.read(antenna, symbol, line);
                for pilot_re in &self.pilot_res[pilot][before..] {
                    self.received.gather(pilot_re.index * shape.antennas + antenna, values, span_len, pilot_re.place);
                }
            }
        }
        self.noise_gain = self.overlap(shape, 0, [0, 0], |_| 1.0).re.recip();
    }

    /// The inner product of two layers' DM-RS over the first span, with a `weight` for each subcarrier.
    fn overlap(&self, shape: &Shape, pilot: usize, layers: [usize; 2], weight: impl Fn(usize) -> f32) -> Complex32 {
        let product = |pilot_re: &PilotRe| {
            let [a, b] = layers.map(|layer| self.sent.get(pilot_re.index * shape.layers + layer, 0));
            a.conj() * b * weight(pilot_re.place)
        };
        self.pilot_res[pilot].iter().map(product).sum()
    }

    /// Separates the layers, and writes their estimates to `channel`.
    #[inline(always)]
    pub fn separate<S: PlanarSimd>(&mut self, simd: S, shape: &Shape) {
        for pilot in 0..shape.starts.len() {
            for antenna in 0..shape.antennas {
                if shape.span_len == SUBCARRIERS_PER_PRB {
                    self.fit(simd, shape, pilot, antenna);
                } else {
                    self.correlate(simd, shape, pilot, antenna);
                }
            }
        }
    }

    /// Least squares for orthogonal DM-RS, where it is a correlation.
    #[inline(always)]
    fn correlate<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, pilot: usize, antenna: usize) {
        for layer in 0..shape.layers {
            let out = self.channel.row_mut(shape.series_of(pilot).start + antenna * shape.layers + layer);
            out.fill(0.0);
            for pilot_re in &self.pilot_res[pilot] {
                if self.sent.get(pilot_re.index * shape.layers + layer, 0) == Complex32::ZERO {
                    continue;
                }
                let sent = self.sent.row(pilot_re.index * shape.layers + layer);
                let received = self.received.row(pilot_re.index * shape.antennas + antenna);
                for at in (0..shape.spans()).step_by(S::LANES) {
                    let weight = Planar::load(simd, sent, at).scale(simd.splat(self.noise_gain));
                    Planar::load(simd, out, at).add_inner(weight, Planar::load(simd, received, at)).store(out, at);
                }
            }
        }
    }

    /// Least squares for DM-RS that need not be orthogonal, by the normal equations.
    #[inline(always)]
    fn fit<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, pilot: usize, antenna: usize) {
        /// Keeps the system solvable for unused layers, and in lanes beyond the last span.
        const LEAST_PIVOT: f32 = 1e-3;
        let first = shape.series_of(pilot).start + antenna * shape.layers;
        for at in (0..self.channel.width()).step_by(S::LANES) {
            let mut system = System::<S, MAX_LAYERS>::new(simd, 0.0);
            for pilot_re in &self.pilot_res[pilot] {
                let mut sent = [Planar::zero(simd); MAX_LAYERS];
                for (layer, sent) in sent[..shape.layers].iter_mut().enumerate() {
                    *sent = Planar::load(simd, self.sent.row(pilot_re.index * shape.layers + layer), at);
                }
                let received = self.received.row(pilot_re.index * shape.antennas + antenna);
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

    /// Removes a phase of `slope` per subcarrier and `drift` per symbol from the received DM-RS.
    #[inline(always)]
    pub fn derotate<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, slope: f32, drift: f32) {
        let ramp = self.scratch.row_mut(0);
        shape.write_ramp(simd, -slope, shape.span_len, ramp);
        for pilot_re in self.pilot_res.iter().flatten() {
            let phase = slope * pilot_re.place as f32 + drift * pilot_re.symbol as f32;
            let phasor = Planar::splat(simd, Complex32::cis(-phase));
            for antenna in 0..shape.antennas {
                let row = self.received.row_mut(pilot_re.index * shape.antennas + antenna);
                for at in (0..shape.spans()).step_by(S::LANES) {
                    (Planar::load(simd, row, at) * Planar::load(simd, ramp, at) * phasor).store(row, at);
                }
            }
        }
    }
}
