//! The taps that give a UE's channel with the least mean square error. At the ends of a row they take what there is.

use arrayvec::ArrayVec;
use bytemuck::Zeroable;
use num_complex::Complex32;

use super::spectrum::Spectrum;
use crate::receive::sounding::Shape;
use crate::receive::sounding::filter::{Filter, Place, Taps, middle};
use crate::receive::sounding::rows::MARGIN;
use crate::signal::sounding::Sounding;
use crate::simd::{Aligned, Isa};

/// The PRBs that a filter spans, at most 24, and those of a period within the row and at either end.
const MAX_DESIGNS: usize = 48;

#[derive(Debug)]
pub(super) struct Wiener {
    isa: Isa,
    taps: Aligned<Taps>,
    places: Box<[Place]>,
}

impl Wiener {
    pub fn new(isa: Isa, shape: Shape) -> Self {
        Self { isa, taps: Aligned::zeroed(MAX_DESIGNS), places: vec![Place::default(); shape.n_prb.into()].into() }
    }

    /// The filter for the comb at `offset`, which has so many `ports`.
    pub fn design(&mut self, spectrum: &Spectrum, sounding: &Sounding, ports: usize, offset: u8) -> Filter<'_> {
        let (len, prbs) = (spectrum.inverse().rows().len() * ports, usize::from(sounding.prbs));
        // Where the PRB's middle lies among the taps of each design, which is exact, and its noise gain.
        let (mut designs, mut noise_gain) = (ArrayVec::<(f64, f32), MAX_DESIGNS>::new(), 0.0);
        for (prb, place) in self.places[..prbs].iter_mut().enumerate() {
            let middle = middle(sounding.comb, offset, prb);
            let centred = (middle - (len - ports - 1) as f64 / 2.0) as usize & !(ports - 1);
            let start = centred.min(sounding.len() - len);
            let within = middle - start as f64;
            let at = designs.iter().rposition(|design| design.0 == within).unwrap_or_else(|| {
                let taps = &mut self.taps[designs.len()];
                *taps = design(spectrum, ports, within);
                designs.push((within, taps.noise_gain()));
                designs.len() - 1
            });
            noise_gain += designs[at].1 / prbs as f32;
            *place = Place { start: (MARGIN + start) as u16, taps: at as u16 };
        }
        Filter { isa: self.isa, taps: &self.taps, len, places: &self.places[..prbs], is_periodic: false, noise_gain }
    }
}

/// Each class of elements is interpolated to `place`, and the ports are means over the classes.
fn design(spectrum: &Spectrum, ports: usize, place: f64) -> Taps {
    let (inverse, mut taps) = (spectrum.inverse(), Taps::zeroed());
    for class in 0..ports {
        let covariance = spectrum.own_covariance((place - class as f64) / ports as f64);
        let weights = inverse.conjugate_product(&covariance);
        for i in 0..inverse.rows().len() {
            let tap = weights.at(i) / ports as f64;
            taps.set(class + i * ports, Complex32::new(tap.re as f32, tap.im as f32));
        }
    }
    taps
}
