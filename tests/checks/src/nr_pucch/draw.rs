//! Draws carriers and grants: mostly valid, and weighted towards what the outside vectors miss.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::{
    Format, Format0, Format1, Format2, Format3, Format4, Grant, MaxCodeRate, Occ, Repetition, Resource,
};
use ulphy::nr::{Allocation, Carrier, SequenceHopping, SubcarrierSpacing, SymbolRange};
use ulphy::{CyclicPrefix, PrbRange};

use super::reference;
use crate::Input;

/// A valid carrier. If it is interlaced, its bandwidth part holds 10 PRBs of each interlace.
pub fn carrier(input: &mut Input) -> Carrier {
    let interlaced = input.one_in(2);
    let khz = input.pick(if interlaced { &[15, 30] } else { &[15, 30, 60, 120] });
    let least = if interlaced { 1500 / khz as u16 } else { 1 };
    let n_prb = if input.one_in(8) { input.int(least..=275) } else { least + input.int(0..=30) };
    let mut carrier = Carrier::new(input.int(0..=1007), SubcarrierSpacing::from_khz(khz).unwrap(), n_prb);
    carrier.interlaced = interlaced;
    if khz == 60 && input.one_in(2) {
        carrier.cyclic_prefix = CyclicPrefix::Extended;
    }
    if !input.one_in(3) {
        carrier.start_crb = input.size(0..=2199) as u16;
    }
    if input.one_in(2) {
        let count = n_prb - input.size(0..=usize::from(n_prb - least)) as u16;
        carrier.bwp = Some(PrbRange::new(input.int(0..=n_prb - count), count));
    }
    carrier
}

/// A grant whose fields each lie in range. Now and then they do not suit each other.
pub fn grant(input: &mut Input, carrier: &Carrier) -> Grant {
    let number = input.pick(if carrier.interlaced { &[0, 1, 2, 2, 3, 3] } else { &[0, 1, 2, 3, 3, 4] });
    let slot_symbols = carrier.symbols() as u8;
    let count = input.int(if matches!(number, 0 | 2) { 1..=2 } else { 4..=slot_symbols });
    let symbols = SymbolRange::new(input.int(0..=slot_symbols - count), count);
    let hops = !carrier.interlaced && count > 1 && input.one_in(2);
    let (allocation, second_interlace) =
        if carrier.interlaced { interlaces(input, carrier) } else { (blocks(input, carrier, number, hops), None) };
    let two_parts = number > 2 && input.one_in(2);
    let max_code_rate = (two_parts || input.one_in(2)).then(|| input.pick(&MaxCodeRate::ALL));
    let occ = (number == 4 || carrier.interlaced && second_interlace.is_none() && !input.one_in(4)).then(|| {
        let length = input.pick(&[1, 2, 2, 4, 4][usize::from(number == 4)..]);
        Occ { length, index: input.int(0..=length - 1) }
    });
    let format = match number {
        0 => Format::Zero(Format0::new(input.int(0..=11))),
        1 => Format::One(Format1::new(input.int(0..=11), input.int(0..=count / if hops { 4 } else { 2 } - 1))),
        2 => Format::Two(format2(max_code_rate, occ, second_interlace)),
        3 => {
            let mut three = format3(max_code_rate, occ, second_interlace);
            (three.pi2_bpsk, three.additional_dmrs) = (input.one_in(2), input.one_in(2));
            three.low_papr_dmrs = three.pi2_bpsk && input.one_in(2);
            Format::Three(three)
        }
        _ => {
            let mut four = Format4::new(occ.unwrap());
            (four.max_code_rate, four.pi2_bpsk, four.additional_dmrs) =
                (max_code_rate, input.one_in(2), input.one_in(2));
            four.low_papr_dmrs = four.pi2_bpsk && input.one_in(2);
            Format::Four(four)
        }
    };
    let mut grant = Grant::new(input.int(0..=u16::MAX), Resource::new(allocation, symbols, format), 0);
    let greatest = [2, 2, 300, 1706, 40][usize::from(number)];
    grant.uci_bits = if number < 2 { input.int(0..=2) } else { uci_size(input, 3, greatest) };
    grant.csi2_bits = if two_parts { uci_size(input, 1, greatest) } else { 0 };
    set_context(input, carrier, &mut grant);
    if input.one_in(3) {
        repeat(input, &mut grant);
    }
    if number >= 2 && !input.one_in(8) {
        shrink_to_fit(carrier, &mut grant);
    }
    grant
}

/// Makes the grant one of several repetitions, which may hop between slots in place of within them.
fn repeat(input: &mut Input, grant: &mut Grant) {
    grant.repetition = Repetition::new(input.pick(&[2, 4, 8]));
    grant.repetition.age = input.int(0..=40);
    if matches!(grant.resource.allocation, Allocation::Contiguous { second_hop: Some(_), .. }) && !input.one_in(4) {
        (grant.repetition.inter_slot_hopping, grant.repetition.hopping_interval) =
            (true, input.pick(&[1, 1, 2, 5, 10]));
    }
}

/// Cuts the larger part of the payload until the reference accepts it, or nothing is left to cut.
fn shrink_to_fit(carrier: &Carrier, grant: &mut Grant) {
    while reference(carrier, grant).is_err() && grant.uci_bits.max(grant.csi2_bits) > 3 {
        let larger = if grant.uci_bits > grant.csi2_bits { &mut grant.uci_bits } else { &mut grant.csi2_bits };
        *larger -= *larger / 4;
    }
}

pub fn format2(max_code_rate: Option<MaxCodeRate>, occ: Option<Occ>, second_interlace: Option<u8>) -> Format2 {
    let mut two = Format2::default();
    (two.max_code_rate, two.occ, two.second_interlace) = (max_code_rate, occ, second_interlace);
    two
}

pub fn format3(max_code_rate: Option<MaxCodeRate>, occ: Option<Occ>, second_interlace: Option<u8>) -> Format3 {
    let mut three = Format3::default();
    (three.max_code_rate, three.occ, three.second_interlace) = (max_code_rate, occ, second_interlace);
    three
}

fn blocks(input: &mut Input, carrier: &Carrier, format: u8, hops: bool) -> Allocation {
    let bwp_prbs = carrier.bandwidth_part().count;
    let mut count = if matches!(format, 2 | 3) { input.int(1..=bwp_prbs.min(16)) } else { 1 };
    while format == 3 && matches!(count, 7 | 11 | 13 | 14) {
        count -= 1;
    }
    let [start, second_hop] = [(); 2].map(|()| input.int(0..=bwp_prbs - count));
    if hops { Allocation::hopping(start, count, second_hop) } else { Allocation::contiguous(start, count) }
}

/// An interlace in an RB set, and perhaps a second.
fn interlaces(input: &mut Input, carrier: &Carrier) -> (Allocation, Option<u8>) {
    let (m, bwp_prbs) = ((150 / carrier.spacing.khz()) as u8, carrier.bandwidth_part().count);
    let count = input.int(10 * u16::from(m)..=bwp_prbs.min(11 * u16::from(m)));
    let span = PrbRange::new(input.int(0..=bwp_prbs - count), count);
    let first = input.int(0..=m - 1);
    let second = input.one_in(2).then(|| (first + input.pick(&[1, m - 1, m / 2, 1, m - 1, m / 2, 3])) % m);
    (Allocation::interlaced(Interlaces::new(&[first]).unwrap(), span), second)
}

fn uci_size(input: &mut Input, least: u16, greatest: u16) -> u16 {
    match input.int(0..=7u8) {
        0 => input.int(least..=3),
        1 | 2 => input.int(least..=11),
        3 | 4 => input.int(12..=20),
        5 | 6 => input.int(20..=greatest.min(150)),
        _ => input.int(20..=greatest),
    }
}

/// The slot, the identities and the proposals.
fn set_context(input: &mut Input, carrier: &Carrier, grant: &mut Grant) {
    grant.slot = input.int(0..=carrier.spacing.slots_per_frame() - 1);
    grant.n_id = input.one_in(2).then(|| input.int(0..=1023));
    grant.dmrs_n_id = input.one_in(2).then(|| input.int(0..=u16::MAX));
    grant.hopping = input.pick(&[SequenceHopping::Neither, SequenceHopping::Group, SequenceHopping::Sequence]);
    grant.hopping_id = input.one_in(2).then(|| input.int(0..=1023));
    if carrier.interlaced && input.one_in(2) {
        grant.proposals.shift_step = input.one_in(2).then(|| input.int(0..=11));
        grant.proposals.sr_in_step = input.one_in(2);
        grant.proposals.block_offset = input.one_in(2).then(|| input.int(0..=11));
        grant.proposals.without_occ_cycling = input.one_in(2);
    }
}

/// Sets one field to any value of its type.
pub fn disturb(input: &mut Input, carrier: &mut Carrier, grant: &mut Grant) {
    let word = if input.one_in(8) { u16::MAX } else { input.size(0..=u16::MAX.into()) as u16 };
    let byte = if input.one_in(8) { u8::MAX } else { input.size(0..=u8::MAX.into()) as u8 };
    let resource = &mut grant.resource;
    match input.int(0..=31u8) {
        0 => carrier.cell_id = word,
        1 => carrier.n_prb = word,
        2 => carrier.start_crb = word,
        3 => carrier.cyclic_prefix = CyclicPrefix::Extended,
        4 => carrier.bwp = Some(PrbRange::new(word, byte.into())),
        5 => carrier.bwp = Some(PrbRange::new(byte.into(), word)),
        6 => carrier.interlaced ^= true,
        7 => carrier.spacing = SubcarrierSpacing::from_khz(input.pick(&[15, 30, 60, 120])).unwrap(),
        8 => grant.slot = word,
        9 => grant.n_id = Some(word),
        10 => grant.hopping_id = Some(word),
        11 => grant.uci_bits = word,
        12 => grant.csi2_bits = word,
        13 => grant.proposals.shift_step = Some(byte),
        14 => grant.proposals.block_offset = Some(byte),
        15 => grant.proposals.sr_in_step = true,
        16 => resource.symbols.start = byte,
        17 => resource.symbols.count = byte,
        18 => resource.format = Format::Four(Format4::new(Occ { length: 2, index: 0 })),
        19..=22 => disturb_allocation(input, &mut resource.allocation, word),
        28 => grant.repetition.slots = byte,
        29 => grant.repetition.inter_slot_hopping = true,
        30 => grant.repetition.hopping_interval = byte,
        31 => grant.repetition.age = word,
        _ => disturb_format(input, &mut resource.format, byte),
    }
}

fn disturb_allocation(input: &mut Input, allocation: &mut Allocation, word: u16) {
    match (allocation, input.int(0..=2u8)) {
        (Allocation::Contiguous { start, .. }, 0) => *start = word,
        (Allocation::Contiguous { count, .. }, 1) => *count = word,
        (Allocation::Contiguous { second_hop, .. }, _) => *second_hop = Some(word),
        (Allocation::Interlaced { span, .. }, 0) => span.start = word,
        (Allocation::Interlaced { span, .. }, 1) => span.count = word,
        (Allocation::Interlaced { interlaces, .. }, _) => *interlaces = Interlaces::from_mask(word % 1023 + 1).unwrap(),
        _ => unreachable!(),
    }
}

fn disturb_format(input: &mut Input, format: &mut Format, byte: u8) {
    let wild = input.pick(&[Occ { length: byte, index: 0 }, Occ { length: 2, index: byte }]);
    match (format, input.int(0..=2u8)) {
        (Format::Zero(zero), _) => zero.initial_cyclic_shift = byte,
        (Format::One(one), 0) => one.initial_cyclic_shift = byte,
        (Format::One(one), _) => one.occ_index = byte,
        (Format::Two(Format2 { second_interlace, .. }) | Format::Three(Format3 { second_interlace, .. }), 0) => {
            *second_interlace = Some(byte);
        }
        (Format::Three(Format3 { max_code_rate, .. }) | Format::Four(Format4 { max_code_rate, .. }), 1) => {
            *max_code_rate = None;
        }
        (Format::Two(Format2 { occ, .. }) | Format::Three(Format3 { occ, .. }), _) => *occ = Some(wild),
        (Format::Four(four), _) => four.occ = wild,
        _ => unreachable!(),
    }
}
