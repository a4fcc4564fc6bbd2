//! The search for the SNR at which a requirement is just met.

use crate::job::JobError;

/// The search leaves the required SNR in steps of this size, and then halves the last.
const STEP_DB: f64 = 2.0;
const MAX_STEPS: u32 = 10;

/// The SNR nearest `start_db` at which a falling rate passes `limit`. It is `start_db` or less just if the rate there is
/// within the limit.
pub fn crossing(
    start_db: f64,
    limit: f64,
    rate_at: impl Fn(f64) -> Result<f64, JobError>,
) -> Result<Option<f64>, JobError> {
    let point = |snr_db| rate_at(snr_db).map(|rate| (snr_db, rate));
    let mut near = point(start_db)?;
    let is_met = near.1 <= limit;
    let has_crossed = |(_, rate): (f64, f64)| (rate <= limit) != is_met;
    let step = if is_met { -STEP_DB } else { STEP_DB };
    for _ in 0..MAX_STEPS {
        let far = point(near.0 + step)?;
        if has_crossed(far) {
            let middle = point(near.0 + step / 2.0)?;
            let (near, far) = if has_crossed(middle) { (near, middle) } else { (middle, far) };
            // A rate of 0 has no logarithm.
            let [from, to] = [near.1, far.1].map(|rate| (rate / limit).max(0.1).ln());
            return Ok(Some(near.0 + (far.0 - near.0) * from / (from - to)));
        }
        near = far;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_search_finds_the_crossing_from_either_side() {
        let rate_at = |snr_db: f64| Ok(0.01 * 10f64.powf((1.3 - snr_db) / 5.0));
        for start_db in [-4.0, 1.2, 1.4, 7.0] {
            assert!((crossing(start_db, 0.01, rate_at).unwrap().unwrap() - 1.3).abs() < 1e-9, "{start_db}");
        }
        assert_eq!(crossing(0.0, 0.01, |_| Ok(0.5)).unwrap(), None);
    }
}
