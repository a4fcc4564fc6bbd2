//! Channel estimation from the DM-RS, which in partial mode 1 also shows whether the first slot was sent.

use crate::lte::Cell;
use crate::lte::pusch::{Plan, dmrs};
use crate::receive::estimate::{Estimator, Pattern, Pilots};
use crate::receive::{GridView, Hints, Measurements};
use crate::signal::SymbolSet;
use crate::simd::Isa;

/// The first slot counts as sent if it has at least a quarter of the second slot's power, or half its amplitude.
const SENT_POWER_RATIO: f32 = 0.25;

#[derive(Debug)]
pub(super) struct Channel {
    pub estimator: Estimator,
    dmrs: dmrs::Generator,
}

impl Channel {
    pub fn new(isa: Isa, cell: &Cell, antennas: usize, layers: usize) -> Self {
        let subcarriers = cell.subcarriers();
        Self {
            estimator: Estimator::new(isa, subcarriers, antennas, layers),
            dmrs: dmrs::Generator::new(isa, subcarriers),
        }
    }

    /// Estimates the channel from `symbols`, which are some or all of the plan's DM-RS symbols. Their subframe
    /// starts `lead` symbols before the data's.
    pub fn estimate(
        &mut self,
        plan: &Plan,
        view: &GridView,
        (symbols, lead): (SymbolSet, usize),
        hints: &Hints,
    ) -> Measurements {
        let layers = usize::from(plan.layers());
        // The layers' cyclic shifts are a quarter turn apart from one RE of the sequence to the next. A slot or
        // subslot that DCI scheduled has two layers on each comb of IFDMA; any other PUSCH has all on one.
        let shares_comb = plan.grant.dmrs.ifdma && !dmrs::has_short_table(&plan.grant.timing);
        let pattern = match plan.grant.dmrs.ifdma {
            true if shares_comb && layers > 2 => Pattern::CrowdedComb,
            true => Pattern::Comb,
            false => Pattern::Dense,
        };
        let pilots = Pilots { symbols, length: 1, pattern, data_places: 0, layers, lead };
        self.estimator.estimate(view, &pilots, hints, &mut |symbol, layer, out| {
            self.dmrs.write(plan, usize::from(symbol >= view.symbols / 2), layer, out);
        })
    }

    /// The symbols of the first slot if the UE left it out after a failed LBT, else none.
    pub fn unsent_first_slot(&mut self, plan: &Plan, view: &GridView, hints: &Hints) -> SymbolSet {
        if plan.late_onset().is_none() {
            return SymbolSet::EMPTY;
        }
        let first_slot = SymbolSet::span(0..view.symbols / 2);
        let [first, second] = [plan.symbols.dmrs & first_slot, plan.symbols.dmrs - first_slot]
            .map(|symbols| self.estimate(plan, view, (symbols, 0), hints));
        // Another device that occupied the channel may be far stronger than the UE, but does not match the UE's DM-RS.
        let is_sent = first.detected && first.signal_power >= SENT_POWER_RATIO * second.signal_power;
        if is_sent || !second.detected { SymbolSet::EMPTY } else { first_slot }
    }
}
