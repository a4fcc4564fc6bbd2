//! The channel matrices that an SRS gives.

use bytemuck::{cast_slice, cast_slice_mut};
use num_complex::Complex32;

use super::Shape;
use super::rows::Rows;
use crate::receive::{AntennaPowers, MAX_ANTENNAS, Measurements};
use crate::signal::PrbRange;
use crate::signal::sounding::{MAX_PORTS, Sounding};
use crate::simd::{Aligned, FloatSimd, Isa, Portable};

const MAX_ENTRIES: usize = MAX_ANTENNAS * MAX_PORTS;
/// The hops have a multiple of this many PRBs, whose matrices are summed side by side.
const SIDE_BY_SIDE: usize = 2;

/// What a receiver learnt from one UE's SRS. It borrows the receiver's memory.
///
/// A matrix is ordered \[antenna\]\[port\], and is the identity where each antenna received just what its port sent.
/// The timing offset is taken out of it, about the middle of the sounded PRBs, and any CFO about the middle of the symbols.
/// Every number is finite; if the SRS was
/// not [detected](Measurements::detected), the matrices hold noise or zeros.
#[derive(Clone, Copy, Debug)]
#[doc(alias("SRS", "sounding", "CSI"))]
pub struct ChannelEstimate<'a> {
    matrices: &'a Matrices,
    measurements: Measurements,
}

impl<'a> ChannelEstimate<'a> {
    /// Whether the SRS was detected, its SNR and its timing. The signal's power is summed over the ports, and the SNR is
    /// the mean of the antennas that hear the UE. There is a CFO if two symbols in a row sound the same PRBs.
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

    /// What each antenna's row of a matrix is multiplied by to have unit noise in an RE, or 0 if it does not hear the UE.
    pub(crate) fn whitening(&self) -> &'a [f64] {
        &self.matrices.whitening[..self.antennas()]
    }

    /// The power of the noise that is left in an entry of a PRB's whitened matrix.
    pub(crate) fn entry_noise(&self) -> f32 {
        self.matrices.entry_noise
    }

    pub(crate) fn isa(&self) -> Isa {
        self.matrices.isa
    }
}

/// A matrix for each PRB of the carrier, and their mean.
#[derive(Debug)]
pub(super) struct Matrices {
    isa: Isa,
    antennas: usize,
    ports: usize,
    /// How many symbols sound each PRB.
    visits: Box<[u8]>,
    by_prb: Aligned<Complex32>,
    wideband: [Complex32; MAX_ENTRIES],
    whitening: [f64; MAX_ANTENNAS],
    entry_noise: f32,
}

impl Matrices {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        let (n_prb, antennas) = (usize::from(shape.n_prb), usize::from(shape.antennas));
        Self {
            isa,
            antennas,
            ports: 1,
            visits: vec![0; n_prb].into(),
            by_prb: Aligned::zeroed(n_prb * antennas * MAX_PORTS),
            wideband: [Complex32::ZERO; _],
            whitening: [0.0; _],
            entry_noise: 0.0,
        }
    }

    fn entries(&self) -> usize {
        self.antennas * self.ports
    }

    /// Forgets the last estimate, and marks the PRBs of `sounding`.
    pub fn start(&mut self, sounding: &Sounding) {
        (self.ports, self.wideband) = (sounding.ports().len(), [Complex32::ZERO; _]);
        self.whitening = [0.0; _];
        self.visits.fill(0);
        for (_, PrbRange { start, count }) in sounding.allocations() {
            self.visits[start.into()..][..count.into()].iter_mut().for_each(|visits| *visits += 1);
        }
    }

    pub fn fill_with_zeros(&mut self, sounding: &Sounding) {
        sounding.allocations().for_each(|(_, prbs)| self.of(prbs).fill(Complex32::ZERO));
    }

    pub fn of(&mut self, prbs: PrbRange) -> &mut [Complex32] {
        let entries = self.entries();
        &mut self.by_prb[usize::from(prbs.start) * entries..][..usize::from(prbs.count) * entries]
    }

    /// Turns the sums over the symbols into means at the gain of the grid, and returns the powers of signal and noise.
    ///
    /// `noise` is that of the weighted `rows`, and each symbol brought `noise_gain` of it to an entry.
    pub fn finish(&mut self, sounding: &Sounding, rows: &Rows, noise: f32, noise_gain: f32) -> Measurements {
        let (ports, entries, symbols) = (self.ports, self.entries(), sounding.symbols());
        let gains = rows.weights.map(|weight| (ports as f64).sqrt() / (f64::from(weight) * f64::from(rows.scale)));
        let mut strip = Strip::new(&gains[..self.antennas], ports);
        let (mut hops, mut shares) = (0.0, 0.0);
        for (at, symbol) in symbols.iter().enumerate() {
            if symbols[..at].iter().all(|earlier| earlier.first_prb != symbol.first_prb) {
                let share = f32::from(self.visits[usize::from(symbol.first_prb)]).recip();
                strip.add(cast_slice_mut(self.of(sounding.prb_range(symbol))), share);
                (hops, shares) = (hops + 1.0, shares + share);
            }
        }

        let (prbs, mut signals) = (hops * f32::from(sounding.prbs), [0.0; MAX_ANTENNAS]);
        self.entry_noise = noise_gain * shares / hops * ports as f32;
        for (antenna, row) in self.wideband[..entries].chunks_exact_mut(ports).enumerate() {
            let (mut total, mut coherent) = (-noise * self.entry_noise, 0.0);
            for (port, entry) in row.iter_mut().enumerate() {
                let (sum, power) = strip.totals(antenna * ports + port);
                (total, coherent) = (total + power / prbs, coherent + (sum / prbs).norm_sqr());
                *entry = sum / prbs * strip.gains[2 * antenna * ports];
            }
            signals[antenna] = total.max(coherent);
        }
        self.report_powers(rows, signals, noise)
    }

    /// Takes the weights and the scale off each antenna's powers. Beyond the range of `f32` they keep their ratios.
    fn report_powers(&mut self, rows: &Rows, signals: [f32; MAX_ANTENNAS], noise: f32) -> Measurements {
        let unweighted = |power: f32, antenna: usize| f64::from(power) / f64::from(rows.weights[antenna]).powi(2);
        let (mut least, mut most) = (f64::MAX, 0.0f64);
        for antenna in rows.live.iter() {
            least = least.min(unweighted(noise, antenna));
            most = most.max(unweighted(noise.max(signals[antenna]), antenna));
        }
        let scale = f64::from(rows.scale);
        let factor = scale.powi(-2).max(f64::from(f32::MIN_POSITIVE) / least).min(f64::from(f32::MAX) / 2.0 / most);
        let of_antenna = |antenna: usize| match rows.live.contains(antenna) {
            true => [signals[antenna], noise].map(|power| (unweighted(power, antenna) * factor) as f32).into(),
            false => (0.0, 0.0),
        };
        let antennas = AntennaPowers::new((0..self.antennas).map(of_antenna));
        let (mut signal, mut ratio) = (0.0, 0.0);
        for antenna in rows.hearing.iter() {
            self.whitening[antenna] = scale / unweighted(noise, antenna).sqrt();
            let own = signals[antenna].max(f32::MIN_POSITIVE);
            (signal, ratio) = (signal + unweighted(own, antenna), ratio + f64::from(own) / f64::from(noise));
        }
        let means = [signal / rows.hearing.len() as f64, signal / ratio];
        let [signal_power, noise_power] = means.map(|power| (power * factor) as f32);
        Measurements { signal_power, noise_power, antennas, ..Measurements::default() }
    }

    pub fn view(&self, measurements: Measurements) -> ChannelEstimate<'_> {
        ChannelEstimate { matrices: self, measurements }
    }
}

/// The sums of the real and imaginary parts of some matrices in a row, and of their squares.
struct Strip {
    len: usize,
    gains: [f32; 2 * MAX_ENTRIES * SIDE_BY_SIDE],
    sums: [f32; 2 * MAX_ENTRIES * SIDE_BY_SIDE],
    squares: [f32; 2 * MAX_ENTRIES * SIDE_BY_SIDE],
}

impl Strip {
    fn new(gains: &[f64], ports: usize) -> Self {
        let len = 2 * gains.len() * ports * SIDE_BY_SIDE;
        let mut strip = Self { len, gains: [0.0; _], sums: [0.0; _], squares: [0.0; _] };
        for (parts, gain) in strip.gains[..len].chunks_exact_mut(2 * ports).zip(gains.iter().cycle()) {
            parts.fill(*gain as f32);
        }
        strip
    }

    /// Adds `share` times each of `parts`, and leaves it there with its antenna's gain.
    fn add(&mut self, parts: &mut [f32], share: f32) {
        // A strip may be narrower than the wider registers.
        let (simd, lanes, share) = (Portable, Portable::LANES, Portable.splat(share));
        for at in (0..self.len).step_by(lanes) {
            let [gain, mut sum, mut squares] =
                [&self.gains, &self.sums, &self.squares].map(|all| simd.load_floats(&all[at..]));
            for strip in parts.chunks_exact_mut(self.len) {
                let mean = simd.load_floats(&strip[at..]) * share;
                simd.store_floats(&mut strip[at..], mean * gain);
                (sum, squares) = (sum + mean, squares + mean * mean);
            }
            simd.store_floats(&mut self.sums[at..], sum);
            simd.store_floats(&mut self.squares[at..], squares);
        }
    }

    /// The sum of an entry over all the matrices, and that of its powers.
    fn totals(&self, entry: usize) -> (Complex32, f32) {
        let total = |parts: &[f32]| -> Complex32 {
            cast_slice::<_, Complex32>(&parts[..self.len])[entry..].iter().step_by(self.len / 2 / SIDE_BY_SIDE).sum()
        };
        let squares = total(&self.squares);
        (total(&self.sums), squares.re + squares.im)
    }
}
