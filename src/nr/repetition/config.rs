//! How a PUSCH is repeated.

use crate::error::{Error, check_range, require};

pub(super) const DYNAMIC: &str = "TS 38.214 §6.1.2.1";
pub(super) const CONFIGURED: &str = "TS 38.214 §6.1.2.3.1";
pub(super) const HOPPING: &str = "TS 38.214 §6.3.1";

/// The K transmission occasions of a PUSCH. They are numbered from 0, whether they are used or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("slot aggregation", "pusch-AggregationFactor", "numberOfRepetitions", "repK"))]
pub struct Repetition {
    /// K (`numberOfRepetitions`, `pusch-AggregationFactor` or `repK`), 1..=32.
    pub slots: u8,
    /// The grant's second hop takes the whole of every other slot, and not the second half of each.
    pub inter_slot_hopping: bool,
    /// N_FH (`pusch-FrequencyHoppingInterval`, with DM-RS bundling): the slots from one hop to the next, 1..=32.
    pub hopping_interval: u8,
    /// The RVs of a configured grant. With `None` they follow TS 38.214 Table 6.1.2.1-2 from the grant's RV.
    pub rv_sequence: Option<RvSequence>,
    /// The occasion in which a configured grant starts its transport block.
    pub start: u8,
    /// How many slots after the grant's each occasion lies: rising, and at most [`Self::MAX_OFFSET`]. By default they
    /// are consecutive; [`Self::count_available_slots`] spreads them.
    pub offsets: [u16; Self::MAX_SLOTS],
    /// Bit n drops occasion n, with any UCI in it. The others keep their slots and RVs.
    pub omitted: u32,
    /// The occasion that carries the grant's HARQ-ACK: the one that its PUCCH overlaps (TS 38.213 §9). `None` is `start`.
    pub ack_occasion: Option<u8>,
    /// The same for CSI. `None` is `start`, which is where aperiodic CSI goes.
    pub csi_occasion: Option<u8>,
}

/// `repK-RV`: the RVs of a configured grant's occasions (TS 38.214 §6.1.2.3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(alias = "repK-RV")]
pub enum RvSequence {
    /// 0, 2, 3, 1. A transport block starts in the first occasion.
    S0231,
    /// 0, 3, 0, 3. It may start in any occasion of RV 0.
    S0303,
    /// Always 0, as without `repK-RV`. It may start in any occasion, but not in the last of 8 or more.
    S0000,
}

impl RvSequence {
    const fn versions(self) -> [u8; 4] {
        match self {
            Self::S0231 => [0, 2, 3, 1],
            Self::S0303 => [0, 3, 0, 3],
            Self::S0000 => [0; 4],
        }
    }
}

impl Repetition {
    /// The most occasions.
    pub const MAX_SLOTS: usize = 32;
    /// The latest slot of an occasion, from the grant's. It has room for every occasion where one slot in ten is uplink.
    pub const MAX_OFFSET: u16 = 319;

    /// A dynamic grant over `slots` consecutive slots, with its UCI in the first.
    pub fn new(slots: u8) -> Self {
        Self {
            slots,
            inter_slot_hopping: false,
            hopping_interval: 1,
            rv_sequence: None,
            start: 0,
            offsets: std::array::from_fn(|occasion| occasion as u16),
            omitted: 0,
            ack_occasion: None,
            csi_occasion: None,
        }
    }

    /// Drops `occasion`, as when [`overlap::decide`](crate::nr::overlap::decide) has dropped its PUSCH.
    pub fn omit(&mut self, occasion: u8) -> Result<(), Error> {
        self.check_slots()?;
        check_range("repetition.omitted", occasion, 0..=self.slots - 1, DYNAMIC)?;
        self.omitted |= 1 << occasion;
        Ok(())
    }

    pub(super) fn check_slots(&self) -> Result<(), Error> {
        check_range("repetition.slots", self.slots, 1..=Self::MAX_SLOTS as u8, DYNAMIC)
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        self.check_slots()?;
        let last = self.slots - 1;
        check_range("repetition.hopping_interval", self.hopping_interval, 1..=32, HOPPING)?;
        let has_effect = self.inter_slot_hopping || self.hopping_interval == 1;
        require(has_effect, "repetition.hopping_interval", "needs inter_slot_hopping", HOPPING)?;
        self.check_start()?;
        let mut earliest = 0;
        for (&offset, left) in self.offsets.iter().zip((0..=u16::from(last)).rev()) {
            check_range("repetition.offsets", offset, earliest..=Self::MAX_OFFSET - left, "a limit of this library")?;
            earliest = offset + 1;
        }
        check_range("repetition.omitted", self.omitted.checked_ilog2().unwrap_or(0), 0..=last.into(), DYNAMIC)?;
        let [ack, csi] = self.uci_occasions();
        check_range("repetition.ack_occasion", ack, self.start..=last, "TS 38.213 §9")?;
        check_range("repetition.csi_occasion", csi, self.start..=last, "TS 38.213 §9")
    }

    fn check_start(&self) -> Result<(), Error> {
        const FIELD: &str = "repetition.start";
        let latest = match self.rv_sequence {
            None | Some(RvSequence::S0231) => 0,
            Some(RvSequence::S0000) if self.slots >= 8 => self.slots - 2,
            Some(_) => self.slots - 1,
        };
        check_range(FIELD, self.start, 0..=latest, CONFIGURED)?;
        if self.rv(0, self.start) != 0 {
            return Err(Error::not_allowed(FIELD, self.start, "an occasion of RV 0", CONFIGURED));
        }
        Ok(())
    }

    /// The RV of `occasion`, where the grant has the RV `granted`.
    pub(super) fn rv(&self, granted: u8, occasion: u8) -> u8 {
        let versions = self.rv_sequence.unwrap_or(RvSequence::S0231).versions();
        let first = versions.iter().position(|&rv| rv == granted).unwrap_or(0);
        versions[(first + usize::from(occasion)) % versions.len()]
    }

    /// Those of HARQ-ACK and of CSI.
    pub(crate) fn uci_occasions(&self) -> [u8; 2] {
        [self.ack_occasion, self.csi_occasion].map(|occasion| occasion.unwrap_or(self.start))
    }

    pub(super) fn is_sent(&self, occasion: u8) -> bool {
        (self.start..self.slots).contains(&occasion) && self.omitted >> occasion & 1 == 0
    }
}
