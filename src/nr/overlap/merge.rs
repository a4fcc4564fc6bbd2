//! Resolves overlaps among PUCCHs without repetition (TS 38.213 §9.2.5). Q is that clause's set of resources.

use super::candidates::AckSource;
use super::decision::{Candidate, Reason};
use super::resource::is_short;
use super::state::{Group, Members, State};
use crate::Error;
use crate::nr::pucch::{Capacity, Format, Resource};

impl State<'_, '_> {
    pub fn merge_pucchs(&mut self) -> Result<(), Error> {
        self.choose_csi_resources()?;
        self.keep_csi_from_ack();
        self.drop_uncounted_requests();
        loop {
            if let Some(overlapping) = self.first_overlap() {
                let members = self.take(|_, group| group.members.without(overlapping) != group.members);
                self.place(members)?;
            } else if let Some(overfull) = self.first_overfull()? {
                self.take(|_, group| group.members == overfull);
                let rest = self.shed(overfull, overfull.csi(), Reason::CodeRate);
                self.add_apart(rest.iter())?;
                self.drop_uncounted_requests();
            } else {
                break;
            }
        }
        self.drop_groups(Reason::NegativeRequest, Self::is_silent);
        Ok(())
    }

    /// Leaves out of Q the negative SRs that overlap neither HARQ-ACK nor CSI.
    fn drop_uncounted_requests(&mut self) {
        self.drop_groups(Reason::NegativeRequest, |state, group| {
            state.is_silent(group) && !state.singles().any(|other| other.has_ack_or_csi() && other.overlaps(group))
        });
    }

    fn singles(&self) -> impl Iterator<Item = &Group> + Clone {
        self.groups.iter().filter(|group| !group.is_repeated())
    }

    fn choose_csi_resources(&mut self) -> Result<(), Error> {
        let chosen = self.chosen_reports();
        let all = self.take(|_, group| !group.is_repeated() && group.members.has_csi());
        self.drop_all(chosen.into_iter().flatten().fold(all, Members::without), Reason::CsiPriority);
        chosen.into_iter().flatten().try_for_each(|members| self.place(members))
    }

    /// The reports that are kept: either all of them on one resource of the multi-CSI list, or at most two on their own
    /// resources.
    fn chosen_reports(&self) -> [Option<Members>; 2] {
        let reports = self.singles().filter(|group| group.members.has_csi());
        let Some(&first) = reports.clone().min_by_key(|group| self.rank(group)) else { return [None; 2] };
        let collides = |a: &Group| reports.clone().any(|b| a.members != b.members && a.overlaps(b));
        if !self.config.multi_csi.is_empty() && reports.clone().any(collides) {
            return [reports.map(|group| group.members).reduce(|a, b| a | b), None];
        }
        let may_follow =
            |group: &&Group| !group.overlaps(&first) && (is_short(&first.resource) || is_short(&group.resource));
        let second = reports.filter(may_follow).min_by_key(|group| self.rank(group));
        [Some(first.members), second.map(|group| group.members)]
    }

    fn keep_csi_from_ack(&mut self) {
        let ack = self.singles().find(|group| group.members.has(Candidate::Ack)).copied();
        let Some(ack) = ack.filter(|_| !self.config.simultaneous_ack_csi) else { return };
        self.drop_groups(Reason::NoSimultaneousAckCsi, |_, group| {
            let both_long = !is_short(&ack.resource) && !is_short(&group.resource);
            !group.is_repeated() && group.members.has_csi() && (both_long || group.overlaps(&ack))
        });
    }

    /// The first resource of Q that overlaps others, together with those.
    ///
    /// While only SRs overlap, a negative one is not merged yet: it must still count in K, the number of SR occasions,
    /// when it meets HARQ-ACK or CSI (§9.2.5.1).
    fn first_overlap(&mut self) -> Option<Members> {
        self.order();
        self.singles().enumerate().find_map(|(position, first)| {
            let others = self.singles().skip(position + 1).take_while(|group| group.overlaps(first));
            let is_counted = first.has_ack_or_csi() || others.clone().any(Group::has_ack_or_csi);
            let merges = |group: &Group| is_counted || !self.is_silent(group);
            let others = others.filter(|group| merges(first) && merges(group));
            others.map(|group| group.members).reduce(|a, b| a | b).map(|others| others | first.members)
        })
    }

    /// The first PUCCH on which no CSI report fits and which is invalid without CSI: formats 2 to 4 carry neither SR
    /// alone nor fewer than 3 bits.
    fn first_overfull(&self) -> Result<Option<Members>, Error> {
        for group in self.singles().filter(|group| group.members.has_csi()) {
            let pucch = self.pucch_output(group)?;
            if pucch.csi.is_empty() && (pucch.ack.is_empty() || !self.can_code(&pucch.grant)?) {
                return Ok(Some(group.members));
            }
        }
        Ok(None)
    }

    /// Multiplexes `members` on one resource, and drops those that cannot be multiplexed.
    fn place(&mut self, mut members: Members) -> Result<(), Error> {
        let ack = self.candidates.ack.filter(|_| members.has(Candidate::Ack));
        if ack.is_some() && !self.config.simultaneous_ack_csi {
            members = self.shed(members, members.csi(), Reason::NoSimultaneousAckCsi);
        }
        let best_report = members.reports().min_by_key(|&index| self.candidates.reports[index].priority());
        let resource = match (ack.map(|ack| ack.source), best_report) {
            (Some(source @ AckSource::Dci(_)), _) | (Some(source), None) => self.shared_with_ack(members, source)?,
            (_, Some(_)) if members.reports().count() > 1 && !self.config.multi_csi.is_empty() => {
                self.multi_csi_resource(members)?
            }
            (_, Some(best)) => {
                let others = members.csi().without(Members::of(Candidate::Report(best)));
                members = self.shed(members, others, Reason::CsiPriority);
                self.candidates.reports[best].resource()
            }
            (None, None) => {
                let request = self.first_positive(members, |_| true);
                let others = members.without(request.map(Candidate::Request).into_iter().collect());
                members = self.shed(members, others, Reason::OtherRequest);
                request.map(|index| self.candidates.requests[index].resource)
            }
        };
        if let Some(resource) = resource {
            self.add(Group { members, resource });
        }
        Ok(())
    }

    fn shed(&mut self, members: Members, lost: Members, reason: Reason) -> Members {
        self.drop_all(lost, reason);
        members.without(lost)
    }

    fn first_positive(&self, members: Members, suits: impl Fn(&Resource) -> bool) -> Option<usize> {
        let requests = self.candidates.requests;
        let positive = members.requests().filter(|&index| requests[index].is_positive);
        positive.filter(|&index| suits(&requests[index].resource)).min_by_key(|&index| requests[index].id)
    }

    /// The HARQ-ACK resource for the whole payload. If that and a positive SR are both in format 1, it is the SR's
    /// resource instead (§9.2.5.1).
    fn shared_with_ack(&self, members: Members, source: AckSource) -> Result<Option<Resource>, Error> {
        let is_format1 = |resource: &Resource| matches!(resource.format, Format::One(_));
        let resource = self.ack_resource(source, self.uci_bits(members))?;
        let request = self.first_positive(members, is_format1).filter(|_| is_format1(&resource));
        Ok(Some(request.map_or(resource, |index| self.candidates.requests[index].resource)))
    }

    /// The smallest resource of the list that holds everything, or else the largest (§9.2.5.2).
    fn multi_csi_resource(&self, members: Members) -> Result<Option<Resource>, Error> {
        let sizes = self.sizes(members);
        let mut best = None;
        for resource in self.config.multi_csi {
            let capacity = Capacity::new(&self.config.carrier, resource)?;
            let is_better =
                best.is_none_or(|(other, _): (Capacity, _)| match capacity.centibits() < other.centibits() {
                    true => capacity.holds(sizes),
                    false => !other.holds(sizes),
                });
            if is_better {
                best = Some((capacity, *resource));
            }
        }
        Ok(best.map(|(_, resource)| resource))
    }
}
