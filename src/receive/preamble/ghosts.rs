//! Whose a peak is: which preamble has its delay, and whether a stronger path explains it.
//!
//! Taking a path out leaves more than noise. Paths too close to be told apart leave peaks around them; a frequency offset
//! or fading leaves images at multiples of d_u; and echoes may run on into the next preamble's zone.

use std::f32::consts::PI;

use num_complex::Complex32;

use super::Search;
use super::profile::Profile;
use super::residual::PerBranch;
use crate::signal::preamble::{Root, doppler_shift};

/// Allows for the error in an image's predicted amplitude.
const MARGIN: f32 = 1.3;
/// Images further out than this are too weak to be found.
const MAX_IMAGE: i8 = 32;
/// The greatest amplitude of an echo, against the strongest path.
const MAX_ECHO: f32 = 0.7;
/// The same against the paths just beside that one. A channel that has none is taken to have no late echo.
const ECHO_OVER_NEIGHBOURS: f32 = 3.0;
/// Up to this distance in samples, a peak may be what is left of a path of its own size.
const UNRESOLVED: f32 = 1.25;

/// A preamble's index, and a delay against it in samples of the sequence.
pub(super) type Claim = (u8, f32);

/// The preamble of `root` whose zone holds `position`.
pub(super) fn claim(search: &Search, root: &Root, position: f32) -> Option<Claim> {
    let (len, width) = (f32::from(search.set.len), f32::from(search.set.zone_width()));
    // A zone opens early, so that a preamble that is on time does not straddle two.
    let early = (width / 15.0).clamp(0.5, 2.0);
    let step = f32::from(doppler_shift(search.set.len, root.u));
    search.set.restricted_set.images().iter().find_map(|&image| {
        let start = position + f32::from(image) * step + early;
        let mut delays = root.preambles().map(|(index, shift)| (index, wrap(start + f32::from(shift), len)));
        delays.find(|&(_, delay)| delay <= width).map(|(index, delay)| (index, delay - early))
    })
}

/// How far after a path its echoes may lie. A cell's zones are wider than its delay spread.
fn echo_span(search: &Search) -> f32 {
    search.delay_spread.min(0.6 * f32::from(search.set.zone_width()))
}

/// `position` modulo `len`.
fn wrap(position: f32, len: f32) -> f32 {
    let turns = (position / len + 64.0) as i32 - 64;
    position - turns as f32 * len
}

/// The same, about 0.
fn centred(distance: f32, len: f32) -> f32 {
    wrap(distance + len / 2.0, len) - len / 2.0
}

/// A path that was taken out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Path {
    /// The physical root.
    pub u: u16,
    pub position: f32,
    pub amplitudes: PerBranch<Complex32>,
    /// The norm of `amplitudes`.
    pub amplitude: f32,
    /// The preamble that it counts towards.
    pub owner: Option<u8>,
    /// Its delay, if it is the one by which that preamble was found.
    pub first_delay: Option<f32>,
    /// A bound on its frequency offset, in subcarriers from the nearest whole number of them.
    pub offset: f32,
    /// A bound on the amplitude of its echoes.
    pub echo: f32,
}

impl Path {
    /// By how much the power of the sum with `other`, a path of the same root, exceeds the sum of their powers.
    pub fn cross_power(&self, other: &Self, len: f32) -> f32 {
        let angle = PI * centred(self.position - other.position, len);
        let overlap = if angle.abs() < 1e-3 { 1.0 } else { angle.sin() / angle };
        2.0 * overlap * self.amplitudes.iter().zip(&other.amplitudes).map(|(a, b)| (a * b.conj()).re).sum::<f32>()
    }

    /// Bounds the echoes and the frequency offset from the `profile` of what is left, whose noise has the amplitude `noise`.
    ///
    /// An offset f makes images on both sides, the weaker of the k-th pair with f/(k + f) of the path's amplitude.
    /// Another preamble that happens to lie on an image is on one side only.
    pub fn measure(&mut self, search: &Search, profile: &Profile, noise: f32) {
        if self.first_delay.is_some() {
            let beside = [-1.0, 1.0, 2.0].into_iter().filter(|&distance| distance < echo_span(search) / 2.0);
            let neighbours =
                beside.map(|distance| profile.amplitude_near(self.position + distance)).fold(0.0, f32::max);
            self.echo = (ECHO_OVER_NEIGHBOURS * neighbours).min(MAX_ECHO * self.amplitude);
        }
        let step = f32::from(doppler_shift(search.set.len, self.u));
        let weaker = |k: f32| {
            let [later, earlier] = [k, -k].map(|k| profile.amplitude_near(self.position + k * step));
            later.min(earlier)
        };
        let implied = |k: f32, image: f32| k * image / (self.amplitude - image).max(f32::MIN_POSITIVE);
        let first = weaker(1.0);
        self.offset = implied(1.0, first).min(0.5);
        // Where 2 · d_u is next to nothing, the first pair lies together and the second went out with the path.
        if centred(2.0 * step, search.set.len.into()).abs() > 2.0 * UNRESOLVED {
            let is_possible = first < 0.5 * self.amplitude + 2.0 * noise;
            self.offset = if is_possible { self.offset.min(implied(2.0, weaker(2.0) + noise)) } else { 0.0 };
        }
    }

    /// The greatest amplitude that the path may have left at `position` of the root `u`.
    pub fn shadow(&self, search: &Search, u: u16, position: f32) -> f32 {
        let len = f32::from(search.set.len);
        // A preamble that is later than its CP misses part of the window, and that part matches anything a little.
        let missing = self.first_delay.map_or(0.0, |delay| ((delay - search.prefix) / len).clamp(0.0, 0.5));
        let mut ratio = MARGIN * missing / (1.0 - missing);
        if u == self.u {
            let step = f32::from(doppler_shift(search.set.len, u));
            let (echoes, echo) = (0.0..echo_span(search), self.echo / self.amplitude);
            for image in -MAX_IMAGE..=MAX_IMAGE {
                let size = if image == 0 { 1.0 } else { MARGIN * self.offset / (f32::from(image.abs()) - self.offset) };
                let after = centred(position - self.position - f32::from(image) * step, len);
                let near = (UNRESOLVED / after).powi(6).min(1.0);
                ratio = ratio.max(size * if echoes.contains(&after) { near.max(echo) } else { near });
            }
        }
        ratio * self.amplitude
    }
}
