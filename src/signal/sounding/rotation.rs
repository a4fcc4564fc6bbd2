//! A phase that grows evenly along a sequence: a cyclic shift, or a delay.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use crate::simd::{Isa, MAX_LANES, Planar, PlanarSimd, dispatch};

/// Sequences are padded to a multiple of this many elements, which fill whole registers.
pub(crate) const BLOCK: usize = MAX_LANES;

/// The factors e^(j2π · turns · n). From block to block the phase advances in double precision, so its error does not grow
/// along the sequence.
pub(crate) struct Rotation {
    ramp: [Complex32; BLOCK],
    leap: Complex64,
}

impl Rotation {
    pub fn new(turns: f64) -> Self {
        let (step, mut ramp, mut leap) = (Complex64::cis(TAU * turns), [Complex32::ZERO; BLOCK], Complex64::ONE);
        for value in &mut ramp {
            *value = narrow(leap);
            leap *= step;
        }
        Self { ramp, leap }
    }

    /// Multiplies whole blocks of `values` by `first` and the factors.
    pub fn apply(&self, isa: Isa, first: Complex64, values: &mut [Complex32]) {
        dispatch!(isa, |simd| self.rotate(simd, first, values.as_chunks_mut().0));
    }

    #[inline(always)]
    fn rotate<S: PlanarSimd>(&self, simd: S, mut phasor: Complex64, blocks: &mut [[Complex32; BLOCK]]) {
        let (ramp, leap) = (self.ramp, self.leap);
        for block in blocks {
            let factor = Planar::splat(simd, narrow(phasor));
            for at in (0..BLOCK).step_by(S::LANES) {
                let factors = Planar::load_split(simd, &ramp[at..]) * factor;
                (Planar::load_split(simd, &block[at..]) * factors).store_joined(&mut block[at..]);
            }
            phasor *= leap;
        }
    }
}

#[inline(always)]
fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}
