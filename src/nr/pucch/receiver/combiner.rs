//! What the slots of a repeated PUCCH have shown so far.

use num_complex::Complex32;

use crate::error::{Error, require};
use crate::nr::pucch::codeword::MAX_LABELS;
use crate::nr::pucch::repetition::CLAUSE;
use crate::nr::pucch::{Format, Plan, Repetition};
use crate::receive::p_value::Product;
use crate::receive::pucch::multiplex::{Detection, MAX_SIGNALS};
use crate::receive::{AntennaPowers, Hints, Measurements};
use crate::simd::Aligned;

/// Combines the slots of one repeated PUCCH, as a [`HarqBuffer`](crate::HarqBuffer) does the transmissions of a PUSCH.
///
/// Keep one for each repeated PUCCH in flight, and [`clear`](Self::clear) it before the next. It serves any format and
/// any receiver, and takes 30 kB.
#[derive(Clone, Debug)]
pub struct Combiner {
    /// That of the slots so far.
    content: Option<Content>,
    pub(super) hints: Hints,
    slots: u8,
    /// For each signal of format 0 or 1, its energy over the noise, summed over the slots.
    scores: [f32; MAX_SIGNALS],
    /// The slots' p-values: of each signal of format 0 or 1, or in the first place of the DM-RS of the others.
    p_values: [Product; MAX_SIGNALS],
    /// Each modulation symbol of formats 2 to 4 times its SINR, summed over the slots.
    points: Aligned<Complex32>,
    /// Those of each slot that held anything.
    measurements: arrayvec::ArrayVec<Measurements, { Repetition::MAX_SLOTS as usize }>,
}

/// What the repetitions of one PUCCH have in common, as far as combining needs it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Content {
    format: Format,
    scrambling_seed: u32,
    uci_bits: u16,
    sr_occasion: bool,
    codeword_bits: usize,
}

impl Default for Combiner {
    fn default() -> Self {
        Self::new()
    }
}

impl Combiner {
    /// An empty one. This allocates.
    pub fn new() -> Self {
        Self {
            content: None,
            hints: Hints::default(),
            slots: 0,
            scores: [0.0; _],
            p_values: [Product::default(); _],
            points: Aligned::zeroed(MAX_LABELS),
            measurements: arrayvec::ArrayVec::new(),
        }
    }

    /// Forgets every slot.
    pub fn clear(&mut self) {
        self.clear_with(&Hints::default());
    }

    /// The same, and keeps what the caller knows beforehand for all the slots of the next PUCCH.
    pub fn clear_with(&mut self, hints: &Hints) {
        self.hints = *hints;
        (self.content, self.slots, self.scores, self.p_values) = (None, 0, [0.0; _], [Product::default(); _]);
        self.measurements.clear();
    }

    /// How many slots it holds.
    pub fn slots(&self) -> u8 {
        self.slots
    }

    /// Counts a slot of `plan`, unless that cannot be a repetition of the slots so far.
    pub(super) fn admit(&mut self, plan: &Plan) -> Result<(), Error> {
        let (grant, is_coded) = (&plan.grant, plan.parts.is_some());
        let content = Content {
            format: grant.resource.format,
            scrambling_seed: if is_coded { plan.carrier.scrambling_seed(grant.rnti, grant.n_id) } else { 0 },
            uci_bits: grant.uci_bits,
            sr_occasion: grant.sr_occasion && grant.uci_bits > 0,
            codeword_bits: plan.codeword_bits(),
        };
        let is_same = self.content.is_none_or(|held| held == content);
        require(is_same, "combiner", "holds another PUCCH; clear it first", CLAUSE)?;
        // A grant of one slot, as `overlap::decide` makes them, does not tell how many there are.
        let most = if grant.repetition.slots > 1 { grant.repetition.slots } else { Repetition::MAX_SLOTS };
        require(self.slots < most, "combiner", "holds all the repetitions; clear it first", CLAUSE)?;
        if self.content.replace(content).is_none() {
            self.points[..plan.modulation_symbols()].fill(Complex32::ZERO);
        }
        self.slots += 1;
        Ok(())
    }

    /// Adds a slot of format 0 or 1, whose user has so many `signals`.
    pub(super) fn add_signals(&mut self, signals: usize, detection: &Detection) {
        for signal in 0..signals {
            self.scores[signal] += detection.score(signal);
            self.p_values[signal].add(detection.p_value(signal));
        }
        self.measurements.push(detection.measurements);
    }

    /// The most likely signal over all the slots, and its p-value, if any of them held anything.
    pub(super) fn best_signal(&self) -> Option<(usize, f64)> {
        let tested = (0..MAX_SIGNALS).filter(|&signal| !self.p_values[signal].is_empty());
        tested
            .max_by(|&a, &b| self.scores[a].total_cmp(&self.scores[b]))
            .map(|best| (best, self.p_values[best].p_value()))
    }

    /// Adds a slot of format 2, 3 or 4, whose DM-RS has this `p_value`.
    pub(super) fn add_points(&mut self, points: &[Complex32], p_value: f64, measurements: Measurements) {
        self.points.iter_mut().zip(points).for_each(|(sum, point)| *sum += point);
        self.p_values[0].add(p_value);
        self.measurements.push(measurements);
    }

    /// Writes the sum of all the slots to `points`, and gives the p-value of their DM-RS, if any of them held anything.
    pub(super) fn sum_points(&self, points: &mut [Complex32]) -> Option<f64> {
        points.copy_from_slice(&self.points[..points.len()]);
        (!self.p_values[0].is_empty()).then(|| self.p_values[0].p_value())
    }

    /// The mean of the slots' powers, and of their offsets weighted by SNR.
    pub(super) fn measurements(&self) -> Measurements {
        let (all, count) = (self.measurements.iter(), self.measurements.len().max(1) as f32);
        let weighted = |offset: fn(&Measurements) -> Option<f32>| {
            let terms = all.clone().filter_map(|slot| Some((offset(slot)?, 10_f32.powf(slot.snr_db() / 10.0))));
            let (sum, total) = terms.fold((0.0, 0.0), |sums, term| (sums.0 + term.0 * term.1, sums.1 + term.1));
            (total > 0.0).then(|| sum / total)
        };
        let mean = |power: &dyn Fn(&Measurements) -> f32| {
            all.clone().map(|slot| power(slot) / count).sum::<f32>().min(f32::MAX)
        };
        let antennas = all.clone().map(|slot| slot.antennas.len()).min().unwrap_or(0);
        let of_antenna = |at: usize| (mean(&|slot| slot.antennas[at].signal), mean(&|slot| slot.antennas[at].noise));
        Measurements {
            signal_power: mean(&|slot| slot.signal_power),
            noise_power: mean(&|slot| slot.noise_power),
            antennas: AntennaPowers::new((0..antennas).map(of_antenna)),
            timing_offset_s: weighted(|slot| Some(slot.timing_offset_s)).unwrap_or(0.0),
            frequency_offset_hz: weighted(|slot| slot.frequency_offset_hz),
            ..Measurements::default()
        }
    }
}
