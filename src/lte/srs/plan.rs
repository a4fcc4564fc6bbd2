//! A checked SRS, with its symbols, PRBs and sequences in one subframe.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::schedule::{Instance, Schedule, Time};
use super::{FreqHopping, Grant, PROCEDURE, TransmissionComb, bandwidth};
use crate::error::{Error, require};
use crate::lte::{Cell, SubframeKind};
use crate::signal::low_papr::Family;
use crate::signal::sounding::{Comb, Port, Sounding, Symbol, Tree};
use crate::signal::{PrbRange, SUBCARRIERS_PER_PRB, gold};

/// The width of a PRACH resource.
const PRACH_PRBS: u16 = 6;

/// A checked [`Grant`]. It is cheap enough to make in every subframe, and in one that the UE does not sound it is empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    pub(super) cell: Cell,
    pub(super) grant: Grant,
    pub(super) schedule: Option<Schedule>,
    pub(super) sounding: Sounding,
    /// A symbol of UpPTS is left out, since it would overlap the PRACH or leave the cell's bandwidth.
    pub(super) is_crowded_out: bool,
}

/// The PRBs in which the tree lies in one subframe.
struct Band {
    /// m_SRS,0, after any reconfiguration.
    root: PrbRange,
    /// Those that an SRS may take.
    free: Range<u16>,
}

impl Plan {
    /// Checks `grant`, and finds what it sends in its subframe.
    pub fn new(cell: &Cell, grant: &Grant) -> Result<Self, Error> {
        cell.validate()?;
        let time = Time { frame: grant.frame, subframe: grant.subframe, duplex: grant.duplex, uppts: grant.uppts };
        time.validate()?;
        let (comb, FreqHopping { c_srs, b_srs, b_hop }) = (grant.validate()?, grant.freq_hopping);
        let tree = bandwidth::tree(cell, "freq_hopping.c_srs", c_srs)?;
        let (schedule, instances) = instances(grant, &time)?;

        let band = band(cell, &time, tree);
        let prbs = if b_srs == 0 { band.root.count } else { tree.0[usize::from(b_srs)] };
        let b_hop = if grant.config_index.is_some() { b_hop } else { b_srs };
        let mut sounding = Sounding::new(Family::Lte, comb, prbs, grant.nrof_srs_ports, |p| port(grant, comb, p));
        let mut is_crowded_out = false;
        for Instance { symbols_after, count } in instances {
            let first_prb = band.root.start + tree.offset(b_srs, b_hop, grant.freq_domain_position, count);
            if first_prb < band.free.start || first_prb + prbs > band.free.end {
                is_crowded_out = true;
                continue;
            }
            let (u, v) = base_sequence(cell, grant, sounding.len());
            sounding.push(Symbol { index: cell.symbols() as u8 - 1 - symbols_after, first_prb, u, v });
        }
        Ok(Self { cell: *cell, grant: *grant, schedule, sounding, is_crowded_out })
    }

    /// The cell that it was planned for.
    pub fn cell(&self) -> &Cell {
        &self.cell
    }

    /// The grant that was planned.
    pub fn grant(&self) -> &Grant {
        &self.grant
    }

    /// Whether the UE sounds in this subframe. [`Config::decide`](super::Config::decide) also weighs its other channels.
    pub fn sounds(&self) -> bool {
        !self.sounding.symbols().is_empty()
    }

    /// The antenna ports, which are the planes of the transmitter's grid.
    pub fn ports(&self) -> u8 {
        self.grant.nrof_srs_ports
    }

    /// Each symbol that sounds, with its PRBs. There is at most one, or two in UpPTS.
    pub fn allocations(&self) -> impl Iterator<Item = (usize, PrbRange)> + '_ {
        self.sounding.allocations()
    }

    /// From the first symbol that sounds to the last. It is empty if there is none.
    pub fn symbols(&self) -> Range<usize> {
        self.sounding.span()
    }

    /// M_sc,b^RS, the REs of one port in one symbol.
    pub fn sequence_len(&self) -> usize {
        self.sounding.len()
    }

    /// The subframes after which this subframe's place in the schedule and in the TDD pattern comes again.
    pub fn period(&self) -> u16 {
        let Grant { duplex, subframe, .. } = self.grant;
        let pattern = match duplex.is_tdd() {
            false => 1,
            true if duplex.subframe_kind(subframe + 5) == duplex.subframe_kind(subframe) => 5,
            true => 10,
        };
        self.schedule.map_or(1, Schedule::period).max(pattern)
    }

    /// The REs of the grid that the transmitter needs: ports × symbols × subcarriers.
    pub fn grid_len(&self) -> usize {
        usize::from(self.ports()) * self.cell.symbols() * self.cell.subcarriers()
    }
}

fn instances(grant: &Grant, time: &Time) -> Result<(Option<Schedule>, ArrayVec<Instance, 2>), Error> {
    let schedule = match (grant.config_index, grant.config_index_ap) {
        (Some(index), None) => Schedule::periodic(index, time.duplex)?,
        (None, Some(index)) => Schedule::aperiodic(index, time)?,
        (Some(_), Some(_)) => {
            return Err(Error::conflict(
                "config_index_ap",
                "excludes config_index: a grant has one trigger",
                PROCEDURE,
            ));
        }
        (None, None) => {
            let last = time.places().last().map(|(_, symbols_after)| Instance { symbols_after, count: 0 });
            require(last.is_some(), "subframe", "has no symbol for an SRS in this TDD configuration", PROCEDURE)?;
            return Ok((None, last.into_iter().collect()));
        }
    };
    Ok((Some(schedule), schedule.instances(time)))
}

fn band(cell: &Cell, time: &Time, tree: Tree) -> Band {
    if time.kind() != SubframeKind::Special {
        return Band { root: bandwidth::centred(cell, tree), free: 0..cell.n_prb };
    }
    let room = cell.n_prb.saturating_sub(PRACH_PRBS * u16::from(time.uppts.n_ra));
    let width = match time.uppts.max_up_pts.then(|| bandwidth::widest_within(cell, room)) {
        None => tree.0[0],
        Some(Some(widest)) => widest,
        Some(None) => return Band { root: PrbRange::new(0, tree.0[0]), free: 0..0 },
    };
    // The SRS and the PRACH (TS 36.211 §5.7.1) take opposite edges, and swap them from one UpPTS to the next.
    if (u32::from(time.frame) * (2 - time.switch_points()) + time.half_frame()).is_multiple_of(2) {
        Band { root: PrbRange::new(cell.n_prb - width, width), free: cell.n_prb - room..cell.n_prb }
    } else {
        Band { root: PrbRange::new(0, width), free: 0..room }
    }
}

/// k_TC^(p) and n_SRS^cs,p.
fn port(grant: &Grant, comb: Comb, p: u8) -> Port {
    let TransmissionComb { comb_offset, cyclic_shift, .. } = grant.transmission_comb;
    let (shifts, ports) = (comb.shifts() as u8, grant.nrof_srs_ports);
    let takes_other_comb = ports == 4 && cyclic_shift >= shifts / 2 && p % 2 == 1;
    Port {
        comb_offset: comb_offset ^ u8::from(takes_other_comb),
        cyclic_shift: (cyclic_shift + shifts / ports * p) % shifts,
    }
}

/// u and v (TS 36.211 §5.5.1.3, §5.5.1.4). Every SRS lies in its subframe's second slot.
fn base_sequence(cell: &Cell, grant: &Grant, len: usize) -> (u8, u8) {
    let (id, slot) = (u32::from(grant.n_id.unwrap_or(cell.id)), 2 * usize::from(grant.subframe) + 1);
    if grant.group_hopping {
        return (((u32::from(gold::word(id / 30, 8 * slot) as u8) + id) % 30) as u8, 0);
    }
    let hops = grant.sequence_hopping && len >= 6 * SUBCARRIERS_PER_PRB;
    let v = hops && gold::word((id / 30) << 5 | ((id + u32::from(grant.delta_ss)) % 30), slot) & 1 == 1;
    ((id % 30) as u8, v.into())
}
