//! What holds for every decision on an NR slot's overlapping transmissions.

mod carried;
mod draw;

use std::cell::RefCell;

use ulphy::nr::overlap::{Buffer, Candidate, Channel, Decision, Fate, Reason, Reporting};
use ulphy::nr::{SymbolRange, pucch, pusch};

use self::carried::Carried;
use self::draw::{CARRIER, Slot};
use crate::Input;

/// What a slot of valid candidates may still be refused for: a tie that the standard does not expect, or more UCI
/// than its channel can code.
const REFUSALS: [&str; 5] = ["puschs", "repeated.age", "uci", "ack", "csi1"];

thread_local! {
    static TRANSMITTERS: RefCell<(pucch::Transmitter, pusch::Transmitter)> =
        RefCell::new((pucch::Transmitter::new(&CARRIER).unwrap(), pusch::Transmitter::new(&CARRIER, 1).unwrap()));
}

/// Decides a slot, and the same with its lists shuffled. Now and then a field is wild.
pub fn check(input: &mut Input) {
    run(input);
}

/// Returns the fates, or none if the slot was refused.
fn run(input: &mut Input) -> Vec<Fate> {
    let (noise, shuffle_seed, is_wild) = (input.bytes(512), input.int(0..=u16::MAX), input.one_in(8));
    let transmits = input.one_in(4);
    let mut slot = Slot::draw(input, &noise);
    if is_wild {
        slot.disturb(input);
    }
    let (shuffled, origin) = shuffle(&slot, shuffle_seed.into());
    let (decision, other) = match (slot.decide(), shuffled.decide()) {
        (Ok(decision), Ok(other)) => (decision, other),
        (Err(error), Err(_)) => {
            assert!(is_wild || REFUSALS.contains(&error.field()), "refused, as {error}: {slot:?}");
            return Vec::new();
        }
        _ => panic!("the order decides whether this is refused: {slot:?}"),
    };
    assert_apart(&decision, &slot);
    assert_accounted_for(&decision, &slot);
    let carried = Carried::by_outputs(&decision);
    assert_eq!(carried, Carried::by_fates(&decision, &slot), "{slot:?}");

    assert_eq!((carried, decision.violation()), (Carried::by_outputs(&other), other.violation()), "{slot:?}");
    assert_eq!(grants(&decision), grants(&other), "{slot:?}");
    for (candidate, fate) in other.fates() {
        assert_eq!(decision.fate(origin(candidate)), Some(fate), "{candidate:?} of {slot:?}");
    }
    send(&decision, transmits);
    decision.fates().map(|(_, fate)| fate).collect()
}

/// The slot with its lists shuffled, and what each of its candidates was before.
fn shuffle<'a>(slot: &Slot<'a>, seed: u64) -> (Slot<'a>, impl Fn(Candidate) -> Candidate + use<>) {
    fn permute<T: Copy>(list: &mut Vec<T>, rng: &mut fastrand::Rng) -> Vec<usize> {
        let mut origins: Vec<usize> = (0..list.len()).collect();
        rng.shuffle(&mut origins);
        *list = origins.iter().map(|&origin| list[origin]).collect();
        origins
    }
    let (mut slot, rng) = (slot.clone(), &mut fastrand::Rng::with_seed(seed));
    let (requests, reports) = (permute(&mut slot.requests, rng), permute(&mut slot.reports, rng));
    let (repeated, puschs) = (permute(&mut slot.repeated, rng), permute(&mut slot.puschs, rng));
    for report in &mut slot.reports {
        if let Reporting::Aperiodic { pusch } | Reporting::SemiPersistentOnPusch { pusch } = &mut report.reporting {
            *pusch = puschs.iter().position(|origin| origin == pusch).unwrap_or(*pusch);
        }
    }
    let origin = move |candidate| match candidate {
        Candidate::Request(index) => Candidate::Request(requests[index]),
        Candidate::Report(index) => Candidate::Report(reports[index]),
        Candidate::Repeated(index) => Candidate::Repeated(repeated[index]),
        Candidate::Pusch(index) => Candidate::Pusch(puschs[index]),
        other => other,
    };
    (slot, origin)
}

fn grants(decision: &Decision) -> (Vec<pucch::Grant>, Vec<(u8, pusch::Grant)>) {
    let pucchs = decision.pucchs().iter().map(|output| *output.grant());
    (pucchs.collect(), decision.puschs().iter().map(|output| (output.cell(), *output.grant())).collect())
}

/// Only PUSCHs of different cells share a symbol.
fn assert_apart(decision: &Decision, slot: &Slot) {
    let (pucchs, puschs) = grants(decision);
    let spans: Vec<(Option<u8>, SymbolRange)> = (pucchs.iter().map(|grant| (None, grant.resource.symbols)))
        .chain(puschs.iter().map(|(cell, grant)| (Some(*cell), grant.symbols)))
        .collect();
    for (index, (cell, a)) in spans.iter().enumerate() {
        for (other, b) in &spans[..index] {
            let is_apart = a.start >= b.start + b.count || b.start >= a.start + a.count;
            assert!(is_apart || cell.zip(*other).is_some_and(|(a, b)| a != b), "{spans:?} of {slot:?}");
        }
    }
}

/// Every candidate has a fate, every output a candidate, and only a repetition costs HARQ-ACK its place.
fn assert_accounted_for(decision: &Decision, slot: &Slot) {
    let lists = slot.requests.len() + slot.reports.len() + slot.repeated.len() + slot.puschs.len();
    assert_eq!(decision.fates().count(), lists + usize::from(slot.ack.is_some()), "{slot:?}");
    if let Some(Fate::Dropped(reason)) = decision.fate(Candidate::Ack) {
        assert!(reason == Reason::Repetition && !slot.repeated.is_empty(), "{reason:?} in {slot:?}");
    }
    let used: std::collections::HashSet<_> = decision.fates().filter_map(|(_, fate)| fate.channel()).collect();
    let pucchs = (0..decision.pucchs().len()).map(Channel::Pucch);
    assert_eq!(used, pucchs.chain((0..decision.puschs().len()).map(Channel::Pusch)).collect(), "{slot:?}");
}

/// Plans every output, and perhaps transmits it.
fn send(decision: &Decision, transmits: bool) {
    let (mut buffer, mut grid) = (Buffer::new(), CARRIER.grid(1).unwrap());
    TRANSMITTERS.with_borrow_mut(|(control, shared)| {
        for output in decision.pucchs() {
            let plan = pucch::Plan::new(&CARRIER, output.grant()).unwrap();
            if transmits {
                control.transmit(&plan, &output.payload(&mut buffer).unwrap(), &mut grid).unwrap();
            }
        }
        for output in decision.puschs() {
            let plan = pusch::Plan::new(&CARRIER, output.grant()).unwrap();
            if transmits {
                let data = vec![0x5a; plan.block_bits() / 8];
                shared.transmit(&plan, &output.payload(&data, &mut buffer).unwrap(), &mut grid).unwrap();
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn every_decision_is_sound_and_every_reason_is_met() {
        const REASONS: usize = 14;
        let reasons = RefCell::new(HashSet::new());
        crate::property(2000, |input| {
            reasons.borrow_mut().extend(run(input).into_iter().filter_map(|fate| match fate {
                Fate::Moved { reason, .. } | Fate::Trimmed { reason, .. } | Fate::Dropped(reason) => Some(reason),
                _ => None,
            }));
        });
        assert_eq!(reasons.borrow().len(), REASONS, "{reasons:?}");
    }
}
