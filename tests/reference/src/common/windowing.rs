//! Windowing, as docs/emissions.md defines it: the sum of each symbol's endless signal times a window of its own.

use std::f64::consts::PI;
use std::ops::Range;

use num_complex::Complex64;

/// Windows `plain`, in which the symbols that carry anything take these `spans`.
///
/// A symbol ends with one `period` of its signal, and is `sign` times itself a period later. `reach` is how many samples
/// a ramp reaches into a symbol.
pub fn windowed(plain: &[Complex64], spans: &[Range<usize>], period: usize, sign: f64, reach: usize) -> Vec<Complex64> {
    let (period, reach) = (period as i64, reach as i64);
    // A raised cosine of `len` samples that lie strictly between 0 and 1, the first of them at n = 0.
    let ramp = |n: i64, len: i64| 0.5 - 0.5 * (PI * (n + 1).clamp(0, len + 1) as f64 / (len + 1) as f64).cos();
    // The window `inward` samples from a symbol's first or last.
    let edge = |inward: i64, has_neighbour| match has_neighbour {
        true => ramp(inward + reach, 2 * reach),
        false => ramp(inward, reach),
    };
    let mut sum = vec![Complex64::ZERO; plain.len()];
    for span in spans {
        let follows = spans.iter().any(|other| other.end == span.start);
        let precedes = spans.iter().any(|other| other.start == span.end);
        let (start, end) = (span.start as i64, span.end as i64);
        for n in (start - period).max(0)..(end + period).min(plain.len() as i64) {
            let (periods, within) = ((n - end).div_euclid(period) + 1, (n - end).rem_euclid(period));
            let signal = plain[(end - period + within) as usize] * sign.powi(periods as i32);
            sum[n as usize] += signal * edge(n - start, follows) * edge(end - 1 - n, precedes);
        }
    }
    sum
}
