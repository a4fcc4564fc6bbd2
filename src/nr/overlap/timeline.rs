//! The timeline conditions of TS 38.213 §9.2.5, in whole T_c.

use super::decision::{Candidate, MAX_CANDIDATES};
use super::state::{Members, State};
use super::timing::{Acknowledged, Deadline, DownlinkEnd, Pdsch, PdschDmrs, Violation};
use crate::nr::Capability;
use crate::signal::SymbolSet;
use crate::signal::ofdm::prefix_samples;

/// N_u at 15 kHz, in T_c.
const USEFUL_TC: usize = 2048 * 64;

/// Half symbols by µ, for capabilities 1 and 2.
type Table = [[i64; 4]; 2];
/// N_1 without additional DM-RS (TS 38.214 Tables 5.3-1 and 5.3-2).
const N1: Table = [[16, 20, 34, 40], [6, 9, 18, 40]];
/// N_1 with it.
const N1_ADDITIONAL: [i64; 4] = [26, 26, 40, 48];
/// N (TS 38.213 §10.2).
const N_RELEASE: Table = [[20, 24, 44, 50], [10, 11, 22, 50]];

fn look_up(table: &Table, capability: Capability, mu: u32) -> i64 {
    table[capability as usize][mu as usize]
}

/// (`halves` / 2 + `symbols`) · (2048 + 144) · κ · 2^−µ.
fn duration(halves: i64, symbols: i64, mu: u32) -> i64 {
    (halves + 2 * symbols) * (((2048 + 144) * 32) >> mu)
}

fn numerology(reception: DownlinkEnd) -> u32 {
    reception.spacing.numerology()
}

/// T_proc,1^mux,i.
fn pdsch_time(pdsch: &Pdsch, uplink: u32) -> i64 {
    let mu = pdsch.pdcch.into_iter().chain([pdsch.end]).map(numerology).fold(uplink, u32::min);
    let n1 = match pdsch.dmrs {
        PdschDmrs::FrontLoaded => look_up(&N1, pdsch.capability, mu),
        PdschDmrs::AdditionalInSymbol12 if mu == 0 => 28,
        _ => N1_ADDITIONAL[mu as usize],
    };
    duration(n1, i64::from(pdsch.d11) + 1, mu)
}

impl State<'_, '_> {
    pub fn worst_violation(&self) -> Option<Violation> {
        let on_air = |&candidate: &Candidate| !self.footprints[candidate.number()].is_empty();
        let mut left: Members = (0..MAX_CANDIDATES).map(Candidate::numbered).filter(on_air).collect();
        let groups = std::iter::from_fn(|| {
            let seed = left.iter().find(|&member| !self.is_negative(member))?;
            let group = self.overlapping(seed, left);
            left = left.without(group);
            Some(group)
        });
        let violations = groups.filter(|group| group.iter().count() > 1).filter_map(|group| self.violation(group));
        violations.max_by_key(|it| (it.short_by_tc, it.deadline, it.first_symbol))
    }

    /// The members of `all` that overlap `seed`, directly or through other members.
    fn overlapping(&self, seed: Candidate, all: Members) -> Members {
        let meet = |a: Candidate, b: Candidate| {
            let (own, other) = (self.footprints[a.number()], self.footprints[b.number()]);
            let counts = |request, other| {
                let has_ack_or_csi = matches!(other, Candidate::Ack | Candidate::Report(_));
                !self.is_negative(request) || has_ack_or_csi
            };
            let both_pusch = matches!((a, b), (Candidate::Pusch(_), Candidate::Pusch(_)));
            own.meets(other) && !both_pusch && counts(a, b) && counts(b, a)
        };
        let (mut group, mut fresh) = (Members::default(), Members::of(seed));
        while fresh != Members::default() {
            group = group | fresh;
            fresh = all.without(group).iter().filter(|&other| fresh.iter().any(|own| meet(own, other))).collect();
        }
        group
    }

    fn acknowledged(&self, group: Members) -> impl Iterator<Item = &Acknowledged> + Clone {
        group.iter().flat_map(|member| match member {
            Candidate::Ack => self.candidates.ack.map_or(&[][..], |ack| ack.acknowledged),
            Candidate::Repeated(index) => self.candidates.repeated[index].acknowledged,
            _ => &[],
        })
    }

    /// The PDCCHs that HARQ-ACK in `group` goes back to.
    fn downlink_pdcchs(&self, group: Members) -> impl Iterator<Item = DownlinkEnd> + Clone {
        self.acknowledged(group).filter_map(|item| match *item {
            Acknowledged::Pdsch(pdsch) => pdsch.pdcch,
            Acknowledged::Dci(end, _) => Some(end),
        })
    }

    /// The worst violation in `group`. Each processing time is the maximum over the group, and runs from the end of the
    /// last reception of its kind.
    fn violation(&self, group: Members) -> Option<Violation> {
        let uplink = self.config.carrier.spacing.numerology();
        let decoding = self.acknowledged(group).map(|item| match *item {
            Acknowledged::Pdsch(pdsch) => (Deadline::Pdsch, pdsch_time(&pdsch, uplink), pdsch.end),
            Acknowledged::Dci(end, capability) => {
                let mu = numerology(end).min(uplink);
                (Deadline::Release, duration(look_up(&N_RELEASE, capability, mu), 1, mu), end)
            }
        });
        let need = |deadline| {
            let items = decoding.clone().filter(|item| item.0 == deadline);
            let (time, lead) = (items.clone().map(|item| item.1).max()?, items.map(|item| item.2.lead_tc).min()?);
            Some((time - i64::from(lead), deadline))
        };
        let needs = [need(Deadline::Pdsch), need(Deadline::Release), self.preparation(group, uplink)];
        let (ready, deadline) = needs.into_iter().flatten().max()?;
        let symbols = group.iter().fold(SymbolSet::default(), |all, member| all | self.footprints[member.number()]);
        let first_symbol = symbols.iter().next()?;
        let short_by_tc = u64::try_from(ready - self.symbol_start(first_symbol)).ok().filter(|&short| short > 0)?;
        Some(Violation { deadline, first_symbol: first_symbol as u8, short_by_tc })
    }

    /// When T_proc,2^mux or T_proc,CSI^mux ends, from the start of the slot.
    fn preparation(&self, group: Members, uplink: u32) -> Option<(i64, Deadline)> {
        let timing = |index: usize| &self.candidates.puschs[index].timing;
        let pdcchs = self.downlink_pdcchs(group).chain(group.puschs().filter_map(|index| timing(index).pdcch));
        let lead = i64::from(pdcchs.clone().map(|pdcch| pdcch.lead_tc).min()?);

        let csi_times = group.puschs().filter(|&index| self.has_aperiodic_csi(index)).filter_map(|index| {
            let (timing, csi) = (timing(index), timing(index).csi?);
            let mu = pdcchs.clone().map(numerology).fold(uplink.min(csi.spacing.numerology()), u32::min);
            let switch = if csi.is_low_latency { timing.switch_tc.into() } else { 0 };
            Some((duration(0, i64::from(csi.z) + [2, 2, 3, 4][mu as usize], mu) + switch).max(timing.d22_tc.into()))
        });
        if let Some(time) = csi_times.max() {
            return Some((time - lead, Deadline::Csi));
        }
        let pusch_times = group.puschs().map(timing).map(|timing| {
            let mu = self.downlink_pdcchs(group).chain(timing.pdcch).map(numerology).fold(uplink, u32::min);
            let time = duration(timing.capability.preparation_half_symbols(mu), i64::from(timing.d21) + 1, mu);
            (time + i64::from(timing.switch_tc)).max(timing.d22_tc.into())
        });
        let pucch_time = |pdcch| {
            let mu = numerology(pdcch).min(uplink);
            duration(self.config.capability.preparation_half_symbols(mu), 1, mu)
        };
        let time = pusch_times.max().or_else(|| pdcchs.map(pucch_time).max())?;
        Some((time - lead, Deadline::Preparation))
    }

    /// When the CP of `symbol` starts, from the start of the slot (TS 38.211 §5.3.1).
    fn symbol_start(&self, symbol: usize) -> i64 {
        let carrier = &self.config.carrier;
        let mu = carrier.spacing.numerology();
        let (useful, first) = (USEFUL_TC >> mu, usize::from(self.candidates.slot) % (1 << mu) * carrier.symbols());
        (first..first + symbol).map(|l| (useful + prefix_samples(carrier.cyclic_prefix, mu, useful, l)) as i64).sum()
    }
}
