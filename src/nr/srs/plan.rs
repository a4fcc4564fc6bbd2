//! A checked SRS, with its symbols, PRBs and sequences in one slot.

use std::ops::Range;

use super::bandwidth::BANDWIDTHS;
use super::{FreqHopping, Grant, MAPPING, PeriodicityAndOffset, TransmissionComb};
use crate::error::Error;
use crate::nr::{Carrier, SequenceHopping};
use crate::signal::low_papr::Family;
use crate::signal::sounding::{Comb, Port, Sounding, Symbol, Tree};
use crate::signal::{PrbRange, SUBCARRIERS_PER_PRB, gold};

/// A checked [`Grant`]. It is cheap enough to make in every slot, and in one that the UE does not sound it is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub(super) carrier: Carrier,
    pub(super) grant: Grant,
    pub(super) sounding: Sounding,
}

impl Plan {
    /// Checks `grant`, and finds what it sends in its slot.
    pub fn new(carrier: &Carrier, grant: &Grant) -> Result<Self, Error> {
        carrier.validate()?;
        let (comb, FreqHopping { c_srs, b_srs, b_hop }) = (grant.validate(carrier)?, grant.freq_hopping);
        let (symbols, repeats) = grant.resource_mapping.resolve(carrier.symbols() as u8)?;
        let (tree, hops) = (Tree(BANDWIDTHS[usize::from(c_srs)]), symbols.len() as u32 / u32::from(repeats));
        let root = root(carrier, grant, tree, hops)?;

        let prbs = tree.0[usize::from(b_srs)];
        let mut sounding = Sounding::new(Family::Nr, comb, prbs, grant.nrof_srs_ports, |p| port(grant, comb, p));
        if let Some(earlier) = earlier_slots(carrier, grant) {
            let sequences = Sequences::new(carrier, grant, sounding.len());
            for (l, index) in (0..).zip(symbols) {
                let count = earlier * hops + l / u32::from(repeats);
                let (u, v) = sequences.at(index);
                let first_prb = root + tree.offset(b_srs, b_hop, grant.freq_domain_position, count);
                sounding.push(Symbol { index, first_prb, u, v });
            }
        }
        Ok(Self { carrier: *carrier, grant: *grant, sounding })
    }

    /// The carrier that it was planned for.
    pub fn carrier(&self) -> &Carrier {
        &self.carrier
    }

    /// The grant that was planned.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// Whether the periodicity and the offset select this slot. An aperiodic SRS always sounds.
    pub fn sounds(&self) -> bool {
        !self.sounding.symbols().is_empty()
    }

    /// The antenna ports, which are the planes of the transmitter's grid.
    pub fn ports(&self) -> u8 {
        self.grant.nrof_srs_ports
    }

    /// Each symbol that sounds, with its PRBs, counted from the carrier's first.
    pub fn allocations(&self) -> impl Iterator<Item = (usize, PrbRange)> + '_ {
        self.sounding.allocations()
    }

    /// The symbols that sound. It is empty if there is none.
    pub fn symbols(&self) -> Range<usize> {
        self.sounding.span()
    }

    /// M_sc,b^SRS, the REs of one port in one symbol.
    pub fn sequence_len(&self) -> usize {
        self.sounding.len()
    }

    /// The slots after which it sounds again: 1 for an aperiodic SRS.
    pub fn period(&self) -> u16 {
        self.grant.periodicity_and_offset.map_or(1, |slots| slots.periodicity)
    }

    /// The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
    pub fn grid_len(&self) -> usize {
        usize::from(self.ports()) * self.carrier.symbols() * self.carrier.subcarriers()
    }
}

/// The tree's lowest PRB in the grid. All that the SRS can reach, with so many `hops` in a slot, must lie in the bandwidth
/// part.
fn root(carrier: &Carrier, grant: &Grant, tree: Tree, hops: u32) -> Result<u16, Error> {
    let (bwp, shift, position) = (carrier.bandwidth_part(), grant.freq_domain_shift, grant.freq_domain_position);
    let in_bwp = shift.checked_sub(carrier.start_crb + bwp.start).unwrap_or(shift);
    let FreqHopping { c_srs, b_srs, b_hop } = grant.freq_hopping;
    let end_at = |level: u8, count| tree.offset(level, b_hop, position, count) + tree.0[usize::from(level)];
    let end = match grant.periodicity_and_offset {
        Some(_) => end_at(b_srs.min(b_hop), 0),
        None => (0..hops).map(|count| end_at(b_srs, count)).max().unwrap_or(0),
    };
    if end > bwp.count {
        let allowed = "a configuration that keeps the SRS within the bandwidth part";
        return Err(Error::not_allowed("freq_hopping.c_srs", c_srs, allowed, MAPPING));
    }
    if in_bwp + end > bwp.count {
        let allowed = "a shift that keeps the SRS within the bandwidth part";
        return Err(Error::not_allowed("freq_domain_shift", shift, allowed, MAPPING));
    }
    Ok(bwp.start + in_bwp)
}

/// The slots that sounded before this one since frame 0 began, or `None` if this one does not (TS 38.211 §6.4.1.4.4).
fn earlier_slots(carrier: &Carrier, grant: &Grant) -> Option<u32> {
    let Some(PeriodicityAndOffset { periodicity, offset }) = grant.periodicity_and_offset else { return Some(0) };
    let slot = u32::from(grant.frame) * u32::from(carrier.spacing.slots_per_frame()) + u32::from(grant.slot);
    (slot % u32::from(periodicity) == u32::from(offset)).then(|| slot / u32::from(periodicity))
}

/// k_TC^(p) and n_SRS^cs,i. Six cyclic shifts cannot part four ports evenly, so those always take two combs.
fn port(grant: &Grant, comb: Comb, p: u8) -> Port {
    let TransmissionComb { size, comb_offset, cyclic_shift } = grant.transmission_comb;
    let (shifts, ports) = (comb.shifts() as u8, grant.nrof_srs_ports);
    let is_paired = ports == 4 && comb == Comb::Eight;
    let takes_other_comb = ports == 4 && p % 2 == 1 && (is_paired || cyclic_shift >= shifts / 2);
    let lead = if is_paired { shifts / 2 * (p / 2) } else { shifts / ports * p };
    Port {
        comb_offset: if takes_other_comb { (comb_offset + size / 2) % size } else { comb_offset },
        cyclic_shift: (cyclic_shift + lead) % shifts,
    }
}

/// The base sequences of a slot's symbols (TS 38.211 §6.4.1.4.2).
struct Sequences {
    id: u16,
    /// Eight bits of c(i) for each symbol under group hopping, or zeros.
    groups: u128,
    /// One bit for each under sequence hopping, or zeros.
    numbers: u64,
}

impl Sequences {
    fn new(carrier: &Carrier, grant: &Grant, len: usize) -> Self {
        let (id, first) = (grant.sequence_id.unwrap_or(carrier.cell_id), usize::from(grant.slot) * carrier.symbols());
        let (groups, numbers) = match grant.group_or_sequence_hopping {
            SequenceHopping::Group => (gold::double_word(id.into(), 8 * first), 0),
            SequenceHopping::Sequence if len >= 6 * SUBCARRIERS_PER_PRB => (0, gold::word(id.into(), first)),
            _ => (0, 0),
        };
        Self { id, groups, numbers }
    }

    /// u and v.
    fn at(&self, symbol: u8) -> (u8, u8) {
        let hop = (self.groups >> (8 * symbol)) as u8;
        (((u16::from(hop) + self.id) % 30) as u8, (self.numbers >> symbol) as u8 & 1)
    }
}
