//! What the delay profile tells: the noise, the timing, and whether the UE is there.

use super::profile::{Noise, Profile, Taper, Transforms};
use super::rows::Rows;
use super::timing::{Drift, Paths};
use super::{Layout, Shape, antennas};
use crate::receive::p_value::Energy;
use crate::signal::sounding::Sounding;
use crate::simd::Isa;

/// From this many bins in a window on, the tapered profile tells a UE from its neighbours.
const MIN_TAPERED_WINDOW: usize = 6;
/// From this many on, the taper leaves enough bins to the noise even if every shift is in use.
const MIN_ROOMY_WINDOW: usize = 32;
/// How often the antennas are judged and the survey is made again. A better delay shows each one's noise better.
const MAX_REVISIONS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    /// The delay, as the turns that the phase loses from one element of the sequence to the next.
    pub delay: f64,
    /// The bin of the UE's strongest path, with no delay taken out.
    pub peak: isize,
    /// The noise in the weighted rows.
    pub noise: Noise,
    /// The probability that noise alone gives such a path.
    pub p_value: f64,
    /// With the delay taken out, there are still paths between the bins.
    pub leaks: bool,
}

/// Each antenna's profile under one taper, and the sum of those that hear the UE.
#[derive(Debug)]
struct Profiles {
    each: Box<[Profile]>,
    sum: Profile,
}

impl Profiles {
    fn new(isa: Isa, taper: Taper, shape: Shape) -> Self {
        let new = |_| Profile::new(isa, taper, shape.longest());
        Self { each: (0..shape.antennas).map(new).collect(), sum: new(0) }
    }

    fn clear(&mut self, layout: &Layout) {
        self.each.iter_mut().for_each(|profile| profile.clear(layout));
    }

    /// Makes the sum, and returns the noise in it.
    fn combine(&mut self, rows: &Rows, layout: &Layout) -> Noise {
        self.sum.clear(layout);
        rows.hearing.iter().for_each(|antenna| self.sum.merge(&self.each[antenna]));
        self.sum.fold();
        self.sum.noise(rows.level)
    }
}

#[derive(Debug)]
pub(super) struct Surveyor {
    transforms: Transforms,
    tapered: Profiles,
    on_time: Profiles,
    /// With the delay taken out. Neither this nor `on_time` has a taper, and a roomy window needs neither.
    aligned: Profiles,
}

impl Surveyor {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        Self {
            transforms: Transforms::new(isa, shape.longest()),
            tapered: Profiles::new(isa, Taper::Hann, shape),
            on_time: Profiles::new(isa, Taper::None, shape),
            aligned: Profiles::new(isa, Taper::None, shape),
        }
    }

    /// The windows of `sounding`, where other UEs keep `shift_spacing` cyclic shifts away.
    pub fn layout(&self, sounding: &Sounding, shift_spacing: u8) -> Layout {
        let (shifts, ports) = (sounding.comb.shifts(), sounding.ports().len() / sounding.leading_ports().len());
        let fits = |&windows: &usize| shifts.is_multiple_of(windows) && windows.is_multiple_of(ports);
        Layout {
            bins: self.transforms.longest_within(sounding.len(), shifts),
            windows: (shifts.div_ceil(shift_spacing.into())..shifts).find(fits).unwrap_or(shifts),
            ports,
        }
    }

    /// The tapered profile of the last survey, with no delay taken out.
    pub fn profile(&self) -> &Profile {
        &self.tapered.sum
    }

    /// Surveys the `rows`. It leaves them with equal noise on each antenna, and with the delay taken out.
    pub fn run(&mut self, sounding: &Sounding, rows: &mut Rows, layout: &Layout) -> Survey {
        let mut revisions = 0..MAX_REVISIONS;
        rows.hearing = rows.live;
        loop {
            let survey = self.run_once(sounding, rows, layout);
            if rows.live.len() == 1 || revisions.next().is_none() || !self.revise_antennas(rows, layout, survey.noise) {
                rows.align(sounding, survey.delay);
                return survey;
            }
        }
    }

    /// Weights the rows if the antennas' noise differs, or else leaves out those that are deaf. False if neither is needed.
    fn revise_antennas(&self, rows: &mut Rows, layout: &Layout, noise: Noise) -> bool {
        let noise_in = |profiles: &Profiles, antenna: usize| profiles.each[antenna].noise(rows.level);
        let weights = if layout.window() >= MIN_ROOMY_WINDOW {
            antennas::equalise(rows, |antenna| noise_in(&self.tapered, antenna))
        } else {
            // Each antenna's own signal may leak, and so look like noise.
            let lowest = |antenna| {
                let aligned = noise_in(&self.aligned, antenna);
                aligned.or_much_lower(noise_in(&self.on_time, antenna)).or_much_lower(noise_in(&self.tapered, antenna))
            };
            antennas::equalise(rows, |antenna| noise_in(&self.aligned, antenna))
                .and_then(|_| antennas::equalise(rows, lowest))
        };
        if let Some(weights) = weights {
            rows.weigh(weights);
            return true;
        }
        let profiles = if layout.window() < MIN_TAPERED_WINDOW { &self.aligned } else { &self.tapered };
        let hearing = antennas::hearing(rows.hearing, &profiles.each, &Paths::new(&profiles.sum, noise), noise, layout);
        std::mem::replace(&mut rows.hearing, hearing) != hearing
    }

    fn run_once(&mut self, sounding: &Sounding, rows: &mut Rows, layout: &Layout) -> Survey {
        let is_roomy = layout.window() >= MIN_ROOMY_WINDOW;
        rows.align(sounding, 0.0);
        self.tapered.clear(layout);
        if !is_roomy {
            self.on_time.clear(layout);
        }
        self.transforms.run_rows(rows, layout, |antenna, bins| {
            self.tapered.each[antenna].add(bins);
            if !is_roomy {
                self.on_time.each[antenna].add(bins);
            }
        });
        let tapered = self.tapered.combine(rows, layout);
        let (mut survey, path) = if layout.window() < MIN_TAPERED_WINDOW {
            self.survey_narrow(sounding, rows, layout, tapered)
        } else {
            self.survey_wide(sounding, rows, layout, tapered)
        };
        // Weights come from the same bins as the noise, which is then less sure.
        let shares = if rows.weights == [1.0; _] { 1 } else { 2 };
        survey.p_value = Noise { terms: survey.noise.terms.div_ceil(shares), ..survey.noise }.p_value(layout, path);
        if layout.window() == 1 {
            // These few bins are too alike under the taper to detect by, but they do show leakage.
            let lower = survey.noise.or_much_lower(tapered);
            (survey.leaks, survey.noise) = (lower != survey.noise, lower);
        }
        survey
    }

    fn survey_wide(&mut self, sounding: &Sounding, rows: &mut Rows, layout: &Layout, tapered: Noise) -> Found {
        let (profile, peak) = (self.profile(), self.profile().peak(layout, 0.0));
        let delay = peak.map_or(0.0, |peak| Paths::new(profile, tapered).mean_delay(layout, peak));
        let path = peak.and_then(|peak| profile.path(peak));
        let is_roomy = layout.window() >= MIN_ROOMY_WINDOW;
        let aligned = if is_roomy { tapered } else { self.measure_aligned(sounding, rows, layout, delay) };
        let noise = aligned.or_much_lower(tapered);
        (Survey { delay, peak: peak.unwrap_or(0), noise, p_value: 1.0, leaks: noise != aligned }, path)
    }

    /// A taper would blur neighbouring windows, so the delay comes from the sequence itself. Once it is taken out, the
    /// ports lie on whole bins.
    fn survey_narrow(&mut self, sounding: &Sounding, rows: &mut Rows, layout: &Layout, tapered: Noise) -> Found {
        let mut drift = Drift::new(layout, rows.len);
        for antenna in rows.hearing.iter() {
            (0..rows.groups).for_each(|group| drift.add(rows.row(group, antenna)));
        }
        let (mut delay, has_one_bin) = (drift.delay(), layout.window() == 1);
        // UEs that are on time leak once even a small delay is taken out.
        let (on_time, aligned) =
            (self.on_time.combine(rows, layout), self.measure_aligned(sounding, rows, layout, delay));
        let noise = (if has_one_bin { aligned } else { aligned.or_much_lower(tapered) }).or_much_lower(on_time);
        let (profile, leaks) = (&self.aligned.sum, noise != aligned);
        let path = match has_one_bin {
            // Other UEs have misled the estimate of the delay.
            true if leaks => {
                delay = 0.0;
                self.on_time.sum.path(0)
            }
            true => profile.path(0),
            false => profile.peak(layout, delay).and_then(|peak| profile.path(peak)),
        };
        (Survey { delay, peak: (delay * layout.bins as f64).round() as isize, noise, p_value: 1.0, leaks }, path)
    }

    /// Fills the profiles with `delay` taken out, and returns the noise in their sum.
    fn measure_aligned(&mut self, sounding: &Sounding, rows: &mut Rows, layout: &Layout, delay: f64) -> Noise {
        rows.align(sounding, delay);
        self.aligned.clear(layout);
        self.transforms.run_rows(rows, layout, |antenna, bins| self.aligned.each[antenna].add(bins));
        self.aligned.combine(rows, layout)
    }
}

/// A survey that still lacks its p-value, and the energy of the UE's strongest path.
type Found = (Survey, Option<Energy>);
