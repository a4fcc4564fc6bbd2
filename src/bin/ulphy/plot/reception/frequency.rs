//! The charts that run along the carrier: the channel's magnitude and phase, and the EVM of each subcarrier.

use std::ops::Range;

use ulphy::Complex32;
use ulphy::job::{ChannelResponse, Evm, Inspection};

use crate::figure::axis::Axis;
use crate::figure::colour::{self, Colour};
use crate::figure::frame::{Frame, LABELS_HEIGHT};
use crate::figure::{Anchor, Figure};

/// A link that is this much weaker than its layer's strongest is left out. Its phase would be noise.
pub const FAINT_DB: f64 = 30.0;
/// The least and the most decibels that the magnitude's axis spans.
const SPANS_DB: (f64, f64) = (4.0, 50.0);
/// The pixels between two stretches, and about the least from one label to the next.
const BREAK: usize = 48;
const LABEL_PITCH: usize = 54;
/// The subcarriers of a PRB, which is also the distance between an SRS's estimates.
const PRB: u16 = 12;

/// Values by subcarrier, in rising order.
type Values = Vec<(u16, f64)>;

/// A column of charts that share their subcarriers.
pub struct Column<'a> {
    inspection: &'a Inspection,
    left: usize,
    width: usize,
    /// The subcarriers that are shown: one range, or two if a wide gap is left out.
    stretches: Vec<Range<f64>>,
    /// For each set of subcarriers, the first.
    responses: Vec<&'a ChannelResponse>,
}

#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Magnitude,
    Phase,
    Evm,
}

impl<'a> Column<'a> {
    pub fn new(inspection: &'a Inspection, left: usize, width: usize) -> Self {
        let mut responses: Vec<&ChannelResponse> = Vec::new();
        for response in &inspection.responses {
            if responses.iter().all(|earlier| earlier.subcarriers != response.subcarriers) {
                responses.push(response);
            }
        }
        let measured = inspection.layers.iter().flat_map(|layer| &layer.evm_per_subcarrier.places);
        let mut used = Vec::from_iter(responses.iter().flat_map(|it| &it.subcarriers).chain(measured).copied());
        used.sort_unstable();
        let span = used.last().zip(used.first()).map_or(0, |(last, first)| last - first);
        let parts = used.chunk_by(|one, next| next - one <= (span / 2).max(2 * PRB));
        let stretches = parts.map(|part| f64::from(part[0]) - 0.5..f64::from(part[part.len() - 1]) + 0.5).collect();
        Self { inspection, left, width, stretches, responses }
    }

    pub fn has_gap(&self) -> bool {
        self.stretches.len() > 1
    }

    /// The OFDM symbols whose channel is shown.
    pub fn symbols(&self) -> impl Iterator<Item = u16> {
        self.responses.iter().map(|response| response.symbol)
    }

    /// The antennas that hear `layer`, weakest first.
    pub fn antennas(&self, layer: usize) -> Vec<usize> {
        let power = |antenna| -> f64 { self.link(antenna, layer, power).iter().flatten().map(|(_, it)| it).sum() };
        let powers = Vec::from_iter((0..self.responses.first().map_or(0, |it| it.antennas)).map(power));
        let least = powers.iter().copied().fold(0.0, f64::max) * 10f64.powf(-FAINT_DB / 10.0);
        let mut antennas = Vec::from_iter((0..powers.len()).filter(|&antenna| powers[antenna] > least));
        antennas.sort_by(|&a, &b| powers[a].total_cmp(&powers[b]));
        antennas
    }

    /// Draws the magnitude and the phase of `layer` in charts of this `height`, from the two `tops` down.
    pub fn draw_response(&self, figure: &mut Figure, layer: usize, tops: [usize; 2], height: usize) {
        let lines = |value: fn(Complex32) -> f64| {
            let of_antenna = |at| self.link(at, layer, value).into_iter().map(move |it| (it, colour::SERIES[at]));
            Vec::from_iter(self.antennas(layer).into_iter().flat_map(of_antenna))
        };
        let magnitudes = lines(|value| 10.0 * power(value).log10());
        let all = magnitudes.iter().flat_map(|(values, _)| values).map(|&(_, db)| db).filter(|db| db.is_finite());
        let high = all.clone().reduce(f64::max).unwrap_or(0.0);
        let low = all.fold(high, f64::min).max(high - SPANS_DB.1);
        let margin = (0.05 * (high - low)).max((SPANS_DB.0 - (high - low)) / 2.0);
        let axis = Axis::between("", low - margin..high + margin, 6);
        self.chart(figure, Quantity::Magnitude, (tops[0], height), &axis, &magnitudes);
        let (phases, axis) = (lines(|value| value.arg().to_degrees().into()), Axis::stepped("", -180.0..180.0, 90.0));
        self.chart(figure, Quantity::Phase, (tops[1], height), &axis, &phases);
    }

    pub fn draw_evm(&self, figure: &mut Figure, evm: &Evm, top: usize, height: usize) {
        let values = evm.places.iter().zip(&evm.rms).map(|(&place, &rms)| (place, 100.0 * f64::from(rms))).collect();
        self.chart(figure, Quantity::Evm, (top, height), &evm_axis(evm), &[(values, colour::BLUE)]);
    }

    /// Some `value` of the channel from `layer` to `antenna`, in each response.
    fn link(&self, antenna: usize, layer: usize, value: fn(Complex32) -> f64) -> Vec<Values> {
        let of_response = |it: &&ChannelResponse| {
            it.subcarriers.iter().copied().zip(it.link(antenna, layer).iter().copied().map(value)).collect()
        };
        self.responses.iter().map(of_response).collect()
    }

    fn chart(
        &self,
        figure: &mut Figure,
        quantity: Quantity,
        (top, height): (usize, usize),
        y_axis: &Axis,
        lines: &[(Values, Colour)],
    ) {
        let width = (self.width + BREAK) / self.stretches.len().max(1) - BREAK;
        let x = |subcarrier: f64| match quantity {
            Quantity::Evm => subcarrier,
            _ => self.inspection.frequency_hz(subcarrier) / 1e6,
        };
        // A line breaks where subcarriers are unused, and where the phase wraps.
        let is_joined = |one: &(u16, f64), next: &(u16, f64)| {
            next.0 - one.0 <= PRB && (quantity != Quantity::Phase || (next.1 - one.1).abs() < 180.0)
        };
        for (stretch, left) in self.stretches.iter().zip((self.left..).step_by(width + BREAK)) {
            let axis = if quantity == Quantity::Evm { Axis::counting } else { Axis::between };
            let x_axis = &axis("", x(stretch.start)..x(stretch.end), width.div_ceil(LABEL_PITCH));
            let frame = Frame { corner: (left, top), size: (width, height), x_axis, y_axis };
            frame.draw(figure);
            if left == self.left {
                frame.label_y(figure);
            }
            for (values, colour) in lines {
                for run in values.chunk_by(is_joined).filter(|run| stretch.contains(&run[0].0.into())) {
                    frame.trace(figure, &Vec::from_iter(run.iter().map(|&(at, y)| (x(at.into()), y))), *colour);
                }
            }
        }
        let name = match quantity {
            Quantity::Magnitude => return,
            Quantity::Phase => "frequency from the carrier's centre (MHz)",
            Quantity::Evm => "subcarrier of the carrier",
        };
        figure.write((self.left + self.width / 2, top + height + LABELS_HEIGHT), Anchor::Middle, name);
    }
}

fn power(value: Complex32) -> f64 {
    f64::from(value.re).powi(2) + f64::from(value.im).powi(2)
}

/// In percent. Rounding alone stays at the bottom, and a deep fade's peak may be cut off.
pub fn evm_axis(evm: &Evm) -> Axis {
    let mut all = Vec::from_iter(evm.rms.iter().map(|&rms| 100.0 * f64::from(rms)));
    all.sort_unstable_by(f64::total_cmp);
    let [median, most] = [all.get(all.len() / 2), all.last()].map(|percent| percent.copied().unwrap_or(0.0));
    Axis::between("", 0.0..(1.1 * most).clamp(0.1, (4.0 * median).clamp(200.0, 1e4)), 6)
}
