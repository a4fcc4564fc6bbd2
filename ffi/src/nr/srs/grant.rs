//! The grant of an NR SRS.

use ulphy::nr::srs::{Grant, PeriodicityAndOffset};

use crate::members::refuse;
use crate::nr::carrier::hopping;
use crate::*;

/// One SRS resource, and the slot to plan it for. The defaults give an aperiodic SRS on one port in the slot's last
/// symbol: set `freq_hopping_c_srs`, and for a periodic one the periodicity, its offset, `frame` and `slot`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_srs_grant {
    /// The struct's size.
    pub size: u32,
    /// The system frame number, 0..=1023.
    pub frame: u32,
    /// The slot's number in its frame.
    pub slot: u32,
    /// `nrofSRS-Ports`: 1, 2 or 4. Default 1.
    pub nrof_srs_ports: u32,
    /// K_TC: 2, 4 or 8. Default 2.
    pub transmission_comb_size: u32,
    /// `combOffset`, below the comb's size.
    pub transmission_comb_comb_offset: u32,
    /// `cyclicShift`, 0..=11; up to 7 on a comb of 2, and 5 on a comb of 8.
    pub transmission_comb_cyclic_shift: u32,
    /// `startPosition`, 0..=13: the first symbol, counted back from the slot's last. Default `ULPHY_NONE`: the SRS ends
    /// with the slot.
    pub resource_mapping_start_position: u32,
    /// `nrofSymbols`: 1, 2, 4, 8, 10, 12 or 14. Default 1.
    pub resource_mapping_nrof_symbols: u32,
    /// `repetitionFactor`, the symbols of each hop: a divisor of those. Default `ULPHY_NONE`: all of them.
    pub resource_mapping_repetition_factor: u32,
    /// `freqDomainPosition`, 0..=67.
    pub freq_domain_position: u32,
    /// `freqDomainShift`, 0..=268: from CRB 0, or from the bandwidth part if that starts above it.
    pub freq_domain_shift: u32,
    /// `c-SRS`, 0..=63. Every PRB that the SRS can hop to must lie in the bandwidth part.
    pub freq_hopping_c_srs: u32,
    /// `b-SRS`, 0..=3.
    pub freq_hopping_b_srs: u32,
    /// `b-hop`, 0..=3. The SRS hops if this is less than `freq_hopping_b_srs`.
    pub freq_hopping_b_hop: u32,
    /// A `ulphy_hopping`: `groupOrSequenceHopping`.
    pub group_or_sequence_hopping: u32,
    /// `sequenceId`, 0..=1023. Default `ULPHY_NONE`: the cell's identity.
    pub sequence_id: u32,
    /// T_SRS in slots, as `SRS-PeriodicityAndOffset` has them, from 1 to 2560. Default `ULPHY_NONE`: aperiodic.
    pub periodicity_and_offset_periodicity: u32,
    /// T_offset in slots, below the periodicity.
    pub periodicity_and_offset_offset: u32,
}

growable!(ulphy_nr_srs_grant, ulphy_nr_srs_grant_init, last: periodicity_and_offset_offset,
    nrof_srs_ports: 1,
    transmission_comb_size: 2,
    resource_mapping_start_position: ULPHY_NONE,
    resource_mapping_nrof_symbols: 1,
    resource_mapping_repetition_factor: ULPHY_NONE,
    sequence_id: ULPHY_NONE,
    periodicity_and_offset_periodicity: ULPHY_NONE,
);

impl ulphy_nr_srs_grant {
    pub(crate) fn convert(&self) -> Outcome<Grant> {
        let mut grant = Grant::new(int!(self.freq_hopping_c_srs));
        (grant.frame, grant.slot, grant.nrof_srs_ports) =
            (int!(self.frame), int!(self.slot), int!(self.nrof_srs_ports));
        let (comb, mapping) = (&mut grant.transmission_comb, &mut grant.resource_mapping);
        (comb.size, comb.comb_offset) = (int!(self.transmission_comb_size), int!(self.transmission_comb_comb_offset));
        comb.cyclic_shift = int!(self.transmission_comb_cyclic_shift);
        mapping.start_position = optional!(self.resource_mapping_start_position);
        mapping.nrof_symbols = int!(self.resource_mapping_nrof_symbols);
        mapping.repetition_factor = optional!(self.resource_mapping_repetition_factor);
        grant.freq_domain_position = int!(self.freq_domain_position);
        grant.freq_domain_shift = int!(self.freq_domain_shift);
        grant.freq_hopping.b_srs = int!(self.freq_hopping_b_srs);
        grant.freq_hopping.b_hop = int!(self.freq_hopping_b_hop);
        grant.group_or_sequence_hopping = hopping("group_or_sequence_hopping", self.group_or_sequence_hopping)?;
        grant.sequence_id = optional!(self.sequence_id);
        let offset: u16 = int!(self.periodicity_and_offset_offset);
        grant.periodicity_and_offset = match optional!(self.periodicity_and_offset_periodicity) {
            None if offset != 0 => {
                return Err(refuse("periodicity_and_offset_offset", offset.into(), "but there is no periodicity"));
            }
            periodicity => periodicity.map(|periodicity| PeriodicityAndOffset::new(periodicity, offset)),
        };
        Ok(grant)
    }
}
