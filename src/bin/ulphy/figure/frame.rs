//! An area between two axes, and what is drawn in their units.

use super::axis::Axis;
use super::colour::{self, BLACK, Colour};
use super::{Anchor, Bars, Dots, Figure, LINE_HEIGHT, Trace};

pub const TICK: usize = 4;
/// The height of the labels under a frame.
pub const LABELS_HEIGHT: usize = TICK + LINE_HEIGHT;
const MAJOR_LINE: Colour = colour::grey(200);
const MINOR_LINE: Colour = colour::grey(238);

pub struct Frame<'a> {
    /// The top left corner, and the width and height.
    pub corner: (usize, usize),
    pub size: (usize, usize),
    pub x_axis: &'a Axis,
    pub y_axis: &'a Axis,
}

impl Frame<'_> {
    pub fn bottom(&self) -> usize {
        self.corner.1 + self.size.1
    }

    /// The pixel column of the value `x`, and the row of `y`.
    pub fn pixel(&self, (x, y): (f64, f64)) -> (usize, usize) {
        let (right, up) = (self.x_axis.offset(x, self.size.0), self.y_axis.offset(y, self.size.1));
        (self.corner.0 + right.round() as usize, self.bottom() - up.round() as usize)
    }

    /// Where a point lies. A grid line fills a pixel, so its middle is half a pixel further on.
    pub fn place(&self, (x, y): (f64, f64)) -> (f64, f64) {
        let (right, up) = (self.x_axis.offset(x, self.size.0), self.y_axis.offset(y, self.size.1));
        (self.corner.0 as f64 + right + 0.5, self.bottom() as f64 - up + 0.5)
    }

    /// Draws the grid lines, the axes and the labels of the x axis.
    pub fn draw(&self, figure: &mut Figure) {
        let ((left, top), (width, height)) = (self.corner, self.size);
        let style = |label: &Option<String>| if label.is_some() { (TICK, MAJOR_LINE) } else { (0, MINOR_LINE) };
        for (value, label) in &self.y_axis.ticks {
            let ((_, y), (tick, colour)) = (self.pixel((0.0, *value)), style(label));
            figure.bars.push(Bars::one((left - tick, y), (tick + width + 1, 1), colour));
        }
        for (value, label) in &self.x_axis.ticks {
            let ((x, _), (tick, colour)) = (self.pixel((*value, 0.0)), style(label));
            figure.bars.push(Bars::one((x, top), (1, height + tick + 1), colour));
            if let Some(label) = label {
                figure.write((x, self.bottom() + TICK), Anchor::Middle, label);
            }
        }
        figure.bars.push(Bars::one(self.corner, (1, height), BLACK));
        figure.bars.push(Bars::one((left, self.bottom()), (width + 1, 1), BLACK));
    }

    /// Labels the y axis.
    pub fn label_y(&self, figure: &mut Figure) {
        for (value, label) in self.y_axis.ticks.iter().filter_map(|(value, label)| Some((*value, label.as_ref()?))) {
            let (_, y) = self.pixel((0.0, value));
            figure.write((self.corner.0 - 2 * TICK, y - LINE_HEIGHT / 2), Anchor::End, label);
        }
    }

    /// Writes the name of the x axis under its labels.
    pub fn name_x(&self, figure: &mut Figure) {
        figure.write(
            (self.corner.0 + self.size.0 / 2, self.bottom() + LABELS_HEIGHT),
            Anchor::Middle,
            self.x_axis.name,
        );
    }

    /// Joins `points`, whose x rises, by a thin line. Of those in a pixel column it keeps the lowest and the highest.
    pub fn trace(&self, figure: &mut Figure, points: &[(f64, f64)], colour: Colour) {
        if let &[only] = points {
            return figure.dots.push(Dots { pixels: vec![self.pixel(only)], radius: 1.0, colour });
        }
        let (places, mut points) = (Vec::from_iter(points.iter().map(|&point| self.place(point))), Vec::new());
        for column in places.chunk_by(|one, next| one.0.floor() == next.0.floor()) {
            let by_height = |a: &usize, b: &usize| column[*a].1.total_cmp(&column[*b].1);
            let mut kept = [(0..column.len()).min_by(by_height), (0..column.len()).max_by(by_height)];
            kept.sort_unstable();
            points.extend(kept.into_iter().flatten().map(|at| column[at]));
        }
        points.dedup();
        figure.traces.push(Trace { points, colour });
    }
}
