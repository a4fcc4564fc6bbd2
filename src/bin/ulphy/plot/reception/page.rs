//! Lays out a reception from the top: the heading, the charts of each layer or port, and notes.

use ulphy::job::{EqualizedLayer, Evm, Inspection};

use super::frequency::{Column, FAINT_DB, evm_axis};
use super::{Choice, constellation, heading};
use crate::figure::axis::Axis;
use crate::figure::frame::{Frame, LABELS_HEIGHT};
use crate::figure::{Anchor, Bars, Figure, LINE_HEIGHT, MARGIN, colour};

/// The left edges of the two columns, and the right edge of the second.
const LEFT: usize = 64;
const MIDDLE: usize = LEFT + SIDE + 80;
const RIGHT: usize = MIDDLE + 540;
/// The height of a chart, and of the line that names it.
const CHART: usize = 150;
const CAPTION: usize = LINE_HEIGHT + 10;
const GAP: usize = 8;
/// The constellation is as high as the two charts beside it.
const SIDE: usize = 2 * CHART + LABELS_HEIGHT + GAP + CAPTION;
/// The room under a chart whose x axis has a name.
const FOOT: usize = LABELS_HEIGHT + LINE_HEIGHT + GAP;

pub fn draw(title: &str, choice: &Choice) -> Figure {
    let (inspection, figure) = (&choice.inspection, Figure { width: RIGHT + 32, height: MARGIN, ..Figure::default() });
    let left = if inspection.layers.is_empty() { LEFT } else { MIDDLE };
    let mut page = Page { figure, left, column: Column::new(inspection, left, RIGHT - left), outside: 0 };
    heading::write(&mut page.figure, title, choice);
    let (noun, count) = match inspection.layers.len() {
        0 => ("Port", inspection.responses.first().map_or(0, |response| response.layers)),
        layers => ("Layer", layers),
    };
    for at in 0..count {
        page.figure.height += GAP;
        page.figure.bars.push(Bars::one((MARGIN, page.figure.height), (RIGHT - MARGIN, 1), colour::grey(140)));
        page.figure.height += GAP;
        if count > 1 {
            page.figure.paragraph(MARGIN, &format!("{noun} {at}"), true);
        }
        page.response(at);
        match inspection.layers.get(at) {
            Some(layer) => page.points(layer),
            None => page.figure.height += CAPTION + SIDE + FOOT,
        }
    }
    page.figure.height += GAP;
    for note in page.notes(inspection, count) {
        page.figure.paragraph(MARGIN, &note, false);
    }
    page.figure.height += MARGIN;
    page.figure
}

/// A figure that grows downwards.
struct Page<'a> {
    figure: Figure,
    /// Where the column starts.
    left: usize,
    column: Column<'a>,
    /// The points that lie outside their constellation's square.
    outside: usize,
}

impl Page<'_> {
    /// Names the chart whose top left corner this is.
    fn caption(&mut self, (left, top): (usize, usize), text: &str) {
        self.figure.write((left, top - CAPTION + 4), Anchor::Start, text);
    }

    fn response(&mut self, layer: usize) {
        let tops = [CAPTION, CAPTION + SIDE - CHART].map(|offset| self.figure.height + offset);
        let mut antennas = self.column.antennas(layer);
        if antennas.is_empty() {
            let middle = ((self.left + RIGHT) / 2, tops[0] + SIDE / 2);
            self.figure.write(middle, Anchor::Middle, "There is no estimate of the channel from a DM-RS.");
            return;
        }
        self.caption((self.left, tops[0]), "Channel gain (dB)");
        self.caption((self.left, tops[1]), "Channel phase (degrees), without the timing offset");
        self.column.draw_response(&mut self.figure, layer, tops, CHART);
        antennas.sort_unstable();
        let entries = Vec::from_iter(antennas.iter().map(|&at| (colour::SERIES[at], at.to_string())));
        self.figure.key((RIGHT, tops[0] - CAPTION + 4), "antenna", &entries);
    }

    /// The constellation, and under it the EVMs.
    fn points(&mut self, layer: &EqualizedLayer) {
        let top = self.figure.height + CAPTION;
        self.caption((LEFT, top), "Constellation");
        self.outside += constellation::draw(&mut self.figure, layer, (LEFT, top), SIDE);
        let has = |is_uci| layer.elements.iter().any(|&element| constellation::is_uci(element) == is_uci);
        let kinds = [(constellation::DATA, "data", has(false)), (constellation::UCI, "UCI", has(true))];
        let shown = kinds.into_iter().filter(|&(.., is_shown)| is_shown).map(|(colour, name, _)| (colour, name));
        let entries = Vec::from_iter(shown.chain([(colour::BLACK, "ideal")]));
        self.figure.key((LEFT + SIDE, top - CAPTION + 4), "", &entries);

        let top = top + SIDE + FOOT + CAPTION;
        self.caption((LEFT, top), "EVM per symbol (%)");
        self.evm_per_symbol(&layer.evm_per_symbol, top);
        self.caption((MIDDLE, top), "EVM per subcarrier (%)");
        self.column.draw_evm(&mut self.figure, &layer.evm_per_subcarrier, top, CHART);
        self.figure.height = top + CHART + FOOT;
    }

    fn evm_per_symbol(&mut self, evm: &Evm, top: usize) {
        let [first, last] = [evm.places.first(), evm.places.last()].map(|at| at.map_or(0.0, |&at| f64::from(at)));
        let x_axis = &Axis::counting("OFDM symbol", first - 0.7..last + 0.7, if last < 14.0 { 15 } else { 8 });
        let frame = Frame { corner: (LEFT, top), size: (SIDE, CHART), x_axis, y_axis: &evm_axis(evm) };
        frame.draw(&mut self.figure);
        frame.label_y(&mut self.figure);
        frame.name_x(&mut self.figure);
        let width = ((0.7 * SIDE as f64 / (last - first + 1.4)) as usize).min(40) | 1;
        for (&symbol, &rms) in evm.places.iter().zip(&evm.rms) {
            let (x, y) = frame.pixel((symbol.into(), 100.0 * f64::from(rms)));
            // A symbol without any error still shows that it has points.
            let y = y.min(frame.bottom() - 1);
            self.figure.bars.push(Bars::one((x - width / 2, y), (width, frame.bottom() - y), colour::BLUE));
        }
    }

    fn notes(&self, inspection: &Inspection, layers: usize) -> Vec<String> {
        let (mut notes, is_pusch) = (Vec::new(), !inspection.layers.is_empty());
        let symbols = Vec::from_iter(self.column.symbols().map(|symbol| symbol.to_string()));
        if is_pusch {
            notes.push("The EVM counts from the nearest ideal point, so it reads low where the clouds merge.".into());
        }
        if is_pusch && inspection.is_transform_precoded {
            notes.push(
                "The points lie before the DFT; their errors go through it to give each subcarrier's EVM.".into(),
            );
        }
        if is_pusch && !symbols.is_empty() {
            let noun = if symbols.len() > 1 { "symbols" } else { "symbol" };
            notes.push(format!("The channel is that of the DM-RS in {noun} {}.", symbols.join(", ")));
        }
        if let slots @ 2.. = inspection.slots.len() {
            notes.push(format!("These are {slots} slots before combining. The heading measures the first detected."));
        }
        let antennas = inspection.responses.first().map_or(0, |response| response.antennas);
        if (0..layers).any(|layer| self.column.antennas(layer).len() < antennas) {
            notes.push(format!("Antennas more than {FAINT_DB} dB below a chart's strongest are left out."));
        }
        if self.column.has_gap() {
            notes.push("The unused subcarriers between the two parts are left out.".into());
        }
        if self.outside > 0 {
            let points: usize = inspection.layers.iter().map(|layer| layer.points.len()).sum();
            notes.push(format!("Outside the constellation's square: {} of {points} points.", self.outside));
        }
        notes
    }
}
