//! The power by delay of one class of elements, on a grid that is finer than a filter resolves.

use std::f64::consts::TAU;

use bytemuck::Zeroable;
use num_complex::Complex64;

use super::toeplitz::{Inverse, MAX_ORDER, Vector};
use crate::receive::sounding::Layout;
use crate::receive::sounding::profile::{Profile, wrap};
use crate::receive::sounding::rows::Rows;
use crate::receive::sounding::survey::Survey;
use crate::receive::sounding::timing::{Paths, territory};
use crate::simd::{Aligned, Isa, dispatch};

/// The points of the grid for each element of a filter, at least.
const OVERSAMPLING: usize = 4;
const MAX_POINTS: usize = OVERSAMPLING * MAX_ORDER;
/// The least noise beside the signal. It bounds the condition of the covariance.
const LEAST_NOISE: f64 = 1e-6;
/// The UE is taken to be at least this much stronger than the noise, or the filter would shrink its channel.
const LEAST_SNR: f64 = 4.0;
/// A bin of the profile is spread over at least so many points either way, so that the model covers all between them.
const LEAST_SPREAD: f64 = 1.5;

#[derive(Debug)]
pub(super) struct Spectrum {
    isa: Isa,
    /// The elements of a class that a filter takes.
    order: usize,
    /// The points in a turn of phase from one of them to the next.
    points: usize,
    /// The power of every UE at each point.
    powers: [f64; MAX_POINTS],
    /// That of this UE, from the point `origin` on. It does not wrap.
    own: [f64; 2 * MAX_POINTS],
    origin: isize,
    own_len: usize,
    /// For each point of the finest grid, what a path there gives to each element.
    phasors: Aligned<Vector>,
    inverse: Inverse,
}

impl Spectrum {
    pub fn new(isa: Isa) -> Self {
        let circle: Vec<_> = (0..MAX_POINTS).map(|at| Complex64::cis(-TAU * at as f64 / MAX_POINTS as f64)).collect();
        let path = |point| Vector::from_fn(MAX_ORDER, |at| circle[point * at % MAX_POINTS]);
        let phasors = Aligned::from_slice(&(0..MAX_POINTS).map(path).collect::<Vec<_>>());
        Self {
            isa,
            order: 0,
            points: 0,
            powers: [0.0; _],
            own: [0.0; _],
            origin: 0,
            own_len: 0,
            phasors,
            inverse: Inverse::new(isa),
        }
    }

    /// The inverse of the elements' covariance.
    pub fn inverse(&self) -> &Inverse {
        &self.inverse
    }

    /// The UE's power.
    pub fn own_power(&self) -> f64 {
        self.own[..self.own_len].iter().sum()
    }

    /// That of every UE.
    pub fn total_power(&self) -> f64 {
        self.powers[..self.points].iter().sum()
    }

    /// The covariance of each element with the UE's channel at `place`, which is counted in those elements.
    pub fn own_covariance(&self, place: f64) -> Vector {
        let turn = TAU * place / self.points as f64;
        let (mut phasor, step) = (Complex64::cis(turn * self.origin as f64), Complex64::cis(turn));
        let mut covariance = Vector::zeroed();
        dispatch!(self.isa, |_simd| for (point, &power) in (self.origin..).zip(&self.own[..self.own_len]) {
            if power > 0.0 {
                covariance.add(phasor * power, self.path(self.wrap(point)), 0, self.order);
            }
            phasor *= step;
        });
        covariance
    }

    #[inline(always)]
    fn wrap(&self, point: isize) -> usize {
        wrap(point, self.points)
    }

    #[inline(always)]
    fn path(&self, point: usize) -> &Vector {
        &self.phasors[point << (MAX_POINTS.ilog2() - self.points.ilog2())]
    }

    /// Takes the paths of a tapered `profile`, with the delay of `survey` out, for a filter of this `order`.
    pub fn fit(&mut self, order: usize, profile: &Profile, layout: &Layout, survey: &Survey) {
        let halvings = (MAX_ORDER / order).ilog2();
        (self.order, self.points, self.powers, self.own) = (order, MAX_POINTS >> halvings, [0.0; _], [0.0; _]);
        let (paths, stride) = (Paths::new(profile, survey.noise), layout.stride());
        let (own, per_bin) = (paths.territory(layout, survey.peak), self.points as f64 / stride as f64);
        let place = |bin: isize| (bin as f64 - survey.delay * layout.bins as f64) * per_bin;
        let (spread, scale) = (per_bin.max(LEAST_SPREAD), ((profile.terms() * stride) as f64).recip());
        self.origin = (place(*own.start()) - spread).floor() as isize;
        self.own_len = ((place(*own.end()) + spread).floor() as isize + 1 - self.origin) as usize;
        for bin in (*own.start()..).take(stride).filter(|&bin| paths.at(bin) > 0.0) {
            let (middle, power) = (place(bin), f64::from(paths.at(bin)) * scale);
            for point in (middle - spread).ceil() as isize..=(middle + spread).floor() as isize {
                let share = power * (1.0 - (point as f64 - middle).abs() / spread).max(0.0) / spread;
                self.powers[self.wrap(point)] += share;
                if own.contains(&bin) {
                    self.own[(point - self.origin) as usize] += share;
                }
            }
        }
        let (noise, total) = (f64::from(survey.noise.power), self.own_power());
        if total > 0.0 && total < LEAST_SNR * noise {
            for at in 0..self.own_len {
                let added = self.own[at] * (LEAST_SNR * noise / total - 1.0);
                self.own[at] += added;
                self.powers[self.wrap(self.origin + at as isize)] += added;
            }
        }
        self.invert(noise);
    }

    fn invert(&mut self, noise: f64) {
        let mut lags = Vector::zeroed();
        dispatch!(self.isa, |_simd| for (point, &power) in self.powers[..self.points].iter().enumerate() {
            if power > 0.0 {
                lags.add(power.into(), self.path(point), 0, self.order);
            }
        });
        lags.set(0, (lags.at(0).re + noise.max(LEAST_NOISE * lags.at(0).re)).into());
        self.inverse.set(&lags, self.order);
    }

    /// Frees the spectrum of the taper's blur by so many `rounds` of the iterative adaptive approach (IAA): each point's
    /// power becomes that of its least-squares amplitude, weighted by the last round's covariance. Noise is then part of it.
    pub fn sharpen(&mut self, rows: &Rows, layout: &Layout, survey: &Survey, rounds: usize) {
        let (isa, order, ports) = (self.isa, self.order, layout.ports);
        let (span, noise) = (order * ports, f64::from(survey.noise.power));
        for _ in 0..rounds {
            // Both parts of each point's quotient are sums over lags.
            let (mut matched, mut gains, mut count) = (Vector::zeroed(), Vector::zeroed(), 0);
            for (group, antenna) in (0..rows.groups).flat_map(|group| rows.hearing.iter().map(move |it| (group, it))) {
                let starts = (0..rows.len).step_by(span).map(|start| start.min(rows.len - span));
                for first in starts.flat_map(|start| start..start + ports) {
                    let values = &rows.row(group, antenna)[first..];
                    let widen = |i: usize| Complex64::new(values[i * ports].re.into(), values[i * ports].im.into());
                    let whitened = self.inverse.conjugate_product(&Vector::from_fn(order, widen));
                    dispatch!(isa, |_simd| for j in 0..order {
                        matched.add(whitened.at(j).conj(), &whitened, j, order - j);
                    });
                    count += 1;
                }
            }
            for (i, row) in self.inverse.rows().iter().enumerate() {
                gains.add(Complex64::ONE, row, i, order - i);
            }
            let scale = order as f64 / (self.points * count) as f64;
            dispatch!(isa, |_simd| for point in 0..self.points {
                let path = self.path(point);
                let (matched, gain) = (matched.two_sided_sum(path, order), gains.two_sided_sum(path, order));
                self.powers[point] = if gain > 0.0 { (scale * matched / (gain * gain)).max(0.0) } else { 0.0 };
            });
            self.invert(LEAST_NOISE * noise);
        }
        let per_turn = (self.points * ports) as f64;
        let window = (-survey.delay * per_turn, per_turn / layout.windows as f64);
        let own = territory(|point| self.powers[self.wrap(point)] as f32, window, 0, self.points);
        (self.origin, self.own_len) = (*own.start(), own.clone().count());
        for (at, point) in own.enumerate() {
            self.own[at] = self.powers[self.wrap(point)];
        }
    }
}
