//! The CSI reports of one channel, and the order in which they are omitted (TS 38.214 §5.2.3).

use arrayvec::ArrayVec;

use super::bits::Bits;
use super::candidates::Candidates;
use super::csi::Report;

/// The reports of one channel by falling priority, and how much of each is left.
#[derive(Clone, Debug)]
pub(super) struct Selection<'a> {
    reports: &'a [Report<'a>],
    kept: ArrayVec<Kept, { Candidates::MAX_REPORTS }>,
}

#[derive(Clone, Copy, Debug)]
struct Kept {
    index: u8,
    /// How many of part 2's three groups.
    groups: u8,
}

impl<'a> Selection<'a> {
    /// The whole of those `reports` that `indices` names.
    pub fn new(reports: &'a [Report<'a>], indices: impl Iterator<Item = usize>) -> Self {
        let mut selection = Self { reports, kept: ArrayVec::new() };
        selection.insert(indices.map(|index| Kept { index: index as u8, groups: 3 }));
        selection
    }

    /// Adds what is left of other reports.
    pub fn join(&mut self, other: &Self) {
        self.insert(other.kept.iter().copied());
    }

    fn insert(&mut self, more: impl Iterator<Item = Kept>) {
        self.kept.extend(more);
        self.kept.sort_unstable_by_key(|kept| self.reports[usize::from(kept.index)].priority());
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Each report's index, and the bits of part 2 that it has lost.
    pub fn omissions(&self) -> impl Iterator<Item = (usize, usize)> {
        self.kept.iter().map(|kept| {
            let index = usize::from(kept.index);
            (index, self.reports[index].part2[kept.groups.into()..].iter().map(Bits::len).sum())
        })
    }

    /// In the order of TS 38.212 Tables 6.3.1.1.2-13 and 6.3.2.1.2-6.
    pub fn part1(&self) -> impl Iterator<Item = Bits<'a>> {
        self.kept.iter().map(|kept| self.reports[usize::from(kept.index)].part1)
    }

    /// In the order of Tables 6.3.1.1.2-14 and 6.3.2.1.2-7: every wideband group, then each report's subbands.
    pub fn part2(&self) -> impl Iterator<Item = Bits<'a>> {
        let groups = |kept: &Kept| self.reports[usize::from(kept.index)].part2.into_iter().take(kept.groups.into());
        let wideband = self.kept.iter().flat_map(move |kept| groups(kept).take(1));
        wideband.chain(self.kept.iter().flat_map(move |kept| groups(kept).skip(1)))
    }

    /// The bits of each part.
    pub fn sizes(&self) -> [usize; 2] {
        [self.part1().map(|bits| bits.len()).sum(), self.part2().map(|bits| bits.len()).sum()]
    }

    /// The same at rank 1.
    pub fn assumed_sizes(&self) -> [usize; 2] {
        let groups =
            |kept: &Kept| self.reports[usize::from(kept.index)].assumed_part2().into_iter().take(kept.groups.into());
        [self.part1().map(|bits| bits.len()).sum(), self.kept.iter().flat_map(groups).sum()]
    }

    /// Omits the lowest level of part 2 that has bits. Level 0 is the wideband groups of all reports together.
    pub fn omit_level(&mut self) {
        while let Some(kept) = self.kept.iter_mut().rfind(|kept| kept.groups > 1) {
            kept.groups -= 1;
            let (report, group) = (&self.reports[usize::from(kept.index)], usize::from(kept.groups));
            if !report.part2[group].is_empty() || report.assumed_part2()[group] > 0 {
                return;
            }
        }
        self.omit_part2();
    }

    pub fn omit_part2(&mut self) {
        self.kept.iter_mut().for_each(|kept| kept.groups = 0);
    }

    /// Omits the report of the lowest priority.
    pub fn omit_report(&mut self) {
        self.kept.pop();
    }
}
