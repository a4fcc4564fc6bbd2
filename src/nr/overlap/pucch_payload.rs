//! The UCI that one PUCCH carries, after CSI omission (TS 38.213 §9.2.5.1, §9.2.5.2).

use super::bits::Bits;
use super::candidates::{AckSource, RepeatedUci};
use super::config::saturate;
use super::decision::Candidate;
use super::output::PucchOutput;
use super::resource::{is_sequence, is_short};
use super::selection::Selection;
use super::state::{Group, Members, State};
use crate::error::{Error, require};
use crate::nr::pucch::{Capacity, Format, Grant, Plan, Sizing};

impl<'a> State<'_, 'a> {
    /// The bits of the two parts at rank 1 before any CSI is omitted, on format 2, 3 or 4.
    pub fn sizes(&self, members: Members) -> [usize; 2] {
        let [first, second] = self.fixed_sizes(members);
        let [part1, part2] = Selection::new(self.candidates.reports, members.reports()).assumed_sizes();
        [first + request_bits(members) + part1, second + part2]
    }

    /// O_UCI, which picks the resource set. SRs add nothing to 2 bits of HARQ-ACK (TS 38.213 §9.2.1).
    pub fn uci_bits(&self, members: Members) -> usize {
        match self.fixed_sizes(members) {
            [bits @ ..=2, _] if !members.has_csi() => bits,
            _ => self.sizes(members).iter().sum(),
        }
    }

    /// The bits of HARQ-ACK and of a repetition, which are never omitted.
    fn fixed_sizes(&self, members: Members) -> [usize; 2] {
        let repeated = members.repeated().map(|index| &self.candidates.repeated[index]);
        let [first, second] = repeated.map_or([0; 2], |pucch| [pucch.bits.len(), pucch.csi2.len()]);
        [first + self.ack_bits(members).len(), second]
    }

    pub fn ack_bits(&self, members: Members) -> Bits<'a> {
        self.candidates.ack.filter(|_| members.has(Candidate::Ack)).map_or(Bits::default(), |ack| ack.bits)
    }

    /// The positive SR that `group`'s PUCCH signals.
    pub fn signalled_request(&self, group: &Group) -> Option<usize> {
        let repeated = self.repeated_uci(group);
        let requests = self.candidates.requests;
        let can_signal = |index: usize| match group.resource.format {
            _ if repeated == Some(RepeatedUci::Request) => false,
            Format::One(_) => requests[index].resource == group.resource,
            _ => true,
        };
        let positive = group.members.requests().filter(|&index| requests[index].is_positive && can_signal(index));
        positive.min_by_key(|&index| requests[index].id)
    }

    /// The PUCCH of `group`, with as much CSI as fits. Its grant is valid unless too few bits remain to be coded.
    pub fn pucch_output(&self, group: &Group) -> Result<PucchOutput<'a>, Error> {
        let (members, requests) = (group.members, self.candidates.requests);
        let request = self.signalled_request(group);
        let place = |own: usize| members.requests().filter(|&index| requests[index].id <= requests[own].id).count();
        let mut csi = Selection::new(self.candidates.reports, members.reports());
        let is_whole = self.omit(group, &mut csi)?;
        Ok(PucchOutput {
            grant: self.grant(group, &csi, is_whole),
            repeated: members.repeated().map(|index| &self.candidates.repeated[index]),
            ack: self.ack_bits(members),
            request: request.map_or(0, place) as u8,
            request_bits: coded_request_bits(group) as u8,
            csi,
        })
    }

    /// The grant of `group`, where `csi` is what remains of its reports. `is_whole` is true if nothing was omitted to
    /// meet the code rate.
    ///
    /// §9.2.5.2 reduces the PRBs of a PUCCH with CSI only if all the CSI fits and the PUCCH has HARQ-ACK for a DCI.
    pub fn grant(&self, group: &Group, csi: &Selection, is_whole: bool) -> Grant {
        let members = group.members;
        let answers_dci = members.has(Candidate::Ack)
            && self.candidates.ack.is_some_and(|ack| matches!(ack.source, AckSource::Dci(_)));
        let sizing = match self.repeated_uci(group) {
            Some(RepeatedUci::Report(_)) => Sizing::Whole,
            _ if !members.has_csi() => Sizing::Payload,
            None if !(answers_dci && is_whole) => Sizing::Whole,
            _ => Sizing::AssumedCsi2(saturate(csi.assumed_sizes()[1])),
        };
        let sizes = self.with_fixed(group, csi.sizes());
        let grant = self.config.grant(self.candidates.slot, group.resource, sizes, sizing);
        Grant { sr_occasion: self.is_sr_occasion(group), ..grant }
    }

    /// Whether the receiver of format 0 or 1 must look for an SR on `group`'s resource (§9.2.5.1).
    fn is_sr_occasion(&self, group: &Group) -> bool {
        let repeated = self.repeated_uci(group);
        match group.resource.format {
            Format::Zero(_) | Format::One(_) if repeated == Some(RepeatedUci::Request) => true,
            Format::Zero(_) => group.members.requests().next().is_some(),
            Format::One(_) => self.signalled_request(group).is_some(),
            _ => false,
        }
    }

    fn with_fixed(&self, group: &Group, [part1, part2]: [usize; 2]) -> [usize; 2] {
        let [first, second] = self.fixed_sizes(group.members);
        [first + coded_request_bits(group) + part1, second + part2]
    }

    /// Omits CSI part 2 level by level, and then whole reports, until the rest meets the maximum code rate. Returns
    /// true if nothing had to be omitted for that.
    fn omit(&self, group: &Group, csi: &mut Selection) -> Result<bool, Error> {
        if csi.is_empty() {
            return Ok(true);
        }
        let capacity = Capacity::new(&self.config.carrier, &group.resource)?;
        if is_short(&group.resource) {
            csi.omit_part2();
        }
        let has_rate = capacity.has_code_rate() || csi.sizes()[1] == 0;
        require(has_rate, "max_code_rate", "is needed with CSI part 2", "TS 38.213 §9.2.5.2")?;
        let mut is_whole = true;
        while !csi.is_empty() {
            let assumed = csi.assumed_sizes();
            let sizes = self.with_fixed(group, assumed);
            let fits = if is_whole { capacity.holds(sizes) } else { capacity.holds_apart(sizes) };
            if fits && self.can_code(&self.grant(group, csi, is_whole))? {
                break;
            }
            match assumed[1] + csi.sizes()[1] {
                0 => csi.omit_report(),
                _ => csi.omit_level(),
            }
            is_whole = false;
        }
        Ok(is_whole)
    }

    /// Whether the UCI of `grant` can be coded. Meeting the code rate is not enough: a part may exceed 1706 bits, or
    /// rounding may leave it too few coded bits.
    pub fn can_code(&self, grant: &Grant) -> Result<bool, Error> {
        match Plan::new(&self.config.carrier, grant) {
            Err(error) if ["uci", "csi2"].contains(&error.field()) => Ok(false),
            other => other.and(Ok(true)),
        }
    }
}

/// O_SR: formats 0 and 1 signal an SR without bits.
fn coded_request_bits(group: &Group) -> usize {
    if is_sequence(&group.resource) { 0 } else { request_bits(group.members) }
}

/// ⌈log2(K + 1)⌉.
fn request_bits(members: Members) -> usize {
    (usize::BITS - members.requests().count().leading_zeros()) as usize
}
