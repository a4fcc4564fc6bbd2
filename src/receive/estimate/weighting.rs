//! How the equaliser weighs the antennas and subcarriers of a hop.

use bytemuck::cast_slice_mut;
use num_complex::Complex32;

use super::channel::Channel;
use super::covariance::{Covariance, entry};
use super::rows::{Rows, load_some, padded};
use super::tones::Tones;
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Planar, PlanarSimd, Split};

#[derive(Debug)]
pub(super) struct Weighting {
    /// See [`Input::noise`](super::equalizer::Input::noise).
    pub noise: Rows,
    /// The factor that gives each antenna unit noise, or 1 if it is whitened instead.
    pub scales: [f32; MAX_ANTENNAS],
    pub is_whitened: bool,
    /// Each entry of the whitener on every subcarrier.
    whitener: Rows,
    /// Takes the channel estimate's errors to the equaliser's unit of noise, for all layers together.
    pub error_scale: f32,
}

impl Weighting {
    pub fn new(subcarriers: usize, antennas: usize) -> Self {
        let [noise, whitener] = [1, entry(antennas, 0)].map(|count| Rows::new(count, padded(subcarriers)));
        Self { noise, scales: [0.0; MAX_ANTENNAS], is_whitened: false, whitener, error_scale: 0.0 }
    }

    /// White noise, of which each antenna has the inverse of `inverse_noise`. Returns the estimate's share, to be filled.
    pub fn set_white(&mut self, subcarriers: usize, inverse_noise: [f32; MAX_ANTENNAS]) -> &mut [f32] {
        (self.scales, self.is_whitened, self.error_scale) = (inverse_noise.map(f32::sqrt), false, 0.0);
        self.noise.set_width(padded(subcarriers));
        self.noise.row_mut(0).fill(1.0);
        &mut self.noise.row_mut(0)[padded(subcarriers)..]
    }

    /// Counts each tone as noise. Whitening has the `gain`, which a tone from another direction shares.
    pub fn add_tones(&mut self, tones: &Tones, gain: f32) {
        for tone in tones {
            let power: f32 = tone.powers.iter().zip(self.scales).map(|(power, scale)| power * scale * scale).sum();
            self.noise.row_mut(0)[tone.subcarrier] += (gain * power).min(1e12);
        }
    }

    /// Whitens the `channel` of `hop` into `out`, which is laid out alike.
    #[inline(always)]
    pub fn set_whitener<S: PlanarSimd>(
        &mut self,
        simd: S,
        covariance: &Covariance,
        (channel, hop): (&Channel, usize),
        out: &mut [f32],
    ) {
        (self.scales, self.is_whitened) = ([1.0; MAX_ANTENNAS], true);
        let (len, antennas) = (channel.subcarriers, channel.antennas);
        self.whitener.set_width(padded(len));
        for index in 0..entry(antennas, 0) {
            let (re, im) = self.whitener.row_mut(index).split_at_mut(padded(len));
            let prbs = re[..len].as_chunks_mut().0.iter_mut().zip(im.as_chunks_mut().0);
            for (prb, (re, im)) in prbs.enumerate() {
                let weight = covariance.whitener(index, prb);
                (*re, *im) = ([weight.re; SUBCARRIERS_PER_PRB], [weight.im; SUBCARRIERS_PER_PRB]);
            }
            re[len..].fill(0.0);
            im[len..].fill(0.0);
        }
        let per_antenna = channel.layers * channel.hops[hop].terms;
        let out = cast_slice_mut::<_, Split<S>>(&mut out[channel.extent(hop)])
            .chunks_exact_mut(antennas * per_antenna.max(1));
        for ((at, values), out) in (0..len).step_by(S::LANES).zip(channel.registers::<S>(hop)).zip(out) {
            for (a, out) in out.chunks_exact_mut(per_antenna).enumerate() {
                for (index, out) in out.iter_mut().enumerate() {
                    let mut sum = Planar::zero(simd);
                    for b in 0..=a {
                        let weight = Planar::load(simd, self.whitener.row(entry(a, b)), at);
                        sum = sum.add_product(weight, Planar::new(simd, values[b * per_antenna + index]));
                    }
                    *out = [sum.re, sum.im];
                }
            }
        }
    }

    /// Whitens the `received` REs of each antenna into `out`, which has `pitch` for each.
    #[inline(always)]
    pub fn whiten<S: PlanarSimd>(&self, simd: S, received: &[&[Complex32]], out: &mut [Complex32], pitch: usize) {
        let mut values = [Planar::zero(simd); MAX_ANTENNAS];
        for at in (0..received[0].len()).step_by(S::LANES) {
            for (a, elements) in received.iter().enumerate() {
                values[a] = load_some(simd, &elements[at..]);
                let mut sum = Planar::zero(simd);
                for (b, &value) in values[..=a].iter().enumerate() {
                    sum = sum.add_product(Planar::load(simd, self.whitener.row(entry(a, b)), at), value);
                }
                sum.store_interleaved(&mut out[a * pitch + at..]);
            }
        }
    }
}
