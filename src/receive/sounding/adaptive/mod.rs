//! The filter for rough rows: Wiener's, for the spectrum that was measured, once tones have been erased.
//!
//! The ports of a comb are evenly spaced in delay. So each class of elements, by their number modulo the ports, is a
//! sequence with one spectrum, the sum of the ports', and the algebra is that of a single class.

mod spectrum;
mod toeplitz;
mod tones;
mod wiener;

use self::spectrum::Spectrum;
use self::toeplitz::MAX_ORDER;
use self::tones::Tones;
use self::wiener::Wiener;
use super::filter::Filter;
use super::profile::Profile;
use super::rows::Rows;
use super::survey::Survey;
use super::{Layout, Shape};
use crate::signal::sounding::Sounding;
use crate::simd::Isa;

/// The filter spans this many times n_SRS^cs,max elements, and so resolves about that part of a window.
const SPAN: usize = 6;
/// From this many bins in a window on, the tapered profile is as sharp as the filter can use.
const MIN_SHARP_WINDOW: usize = 8;
/// Up to this many bins for each port, the taper blurs much of the profile.
const MAX_BLURRED_STRIDE: usize = 24;
/// Between the two, the blur lies under the noise up to this SNR.
const MAX_BLURRED_SNR: f64 = 300.0;
/// In a narrow SRS, other UEs leak through the Wiener filter, while the cubic has exact zeros for those that are on time.
/// It keeps the lead while the roughness is under this share of their power.
const MIN_ROUGHNESS: f64 = 1e-3;

#[derive(Debug)]
pub(super) struct Adaptive {
    spectrum: Box<Spectrum>,
    tones: Tones,
    wiener: Wiener,
}

impl Adaptive {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        Self { spectrum: Box::new(Spectrum::new(isa)), tones: Tones::new(isa, shape), wiener: Wiener::new(isa, shape) }
    }

    /// Takes the spectrum from a tapered `profile`.
    pub fn fit(&mut self, sounding: &Sounding, profile: &Profile, layout: &Layout, survey: &Survey) {
        let order = (sounding.len().min(SPAN * sounding.comb.shifts()) / layout.ports).min(MAX_ORDER);
        self.spectrum.fit(order, profile, layout, survey);
    }

    /// Replaces the elements that the spectrum cannot explain, and says whether there were any.
    pub fn erase_tones(&mut self, rows: &mut Rows, layout: &Layout) -> bool {
        self.tones.erase(self.spectrum.inverse(), rows, layout.ports)
    }

    /// Sharpens the spectrum of a narrow SRS. False if the UE has no part in it, or if the cubic filter
    /// does better at this `roughness`.
    pub fn refine(&mut self, rows: &Rows, layout: &Layout, survey: &Survey, roughness: f32) -> bool {
        let others = self.spectrum.total_power() - self.spectrum.own_power();
        if layout.window() < MIN_SHARP_WINDOW && f64::from(roughness) < MIN_ROUGHNESS * others {
            return false;
        }
        let is_strong = self.spectrum.total_power() > MAX_BLURRED_SNR * f64::from(survey.noise.power);
        if layout.stride() <= MAX_BLURRED_STRIDE {
            self.spectrum.sharpen(rows, layout, survey, 4);
        } else if layout.window() < MIN_SHARP_WINDOW && is_strong {
            self.spectrum.sharpen(rows, layout, survey, 2);
        }
        self.spectrum.own_power() > 0.0
    }

    /// The filter for the first or second `comb` of `sounding`.
    pub fn design(&mut self, sounding: &Sounding, layout: &Layout, comb: usize) -> Filter<'_> {
        self.wiener.design(&self.spectrum, sounding, layout.ports, sounding.leading_ports()[comb].comb_offset)
    }
}
