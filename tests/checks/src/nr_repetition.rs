//! The occasions of a repeated NR PUSCH against the reference, on paired and unpaired spectrum.

use ulphy::nr::direction::{FrameSlot, Pattern, Slot, SymbolSet, Tdd, Ue};
use ulphy::nr::pusch::{Grant, Mapping, McsTable, Plan};
use ulphy::nr::repetition::{Repetition, RvSequence, Schedule};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
use ulphy_reference::nr_repetition::{self as reference, Versions};

use crate::Input;

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
const SLOTS_PER_FRAME: usize = 20;
const PRBS: u16 = 2;

/// Draws a repeated grant, and compares its occasions or its refusal.
pub fn check(input: &mut Input) {
    let (k, rb_start, second) = (input.size(1..=32), input.int(0..=22), input.int(0..=22));
    let mut grant = Grant::new(1, Allocation::hopping(rb_start, PRBS, second), McsTable::Qam64.mcs(9).unwrap());
    let first_symbol = input.int(0..=8);
    (grant.mapping, grant.symbols) = (Mapping::B, SymbolRange::new(first_symbol, input.int(6..=14 - first_symbol)));
    (grant.slot, grant.uci.ack_bits, grant.uci.csi1_bits) = (input.int(0..=19), input.int(0..=3), input.int(0..=3));
    (grant.uci.beta_index.ack, grant.uci.beta_index.csi1) = (0, 0);

    let mut repetition = Repetition::new(k as u8);
    let versions;
    (repetition.rv_sequence, versions) = match input.int(0..=6) {
        4 => (Some(RvSequence::S0231), Versions::Configured([0, 2, 3, 1])),
        5 => (Some(RvSequence::S0303), Versions::Configured([0, 3, 0, 3])),
        6 => (Some(RvSequence::S0000), Versions::Configured([0; 4])),
        rv => {
            grant.ulsch.as_mut().unwrap().rv = rv;
            (None, Versions::Dci(rv.into()))
        }
    };
    let start = if input.one_in(3) { input.int(0..=k) } else { 0 };
    let mut uci_occasion = || input.one_in(2).then(|| input.int(start..=start.max(k - 1)) as u8);
    (repetition.start, repetition.ack_occasion, repetition.csi_occasion) =
        (start as u8, uci_occasion(), uci_occasion());
    repetition.inter_slot_hopping = input.one_in(2);
    repetition.hopping_interval = if repetition.inter_slot_hopping { input.size(1..=32) as u8 } else { 1 };
    if !reference::may_start(versions, start, k) {
        return assert_eq!(Schedule::new(&CARRIER, &grant, &repetition).unwrap_err().field(), "repetition.start");
    }
    let Some(mut slots) = place(input, &grant, &mut repetition) else { return };
    let dropped = input.int(0..=2 * k);
    assert_eq!(repetition.omit(dropped as u8).is_ok(), dropped < k);
    slots.retain(|&(n, _)| n != dropped && n >= start);

    let schedule = Schedule::new(&CARRIER, &grant, &repetition).unwrap();
    assert_eq!(schedule.occasions().count(), slots.len());
    assert_eq!((0..=schedule.span()).filter_map(|offset| schedule.at(offset)).count(), slots.len());
    for (occasion, (n, offset)) in schedule.occasions().zip(slots) {
        let (mut expected, n_s) = (grant, (usize::from(grant.slot) + offset) % SLOTS_PER_FRAME);
        (expected.slot, expected.ulsch.as_mut().unwrap().rv) = (n_s as u16, reference::rv(versions, n) as u8);
        if repetition.inter_slot_hopping {
            let (rb_offset, n_fh) = (usize::from(24 + second - rb_start) % 24, repetition.hopping_interval.into());
            let first = reference::first_prb(rb_start.into(), rb_offset, 24, n_s, n_fh);
            expected.allocation = Allocation::contiguous(first as u16, PRBS);
        }
        if n != repetition.ack_occasion.map_or(start, usize::from) {
            expected.uci.ack_bits = 0;
        }
        if n != repetition.csi_occasion.map_or(start, usize::from) {
            expected.uci.csi1_bits = 0;
        }
        assert_eq!((usize::from(occasion.index), usize::from(occasion.offset), occasion.grant), (n, offset, expected));
        assert_eq!(schedule.at(occasion.offset), Some(occasion));
        assert_eq!(Plan::new(&CARRIER, &occasion.grant).unwrap().block_bits(), schedule.block_bits());
    }
}

/// Perhaps applies a TDD pattern. Returns the number and the offset of each occasion that it leaves, or `None` if there
/// are too few available slots.
fn place(input: &mut Input, grant: &Grant, repetition: &mut Repetition) -> Option<Vec<(usize, usize)>> {
    let mut offsets: Vec<_> = (0..usize::from(repetition.slots)).collect();
    if input.one_in(3) {
        return Some(offsets.into_iter().enumerate().collect());
    }
    let period = input.pick(&[4, 5, 10, 20]);
    let (downlink_slots, downlink_symbols) = (input.int(0..=period - 1), input.int(0..=13));
    let pattern = Pattern::new(500 * period as u16).downlink(downlink_slots as u16, downlink_symbols as u8);
    let tdd = Tdd::new(&CARRIER, CARRIER.spacing, pattern, None).unwrap();
    let (frame, ssb_slot) = (input.pick(&[0, 7, 1023]), input.int(0..=19));
    // An SS/PBCH block lies in symbols 2 to 5 of one slot of each even frame.
    let ssb = |at: FrameSlot| SymbolSet::from_bits(if (at.frame % 2, at.slot) == (0, ssb_slot) { 0x3c } else { 0 });
    let barred = |offset: usize, symbol: usize| {
        let slot = usize::from(frame) * SLOTS_PER_FRAME + usize::from(grant.slot) + offset;
        let in_ssb = slot % (2 * SLOTS_PER_FRAME) == usize::from(ssb_slot) && (2..=5).contains(&symbol);
        in_ssb || slot % period * 14 + symbol < downlink_slots * 14 + downlink_symbols
    };
    let symbols = usize::from(grant.symbols.start)..usize::from(grant.symbols.start + grant.symbols.count);
    if input.one_in(2) {
        let (before, counted) = (*repetition, repetition.count_available_slots(&tdd, frame, grant, ssb));
        let expected = reference::available_slots(offsets.len(), symbols.clone(), 320, barred);
        assert_eq!(counted.is_ok(), expected.is_some());
        assert!(counted.is_ok() || *repetition == before);
        offsets = expected?;
    }
    let known = |at| {
        let mut slot = Slot::new(at);
        slot.ssb = ssb(at);
        slot
    };
    repetition.omit_cancelled(&Ue::default(), &tdd, frame, grant, known).unwrap();
    let is_free = |&(_, offset): &(usize, usize)| !symbols.clone().any(|symbol| barred(offset, symbol));
    Some(offsets.into_iter().enumerate().filter(is_free).collect())
}

#[cfg(test)]
mod tests {
    use ulphy::nr::overlap::{self, Bits, Candidates, Config, Pusch, Repeated, RepeatedUci, Scheduling};
    use ulphy::nr::pucch::{Format, Format1, Resource};

    use super::*;

    fn grant() -> Grant {
        Grant::new(1, Allocation::contiguous(0, 4), McsTable::Qam64.mcs(9).unwrap())
    }

    #[test]
    fn occasions_match_the_reference() {
        crate::property(500, check);
    }

    #[test]
    fn each_refusal_names_its_field() {
        type Change = fn(&mut Grant, &mut Repetition);
        let cases: [(&str, Change); 14] = [
            ("repetition.slots", |_, repetition| repetition.slots = 0),
            ("repetition.slots", |_, repetition| repetition.slots = 33),
            ("repetition.inter_slot_hopping", |_, repetition| repetition.inter_slot_hopping = true),
            ("repetition.hopping_interval", |_, repetition| repetition.hopping_interval = 2),
            ("repetition.offsets", |_, repetition| repetition.offsets[2] = 1),
            ("repetition.offsets", |_, repetition| repetition.offsets[3] = u16::MAX),
            ("repetition.omitted", |_, repetition| repetition.omitted = 1 << 4),
            ("repetition.ack_occasion", |_, repetition| repetition.ack_occasion = Some(4)),
            ("layers", |grant, _| grant.layers = 2),
            ("data", |grant, _| grant.ulsch = None),
            ("slot", |grant, _| grant.slot = 20),
            ("rv", |grant, _| grant.ulsch.as_mut().unwrap().rv = 4),
            ("rv", |grant, it| (grant.ulsch.as_mut().unwrap().rv, it.rv_sequence) = (3, Some(RvSequence::S0303))),
            ("prb.second_hop", |grant, it| {
                (grant.allocation, it.inter_slot_hopping) = (Allocation::hopping(0, 4, 21), true)
            }),
        ];
        for (field, change) in cases {
            let (mut grant, mut repetition) = (grant(), Repetition::new(4));
            change(&mut grant, &mut repetition);
            assert_eq!(Schedule::new(&CARRIER, &grant, &repetition).unwrap_err().field(), field);
        }
    }

    #[test]
    fn an_occasion_that_gives_way_to_a_repeated_pucch_still_counts() {
        let format = Format::One(Format1::new(0, 0));
        let resource = Resource::new(Allocation::contiguous(23, 1), SymbolRange::new(0, 14), format);
        let repeated = [Repeated::new(RepeatedUci::Ack, resource, Bits::new(&[0x80], 1), 0)];
        let mut repetition = Repetition::new(4);
        for occasion in Schedule::new(&CARRIER, &grant(), &repetition).unwrap().occasions() {
            let puschs = [Pusch::new(&CARRIER, occasion.grant, Scheduling::Dynamic)];
            let mut candidates = Candidates::new(occasion.grant.slot);
            (candidates.puschs, candidates.repeated) = (&puschs, &repeated[..usize::from(occasion.index == 1)]);
            match overlap::decide(&Config::new(CARRIER, 1, &[]), &candidates).unwrap().puschs() {
                [] => repetition.omit(occasion.index).unwrap(),
                sent => assert_eq!(*sent[0].grant(), occasion.grant),
            }
        }
        let schedule = Schedule::new(&CARRIER, &grant(), &repetition).unwrap();
        let left: Vec<_> = schedule.occasions().map(|it| (it.grant.slot, it.grant.ulsch.unwrap().rv)).collect();
        assert_eq!(left, [(0, 0), (2, 3), (3, 1)]);
    }
}
