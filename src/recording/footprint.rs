//! The REs that a transmission takes in each of its slots.

use std::ops::Range;

use num_complex::Complex32;

use crate::job::Job;
use crate::job::occasion::Occasion;
use crate::job::payload::{PayloadRng, Role};
use crate::job::senders::Senders;
use crate::job::waveform::Waveform;
use crate::{Error, Grid};

/// Enough for every value of two HARQ-ACK bits and an SR.
pub(super) const VARIANTS: u8 = 8;
/// Far below the product of two REs, and far above what rounding leaves of a sum that is zero.
const MAX_CORRELATION: f32 = 0.01;

/// What a transmission sends in one slot, on the first of its ports that sends anything.
pub(super) struct Footprint {
    /// By their rising places in the grid.
    pub res: Vec<(usize, Complex32)>,
    pub subcarriers: usize,
    /// The mean energy of the symbols that carry anything.
    pub symbol_energy: f64,
}

impl Footprint {
    /// One for each slot of `job` at `occasion`, with one of [`VARIANTS`] payloads in place of its own. No SR is
    /// negative in variant 0.
    pub fn all(senders: &mut Senders, job: &Job, occasion: Occasion, variant: u8) -> Result<Vec<Self>, Error> {
        let (mut payloads, mut rng) = (job.channel.payloads().to_vec(), PayloadRng::new(variant.into()));
        for bits in &mut payloads {
            match (bits.role, bits.len()) {
                (Role::Request, _) => bits.bytes_mut().fill(u8::from(variant < VARIANTS / 2) << 7),
                (_, ..=2) => bits.bytes_mut().fill(variant << 6),
                _ => bits.bytes_mut().fill_with(|| rng.next_word() as u8),
            }
        }
        let (fft_size, _) = senders.sampling(job)?;
        let mut sender = senders.sender(job, payloads)?;
        let Some(own) = job.channel.own_waveform() else {
            sender.transmit(occasion)?;
            return Ok(sender.grids.iter().map(Self::of_grid).collect());
        };
        let (extent, grid, mut waveform) = (own.extent(), job.channel.carrier().grid(0), Waveform::default());
        let samples: &[Complex32] = sender.samples(occasion, 1.0, &mut waveform)?;
        let powers = samples.iter().map(|sample| f64::from(sample.norm_sqr())).filter(|&power| power > 0.0);
        let symbol_energy = powers.clone().sum::<f64>() / powers.count().max(1) as f64 * fft_size as f64;
        let in_slot = |slot| {
            let symbols = extent.symbols.clone().filter(|symbol| symbol / grid.symbols() == slot);
            let rows = symbols.map(|symbol| symbol % grid.symbols() * grid.subcarriers());
            let res = rows.flat_map(|row| extent.subcarriers.clone().map(move |at| (row + at, Complex32::ONE)));
            Self { res: res.collect(), subcarriers: grid.subcarriers(), symbol_energy }
        };
        Ok((0..job.channel.slots().into()).map(in_slot).collect())
    }

    fn of_grid(grid: &Grid) -> Self {
        let filled = |port: &[Complex32]| -> Vec<_> {
            port.iter().copied().enumerate().filter(|&(_, value)| value != Complex32::ZERO).collect()
        };
        let mut ports = grid.chunks_exact(grid.len() / grid.layers()).map(filled);
        let (res, subcarriers) = (ports.find(|res| !res.is_empty()).unwrap_or_default(), grid.subcarriers());
        let symbols = res.chunk_by(|a, b| a.0 / subcarriers == b.0 / subcarriers).count();
        let energy: f64 = res.iter().map(|(_, value)| f64::from(value.norm_sqr())).sum();
        Self { res, subcarriers, symbol_energy: energy / symbols.max(1) as f64 }
    }

    /// The places that both fill, each with the one's value times the other's conjugate.
    pub fn overlap<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (usize, Complex32)> + 'a {
        self.res.iter().filter_map(|&(place, value)| Some((place, value * other.at(place)?.conj())))
    }

    /// What it sends at a `place` in the grid.
    pub fn at(&self, place: usize) -> Option<Complex32> {
        self.res.binary_search_by_key(&place, |&(place, _)| place).ok().map(|found| self.res[found].1)
    }

    /// From the first symbol that it uses to the last.
    pub fn symbols(&self) -> Option<Range<usize>> {
        Some(self.res.first()?.0 / self.subcarriers..self.res.last()?.0 / self.subcarriers + 1)
    }

    pub fn is_orthogonal_to(&self, other: &Self) -> bool {
        self.overlap(other).map(|(_, product)| product).sum::<Complex32>().norm() < MAX_CORRELATION
    }
}
