//! From the grid to the codeword's LLRs: the inverse of TS 38.211 §6.3.1.2 to §6.3.1.7.

use num_complex::Complex32;

use super::phase_tracker::PhaseTracker;
use crate::bits::llr::Llr;
use crate::error::Error;
use crate::nr::Carrier;
use crate::nr::pusch::{DmrsType, Plan, dmrs, ptrs};
use crate::receive::estimate::{Estimator, MAX_LAYERS, Pattern, Pilots};
use crate::receive::symbols::{Content, Symbols};
use crate::receive::{GridView, Hints, Measurements};
use crate::signal::SymbolSet;
use crate::simd::Isa;

#[derive(Debug)]
pub(super) struct Demodulator {
    pub estimator: Estimator,
    pub symbols: Symbols,
    /// Each DM-RS in turn, and then the hop's first, which the PT-RS repeats.
    dmrs: dmrs::Generator,
    low_papr: dmrs::LowPapr,
}

impl Demodulator {
    pub fn new(isa: Isa, carrier: &Carrier, antennas: usize, layers: usize) -> Result<Self, Error> {
        let subcarriers = carrier.subcarriers();
        Ok(Self {
            estimator: Estimator::new(isa, subcarriers, antennas, layers),
            symbols: Symbols::new(isa, carrier.n_prb, layers)?,
            dmrs: dmrs::Generator::new(isa, subcarriers),
            low_papr: dmrs::LowPapr::new(isa, subcarriers),
        })
    }

    pub fn estimate(&mut self, plan: &Plan, view: &GridView, hints: &Hints) -> Measurements {
        let config = &plan.grant.dmrs;
        let pilots = Pilots {
            symbols: plan.dmrs_starts,
            length: config.length.into(),
            pattern: if config.config_type == DmrsType::Type1 { Pattern::Comb } else { Pattern::Pairs },
            data_places: data_places(plan),
            layers: plan.layers(),
            lead: 0,
        };
        self.estimator.estimate(view, &pilots, hints, &mut |symbol, layer, out| {
            if plan.grant.transform_precoding {
                return self.low_papr.write(plan, symbol, self.symbols.precoder(), out);
            }
            if layer == 0 {
                self.dmrs.prepare(plan, symbol);
            }
            self.dmrs.write(plan, symbol, layer, out);
        })
    }

    /// Leaves the data and UCI of each symbol in `symbols`.
    pub fn equalize(&mut self, plan: &Plan, view: &GridView, measurements: &mut Measurements) -> Result<(), Error> {
        let (grant, places) = (&plan.grant, data_places(plan));
        let all = SymbolSet::span(grant.symbols.range());
        let (full, modulations) = (all - plan.dmrs_symbols, [grant.mcs.modulation; MAX_LAYERS]);
        let symbols = if places == 0 { full } else { all };
        let content = Content { symbols, full, modulations, is_spread: grant.transform_precoding };
        self.symbols.equalize(&mut self.estimator, [view, view], &content, measurements)?;

        if let Some(groups) = &plan.ptrs_groups {
            let mut tracker = PhaseTracker::new(groups, grant.mcs.modulation);
            for symbol in symbols.iter() {
                let (points, sinr) = self.symbols.points_mut(symbol);
                let len = tracker.correct(symbol, points, sinr[0]);
                self.symbols.truncate(symbol, len);
            }
        }
        if let Some(ptrs) = &plan.ptrs {
            self.follow_phase(plan, ptrs);
        }
        if !grant.transform_precoding {
            self.symbols.erase_hidden_tones(view, places);
        }
        symbols.iter().for_each(|symbol| self.remove_references(plan, symbol));
        self.symbols.review(measurements);
        Ok(())
    }

    /// Fills `codeword`, which is padded by `SLACK`, with LLRs that are still scrambled.
    pub fn demap(&mut self, plan: &Plan, codeword: &mut [Llr]) {
        let mut done = 0;
        for symbol in plan.grant.symbols.range() {
            done += self.symbols.demap(symbol, 0..plan.layers(), &mut codeword[done..]);
        }
    }

    /// Takes out the common phase error of each symbol with PT-RS, and of those that follow it before the next DM-RS.
    fn follow_phase(&mut self, plan: &Plan, ptrs: &ptrs::Pattern) {
        let mut phase = 0.0;
        for symbol in plan.grant.symbols.range() {
            if plan.starts_hop(symbol) {
                self.dmrs.prepare(plan, plan.dmrs_starts.first_from(symbol));
            }
            if plan.starts_hop(symbol) || plan.dmrs_symbols.contains(symbol) {
                phase = 0.0;
            }
            if ptrs.symbols.contains(symbol) {
                phase = self.common_phase(plan, ptrs, symbol);
            }
            if phase != 0.0 {
                self.symbols.multiply(symbol, Complex32::cis(-phase));
            }
        }
    }

    /// The phase error that the PT-RS shows, shrunk towards none where noise alone could explain it. Its REs get an SINR
    /// of 0, so that they are not taken for data with a tone.
    fn common_phase(&mut self, plan: &Plan, ptrs: &ptrs::Pattern, symbol: usize) -> f32 {
        let ((points, sinr), mut sum) = (self.symbols.points_mut(symbol), Complex32::ZERO);
        for (subcarrier, layer) in ptrs.places() {
            let (first, sent) =
                (subcarrier * plan.layers(), self.dmrs.value_at(plan.grant.dmrs.config_type, subcarrier));
            sum += points[first + layer] * sent.conj() * (sinr[first + layer] * ptrs.amplitude());
            sinr[first..][..plan.layers()].fill(0.0);
        }
        let (phase, variance) = (sum.arg(), 0.5 / sum.norm());
        if phase * phase > 2.0 * variance { phase - 2.0 * variance / phase } else { 0.0 }
    }

    /// Moves the symbol's data and UCI to the front.
    fn remove_references(&mut self, plan: &Plan, symbol: usize) {
        let (layers, (points, sinr)) = (plan.layers(), self.symbols.points_mut(symbol));
        if plan.dmrs_symbols.contains(symbol) {
            dmrs::gather_data(&plan.grant.dmrs, layers, points);
            dmrs::gather_data(&plan.grant.dmrs, layers, sinr);
        } else if let Some(ptrs) = plan.ptrs.as_ref().filter(|ptrs| ptrs.symbols.contains(symbol)) {
            ptrs.gather_data(layers, points);
            ptrs.gather_data(layers, sinr);
        } else {
            return;
        }
        let row = &plan.multiplexing().rows()[symbol - plan.grant.symbols.range().start];
        self.symbols.truncate(symbol, row.elements() * layers);
    }
}

/// The subcarriers of a PRB, a bit each, that have data in a DM-RS symbol (TS 38.214 §6.2.2).
fn data_places(plan: &Plan) -> u16 {
    match (plan.grant.dmrs.config_type, plan.grant.dmrs.cdm_groups_without_data) {
        (DmrsType::Type1, 1) => 0xaaa,
        (DmrsType::Type2, 1) => 0xf3c,
        (DmrsType::Type2, 2) => 0xc30,
        _ => 0,
    }
}
