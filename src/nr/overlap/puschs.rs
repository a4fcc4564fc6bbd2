//! Resolves the overlaps of PUSCHs with each other and with PUCCHs, and sizes the UCI that moves onto them (TS 38.213
//! §9, §9.3; TS 38.214 §5.2.3, §5.2.5).

use arrayvec::ArrayVec;

use super::bits::Bits;
use super::candidates::{Candidates, Pusch, RepeatedUci, Scheduling};
use super::config::saturate;
use super::csi::Reporting;
use super::decision::{Candidate, Reason};
use super::output::PuschOutput;
use super::resource::overlap;
use super::selection::Selection;
use super::state::{Group, Members, State};
use crate::error::{Error, require};
use crate::nr::pusch::{self, Limit, Plan};
use crate::nr::uci;

impl<'a> State<'_, 'a> {
    /// The reports that are due on PUSCH `index` itself.
    pub fn own_reports(&self, index: usize) -> impl Iterator<Item = usize> + use<'a> {
        let reports = self.candidates.reports;
        (0..reports.len()).filter(move |&report| reports[report].pusch() == Some(index))
    }

    pub fn has_own_csi(&self, index: usize) -> bool {
        self.own_reports(index).next().is_some()
    }

    pub fn has_aperiodic_csi(&self, index: usize) -> bool {
        self.candidates.reports.iter().any(|report| report.reporting == Reporting::Aperiodic { pusch: index })
    }

    pub fn drop_pusch(&mut self, index: usize, reason: Reason) {
        let lost: Members = self.own_reports(index).map(Candidate::Report).chain([Candidate::Pusch(index)]).collect();
        self.puschs = self.puschs.without(lost);
        self.drop_all(lost, reason);
    }

    fn puschs_over(&self, group: &Group) -> impl Iterator<Item = usize> + use<'a> {
        let (puschs, symbols) = (self.candidates.puschs, group.resource.symbols);
        self.puschs.puschs().filter(move |&index| overlap(puschs[index].grant.symbols, symbols))
    }

    /// A PUSCH without UL-SCH gives way to a PUCCH with a positive SR, on any cell.
    pub fn yield_to_requests(&mut self) {
        for position in 0..self.groups.len() {
            let group = &self.groups[position];
            let repeated = self.repeated_uci(group);
            if repeated != Some(RepeatedUci::Request) && self.signalled_request(group).is_none() {
                continue;
            }
            for index in self.puschs_over(group) {
                if self.candidates.puschs[index].grant.ulsch.is_none() {
                    self.drop_pusch(index, Reason::PositiveRequest);
                }
            }
        }
    }

    /// On one cell, a dynamic grant beats a configured one, and both beat semi-persistent CSI.
    pub fn rank_puschs(&mut self) -> Result<(), Error> {
        let (puschs, reports) = (self.candidates.puschs, self.candidates.reports);
        let rank = |index: usize| {
            let csi = self.own_reports(index).map(|report| reports[report].priority()).min();
            let semi_persistent = csi.filter(|_| !self.has_aperiodic_csi(index));
            (semi_persistent, puschs[index].scheduling != Scheduling::Dynamic)
        };
        let mut ranked: ArrayVec<_, { Candidates::MAX_PUSCHS }> =
            self.puschs.puschs().map(|index| (rank(index), index)).collect();
        ranked.sort_unstable();
        for (position, &(rank, index)) in ranked.iter().enumerate() {
            let (cell, symbols) = (puschs[index].cell, puschs[index].grant.symbols);
            let collides = |other: usize| puschs[other].cell == cell && overlap(puschs[other].grant.symbols, symbols);
            let rivals = ranked[..position].iter().filter(|&&(_, other)| collides(other));
            let rule = "cannot overlap on one cell when they are granted alike";
            require(rivals.clone().all(|&(other, _)| other != rank), "puschs", rule, "TS 38.214 §6.1")?;
            let winners = rivals.map(|&(_, other)| other).filter(|&other| self.puschs.has(Candidate::Pusch(other)));
            if let Some(has_csi) = winners.map(|winner| self.has_own_csi(winner)).max() {
                let by_csi = has_csi && rank.0.is_some();
                self.drop_pusch(index, if by_csi { Reason::CsiPriority } else { Reason::OtherPusch });
            }
        }
        Ok(())
    }

    /// Whether `group` overlaps CSI on a PUSCH of its own carrier, to which its reports give way.
    pub fn collides_with_csi(&self, group: &Group) -> bool {
        self.puschs_over(group)
            .any(|index| self.candidates.puschs[index].cell == self.config.cell && self.has_own_csi(index))
    }

    /// The proposal: a report gives way on its own resource, before it can merge.
    pub fn rank_reports_against_puschs(&mut self) {
        self.drop_groups(Reason::CsiPriority, |state, group| group.members.has_csi() && state.collides_with_csi(group));
    }

    /// The PUSCH that carries the UCI of `group`. The order of preference is aperiodic CSI, a dynamic grant, the lowest
    /// cell index, and the earliest start.
    pub fn host(&self, group: &Group) -> Option<usize> {
        self.puschs_over(group).min_by_key(|&index| {
            let Pusch { scheduling, cell, grant, .. } = &self.candidates.puschs[index];
            (!self.has_aperiodic_csi(index), *scheduling != Scheduling::Dynamic, *cell, grant.symbols.start)
        })
    }

    /// A PUSCH whose CG-UCI may not be joined by HARQ-ACK gives way to it.
    pub fn yield_to_ack(&mut self) {
        let Some(&ack) = self.groups.iter().find(|group| group.members.has(Candidate::Ack)) else { return };
        let puschs = self.candidates.puschs;
        let refuses = |&index: &usize| puschs[index].grant.uci.cg_uci.is_some() && !puschs[index].cg_uci_multiplexing;
        while let Some(index) = self.host(&ack).filter(refuses) {
            self.drop_pusch(index, Reason::NoCgUciMultiplexing);
        }
    }

    /// PUSCH `index` with its own reports.
    pub fn bare_pusch(&self, index: usize) -> PuschOutput<'a> {
        let Pusch { cell, mut grant, .. } = self.candidates.puschs[index];
        grant.slot = self.candidates.slot;
        let csi = Selection::new(self.candidates.reports, self.own_reports(index));
        PuschOutput { grant, candidate: index, cell, ack: Bits::default(), csi }
    }
}

/// Sizes the UCI of `output`, omitting part 2 level by level until it fits.
pub(super) fn fit_uci(pusch: &Pusch, output: &mut PuschOutput) -> Result<(), Error> {
    loop {
        let ([part1, part2], uci) = (output.csi.sizes(), &mut output.grant.uci);
        [uci.ack_bits, uci.csi1_bits, uci.csi2_bits] = [output.ack.len(), part1, part2].map(saturate);
        if let Some(offsets) = &pusch.beta_offsets {
            offsets.apply(uci);
        }
        match Plan::new(pusch.carrier, &output.grant) {
            Ok(plan) if part2 == 0 || holds_part2(&plan)? => return Ok(()),
            // Without UL-SCH, part 1 is held to its β only while there is a part 2.
            Err(error) if part2 == 0 || !["csi1", "csi2"].contains(&error.field()) => return Err(error),
            _ => output.csi.omit_level(),
        }
    }
}

/// Whether CSI part 2 fits (TS 38.214 §5.2.3). With UL-SCH, its Q′ must not be capped by α. Without UL-SCH, its code
/// rate must stay below R / β.
fn holds_part2(plan: &Plan) -> Result<bool, Error> {
    let (grant, size) = (plan.grant(), plan.csi2());
    if grant.ulsch.is_some() {
        return Ok(size.limit == Limit::Beta);
    }
    let [_, _, beta_x1000] = pusch::betas(grant)?;
    let bits = (size.payload_bits + uci::crc_bits(size.payload_bits)) as u64;
    Ok(bits * u64::from(beta_x1000) * 2048 < size.coded_bits as u64 * u64::from(grant.mcs.code_rate.x2048()) * 1000)
}
