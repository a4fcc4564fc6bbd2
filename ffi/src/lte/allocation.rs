//! The PRBs of a grant, and their hopping.

use arrayvec::ArrayVec;
use ulphy::PrbRange;
use ulphy::lte::pusch::{Allocation, Hopping, HoppingMode};

pub use self::ulphy_lte_hopping_mode::*;
use super::duplex::duplex;
use crate::args::{Args, call};
use crate::growable::Prefix;
use crate::members::{narrow, refuse};
use crate::*;

/// `hoppingMode` of an LTE PUSCH.
#[repr(u32)]
pub enum ulphy_lte_hopping_mode {
    /// Both slots of a subframe have the same PRBs.
    ULPHY_LTE_HOPPING_INTER_SUBFRAME = 0,
    /// Each slot has its own.
    ULPHY_LTE_HOPPING_INTRA_AND_INTER_SUBFRAME = 1,
}

/// Sets the `clusters_` members of `grant` from the DCI's combinatorial index `field`, and clears `prb_start` and
/// `prb_count`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_pusch_grant_set_clusters(
    grant: *mut ulphy_lte_pusch_grant,
    cell: *const ulphy_lte_cell,
    field: u32,
) -> ulphy_status {
    call(|args| {
        let (n_prb, grant) = (read_cell(cell)?.n_prb, grant_with_clusters(args, grant)?);
        let mut amended = grant.read();
        amended.set_clusters(Allocation::from_cluster_field(n_prb, narrow("clusters_field", field)?)?);
        grant.write(ulphy_lte_pusch_grant { prb_start: 0, prb_count: 0, ..amended });
        Ok(())
    })
}

/// The place for a grant, whose version must have the members for hopping and clusters.
pub(super) unsafe fn grant_with_clusters(
    args: &mut Args,
    grant: *mut ulphy_lte_pusch_grant,
) -> Outcome<Prefix<ulphy_lte_pusch_grant>> {
    let grant = args.report("grant", grant)?;
    if grant.size as usize <= std::mem::offset_of!(ulphy_lte_pusch_grant, clusters_second_count) {
        return Err(Failure::new(ULPHY_ERROR_SIZE, "grant", "is too short to have the clusters_ members"));
    }
    Ok(grant)
}

pub(super) fn hopping_mode(value: u32) -> Outcome<HoppingMode> {
    Ok(choose!("hopping_mode", value,
        ULPHY_LTE_HOPPING_INTER_SUBFRAME => HoppingMode::InterSubframe,
        ULPHY_LTE_HOPPING_INTRA_AND_INTER_SUBFRAME => HoppingMode::IntraAndInterSubframe,
    ))
}

impl ulphy_lte_pusch_grant {
    /// Sets the `clusters_` members, if `allocation` has clusters.
    pub(super) fn set_clusters(&mut self, allocation: Allocation) {
        if let Allocation::Clustered { clusters: [first, second], .. } = allocation {
            (self.clusters_first_start, self.clusters_first_count) = (first.start.into(), first.count.into());
            (self.clusters_second_start, self.clusters_second_count) = (second.start.into(), second.count.into());
        }
    }

    pub(super) fn allocation(&self) -> Outcome<Allocation> {
        if self.clusters_first_start
            | self.clusters_first_count
            | self.clusters_second_start
            | self.clusters_second_count
            != 0
        {
            return self.clusters();
        }
        let (start, count) = (int!(self.prb_start), int!(self.prb_count));
        Ok(match (self.interlaces, optional!(self.prb_second_hop)) {
            (0, None) => Allocation::contiguous(start, count),
            (0, Some(second_hop)) => Allocation::hopping(start, count, second_hop),
            (mask, None) => {
                let indices: ArrayVec<u8, 32> = (0..32).filter(|index| mask >> index & 1 == 1).collect();
                Allocation::interlaced(&indices)?
            }
            _ => return Err(refuse("prb_second_hop", self.prb_second_hop, "but interlaces do not hop")),
        })
    }

    fn clusters(&self) -> Outcome<Allocation> {
        let others = [
            ("prb_start", self.prb_start, 0),
            ("prb_count", self.prb_count, 0),
            ("prb_second_hop", self.prb_second_hop, ULPHY_NONE),
            ("interlaces", self.interlaces, 0),
        ];
        if let Some((field, value, _)) = others.into_iter().find(|(_, value, default)| value != default) {
            return Err(refuse(field, value, "but the clusters_ members give the PRBs"));
        }
        Ok(Allocation::clustered(
            PrbRange::new(int!(self.clusters_first_start), int!(self.clusters_first_count)),
            PrbRange::new(int!(self.clusters_second_start), int!(self.clusters_second_count)),
        ))
    }

    pub(super) fn hopping(&self) -> Outcome<Option<Hopping>> {
        let duplex = duplex(self.tdd_config)?;
        let Some(dci_field) = optional!(self.hopping_dci_field) else { return Ok(None) };
        let mut hopping = Hopping::new(dci_field);
        hopping.mode = hopping_mode(self.hopping_mode)?;
        hopping.offset = int!(self.hopping_offset);
        hopping.n_sb = int!(self.hopping_n_sb);
        hopping.current_tx_nb = int!(self.hopping_current_tx_nb);
        hopping.duplex = duplex;
        Ok(Some(hopping))
    }
}
