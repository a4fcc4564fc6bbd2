//! From the grid to the codeword's LLRs: the inverse of TS 38.211 §6.3.1.2 to §6.3.1.7.

use num_complex::Complex32;

use super::phase_tracker::PhaseTracker;
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::error::Error;
use crate::nr::Carrier;
use crate::nr::pusch::{DmrsType, Plan, dmrs, ptrs};
use crate::receive::demapper::demap;
use crate::receive::estimate::{Estimator, Pilots};
use crate::receive::{Despreader, GridView, Measurements};
use crate::simd::{Aligned, Isa};

#[derive(Debug)]
pub(super) struct Demodulator {
    isa: Isa,
    estimator: Estimator,
    despreader: Despreader,
    /// Each DM-RS in turn, and then the hop's first, which the PT-RS repeats.
    dmrs: dmrs::Generator,
    low_papr: dmrs::LowPapr,
    /// One symbol after equalisation, the layers interleaved.
    points: Aligned<Complex32>,
    sinr: Aligned<f32>,
}

impl Demodulator {
    pub fn new(isa: Isa, carrier: &Carrier, antennas: usize, layers: usize) -> Result<Self, Error> {
        let subcarriers = carrier.subcarriers();
        Ok(Self {
            isa,
            estimator: Estimator::new(isa, subcarriers, antennas, layers),
            despreader: Despreader::new(isa, carrier.n_prb, 1)?,
            dmrs: dmrs::Generator::new(isa, subcarriers),
            low_papr: dmrs::LowPapr::new(isa, subcarriers),
            points: Aligned::zeroed(layers * subcarriers + SLACK),
            sinr: Aligned::zeroed(layers * subcarriers + SLACK),
        })
    }

    /// Fills `codeword`, which is padded by `SLACK`, with LLRs that are still scrambled.
    pub fn demodulate(&mut self, plan: &Plan, view: &GridView, codeword: &mut [Llr]) -> Result<Measurements, Error> {
        let measurements = self.estimate(plan, view);
        let (modulation, mut done) = (plan.grant.mcs.modulation, 0);
        let mut tracker = plan.ptrs_groups.as_ref().map(|groups| PhaseTracker::new(groups, modulation));
        for (symbol, row) in plan.grant.symbols.range().zip(plan.multiplexing().rows()) {
            if plan.ptrs.is_some() && plan.starts_hop(symbol) {
                self.dmrs.prepare(plan, plan.dmrs_starts.first_from(symbol));
            }
            let (count, out) = (row.elements() * plan.layers(), &mut codeword[done..]);
            if count > 0 && plan.grant.transform_precoding {
                self.despreader.load(&mut self.estimator, view, symbol, 1)?;
                if let Some(tracker) = &mut tracker {
                    self.despreader.amend(|points, sinr| tracker.correct(symbol, points, sinr));
                }
                self.despreader.demap(0..1, modulation, out);
            } else if count > 0 {
                self.estimator.equalize(view, symbol, &mut self.points, &mut self.sinr);
                self.remove_references(plan, symbol);
                demap(self.isa, modulation, count, &self.points, &self.sinr, out);
            }
            done += count * modulation.bits_per_symbol();
        }
        Ok(measurements)
    }

    fn estimate(&mut self, plan: &Plan, view: &GridView) -> Measurements {
        let config = &plan.grant.dmrs;
        // A whole OCC, so that other users of the same CDM group fall away too.
        let cdm_span = match config.config_type {
            DmrsType::Type1 => 4,
            DmrsType::Type2 => 6,
        };
        let pilots =
            Pilots { symbols: plan.dmrs_starts, length: config.length.into(), cdm_span, layers: plan.layers() };
        self.estimator.estimate(view, &pilots, |symbol, layer, out| {
            if plan.grant.transform_precoding {
                return self.low_papr.write(plan, symbol, self.despreader.precoder(), out);
            }
            if layer == 0 {
                self.dmrs.prepare(plan, symbol);
            }
            self.dmrs.write(plan, symbol, layer, out);
        })
    }

    /// Moves the symbol's data and UCI to the front.
    fn remove_references(&mut self, plan: &Plan, symbol: usize) {
        let (layers, len) = (plan.layers(), plan.layers() * plan.prb_allocation.subcarriers());
        if plan.dmrs_symbols.contains(symbol) {
            dmrs::gather_data(&plan.grant.dmrs, layers, &mut self.points[..len]);
            dmrs::gather_data(&plan.grant.dmrs, layers, &mut self.sinr[..len]);
        } else if let Some(ptrs) = plan.ptrs.as_ref().filter(|ptrs| ptrs.symbols.contains(symbol)) {
            let correction = Complex32::cis(-self.common_phase(plan, ptrs));
            self.points[..len].iter_mut().for_each(|point| *point *= correction);
            ptrs.gather_data(layers, &mut self.points[..len]);
            ptrs.gather_data(layers, &mut self.sinr[..len]);
        }
    }

    /// The phase error that the PT-RS shows, shrunk towards none where noise alone could explain it.
    fn common_phase(&self, plan: &Plan, ptrs: &ptrs::Pattern) -> f32 {
        let mut sum = Complex32::ZERO;
        for (subcarrier, layer) in ptrs.places() {
            let (at, sent) =
                (subcarrier * plan.layers() + layer, self.dmrs.value_at(plan.grant.dmrs.config_type, subcarrier));
            sum += self.points[at] * sent.conj() * (self.sinr[at] * ptrs.amplitude());
        }
        let (phase, variance) = (sum.arg(), 0.5 / sum.norm());
        if phase * phase > 2.0 * variance { phase - 2.0 * variance / phase } else { 0.0 }
    }
}
