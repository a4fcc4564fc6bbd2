//! Which PRACH occasions are valid on unpaired spectrum (TS 38.213 §8.1).

use std::ops::Range;

use super::{Directions, FrameSlot, SymbolSet, Tdd, Ue};
use crate::error::{Error, check_range};
use crate::nr::{Carrier, SubcarrierSpacing, SymbolRange};

/// The preamble formats, grouped by the timing rules that apply to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preamble {
    /// Formats 0 to 3, at 1.25 or 5 kHz.
    Long,
    /// Any other format but B4.
    Short(SubcarrierSpacing),
    /// Format B4.
    B4(SubcarrierSpacing),
}

impl Preamble {
    /// µ_r, the SCS in which its slots and symbols are counted.
    pub(super) fn spacing(self) -> SubcarrierSpacing {
        match self {
            Self::Long => SubcarrierSpacing::Khz15,
            Self::Short(spacing) | Self::B4(spacing) => spacing,
        }
    }

    /// Refuses an SCS that no PRACH has on `carrier`.
    pub(super) fn check(self, carrier: &Carrier) -> Result<(), Error> {
        // A PRACH may have the wider of the two spacings of its frequency range.
        let widest = 15 << (carrier.spacing.numerology() | 1);
        check_range("preamble.scs_khz", self.spacing().khz(), 15..=widest, "TS 38.211 Table 6.3.3.2-1")
    }

    /// N_gap (Table 8.1-2).
    fn gap(self) -> i64 {
        if matches!(self, Self::Short(_)) { 2 } else { 0 }
    }
}

/// A PRACH occasion, in the carrier's slots and symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "RO")]
pub struct Occasion {
    /// Its preamble.
    pub preamble: Preamble,
    /// The slot in which it starts.
    pub at: FrameSlot,
    /// The symbols that it overlaps. They may run on into later slots.
    pub symbols: SymbolRange,
}

impl Occasion {
    /// An occasion for `preamble` on `symbols`, counted from the start of slot `at`.
    pub const fn new(preamble: Preamble, at: FrameSlot, symbols: SymbolRange) -> Self {
        Self { preamble, at, symbols }
    }
}

/// The symbols of a slot that can make a PRACH occasion invalid.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SlotMarks {
    /// The symbols that an SS/PBCH block overlaps. On shared spectrum, include every candidate position of a
    /// transmitted SS/PBCH block.
    pub ssb: SymbolSet,
    /// Those of the idle period before a channel occupancy, in semi-static channel access.
    pub idle: SymbolSet,
    /// Those of the discovery burst window. They are read only with the `no_prach_in_discovery_window` proposal.
    pub discovery_window: SymbolSet,
}

/// Whether a PRACH occasion is valid, or the first rule that it breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Validity {
    /// It may be used.
    Valid,
    /// It overlaps the discovery burst window (non-standard).
    InDiscoveryWindow,
    /// It overlaps a downlink symbol, or starts less than N_gap after one.
    NearDownlink,
    /// It starts less than N_gap after an SS/PBCH block.
    AfterSsb,
    /// It overlaps an SS/PBCH block, or precedes one in the PRACH slot.
    BeforeSsb,
    /// It overlaps an idle period.
    InIdlePeriod,
}

impl Ue {
    /// Checks `occasion` against the common pattern of `tdd`. `marks` is called for the slots in and next to the
    /// occasion.
    pub fn prach_validity(
        &self,
        tdd: &Tdd,
        occasion: &Occasion,
        marks: impl Fn(FrameSlot) -> SlotMarks,
    ) -> Result<Validity, Error> {
        let (carrier, Occasion { preamble, at, symbols }) = (&tdd.carrier, *occasion);
        at.check(carrier)?;
        preamble.check(carrier)?;
        check_range("symbols.start", symbols.start, 0..=carrier.symbols() as u8 - 1, "TS 38.211 §4.3.2")?;
        check_range("symbols.count", symbols.count, 1..=u8::MAX, "TS 38.211 §5.3.2")?;

        // Symbols are counted from frame 0.
        let per_slot = carrier.symbols() as i64;
        let in_carrier_symbols =
            |symbols: i64| symbols << carrier.spacing.numerology() >> preamble.spacing().numerology();
        let start = at.count(carrier.spacing) * per_slot + i64::from(symbols.start);
        let (end, gap_start) = (start + i64::from(symbols.count), start - in_carrier_symbols(preamble.gap()));
        let prach_slot_end = (start / in_carrier_symbols(per_slot) + 1) * in_carrier_symbols(per_slot);
        let meets = |span: Range<i64>, pick: fn(Directions, SlotMarks) -> SymbolSet| {
            for count in span.start.div_euclid(per_slot)..=(span.end - 1).div_euclid(per_slot) {
                let at = FrameSlot::from_count(count, carrier.spacing);
                let inside =
                    SymbolSet::select(carrier.symbols(), |l| span.contains(&(count * per_slot + i64::from(l))));
                if inside.meets(pick(tdd.common_directions(at)?, marks(at))) {
                    return Ok(true);
                }
            }
            Ok::<_, Error>(false)
        };
        let avoid_window = self.proposals.no_prach_in_discovery_window;
        Ok(if avoid_window && meets(start..end, |_, marks| marks.discovery_window)? {
            Validity::InDiscoveryWindow
        } else if !meets(start..end, |rrc, _| rrc.downlink | rrc.flexible)? {
            Validity::Valid
        } else if meets(gap_start..end, |rrc, _| rrc.downlink)? {
            Validity::NearDownlink
        } else if meets(gap_start..start, |_, marks| marks.ssb)? {
            Validity::AfterSsb
        } else if meets(start..end.max(prach_slot_end), |_, marks| marks.ssb)? {
            Validity::BeforeSsb
        } else if meets(start..end, |_, marks| marks.idle)? {
            Validity::InIdlePeriod
        } else {
            Validity::Valid
        })
    }
}
