//! Unitary discrete Fourier transforms, planned once for an instruction set.
//!
//! `rustfft` serves every length. Our own FFT takes those at which it measures faster.

mod four_step;
mod general;
mod half_shift;

use std::sync::Arc;

use num_complex::Complex32;

use self::four_step::FourStep;
pub(crate) use self::four_step::{butterfly, rotate};
use self::general::General;
pub(crate) use self::half_shift::HalfShift;
use crate::simd::Isa;

/// The sign of the exponent.
#[derive(Clone, Copy, Debug)]
pub enum Direction {
    /// e^(−j2πkn/N), from time to frequency.
    Forward,
    /// e^(+j2πkn/N).
    Inverse,
}

impl Direction {
    fn sign(self) -> f64 {
        match self {
            Self::Forward => -1.0,
            Self::Inverse => 1.0,
        }
    }
}

/// Makes [`Dft`]s.
pub struct Planner {
    isa: Isa,
    half_shift: bool,
    general: general::Planner,
}

impl Planner {
    /// A planner for `isa`.
    pub fn new(isa: Isa) -> Self {
        Self { isa, half_shift: false, general: general::Planner::new(isa) }
    }

    /// With `half_shift`, its transforms count input k as k + ½ (TS 36.211 §5.6).
    pub fn with_half_shift(self, half_shift: bool) -> Self {
        Self { half_shift, ..self }
    }

    /// Plans our own FFT or that of `rustfft`, whichever is faster at this length.
    pub fn plan(&mut self, len: usize, direction: Direction) -> Dft {
        let ours = ours_is_faster(self.isa, len).then(|| self.plan_ours(len, direction)).flatten();
        ours.unwrap_or_else(|| self.plan_general(len, direction))
    }

    /// Our own transform, if it has this length.
    pub fn plan_ours(&self, len: usize, direction: Direction) -> Option<Dft> {
        Some(Dft { len, engine: Engine::Ours(Arc::new(FourStep::new(self.isa, len, direction, self.half_shift)?)) })
    }

    /// The transform of `rustfft`.
    pub fn plan_general(&mut self, len: usize, direction: Direction) -> Dft {
        Dft { len, engine: Engine::General(self.general.plan(self.isa, len, direction, self.half_shift)) }
    }
}

/// The thresholds come from the `dft` benchmark. NEON has not been measured.
fn ours_is_faster(isa: Isa, len: usize) -> bool {
    match isa.name() {
        "avx512" => len >= 1024 || matches!(len, 480 | 720 | 900 | 960),
        "avx2" => len >= 1440,
        "portable" => len >= 216 || matches!(len, 72 | 108 | 180),
        _ => false,
    }
}

/// A transform of one length and direction.
#[derive(Clone, Debug)]
pub struct Dft {
    len: usize,
    engine: Engine,
}

#[derive(Clone, Debug)]
enum Engine {
    Ours(Arc<FourStep>),
    General(General),
}

impl Dft {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The least scratch that a run needs. It must start on a cache line.
    pub fn scratch_len(&self) -> usize {
        match &self.engine {
            Engine::Ours(engine) => engine.scratch_len(),
            Engine::General(engine) => engine.scratch_len,
        }
    }

    /// Transforms one symbol.
    pub fn run(&self, input: &[Complex32], output: &mut [Complex32], scratch: &mut [Complex32]) {
        self.run_padded([input, &[]], Complex32::ONE, output, scratch);
    }

    /// Scales any number of symbols for [`Dft::run_prepared`]. This saves `rustfft` a copy of each symbol.
    pub(crate) fn prepare(&self, symbols: &mut [Complex32]) {
        if let Engine::General(engine) = &self.engine {
            engine.scale(symbols);
        }
    }

    /// Transforms one prepared symbol, and may overwrite `input`.
    #[inline]
    pub(crate) fn run_prepared(&self, input: &mut [Complex32], output: &mut [Complex32], scratch: &mut [Complex32]) {
        match &self.engine {
            Engine::Ours(_) => self.run(input, output, scratch),
            Engine::General(engine) => engine.run_unscaled(input, output, scratch),
        }
    }

    /// Writes `factor` times the transform of the first of `ends`, then zeros, then the second.
    pub fn run_padded(
        &self,
        ends: [&[Complex32]; 2],
        factor: Complex32,
        output: &mut [Complex32],
        scratch: &mut [Complex32],
    ) {
        match &self.engine {
            Engine::Ours(engine) => engine.run(ends, factor, output, scratch),
            Engine::General(engine) => engine.run(ends, factor, output, scratch),
        }
    }
}
