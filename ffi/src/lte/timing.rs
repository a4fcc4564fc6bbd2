//! The part of a subframe that a grant takes.

use ulphy::lte::pusch::{
    Autonomous, AutonomousStart, Laa, PartialMode, Slot, StartPosition, Subslot, SubslotScheduling, Timing, UpPts,
};

pub use self::{ulphy_scheduling::*, ulphy_timing::*};
use crate::members::flag;
use crate::*;

/// The duration of an LTE PUSCH. Each value names the members of the grant that describe it further.
#[repr(u32)]
pub enum ulphy_timing {
    /// The whole subframe.
    ULPHY_TIMING_SUBFRAME = 0,
    /// One slot: the `slot_` members.
    ULPHY_TIMING_SLOT = 1,
    /// Two or three symbols: the `subslot_` members.
    ULPHY_TIMING_SUBSLOT = 2,
    /// The uplink part of a special subframe: the `uppts_` members.
    ULPHY_TIMING_UPPTS = 3,
    /// Scheduled on an LAA cell: the `laa_` members.
    ULPHY_TIMING_LAA = 4,
    /// Autonomous uplink on an LAA cell: the `aul_` members.
    ULPHY_TIMING_AUL = 5,
}

/// How an LTE subslot was scheduled.
#[repr(u32)]
pub enum ulphy_scheduling {
    /// By DCI.
    ULPHY_SCHEDULING_DYNAMIC = 0,
    /// Semi-persistently, at an interval of more than one subslot.
    ULPHY_SCHEDULING_SEMI_PERSISTENT = 1,
    /// Semi-persistently in every subslot.
    ULPHY_SCHEDULING_EVERY_SUBSLOT = 2,
}

/// The `aul_start` of a transmission that starts with symbol 1.
pub const ULPHY_AUL_SECOND_SYMBOL: u32 = 1;

impl ulphy_lte_pusch_grant {
    pub(crate) fn timing(&self) -> Outcome<Timing> {
        check_flags!(self: slot_semi_persistent, uppts_without_dmrs, uppts_tti_bundling);
        check_flags!(self: laa_ends_early, aul_ends_early, aul_cot_sharing);
        Ok(choose!(self.timing,
            ULPHY_TIMING_SUBFRAME => Timing::Subframe,
            ULPHY_TIMING_SLOT => Timing::Slot(self.slot()?),
            ULPHY_TIMING_SUBSLOT => Timing::Subslot(self.subslot()?),
            ULPHY_TIMING_UPPTS => Timing::UpPts(self.uppts()?),
            ULPHY_TIMING_LAA => Timing::Laa(self.laa()?),
            ULPHY_TIMING_AUL => Timing::Autonomous(self.autonomous()?),
        ))
    }

    fn slot(&self) -> Outcome<Slot> {
        let mut slot = Slot::new(int!(self.slot_index));
        slot.semi_persistent = flag!(self.slot_semi_persistent);
        Ok(slot)
    }

    fn subslot(&self) -> Outcome<Subslot> {
        let mut subslot = Subslot::new(int!(self.subslot_index), int!(self.subslot_dmrs_pattern));
        subslot.scheduling = choose!(self.subslot_scheduling,
            ULPHY_SCHEDULING_DYNAMIC => SubslotScheduling::Dynamic,
            ULPHY_SCHEDULING_SEMI_PERSISTENT => SubslotScheduling::SemiPersistent,
            ULPHY_SCHEDULING_EVERY_SUBSLOT => SubslotScheduling::EverySubslot,
        );
        Ok(subslot)
    }

    fn uppts(&self) -> Outcome<UpPts> {
        let mut uppts = UpPts::new(int!(self.uppts_symbols));
        uppts.without_dmrs = flag!(self.uppts_without_dmrs);
        uppts.tti_bundling = flag!(self.uppts_tti_bundling);
        Ok(uppts)
    }

    fn laa(&self) -> Outcome<Laa> {
        let mut laa = Laa::default();
        laa.mode = choose!(self.laa_mode,
            0 => PartialMode::Mode0,
            1 => PartialMode::Mode1,
            2 => PartialMode::Mode2,
            3 => PartialMode::Mode3,
        );
        laa.start = choose!(self.laa_start,
            0 => StartPosition::FirstSymbol,
            1 => StartPosition::After25Us,
            2 => StartPosition::After25UsAndAdvance { timing_advance: int!(self.laa_timing_advance) },
            3 => StartPosition::SecondSymbol,
        );
        laa.ends_early = flag!(self.laa_ends_early);
        Ok(laa)
    }

    fn autonomous(&self) -> Outcome<Autonomous> {
        let mut aul = Autonomous::default();
        aul.harq_process = int!(self.aul_harq_process);
        aul.new_data = [flag("aul_new_data", self.aul_new_data[0])?, flag("aul_new_data", self.aul_new_data[1])?];
        aul.start = match self.aul_start {
            0 => AutonomousStart::FirstSymbol,
            ULPHY_AUL_SECOND_SYMBOL => AutonomousStart::SecondSymbol,
            _ => AutonomousStart::AfterUs(int!(self.aul_start)),
        };
        aul.ends_early = flag!(self.aul_ends_early);
        aul.cot_sharing = flag!(self.aul_cot_sharing);
        Ok(aul)
    }

    pub(super) fn set_autonomous(&mut self, aul: Autonomous) {
        self.aul_harq_process = aul.harq_process.into();
        self.aul_new_data = aul.new_data.map(u32::from);
        self.aul_start = match aul.start {
            AutonomousStart::FirstSymbol => 0,
            AutonomousStart::SecondSymbol => ULPHY_AUL_SECOND_SYMBOL,
            AutonomousStart::AfterUs(microseconds) => microseconds.into(),
        };
        self.aul_ends_early = aul.ends_early.into();
        self.aul_cot_sharing = aul.cot_sharing.into();
    }
}
