//! A signal's spectrum against time, for a signal of any length.

use num_complex::Complex32;

use super::spectrum::{OVERLAP, Spectrum, SpectrumAnalyzer};
use crate::error::{Error, check_len, check_range};

const LIMIT: &str = "a limit of this library";

/// Averages a [`SpectrumAnalyzer`]'s segments in rows of equal length, and over all of time.
///
/// Its memory does not grow: once there are [`MAX_ROWS`](Self::MAX_ROWS), each pair becomes one. The powers of several
/// channels are added.
///
/// ```
/// use ulphy::Complex32;
/// use ulphy::sim::Spectrogram;
///
/// let mut spectrogram = Spectrogram::new(1e6, 64, 1)?;
/// spectrogram.push(&[[Complex32::ZERO; 500]])?;
/// spectrogram.push(&[[Complex32::ONE; 500]])?;
/// let power_at = |seconds| spectrogram.row_at(seconds).map(|row| row.iter().sum::<f32>().round());
/// assert_eq!([250e-6, 750e-6].map(power_at), [Some(0.0), Some(1.0)]);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "waterfall")]
pub struct Spectrogram {
    sample_rate_hz: f64,
    /// One for each channel.
    analyzers: Vec<SpectrumAnalyzer>,
    samples: u64,
    /// The segments of a row.
    row_len: u64,
    /// The mean powers in the rows that are whole, and the sum of those rows' segments in each bin.
    rows: Vec<Vec<f32>>,
    sums: Vec<f64>,
}

impl Spectrogram {
    /// No more rows are kept.
    pub const MAX_ROWS: usize = 1024;
    /// A row has no more columns. Beyond that, neighbouring bins are added.
    pub const MAX_COLUMNS: usize = 1024;

    /// A spectrogram of one or more `channels`, whose segments have `bins` samples: a power of two from 16 to 2²⁰.
    pub fn new(sample_rate_hz: f64, bins: usize, channels: usize) -> Result<Self, Error> {
        check_range("channels", channels, 1..=64, LIMIT)?;
        if !bins.is_power_of_two() {
            return Err(Error::not_allowed("bins", bins, "a power of two", LIMIT));
        }
        let analyzers = vec![SpectrumAnalyzer::new(sample_rate_hz, bins)?; channels];
        Ok(Self { sample_rate_hz, analyzers, samples: 0, row_len: 1, rows: Vec::new(), sums: vec![0.0; bins] })
    }

    /// Takes the next samples, as many of each channel. How the signal is cut into pieces does not change the result.
    pub fn push(&mut self, channels: &[impl AsRef<[Complex32]>]) -> Result<(), Error> {
        check_len("channels", channels.len(), self.analyzers.len())?;
        let (len, mut done) = (channels[0].as_ref().len(), 0);
        channels.iter().try_for_each(|samples| check_len("samples", samples.as_ref().len(), len))?;
        while done < len {
            let row_end = self.sums.len() as u64 + ((self.rows.len() as u64 + 1) * self.row_len - 1) * self.hop();
            let count = (row_end - self.samples).min((len - done) as u64) as usize;
            for (analyzer, samples) in self.analyzers.iter_mut().zip(channels) {
                analyzer.push(&samples.as_ref()[done..][..count]);
            }
            (done, self.samples) = (done + count, self.samples + count as u64);
            if self.samples == row_end {
                self.end_row();
            }
        }
        Ok(())
    }

    /// The time that the samples so far take.
    pub fn duration_s(&self) -> f64 {
        self.samples as f64 / self.sample_rate_hz
    }

    /// The time from one row to the next.
    pub fn row_s(&self) -> f64 {
        (self.row_len * self.hop()) as f64 / self.sample_rate_hz
    }

    /// The mean power in each column of the row nearest to this time, from the lowest frequency up. Their sum is the
    /// signal's power then. `None` before the first segment is whole.
    pub fn row_at(&self, seconds: f64) -> Option<Vec<f32>> {
        // A segment stands for the hop at its middle.
        let start_s = (self.sums.len() as u64 - self.hop()) as f64 / 2.0 / self.sample_rate_hz;
        let whole = self.rows.get(((seconds - start_s) / self.row_s()) as usize).cloned();
        let open = || Some(self.open_row()).filter(|&(_, count)| count > 0).map(|(sums, count)| columns(&sums, count));
        whole.or_else(open).or_else(|| self.rows.last().cloned())
    }

    /// The mean over all of time. `None` before the first segment is whole, or if a sample was not finite.
    pub fn spectrum(&self) -> Option<Spectrum> {
        let (mut sums, count) = self.open_row();
        let count = count + self.rows.len() as u64 * self.row_len;
        sums.iter_mut().zip(&self.sums).for_each(|(sum, earlier)| *sum = (*sum + earlier) / count as f64);
        Spectrum::new(self.sample_rate_hz, sums)
    }

    fn hop(&self) -> u64 {
        (self.sums.len() / OVERLAP) as u64
    }

    /// Each bin's sum over the channels and the segments since the last whole row, and the number of those segments.
    fn open_row(&self) -> (Vec<f64>, u64) {
        let (mut all, mut segments) = (vec![0.0; self.sums.len()], 0);
        for (sums, count) in self.analyzers.iter().map(SpectrumAnalyzer::sums) {
            all.iter_mut().zip(sums).for_each(|(all, sum)| *all += sum);
            segments = count;
        }
        (all, segments)
    }

    fn end_row(&mut self) {
        let (sums, count) = self.open_row();
        self.analyzers.iter_mut().for_each(SpectrumAnalyzer::restart);
        self.sums.iter_mut().zip(&sums).for_each(|(all, sum)| *all += sum);
        self.rows.push(columns(&sums, count));
        if self.rows.len() == Self::MAX_ROWS {
            let mean = |pair: &[Vec<f32>]| pair[0].iter().zip(&pair[1]).map(|(a, b)| 0.5 * (a + b)).collect();
            (self.rows, self.row_len) = (self.rows.chunks_exact(2).map(mean).collect(), 2 * self.row_len);
        }
    }
}

/// A row, from each bin's sum over `count` segments.
fn columns(sums: &[f64], count: u64) -> Vec<f32> {
    let groups = sums.chunks(sums.len().div_ceil(Spectrogram::MAX_COLUMNS));
    groups.map(|bins| (bins.iter().sum::<f64>() / count as f64) as f32).collect()
}
