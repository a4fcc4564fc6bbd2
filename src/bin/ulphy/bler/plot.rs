//! Draws a sweep's error rates on a logarithmic axis.

use super::columns::Point;
use crate::figure::Figure;
use crate::figure::axis::Axis;
use crate::figure::chart::{self, Series};

/// A curve for each rate. A rate of 0 has no place on the axis, and is left out.
fn curves(points: &[Point]) -> Vec<Series> {
    let mut curves: Vec<Series> = Vec::new();
    for (at, (name, _)) in points.iter().take(1).flat_map(|point| &point.rates).enumerate() {
        let place = |point: &Point| Some((point.snr_db, point.rates[at].1.filter(|&rate| rate > 0.0)?));
        let curve: Vec<_> = points.iter().filter_map(place).collect();
        // Of two equal curves, one would hide the other.
        match curves.iter_mut().find(|(_, earlier)| *earlier == curve) {
            Some((names, _)) => *names += &format!(", {name}"),
            None => curves.push((name.clone(), curve)),
        }
    }
    curves.retain(|(_, curve)| !curve.is_empty());
    curves
}

pub fn draw(title: &str, points: &[Point]) -> Figure {
    let curves = curves(points);
    let least = curves.iter().flat_map(|(_, curve)| curve).fold(0.1, |least, &(_, rate)| rate.min(least));
    let snrs = points.iter().map(|point| point.snr_db);
    let snr_axis = Axis::linear("SNR (dB)", snrs.clone().fold(f64::MAX, f64::min), snrs.fold(f64::MIN, f64::max));
    chart::draw(title, &snr_axis, &Axis::logarithmic("error rate", least.log10().floor() as i32, 0), &curves)
}
