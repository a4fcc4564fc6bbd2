//! CSI reports and their priority (TS 38.214 §5.2.5).

use super::bits::Bits;
use crate::nr::pucch::Resource;

/// N_cells (`maxNrofServingCells`).
pub(super) const CELLS: u8 = 32;
/// M_s (`maxNrofCSI-ReportConfigurations`).
pub(super) const REPORT_IDS: u8 = 48;

/// A CSI report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "CsiReport")]
pub struct Report<'a> {
    /// s (`reportConfigId`), 0..=47.
    pub id: u8,
    /// c, the serving cell's index, 0..=31.
    pub cell: u8,
    /// k = 0: it carries L1-RSRP or L1-SINR, or P-CRI, P-SSBRI, P-L1-RSRP or RS-PAI.
    pub is_beam_report: bool,
    /// The report's time-domain behaviour, which sets y in the priority formula, and its channel.
    pub reporting: Reporting,
    /// Part 1, or the whole of a report in one part. At least 3 bits on a PUCCH.
    pub part1: Bits<'a>,
    /// Part 2: wideband, even subbands and odd subbands, or groups 0, 1 and 2 (TS 38.214 Table 5.2.3-1).
    pub part2: [Bits<'a>; 3],
    /// The sizes of those groups at rank 1, if they differ. On a PUCCH they choose the resource, its PRBs and what is
    /// omitted, since the gNB does not know the rank yet (TS 38.213 §9.2.5). If that clause assumes another rank for
    /// the codebook, give the sizes at that rank.
    pub part2_at_rank1: Option<[u16; 3]>,
}

impl<'a> Report<'a> {
    /// A report in one part for cell 0, of neither L1-RSRP nor L1-SINR.
    pub const fn new(id: u8, reporting: Reporting, part1: Bits<'a>) -> Self {
        Self {
            id,
            cell: 0,
            is_beam_report: false,
            reporting,
            part1,
            part2: [Bits::unknown(0); 3],
            part2_at_rank1: None,
        }
    }

    /// Pri_iCSI(y, k, c, s).
    pub fn priority(&self) -> CsiPriority {
        let y = match self.reporting {
            Reporting::Aperiodic { .. } => 1,
            Reporting::SemiPersistentOnPusch { .. } => 3,
            Reporting::SemiPersistent(_) => 4,
            Reporting::Periodic(_) => 5,
        };
        let (k, c, s) = (u16::from(!self.is_beam_report), u16::from(self.cell), u16::from(self.id));
        CsiPriority(((2 * y + k) * u16::from(CELLS) + c) * u16::from(REPORT_IDS) + s)
    }

    pub(super) fn assumed_part2(&self) -> [usize; 3] {
        self.part2_at_rank1.map_or(self.part2.map(|group| group.len()), |sizes| sizes.map(usize::from))
    }

    pub(super) fn resource(&self) -> Option<Resource> {
        match self.reporting {
            Reporting::SemiPersistent(resource) | Reporting::Periodic(resource) => Some(resource),
            _ => None,
        }
    }

    pub(super) fn pusch(&self) -> Option<usize> {
        match self.reporting {
            Reporting::Aperiodic { pusch } | Reporting::SemiPersistentOnPusch { pusch } => Some(pusch),
            _ => None,
        }
    }
}

/// When and where a report is due.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reporting {
    /// Once, on a dynamic PUSCH.
    Aperiodic {
        /// An index into [`Candidates::puschs`](super::Candidates::puschs).
        pusch: usize,
    },
    /// Semi-persistently, on a PUSCH without UL-SCH.
    SemiPersistentOnPusch {
        /// An index into [`Candidates::puschs`](super::Candidates::puschs).
        pusch: usize,
    },
    /// Semi-persistently, on this PUCCH resource of format 2, 3 or 4.
    SemiPersistent(Resource),
    /// Periodically, on such a resource.
    Periodic(Resource),
}

/// A report's priority value. The smaller value has the higher priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CsiPriority(u16);

impl CsiPriority {
    /// The value of the formula.
    pub const fn value(self) -> u16 {
        self.0
    }
}
