//! Estimates the channel from a sounding reference signal (SRS), in LTE and NR.
//!
//! With the sequence taken off, a cyclic shift looks like a delay, so each shift owns a window of the delay profile.
//! The profile gives the noise, the timing and the detection. The timing is then taken out, and a short filter, which
//! has a zero at every other shift, gives each PRB's matrix. Where that filter would leave more error than noise, as with
//! long echoes, a late neighbour or a tone, one is designed from the profile instead.

mod adaptive;
mod antennas;
mod capacity;
mod cubic;
mod estimate;
mod filter;
mod profile;
mod repeats;
mod roughness;
mod rows;
mod survey;
mod timing;

use num_complex::Complex32;

use self::adaptive::Adaptive;
pub(crate) use self::capacity::Capacity;
use self::cubic::Cubic;
pub use self::estimate::ChannelEstimate;
use self::estimate::Matrices;
use self::repeats::Repeats;
use self::roughness::Roughness;
use self::rows::Rows;
use self::survey::{Survey, Surveyor};
use super::{Measurements, check_antennas, check_false_alarm_rate};
use crate::error::{Error, check_len, check_range};
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::signal::sounding::{Comb, Sounding};
use crate::simd::Isa;

/// How often tones are erased and the profile is taken again. Each time the noise falls, and weaker ones show.
const MAX_ERASURE_ROUNDS: usize = 4;

/// The grids that an estimator takes, ordered \[antenna\]\[symbol\]\[subcarrier\].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub n_prb: u16,
    /// The symbols of a slot or subframe.
    pub symbols: usize,
    /// The most of them that one SRS has.
    pub most_sounded: usize,
    pub antennas: u8,
}

impl Shape {
    fn subcarriers(self) -> usize {
        usize::from(self.n_prb) * SUBCARRIERS_PER_PRB
    }

    /// The longest sequence.
    fn longest(self) -> usize {
        self.subcarriers() / Comb::Two.size()
    }

    fn grid_len(self) -> usize {
        usize::from(self.antennas) * self.symbols * self.subcarriers()
    }
}

/// How the delay profile of a sounding is divided.
#[derive(Clone, Copy, Debug)]
struct Layout {
    /// The length of the transform.
    bins: usize,
    /// The windows, each of which may hold another port or UE.
    windows: usize,
    /// The ports on each comb. They lie evenly spaced in the profile, the first at bin 0.
    ports: usize,
}

impl Layout {
    /// The bins in a window.
    fn window(&self) -> usize {
        self.bins / self.windows
    }

    /// The bins from one port to the next.
    fn stride(&self) -> usize {
        self.bins / self.ports
    }
}

/// An estimator for one carrier and number of antennas. Only its construction allocates.
#[derive(Debug)]
pub(crate) struct Estimator {
    /// Other UEs on the same comb are at least this many cyclic shifts from each port.
    pub shift_spacing: u8,
    /// How often noise alone may be taken for an SRS.
    false_alarm_rate: f64,
    shape: Shape,
    rows: Rows,
    surveyor: Surveyor,
    roughness: Roughness,
    cubic: Cubic,
    adaptive: Adaptive,
    repeats: Repeats,
    matrices: Matrices,
    measurements: Measurements,
}

impl Estimator {
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = 1e-3;

    /// Builds an estimator and runs it on `warm_up`, so that the first real slot does not wait for code to be paged in.
    pub fn new(isa: Isa, shape: Shape, warm_up: &Sounding) -> Result<Self, Error> {
        check_antennas(shape.antennas)?;
        let mut estimator = Self {
            shift_spacing: 1,
            false_alarm_rate: Self::DEFAULT_FALSE_ALARM_RATE,
            shape,
            rows: Rows::new(isa, shape),
            surveyor: Surveyor::new(isa, shape),
            roughness: Roughness::new(isa, shape),
            cubic: Cubic::new(isa),
            adaptive: Adaptive::new(isa, shape),
            repeats: Repeats::new(isa, shape),
            matrices: Matrices::new(isa, shape),
            measurements: Measurements::default(),
        };
        for value in [Complex32::ONE, Complex32::ZERO] {
            estimator.estimate(warm_up, &vec![value; shape.grid_len()], 1.0)?;
        }
        Ok(estimator)
    }

    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        check_false_alarm_rate(rate)?;
        self.false_alarm_rate = rate;
        Ok(())
    }

    /// Estimates the channel of `sounding`, on subcarriers that lie `spacing_hz` apart. Nothing is detected if it has no
    /// symbol, or its REs hold nothing but zeros or a number that is not finite.
    pub fn estimate(
        &mut self,
        sounding: &Sounding,
        grid: &[Complex32],
        spacing_hz: f32,
    ) -> Result<ChannelEstimate<'_>, Error> {
        check_len("grid", grid.len(), self.shape.grid_len())?;
        self.matrices.start(sounding);
        if !self.rows.load(sounding, grid) {
            self.matrices.fill_with_zeros(sounding);
            self.measurements = Measurements::default();
            return Ok(self.last());
        }
        let layout = self.surveyor.layout(sounding, self.shift_spacing);
        let (survey, roughness) = self.survey(sounding, &layout);
        let detected = survey.p_value <= self.false_alarm_rate;
        let is_adapted = detected
            && roughness.is_some_and(|roughness| self.adaptive.refine(&self.rows, &layout, &survey, roughness));

        let (lag, mut noise_gain) = (repeats::lag(sounding), 0.0);
        for comb in 0..sounding.leading_ports().len() {
            let filter =
                if is_adapted { self.adaptive.design(sounding, &layout, comb) } else { self.cubic.of(sounding, comb) };
            noise_gain = filter.noise_gain;
            for (at, symbol) in sounding.symbols().iter().enumerate() {
                let out = match lag {
                    Some(_) => self.repeats.of(sounding, at),
                    None => self.matrices.of(sounding.prb_range(symbol)),
                };
                filter.apply(sounding, &mut self.rows, (comb, at), out);
            }
        }
        let turns = lag.map(|lag| self.repeats.merge(sounding, lag, &mut self.matrices));
        let powers = self.matrices.finish(sounding, &self.rows, survey.noise.power, noise_gain);

        // A slot lasts as long as 15 symbols without their prefixes.
        let symbols_per_s = spacing_hz * self.shape.symbols as f32 / 15.0;
        self.measurements = Measurements {
            detected,
            timing_offset_s: (survey.delay / (f64::from(spacing_hz) * sounding.comb.size() as f64)) as f32,
            frequency_offset_hz: turns.filter(|_| lag == Some(1)).map(|turns| turns * symbols_per_s),
            ..powers
        };
        Ok(self.last())
    }

    /// The last estimate.
    pub fn last(&self) -> ChannelEstimate<'_> {
        self.matrices.view(self.measurements)
    }

    /// Surveys the rows and clears them of tones. If they are still too rough for the cubic filter, it says how rough, and
    /// leaves their spectrum in the adaptive one.
    fn survey(&mut self, sounding: &Sounding, layout: &Layout) -> (Survey, Option<f32>) {
        let mut rounds = 0..MAX_ERASURE_ROUNDS;
        loop {
            let survey = self.surveyor.run(sounding, &mut self.rows, layout);
            let Some(roughness) = self.roughness.beyond_noise(sounding, &self.rows, &survey) else {
                return (survey, None);
            };
            self.adaptive.fit(sounding, self.surveyor.profile(), layout, &survey);
            if rounds.next().is_none() || !self.adaptive.erase_tones(&mut self.rows, layout) {
                return (survey, Some(roughness));
            }
        }
    }
}

/// Returns `shifts` if a receiver can be told of that spacing. `clause` defines the cyclic shifts.
pub(crate) fn check_shift_spacing(shifts: u8, clause: &'static str) -> Result<u8, Error> {
    check_range("shift_spacing", shifts, 1..=Comb::Four.shifts() as u8, clause).map(|()| shifts)
}
