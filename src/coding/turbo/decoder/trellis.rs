//! Max-log-MAP decoding of one constituent code (TS 36.212 Figure 5.1.3-2), in all windows at once.
//!
//! A state has the shift register's newest bit in its MSB. A branch metric is the sum of the LLRs of the branch's bits
//! that are 0.

use bytemuck::{Zeroable, cast_slice_mut};

use super::received::Tail;
use super::row::{MAX_WINDOWS, Row, RowSimd};
use super::windows::{MAX_STEPS, Windows};
use crate::simd::WordSimd;

const STATES: usize = 8;

/// The rows for the forward metrics of every other step. Working out the rest again is quicker than storing them.
pub(super) const HISTORY_ROWS: usize = STATES * MAX_STEPS / 2;

/// The greatest magnitude of an input bit's prior.
pub(super) const MAX_PRIOR: i16 = 1152;

/// The most that one step changes a metric by, or the difference between two.
const MAX_GAIN: i16 = MAX_PRIOR + 128;

/// Three steps lead from any state to any other, so metrics lie no further apart than this.
const MAX_SPREAD: i16 = 3 * MAX_GAIN;

/// The steps after which metrics are normalised.
const NORMALIZE_EVERY: usize = 8;

// A forward and a backward metric add up without wrapping.
const _: () = assert!(2 * (MAX_SPREAD as usize + NORMALIZE_EVERY * MAX_GAIN as usize) < 1 << 15);

type Metrics<S> = [<S as WordSimd>::Words; STATES];

/// The state that follows `state` on `input`, and the parity bit.
#[inline(always)]
const fn branch(state: usize, input: usize) -> (usize, usize) {
    let entering = input ^ feedback(state);
    (entering << 2 | state >> 1, (entering ^ state ^ state >> 2) & 1)
}

/// What is added to the input on its way into the register.
#[inline(always)]
const fn feedback(state: usize) -> usize {
    (state ^ state >> 1) & 1
}

/// The metrics with which each window begins and ends. Its neighbours supply them, from one pass to the next.
#[derive(Clone, Debug)]
pub(super) struct Edges {
    first: [Row; STATES],
    last: [Row; STATES],
}

impl Edges {
    /// Knows only that the encoder starts in the zero state, and returns there by `tail`.
    #[inline(always)]
    pub fn new(windows: Windows, tail: &Tail) -> Self {
        let mut edges = Self { first: Zeroable::zeroed(), last: Zeroable::zeroed() };
        for start in 0..STATES {
            edges.first[start].0[0] = if start == 0 { 0 } else { -MAX_SPREAD };
            let (mut state, mut metric) = (start, 0);
            for &[x, z] in tail {
                let input = feedback(state);
                let (next, parity) = branch(state, input);
                metric -= i16::from(x) * input as i16 + i16::from(z) * parity as i16;
                state = next;
            }
            edges.last[start].0[windows.count - 1] = metric;
        }
        edges
    }

    /// Hands the metrics that each window's passes arrived at to its neighbours.
    #[inline(always)]
    fn pass_on(&mut self, windows: Windows, arrived: &Self) {
        for state in 0..STATES {
            self.first[state].0[1..].copy_from_slice(&arrived.last[state].0[..MAX_WINDOWS - 1]);
            let last = &mut self.last[state].0;
            let end = last[windows.count - 1];
            last[..MAX_WINDOWS - 1].copy_from_slice(&arrived.first[state].0[1..]);
            last[windows.count - 1] = end;
        }
    }
}

/// What is known of the bits of one constituent code.
#[derive(Clone, Copy)]
pub(super) struct Trellis<'a> {
    pub windows: Windows,
    /// The a priori LLR of each input bit, from the channel and the other decoder.
    pub priors: &'a [Row],
    /// The LLR of each parity bit, which is in the high byte after a left shift by `parity_shift`.
    pub parity: &'a [Row],
    pub parity_shift: i16,
}

impl Trellis<'_> {
    /// Writes the posterior of each input bit. First the metrics at each window's edges are trained over `run_up` steps
    /// of its neighbours.
    #[inline(always)]
    pub fn decode<S: RowSimd>(
        self,
        simd: S,
        mut run_up: usize,
        edges: &mut Edges,
        history: &mut [Row],
        posteriors: &mut [Row],
    ) {
        let history = cast_slice_mut::<_, S::Words>(history).as_chunks_mut().0;
        let mut arrived = edges.clone();
        loop {
            // The steps that do not fill a window come first, and then whole windows.
            let steps = run_up.checked_sub(1).map(|rest| rest % self.windows.steps + 1);
            for group in 0..self.windows.groups::<S>() {
                let (first, last) = (load(simd, &edges.first, group), load(simd, &edges.last, group));
                let (last, first) = match steps {
                    Some(steps) => self.run_up(simd, group, steps, first, last),
                    None => (
                        self.forward(simd, group, first, history),
                        self.backward(simd, group, last, history, posteriors),
                    ),
                };
                for state in 0..STATES {
                    simd.set(&mut arrived.first[state], group, first[state]);
                    simd.set(&mut arrived.last[state], group, last[state]);
                }
            }
            edges.pass_on(self.windows, &arrived);
            let Some(steps) = steps else { return };
            run_up -= steps;
        }
    }

    #[inline(always)]
    fn gains<S: RowSimd>(self, simd: S, group: usize, step: usize) -> BranchMetrics<S> {
        let input = simd.get(&self.priors[step], group);
        let parity = simd.shr(simd.shl(simd.get(&self.parity[step], group), self.parity_shift), 8);
        BranchMetrics { simd, input, parity, both: simd.add(input, parity) }
    }

    /// Carries `alpha` over each window's last `steps`, and `beta` over its first.
    #[inline(always)]
    fn run_up<S: RowSimd>(
        self,
        simd: S,
        group: usize,
        steps: usize,
        mut alpha: Metrics<S>,
        mut beta: Metrics<S>,
    ) -> (Metrics<S>, Metrics<S>) {
        let skipped = self.windows.steps - steps;
        if skipped > 0 {
            // Nothing is known of the state inside a window.
            (alpha, beta) = ([simd.splat(0); STATES], [simd.splat(0); STATES]);
        }
        for step in 0..steps {
            if step % NORMALIZE_EVERY == 0 {
                (alpha, beta) = (normalize(simd, alpha), normalize(simd, beta));
            }
            alpha = self.gains(simd, group, skipped + step).forward(&alpha);
            beta = best(simd, &self.gains(simd, group, steps - 1 - step).onward(&beta));
        }
        (alpha, beta)
    }

    #[inline(always)]
    fn forward<S: RowSimd>(
        self,
        simd: S,
        group: usize,
        mut alpha: Metrics<S>,
        history: &mut [Metrics<S>],
    ) -> Metrics<S> {
        let steps = self.windows.steps;
        for (pair, kept) in history[..steps.div_ceil(2)].iter_mut().enumerate() {
            if 2 * pair % NORMALIZE_EVERY == 0 {
                alpha = normalize(simd, alpha);
            }
            *kept = alpha;
            alpha = self.gains(simd, group, 2 * pair).forward(&alpha);
            if 2 * pair + 1 < steps {
                alpha = self.gains(simd, group, 2 * pair + 1).forward(&alpha);
            }
        }
        alpha
    }

    #[inline(always)]
    fn backward<S: RowSimd>(
        self,
        simd: S,
        group: usize,
        mut beta: Metrics<S>,
        history: &[Metrics<S>],
        posteriors: &mut [Row],
    ) -> Metrics<S> {
        beta = normalize(simd, beta);
        let steps = self.windows.steps;
        for (pair, alpha) in history[..steps.div_ceil(2)].iter().enumerate().rev() {
            let (step, gains) = (2 * pair, self.gains(simd, group, 2 * pair));
            if step + 1 < steps {
                let posterior = self.gains(simd, group, step + 1).backward(&gains.forward(alpha), &mut beta);
                simd.set(&mut posteriors[step + 1], group, posterior);
            }
            simd.set(&mut posteriors[step], group, gains.backward(alpha, &mut beta));
            if step % NORMALIZE_EVERY == 0 {
                beta = normalize(simd, beta);
            }
        }
        beta
    }
}

/// The branch metrics of one step.
struct BranchMetrics<S: RowSimd> {
    simd: S,
    input: S::Words,
    parity: S::Words,
    both: S::Words,
}

impl<S: RowSimd> BranchMetrics<S> {
    /// `metric` and the gain of the branch that leaves `state` on `input`.
    #[inline(always)]
    fn add(&self, metric: S::Words, state: usize, input: usize) -> S::Words {
        match (input, branch(state, input).1) {
            (0, 0) => self.simd.add(metric, self.both),
            (0, _) => self.simd.add(metric, self.input),
            (_, 0) => self.simd.add(metric, self.parity),
            _ => metric,
        }
    }

    /// The forward metrics after this step.
    #[inline(always)]
    fn forward(&self, alpha: &Metrics<S>) -> Metrics<S> {
        let mut after = *alpha;
        for (next, metric) in after.iter_mut().enumerate() {
            let (even, odd, entering) = (2 * next % STATES, 2 * next % STATES + 1, next >> 2);
            let from_even = self.add(alpha[even], even, entering ^ feedback(even));
            *metric = self.simd.max(from_even, self.add(alpha[odd], odd, entering ^ feedback(odd)));
        }
        after
    }

    /// Takes `beta` back over this step, and returns the posterior of its input bit.
    #[inline(always)]
    fn backward(&self, alpha: &Metrics<S>, beta: &mut Metrics<S>) -> S::Words {
        let (simd, onward) = (self.simd, self.onward(beta));
        *beta = best(simd, &onward);
        simd.sub(best_path(simd, alpha, &onward[0]), best_path(simd, alpha, &onward[1]))
    }

    /// The metric of the best way to the end from each state, for an input of 0 and of 1.
    #[inline(always)]
    fn onward(&self, beta: &Metrics<S>) -> [Metrics<S>; 2] {
        let (mut zero, mut one) = (*beta, *beta);
        for state in 0..STATES {
            zero[state] = self.add(beta[branch(state, 0).0], state, 0);
            one[state] = self.add(beta[branch(state, 1).0], state, 1);
        }
        [zero, one]
    }
}

#[inline(always)]
fn load<S: RowSimd>(simd: S, rows: &[Row; STATES], group: usize) -> Metrics<S> {
    let mut metrics = [simd.splat(0); STATES];
    for (metric, row) in metrics.iter_mut().zip(rows) {
        *metric = simd.get(row, group);
    }
    metrics
}

#[inline(always)]
fn normalize<S: RowSimd>(simd: S, mut metrics: Metrics<S>) -> Metrics<S> {
    let origin = metrics[0];
    for metric in &mut metrics {
        *metric = simd.sub(*metric, origin);
    }
    metrics
}

/// The better of two metrics for each state.
#[inline(always)]
fn best<S: RowSimd>(simd: S, [zero, one]: &[Metrics<S>; 2]) -> Metrics<S> {
    let mut metrics = *zero;
    for (metric, &other) in metrics.iter_mut().zip(one) {
        *metric = simd.max(*metric, other);
    }
    metrics
}

/// The metric of the best path through any state.
#[inline(always)]
fn best_path<S: RowSimd>(simd: S, before: &Metrics<S>, after: &Metrics<S>) -> S::Words {
    let mut path = simd.add(before[0], after[0]);
    for state in 1..STATES {
        path = simd.max(path, simd.add(before[state], after[state]));
    }
    path
}
