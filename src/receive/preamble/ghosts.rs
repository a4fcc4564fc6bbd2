//! Whose a peak is: which preamble has its delay, and whether a stronger path explains it.
//!
//! Taking a path out leaves more than noise. Paths too close to be told apart leave peaks around them; a frequency offset
//! or fading leaves images at multiples of d_u; and echoes may run on into the next preamble's zone.

use std::f32::consts::PI;

use super::covariance::{Amplitudes, Mixer};
use super::profile::Profile;
use super::search::Search;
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
    /// The turns of its phase from one group of repetitions to the next.
    pub turn: f32,
    /// On each antenna, midway through the repetitions.
    pub amplitudes: Amplitudes,
    /// The preamble that it counts towards.
    pub owner: Option<u8>,
    /// Its delay, if it is the one by which that preamble was found.
    pub first_delay: Option<f32>,
    /// A bound on its frequency offset, in subcarriers from the nearest whole number of them.
    pub offset: f32,
    /// A bound on the amplitude of its echoes, against its own.
    pub echo: f32,
}

impl Path {
    /// The correlation of its signal with that of `other`, a path of the same root: 1 if they are the same.
    pub fn overlap(&self, other: &Self, search: &Search) -> f32 {
        let in_delay = PI * centred(self.position - other.position, search.set.len.into());
        let (in_turn, groups) = (PI * (self.turn - other.turn), search.groups as f32);
        let ratio = |above: f32, below: f32, at_zero: f32| if below.abs() < 1e-3 { at_zero } else { above / below };
        ratio(in_delay.sin(), in_delay, 1.0)
            * ratio((groups * in_turn).sin(), groups * in_turn.sin(), (groups * in_turn).cos() * in_turn.cos())
    }

    /// Bounds the echoes and the frequency offset from the `profile` of what is left. In that profile the path had
    /// `amplitude`, and the noise has `noise`.
    ///
    /// An offset f makes images on both sides, the weaker of the k-th pair with f/(k + f) of the path's amplitude.
    /// Another preamble that happens to lie on an image is on one side only.
    pub fn measure(&mut self, search: &Search, profile: &Profile, amplitude: f32, noise: f32) {
        if self.first_delay.is_some() {
            let beside = [-1.0, 1.0, 2.0].into_iter().filter(|&distance| distance < echo_span(search) / 2.0);
            let neighbours =
                beside.map(|distance| profile.amplitude_near(self.position + distance)).fold(0.0, f32::max);
            self.echo = (ECHO_OVER_NEIGHBOURS * neighbours / amplitude).min(MAX_ECHO);
        }
        let step = f32::from(doppler_shift(search.set.len, self.u));
        let weaker = |k: f32| {
            let [later, earlier] = [k, -k].map(|k| profile.amplitude_near(self.position + k * step));
            later.min(earlier)
        };
        let implied = |k: f32, image: f32| k * image / (amplitude - image).max(f32::MIN_POSITIVE);
        let first = weaker(1.0);
        self.offset = implied(1.0, first).min(0.5);
        // Where 2 · d_u is next to nothing, the first pair lies together and the second went out with the path.
        if centred(2.0 * step, search.set.len.into()).abs() > 2.0 * UNRESOLVED {
            let is_possible = first < 0.5 * amplitude + 2.0 * noise;
            self.offset = if is_possible { self.offset.min(implied(2.0, weaker(2.0) + noise)) } else { 0.0 };
        }
    }

    /// The greatest amplitude that the path may have left at `position` of the root `u`, as `metric` counts it.
    pub fn shadow(&self, search: &Search, u: u16, position: f32, metric: &Mixer) -> f32 {
        let (len, window) = (f32::from(search.set.len), search.window);
        // A preamble that is later than its CP misses part of the window, and that part matches anything a little.
        let missing = self.first_delay.map_or(0.0, |delay| ((delay - search.prefix) / window).clamp(0.0, 0.5));
        let mut ratio = MARGIN * missing / (1.0 - missing);
        if u == self.u {
            let step = f32::from(doppler_shift(search.set.len, u));
            let (echoes, echo) = (0.0..echo_span(search), self.echo);
            for image in -MAX_IMAGE..=MAX_IMAGE {
                let size = if image == 0 { 1.0 } else { MARGIN * self.offset / (f32::from(image.abs()) - self.offset) };
                let after = centred(position - self.position - f32::from(image) * step, len);
                let near = (UNRESOLVED / after).powi(6).min(1.0);
                ratio = ratio.max(size * if echoes.contains(&after) { near.max(echo) } else { near });
            }
        }
        if ratio > 0.0 { ratio * metric.power(&self.amplitudes).sqrt() } else { 0.0 }
    }
}
