//! Consecutive PRBs with their axes: frequency runs to the right, and time downwards.

use std::ops::Range;

use ulphy::Element;

use super::runs;
use super::view::{SUBCARRIERS_PER_PRB, View};
use crate::figure::colour::{self, Colour, FRAME};
use crate::figure::{Anchor, Bars, CHARACTER_WIDTH, Figure, LINE_HEIGHT};

const RULE: Colour = colour::grey(236);
const TICK: usize = 4;
/// The height of the axis under a panel.
pub const AXIS_HEIGHT: usize = TICK + LINE_HEIGHT;
/// The narrowest RE that has room for lines around it.
const RULED_WIDTH: usize = 6;

/// Kinds that can share a transmission have different colours.
pub fn colour_of(element: Element) -> Colour {
    match element {
        Element::Data => colour::PALE_SKY,
        Element::Dmrs => colour::grey(40),
        Element::Ack | Element::CgUci | Element::CgUciAndAck | Element::AulUci => colour::VERMILION,
        Element::ReservedData => colour::YELLOW,
        Element::ReservedCsi2 => colour::ORANGE,
        Element::Csi1 | Element::Cqi | Element::Uci => colour::BLUE,
        Element::Csi2 | Element::Srs | Element::Prach => colour::GREEN,
        Element::Ptrs | Element::Ri => colour::PURPLE,
        Element::Unsent => colour::grey(115),
        _ => colour::CREAM,
    }
}

pub struct Panel {
    pub prbs: Range<usize>,
    /// The top left corner.
    pub corner: (usize, usize),
    /// The width and height of an RE, in pixels.
    pub re_size: (usize, usize),
}

impl Panel {
    pub fn width(&self) -> usize {
        self.prbs.len() * self.prb_width()
    }

    pub fn draw(&self, view: &View, figure: &mut Figure) {
        let ((left, top), (width, height)) = (self.corner, self.re_size);
        let colours = view.rows(&self.prbs).map(|row| row.iter().map(|element| element.map(colour_of)).collect());
        figure.bars.extend(runs::merge(colours).into_iter().map(|res| Bars {
            x: left + res.x * width,
            y: top + res.y * height,
            width: res.width * width,
            height: res.height * height,
            period: res.period * width,
            ..res
        }));
        self.draw_lines(view.map.symbols(), figure);
        self.number_prbs(view.stretches[0].start, top + view.map.symbols() * height + TICK, figure);
    }

    pub fn number_symbols(&self, symbols: usize, figure: &mut Figure) {
        let ((left, top), (_, height)) = (self.corner, self.re_size);
        for symbol in (0..symbols).step_by(if height < 16 { 2 } else { 1 }) {
            figure.write((left - 6, top + symbol * height + height / 2 - LINE_HEIGHT / 2), Anchor::End, symbol);
        }
    }

    fn prb_width(&self) -> usize {
        SUBCARRIERS_PER_PRB * self.re_size.0
    }

    /// Each line takes the first pixel of the REs after it.
    fn draw_lines(&self, symbols: usize, figure: &mut Figure) {
        let ((left, top), (width, height)) = (self.corner, (self.width(), symbols * self.re_size.1));
        let uprights = |(x, y), height, period, count, colour| Bars { x, y, width: 1, height, period, count, colour };
        figure
            .bars
            .extend((1..symbols).map(|symbol| Bars::one((left, top + symbol * self.re_size.1), (width, 1), RULE)));
        if self.re_size.0 >= RULED_WIDTH {
            figure.bars.push(uprights(self.corner, height, self.re_size.0, width / self.re_size.0, RULE));
            figure.bars.push(uprights(self.corner, height, self.prb_width(), self.prbs.len(), FRAME));
        } else {
            figure.bars.push(Bars::one(self.corner, (1, height), FRAME));
        }
        figure.bars.extend([
            Bars::one((left + width, top), (1, height), FRAME),
            Bars::one((left, top - 1), (width + 1, 1), FRAME),
            Bars::one((left, top + height), (width + 1, 1), FRAME),
            uprights((left, top + height), TICK + 1, self.prb_width(), self.prbs.len() + 1, FRAME),
        ]);
    }

    /// Numbers every PRB if there is room, or else every fifth from the view's `first`, which are those of an
    /// interlace.
    fn number_prbs(&self, first: usize, y: usize, figure: &mut Figure) {
        let room = CHARACTER_WIDTH * ((self.prbs.end - 1).to_string().len() + 1);
        let step = if self.prb_width() >= room { 1 } else { 5 };
        for prb in self.prbs.clone().filter(|prb| (prb - first).is_multiple_of(step)) {
            let x = self.corner.0 + (prb - self.prbs.start) * self.prb_width() + self.prb_width() / 2;
            figure.write((x, y), Anchor::Middle, prb);
        }
    }
}
