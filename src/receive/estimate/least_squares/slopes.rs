//! Corrects for the channel's slope within a CDM span, which is measured from the neighbouring spans.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::LeastSquares;
use crate::receive::estimate::MAX_LAYERS;
use crate::receive::estimate::shape::Shape;
use crate::receive::estimate::statistics::Energy;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd};

impl LeastSquares {
    /// Corrects `channel` for the slopes. Returns the residual of the DM-RS after the estimates and their slopes are
    /// subtracted, scaled to the noise variance of one estimate.
    #[inline(always)]
    pub fn refine<S: PlanarSimd>(&mut self, simd: S, shape: &Shape) -> Energy {
        let mut residual = Energy::default();
        for pilot in 0..shape.starts.len() {
            let spare = self.pilot_res[pilot].len().saturating_sub(shape.layers);
            for (antenna, first) in shape.series_of(pilot).step_by(shape.layers).enumerate() {
                for layer in 0..shape.layers {
                    differentiate(shape, self.channel.row(first + layer), self.scratch.row_mut(layer));
                }
                self.cancel_leaks(simd, shape, pilot, first);
                if spare > 0 {
                    let sum = self.residual_energy(simd, shape, pilot, antenna, first);
                    residual += Energy::new(sum * self.noise_gain, spare * shape.spans());
                }
            }
        }
        residual
    }

    /// An OCC cancels another layer only if its channel is flat, so that layer's slope leaks through. This subtracts
    /// the leak from the series from `first` on.
    #[inline(always)]
    fn cancel_leaks<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, pilot: usize, first: usize) {
        for to in 0..shape.layers {
            for from in (0..shape.layers).filter(|&from| from != to) {
                let leak = self.overlap(shape, pilot, [to, from], |place| place as f32 / shape.span_len as f32);
                if leak == Complex32::ZERO {
                    continue;
                }
                let leak = Planar::splat(simd, leak * self.noise_gain);
                let (row, slope) = (self.channel.row_mut(first + to), self.scratch.row(from));
                for at in (0..shape.spans()).step_by(S::LANES) {
                    Planar::load(simd, row, at).sub_product(leak, Planar::load(simd, slope, at)).store(row, at);
                }
            }
        }
    }

    /// The residual energy of one antenna's DM-RS, after subtracting its series (from `first` on) and their slopes.
    #[inline(always)]
    fn residual_energy<S: PlanarSimd>(
        &self,
        simd: S,
        shape: &Shape,
        pilot: usize,
        antenna: usize,
        first: usize,
    ) -> f32 {
        let mut sum = simd.splat(0.0);
        for pilot_re in &self.pilot_res[pilot] {
            let mut layers = ArrayVec::<_, MAX_LAYERS>::new();
            for layer in 0..shape.layers {
                let index = pilot_re.index * shape.layers + layer;
                let offset = (pilot_re.place as f32 - 0.5 * self.centres[layer] as f32) / shape.span_len as f32;
                if self.sent.get(index, 0) != Complex32::ZERO {
                    layers.push((
                        self.sent.row(index),
                        self.channel.row(first + layer),
                        self.scratch.row(layer),
                        offset,
                    ));
                }
            }
            let received = self.received.row(pilot_re.index * shape.antennas + antenna);
            for at in (0..shape.spans()).step_by(S::LANES) {
                let mut left = Planar::load(simd, received, at);
                for &(sent, level, slope, offset) in &layers {
                    let gain =
                        Planar::load(simd, level, at).add_scaled(Planar::load(simd, slope, at), simd.splat(offset));
                    left = left.sub_product(Planar::load(simd, sent, at), gain);
                }
                sum = left.power_onto(sum);
            }
        }
        simd.total(sum)
    }
}

/// The change of `row` from span to span. A span of a whole PRB may have no neighbour, so it gets a slope of zero.
#[inline(always)]
fn differentiate(shape: &Shape, row: &[f32], out: &mut [f32]) {
    if shape.span_len == SUBCARRIERS_PER_PRB {
        return out.fill(0.0);
    }
    for (part, out) in row.chunks_exact(row.len() / 2).zip(out.chunks_exact_mut(row.len() / 2)) {
        for ((out, above), below) in out[1..].iter_mut().zip(&part[2..]).zip(part) {
            *out = 0.5 * (above - below);
        }
        for run in &shape.runs {
            let spans = run.items(shape.spans_per_prb());
            let (first, last) = (spans.start, spans.end - 1);
            (out[first], out[last]) = (part[first + 1] - part[first], part[last] - part[last - 1]);
        }
        out[shape.spans()..].fill(0.0);
    }
}
