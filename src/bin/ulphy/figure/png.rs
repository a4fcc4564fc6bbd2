//! A figure as PNG.

use anyhow::Result;
use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster};
use png::{ColorType, Encoder, Filter};

use super::colour::{BLACK, Colour, WHITE};
use super::{Anchor, Bars, CHARACTER_WIDTH, Curve, DOT_RADIUS, Dots, Figure, LINE_WIDTH, Raster, TRACE_WIDTH, Text};

pub fn encode(figure: &Figure) -> Result<Vec<u8>> {
    let mut bitmap = Bitmap { pixels: vec![WHITE; figure.width * figure.height], width: figure.width };
    figure.bars.iter().for_each(|bars| bitmap.paint(bars));
    figure.rasters.iter().for_each(|raster| bitmap.copy(raster));
    figure.traces.iter().for_each(|trace| bitmap.join(&trace.points, TRACE_WIDTH, trace.colour));
    figure.dots.iter().for_each(|dots| bitmap.scatter(dots));
    figure.curves.iter().for_each(|curve| bitmap.trace(curve));
    figure.texts.iter().for_each(|text| bitmap.print(text));
    compress((figure.width, figure.height), None, bitmap.pixels.as_flattened())
}

/// A raster alone, for an SVG to hold.
pub fn encode_raster(raster: &Raster) -> Result<Vec<u8>> {
    compress((raster.width, raster.height()), Some(Raster::palette().as_flattened()), &raster.levels)
}

/// `data` has each pixel's place in the `palette`, or without one its colour.
fn compress((width, height): (usize, usize), palette: Option<&[u8]>, data: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = Encoder::new(&mut bytes, width.try_into()?, height.try_into()?);
    encoder.set_color(if palette.is_some() { ColorType::Indexed } else { ColorType::Rgb });
    palette.inspect(|palette| encoder.set_palette(*palette));
    // Few colours repeat better than their differences do.
    encoder.set_filter(Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(data)?;
    writer.finish()?;
    Ok(bytes)
}

struct Bitmap {
    pixels: Vec<Colour>,
    width: usize,
}

impl Bitmap {
    fn paint(&mut self, bars: &Bars) {
        for left in (0..bars.count).map(|bar| bars.x + bar * bars.period) {
            for y in bars.y..bars.y + bars.height {
                self.row_from(left, y).take(bars.width).for_each(|pixel| *pixel = bars.colour);
            }
        }
    }

    fn copy(&mut self, raster: &Raster) {
        let ((left, top), palette) = (raster.corner, Raster::palette());
        for (levels, y) in raster.levels.chunks(raster.width).zip(top..) {
            self.row_from(left, y).zip(levels).for_each(|(pixel, &level)| *pixel = palette[usize::from(level)]);
        }
    }

    fn join(&mut self, points: &[(f64, f64)], width: f64, colour: Colour) {
        points.windows(2).for_each(|ends| self.stroke(ends[0], ends[1], width / 2.0, colour));
    }

    fn scatter(&mut self, Dots { pixels, radius, colour }: &Dots) {
        for middle in pixels.iter().map(|&(x, y)| (x as f64 + 0.5, y as f64 + 0.5)) {
            self.stroke(middle, middle, *radius, *colour);
        }
    }

    fn trace(&mut self, Curve { points, colour }: &Curve) {
        self.join(points, LINE_WIDTH, *colour);
        points.iter().for_each(|&point| self.stroke(point, point, DOT_RADIUS, *colour));
    }

    /// Paints all that lies within `radius` of a line segment. The edge fades over one pixel.
    fn stroke(&mut self, from: (f64, f64), to: (f64, f64), radius: f64, colour: Colour) {
        let span = |a: f64, b: f64| (a.min(b) - radius - 1.0) as usize..(a.max(b) + radius + 2.0) as usize;
        let (columns, dx, dy) = (span(from.0, to.0), to.0 - from.0, to.1 - from.1);
        for row in span(from.1, to.1) {
            for (pixel, column) in self.row_from(columns.start, row).zip(columns.clone()) {
                let (x, y) = (column as f64 + 0.5 - from.0, row as f64 + 0.5 - from.1);
                let nearest = ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::EPSILON)).clamp(0.0, 1.0);
                let distance = (x - nearest * dx).hypot(y - nearest * dy);
                blend(pixel, colour, (255.0 * (radius + 0.5 - distance)) as u8);
            }
        }
    }

    /// Prints in black, with a question mark for each character that the font lacks.
    fn print(&mut self, text: &Text) {
        let width = CHARACTER_WIDTH * text.content.chars().count();
        let left = text.x.saturating_sub(match text.anchor {
            Anchor::Start => 0,
            Anchor::Middle => width / 2,
            Anchor::End => width,
        });
        let weight = if text.is_bold { FontWeight::Bold } else { FontWeight::Regular };
        let raster = |character| get_raster(character, weight, RasterHeight::Size20);
        let glyphs = text.content.chars().filter_map(|character| raster(character).or(raster('?')));
        for (glyph, x) in glyphs.zip((left..).step_by(CHARACTER_WIDTH)) {
            for (inks, y) in glyph.rows().zip(text.y..) {
                for (pixel, &ink) in self.row_from(x, y).zip(inks) {
                    blend(pixel, BLACK, ink);
                }
            }
        }
    }

    /// The pixels from a point to the right edge; none if it lies outside.
    fn row_from(&mut self, x: usize, y: usize) -> impl Iterator<Item = &mut Colour> {
        self.pixels.chunks_exact_mut(self.width).nth(y).unwrap_or_default().iter_mut().skip(x)
    }
}

fn blend(pixel: &mut Colour, colour: Colour, opacity: u8) {
    for (level, new) in pixel.iter_mut().zip(colour) {
        *level = ((u16::from(*level) * u16::from(!opacity) + u16::from(new) * u16::from(opacity)) / 255) as u8;
    }
}
