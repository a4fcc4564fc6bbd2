//! Changes the sample rate by a fraction, without a delay.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;
use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler as _, WindowFunction};

use crate::job::JobError;

/// The least length of the filter, at the lower rate. It then passes 98% of that rate.
const MIN_TAPS: u64 = 2048;

pub(super) struct Resampler {
    /// For each antenna: its filter, which takes I and Q as two channels, and the samples that wait for a whole chunk.
    antennas: Vec<(Fft<f32>, Vec<Complex32>)>,
    ratio: [u64; 2],
    /// The samples that have gone in, and those that the filter has made, the first of which are its delay.
    taken: u64,
    made: u64,
}

impl Resampler {
    /// `ratio[0]` samples in make `ratio[1]` out.
    pub fn new(ratio: [u64; 2], antennas: usize) -> Result<Self, JobError> {
        // An even length makes the delay a whole number of samples at both rates.
        let chunk = ratio[0] * MIN_TAPS.div_ceil(ratio[0].min(ratio[1])).next_power_of_two().max(2);
        let [from, to, chunk] = [ratio[0], ratio[1], chunk].map(|number| number as usize);
        let filter = |_| Fft::new_custom(from, to, chunk, 1, 2, WindowFunction::BlackmanHarris2, FixedSync::Both);
        let filters: Vec<_> = (0..antennas).map(filter).collect::<Result<_, _>>().map_err(JobError::new)?;
        Ok(Self {
            antennas: filters.into_iter().map(|filter| (filter, Vec::new())).collect(),
            ratio,
            taken: 0,
            made: 0,
        })
    }

    /// Replaces each antenna's samples with as many resampled ones as are ready.
    pub fn push(&mut self, antennas: &mut [Vec<Complex32>]) -> Result<(), JobError> {
        self.taken += antennas[0].len() as u64;
        self.filter(antennas)
    }

    /// Fills `antennas` with the rest, and starts afresh.
    pub fn finish(&mut self, antennas: &mut [Vec<Complex32>]) -> Result<(), JobError> {
        let (filter, _) = &self.antennas[0];
        let given = self.made.saturating_sub(filter.output_delay() as u64);
        let due = (u128::from(self.taken) * u128::from(self.ratio[1])).div_ceil(self.ratio[0].into()) as u64 - given;
        antennas.fill(vec![Complex32::ZERO; 2 * filter.fft_size_in()]);
        self.filter(antennas)?;
        for ((filter, waiting), samples) in self.antennas.iter_mut().zip(antennas) {
            filter.reset();
            waiting.clear();
            samples.truncate(due as usize);
        }
        (self.taken, self.made) = (0, 0);
        Ok(())
    }

    fn filter(&mut self, antennas: &mut [Vec<Complex32>]) -> Result<(), JobError> {
        let made = self.made;
        for ((filter, waiting), samples) in self.antennas.iter_mut().zip(antennas) {
            let (len_in, len_out) = (filter.fft_size_in(), filter.fft_size_out());
            waiting.append(samples);
            let chunks = waiting.len() / len_in;
            samples.resize(chunks * len_out, Complex32::ZERO);
            for (from, to) in waiting.chunks_exact(len_in).zip(samples.chunks_exact_mut(len_out)) {
                let from = InterleavedSlice::new(cast_slice(from), 2, len_in).map_err(JobError::new)?;
                let mut to = InterleavedSlice::new_mut(cast_slice_mut(to), 2, len_out).map_err(JobError::new)?;
                filter.process_into_buffer(&from, &mut to, None).map_err(JobError::new)?;
            }
            waiting.drain(..chunks * len_in);
            self.made = made + samples.len() as u64;
            samples.drain(..(filter.output_delay() as u64).saturating_sub(made).min(samples.len() as u64) as usize);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn a_tone_near_the_edge_keeps_its_level_and_its_time_across_a_restart() {
        let tone = |cycles: f64, at: usize| Complex32::cis((TAU * (cycles * at as f64).fract()) as f32);
        for ratio @ [from, to] in [[125, 192], [625, 576], [3, 1]] {
            let (mut resampler, step) = (Resampler::new(ratio, 1).unwrap(), from as f64 / to as f64);
            let cycles = -0.48 * step.recip().min(1.0);
            for len in [100, 12 * 1875] {
                let (sent, mut received) = (Vec::from_iter((0..len).map(|at| tone(cycles, at))), Vec::new());
                for piece in sent.chunks(1000).map(Some).chain([None]) {
                    let mut antennas = [piece.unwrap_or_default().to_vec()];
                    if piece.is_some() { resampler.push(&mut antennas) } else { resampler.finish(&mut antennas) }
                        .unwrap();
                    received.append(&mut antennas[0]);
                }
                assert_eq!(received.len(), (len as u64 * to).div_ceil(from) as usize);
                for (at, sample) in received.iter().enumerate().take(received.len().saturating_sub(3200)).skip(3200) {
                    assert!((sample - tone(cycles * step, at)).norm() < 1e-3, "{ratio:?} at {at}");
                }
            }
        }
    }
}
