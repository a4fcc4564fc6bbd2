//! The receiver's way from the grid to LLRs, a stage at a time.

use std::ops::Range;

use num_complex::Complex32;

use super::{Receiver, Reception};
use crate::error::{Error, check_len, check_range, require};
use crate::lte::pusch::plan::CodewordPlan;
use crate::lte::pusch::{Plan, Share};
use crate::lte::uci::Code;
use crate::receive::estimate::MAX_LAYERS;
use crate::receive::symbols::{Content, EqualizedSymbols, PuschChannel};
use crate::receive::{GridView, Hints, Measurements, Stage};
use crate::signal::{Modulation, SymbolSet, mapper};

const SPACING_HZ: f32 = 15e3;

/// The stages that [`receive`](Self::receive) goes through, as [NR's](crate::nr::pusch::Receiver::estimate) does. None
/// allocates.
impl Receiver {
    /// Estimates the channel, the interference and the offsets from the DM-RS. It starts a new transmission.
    ///
    /// A caller that only wants to know whether the UE sent, or its timing, can stop here.
    pub fn estimate(&mut self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<Measurements, Error> {
        let view = self.view(plan, "grid", grid)?;
        let rule = "is not in this PUSCH; use receive_with_dmrs_of or receive_equalized";
        require(plan.has_dmrs(), "dmrs", rule, "TS 36.211 §5.5.2.1.2")?;
        hints.check(SPACING_HZ)?;
        let unsent = self.channel.unsent_first_slot(plan, &view, hints);
        let measurements = self.channel.estimate(plan, &view, (plan.symbols.dmrs - unsent, 0), hints);
        self.start(plan, measurements, unsent);
        Ok(measurements)
    }

    /// Equalises the transmission that was just [estimated](Self::estimate), from the same `grid`.
    ///
    /// The measurements gain the EVM and the SINR after equalisation. If the DM-RS left the CFO in doubt, the data
    /// settles it, and the channel estimate follows.
    pub fn equalize(&mut self, grid: &[Complex32]) -> Result<Measurements, Error> {
        self.stage.check_may_equalize()?;
        let plan = self.plan;
        let view = self.view(&plan, "grid", grid)?;
        self.equalize_views(&view, Some(&view))?;
        Ok(self.measurements)
    }

    /// Turns the symbols that were just [equalised](Self::equalize) into descrambled LLRs.
    pub fn demap(&mut self) -> Result<Reception<'_>, Error> {
        self.stage.check_may_demap()?;
        let (plan, unsent) = (&self.plan, self.unsent);
        for (q, ((codeword, layers), streams)) in codewords(plan).zip(&mut self.streams).enumerate() {
            for (column, symbol) in plan.symbols.data.iter().enumerate() {
                self.symbols.demap(symbol, layers.clone(), streams.column_mut(codeword, column));
            }
            streams.descramble(plan, q);
            streams.erase(plan, codeword, unsent);
        }
        self.stage = Stage::Demapped;
        Ok(Reception { receiver: self })
    }

    /// In partial mode 1, whether the last estimate found the second slot alone.
    pub fn started_late(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// The channel of the last transmission. `None` before the first.
    pub fn channel(&self) -> Option<PuschChannel<'_>> {
        let (subcarriers, second_hop) = (self.plan.prbs.subcarriers(), second_hop(&self.plan));
        let (estimator, symbols) = (&self.channel.estimator, self.cell.symbols());
        let channel =
            PuschChannel { estimator, subcarriers, symbols, second_hop, pilots: self.plan.symbols.dmrs - self.unsent };
        (self.stage >= Stage::Estimated).then_some(channel)
    }

    /// The equalised symbols of `codeword` 0 or 1 of the last transmission. `None` until it is equalised, or if it has no
    /// such codeword.
    pub fn symbols(&self, codeword: usize) -> Option<EqualizedSymbols<'_>> {
        let (_, layers) = codewords(&self.plan).nth(codeword).filter(|_| self.stage >= Stage::Equalized)?;
        Some(self.symbols.of_codeword(layers).with_unsent(self.unsent & self.plan.symbols.data))
    }

    pub(super) fn view<'a>(
        &self,
        plan: &'a Plan,
        field: &'static str,
        grid: &'a [Complex32],
    ) -> Result<GridView<'a>, Error> {
        let (antennas, symbols, subcarriers) = (self.antennas.into(), self.cell.symbols(), self.cell.subcarriers());
        self.cell.check_same_grid(&plan.cell)?;
        check_range("layers", plan.layers(), 1..=self.max_layers, "the receiver's max_layers")?;
        check_len(field, grid.len(), antennas * symbols * subcarriers)?;
        let (prbs, second_hop) = (&plan.prbs, second_hop(plan));
        Ok(GridView { grid, antennas, symbols, subcarriers, spacing: SPACING_HZ, prbs, second_hop })
    }

    pub(super) fn start(&mut self, plan: &Plan, measurements: Measurements, unsent: SymbolSet) {
        (self.plan, self.measurements, self.unsent, self.stage) = (*plan, measurements, unsent, Stage::Estimated);
    }

    /// Without a grid that has the DM-RS, the constellation gives the gain.
    pub(super) fn equalize_views(&mut self, view: &GridView, dmrs_view: Option<&GridView>) -> Result<(), Error> {
        let (plan, mut modulations) = (&self.plan, [Modulation::Qpsk; MAX_LAYERS]);
        codewords(plan).for_each(|(codeword, layers)| modulations[layers].fill(codeword.modulation));
        let symbols = plan.symbols.data - self.unsent;
        let content = Content { symbols, full: symbols - plan.symbols.unsent, modulations, is_spread: true };
        let views = [view, dmrs_view.unwrap_or(view)];
        self.symbols.equalize(&mut self.channel.estimator, views, &content, &mut self.measurements)?;
        if dmrs_view.is_none() && self.measurements.detected {
            let gain = self.symbols.fit_gain();
            self.channel.estimator.rescale_identity(gain.recip(), &mut self.measurements);
        }
        self.symbols.review(&mut self.measurements);
        self.stage = Stage::Equalized;
        Ok(())
    }
}

fn second_hop(plan: &Plan) -> usize {
    plan.cell.symbols() >> u8::from(plan.prbs.hops())
}

/// Each codeword with its layers.
fn codewords(plan: &Plan) -> impl Iterator<Item = (&CodewordPlan, Range<usize>)> {
    plan.codewords.iter().flatten().scan(0, |first, codeword| {
        *first += codeword.layers;
        Some((codeword, *first - codeword.layers..*first))
    })
}

/// The expected power of a modulation symbol. One or two bits of HARQ-ACK or RI lie on the constellation's corners.
pub(super) fn mean_power(plan: &Plan) -> f32 {
    let on_corners = |code: Code, share: Share| if matches!(code, Code::Corners { .. }) { share.sent() } else { 0 };
    let count = on_corners(plan.ack_code(), plan.ack()) + on_corners(plan.ri_code(), plan.ri());
    let share = (count as f32 / plan.entries() as f32).min(1.0);
    let excess = |codeword: &CodewordPlan| {
        let corner = mapper::constellation(codeword.modulation).last().map_or(1.0, Complex32::norm_sqr);
        (corner - 1.0) * codeword.layers as f32
    };
    1.0 + share * plan.codewords.iter().flatten().map(excess).sum::<f32>() / f32::from(plan.layers())
}
