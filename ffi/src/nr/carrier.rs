//! The carrier, and what the grants of both channels share.

use arrayvec::ArrayVec;
use ulphy::PrbRange;
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::CodebookSubset;
use ulphy::nr::{Allocation, Carrier, SequenceHopping, SubcarrierSpacing};

pub use self::ulphy_hopping::*;
pub use self::ulphy_nr_codebook_subset::*;
use crate::args::read;
use crate::members::{narrow, narrow_all, optional, refuse};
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

/// `codebookSubset`: which antenna ports the UE can keep in phase.
#[repr(u32)]
pub enum ulphy_nr_codebook_subset {
    /// Every matrix.
    ULPHY_NR_FULLY_AND_PARTIAL_AND_NON_COHERENT = 0,
    /// Those that put a layer on one port, or on ports 0 and 2, or 1 and 3. It needs 4 ports.
    ULPHY_NR_PARTIAL_AND_NON_COHERENT = 1,
    /// Those that put each layer on one port.
    ULPHY_NR_NON_COHERENT = 2,
}

pub(super) fn codebook_subset(field: &str, value: u32) -> Outcome<CodebookSubset> {
    Ok(choose!(field, value,
        ULPHY_NR_FULLY_AND_PARTIAL_AND_NON_COHERENT => CodebookSubset::FullyAndPartialAndNonCoherent,
        ULPHY_NR_PARTIAL_AND_NON_COHERENT => CodebookSubset::PartialAndNonCoherent,
        ULPHY_NR_NON_COHERENT => CodebookSubset::NonCoherent,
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

/// The first `len` guard bands between RB sets, unless that is `ULPHY_NONE`. `names` are those of the three members.
pub(super) fn guard_bands(
    names: [&str; 3],
    len: u32,
    starts: [u32; 4],
    counts: [u32; 4],
) -> Outcome<Option<ArrayVec<PrbRange, 4>>> {
    match len {
        ULPHY_NONE => Ok(None),
        0..=4 => {
            let guards = narrow_all(names[1], starts)?.into_iter().zip(narrow_all(names[2], counts)?);
            Ok(Some(guards.take(len as usize).map(|(start, count)| PrbRange::new(start, count)).collect()))
        }
        _ => Err(refuse(names[0], len, "outside 0..=4")),
    }
}
