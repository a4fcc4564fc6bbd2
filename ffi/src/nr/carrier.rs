//! The carrier, and what the grants of both channels share.

use ulphy::PrbRange;
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::{Allocation, Carrier, SequenceHopping, SubcarrierSpacing};

pub use self::ulphy_hopping::*;
use crate::args::read;
use crate::members::{narrow, optional, refuse};
use crate::*;

/// An NR uplink carrier: what stays the same from slot to slot.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_carrier {
    /// The struct's size.
    pub size: u32,
    /// N_ID^cell, 0..=1007.
    pub cell_id: u32,
    /// The subcarrier spacing in kHz: 15, 30, 60 or 120. Required.
    pub scs_khz: u32,
    /// The carrier's bandwidth in PRBs, 1..=275. Required.
    pub n_prb: u32,
    /// A `ulphy_cp`; extended at 60 kHz only.
    pub cp: u32,
    /// `offsetToCarrier`: the first common resource block (CRB), 0..=2199.
    pub start_crb: u32,
    /// The first PRB of the active bandwidth part (BWP), counted from the carrier's first. A grant's PRBs count from
    /// here.
    pub bwp_start: u32,
    /// The BWP's size in PRBs. Default `ULPHY_NONE`: the rest of the carrier.
    pub bwp_count: u32,
    /// Flag: `useInterlacePUCCH-PUSCH`.
    pub interlaced: u32,
}

growable!(ulphy_nr_carrier, ulphy_nr_carrier_init, last: interlaced, bwp_count: ULPHY_NONE);

pub(crate) unsafe fn read_carrier(carrier: *const ulphy_nr_carrier) -> Outcome<Carrier> {
    let from = read("carrier", carrier)?;
    let mut carrier = Carrier::new(int!(from.cell_id), SubcarrierSpacing::from_khz(from.scs_khz)?, int!(from.n_prb));
    carrier.cyclic_prefix = cyclic_prefix(from.cp)?;
    carrier.start_crb = int!(from.start_crb);
    carrier.bwp = match (int!(from.bwp_start), optional!(from.bwp_count)) {
        (0, None) => None,
        (start, count) => Some(PrbRange::new(start, count.unwrap_or(carrier.n_prb.saturating_sub(start)))),
    };
    carrier.interlaced = flag!(from.interlaced);
    Ok(carrier)
}

/// How an NR low-PAPR sequence changes over time.
#[repr(u32)]
pub enum ulphy_hopping {
    /// It stays the same.
    ULPHY_HOPPING_NEITHER = 0,
    /// The group hops (`pucch-GroupHopping` "enable").
    ULPHY_HOPPING_GROUP = 1,
    /// The sequence within the group hops (`pucch-GroupHopping` "disable").
    ULPHY_HOPPING_SEQUENCE = 2,
}

pub(super) fn hopping(field: &str, value: u32) -> Outcome<SequenceHopping> {
    Ok(choose!(field, value,
        ULPHY_HOPPING_NEITHER => SequenceHopping::Neither,
        ULPHY_HOPPING_GROUP => SequenceHopping::Group,
        ULPHY_HOPPING_SEQUENCE => SequenceHopping::Sequence,
    ))
}

pub(super) fn allocation(start: u32, count: u32, second_hop: u32, interlaces: u32) -> Outcome<Allocation> {
    let (start, count) = (narrow("prb_start", start)?, narrow("prb_count", count)?);
    Ok(match (narrow("interlaces", interlaces)?, optional("prb_second_hop", second_hop)?) {
        (0, None) => Allocation::contiguous(start, count),
        (0, Some(second_hop)) => Allocation::hopping(start, count, second_hop),
        (mask, None) => Allocation::interlaced(Interlaces::from_mask(mask)?, PrbRange::new(start, count)),
        _ => return Err(refuse("prb_second_hop", second_hop, "but interlaces do not hop")),
    })
}
