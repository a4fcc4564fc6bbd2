//! A layer's points in the complex plane.

use std::collections::BTreeMap;

use ulphy::job::EqualizedLayer;
use ulphy::{Complex32, Element};

use crate::figure::axis::Axis;
use crate::figure::colour::{self, Colour};
use crate::figure::frame::Frame;
use crate::figure::{Dots, Figure};

pub const DATA: Colour = colour::BLUE;
pub const UCI: Colour = colour::VERMILION;
/// The tints that show how many points share a pixel.
const SHADES: u32 = 4;

pub fn is_uci(element: Element) -> bool {
    !matches!(element, Element::Data | Element::ReservedData)
}

/// Draws the points in a square, and returns how many lie outside it.
pub fn draw(figure: &mut Figure, layer: &EqualizedLayer, corner: (usize, usize), side: usize) -> usize {
    let reach = reach(&layer.points);
    let axis = Axis::between("in-phase", (-reach).into()..reach.into(), 7);
    let frame = Frame { corner, size: (side, side), x_axis: &axis, y_axis: &axis };
    frame.draw(figure);
    frame.label_y(figure);
    frame.name_x(figure);

    let pixel = |point: &Complex32| frame.pixel((point.re.into(), point.im.into()));
    // By row and column, which makes the moves in an SVG short.
    let mut counts = [BTreeMap::new(), BTreeMap::new()];
    for (point, &element) in layer.points.iter().zip(&layer.elements).filter(|(point, _)| extent(point) <= reach) {
        let (x, y) = pixel(point);
        *counts[usize::from(is_uci(element))].entry((y, x)).or_insert(0_u32) += 1;
    }
    let radius = match counts[0].len() + counts[1].len() {
        ..600 => 3.0,
        600..2500 => 2.0,
        2500..10_000 => 1.3,
        _ => 0.9,
    };
    for (counts, colour) in counts.iter().zip([DATA, UCI]) {
        // Large dots are few, and stay solid.
        let most = counts.values().copied().max().filter(|_| radius < 2.0).map_or(0, u32::ilog2);
        let shade_of = |count: u32| (count.ilog2() * (SHADES - 1)).checked_div(most).map_or(SHADES, |step| step + 1);
        for shade in 1..=SHADES {
            let pixels = counts.iter().filter(|(_, count)| shade_of(**count) == shade).map(|(&(y, x), _)| (x, y));
            let colour = colour::mix(colour::WHITE, colour, f64::from(shade + 3) / f64::from(SHADES + 3));
            figure.dots.push(Dots { pixels: pixels.collect(), radius, colour });
        }
    }
    let pixels = Vec::from_iter(layer.constellation().iter().map(pixel));
    // Where clouds are wide and ideal points few, a white rim sets those off and hides little.
    if pixels.len() <= 16 && counts[0].len() + counts[1].len() > 100 * pixels.len() {
        figure.dots.push(Dots { pixels: pixels.clone(), radius: 2.8, colour: colour::WHITE });
    }
    figure.dots.push(Dots { pixels, radius: 1.3, colour: colour::BLACK });
    layer.points.iter().filter(|point| extent(point) > reach).count()
}

fn extent(point: &Complex32) -> f32 {
    point.re.abs().max(point.im.abs())
}

/// Half the side of a square that holds the constellation and, within reason, nearly all `points`.
fn reach(points: &[Complex32]) -> f32 {
    let mut extents = Vec::from_iter(points.iter().map(extent));
    extents.sort_unstable_by(|a, b| b.total_cmp(a));
    extents.get(points.len() / 200).map_or(0.0, |extent| 1.15 * extent).clamp(1.35, 12.0)
}
