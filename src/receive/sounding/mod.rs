//! Estimates the channel from a sounding reference signal (SRS), in LTE and NR.
//!
//! With the sequence taken off, a cyclic shift looks like a delay, so each shift owns a window of the delay profile.
//! The profile gives the noise, the timing and the detection. The timing is then taken out, and a short filter, which
//! has a zero at every other shift, gives each PRB's matrix.

mod estimate;
mod filter;
mod profile;
mod rows;
mod timing;

pub use self::estimate::ChannelEstimate;
use self::estimate::Matrices;
use self::filter::Filter;
use self::profile::{Noise, Profile, Taper, Transforms};
pub(crate) use self::rows::Received;
use self::rows::Rows;
use super::Measurements;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::sounding::{Comb, Sounding};
use crate::simd::Isa;

/// From this many bins in a window on, the tapered profile tells a UE from its neighbours.
const MIN_TAPERED_WINDOW: usize = 6;
/// From this many on, the taper leaves enough bins to the noise even if every shift is in use.
const MIN_ROOMY_WINDOW: usize = 32;

/// How the delay profile of a sounding is divided.
#[derive(Clone, Copy, Debug)]
struct Layout {
    /// The length of the transform.
    bins: usize,
    /// The windows, each of which may hold another port or UE.
    windows: usize,
    /// The ports on each comb. They lie evenly spaced in the profile, the first at bin 0.
    ports: usize,
    /// The rows whose powers a profile sums: one for each symbol, comb and antenna.
    rows: usize,
}

impl Layout {
    /// The bins in a window.
    fn window(&self) -> usize {
        self.bins / self.windows
    }
}

/// What the delay profile tells.
struct Survey {
    /// The delay, as the turns that the phase loses from one element of the sequence to the next.
    delay: f64,
    noise: Noise,
    /// The probability that noise alone gives such a path.
    p_value: f64,
}

/// An estimator for one carrier and number of antennas. Only its construction allocates.
#[derive(Debug)]
pub(crate) struct Estimator {
    /// How often noise alone may be taken for an SRS.
    pub false_alarm_rate: f64,
    /// Other UEs on the same comb are at least this many cyclic shifts from each port.
    pub shift_spacing: u8,
    rows: Rows,
    transforms: Transforms,
    profile: Profile,
    filters: [Filter; Comb::ALL.len()],
    matrices: Matrices,
}

impl Estimator {
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = 1e-3;

    pub fn new(isa: Isa, n_prb: u16, antennas: u8) -> Self {
        let subcarriers = usize::from(n_prb) * SUBCARRIERS_PER_PRB;
        let longest = subcarriers / Comb::Two.size();
        Self {
            false_alarm_rate: Self::DEFAULT_FALSE_ALARM_RATE,
            shift_spacing: 1,
            rows: Rows::new(isa, subcarriers),
            transforms: Transforms::new(isa, longest),
            profile: Profile::new(isa, longest),
            filters: Comb::ALL.map(|comb| Filter::new(isa, comb)),
            matrices: Matrices::new(n_prb, antennas),
        }
    }

    /// Estimates the channel of `sounding`. Nothing is detected if it has no symbol, or its PRBs hold nothing but zeros
    /// or a number that is not finite.
    pub fn estimate(&mut self, sounding: &Sounding, received: &Received) -> ChannelEstimate<'_> {
        self.matrices.clear(sounding);
        let Some(scale) = self.rows.normalise(sounding, received) else {
            return self.matrices.view(Measurements::default());
        };
        let layout = self.layout(sounding, received);
        let survey = self.survey(sounding, received, &layout);

        let (filter, matrices) = (&self.filters[sounding.comb as usize], &mut self.matrices);
        self.rows.visit(sounding, received, survey.delay, |row| filter.add(sounding, row, matrices));
        let noise = survey.noise.power;
        let signal = matrices.finish(noise * filter.noise_gain(), (sounding.ports().len() as f32).sqrt() / scale);

        let [signal_power, noise_power] = unscaled([signal, noise], scale);
        let element_spacing_hz = f64::from(received.spacing_hz) * sounding.comb.size() as f64;
        self.matrices.view(Measurements {
            detected: survey.p_value <= self.false_alarm_rate,
            signal_power,
            noise_power,
            timing_offset_s: (survey.delay / element_spacing_hz) as f32,
            ..Measurements::default()
        })
    }

    fn layout(&self, sounding: &Sounding, received: &Received) -> Layout {
        let (shifts, combs) = (sounding.comb.shifts(), sounding.leading_ports().count());
        let ports = sounding.ports().len() / combs;
        let fits = |&windows: &usize| shifts.is_multiple_of(windows) && windows.is_multiple_of(ports);
        Layout {
            bins: self.transforms.longest_within(sounding.len(), shifts),
            windows: (shifts.div_ceil(self.shift_spacing.into())..shifts).find(fits).unwrap_or(shifts),
            ports,
            rows: sounding.symbols().len() * combs * received.antennas,
        }
    }

    fn survey(&mut self, sounding: &Sounding, received: &Received, layout: &Layout) -> Survey {
        if layout.window() < MIN_TAPERED_WINDOW {
            return self.survey_narrow(sounding, received, layout);
        }
        let mut noise = self.measure(sounding, received, layout, 0.0, Taper::Hann);
        let peak = self.profile.peak(layout, 0.0);
        let delay = peak.map_or(0.0, |peak| timing::mean_delay(&self.profile, layout, peak, noise));
        let path = peak.and_then(|peak| self.profile.path(layout, peak));
        if layout.window() < MIN_ROOMY_WINDOW {
            noise = self.measure(sounding, received, layout, delay, Taper::None).or_much_lower(noise);
        }
        Survey { delay, noise, p_value: noise.p_value(layout, path) }
    }

    /// A taper would blur neighbouring windows, so the delay comes from the sequence itself. Once it is taken out, the
    /// ports lie on whole bins.
    fn survey_narrow(&mut self, sounding: &Sounding, received: &Received, layout: &Layout) -> Survey {
        let mut drift = timing::Drift::new(layout, sounding.len());
        self.rows.visit(sounding, received, 0.0, |row| drift.add(row.values()));
        let mut delay = drift.delay();

        let has_one_bin = layout.window() == 1;
        let tapered = (!has_one_bin).then(|| self.measure(sounding, received, layout, 0.0, Taper::Hann));
        // UEs that are on time leak once even a small delay is taken out.
        let on_time = self.measure(sounding, received, layout, 0.0, Taper::None);
        let path_on_time = self.profile.path(layout, 0);
        let aligned = self.measure(sounding, received, layout, delay, Taper::None);
        let noise = tapered.into_iter().chain([on_time]).fold(aligned, Noise::or_much_lower);
        let path = match has_one_bin {
            // Other UEs have misled the estimate of the delay.
            true if noise != aligned => {
                delay = 0.0;
                path_on_time
            }
            true => self.profile.path(layout, 0),
            false => self.profile.peak(layout, delay).and_then(|peak| self.profile.path(layout, peak)),
        };
        Survey { delay, noise, p_value: noise.p_value(layout, path) }
    }

    /// Fills the profile with `delay` taken out, and returns the noise in it.
    fn measure(
        &mut self,
        sounding: &Sounding,
        received: &Received,
        layout: &Layout,
        delay: f64,
        taper: Taper,
    ) -> Noise {
        let (transforms, profile) = (&mut self.transforms, &mut self.profile);
        profile.clear(layout);
        self.rows
            .visit(sounding, received, delay, |row| profile.add(transforms.run(&row.values()[..layout.bins]), taper));
        profile.noise(layout, taper)
    }
}

/// The `powers` of a signal before it was multiplied by `scale`. Beyond the range of `f32` they keep their ratio.
fn unscaled(powers: [f32; 2], scale: f32) -> [f32; 2] {
    let [signal, noise] = powers.map(f64::from);
    let (least, most) = (f64::from(f32::MIN_POSITIVE) / noise, f64::from(f32::MAX) / 2.0 / signal.max(noise));
    let factor = f64::from(scale).powi(-2).max(least).min(most);
    [signal, noise].map(|power| (power * factor) as f32)
}
