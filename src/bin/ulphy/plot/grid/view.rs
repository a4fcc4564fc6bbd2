//! The part of a map that a picture shows.

use std::ops::Range;
use std::str::FromStr;

use anyhow::{Result, ensure};
use ulphy::{Element, ElementMap};

pub const SUBCARRIERS_PER_PRB: usize = 12;
/// Longer stretches of unused PRBs are left out. The gaps of an interlace are no longer.
const LONGEST_GAP: usize = 9;

/// The PRBs that were asked for.
#[derive(Clone, Copy)]
pub enum Prbs {
    All,
    Between(u16, u16),
}

impl FromStr for Prbs {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        match (first.parse(), last.parse()) {
            _ if text.eq_ignore_ascii_case("all") => Ok(Self::All),
            (Ok(first), Ok(last)) if first <= last => Ok(Self::Between(first, last)),
            _ => Err("give one PRB, a rising range such as 4-11, or all"),
        }
    }
}

/// Some PRBs of one layer.
pub struct View<'a> {
    pub map: &'a ElementMap,
    pub layer: usize,
    /// The ranges of consecutive PRBs that are shown, in rising order.
    pub stretches: Vec<Range<usize>>,
    /// Whether they miss part of the allocation.
    pub is_partial: bool,
}

impl<'a> View<'a> {
    pub fn new(map: &'a ElementMap, layer: usize, prbs: Option<Prbs>) -> Result<Self> {
        ensure!(layer < map.layers(), "--layer is {layer}, outside the job's 0..={}", map.layers() - 1);
        let count = map.subcarriers() / SUBCARRIERS_PER_PRB;
        let is_used = |prb: &usize| {
            let of_symbol = |symbol| &map.symbol(layer, symbol)[SUBCARRIERS_PER_PRB * prb..][..SUBCARRIERS_PER_PRB];
            (0..map.symbols()).flat_map(of_symbol).any(Option::is_some)
        };
        let used: Vec<_> = (0..count).filter(is_used).collect();
        let chosen = prbs.or(used.is_empty().then_some(Prbs::All)).map(|prbs| match prbs {
            Prbs::All => 0..count,
            Prbs::Between(first, last) => first.into()..usize::from(last) + 1,
        });
        let Some(chosen) = chosen else {
            let near = used.chunk_by(|one, next| next - one <= LONGEST_GAP + 1);
            let stretches = near.map(|prbs| prbs[0]..prbs[prbs.len() - 1] + 1).collect();
            return Ok(Self { map, layer, stretches, is_partial: false });
        };
        ensure!(chosen.end <= count, "--prbs reaches {}, outside the carrier's 0..={}", chosen.end - 1, count - 1);
        let is_partial = !used.iter().all(|prb| chosen.contains(prb));
        Ok(Self { map, layer, stretches: vec![chosen], is_partial })
    }

    /// The REs of `prbs` in each symbol.
    pub fn rows(&self, prbs: &Range<usize>) -> impl Iterator<Item = &'a [Option<Element>]> {
        let subcarriers = SUBCARRIERS_PER_PRB * prbs.start..SUBCARRIERS_PER_PRB * prbs.end;
        (0..self.map.symbols()).map(move |symbol| &self.map.symbol(self.layer, symbol)[subcarriers.clone()])
    }
}
