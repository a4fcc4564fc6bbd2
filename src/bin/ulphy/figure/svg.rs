//! A figure as SVG. Bars are one dashed line, however many there are.

use std::fmt::{self, Display, Formatter};

use super::{Anchor, Bars, Curve, DOT_RADIUS, Figure, LINE_WIDTH, Text};

/// From the top of a line of text.
const BASELINE: usize = 15;

pub struct Svg<'a>(pub &'a Figure);

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Figure { width, height, bars, curves, texts } = self.0;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(out, r#"viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="15">"#)?;
        writeln!(out, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##)?;
        for alike in bars.chunk_by(|one, next| one.colour == next.colour) {
            writeln!(out, r##"<g stroke="#{}">"##, hex::encode(alike[0].colour))?;
            alike.iter().try_for_each(|bars| write_bars(out, bars))?;
            writeln!(out, "</g>")?;
        }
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
