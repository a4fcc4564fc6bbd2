//! Formats 2, 2a and 2b: decodes a user's cyclic shift, and measures the noise in what the codeword leaves unexplained.

use std::array::from_fn;
use std::f32::consts::{FRAC_PI_2, FRAC_PI_8};

use num_complex::Complex32;

use super::Reception;
use super::llrs::quantize;
use crate::coding::short::Candidate;
use crate::lte::pucch::Plan;
use crate::lte::pucch::codeword::{Code, Uci};
use crate::lte::pucch::covers::ack_point;
use crate::lte::pucch::factors::{self, FORMAT2_POINTS, Factors};
use crate::lte::pucch::plan::SlotSymbols;
use crate::receive::MAX_ANTENNAS;
use crate::receive::p_value::{self, Energy, quantile};
use crate::receive::pucch::channel::rotation;
use crate::receive::pucch::elements::NOISE_FLOOR;
use crate::receive::pucch::multiplex::{Layout, Multiplex, Place, Trace, User};
use crate::simd::Isa;

/// A fit that leaves less than this fraction of the energy unexplained needs no second look.
const GOOD_FIT: f32 = 0.02;
/// A CFO is tried if the DM-RS puts it this many standard deviations from the expected one. Those that the DM-RS does
/// not show are tried this many radians per symbol from it, a little over a quarter of the subcarrier spacing.
const LIKELY_CFO: f32 = 2.0;
const REACH: f32 = 1.8;
/// It is kept if it explains this many times the noise power more. Noise gains from that choice as it would from this
/// many times as many signals.
const CFO_GAIN: f32 = 6.0;
const CFO_CHOICES: u32 = 8;
/// Two estimates of the noise are pooled unless they lie this many standard deviations apart.
const INCONSISTENT: f32 = 3.0;
/// Leakage matches a codeword at most this many times as well as noise does, since all users send the same DM-RS.
const LIKENESS: f32 = 4.0;

/// The values of one user's cyclic shift.
struct Column<'a> {
    isa: Isa,
    plan: &'a Plan,
    symbols: SlotSymbols,
    code: Code,
    scrambling: u64,
    antennas: usize,
    /// By slot, antenna and symbol.
    values: [[Factors; MAX_ANTENNAS]; 2],
    energy: f32,
}

/// The most likely codeword for one HARQ-ACK on the DM-RS and one CFO.
#[derive(Clone, Copy)]
struct Fit {
    ack: u32,
    phase_step: f32,
    candidate: Candidate,
    /// Its signal in each slot, at unit energy.
    signals: [Factors; 2],
    /// The energy that it leaves unexplained.
    residual: f32,
}

/// The plan's user, whose CFO is expected to be `step`.
#[inline]
pub(super) fn user(plan: &Plan, step: f32) -> User {
    User {
        signals: [plan.resource.slots.map(|own| Place { shift: own.shift, ..Place::default() })].into_iter().collect(),
        step,
    }
}

/// Receives the correlated `users` at a false-alarm `rate`. `plan` gives the plan of each, and `report` takes its result.
pub(super) fn receive<'a>(
    (isa, multiplex, layout): (Isa, &mut Multiplex, &Layout),
    (users, plan): (&[User], impl Fn(usize) -> &'a Plan),
    rate: f64,
    mut report: impl FnMut(usize, Reception),
) {
    let mut separated = None;
    for is_second_look in [false, true] {
        let mut is_any_doubtful = false;
        for (index, user) in users.iter().enumerate() {
            if let Some(noise) = separated {
                if !multiplex.is_doubtful(index) {
                    continue;
                }
                multiplex.isolate(layout, user, noise);
            }
            let (column, places) =
                (Column::new(isa, plan(index), multiplex, layout.elements.antennas), &user.signals[0]);
            let floor = separated.unwrap_or_else(|| multiplex.noise(places));
            let fit = column.best_fit(user.step, floor.mean(), users.len());
            let residual = column.noise(&fit);
            let signal = Energy { sum: (column.energy - fit.residual).max(0.0), terms: 2 * column.antennas };

            // Every cyclic shift may have a user, so those that seem empty count only if they agree with the residual.
            let bound = |deviations| floor.mean() * quantile(residual.terms, deviations);
            let (least, most) = (bound(-INCONSISTENT), bound(INCONSISTENT));
            let is_consistent = (least..most).contains(&residual.mean());
            let noise = if is_consistent {
                Energy { sum: residual.sum + floor.sum, terms: residual.terms + floor.terms }
            } else {
                residual
            };
            let choices = if fit.phase_step == user.step { 1 } else { CFO_CHOICES };
            let signals =
                choices << (column.code.message_bits() + usize::from(column.plan.grant.format.modulated_bits()));
            let passes = |leakage: f32| {
                let background = Energy { sum: noise.sum + LIKENESS * leakage * noise.terms as f32, ..noise };
                p_value::is_significant(signal, multiplex.for_test(background), rate / f64::from(signals))
            };
            // A residual far below the other cyclic shifts means a full PRB, where any of it may be leakage.
            let (possible, excess) =
                (multiplex.leakage(layout, places, false).across_shifts, residual.mean() - floor.mean());
            let detected = passes(if residual.mean() < least {
                residual.mean() / LIKENESS
            } else {
                possible.min(excess).max(0.0)
            });
            if !is_second_look {
                let is_weak = possible > floor.mean() && signal.mean() < possible * column.symbols.len as f32;
                let is_doubtful = is_weak && excess > 0.0 && (detected || residual.mean() >= most);
                multiplex.set_doubt(index, is_doubtful);
                if is_doubtful {
                    is_any_doubtful = true;
                    continue;
                }
            }

            let trace =
                |slot: usize| Trace { place: places[slot], signature: &fit.signals[slot][..column.symbols.len] };
            let traces = [trace(0), trace(1)];
            let measurements =
                multiplex.measure(layout, &traces, (fit.phase_step, noise.mean()), is_second_look, detected);
            let uci = Uci::split(fit.candidate.message, &column.plan.grant);
            report(
                index,
                Reception::new(column.plan, Uci { ack: uci.ack | fit.ack, ..uci }, fit.candidate.tied, measurements),
            );
        }
        if !is_any_doubtful {
            break;
        }
        separated = Some(multiplex.separate(layout, users));
    }
}

impl<'a> Column<'a> {
    #[inline(always)]
    fn new(isa: Isa, plan: &'a Plan, multiplex: &Multiplex, antennas: usize) -> Self {
        let (mut values, mut energy, symbols) = ([[Factors::default(); MAX_ANTENNAS]; 2], 0.0, plan.slot_symbols(0));
        for (slot, values) in values.iter_mut().enumerate() {
            let shift = usize::from(plan.resource.slots[slot].shift);
            for (values, columns) in values.iter_mut().zip(multiplex.columns(slot).chunks_exact(symbols.len)) {
                for (value, shifts) in values.iter_mut().zip(columns) {
                    *value = shifts[shift];
                    energy += value.norm_sqr();
                }
            }
        }
        Self {
            isa,
            plan,
            symbols,
            code: plan.code.unwrap_or(Code::Twenty(1)),
            scrambling: plan.scrambling(),
            antennas,
            values,
            energy,
        }
    }

    fn noise(&self, fit: &Fit) -> Energy {
        let terms = 2 * self.antennas * (self.symbols.len - 1);
        Energy { sum: fit.residual.max(NOISE_FLOOR * (terms as f32 + 10.0 * self.energy)), terms }
    }

    /// Tries each HARQ-ACK at the `expected` CFO, and then at the one that it implies, until a fit is good. If the best
    /// still leaves more than the `floor`, or so many `users` hide that, the CFOs that the DM-RS does not show follow.
    fn best_fit(&self, expected: f32, floor: f32, users: usize) -> Fit {
        let (acks, good) = (0..1 << self.plan.grant.format.modulated_bits(), GOOD_FIT * self.energy);
        let score = |ack: u32| self.dmrs_product(ack, expected).map_or(0.0, |(product, _)| product.re);
        let likeliest = acks.clone().skip(1).fold(0, |best, ack| if score(ack) > score(best) { ack } else { best });
        let mut best = self.fit(likeliest, expected);
        if best.residual <= good {
            return best;
        }
        for ack in acks.clone().filter(|&ack| ack != likeliest) {
            let next = self.fit(ack, expected);
            best = if next.residual < best.residual { next } else { best };
        }
        let steady = best;
        let try_step = |best: &mut Fit, ack: u32, offset: f32| {
            if best.residual > good && offset.abs() <= REACH {
                let next = self.fit(ack, expected + offset);
                if next.residual < best.residual
                    && steady.residual - next.residual > CFO_GAIN * self.noise(&next).mean()
                {
                    *best = next;
                }
            }
        };
        let shown = |ack: u32| {
            let (product, distance) = self.dmrs_product(ack, expected)?;
            let (angle, is_likely) = rotation(product, 2 * self.antennas, self.noise(&steady).mean(), LIKELY_CFO);
            Some((angle / distance as f32, is_likely))
        };
        for ack in acks.clone() {
            if let Some((offset, true)) = shown(ack) {
                try_step(&mut best, ack, offset);
            }
        }
        let left = self.noise(&best);
        if left.mean() > floor * quantile(left.terms, LIKELY_CFO) || users > 6 && best.residual > 0.2 * self.energy {
            for ack in acks {
                // The two DM-RS lie four symbols apart. The extended cyclic prefix has one.
                let (centre, spacing, reach) =
                    shown(ack).map_or((0.0, FRAC_PI_8 / 2.0, 9), |(offset, _)| (offset, FRAC_PI_2, 1));
                for multiple in (0..=reach).flat_map(|multiple: i8| [multiple, -multiple]).skip(1) {
                    try_step(&mut best, ack, centre + spacing * f32::from(multiple));
                }
            }
        }
        best
    }

    /// The sum over the branches of the second DM-RS, divided by the point of `ack` and by what a CFO of `step` adds,
    /// times the conjugate of the first; and the symbols from one to the other. The extended cyclic prefix has only one.
    fn dmrs_product(&self, ack: u32, step: f32) -> Option<(Complex32, usize)> {
        let mut dmrs = self.symbols.dmrs.iter();
        let (first, second) = (dmrs.next()?, dmrs.next()?);
        let branches = self.values.iter().flat_map(|slot| &slot[..self.antennas]);
        let product: Complex32 = branches.map(|values| values[second] * values[first].conj()).sum();
        let turn = if step == 0.0 { Complex32::ONE } else { Complex32::cis(step * (second - first) as f32) };
        Some((product * (ack_point(self.plan.grant.format.modulated_bits(), ack) * turn).conj(), second - first))
    }

    /// Estimates the channel from the DM-RS, decodes, and fits the channel again to the whole of the decoded signal.
    fn fit(&self, ack: u32, phase_step: f32) -> Fit {
        let (plan, symbols) = (self.plan, self.symbols);
        let point = ack_point(plan.grant.format.modulated_bits(), ack);
        let drift = (phase_step != 0.0).then(|| {
            let (turn, mut phasor) = (Complex32::cis(phase_step), Complex32::ONE);
            from_fn(|_| {
                phasor *= turn;
                phasor
            })
        });
        let drift: Option<Factors> = drift;
        let mut points = [[Complex32::ZERO; FORMAT2_POINTS]; 2];
        for (points, branches) in points.iter_mut().zip(&self.values) {
            for values in &branches[..self.antennas] {
                let values: Factors = drift.map_or(*values, |drift| from_fn(|at| values[at] * drift[at].conj()));
                let pilots = symbols.dmrs.iter().zip([Complex32::ONE, point.conj()]);
                let channel: Complex32 = pilots.map(|(at, factor)| values[at] * factor).sum();
                for (point, at) in points.iter_mut().zip(symbols.data.iter()) {
                    *point += values[at] * channel.conj();
                }
            }
        }
        let candidate = self.code.decode(self.isa, &quantize(&points, self.scrambling));

        let (codeword, scale) =
            (self.code.encode(candidate.message) ^ self.scrambling, (symbols.len as f32).sqrt().recip());
        let (mut signals, mut residual) = ([Factors::default(); 2], self.energy);
        for (slot, signal) in signals.iter_mut().enumerate() {
            let sent = factors::format2(plan, slot, codeword, point).map(|sent| sent * scale);
            *signal = drift.map_or(sent, |drift| from_fn(|at| sent[at] * drift[at]));
            for values in &self.values[slot][..self.antennas] {
                residual -=
                    values.iter().zip(&*signal).map(|(value, sent)| value * sent.conj()).sum::<Complex32>().norm_sqr();
            }
        }
        Fit { ack, phase_step, candidate, signals, residual: residual.max(0.0) }
    }
}
