//! Where a transmission's DM-RS lie in frequency and time.

use std::ops::Range;

use arrayvec::ArrayVec;
use num_complex::{Complex32, Complex64};

use super::{MAX_PILOTS, Pattern, Pilots};
use crate::receive::GridView;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{MAX_LANES, Planar, PlanarSimd};

/// A run of contiguous PRBs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    /// The number of allocated PRBs below it.
    pub index: usize,
    /// Its first PRB, counted from the allocation's lowest.
    pub place: usize,
    pub len: usize,
}

impl Run {
    /// Its range among the allocation's items (spans or subcarriers), of which a PRB has `per_prb`.
    pub fn items(&self, per_prb: usize) -> Range<usize> {
        per_prb * self.index..per_prb * (self.index + self.len)
    }
}

#[derive(Debug, Default)]
pub(super) struct Shape {
    pub runs: Vec<Run>,
    pub prbs: usize,
    pub antennas: usize,
    pub layers: usize,
    pub pattern: Pattern,
    /// The subcarriers of a PRB, a bit each, that carry no data in a DM-RS symbol.
    pub known_places: u16,
    /// The symbols of one DM-RS.
    pub length: usize,
    /// The first symbol of each DM-RS.
    pub starts: ArrayVec<usize, MAX_PILOTS>,
    /// Which of `starts` each hop has.
    pub hops: [Range<usize>; 2],
}

impl Shape {
    pub fn new(max_prbs: usize) -> Self {
        Self { runs: Vec::with_capacity(max_prbs.div_ceil(2)), ..Self::default() }
    }

    pub fn set(&mut self, view: &GridView, pilots: &Pilots) {
        (self.prbs, self.antennas) = (view.prbs.count().into(), view.antennas);
        (self.layers, self.pattern, self.length) = (pilots.layers, pilots.pattern, pilots.length);
        self.known_places = 0xfff & !pilots.data_places;
        self.starts = pilots.symbols.iter().take(MAX_PILOTS / pilots.length).collect();
        let in_first = self.starts.partition_point(|&symbol| view.hop(symbol) == 0);
        self.hops = [0..in_first, in_first..self.starts.len()];

        self.runs.clear();
        let Some(prbs) = view.prbs.scattered_prbs() else {
            return self.runs.push(Run { index: 0, place: 0, len: self.prbs });
        };
        let lowest = prbs.extent().start;
        for (index, prb) in prbs.iter().enumerate() {
            match self.runs.last_mut() {
                Some(run) if run.place + run.len == prb - lowest => run.len += 1,
                _ => self.runs.push(Run { index, place: prb - lowest, len: 1 }),
            }
        }
    }

    pub fn subcarriers(&self) -> usize {
        SUBCARRIERS_PER_PRB * self.prbs
    }

    /// The subcarriers from the lowest to the highest, with any gaps.
    pub fn extent(&self) -> usize {
        self.runs.last().map_or(0, |run| SUBCARRIERS_PER_PRB * (run.place + run.len))
    }

    pub fn is_known(&self, place: usize) -> bool {
        self.known_places >> place & 1 == 1
    }

    /// The number of symbols with DM-RS.
    pub fn symbols(&self) -> usize {
        self.starts.len() * self.length
    }

    /// The `nth` of them.
    pub fn symbol(&self, nth: usize) -> usize {
        self.starts[nth / self.length] + nth % self.length
    }

    pub fn hop_of(&self, nth: usize) -> usize {
        usize::from(nth / self.length >= self.hops[0].end)
    }

    /// A hop's part of what is ordered by DM-RS symbol and then antenna.
    pub fn rows_of(&self, hop: usize) -> Range<usize> {
        let per_pilot = self.length * self.antennas;
        per_pilot * self.hops[hop].start..per_pilot * self.hops[hop].end
    }

    pub fn spans_per_prb(&self) -> usize {
        SUBCARRIERS_PER_PRB / self.pattern.span_len()
    }

    pub fn spans(&self) -> usize {
        self.prbs * self.spans_per_prb()
    }

    /// The number of links: pairs of an antenna and a layer.
    pub fn links(&self) -> usize {
        self.antennas * self.layers
    }

    /// The number of series. A series is one link's channel across frequency; they are ordered by DM-RS, antenna and
    /// layer.
    pub fn series(&self) -> usize {
        self.starts.len() * self.links()
    }

    /// The series of one DM-RS.
    pub fn series_of(&self, pilot: usize) -> Range<usize> {
        pilot * self.links()..(pilot + 1) * self.links()
    }

    /// Writes e^(j · `slope` · k) for every subcarrier k of the allocation to a padded `row`.
    #[inline(always)]
    pub fn write_ramp<S: PlanarSimd>(&self, simd: S, slope: f32, row: &mut [f32]) {
        let (per_prb, angle) = (SUBCARRIERS_PER_PRB, f64::from(slope));
        let (mut first, mut stride, turn) = ([0.0; 2 * MAX_LANES], Complex64::ONE, Complex64::cis(angle));
        for lane in 0..S::LANES {
            (first[lane], first[MAX_LANES + lane]) = (stride.re as f32, stride.im as f32);
            stride *= turn;
        }
        let first = Planar::load(simd, &first, 0);
        for run in &self.runs {
            let mut phasor = Complex64::cis(angle * (per_prb * run.place) as f64);
            for at in run.items(per_prb).step_by(S::LANES) {
                (first * Planar::splat(simd, Complex32::new(phasor.re as f32, phasor.im as f32))).store(row, at);
                phasor *= stride;
            }
        }
    }
}
