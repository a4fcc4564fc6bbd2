//! Removes the DC offset that a zero-IF radio adds.
//!
//! A receiver erases a tone that lies on a subcarrier. Once a CFO is taken off, the radio's DC lies between two, and
//! would leak into many.

use num_complex::Complex32;

/// The samples of one measurement, and the measurements that are remembered.
const RUN: usize = 1024;
const MEMORY: f32 = 512.0;
/// The measurements that are needed, and by how much the offset's power must exceed their variance. A signal's own
/// subcarriers change too much to pass.
const MIN_RUNS: f32 = 4.0;
const STEADY: f32 = 4.0;

/// The offset of one antenna.
#[derive(Clone, Copy, Default)]
pub(super) struct DcOffset {
    runs: f32,
    mean: Complex32,
    variance: f32,
}

impl DcOffset {
    /// Measures `samples`, and takes the offset from them if it is steady. Otherwise they stay as they are.
    pub fn remove(&mut self, samples: &mut [Complex32]) {
        for run in samples.as_chunks::<RUN>().0 {
            // Separate sums let the compiler vectorise.
            let mut sums = [Complex32::ZERO; 8];
            run.as_chunks::<8>().0.iter().for_each(|values| (0..8).for_each(|at| sums[at] += values[at]));
            let step = sums.iter().sum::<Complex32>() / RUN as f32 - self.mean;
            self.runs = MEMORY.min(self.runs + 1.0);
            self.mean += step / self.runs;
            self.variance = (1.0 - 1.0 / self.runs) * (self.variance + step.norm_sqr() / self.runs);
        }
        if self.runs >= MIN_RUNS && self.mean.norm_sqr() > STEADY * self.variance {
            samples.iter_mut().for_each(|sample| *sample -= self.mean);
        }
    }
}
