//! Times a job as a stack would run it.

use std::hint::black_box;
use std::ops::Range;
use std::time::{Duration, Instant};

use num_complex::Complex32;

use super::link::{Air, Link};
use crate::job::waveform::Waveform;
use crate::job::{Job, JobError, Runner};
use crate::simd::dispatch;
use crate::{Error, Isa};

const NOT_TIMED: &str = "is for recordings, and cannot be timed: no transmitter applies it";
/// Wakes the vector units and fills the caches.
const WARM_UP: Duration = Duration::from_millis(20);
const MEASURE_FOR: Duration = Duration::from_millis(150);
/// About a thousand times the cost of reading the clock.
const MIN_BATCH: Duration = Duration::from_micros(30);
const MIN_BATCHES: usize = 15;
/// How many transmissions the receiver takes in turn.
const RECEIVED_ROUNDS: usize = 4;
const RECEIVED_SNR_DB: f32 = 40.0;

/// The median times of one transmission, in microseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// Planning the grant, then bits to grid; for a channel without a grid, to its sequence.
    pub grid_us: f64,
    /// The same, and on to the samples of every layer.
    pub waveform_us: f64,
    /// Writing a constant to the same REs of the grid: the floor under `grid_us`.
    pub fill_us: f64,
}

impl Runner {
    /// Times `job` for about half a second, with another slot and RNTI in each round.
    pub fn bench(&mut self, job: &Job) -> Result<Timing, JobError> {
        job.arrival.refuse(NOT_TIMED).map_err(|error| job.refuse(error))?;
        self.time(job).map_err(|error| job.refuse(error))
    }

    fn time(&mut self, job: &Job) -> Result<Timing, Error> {
        self.senders.modulator(job)?;
        let (mut sender, isa) = (self.senders.sender(job, job.payloads(0))?, self.isa);
        let (mut occasion, mut waveform) = (job.channel.occasion(), Waveform::default());

        sender.fill(f32::NAN);
        sender.transmit(occasion)?;
        let written: Vec<_> = sender.grids.iter().map(|grid| written_runs(grid)).collect();
        let fill_us = median_us(|| {
            sender.grids.iter_mut().zip(&written).for_each(|(grid, runs)| fill(isa, black_box(grid), runs));
            Ok::<_, Error>(())
        })?;

        sender.fill(0.0);
        let grid_us = median_us(|| black_box(&mut sender).transmit(occasion.advance()))?;
        let waveform_us =
            median_us(|| sender.samples(occasion.advance(), 1.0, &mut waveform).map(|samples| _ = black_box(samples)))?;
        Ok(Timing { grid_us, waveform_us, fill_us })
    }

    /// The median microseconds to plan `job` and decode all of it from a grid with an antenna for each port. A
    /// PRACH is received from samples.
    ///
    /// The SNR is 40 dB, and each round has another slot and RNTI than the last. A round that decodes wrongly is an error.
    pub fn bench_receiver(&mut self, job: &Job) -> Result<f64, JobError> {
        self.time_receiver(job).map_err(|error| job.refuse(error))
    }

    fn time_receiver(&mut self, job: &Job) -> Result<f64, JobError> {
        job.arrival.refuse(NOT_TIMED)?;
        let mut air = Air::new(&mut self.senders, self.isa, job, &Link::new(0))?;
        let mut sender = self.senders.sender(job, job.payloads(0))?;
        let (mut occasion, mut decoded, mut rounds) = (job.channel.occasion(), job.channel.expected(), Vec::new());
        for _ in 0..RECEIVED_ROUNDS {
            air.carry(&mut sender, occasion.advance(), false, RECEIVED_SNR_DB)?;
            rounds.push((occasion, air.received(&mut self.receivers, occasion)?.clone()));
        }
        let mut round = 0;
        median_us(|| {
            round += 1;
            let (occasion, received) = &rounds[round % rounds.len()];
            self.receivers.receive(job, *occasion, received, &mut decoded)?;
            decoded.first_wrong(Some(&sender.payloads)).map_or(Ok(()), |field| {
                let rule = format_args!("does not decode at {RECEIVED_SNR_DB} dB, so receiving it cannot be timed");
                Err(JobError::in_field(field, rule))
            })
        })
    }
}

/// Where a grid that was all NaN no longer is.
fn written_runs(grid: &[Complex32]) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for run in grid.chunk_by(|a, b| a.is_nan() == b.is_nan()) {
        if !run[0].is_nan() {
            runs.push(start..start + run.len());
        }
        start += run.len();
    }
    runs
}

/// Fills with the stores that the transmitter has, or it would be no floor.
fn fill(isa: Isa, grid: &mut [Complex32], runs: &[Range<usize>]) {
    dispatch!(isa, |_simd| for run in runs {
        bytemuck::cast_slice_mut(&mut grid[run.clone()]).fill(1.0f32);
    });
}

/// The median time of `round`. Short rounds are timed in batches.
fn median_us<E>(mut round: impl FnMut() -> Result<(), E>) -> Result<f64, E> {
    let mut time_batch = |rounds: u32| {
        let start = Instant::now();
        (0..rounds).try_for_each(|_| round()).map(|()| start.elapsed())
    };
    let (mut rounds, start) = (1, Instant::now());
    while start.elapsed() < WARM_UP {
        if time_batch(rounds)? < MIN_BATCH {
            rounds *= 2;
        }
    }
    let (mut batches, start) = (Vec::new(), Instant::now());
    while batches.len() < MIN_BATCHES || start.elapsed() < MEASURE_FOR {
        batches.push(time_batch(rounds)?);
    }
    batches.sort_unstable();
    Ok(batches[batches.len() / 2].as_secs_f64() * 1e6 / f64::from(rounds))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_floor_covers_the_written_res_alone() {
        let mut grid = [f32::NAN, 0.0, 2.0, f32::NAN, f32::NAN, 3.0].map(Complex32::from);
        let runs = written_runs(&grid);
        fill(Isa::best(), &mut grid, &runs);
        assert_eq!(grid.map(|element| element == Complex32::new(1.0, 1.0)), [false, true, true, false, false, true]);
    }
}
