//! Channel estimation for the coded formats that have a DM-RS of their own: NR's 2 to 4, and LTE's 3. The channel is
//! modelled as linear across each PRB of each antenna and hop.

use std::f32::consts::TAU;

use num_complex::Complex32;

use super::basis::{Basis, RAMP};
use super::elements::{NOISE_FLOOR, ResourceElements};
use crate::receive::Measurements;
use crate::receive::p_value::{self, Energy};
use crate::signal::SymbolSet;
use crate::signal::prb_vector::{PrbValues, PrbVector, ZERO_PRB};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The most symbols with DM-RS.
const MAX_PILOTS: usize = 4;
/// The CFO is corrected only if its estimate is this many standard deviations from zero.
const SIGNIFICANT: f32 = 3.0;

/// The channel in the middle of a PRB, and its change from one subcarrier to the next.
type Line = [Complex32; 2];

/// The results of channel estimation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub measurements: Measurements,
    /// The probability that noise alone gives as strong a DM-RS.
    pub p_value: f64,
    /// The noise power of an RE.
    pub noise: f32,
    /// The CFO that is corrected, in radians per symbol. The phase is counted from the start of the slot.
    pub phase_step: f32,
}

#[derive(Debug)]
pub(crate) struct Channel {
    isa: Isa,
    /// By DM-RS symbol, antenna and PRB.
    pilots: Aligned<Line>,
    /// By hop, antenna and PRB.
    lines: Aligned<Line>,
    /// The high-pass part of each line's centre value across PRBs, which smoothing subtracts.
    ripple: Aligned<Complex32>,
}

impl Channel {
    pub fn new(isa: Isa, antennas: usize, max_prbs: usize) -> Self {
        let [pilots, lines] = [MAX_PILOTS, 2].map(|count| Aligned::zeroed(count * antennas * max_prbs));
        Self { isa, pilots, lines, ripple: Aligned::zeroed(2 * antennas * max_prbs) }
    }

    /// Estimates from `symbols`, which have been divided by their DM-RS. Each hop has as many of them as the other,
    /// and one of the `bases`. The two may differ only in where the other users lie.
    pub fn estimate(&mut self, bases: [&Basis; 2], symbols: SymbolSet, elements: &ResourceElements) -> Estimate {
        let (basis, branches, hops) = (bases[0], elements.branches(), elements.hops());
        let energies = dispatch!(self.isa, |simd| self.project(simd, bases, symbols, elements));
        let signal = Energy { sum: energies[0], terms: symbols.len() * branches };
        let terms = signal.terms * basis.noise.len();
        let noise =
            Energy { sum: energies[basis.noise.clone()].iter().sum::<f32>().max(NOISE_FLOOR * terms as f32), terms };

        let cfo = self.cfo(elements, symbols, noise.mean() / basis.pilots as f32);
        let phase_step = cfo.filter(|cfo| cfo.1).map_or(0.0, |cfo| cfo.0);
        self.average(elements, symbols, phase_step);
        let (lines, averaged_noise) =
            (&mut self.lines[..hops * branches], noise.mean() * hops as f32 / symbols.len() as f32);
        let slope = common_slope(lines);
        shrink_slopes(lines, averaged_noise * basis.slope.1.powi(2));
        if elements.prbs > 1 && !basis.is_crowded {
            smooth(lines, elements.prbs, averaged_noise / basis.pilots as f32, &mut self.ripple);
        }

        let power = (signal.mean() - noise.mean()) / basis.pilots as f32;
        let mut measurements = elements.measure(power, noise.mean(), slope);
        measurements.frequency_offset_hz = cfo.map(|cfo| cfo.0 / TAU * elements.symbol_rate);
        Estimate { measurements, p_value: p_value::of_energy(signal, noise), noise: noise.mean(), phase_step }
    }

    /// The channel of one of the PRBs, which are counted by hop, antenna and PRB.
    #[inline(always)]
    pub fn response(&self, at: usize) -> PrbValues {
        let [middle, slope] = self.lines[at];
        let mut response = ZERO_PRB;
        response.iter_mut().zip(RAMP).for_each(|(value, distance)| *value = middle + slope * distance);
        response
    }

    /// Fits a line to each PRB of DM-RS. Returns the energy of each coordinate of the basis.
    #[inline(always)]
    fn project<S: FloatSimd>(
        &mut self,
        simd: S,
        bases: [&Basis; 2],
        symbols: SymbolSet,
        elements: &ResourceElements,
    ) -> [f32; 12] {
        let (mut squares, mut coordinates) = (PrbVector::zero(simd), ZERO_PRB);
        let scale = (bases[0].pilots as f32).sqrt().recip();
        for (symbol, lines) in symbols.iter().zip(self.pilots.chunks_exact_mut(elements.branches())) {
            let basis = bases[elements.hop(symbol)];
            for (prb, line) in elements.symbol(symbol).iter().zip(lines) {
                let row = PrbVector::combine(simd, &basis.columns, prb);
                squares.add_squares(row);
                row.store(&mut coordinates);
                *line = [coordinates[0] * scale, coordinates[basis.slope.0] * basis.slope.1];
            }
        }
        squares.energies()
    }

    /// The CFO in radians per symbol, if a hop has two DM-RS symbols, and whether it is significant against the `noise`
    /// of a line.
    fn cfo(&self, elements: &ResourceElements, symbols: SymbolSet, noise: f32) -> Option<(f32, bool)> {
        let branches = elements.branches();
        let pilots = || symbols.iter().zip(self.pilots.chunks_exact(branches));
        let (mut product, mut distance, mut pairs) = (Complex32::ZERO, 0, 0);
        for ((early, before), (late, after)) in pilots().zip(pilots().skip(1)) {
            if elements.hop(early) == elements.hop(late) {
                product += before.iter().zip(after).map(|(a, b)| b[0] * a[0].conj()).sum::<Complex32>();
                (distance, pairs) = (distance + late - early, pairs + 1);
            }
        }
        (pairs > 0).then(|| {
            let (angle, is_significant) = rotation(product, pairs * branches, noise, SIGNIFICANT);
            (angle * pairs as f32 / distance as f32, is_significant)
        })
    }

    /// Averages each hop's lines over its DM-RS symbols, after removing the phase that the CFO adds.
    fn average(&mut self, elements: &ResourceElements, symbols: SymbolSet, phase_step: f32) {
        let branches = elements.branches();
        let mut pilots = self.pilots.chunks_exact(branches);
        for (run, lines) in elements.by_hop(symbols).into_iter().zip(self.lines.chunks_exact_mut(branches)) {
            lines.fill([Complex32::ZERO; 2]);
            for (symbol, pilots) in run.iter().zip(&mut pilots) {
                let weight = Complex32::from_polar((run.len() as f32).recip(), -phase_step * symbol as f32);
                let parts = lines.as_flattened_mut().iter_mut().zip(pilots.as_flattened());
                parts.for_each(|(sum, part)| *sum += part * weight);
            }
        }
    }
}

/// The angle of `product`, which sums `terms` of a later estimate times the conjugate of an earlier one, and whether it
/// lies more than `deviations` standard deviations from zero if each estimate has this `noise`.
pub(crate) fn rotation(product: Complex32, terms: usize, noise: f32, deviations: f32) -> (f32, bool) {
    let (size, angle) = product.to_polar();
    let variance = noise * (size + terms as f32 * noise / 2.0);
    (angle, (angle * size).powi(2) > deviations.powi(2) * variance)
}

/// The channel's mean phase step from one subcarrier to the next, in radians.
fn common_slope(lines: &[Line]) -> f32 {
    let phase_step: f32 = lines.iter().map(|[middle, slope]| (slope * middle.conj()).im).sum();
    phase_step / lines.iter().map(|line| line[0].norm_sqr()).sum::<f32>()
}

/// Scales the slopes by the fraction of their energy that exceeds their `noise`, taken two standard deviations above
/// its mean.
fn shrink_slopes(lines: &mut [Line], noise: f32) {
    let (count, energy) = (lines.len() as f32, lines.iter().map(|line| line[1].norm_sqr()).sum::<f32>());
    let gain = (1.0 - noise * (count + 2.0 * count.sqrt()) / energy).max(0.0);
    lines.iter_mut().for_each(|line| line[1] *= gain);
}

/// Smooths across PRBs with a three-tap Wiener filter. It ranges from the plain mean of three PRBs, where `noise`
/// explains their differences, to no smoothing where they fade independently.
fn smooth(lines: &mut [Line], prbs: usize, noise: f32, ripple: &mut [Complex32]) {
    let ripple = &mut ripple[..lines.len()];
    for (lines, ripple) in lines.chunks_exact(prbs).zip(ripple.chunks_exact_mut(prbs)) {
        for (at, ripple) in ripple.iter_mut().enumerate() {
            let (below, above) = (at.abs_diff(1), if at + 1 < prbs { at + 1 } else { at - 1 });
            *ripple = lines[at][0] * 0.5 - (lines[below][0] + lines[above][0]) * 0.25;
        }
    }
    let energy = ripple.iter().map(Complex32::norm_sqr).sum::<f32>();
    let gain = (0.5 * noise * lines.len() as f32 / energy).min(4.0 / 3.0);
    lines.iter_mut().zip(ripple).for_each(|(line, ripple)| line[0] -= *ripple * gain);
}
