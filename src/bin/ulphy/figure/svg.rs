//! A figure as SVG. Bars are one dashed line, however many there are.

use std::fmt::{self, Display, Formatter};

use anyhow::Result;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::{Anchor, Bars, Curve, DOT_RADIUS, Dots, Figure, LINE_WIDTH, Raster, TRACE_WIDTH, Text, Trace, png};

/// From the top of a line of text.
const BASELINE: usize = 15;

pub fn encode(figure: &Figure) -> Result<Vec<u8>> {
    let images = figure.rasters.iter().map(png::encode_raster).collect::<Result<_>>()?;
    Ok(Svg { figure, images }.to_string().into_bytes())
}

struct Svg<'a> {
    figure: &'a Figure,
    /// Each of its rasters as PNG.
    images: Vec<Vec<u8>>,
}

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Figure { width, height, bars, rasters, traces, dots, curves, texts } = self.figure;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(out, r#"viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="15">"#)?;
        writeln!(out, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##)?;
        for alike in bars.chunk_by(|one, next| one.colour == next.colour) {
            writeln!(out, r##"<g stroke="#{}">"##, hex::encode(alike[0].colour))?;
            alike.iter().try_for_each(|bars| write_bars(out, bars))?;
            writeln!(out, "</g>")?;
        }
        rasters.iter().zip(&self.images).try_for_each(|(raster, image)| write_raster(out, raster, image))?;
        traces.iter().try_for_each(|trace| write_trace(out, trace))?;
        dots.iter().filter(|dots| !dots.pixels.is_empty()).try_for_each(|dots| write_dots(out, dots))?;
        curves.iter().try_for_each(|curve| write_curve(out, curve))?;
        texts.iter().try_for_each(|text| write_text(out, text))?;
        writeln!(out, "</svg>")
    }
}

fn write_bars(out: &mut Formatter<'_>, &Bars { x, y, width, height, period, count, .. }: &Bars) -> fmt::Result {
    let (middle, length) = (y as f64 + height as f64 / 2.0, (count - 1) * period + width);
    write!(out, r#"<path d="M{x} {middle}h{length}""#)?;
    if height > 1 {
        write!(out, r#" stroke-width="{height}""#)?;
    }
    if count > 1 {
        write!(out, r#" stroke-dasharray="{width} {}""#, period - width)?;
    }
    writeln!(out, "/>")
}

fn write_raster(out: &mut Formatter<'_>, raster: &Raster, image: &[u8]) -> fmt::Result {
    let ((x, y), width, height) = (raster.corner, raster.width, raster.height());
    write!(out, r#"<image x="{x}" y="{y}" width="{width}" height="{height}" "#)?;
    let image = STANDARD.encode(image);
    writeln!(out, r#"xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,{image}"/>"#)
}

fn write_trace(out: &mut Formatter<'_>, Trace { points, colour }: &Trace) -> fmt::Result {
    write!(out, r##"<polyline fill="none" stroke="#{}" stroke-width="{TRACE_WIDTH}" "##, hex::encode(colour))?;
    write!(out, r#"stroke-linejoin="round" points=""#)?;
    points.iter().try_for_each(|(x, y)| write!(out, "{x:.1},{y:.1} "))?;
    writeln!(out, r#""/>"#)
}

/// Each dot is a line of no length with round ends.
fn write_dots(out: &mut Formatter<'_>, Dots { pixels, radius, colour }: &Dots) -> fmt::Result {
    let (colour, width) = (hex::encode(colour), 2.0 * radius);
    write!(out, r##"<path stroke="#{colour}" stroke-width="{width}" stroke-linecap="round" d="M.5 .5"##)?;
    for (from, to) in [(0, 0)].iter().chain(pixels).zip(pixels) {
        write!(out, "m{} {}h0", to.0 as isize - from.0 as isize, to.1 as isize - from.1 as isize)?;
    }
    writeln!(out, r#""/>"#)
}

fn write_curve(out: &mut Formatter<'_>, Curve { points, colour }: &Curve) -> fmt::Result {
    let colour = hex::encode(colour);
    write!(out, r##"<polyline fill="none" stroke="#{colour}" stroke-width="{LINE_WIDTH}" points=""##)?;
    points.iter().try_for_each(|(x, y)| write!(out, "{x:.2},{y:.2} "))?;
    writeln!(out, r##""/><g fill="#{colour}">"##)?;
    points.iter().try_for_each(|(x, y)| writeln!(out, r#"<circle cx="{x:.2}" cy="{y:.2}" r="{DOT_RADIUS}"/>"#))?;
    writeln!(out, "</g>")
}

fn write_text(out: &mut Formatter<'_>, text: &Text) -> fmt::Result {
    let anchor = match text.anchor {
        Anchor::Start => "",
        Anchor::Middle => r#" text-anchor="middle""#,
        Anchor::End => r#" text-anchor="end""#,
    };
    let weight = if text.is_bold { r#" font-weight="bold""# } else { "" };
    let content = text.content.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    writeln!(out, r#"<text x="{}" y="{}"{anchor}{weight}>{content}</text>"#, text.x, text.y + BASELINE)
}
