//! The fixed filter for a channel that is nearly flat.
//!
//! Elements that lie n_SRS^cs,max apart see every cyclic shift with the same phase. Each such class of elements is
//! interpolated to the PRB's middle by a cubic, and a DFT over the classes then parts the shifts. Together that is one
//! filter, with a flat top and a fourfold zero at every other shift.

use bytemuck::Zeroable;

use super::filter::{Filter, Place, Taps, middle};
use super::rows::MARGIN;
use crate::signal::sounding::{Comb, MAX_PORTS, Sounding};
use crate::simd::{Aligned, Isa};

/// The filters of every comb and offset.
#[derive(Debug)]
pub(super) struct Cubic {
    isa: Isa,
    taps: Aligned<Taps>,
    /// By comb, offset, and PRB of a period.
    places: [Box<[Place]>; Comb::ALL.len()],
    noise_gains: [f32; Comb::ALL.len()],
}

impl Cubic {
    pub fn new(isa: Isa) -> Self {
        let mut all = Vec::new();
        let places = Comb::ALL.map(|comb| {
            let place = |at: usize| {
                let (start, taps) = design(comb, (at / comb.size()) as u8, at % comb.size());
                all.push(taps);
                Place { start, taps: all.len() as u16 - 1 }
            };
            (0..comb.size() * comb.size()).map(place).collect::<Box<[_]>>()
        });
        let noise_gains = places.each_ref().map(|places| all[usize::from(places[0].taps)].noise_gain());
        Self { isa, taps: Aligned::from_slice(&all), places, noise_gains }
    }

    /// The filter for the first or second `comb` of `sounding`.
    pub fn of(&self, sounding: &Sounding, comb: usize) -> Filter<'_> {
        let (kind, offset) = (sounding.comb, usize::from(sounding.leading_ports()[comb].comb_offset));
        Filter {
            isa: self.isa,
            taps: &self.taps,
            len: len(kind),
            places: &self.places[kind as usize][offset * kind.size()..][..kind.size()],
            is_periodic: true,
            noise_gain: self.noise_gains[kind as usize],
        }
    }
}

/// Four elements of each class, and room to start on a multiple of four.
fn len(comb: Comb) -> usize {
    4 * comb.shifts() + MAX_PORTS
}

/// The taps of `prb`, and their start in a padded row.
fn design(comb: Comb, offset: u8, prb: usize) -> (u16, Taps) {
    let (shifts, middle) = (comb.shifts() as f64, MARGIN as f64 + middle(comb, offset, prb));
    let (start, mut taps) = ((middle - 2.0 * shifts + 1.0) as usize / MAX_PORTS * MAX_PORTS, Taps::zeroed());
    for at in 0..len(comb) {
        taps.set(at, ((lagrange(((start + at) as f64 - middle).abs() / shifts) / shifts) as f32).into());
    }
    (start as u16, taps)
}

/// The weight of a point at `distance` spacings in Lagrange's interpolation through the four nearest.
fn lagrange(distance: f64) -> f64 {
    let common = (distance - 1.0) * (distance - 2.0);
    match distance {
        ..1.0 => common * (distance + 1.0) / 2.0,
        1.0..2.0 => common * (3.0 - distance) / 6.0,
        _ => 0.0,
    }
}
