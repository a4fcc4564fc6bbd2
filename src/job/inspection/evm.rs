//! Gathers a layer's points, and their errors by symbol and by subcarrier.

use std::collections::BTreeMap;

use num_complex::Complex32;
use rustfft::FftPlanner;

use super::{EqualizedLayer, Evm};
use crate::signal::mapper;
use crate::{Element, Modulation};

/// One modulation symbol as it was received.
pub(super) struct Point {
    pub value: Complex32,
    pub sinr: f32,
    pub element: Element,
    /// Its index among the layer's modulation symbols, which turns π/2-BPSK.
    pub index: usize,
}

/// A layer whose OFDM symbols are added in turn.
pub(super) struct LayerBuilder {
    layer: EqualizedLayer,
    /// With transform precoding.
    planner: Option<FftPlanner<f32>>,
    per_symbol: Sums,
    per_subcarrier: Sums,
}

impl LayerBuilder {
    pub fn new(modulation: Modulation, is_transform_precoded: bool) -> Self {
        let layer = EqualizedLayer {
            points: Vec::new(),
            sinr: Vec::new(),
            symbols: Vec::new(),
            subcarriers: Vec::new(),
            elements: Vec::new(),
            modulation,
            evm_per_symbol: Evm::default(),
            evm_per_subcarrier: Evm::default(),
        };
        let planner = is_transform_precoded.then(FftPlanner::new);
        Self { layer, planner, per_symbol: Sums::default(), per_subcarrier: Sums::default() }
    }

    /// Adds an OFDM symbol: each allocated subcarrier in rising order, with its point if it has one.
    pub fn add(&mut self, symbol: u16, row: &[(u16, Option<Point>)]) {
        let (layer, mut errors, mut count) = (&mut self.layer, vec![Complex32::ZERO; row.len()], 0);
        for (error, (subcarrier, point)) in errors.iter_mut().zip(row) {
            let Some(point) = point else { continue };
            layer.points.push(point.value);
            layer.sinr.push(point.sinr);
            layer.symbols.push(symbol);
            layer.subcarriers.push(*subcarrier);
            layer.elements.push(point.element);
            (*error, count) = (point.value - nearest(layer.modulation, point), count + 1);
            self.per_symbol.add(symbol, power(*error));
            if self.planner.is_none() {
                self.per_subcarrier.add(*subcarrier, power(*error));
            }
        }
        if let Some(planner) = self.planner.as_mut().filter(|_| count > 0) {
            // Dividing by the points, and not the DFT's size, makes up for the PT-RS's samples, which have no error here.
            planner.plan_fft_forward(errors.len()).process(&mut errors);
            for (&error, (subcarrier, _)) in errors.iter().zip(row) {
                self.per_subcarrier.add(*subcarrier, power(error) / f64::from(count));
            }
        }
    }

    pub fn finish(self) -> EqualizedLayer {
        let (evm_per_symbol, evm_per_subcarrier) = (self.per_symbol.rms(), self.per_subcarrier.rms());
        EqualizedLayer { evm_per_symbol, evm_per_subcarrier, ..self.layer }
    }
}

/// The squared errors at each place, and their number.
#[derive(Default)]
struct Sums(BTreeMap<u16, (f64, u32)>);

impl Sums {
    fn add(&mut self, place: u16, squared_error: f64) {
        let (sum, count) = self.0.entry(place).or_default();
        (*sum, *count) = (*sum + squared_error, *count + 1);
    }

    fn rms(&self) -> Evm {
        let rms = self.0.values().map(|&(sum, count)| (sum / f64::from(count)).sqrt() as f32).collect();
        Evm { places: self.0.keys().copied().collect(), rms }
    }
}

fn power(value: Complex32) -> f64 {
    f64::from(value.re).powi(2) + f64::from(value.im).powi(2)
}

pub(super) fn constellation(modulation: Modulation) -> &'static [Complex32] {
    mapper::constellation(if modulation == Modulation::Pi2Bpsk { Modulation::Qpsk } else { modulation })
}

/// The nearest that could have been sent in the place of `point` (TS 38.211 §5.1, TS 36.211 §7.1).
fn nearest(modulation: Modulation, &Point { value, index, .. }: &Point) -> Complex32 {
    if modulation == Modulation::Pi2Bpsk {
        let zero = mapper::constellation(modulation)[0] * if index % 2 == 0 { Complex32::ONE } else { Complex32::I };
        return zero * (value * zero.conj()).re.signum();
    }
    // The levels are the odd multiples of a unit, and the last label is a corner.
    let outermost = ((1 << (modulation.bits_per_symbol() / 2)) - 1) as f32;
    let unit = mapper::constellation(modulation).last().map_or(1.0, |corner| corner.re.abs()) / outermost;
    let level = |part: f32| unit * (2.0 * (0.5 * part / unit).floor() + 1.0).clamp(-outermost, outermost);
    Complex32::new(level(value.re), level(value.im))
}
