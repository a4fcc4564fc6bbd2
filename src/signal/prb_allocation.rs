//! A checked allocation's place in the grid.

use std::ops::Range;

use num_complex::Complex32;

use super::{PrbSet, SUBCARRIERS_PER_PRB};

/// A transmission's PRBs in each of two hops, counted from the carrier's first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrbAllocation {
    count: u16,
    place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    /// The lowest PRB of each hop.
    Contiguous([u16; 2]),
    Scattered(PrbSet),
}

impl PrbAllocation {
    /// `count` PRBs from each hop's start.
    pub fn contiguous(starts: [u16; 2], count: u16) -> Self {
        Self { count, place: Place::Contiguous(starts) }
    }

    /// The same PRBs in both hops.
    pub fn scattered(prbs: PrbSet) -> Self {
        Self { count: prbs.len() as u16, place: Place::Scattered(prbs) }
    }

    /// M_RB, the number of PRBs.
    pub fn count(&self) -> u16 {
        self.count
    }

    /// Whether the second hop lies on other PRBs than the first.
    pub fn hops(&self) -> bool {
        matches!(self.place, Place::Contiguous([first, second]) if first != second)
    }

    /// The lowest `count` of these PRBs.
    pub fn lowest(self, count: u16) -> Self {
        match self.place {
            Place::Contiguous(_) => Self { count, ..self },
            Place::Scattered(prbs) => Self::scattered(prbs.iter().take(count.into()).collect()),
        }
    }

    /// The PRBs, unless they are contiguous.
    pub fn scattered_prbs(&self) -> Option<&PrbSet> {
        match &self.place {
            Place::Contiguous(_) => None,
            Place::Scattered(prbs) => Some(prbs),
        }
    }

    /// The PRBs of `hop` 0 or 1 in rising order. This allocates.
    pub fn prbs(&self, hop: usize) -> Vec<usize> {
        self.scattered_prbs().map_or_else(|| self.extent(hop).collect(), |prbs| prbs.iter().collect())
    }

    /// From the lowest PRB of `hop` 0 or 1 to past its highest.
    pub fn extent(&self, hop: usize) -> Range<usize> {
        match &self.place {
            Place::Contiguous(starts) => usize::from(starts[hop])..usize::from(starts[hop] + self.count),
            Place::Scattered(prbs) => prbs.extent(),
        }
    }

    /// The runs of contiguous PRBs in `hop` 0 or 1, in rising order.
    #[inline]
    pub fn runs(&self, hop: usize) -> impl Iterator<Item = Range<usize>> {
        let mut whole = self.scattered_prbs().is_none().then(|| self.extent(hop));
        let mut prbs = self.scattered_prbs().map(|prbs| prbs.iter().peekable());
        std::iter::from_fn(move || {
            let Some(prbs) = &mut prbs else { return whole.take() };
            let mut run = prbs.next().map(|first| first..first + 1)?;
            while prbs.next_if_eq(&run.end).is_some() {
                run.end += 1;
            }
            Some(run)
        })
    }

    /// M_sc, the number of subcarriers.
    pub fn subcarriers(&self) -> usize {
        SUBCARRIERS_PER_PRB * usize::from(self.count)
    }

    /// Lets `fill` write the allocated REs, in order, of one `symbol` of the carrier that lies in `hop` 0 or 1.
    /// Scattered PRBs are staged in `scratch`.
    #[inline(always)]
    pub fn write(
        &self,
        hop: usize,
        symbol: &mut [Complex32],
        scratch: &mut [Complex32],
        fill: impl FnOnce(&mut [Complex32]),
    ) {
        let values = match &self.place {
            Place::Contiguous(starts) => &mut symbol[SUBCARRIERS_PER_PRB * usize::from(starts[hop])..],
            Place::Scattered(_) => &mut *scratch,
        };
        fill(&mut values[..self.subcarriers()]);
        if let Place::Scattered(prbs) = &self.place {
            prbs.scatter(scratch, symbol);
        }
    }

    /// The inverse of [`write`](Self::write).
    #[inline]
    pub fn read<'a>(&self, hop: usize, symbol: &'a [Complex32], scratch: &'a mut [Complex32]) -> &'a [Complex32] {
        let values = match &self.place {
            Place::Contiguous(starts) => &symbol[SUBCARRIERS_PER_PRB * usize::from(starts[hop])..],
            Place::Scattered(prbs) => {
                prbs.gather(symbol, scratch);
                scratch
            }
        };
        &values[..self.subcarriers()]
    }
}
