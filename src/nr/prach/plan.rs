//! A checked grant.

use super::layout::Layout;
use super::timing::{self, TC_PER_SECOND, Timing};
use super::{Format, Grant};
use crate::error::{Error, check_range};
use crate::nr::Carrier;
use crate::signal::preamble::{Burst, Preamble, PreambleSet, Shape};
use crate::signal::{PrbRange, SUBCARRIERS_PER_PRB};

pub(super) const SIGNAL: &str = "TS 38.211 §5.3.2";
const SEQUENCES: &str = "TS 38.211 §6.3.3.1";
pub(super) const RESOURCES: &str = "TS 38.211 §6.3.3.2";

/// A [`Grant`] that has been checked against its carrier, with its root and cyclic shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    carrier: Carrier,
    grant: Grant,
    pub(super) layout: Layout,
    pub(super) timing: Timing,
    pub(crate) preamble: Preamble,
    first_prb: u16,
    slots: u8,
}

impl Plan {
    /// Checks `grant` and finds its preamble. It allocates nothing.
    pub fn new(carrier: &Carrier, grant: &Grant) -> Result<Self, Error> {
        let Grant { format, slot, root_sequence_index: first_root, restricted_set, .. } = *grant;
        carrier.validate()?;
        let layout = Layout::new(carrier, format, grant.msg1_subcarrier_spacing, grant.sequence_length)?;
        let timing = Timing::new(carrier, layout, format, slot, grant.starting_symbol)?;
        let first_prb = layout.first_prb(carrier, grant)?;
        let zones = (layout.zones(restricted_set)?, grant.zero_correlation_zone);
        let set = PreambleSet::new(layout.len, first_root, zones, restricted_set, SEQUENCES)?;
        let preamble = set.preamble(grant.preamble, SEQUENCES)?;
        let slots = timing::symbols(carrier, slot, timing.start..timing.end).end.div_ceil(carrier.symbols()) as u8;
        Ok(Self { carrier: *carrier, grant: *grant, layout, timing, preamble, first_prb, slots })
    }

    /// For each length and spacing that fits a valid `carrier`, a plan with the most repetitions and the latest end.
    pub(super) fn of_each_shape(carrier: &Carrier) -> impl Iterator<Item = Self> {
        let whole = Carrier { bwp: None, ..*carrier };
        Layout::all(carrier.spacing).filter_map(move |layout| {
            let (format, starting_symbol, msg1_subcarrier_spacing) = match layout.spacing_hz {
                1250 => (Format::F2, 7, None),
                5000 => (Format::F3, 7, None),
                _ => (Format::B4, 2, Some(layout.symbol_spacing())),
            };
            let (sequence_length, base) = (Some(layout.len), Grant::new(format, 0, 1));
            Self::new(&whole, &Grant { starting_symbol, msg1_subcarrier_spacing, sequence_length, ..base }).ok()
        })
    }

    /// The carrier that it was planned for.
    pub fn carrier(&self) -> &Carrier {
        &self.carrier
    }

    /// The grant that it was planned from.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// The carrier's slots from the grant's to the one in which the preamble ends, 1..=16.
    pub fn slots(&self) -> u8 {
        self.slots
    }

    /// The PRBs of its occasion, counted from the carrier's first.
    pub fn prbs(&self) -> PrbRange {
        PrbRange::new(self.first_prb, self.layout.prbs)
    }

    /// L_RA, the length of the sequence.
    pub fn sequence_len(&self) -> usize {
        self.layout.len.into()
    }

    /// Δf_RA, the spacing of its subcarriers.
    pub fn spacing_hz(&self) -> u32 {
        self.layout.spacing_hz
    }

    /// u, the preamble's physical root.
    pub fn root(&self) -> u16 {
        self.preamble.root
    }

    /// C_v, the preamble's cyclic shift.
    pub fn cyclic_shift(&self) -> u16 {
        self.preamble.cyclic_shift
    }

    /// N_CS, the step between cyclic shifts. At 0, each root gives one preamble.
    pub fn n_cs(&self) -> u16 {
        self.preamble.set.zone
    }

    /// How many roots the cell's 64 preambles take. A search takes time in proportion.
    pub fn roots(&self) -> usize {
        self.preamble.set.roots().count()
    }

    /// The slots after which the same grant is valid again, and has as many [`Plan::slots`].
    #[cfg(feature = "job")]
    pub(crate) fn period(&self) -> u16 {
        // The extended CP's slots are in step with the PRACH's only every half subframe.
        let least = if self.carrier.cyclic_prefix == crate::CyclicPrefix::Extended { 2 } else { 1 };
        timing::slots_in_a_prach_slot(&self.carrier, self.layout).max(least)
    }

    /// The preamble's times and frequency (TS 38.211 §5.3.2), in the samples of its slots.
    pub(super) fn burst(&self, fft_size: usize) -> Burst {
        let (Self { carrier, layout, timing, .. }, slot) = (self, self.grant.slot);
        // A symbol's T_c are a power of two, so this is exact.
        let symbol_tc = TC_PER_SECOND / i64::from(1000 * carrier.spacing.khz());
        let sample_at = |time: i64| time as f64 * fft_size as f64 / symbol_tc as f64;
        let k1 = SUBCARRIERS_PER_PRB as i32 * i32::from(self.first_prb) - carrier.subcarriers() as i32 / 2;
        Burst {
            shape: Shape { len: layout.len.into(), period: layout.in_own_subcarriers(fft_size as i32) as usize },
            repetitions: self.grant.format.repetitions(),
            samples: sample_at(timing::symbol_start(carrier, slot, usize::from(self.slots) * carrier.symbols()))
                as usize,
            start: sample_at(timing.start),
            origin: sample_at(timing.start + timing.prefix),
            first_subcarrier: layout.in_own_subcarriers(k1) + layout.offset,
        }
    }

    /// Refuses to be used on another carrier than one like that which was `built` for.
    pub(super) fn check_carrier(&self, built: &Carrier) -> Result<(), Error> {
        let (khz, own) = (built.spacing.khz(), self.carrier.spacing.khz());
        check_range("carrier.scs_khz", own, khz..=khz, "the carrier given at construction")?;
        built.check_same_grid(&self.carrier)
    }
}
