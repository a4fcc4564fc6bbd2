//! The channel matrices that an SRS gives.

use std::slice::ChunksExactMut;

use num_complex::Complex32;

use crate::receive::{MAX_ANTENNAS, Measurements};
use crate::signal::PrbRange;
use crate::signal::sounding::{MAX_PORTS, Sounding};
use crate::simd::Aligned;

/// What a receiver learnt from one UE's SRS. It borrows the receiver's memory.
///
/// A matrix is ordered \[antenna\]\[port\], and is the identity where each antenna received just what its port sent.
/// The timing offset is taken out of it, about the middle of the sounded PRBs. Every number is finite; if the SRS was
/// not [detected](Measurements::detected), the matrices hold noise or zeros.
#[derive(Clone, Copy, Debug)]
#[doc(alias("SRS", "sounding", "CSI"))]
pub struct ChannelEstimate<'a> {
    matrices: &'a Matrices,
    measurements: Measurements,
}

impl<'a> ChannelEstimate<'a> {
    /// Whether the SRS was detected, its SNR and its timing. The signal's power is summed over the ports. There is no
    /// CFO.
    pub fn measurements(&self) -> Measurements {
        self.measurements
    }

    /// The rows of a matrix.
    pub fn antennas(&self) -> usize {
        self.matrices.antennas
    }

    /// The columns of a matrix.
    pub fn ports(&self) -> usize {
        self.matrices.ports
    }

    /// The wideband channel: the mean over the sounded PRBs.
    pub fn matrix(&self) -> &'a [Complex32] {
        &self.matrices.wideband[..self.matrices.entries()]
    }

    /// The channel at the middle of `prb`, or `None` if that was not sounded.
    pub fn prb_matrix(&self, prb: u16) -> Option<&'a [Complex32]> {
        let (prb, entries) = (usize::from(prb), self.matrices.entries());
        (*self.matrices.visits.get(prb)? > 0).then(|| &self.matrices.by_prb[prb * entries..][..entries])
    }

    /// Each sounded PRB in rising order, with its channel.
    pub fn prb_matrices(&self) -> impl Iterator<Item = (u16, &'a [Complex32])> + use<'a> {
        let estimate = *self;
        (0..self.matrices.visits.len() as u16).filter_map(move |prb| Some((prb, estimate.prb_matrix(prb)?)))
    }
}

/// A matrix for each PRB of the carrier, and their mean.
#[derive(Debug)]
pub(super) struct Matrices {
    antennas: usize,
    ports: usize,
    /// How many symbols sound each PRB.
    visits: Box<[u8]>,
    by_prb: Aligned<Complex32>,
    wideband: [Complex32; MAX_ANTENNAS * MAX_PORTS],
}

impl Matrices {
    pub fn new(n_prb: u16, antennas: u8) -> Self {
        let (n_prb, antennas) = (usize::from(n_prb), usize::from(antennas));
        let by_prb = Aligned::zeroed(n_prb * antennas * MAX_PORTS);
        Self { antennas, ports: 1, visits: vec![0; n_prb].into(), by_prb, wideband: [Complex32::ZERO; _] }
    }

    fn entries(&self) -> usize {
        self.antennas * self.ports
    }

    /// Sets the matrices of the PRBs of `sounding` to zero, and forgets the others.
    pub fn clear(&mut self, sounding: &Sounding) {
        (self.ports, self.wideband) = (sounding.ports().len(), [Complex32::ZERO; _]);
        self.visits.fill(0);
        for symbol in sounding.symbols() {
            let (first, count, entries) = (usize::from(symbol.first_prb), usize::from(sounding.prbs), self.entries());
            self.visits[first..][..count].iter_mut().for_each(|visits| *visits += 1);
            self.by_prb[first * entries..][..count * entries].fill(Complex32::ZERO);
        }
    }

    pub fn of(&mut self, prbs: PrbRange) -> ChunksExactMut<'_, Complex32> {
        let entries = self.entries();
        self.by_prb[usize::from(prbs.start) * entries..][..usize::from(prbs.count) * entries].chunks_exact_mut(entries)
    }

    /// Turns the sums over the symbols into means, multiplied by `gain`.
    ///
    /// Returns the power of all ports on one antenna before that gain, where each symbol brought `noise` to an entry.
    pub fn finish(&mut self, noise: f32, gain: f32) -> f32 {
        let entries = self.entries();
        let (sums, mut powers) = (&mut self.wideband[..entries], [0.0; MAX_ANTENNAS * MAX_PORTS]);
        let (mut prbs, mut shares) = (0.0, 0.0);
        for (matrix, &visits) in self.by_prb.chunks_exact_mut(entries).zip(&self.visits).filter(|it| *it.1 > 0) {
            let share = f32::from(visits).recip();
            (prbs, shares) = (prbs + 1.0, shares + share);
            for ((entry, sum), power) in matrix.iter_mut().zip(&mut *sums).zip(&mut powers) {
                let mean = *entry * share;
                (*entry, *sum, *power) = (mean * gain, *sum + mean, *power + mean.norm_sqr());
            }
        }
        let coherent = sums.iter().map(|sum| (sum / prbs).norm_sqr()).sum::<f32>();
        sums.iter_mut().for_each(|sum| *sum = *sum / prbs * gain);
        let total = (powers.iter().sum::<f32>() - noise * shares * entries as f32) / prbs;
        total.max(coherent) / self.antennas as f32
    }

    pub fn view(&self, measurements: Measurements) -> ChannelEstimate<'_> {
        ChannelEstimate { matrices: self, measurements }
    }
}
