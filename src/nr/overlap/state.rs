//! The state of a slot while its overlaps are resolved. The files of the rules add their steps as methods.

use std::cmp::Reverse;
use std::ops::BitOr;

use arrayvec::ArrayVec;

use super::candidates::{AckSource, Candidates, RepeatedUci};
use super::config::Config;
use super::decision::{Candidate, Fate, MAX_CANDIDATES, Reason};
use super::resource::overlap;
use super::validate::check_resource;
use crate::Error;
use crate::nr::pucch::Resource;
use crate::signal::SymbolSet;

/// A set of candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Members(u64);

impl Members {
    pub fn of(candidate: Candidate) -> Self {
        Self(1 << candidate.number())
    }

    pub fn has(self, candidate: Candidate) -> bool {
        self.0 & Self::of(candidate).0 != 0
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn iter(self) -> impl Iterator<Item = Candidate> + Clone {
        let nonzero = |bits: u64| (bits != 0).then_some(bits);
        std::iter::successors(nonzero(self.0), move |bits| nonzero(bits & (bits - 1)))
            .map(|bits| Candidate::numbered(bits.trailing_zeros() as usize))
    }

    pub fn requests(self) -> impl Iterator<Item = usize> + Clone {
        self.iter().filter_map(|member| if let Candidate::Request(index) = member { Some(index) } else { None })
    }

    pub fn reports(self) -> impl Iterator<Item = usize> + Clone {
        self.iter().filter_map(|member| if let Candidate::Report(index) = member { Some(index) } else { None })
    }

    pub fn puschs(self) -> impl Iterator<Item = usize> + Clone {
        self.iter().filter_map(|member| if let Candidate::Pusch(index) = member { Some(index) } else { None })
    }

    pub fn repeated(self) -> Option<usize> {
        self.iter().find_map(|member| if let Candidate::Repeated(index) = member { Some(index) } else { None })
    }

    pub fn has_csi(self) -> bool {
        self.reports().next().is_some()
    }

    /// Its CSI reports alone.
    pub fn csi(self) -> Self {
        self.reports().map(Candidate::Report).collect()
    }
}

impl BitOr for Members {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Candidate> for Members {
    fn from_iter<T: IntoIterator<Item = Candidate>>(candidates: T) -> Self {
        candidates.into_iter().map(Self::of).fold(Self::default(), Self::bitor)
    }
}

/// UCI that shares one PUCCH.
#[derive(Clone, Copy, Debug)]
pub(super) struct Group {
    pub members: Members,
    pub resource: Resource,
}

impl Group {
    pub fn overlaps(&self, other: &Self) -> bool {
        overlap(self.resource.symbols, other.resource.symbols)
    }

    pub fn has_ack_or_csi(&self) -> bool {
        self.members.has(Candidate::Ack) || self.members.has_csi()
    }

    pub fn is_repeated(&self) -> bool {
        self.members.repeated().is_some()
    }
}

pub(super) struct State<'c, 'a> {
    pub config: &'c Config<'c>,
    pub candidates: &'c Candidates<'a>,
    /// The PUCCHs that are left.
    pub groups: ArrayVec<Group, MAX_CANDIDATES>,
    /// The PUSCHs that are left.
    pub puschs: Members,
    pub fates: [Option<Fate>; MAX_CANDIDATES],
    /// For each candidate, the symbols of every resource that it has been assigned so far. The timeline check uses
    /// them.
    pub footprints: [SymbolSet; MAX_CANDIDATES],
}

impl<'c, 'a> State<'c, 'a> {
    /// Every candidate on its own resource. The candidates are valid.
    pub fn new(config: &'c Config<'c>, candidates: &'c Candidates<'a>) -> Result<Self, Error> {
        let mut state = Self {
            config,
            candidates,
            groups: ArrayVec::new(),
            puschs: (0..candidates.puschs.len()).map(Candidate::Pusch).collect(),
            fates: [None; MAX_CANDIDATES],
            footprints: [SymbolSet::default(); MAX_CANDIDATES],
        };
        let uci = (candidates.ack.iter().map(|_| Candidate::Ack))
            .chain((0..candidates.requests.len()).map(Candidate::Request))
            .chain((0..candidates.reports.len()).map(Candidate::Report))
            .chain((0..candidates.repeated.len()).map(Candidate::Repeated));
        state.add_apart(uci)?;
        for (index, pusch) in candidates.puschs.iter().enumerate() {
            state.footprints[Candidate::Pusch(index).number()] = SymbolSet::span(pusch.grant.symbols.range());
        }
        Ok(state)
    }

    /// The PUCCH resource that `candidate` would take alone.
    pub fn own_resource(&self, candidate: Candidate) -> Result<Option<Resource>, Error> {
        Ok(match candidate {
            Candidate::Ack => {
                self.candidates.ack.map(|ack| self.ack_resource(ack.source, ack.bits.len())).transpose()?
            }
            Candidate::Request(index) => Some(self.candidates.requests[index].resource),
            Candidate::Report(index) => self.candidates.reports[index].resource(),
            Candidate::Repeated(index) => Some(self.candidates.repeated[index].resource),
            Candidate::Pusch(_) => None,
        })
    }

    pub fn ack_resource(&self, source: AckSource, uci_bits: usize) -> Result<Resource, Error> {
        match source {
            AckSource::Sps(resource) => Ok(resource),
            AckSource::Dci(indicator) => {
                let resource = self.config.ack_resource(uci_bits, indicator)?;
                check_resource(self.config, "resource_sets.resources", &resource, uci_bits).and(Ok(resource))
            }
        }
    }

    pub fn add(&mut self, group: Group) {
        let symbols = SymbolSet::span(group.resource.symbols.range());
        for member in group.members.iter() {
            self.footprints[member.number()] = self.footprints[member.number()] | symbols;
        }
        self.groups.push(group);
    }

    /// Puts each of `candidates` on its own resource.
    pub fn add_apart(&mut self, candidates: impl Iterator<Item = Candidate>) -> Result<(), Error> {
        for candidate in candidates {
            if let Some(resource) = self.own_resource(candidate)? {
                self.add(Group { members: Members::of(candidate), resource });
            }
        }
        Ok(())
    }

    /// Takes the groups that are `chosen` out of the slot, and returns their members.
    pub fn take(&mut self, chosen: impl Fn(&Self, &Group) -> bool) -> Members {
        let groups = self.groups.iter().filter(|group| chosen(self, group));
        let taken = groups.fold(Members::default(), |all, group| all | group.members);
        self.groups.retain(|group| group.members.without(taken) == group.members);
        taken
    }

    pub fn drop_groups(&mut self, reason: Reason, chosen: impl Fn(&Self, &Group) -> bool) {
        let members = self.take(chosen);
        self.drop_all(members, reason);
    }

    pub fn drop_all(&mut self, members: Members, reason: Reason) {
        for member in members.iter() {
            let reason = if self.is_negative(member) { Reason::NegativeRequest } else { reason };
            self.fates[member.number()] = Some(Fate::Dropped(reason));
        }
    }

    pub fn is_negative(&self, candidate: Candidate) -> bool {
        matches!(candidate, Candidate::Request(index) if !self.candidates.requests[index].is_positive)
    }

    /// What the repeated PUCCH in `group` carries, if there is one.
    pub fn repeated_uci(&self, group: &Group) -> Option<RepeatedUci> {
        group.members.repeated().map(|index| self.candidates.repeated[index].uci)
    }

    /// Whether `group` has nothing but negative SRs.
    pub fn is_silent(&self, group: &Group) -> bool {
        group.members.iter().all(|member| self.is_negative(member))
    }

    /// The priority of `group` by TS 38.213 §9.2.6, where the smallest wins: by UCI type, then by the earlier first
    /// slot. The other terms break ties independently of the order of the candidates.
    pub fn rank(&self, group: &Group) -> impl Ord + use<> {
        let of = |member| {
            let (uci, age, id) = match member {
                Candidate::Request(index) => (RepeatedUci::Request, None, self.candidates.requests[index].id),
                Candidate::Report(index) => (RepeatedUci::Report(self.candidates.reports[index].priority()), None, 0),
                Candidate::Repeated(index) => {
                    let pucch = &self.candidates.repeated[index];
                    (pucch.uci, Some(pucch.age), 0)
                }
                _ => (RepeatedUci::Ack, None, 0),
            };
            (self.is_negative(member), uci, Reverse(age), id)
        };
        (group.members.iter().map(of).min(), group.resource.symbols.start)
    }

    /// order(Q) of TS 38.213 §9.2.5: the earlier first, then the longer.
    pub fn order(&mut self) {
        let mut groups = std::mem::take(&mut self.groups);
        groups.sort_unstable_by(|a, b| {
            let place = |group: &Group| (group.resource.symbols.start, Reverse(group.resource.symbols.count));
            place(a).cmp(&place(b)).then_with(|| self.rank(a).cmp(&self.rank(b)))
        });
        self.groups = groups;
    }
}
