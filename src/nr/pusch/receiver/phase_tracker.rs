//! Follows phase noise through despread symbols, by the PT-RS of transform precoding.
//!
//! The samples before the DFT are in time order, so each group of the PT-RS measures the phase at its own instant.
//! The phase that the groups share, and their departures from it, are each shrunk towards none where noise alone could
//! explain them. Straight lines join the groups.

use arrayvec::ArrayVec;
use num_complex::Complex32;

use crate::nr::pusch::ptrs::{Groups, MAX_GROUPS};
use crate::signal::{Modulation, mapper};

/// The samples that take one correction. Every symbol has whole steps.
const STEP: usize = 4;

/// The phase at the start of a step.
#[derive(Clone, Copy, Debug)]
struct Knot {
    step: usize,
    phase: f32,
}

/// One for each group, one for a tail that has wrapped round, and one for the symbol's end.
type Knots = ArrayVec<Knot, { MAX_GROUPS + 2 }>;

/// Corrects the symbols of one PUSCH, in rising order.
#[derive(Debug)]
pub(super) struct PhaseTracker<'a> {
    groups: &'a Groups,
    /// β′².
    power: f32,
    /// The last symbol with PT-RS, and the phase at its end. It serves the next symbol, if that has none.
    last: Option<(usize, f32)>,
}

impl<'a> PhaseTracker<'a> {
    pub fn new(groups: &'a Groups, modulation: Modulation) -> Self {
        let corner = mapper::constellation(modulation).last();
        Self { groups, power: corner.map_or(1.0, Complex32::norm_sqr), last: None }
    }

    /// Turns back the `points` of the slot's `symbol`, whose SINR is `sinr`, and moves its data and UCI to the front.
    /// Returns how many those are.
    pub fn correct(&mut self, symbol: usize, points: &mut [Complex32], sinr: f32) -> usize {
        if !self.groups.symbols.contains(symbol) {
            if let Some((_, phase)) = self.last.filter(|&(last, _)| last + 1 == symbol) {
                turn_back(&[Knot { step: points.len() / STEP, phase }], points);
            }
            return points.len();
        }
        let mut knots = self.measure(points, sinr);
        let end = self.close(&mut knots, points.len());
        self.last = Some((symbol, end));
        turn_back(&knots, points);
        self.groups.gather_data(points);
        points.len() - self.groups.elements()
    }

    /// The phase at each group.
    fn measure(&self, points: &[Complex32], sinr: f32) -> Knots {
        let (quadrants, mut indices) = (mapper::constellation(Modulation::Qpsk), 0..);
        let mut sums = ArrayVec::<_, MAX_GROUPS>::new();
        for group in self.groups.places() {
            let step = (group.start + group.end + STEP) / (2 * STEP);
            let sent = |m, index| quadrants[usize::from(self.groups.quadrant(index, m))];
            let sum: Complex32 = group.zip(&mut indices).map(|(m, index)| points[m] * sent(m, index).conj()).sum();
            sums.push((step, sum));
        }
        let total: Complex32 = sums.iter().map(|(_, sum)| sum).sum();
        let mut knots: Knots =
            sums.iter().map(|&(step, sum)| Knot { step, phase: (sum * total.conj()).arg() }).collect();

        // The variance that noise gives the common phase. That of one group is `count` times as large.
        let (variance, count) = (0.5 / (sinr * self.power * self.groups.elements() as f32), knots.len() as f32);
        let (common, spread) = (total.arg(), knots.iter().map(|knot| knot.phase * knot.phase).sum());
        let common = common * trust(common * common, variance);
        let weight = trust(spread, (count - 1.0) * count * variance);
        knots.iter_mut().for_each(|knot| knot.phase = common + weight * knot.phase);
        knots
    }

    /// Carries the `knots` on to the end of a symbol of `len` samples, and returns the latest phase.
    ///
    /// An FFT window that starts inside the CP takes the symbol's last samples from before its first. A group there then
    /// resembles the first group more than its own neighbour, whose phase holds until just before it.
    fn close(&self, knots: &mut Knots, len: usize) -> f32 {
        let steps = len / STEP;
        let ends_in_group = self.groups.places().last().is_some_and(|group| group.end == len);
        let last = knots[knots.len() - 1].phase;
        knots.push(Knot { step: steps, phase: last });
        match knots[..] {
            [head, .., before, tail, _] if ends_in_group && (last - head.phase).abs() < (last - before.phase).abs() => {
                let step = (steps - steps / 16).clamp(before.step, tail.step);
                knots.insert(knots.len() - 2, Knot { step, ..before });
                before.phase
            }
            _ => last,
        }
    }
}

/// The part to keep of an estimate whose square is `seen`, where noise alone would give `expected`.
fn trust(seen: f32, expected: f32) -> f32 {
    if seen > 2.0 * expected { 1.0 - 2.0 * expected / seen } else { 0.0 }
}

/// Takes the phase of the `knots` out of `points`. The first knot's phase holds from the start.
fn turn_back(knots: &[Knot], points: &mut [Complex32]) {
    let steps = points.as_chunks_mut::<STEP>().0;
    let mut from = Knot { step: 0, ..knots[0] };
    for &to in knots {
        let span = &mut steps[from.step..to.step];
        let slope = (to.phase - from.phase) / span.len().max(1) as f32;
        let (mut phasor, turn) = (Complex32::cis(-from.phase - 0.5 * slope), Complex32::cis(-slope));
        for step in span {
            *step = step.map(|point| point * phasor);
            phasor *= turn;
        }
        from = to;
    }
}
