//! Moves UCI from PUCCHs onto the PUSCHs that they overlap, and records every fate.

use arrayvec::ArrayVec;

use super::decision::{Candidate, Channel, Decision, Fate, Reason};
use super::output::PuschOutput;
use super::puschs::fit_uci;
use super::resource::is_short;
use super::selection::Selection;
use super::state::{Group, Members, State};
use crate::Error;
use crate::nr::pucch::{Format, Plan};

impl<'a> State<'_, 'a> {
    pub fn conclude(&mut self) -> Result<Decision<'a>, Error> {
        self.order();
        let mut pucchs = ArrayVec::new();
        let mut puschs: ArrayVec<_, _> = self.puschs.puschs().map(|index| self.bare_pusch(index)).collect();
        puschs.sort_unstable_by_key(|output: &PuschOutput| (output.cell, output.grant.symbols.start));
        for position in 0..self.groups.len() {
            let group = self.groups[position];
            let (pucch, host) = (self.pucch_output(&group)?, self.host(&group));
            let Some(place) = puschs.iter().position(|output| Some(output.candidate) == host) else {
                Plan::new(&self.config.carrier, &pucch.grant)?;
                self.record_pucch(&group, &pucch.csi, Channel::Pucch(pucchs.len()))?;
                pucchs.push(pucch);
                continue;
            };
            self.record_pucch(&group, &pucch.csi, Channel::Pusch(place))?;
            let output = &mut puschs[place];
            if !pucch.ack.is_empty() {
                output.ack = pucch.ack;
            }
            if self.collides_with_csi(&group) {
                self.drop_all(group.members.csi(), Reason::CsiPriority);
            } else if self.has_own_csi(output.candidate) {
                self.drop_all(group.members.csi(), Reason::PuschHasCsi);
            } else {
                output.csi.join(&pucch.csi);
            }
        }
        for (place, output) in puschs.iter_mut().enumerate() {
            fit_uci(&self.candidates.puschs[output.candidate], output)?;
            let channel = Channel::Pusch(place);
            for member in self.own_reports(output.candidate).map(Candidate::Report) {
                self.fates[member.number()] = Some(Fate::Sent(channel));
            }
            self.fates[Candidate::Pusch(output.candidate).number()] = Some(Fate::Sent(channel));
            self.record_omissions(&output.csi, channel, Reason::CodeRate);
        }
        Ok(Decision { pucchs, puschs, fates: self.fates, violation: self.worst_violation() })
    }

    /// Records that the UCI of `group` is sent on `channel`. `csi` is what remains of its reports.
    fn record_pucch(&mut self, group: &Group, csi: &Selection, channel: Channel) -> Result<(), Error> {
        let on_pusch = matches!(channel, Channel::Pusch(_));
        for member in group.members.iter() {
            self.fates[member.number()] = Some(match on_pusch {
                true => Fate::Moved { channel, reason: Reason::OverlapsPusch },
                false if self.own_resource(member)? == Some(group.resource) => Fate::Sent(channel),
                false => Fate::Moved { channel, reason: Reason::Multiplexed },
            });
        }
        let signalled = self.signalled_request(group).filter(|_| !on_pusch);
        for index in group.members.requests().filter(|&index| Some(index) != signalled) {
            let in_format1 = matches!(group.resource.format, Format::One(_));
            let reason = match signalled {
                _ if on_pusch => Reason::OverlapsPusch,
                None if group.is_repeated() => Reason::Repetition,
                _ if in_format1 && is_short(&self.candidates.requests[index].resource) => Reason::AckInFormat1,
                _ => Reason::OtherRequest,
            };
            self.drop_all(Members::of(Candidate::Request(index)), reason);
        }
        let kept = csi.omissions().map(|(index, _)| Candidate::Report(index)).collect();
        self.drop_all(group.members.csi().without(kept), Reason::CodeRate);
        self.record_omissions(csi, channel, if is_short(&group.resource) { Reason::Format2 } else { Reason::CodeRate });
        Ok(())
    }

    fn record_omissions(&mut self, csi: &Selection, channel: Channel, reason: Reason) {
        for (index, bits) in csi.omissions().filter(|&(_, bits)| bits > 0) {
            let (fate, omitted_bits) = (&mut self.fates[Candidate::Report(index).number()], bits as u16);
            if !matches!(*fate, Some(Fate::Trimmed { omitted_bits: earlier, .. }) if earlier == omitted_bits) {
                *fate = Some(Fate::Trimmed { channel, reason, omitted_bits });
            }
        }
    }
}
