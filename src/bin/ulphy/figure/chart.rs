//! A figure of one chart: its curves and their legend.

use super::axis::Axis;
use super::colour;
use super::frame::{Frame, LABELS_HEIGHT};
use super::{Bars, CHARACTER_WIDTH, Curve, Figure, LINE_HEIGHT, MARGIN};

const WIDTH: usize = 800;
/// The left edge and the size of the area inside the axes.
const LEFT: usize = 64;
const AREA: (usize, usize) = (704, 400);
/// The length of a curve's sample in the legend.
const SAMPLE: usize = 24;

/// A curve's name, and its points in the units of the axes.
pub type Series = (String, Vec<(f64, f64)>);

/// Lays out from the top: the title, the axes with the curves, and the legend.
pub fn draw(title: &str, x_axis: &Axis, y_axis: &Axis, series: &[Series]) -> Figure {
    let mut figure = Figure { width: WIDTH, height: MARGIN, ..Figure::default() };
    figure.paragraph(MARGIN, title, true);
    figure.height += MARGIN / 2;
    figure.paragraph(MARGIN, y_axis.name, false);
    let frame = Frame { corner: (LEFT, figure.height + LINE_HEIGHT / 2), size: AREA, x_axis, y_axis };
    frame.label_y(&mut figure);
    frame.draw(&mut figure);
    frame.name_x(&mut figure);
    figure.height = frame.bottom() + LABELS_HEIGHT + LINE_HEIGHT + MARGIN / 2;

    for ((name, points), colour) in series.iter().zip(colour::SERIES.into_iter().cycle()) {
        figure.curves.push(Curve { points: points.iter().map(|&point| frame.place(point)).collect(), colour });
        figure.bars.push(Bars::one((LEFT, figure.height + LINE_HEIGHT / 2 - 1), (SAMPLE, 3), colour));
        figure.paragraph(LEFT + SAMPLE + CHARACTER_WIDTH, name, false);
    }
    figure.height += MARGIN;
    figure
}
