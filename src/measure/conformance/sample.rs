//! How many transmissions a rate takes: few where it is far from its limit.

use super::metric::Metric;
use crate::job::JobError;
use crate::measure::ErrorRates;

/// The sample is judged after an eighth of it, and each time that it has doubled.
const DOUBLINGS: u32 = 3;
/// A rate that lies so many standard errors from its limit is settled.
const STANDARD_ERRORS: f64 = 3.0;

/// The rate of `metric` over up to `blocks`. `simulate` counts so many blocks in a realisation of this number.
pub fn rate(
    metric: &Metric,
    blocks: u64,
    simulate: impl Fn(u64, u64) -> Result<ErrorRates, JobError>,
) -> Result<f64, JobError> {
    let mut total = ErrorRates::default();
    for batch in 0..=DOUBLINGS {
        let more = blocks.div_ceil(1 << (DOUBLINGS - batch)) - total.blocks;
        if more > 0 {
            total.add(&simulate(more, batch.into())?);
        }
        let independent = total.blocks as f64 / metric.blocks_per_event();
        let is_settled = |rate: f64| {
            let (events, allowed) = (rate * independent, metric.limit() * independent);
            (events - allowed).abs() > STANDARD_ERRORS * events.max(allowed).sqrt()
        };
        if metric.rate(&total).is_ok_and(is_settled) {
            break;
        }
    }
    metric.rate(&total)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn only_a_rate_near_its_limit_takes_the_whole_sample() {
        for (true_rate, taken) in [(0.0, 1600), (0.005, 6400), (0.009, 12_800), (0.0125, 12_800), (0.05, 1600)] {
            let sent = Cell::new(0);
            let simulate = |blocks: u64, _| {
                sent.set(sent.get() + blocks);
                let block_errors = (true_rate * blocks as f64).round() as u64;
                Ok(ErrorRates { blocks, block_errors, ..ErrorRates::default() })
            };
            assert!((rate(&Metric::ResidualBler, 12_800, simulate).unwrap() - true_rate).abs() < 1e-4);
            assert_eq!(sent.get(), taken, "{true_rate}");
        }
    }
}
