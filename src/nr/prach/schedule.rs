//! When a cell has its PRACH (TS 38.211 §5.3.2 and §6.3.3.2).

use arrayvec::ArrayVec;

use super::layout::Layout;
use super::plan::RESOURCES;
use super::timing::{SYMBOLS, Timing, slots_in_a_prach_slot};
use super::{Configuration, Format, Table};
use crate::error::{Error, require};
use crate::nr::direction::{self, FrameSlot, SlotMarks, Tdd, Ue, Validity};
use crate::nr::{Carrier, SubcarrierSpacing};

/// Seven in each of two PRACH slots.
const MAX_IN_A_SLOT: usize = 14;
/// The occasions, the TDD pattern and the SS/PBCH blocks all recur after this many frames.
const LONGEST_PERIOD: i64 = 16;

/// One chance in time to send a preamble. Each of the `msg1-FDM` places in frequency has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "RO")]
pub struct Occasion {
    /// The system frame number, 0..=1023.
    pub frame: u16,
    /// The carrier's slot in which its PRACH slot starts.
    pub slot: u16,
    /// As [`Grant::starting_symbol`](super::Grant::starting_symbol).
    pub starting_symbol: u8,
    /// n_t^RA, its place in its PRACH slot.
    pub time_index: u8,
    /// Its preamble format.
    pub format: Format,
    /// The spacing that the schedule was given.
    pub msg1_subcarrier_spacing: Option<SubcarrierSpacing>,
    /// The carrier's symbols that it overlaps, as [`Ue::prach_validity`] takes them.
    pub direction: direction::Occasion,
}

/// A cell's PRACH occasions, from its configuration index.
///
/// ```
/// use ulphy::nr::direction::{Pattern, SlotMarks, Tdd, Ue};
/// use ulphy::nr::prach::{Format, Schedule, Table};
/// use ulphy::nr::{Carrier, SubcarrierSpacing};
///
/// // Format A2, three times in each slot of subframe 9.
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
/// let schedule = Schedule::new(&carrier, Table::Fr1Unpaired, 99, None)?;
/// assert_eq!(schedule.configuration().format, Format::A2);
/// assert_eq!(schedule.next(1, 0)?.slot, 18);
///
/// // Every 2.5 ms: three downlink slots, a special slot and an uplink slot.
/// let tdd = Tdd::new(&carrier, carrier.spacing, Pattern::new(2500).downlink(3, 10).uplink(1, 2), None)?;
/// let valid = schedule.next_valid(1, 0, &Ue::default(), &tdd, |_| SlotMarks::default())?;
/// assert_eq!(valid.map(|occasion| occasion.slot), Some(19));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    carrier: Carrier,
    configuration: Configuration,
    msg1_subcarrier_spacing: Option<SubcarrierSpacing>,
    layout: Layout,
    /// Each slot that the table counts is two of the PRACH's.
    is_split: bool,
}

impl Schedule {
    /// The occasions of `config_index` (`prach-ConfigurationIndex`) in `table`.
    ///
    /// A short format's `msg1_subcarrier_spacing` is 15 or 30 kHz in FR1 and 60 or 120 kHz in FR2; `None` is the
    /// carrier's. A long format takes `None`.
    pub fn new(
        carrier: &Carrier,
        table: Table,
        config_index: u16,
        msg1_subcarrier_spacing: Option<SubcarrierSpacing>,
    ) -> Result<Self, Error> {
        carrier.validate()?;
        let configuration = Configuration::new(table, config_index)?;
        let layout = Layout::new(carrier, configuration.format, msg1_subcarrier_spacing, None)?;
        let (mu, rule) = (layout.symbol_spacing().numerology(), "must be 15 or 30 in FR1, and 60 or 120 in FR2");
        require((mu >= 2) == (table == Table::Fr2), "msg1_subcarrier_spacing_khz", rule, RESOURCES)?;
        Ok(Self { carrier: *carrier, configuration, msg1_subcarrier_spacing, layout, is_split: mu % 2 == 1 })
    }

    /// The table's row.
    pub fn configuration(&self) -> &Configuration {
        &self.configuration
    }

    /// The occasions whose PRACH slot starts in this `frame`, 0..=1023, and `slot` of the carrier, in the order of time.
    /// There are up to 14.
    pub fn occasions(&self, frame: u16, slot: u16) -> Result<impl Iterator<Item = Occasion> + use<>, Error> {
        let Self { ref carrier, configuration: ref row, msg1_subcarrier_spacing, layout, is_split } = *self;
        let (at, mut all) = (FrameSlot::new(frame, slot), ArrayVec::<_, MAX_IN_A_SLOT>::new());
        at.check(carrier)?;
        let has_any = row.frames >> (frame % u16::from(row.frame_period)) & 1 == 1
            && slot.is_multiple_of(slots_in_a_prach_slot(carrier, layout));
        let [first, end] = [slot, slot + 1]
            .map(|slot| (slot << layout.symbol_spacing().numerology()).div_ceil(1 << carrier.spacing.numerology()));
        for prach_slot in (first..end).filter(|_| has_any) {
            let is_skipped = is_split && row.prach_slots == 1 && prach_slot % 2 == 0;
            if is_skipped || row.slots >> (prach_slot >> u16::from(is_split)) & 1 == 0 {
                continue;
            }
            for time_index in 0..row.occasions.max(1) {
                let format = if time_index + 1 == row.occasions { row.last_format } else { row.format };
                let starting_symbol =
                    SYMBOLS * (prach_slot - first) as u8 + row.starting_symbol + time_index * format.duration();
                let timing = Timing::new(carrier, layout, format, slot, starting_symbol)?;
                let direction = timing.occasion(carrier, layout, format, at);
                all.push(Occasion {
                    frame,
                    slot,
                    starting_symbol,
                    time_index,
                    format,
                    msg1_subcarrier_spacing,
                    direction,
                });
            }
        }
        Ok(all.into_iter())
    }

    /// The first occasion of this `frame` and `slot` or later. The frame number wraps at 1024.
    pub fn next(&self, frame: u16, slot: u16) -> Result<Occasion, Error> {
        let found = self.find(FrameSlot::new(frame, slot), |_| Ok(true))?;
        found.ok_or(Error::conflict("config_index", "has no occasions", RESOURCES))
    }

    /// The first of them that is valid in unpaired spectrum, by [`Ue::prach_validity`] with `tdd` and `marks`. It is `None`
    /// if there is none in 160 ms. In paired spectrum every occasion is valid.
    pub fn next_valid(
        &self,
        frame: u16,
        slot: u16,
        ue: &Ue,
        tdd: &Tdd,
        marks: impl Fn(FrameSlot) -> SlotMarks,
    ) -> Result<Option<Occasion>, Error> {
        let is_same =
            (tdd.carrier.spacing, tdd.carrier.cyclic_prefix) == (self.carrier.spacing, self.carrier.cyclic_prefix);
        require(is_same, "tdd", "must be for the same spacing and CP", "the carrier given at construction")?;
        self.find(FrameSlot::new(frame, slot), |it| {
            Ok(ue.prach_validity(tdd, &it.direction, &marks)? == Validity::Valid)
        })
    }

    fn find(
        &self,
        from: FrameSlot,
        test: impl Fn(&Occasion) -> Result<bool, Error>,
    ) -> Result<Option<Occasion>, Error> {
        let spacing = self.carrier.spacing;
        from.check(&self.carrier)?;
        for later in 0..LONGEST_PERIOD * i64::from(spacing.slots_per_frame()) {
            let FrameSlot { frame, slot } = FrameSlot::from_count(from.count(spacing) + later, spacing);
            for occasion in self.occasions(frame, slot)? {
                if test(&occasion)? {
                    return Ok(Some(occasion));
                }
            }
        }
        Ok(None)
    }
}
