//! Covers a grid of colours with few shapes.

use crate::figure::Bars;
use crate::figure::colour::Colour;

/// Bars in units of REs, ordered by colour. Neighbours of one colour make a run, equal runs at equal steps make one
/// shape, and so do equal shapes in consecutive rows.
pub fn merge(rows: impl Iterator<Item = Vec<Option<Colour>>>) -> Vec<Bars> {
    let mut merged: Vec<Bars> = Vec::new();
    for (y, row) in rows.enumerate() {
        for bars in merge_row(y, &row) {
            let continues = |above: &&mut Bars| above.y + above.height == y && Bars { y, height: 1, ..**above } == bars;
            match merged.iter_mut().find(continues) {
                Some(above) => above.height += 1,
                None => merged.push(bars),
            }
        }
    }
    merged.sort_by_key(|bars| bars.colour);
    merged
}

fn merge_row(y: usize, row: &[Option<Colour>]) -> Vec<Bars> {
    let (mut merged, mut x): (Vec<Bars>, _) = (Vec::new(), 0);
    for run in row.chunk_by(PartialEq::eq) {
        if let Some(colour) = run[0] {
            match merged.iter_mut().rfind(|bars| bars.colour == colour && bars.width == run.len()) {
                Some(bars) if bars.count == 1 => (bars.period, bars.count) = (x - bars.x, 2),
                Some(bars) if bars.x + bars.count * bars.period == x => bars.count += 1,
                _ => merged.push(Bars::one((x, y), (run.len(), 1), colour)),
            }
        }
        x += run.len();
    }
    merged
}
