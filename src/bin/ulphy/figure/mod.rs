//! The drawing code of every command: a picture is a list of shapes, which becomes an SVG or a PNG.
//!
//! The PNG's font is compiled in, so no system font or C library is needed.

pub mod axis;
pub mod chart;
pub mod colour;
pub mod frame;
mod png;
mod svg;

use std::path::Path;

use anyhow::{Result, bail};
use colour::Colour;

/// The width of a character in the PNG's font, in pixels. The SVG's text takes less.
pub const CHARACTER_WIDTH: usize = 9;
/// The height of a line of text.
pub const LINE_HEIGHT: usize = 20;
/// The space around a figure.
pub const MARGIN: usize = 16;
/// From the start of a legend's entry to its label.
pub const LABEL_INDENT: usize = SWATCH + 6;

/// A curve's line width, and the radius of the dot at each of its points, in pixels.
const LINE_WIDTH: f64 = 2.0;
const DOT_RADIUS: f64 = 3.5;
const TRACE_WIDTH: f64 = 1.4;
/// The side of a legend's square of colour.
const SWATCH: usize = 14;

/// Shapes that are painted on white, in the order of these lists. Pixels count from the top left.
#[derive(Default)]
pub struct Figure {
    pub width: usize,
    pub height: usize,
    pub bars: Vec<Bars>,
    pub rasters: Vec<Raster>,
    pub traces: Vec<Trace>,
    pub dots: Vec<Dots>,
    pub curves: Vec<Curve>,
    pub texts: Vec<Text>,
}

/// `count` equal rectangles, one every `period` pixels to the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bars {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
    pub period: usize,
    pub count: usize,
    pub colour: Colour,
}

impl Bars {
    pub fn one((x, y): (usize, usize), (width, height): (usize, usize), colour: Colour) -> Self {
        Self { x, y, width, height, period: width, count: 1, colour }
    }
}

/// A rectangle in which each pixel has a level on a scale of colours.
pub struct Raster {
    corner: (usize, usize),
    width: usize,
    /// Row after row.
    levels: Vec<u8>,
}

impl Raster {
    /// Few enough to compress well.
    const LEVELS: usize = 32;

    /// Takes each pixel's place on the scale, from 0 to 1.
    pub fn new(corner: (usize, usize), width: usize, shares: impl Iterator<Item = f64>) -> Self {
        let level = |share: f64| ((share * Self::LEVELS as f64) as usize).min(Self::LEVELS - 1) as u8;
        Self { corner, width, levels: shares.map(level).collect() }
    }

    fn height(&self) -> usize {
        self.levels.len() / self.width
    }

    fn palette() -> Vec<Colour> {
        colour::heat(Self::LEVELS)
    }
}

/// A thin line through many points.
pub struct Trace {
    pub points: Vec<(f64, f64)>,
    pub colour: Colour,
}

/// Many equal dots, each at the middle of a pixel.
pub struct Dots {
    pub pixels: Vec<(usize, usize)>,
    pub radius: f64,
    pub colour: Colour,
}

/// Dots that straight lines join.
pub struct Curve {
    pub points: Vec<(f64, f64)>,
    pub colour: Colour,
}

/// One line of text, whose top is at `y`.
pub struct Text {
    pub x: usize,
    pub y: usize,
    pub anchor: Anchor,
    pub is_bold: bool,
    pub content: String,
}

/// The part of a text that lies at its `x`.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy)]
pub enum Format {
    Svg,
    Png,
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("svg") => Ok(Self::Svg),
            Some(extension) if extension.eq_ignore_ascii_case("png") => Ok(Self::Png),
            _ => bail!("{} must end in .svg or .png", path.display()),
        }
    }
}

impl Figure {
    pub fn write(&mut self, (x, y): (usize, usize), anchor: Anchor, content: impl ToString) -> &mut Text {
        let at = self.texts.len();
        self.texts.push(Text { x, y, anchor, is_bold: false, content: printable(&content.to_string()) });
        &mut self.texts[at]
    }

    /// Adds `text` at the bottom, from `x` on. A line that is full breaks at a space, or anywhere if it has none.
    pub fn paragraph(&mut self, x: usize, text: &str, is_bold: bool) {
        let (characters, most) = (Vec::from_iter(text.chars()), (self.width - x - MARGIN) / CHARACTER_WIDTH);
        let mut left = &characters[..];
        while !left.is_empty() {
            let at_space = || left[..most].iter().rposition(|&character| character == ' ').map_or(most, |at| at + 1);
            let line;
            (line, left) = left.split_at(if left.len() > most { at_space() } else { left.len() });
            self.write((x, self.height), Anchor::Start, String::from_iter(line).trim_end()).is_bold = is_bold;
            self.height += LINE_HEIGHT;
        }
    }

    /// A square of `colour`, and its `label`.
    pub fn legend_entry(&mut self, (x, y): (usize, usize), colour: Colour, label: impl ToString) {
        let top = y + (LINE_HEIGHT - SWATCH) / 2;
        self.bars.push(Bars::one((x, top), (SWATCH, SWATCH), colour::FRAME));
        self.bars.push(Bars::one((x + 1, top + 1), (SWATCH - 2, SWATCH - 2), colour));
        self.write((x + LABEL_INDENT, y), Anchor::Start, label);
    }

    /// A legend on one line that ends at `x`, after its `name`.
    pub fn key(&mut self, (mut x, y): (usize, usize), name: &str, entries: &[(Colour, impl AsRef<str>)]) {
        const GAP: usize = 10;
        for (colour, label) in entries.iter().rev() {
            x -= LABEL_INDENT + CHARACTER_WIDTH * label.as_ref().len() + GAP;
            self.legend_entry((x + GAP, y), *colour, label.as_ref());
        }
        if !name.is_empty() {
            self.write((x, y), Anchor::End, name);
        }
    }

    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        match format {
            Format::Svg => svg::encode(self),
            Format::Png => png::encode(self),
        }
    }
}

/// `text` with a space for each control character, and for the others that XML has no way to hold.
fn printable(text: &str) -> String {
    text.replace(|character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}'), " ")
}
