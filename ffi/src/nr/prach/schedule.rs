//! When an NR cell has its PRACH.

use ulphy::nr::prach::{Format, Occasion, Schedule, Table};

pub use self::ulphy_nr_prach_table::*;
use super::plan::msg1_spacing;
use crate::args::{call, read};
use crate::members::narrow;
use crate::*;

/// Which table a PRACH configuration index refers to.
#[repr(u32)]
pub enum ulphy_nr_prach_table {
    /// FR1 in paired spectrum, or a supplementary uplink: TS 38.211 Table 6.3.3.2-2.
    ULPHY_PRACH_FR1_PAIRED = 0,
    /// FR1 in unpaired spectrum: Table 6.3.3.2-3.
    ULPHY_PRACH_FR1_UNPAIRED = 1,
    /// FR2: Table 6.3.3.2-4.
    ULPHY_PRACH_FR2 = 2,
}

/// What places an NR cell's PRACH occasions in time (TS 38.211 §6.3.3.2).
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_prach_schedule {
    /// The struct's size.
    pub size: u32,
    /// A `ulphy_nr_prach_table`.
    pub table: u32,
    /// `prach-ConfigurationIndex`, 0..=255; up to 262 in unpaired FR1.
    pub config_index: u32,
    /// The spacing of a short format: 15 or 30 in FR1, and 60 or 120 in FR2. Default `ULPHY_NONE`: the carrier's.
    pub msg1_subcarrier_spacing_khz: u32,
}

growable!(ulphy_nr_prach_schedule, ulphy_nr_prach_schedule_init, last: msg1_subcarrier_spacing_khz,
    msg1_subcarrier_spacing_khz: ULPHY_NONE,
);

/// The PRACH occasions whose PRACH slot starts in one of the carrier's, in the order of time. In unpaired spectrum, the
/// caller keeps those that TS 38.213 §8.1 makes valid.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_prach_occasions {
    /// The struct's size.
    pub size: u32,
    /// The system frame number.
    pub frame: u32,
    /// The slot.
    pub slot: u32,
    /// How many occasions there are.
    pub count: u32,
    /// The `ulphy_nr_prach_format` of each.
    pub format: [u32; 14],
    /// The `starting_symbol` of each, as a grant takes it.
    pub starting_symbol: [u32; 14],
    /// The first of the carrier's symbols that each overlaps, counted on from the start of `slot`.
    pub symbols_start: [u32; 14],
    /// How many of them each overlaps.
    pub symbols_count: [u32; 14],
}

growable!(ulphy_nr_prach_occasions, ulphy_nr_prach_occasions_init, last: symbols_count);

/// Gives the occasions of this `frame` and `slot`, of which there may be none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_occasions_at(
    carrier: *const ulphy_nr_carrier,
    schedule: *const ulphy_nr_prach_schedule,
    frame: u32,
    slot: u32,
    occasions: *mut ulphy_nr_prach_occasions,
) -> ulphy_status {
    list(carrier, schedule, [frame, slot], occasions, |_, frame, slot| Ok((frame, slot)))
}

/// Gives the occasions of the first slot that has any, from this `frame` and `slot` on. The frame number wraps at 1024.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_prach_next_occasions(
    carrier: *const ulphy_nr_carrier,
    schedule: *const ulphy_nr_prach_schedule,
    frame: u32,
    slot: u32,
    occasions: *mut ulphy_nr_prach_occasions,
) -> ulphy_status {
    list(carrier, schedule, [frame, slot], occasions, |schedule, frame, slot| {
        Ok(schedule.next(frame, slot).map(|Occasion { frame, slot, .. }| (frame, slot))?)
    })
}

/// Reports the occasions of the frame and slot that `choose` makes of the caller's.
unsafe fn list(
    carrier: *const ulphy_nr_carrier,
    schedule: *const ulphy_nr_prach_schedule,
    [frame, slot]: [u32; 2],
    occasions: *mut ulphy_nr_prach_occasions,
    choose: fn(&Schedule, u16, u16) -> Outcome<(u16, u16)>,
) -> ulphy_status {
    call(|args| {
        let (carrier, from) = (read_carrier(carrier)?, read("schedule", schedule)?);
        let table = choose!(from.table,
            ULPHY_PRACH_FR1_PAIRED => Table::Fr1Paired,
            ULPHY_PRACH_FR1_UNPAIRED => Table::Fr1Unpaired,
            ULPHY_PRACH_FR2 => Table::Fr2,
        );
        let schedule =
            Schedule::new(&carrier, table, int!(from.config_index), msg1_spacing(from.msg1_subcarrier_spacing_khz)?)?;
        let (frame, slot) = choose(&schedule, narrow("frame", frame)?, narrow("slot", slot)?)?;
        let mut all = ulphy_nr_prach_occasions { frame: frame.into(), slot: slot.into(), ..Default::default() };
        for (at, Occasion { format, starting_symbol, direction, .. }) in schedule.occasions(frame, slot)?.enumerate() {
            all.format[at] = Format::ALL.iter().take_while(|&&earlier| earlier != format).count() as u32;
            all.starting_symbol[at] = starting_symbol.into();
            all.symbols_start[at] =
                u32::from(direction.at.slot - slot) * carrier.symbols() as u32 + u32::from(direction.symbols.start);
            all.symbols_count[at] = direction.symbols.count.into();
            all.count += 1;
        }
        args.report("occasions", occasions)?.write(all);
        Ok(())
    })
}
