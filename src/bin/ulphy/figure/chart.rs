//! A chart of curves: its axes, grid lines and legend.

use std::ops::Range;

use super::colour::{self, BLACK, Colour};
use super::{Anchor, Bars, CHARACTER_WIDTH, Curve, Figure, LINE_HEIGHT};

const MARGIN: usize = 16;
const WIDTH: usize = 800;
/// The left edge and the size of the area inside the axes.
const LEFT: usize = 64;
const AREA: (usize, usize) = (704, 400);
const TICK: usize = 4;
/// The length of a curve's sample in the legend.
const SAMPLE: usize = 24;
const MAJOR_LINE: Colour = colour::grey(200);
const MINOR_LINE: Colour = colour::grey(238);
const COLOURS: [Colour; 7] =
    [colour::BLUE, colour::VERMILION, colour::GREEN, colour::PURPLE, colour::ORANGE, colour::SKY, BLACK];

/// A curve's name, and its points in the units of the axes.
pub type Series = (String, Vec<(f64, f64)>);

pub struct Axis {
    name: &'static str,
    /// Turns a value into the coordinate that is linear along the axis.
    scale: fn(f64) -> f64,
    /// The coordinates of its ends.
    ends: Range<f64>,
    /// The value at each grid line, and the label of a major one.
    ticks: Vec<(f64, Option<String>)>,
}

impl Axis {
    /// An axis over `low..=high` and a margin, with about ten ticks at multiples of 1, 2 or 5 times a power of ten.
    pub fn linear(name: &'static str, low: f64, high: f64) -> Self {
        let margin = if low < high { 0.02 * (high - low) } else { 1.0 };
        let ends = low - margin..high + margin;
        let least_step = (ends.end - ends.start) / 11.0;
        let power = 10f64.powf(least_step.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least_step).unwrap_or(10.0);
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

    /// How many pixels along an axis of `length` pixels `value` lies.
    fn offset(&self, value: f64, length: usize) -> f64 {
        length as f64 * ((self.scale)(value) - self.ends.start) / (self.ends.end - self.ends.start)
    }
}

/// Lays out from the top: the title, the axes with the curves, and the legend.
pub fn draw(title: &str, x_axis: &Axis, y_axis: &Axis, series: &[Series]) -> Figure {
    let mut figure = Figure { width: WIDTH, height: MARGIN, ..Figure::default() };
    figure.paragraph(MARGIN, title, true);
    figure.height += MARGIN / 2;
    figure.paragraph(MARGIN, y_axis.name, false);
    let bottom = figure.height + LINE_HEIGHT / 2 + AREA.1;
    draw_axes(&mut figure, x_axis, y_axis, bottom);
    figure.height = bottom + TICK + 2 * LINE_HEIGHT + MARGIN / 2;

    // A grid line fills a pixel, so its middle is half a pixel further on.
    let place = |&(x, y): &(f64, f64)| {
        (LEFT as f64 + x_axis.offset(x, AREA.0) + 0.5, bottom as f64 - y_axis.offset(y, AREA.1) + 0.5)
    };
    for ((name, points), colour) in series.iter().zip(COLOURS.into_iter().cycle()) {
        figure.curves.push(Curve { points: points.iter().map(place).collect(), colour });
        figure.bars.push(Bars::one((LEFT, figure.height + LINE_HEIGHT / 2 - 1), (SAMPLE, 3), colour));
        figure.paragraph(LEFT + SAMPLE + CHARACTER_WIDTH, name, false);
    }
    figure.height += MARGIN;
    figure
}

fn draw_axes(figure: &mut Figure, x_axis: &Axis, y_axis: &Axis, bottom: usize) {
    let (width, height) = AREA;
    let style = |label: &Option<String>| if label.is_some() { (TICK, MAJOR_LINE) } else { (0, MINOR_LINE) };
    for (value, label) in &y_axis.ticks {
        let (y, (tick, colour)) = (bottom - y_axis.offset(*value, height).round() as usize, style(label));
        figure.bars.push(Bars::one((LEFT - tick, y), (tick + width + 1, 1), colour));
        if let Some(label) = label {
            figure.write((LEFT - 2 * TICK, y - LINE_HEIGHT / 2), Anchor::End, label);
        }
    }
    for (value, label) in &x_axis.ticks {
        let (x, (tick, colour)) = (LEFT + x_axis.offset(*value, width).round() as usize, style(label));
        figure.bars.push(Bars::one((x, bottom - height), (1, height + tick + 1), colour));
        if let Some(label) = label {
            figure.write((x, bottom + TICK), Anchor::Middle, label);
        }
    }
    figure.bars.push(Bars::one((LEFT, bottom - height), (1, height), BLACK));
    figure.bars.push(Bars::one((LEFT, bottom), (width + 1, 1), BLACK));
    figure.write((LEFT + width / 2, bottom + TICK + LINE_HEIGHT), Anchor::Middle, x_axis.name);
}

#[test]
fn ticks_lie_at_round_values() {
    let labels = |axis: Axis| Vec::from_iter(axis.ticks.into_iter().filter_map(|(_, label)| label)).join(" ");
    assert_eq!(labels(Axis::linear("", -40.0, 10.0)), "-40 -35 -30 -25 -20 -15 -10 -5 0 5 10");
    assert_eq!(labels(Axis::linear("", -0.3, 0.3)), "-0.3 -0.2 -0.1 0.0 0.1 0.2 0.3");
    assert_eq!(labels(Axis::linear("", 3.0, 3.0)), "2.0 2.2 2.4 2.6 2.8 3.0 3.2 3.4 3.6 3.8 4.0");
    assert_eq!(labels(Axis::logarithmic("", -2, 0)), "1e-2 1e-1 1e0");
}
