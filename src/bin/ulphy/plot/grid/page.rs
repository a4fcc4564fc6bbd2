//! Lays out the picture from the top: heading, legend, panels and notes.

use std::ops::Range;

use super::panel::{AXIS_HEIGHT, Panel, colour_of};
use super::view::{SUBCARRIERS_PER_PRB, View};
use crate::figure::{Anchor, CHARACTER_WIDTH, Figure, LABEL_INDENT, LINE_HEIGHT, MARGIN};

/// Where the panels start, right of the symbols' numbers.
const LEFT: usize = MARGIN + 28;
const GAP: usize = 12;
/// Between two panels of one strip.
const BREAK: usize = 28;
/// The PRBs of one strip: a 20 MHz carrier at 30 kHz, or a fifth of the widest.
const STRIP_PRBS: usize = 55;
/// The width that the REs are enlarged to fill, and the least width of the page's text.
const PREFERRED_WIDTH: usize = 864;
const TEXT_WIDTH: usize = 680;

pub fn draw(view: &View, title: &str, summary: &str) -> Figure {
    let strips = strips(&view.stretches);
    let prbs = strips.iter().map(|strip| strip.iter().map(Range::len).sum()).max().unwrap_or(1);
    let re_size =
        ((PREFERRED_WIDTH / (SUBCARRIERS_PER_PRB * prbs)).clamp(2, 28), if strips.len() > 2 { 12 } else { 20 });
    let width = (prbs * SUBCARRIERS_PER_PRB * re_size.0 + BREAK * (strips[0].len() - 1)).max(TEXT_WIDTH);
    let mut page = Page(Figure { width: LEFT + width + MARGIN, height: MARGIN, ..Figure::default() });

    page.0.paragraph(MARGIN, title, true);
    page.0.paragraph(MARGIN, summary, title.is_empty());
    page.legend(view);
    page.0.paragraph(MARGIN, "symbol", false);
    let mut right = LEFT;
    for (at, strip) in strips.iter().enumerate() {
        page.0.height += if at == 0 { 4 } else { GAP };
        right = right.max(page.strip(view, strip, re_size));
    }
    let carrier_prbs = view.map.subcarriers() / SUBCARRIERS_PER_PRB;
    let axis = format!("PRB, of the carrier's {carrier_prbs}");
    page.0.write(((LEFT + right) / 2, page.0.height), Anchor::Middle, axis);
    page.0.height += LINE_HEIGHT;
    for (at, note) in notes(view).iter().enumerate() {
        page.0.height += if at == 0 { GAP } else { 0 };
        page.0.paragraph(MARGIN, note, false);
    }
    page.0.height += MARGIN;
    page.0
}

/// The panels of each strip: all side by side if they fit, or else each stretch in equal parts.
fn strips(stretches: &[Range<usize>]) -> Vec<Vec<Range<usize>>> {
    if stretches.iter().map(Range::len).sum::<usize>() <= STRIP_PRBS {
        return vec![stretches.to_vec()];
    }
    let parts = |&Range { start, end }: &Range<usize>| {
        let len = (end - start).div_ceil((end - start).div_ceil(STRIP_PRBS));
        (start..end).step_by(len).map(move |first| first..end.min(first + len))
    };
    stretches.iter().flat_map(parts).map(|part| vec![part]).collect()
}

fn notes(view: &View) -> Vec<String> {
    let mut notes = Vec::new();
    if view.map.is_before_dft() {
        notes.push("Data and UCI are shown before the DFT, which spreads them in frequency.".into());
    }
    if view.map.layers() > 1 {
        notes.push(format!("This is layer {} of layers 0 to {}.", view.layer, view.map.layers() - 1));
    }
    for pair in view.stretches.windows(2) {
        notes.push(format!("PRBs {} to {} are unused and left out.", pair[0].end, pair[1].start - 1));
    }
    if view.is_partial {
        notes.push("The allocation has PRBs that are not shown; the counts include them.".into());
    }
    notes
}

/// A figure that grows downwards.
struct Page(Figure);

impl Page {
    /// Lists the kinds of RE in equal columns, and in rows that are evenly filled.
    fn legend(&mut self, view: &View) {
        let figure = &mut self.0;
        let entry = |(element, count)| (colour_of(element), format!("{element}: {count}"));
        let entries: Vec<_> = view.map.counts(view.layer).into_iter().map(entry).collect();
        let longest = entries.iter().map(|(_, label)| label.len()).max().unwrap_or(0);
        let column = LABEL_INDENT + CHARACTER_WIDTH * longest + GAP;
        let rows = entries.len().div_ceil((figure.width - 2 * MARGIN) / column);
        figure.height += GAP;
        for row in entries.chunks(entries.len().div_ceil(rows.max(1)).max(1)) {
            for ((colour, label), x) in row.iter().zip((MARGIN..).step_by(column)) {
                figure.legend_entry((x, figure.height), *colour, label);
            }
            figure.height += LINE_HEIGHT;
        }
        figure.height += GAP;
    }

    /// Draws panels side by side, and returns where the last one ends.
    fn strip(&mut self, view: &View, strip: &[Range<usize>], re_size: (usize, usize)) -> usize {
        let (symbols, mut x) = (view.map.symbols(), LEFT);
        for prbs in strip {
            let panel = Panel { prbs: prbs.clone(), corner: (x, self.0.height), re_size };
            panel.draw(view, &mut self.0);
            if x == LEFT {
                panel.number_symbols(symbols, &mut self.0);
            }
            x += panel.width() + BREAK;
        }
        self.0.height += symbols * re_size.1 + AXIS_HEIGHT;
        x - BREAK
    }
}
