//! What a UE is told about an SRS resource.

use std::ops::Range;

use super::{FreqHopping, MAPPING, RESOURCE, RRC, SEQUENCE, TransmissionComb};
use crate::error::{Error, check_range};
use crate::nr::{Carrier, SequenceHopping};
use crate::signal::sounding::Comb;

const PERIODICITIES: [u16; 17] = [1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 160, 320, 640, 1280, 2560];

/// One `SRS-Resource`, and the slot to plan it for.
///
/// With `periodicity_and_offset` it is periodic or semi-persistent. Otherwise it is aperiodic, and planning it means that
/// it was triggered for this slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "SRS-Resource")]
pub struct Grant {
    /// n_f, the system frame number, 0..=1023.
    pub frame: u16,
    /// The slot's number in its frame.
    pub slot: u16,
    /// N_ap^SRS (`nrofSRS-Ports`): 1, 2 or 4.
    pub nrof_srs_ports: u8,
    /// The comb and the cyclic shift.
    pub transmission_comb: TransmissionComb,
    /// The symbols.
    pub resource_mapping: ResourceMapping,
    /// n_RRC (`freqDomainPosition`), 0..=67.
    pub freq_domain_position: u8,
    /// n_shift (`freqDomainShift`), 0..=268. It counts from CRB 0, or from the bandwidth part if that starts above it.
    pub freq_domain_shift: u16,
    /// The bandwidths. Every PRB that the SRS can hop to must lie in the bandwidth part.
    pub freq_hopping: FreqHopping,
    /// `groupOrSequenceHopping`.
    pub group_or_sequence_hopping: SequenceHopping,
    /// n_ID^SRS (`sequenceId`), 0..=1023; `None` is the cell's identity.
    pub sequence_id: Option<u16>,
    /// The slots of a periodic or semi-persistent SRS.
    pub periodicity_and_offset: Option<PeriodicityAndOffset>,
}

/// The symbols of an SRS (TS 38.211 §6.4.1.4.1). They may lie anywhere in the slot, as from Release 16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResourceMapping {
    /// l_offset (`startPosition`): the first symbol, counted back from the slot's last, which is 0. `None` makes the SRS
    /// end with the slot.
    pub start_position: Option<u8>,
    /// N_symb^SRS (`nrofSymbols`): 1, the default, 2, 4, 8, 10, 12 or 14.
    pub nrof_symbols: u8,
    /// R (`repetitionFactor`), the symbols of each hop: a divisor of `nrof_symbols`. `None` is all of them.
    pub repetition_factor: Option<u8>,
}

/// `SRS-PeriodicityAndOffset` (TS 38.211 §6.4.1.4.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PeriodicityAndOffset {
    /// T_SRS in slots: 1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 160, 320, 640, 1280 or 2560.
    pub periodicity: u16,
    /// T_offset in slots, below `periodicity`.
    pub offset: u16,
}

impl Grant {
    /// An aperiodic SRS on one port over the whole bandwidth of `c_srs`, in the last symbol of slot 0.
    pub fn new(c_srs: u8) -> Self {
        Self {
            frame: 0,
            slot: 0,
            nrof_srs_ports: 1,
            transmission_comb: TransmissionComb::default(),
            resource_mapping: ResourceMapping::default(),
            freq_domain_position: 0,
            freq_domain_shift: 0,
            freq_hopping: FreqHopping { c_srs, ..FreqHopping::default() },
            group_or_sequence_hopping: SequenceHopping::Neither,
            sequence_id: None,
            periodicity_and_offset: None,
        }
    }

    /// The same, but every `periodicity` slots from slot `offset` of frame 0.
    pub fn periodic(c_srs: u8, periodicity: u16, offset: u16) -> Self {
        Self { periodicity_and_offset: Some(PeriodicityAndOffset::new(periodicity, offset)), ..Self::new(c_srs) }
    }

    /// Checks all but the symbols and the place in the bandwidth part, and returns the comb.
    pub(super) fn validate(&self, carrier: &Carrier) -> Result<Comb, Error> {
        check_range("frame", self.frame, 0..=1023, "TS 38.211 §4.3.1")?;
        carrier.check_slot(self.slot)?;
        if !matches!(self.nrof_srs_ports, 1 | 2 | 4) {
            return Err(Error::not_allowed("nrof_srs_ports", self.nrof_srs_ports, "1, 2 or 4", RESOURCE));
        }
        let size = self.transmission_comb.size;
        let comb = Comb::ALL.into_iter().find(|comb| comb.size() == usize::from(size));
        let comb = comb.ok_or(Error::not_allowed("transmission_comb.size", size, "2, 4 or 8", SEQUENCE))?;
        self.transmission_comb.check(comb, MAPPING, SEQUENCE)?;
        check_range("freq_domain_position", self.freq_domain_position, 0..=67, RRC)?;
        check_range("freq_domain_shift", self.freq_domain_shift, 0..=268, RRC)?;
        check_range("freq_hopping.c_srs", self.freq_hopping.c_srs, 0..=63, MAPPING)?;
        self.freq_hopping.check_levels(MAPPING)?;
        check_range("sequence_id", self.sequence_id.unwrap_or(0), 0..=1023, RRC)?;
        self.periodicity_and_offset.map_or(Ok(()), PeriodicityAndOffset::validate)?;
        Ok(comb)
    }
}

impl Default for ResourceMapping {
    fn default() -> Self {
        Self { start_position: None, nrof_symbols: 1, repetition_factor: None }
    }
}

impl ResourceMapping {
    /// The symbols in a slot that has `in_slot`, and R.
    pub(crate) fn resolve(self, in_slot: u8) -> Result<(Range<u8>, u8), Error> {
        let count = self.nrof_symbols;
        if !matches!(count, 1 | 2 | 4 | 8 | 10 | 12 | 14) || count > in_slot {
            let allowed = "1, 2, 4, 8, 10, 12 or, with the normal cyclic prefix, 14";
            return Err(Error::not_allowed("resource_mapping.nrof_symbols", count, allowed, RESOURCE));
        }
        let (position, repeats) = (self.start_position.unwrap_or(count - 1), self.repetition_factor.unwrap_or(count));
        check_range("resource_mapping.start_position", position, count - 1..=in_slot - 1, RESOURCE)?;
        if !count.is_multiple_of(repeats) {
            let allowed = "a divisor of nrof_symbols";
            return Err(Error::not_allowed("resource_mapping.repetition_factor", repeats, allowed, MAPPING));
        }
        let first = in_slot - 1 - position;
        Ok((first..first + count, repeats))
    }
}

impl PeriodicityAndOffset {
    /// Every `periodicity` slots, from slot `offset` of frame 0.
    pub const fn new(periodicity: u16, offset: u16) -> Self {
        Self { periodicity, offset }
    }

    fn validate(self) -> Result<(), Error> {
        if !PERIODICITIES.contains(&self.periodicity) {
            let allowed = "1, 2, 4, 5, 8, 10, 16, 20, 32, 40, 64, 80, 160, 320, 640, 1280 or 2560";
            return Err(Error::not_allowed("periodicity_and_offset.periodicity", self.periodicity, allowed, RRC));
        }
        check_range("periodicity_and_offset.offset", self.offset, 0..=self.periodicity - 1, RRC)
    }
}
