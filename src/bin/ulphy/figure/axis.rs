//! An axis of a chart: its ends and its ticks.

use std::ops::Range;

pub struct Axis {
    pub name: &'static str,
    /// Turns a value into the coordinate that is linear along the axis.
    scale: fn(f64) -> f64,
    /// The coordinates of its ends.
    ends: Range<f64>,
    /// The value at each grid line, and the label of a major one.
    pub ticks: Vec<(f64, Option<String>)>,
}

impl Axis {
    /// An axis over `low..=high` and a margin, with about ten ticks.
    pub fn linear(name: &'static str, low: f64, high: f64) -> Self {
        let margin = if low < high { 0.02 * (high - low) } else { 1.0 };
        Self::between(name, low - margin..high + margin, 11)
    }

    /// An axis that is divided into at most so many `steps`, each 1, 2 or 5 times a power of ten.
    pub fn between(name: &'static str, ends: Range<f64>, steps: usize) -> Self {
        Self::stepped(name, ends.clone(), round_step(&ends, steps))
    }

    /// The same with ticks at whole numbers only.
    pub fn counting(name: &'static str, ends: Range<f64>, steps: usize) -> Self {
        Self::stepped(name, ends.clone(), round_step(&ends, steps).max(1.0))
    }

    /// An axis with a tick at each multiple of `step`.
    pub fn stepped(name: &'static str, ends: Range<f64>, step: f64) -> Self {
        let decimals = (-step.log10() - 0.1).ceil().max(0.0) as usize;
        let values = ((ends.start / step).ceil() as i64..=(ends.end / step).floor() as i64).map(|at| at as f64 * step);
        let ticks = values.map(|value| (value, Some(format!("{value:.decimals$}")))).collect();
        Self { name, scale: |value| value, ends, ticks }
    }

    /// An axis from 10^`lowest` to 10^`highest`, with a label at each power of ten.
    pub fn logarithmic(name: &'static str, lowest: i32, highest: i32) -> Self {
        let tick =
            |digit: u8, power: i32| (f64::from(digit) * 10f64.powi(power), (digit == 1).then(|| format!("1e{power}")));
        let decades = (lowest..highest).flat_map(|power| (1..10).map(move |digit| tick(digit, power)));
        let ticks = decades.chain([tick(1, highest)]).collect();
        Self { name, scale: f64::log10, ends: lowest.into()..highest.into(), ticks }
    }

    /// The same axis, running the other way.
    pub fn reversed(self) -> Self {
        Self { ends: self.ends.end..self.ends.start, ..self }
    }

    /// How many pixels along an axis of `length` pixels `value` lies. One beyond an end lies at that end.
    pub fn offset(&self, value: f64, length: usize) -> f64 {
        let offset = length as f64 * ((self.scale)(value) - self.ends.start) / (self.ends.end - self.ends.start);
        if offset > 0.0 { offset.min(length as f64) } else { 0.0 }
    }
}

fn round_step(ends: &Range<f64>, steps: usize) -> f64 {
    let least = (ends.end - ends.start) / steps.max(1) as f64;
    let power = 10f64.powf(least.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0)
}

#[test]
fn ticks_lie_at_round_values() {
    let labels = |axis: Axis| Vec::from_iter(axis.ticks.into_iter().filter_map(|(_, label)| label)).join(" ");
    assert_eq!(labels(Axis::linear("", -40.0, 10.0)), "-40 -35 -30 -25 -20 -15 -10 -5 0 5 10");
    assert_eq!(labels(Axis::linear("", -0.3, 0.3)), "-0.3 -0.2 -0.1 0.0 0.1 0.2 0.3");
    assert_eq!(labels(Axis::linear("", 3.0, 3.0)), "2.0 2.2 2.4 2.6 2.8 3.0 3.2 3.4 3.6 3.8 4.0");
    assert_eq!(labels(Axis::logarithmic("", -2, 0)), "1e-2 1e-1 1e0");
    assert_eq!(labels(Axis::counting("", 2.5..4.5, 10)), "3 4");
}
