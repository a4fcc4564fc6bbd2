//! Sums the delayed samples of every tap, each with a gain that moves from sample to sample.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use super::BLOCK;
use super::delay::Delay;
use crate::simd::{Aligned, Planar, PlanarSimd};

/// The kernel of a channel on samples, which takes a block at a time.
#[derive(Clone, Debug)]
pub(super) struct Mixer {
    pub delays: Box<[Delay]>,
    /// The block of each port after each delay, as planar rows.
    delayed: Aligned<f32>,
    /// Each sample's place in the block, as a real part.
    places: [Complex32; BLOCK],
    /// The rotation from the block's first sample to each, and its cycles a sample.
    ramp: [Complex32; BLOCK],
    cycles: f64,
}

/// The gains of one antenna's taps during a block, ordered \[port\]\[tap\].
pub(super) struct Gains<'a> {
    /// At the last knot, and what they grow by in each sample after it.
    pub at_knot: &'a [Complex32],
    pub slopes: &'a [Complex32],
    /// The samples from the knot to the block.
    pub since_knot: usize,
    /// The rotation of the block's first sample.
    pub rotation: Complex32,
}

impl Mixer {
    pub(super) fn new(delays: Box<[Delay]>, ports: usize) -> Self {
        let delayed = Aligned::zeroed(ports * delays.len() * 2 * BLOCK);
        let places = std::array::from_fn(|at| Complex32::from(at as f32));
        Self { delays, delayed, places, ramp: [Complex32::ONE; BLOCK], cycles: 0.0 }
    }

    /// Sets the frequency offset within a block, in cycles a sample.
    pub(super) fn tune(&mut self, cycles: f64) {
        if cycles != self.cycles {
            let (mut phasor, step) = (Complex64::ONE, Complex64::cis(TAU * cycles));
            for factor in &mut self.ramp {
                *factor = Complex32::new(phasor.re as f32, phasor.im as f32);
                phasor *= step;
            }
            self.cycles = cycles;
        }
    }

    /// Takes the block from `start` on of each port. The ports lie `stride` apart in `padded`.
    #[inline(always)]
    pub(super) fn load<S: PlanarSimd>(&mut self, simd: S, padded: &[Complex32], stride: usize, start: usize) {
        let rows = self.delayed.as_chunks_mut().0.chunks_exact_mut(self.delays.len());
        for (rows, port) in rows.zip(padded.chunks_exact(stride)) {
            for (row, delay) in rows.iter_mut().zip(&self.delays) {
                delay.apply(simd, port, start, row);
            }
        }
    }

    /// Adds what one antenna receives of the block to `received`, which may end sooner.
    #[inline(always)]
    pub(super) fn add_to<S: PlanarSimd>(&self, simd: S, gains: &Gains, received: &mut [Complex32]) {
        const REGISTERS: usize = 4;
        let (mut block, valid) = ([Complex32::ZERO; BLOCK], received.len().min(BLOCK));
        block[..valid].copy_from_slice(&received[..valid]);
        let rows = self.delayed.as_chunks::<{ 2 * BLOCK }>().0;
        for first in (0..BLOCK).step_by(REGISTERS * S::LANES) {
            let mut times = [simd.splat(gains.since_knot as f32); REGISTERS];
            for (register, time) in times.iter_mut().enumerate() {
                *time = simd.add(*time, Planar::load_split(simd, &self.places[first + register * S::LANES..]).re);
            }
            // The product with the conjugate takes the fewest operations.
            let mut sums = [Planar::zero(simd); REGISTERS];
            for (row, (gain, slope)) in rows.iter().zip(gains.at_knot.iter().zip(gains.slopes)) {
                let (gain, slope) = (Planar::splat(simd, gain.conj()), Planar::splat(simd, slope.conj()));
                for (register, sum) in sums.iter_mut().enumerate() {
                    let samples = Planar::load(simd, row, first + register * S::LANES);
                    *sum = sum.add_inner(gain.add_scaled(slope, times[register]), samples);
                }
            }
            for (register, sum) in sums.into_iter().enumerate() {
                let at = first + register * S::LANES;
                let rotation = Planar::load_split(simd, &self.ramp[at..]) * Planar::splat(simd, gains.rotation);
                (Planar::load_split(simd, &block[at..]) + sum * rotation).store_joined(&mut block[at..]);
            }
        }
        received[..valid].copy_from_slice(&block[..valid]);
    }
}
