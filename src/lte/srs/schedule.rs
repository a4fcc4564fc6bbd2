//! The subframes and symbols in which a UE may sound (TS 36.213 §8.2).

use arrayvec::ArrayVec;

use super::{PROCEDURE, UpPts};
use crate::error::{Error, check_range};
use crate::lte::{Duplex, SubframeKind};

/// T_offset of the indices that sound twice in a half frame of TDD (Table 8.2-2).
const TDD_PAIRS: [[u16; 2]; 10] = [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [0, 4], [1, 4], [2, 3], [2, 4], [3, 4]];
const HALF_FRAME: u16 = 5;

/// What makes a UE sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trigger {
    /// Trigger type 0: its RRC configuration.
    Periodic,
    /// Trigger type 1: a request in a DCI.
    Aperiodic,
}

/// A subframe and what kind it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Time {
    pub frame: u16,
    pub subframe: u8,
    pub duplex: Duplex,
    pub uppts: UpPts,
}

/// A symbol in which a UE sounds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instance {
    /// How many symbols of the subframe come after it.
    pub symbols_after: u8,
    /// n_SRS (TS 36.211 §5.5.3.2.1).
    pub count: u32,
}

/// What I_SRS stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Schedule {
    /// T_SRS and T_offset.
    Every { period: u16, offset: u16 },
    /// The two T_offset of TDD's periodicity of 2 ms.
    Twice([u16; 2]),
}

impl Time {
    pub fn validate(&self) -> Result<(), Error> {
        check_range("frame", self.frame, 0..=1023, "TS 36.211 §4")?;
        check_range("subframe", self.subframe, 0..=9, "TS 36.211 §4")?;
        self.uppts.validate(self.duplex)
    }

    pub fn kind(&self) -> SubframeKind {
        self.duplex.subframe_kind(self.subframe)
    }

    /// n_hf.
    pub fn half_frame(&self) -> u32 {
        u32::from(self.subframe) / u32::from(HALF_FRAME)
    }

    /// N_SP, the switch points in a frame.
    pub fn switch_points(&self) -> u32 {
        1 + u32::from(self.duplex.switch_period_ms() == Some(5))
    }

    /// Each symbol that an SRS may take, in order: its k_SRS (Tables 8.2-3 and 8.2-6) and the symbols after it.
    pub fn places(&self) -> impl Iterator<Item = (u8, u8)> {
        let UpPts { symbols, additional_symbols, .. } = self.uppts;
        let (count, last_k, last_after) = match (self.kind(), additional_symbols) {
            (SubframeKind::Uplink, 0) => (1, self.subframe, 0),
            (SubframeKind::Special, 0) => (symbols, self.subframe, 0),
            (SubframeKind::Special, _) => (additional_symbols, self.subframe + 2, symbols),
            _ => (0, 0, 0),
        };
        (0..count).rev().map(move |earlier| (last_k - earlier, last_after + earlier))
    }
}

impl Schedule {
    /// Tables 8.2-1 and 8.2-2.
    pub fn periodic(index: u16, duplex: Duplex) -> Result<Self, Error> {
        check_range("config_index", index, 0..=if duplex.is_tdd() { 644 } else { 636 }, PROCEDURE)?;
        Ok(Self::of(index, duplex))
    }

    /// Tables 8.2-4 and 8.2-5, which are parts of those.
    pub fn aperiodic(index: u8, time: &Time) -> Result<Self, Error> {
        let range = match (time.duplex.is_tdd(), time.uppts.additional_symbols) {
            (false, _) => 0..=16,
            (true, 0) => 1..=24,
            (true, _) => 10..=24,
        };
        check_range("config_index_ap", index, range, PROCEDURE)?;
        Ok(Self::of(index.into(), time.duplex))
    }

    fn of(index: u16, duplex: Duplex) -> Self {
        let first_of_5_ms = if duplex.is_tdd() { TDD_PAIRS.len() as u16 } else { 2 };
        match index.checked_sub(first_of_5_ms) {
            None if duplex.is_tdd() => Self::Twice(TDD_PAIRS[usize::from(index)]),
            None => Self::Every { period: 2, offset: index },
            // Each periodicity is twice the last, and has an index for each of its offsets.
            Some(rest) => {
                let period = HALF_FRAME << (rest / HALF_FRAME + 1).ilog2();
                Self::Every { period, offset: rest + HALF_FRAME - period }
            }
        }
    }

    /// The subframes after which it repeats.
    pub fn period(self) -> u16 {
        match self {
            Self::Every { period, .. } => period,
            Self::Twice(_) => HALF_FRAME,
        }
    }

    /// The symbols that it selects at `time`, in order.
    pub fn instances(self, time: &Time) -> ArrayVec<Instance, 2> {
        let frame = u32::from(time.frame);
        let count_at = |k: u8| match self {
            Self::Every { period, offset } => {
                let is_due = (10 * time.frame + u16::from(k)) % period == offset;
                is_due.then(|| (10 * frame + u32::from(time.subframe)) / u32::from(period))
            }
            Self::Twice(offsets) => {
                let second = offsets.iter().position(|&offset| offset == u16::from(k) % HALF_FRAME)? as u32;
                Some(2 * time.switch_points() * frame + 2 * (time.switch_points() - 1) * time.half_frame() + second)
            }
        };
        time.places().filter_map(|(k, symbols_after)| Some(Instance { symbols_after, count: count_at(k)? })).collect()
    }
}
