//! When and where a cell has its PRACH (TS 36.211 §5.7.1).

use arrayvec::ArrayVec;

use super::plan::STRUCTURE;
use super::{Format, PRBS, tdd_table};
use crate::error::{Error, check_range, require};
use crate::lte::{Cell, Duplex};

const FRAMES: u16 = 1024;
/// The most resources in a frame.
const MAX_RESOURCES: usize = 10;

/// The subframes of each FDD configuration index, modulo 16 (TS 36.211 Table 5.7.1-2).
#[rustfmt::skip]
const FDD_SUBFRAMES: [&[u8]; 16] = [
    &[1], &[4], &[7], &[1], &[4], &[7], &[1, 6], &[2, 7], &[3, 8], &[1, 4, 7], &[2, 5, 8], &[3, 6, 9], &[0, 2, 4, 6, 8],
    &[1, 3, 5, 7, 9], &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9], &[9],
];

/// One chance to send a preamble.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Occasion {
    /// The system frame number, 0..=1023.
    pub frame: u16,
    /// The subframe in which the preamble starts, 0..=9.
    pub subframe: u8,
    /// n_PRB^RA, the first of its six PRBs.
    pub prb_start: u16,
    /// f_RA, which tells apart the occasions of one TDD subframe, 0..=5. It is 0 in FDD.
    pub frequency_index: u8,
    /// Its place among the frame's resources in TS 36.211 Table 5.7.1-2 or 5.7.1-4, to which a PRACH mask index refers.
    pub resource_index: u8,
}

/// A resource that recurs in every frame, or in every other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Resource {
    subframe: u8,
    frequency_index: u8,
    /// In even frames, and in odd ones.
    prb_starts: [Option<u16>; 2],
}

/// A cell's PRACH occasions, from its configuration index.
///
/// ```
/// use ulphy::lte::prach::{Format, Schedule};
/// use ulphy::lte::{Cell, Duplex};
///
/// let schedule = Schedule::new(&Cell::new(1, 50), Duplex::tdd(5)?, 9, 2)?;
/// assert_eq!(schedule.format(), Format::F0);
/// let prbs: Vec<_> = schedule.occasions(0, 2)?.map(|occasion| occasion.prb_start).collect();
/// assert_eq!(prbs, [2, 42, 8]);
/// assert_eq!(schedule.next(1023, 3)?.frame, 0);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    format: Format,
    /// Those that are not used lie in no frame.
    resources: [Resource; MAX_RESOURCES],
}

impl Schedule {
    /// The occasions of `config_index` (`prach-ConfigIndex`), 0..=63, with n_PRBoffset^RA (`prach-FreqOffset`) as
    /// `frequency_offset`. Format 4 lies at the cell's edges, whatever that offset is.
    ///
    /// It refuses an index that the tables mark N/A, and TDD occasions that overlap or do not fit in the cell.
    pub fn new(cell: &Cell, duplex: Duplex, config_index: u8, frequency_offset: u16) -> Result<Self, Error> {
        cell.validate()?;
        check_range("config_index", config_index, 0..=63, STRUCTURE)?;
        check_range("frequency_offset", frequency_offset, 0..=cell.n_prb - PRBS, STRUCTURE)?;
        match duplex.tdd_config() {
            None => Self::fdd(config_index, frequency_offset),
            Some(config) => {
                Self::tdd(cell, config, duplex.switch_period_ms() == Some(5), config_index, frequency_offset)
            }
        }
    }

    /// The preamble format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The occasions that start in this `frame`, 0..=1023, and `subframe`, 0..=9, by rising f_RA: up to one in FDD, and
    /// six in TDD.
    pub fn occasions(&self, frame: u16, subframe: u8) -> Result<impl Iterator<Item = Occasion> + use<>, Error> {
        check_range("frame", frame, 0..=FRAMES - 1, "TS 36.211 §4")?;
        check_range("subframe", subframe, 0..=9, "TS 36.211 §4")?;
        let resources = (0..).zip(self.resources).filter(move |(_, resource)| resource.subframe == subframe);
        Ok(resources.filter_map(move |(resource_index, Resource { frequency_index, prb_starts, .. })| {
            let prb_start = prb_starts[usize::from(frame % 2)]?;
            Some(Occasion { frame, subframe, prb_start, frequency_index, resource_index })
        }))
    }

    /// The first occasion that starts in this `frame` and `subframe` or later. The frame number wraps at 1024.
    pub fn next(&self, mut frame: u16, mut subframe: u8) -> Result<Occasion, Error> {
        // Every schedule has an occasion in any two frames.
        loop {
            if let Some(occasion) = self.occasions(frame, subframe)?.next() {
                return Ok(occasion);
            }
            (frame, subframe) = if subframe == 9 { ((frame + 1) % FRAMES, 0) } else { (frame, subframe + 1) };
        }
    }

    fn fdd(config_index: u8, prb_start: u16) -> Result<Self, Error> {
        if matches!(config_index, 30 | 46 | 60..=62) {
            let allowed = "other than 30, 46, 60, 61 and 62 in FDD";
            return Err(Error::not_allowed("config_index", config_index, allowed, "TS 36.211 Table 5.7.1-2"));
        }
        let (row, mut resources) = (usize::from(config_index % 16), [Resource::default(); MAX_RESOURCES]);
        let prb_starts = [Some(prb_start), (3..15).contains(&row).then_some(prb_start)];
        for (resource, &subframe) in resources.iter_mut().zip(FDD_SUBFRAMES[row]) {
            *resource = Resource { subframe, frequency_index: 0, prb_starts };
        }
        Ok(Self { format: Format::ALL[usize::from(config_index / 16)], resources })
    }

    fn tdd(cell: &Cell, tdd_config: u8, switches_twice: bool, config_index: u8, offset: u16) -> Result<Self, Error> {
        let format = Format::ALL[[20, 30, 40, 48].partition_point(|&first| first <= config_index)];
        let (mut resources, last_start) = ([Resource::default(); MAX_RESOURCES], cell.n_prb - PRBS);
        let mut taken = ArrayVec::<_, { 2 * MAX_RESOURCES }>::new();
        for (resource, [f, frames, half, uplink]) in
            resources.iter_mut().zip(tdd_table::resources(config_index, tdd_config))
        {
            let subframe = 5 * half + if format.is_short() { 1 } else { 2 + uplink };
            *resource = Resource { subframe, frequency_index: f, prb_starts: [None; 2] };
            for parity in (0..2).filter(|parity| frames == 0 || frames == parity + 1) {
                let (from_edge, is_upper) = match format {
                    Format::F4 => (PRBS * u16::from(f), (parity * u8::from(!switches_twice) + half) % 2 == 1),
                    _ => (offset + PRBS * u16::from(f / 2), f % 2 == 1),
                };
                let rule =
                    "has more occasions in a subframe than fit side by side in the cell, from frequency_offset on";
                require(from_edge <= last_start, "config_index", rule, STRUCTURE)?;
                let start = if is_upper { last_start - from_edge } else { from_edge };
                let overlaps =
                    |&(time, other): &((u8, u8), u16)| time == (parity, subframe) && start.abs_diff(other) < PRBS;
                require(!taken.iter().any(overlaps), "config_index", rule, STRUCTURE)?;
                taken.push(((parity, subframe), start));
                resource.prb_starts[usize::from(parity)] = Some(start);
            }
        }
        if taken.is_empty() {
            let allowed = "one that has resources in this uplink-downlink configuration";
            return Err(Error::not_allowed("config_index", config_index, allowed, "TS 36.211 Table 5.7.1-4"));
        }
        Ok(Self { format, resources })
    }
}
