//! Resolves the overlaps of repeated PUCCHs with other PUCCHs and with PUSCHs (TS 38.213 §9.2.6).

use super::decision::{Candidate, Reason};
use super::resource::{is_sequence, overlap};
use super::selection::Selection;
use super::state::{Group, State};
use crate::nr::pucch::Capacity;

impl State<'_, '_> {
    /// Takes the earliest repeated PUCCH and all that overlap it, and keeps the one of highest priority. This is
    /// repeated until no such overlap is left.
    pub fn resolve_repetitions(&mut self) {
        if self.candidates.repeated.is_empty() {
            return;
        }
        self.order();
        let merges = self.config.proposals.merge_onto_repetition;
        let competes = |state: &Self, group: &Group| group.is_repeated() || !(merges || state.is_silent(group));
        loop {
            let rivals = |first: Group| {
                self.groups.iter().filter(move |group| group.overlaps(&first)).filter(|group| competes(self, group))
            };
            let contested = self.groups.iter().find(|&&group| group.is_repeated() && rivals(group).count() > 1);
            let Some(&first) = contested else { break };
            let winner = rivals(first).min_by_key(|group| self.rank(group)).map(|group| group.members);
            self.drop_groups(Reason::Repetition, |state, group| {
                competes(state, group) && group.overlaps(&first) && Some(group.members) != winner
            });
        }
        if merges {
            self.merge_onto_repetitions();
        }
    }

    /// The proposal: by priority, each single-slot PUCCH joins the repetition that it overlaps, or is dropped.
    fn merge_onto_repetitions(&mut self) {
        while let Some((host, guest)) = self.first_guest() {
            let joint = Group { members: host.members | guest.members, ..host };
            self.take(|_, group| group.members == guest.members);
            if self.can_host(&host, &joint) {
                self.take(|_, group| group.members == host.members);
                self.add(joint);
            } else {
                self.drop_all(guest.members, Reason::Repetition);
            }
        }
    }

    fn first_guest(&self) -> Option<(Group, Group)> {
        let pairs = self.groups.iter().filter(|host| host.is_repeated()).flat_map(|host| {
            let guests = self.groups.iter().filter(|guest| !guest.is_repeated() && guest.overlaps(host));
            guests.map(|guest| (*host, *guest))
        });
        // A receiver cannot know which SRs are positive, so they join in the order of their identities.
        let turn = |guest: &Group| {
            let request = guest.members.requests().map(|index| self.candidates.requests[index].id).min();
            let is_request = guest.members.requests().count() == guest.members.iter().count();
            (!guest.members.has(Candidate::Ack), !is_request, request, self.rank(guest))
        };
        pairs.min_by_key(|(host, guest)| (host.resource.symbols.start, turn(guest)))
    }

    /// Whether `joint` stays in the resource set of `host`, and within its code rate.
    fn can_host(&self, host: &Group, joint: &Group) -> bool {
        let [before, after] = [host, joint].map(|group| self.uci_bits(group.members));
        if is_sequence(&host.resource) {
            return after <= 2;
        }
        let (sizes, csi) =
            (self.sizes(joint.members), Selection::new(self.candidates.reports, joint.members.reports()));
        self.config.set_for(before) == self.config.set_for(after)
            && Capacity::new(&self.config.carrier, &host.resource).is_ok_and(|capacity| capacity.holds(sizes))
            && self.can_code(&self.grant(joint, &csi, true)) == Ok(true)
    }

    /// A repeated PUCCH never moves onto a PUSCH: the PUSCH gives way.
    pub fn yield_to_repetitions(&mut self) {
        for index in self.puschs.puschs() {
            let symbols = self.candidates.puschs[index].grant.symbols;
            if self.groups.iter().any(|group| group.is_repeated() && overlap(group.resource.symbols, symbols)) {
                self.drop_pusch(index, Reason::Repetition);
            }
        }
    }
}
