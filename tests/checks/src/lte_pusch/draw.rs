//! Draws cells and grants: mostly valid, and weighted towards what the outside vectors miss.

use ulphy::lte::pusch::{
    Allocation, Autonomous, AutonomousStart, BlockSize, Codeword, Dmrs, Grant, Hopping, HoppingMode,
    InitialTransmission, Laa, McsTable, Overflow, PartialMode, Precoding, Slot, StartPosition, Subslot,
    SubslotScheduling, Timing, Uci, Ulsch, UpPts,
};
use ulphy::lte::{Cell, Duplex};
use ulphy::{CyclicPrefix, PrbRange};

use crate::{Input, MODULATIONS};

/// A valid cell. Half have a width that LAA allows.
pub fn cell(input: &mut Input) -> Cell {
    let n_prb = match input.int(0..=15u8) {
        0..=6 => input.int(6..=25),
        7..=12 => 50,
        13 | 14 => 100,
        _ => input.int(6..=110),
    };
    let mut cell = Cell::new(input.int(0..=503), n_prb);
    if !has_interlaces(&cell) && input.one_in(3) {
        cell.cyclic_prefix = CyclicPrefix::Extended;
    }
    cell
}

fn has_interlaces(cell: &Cell) -> bool {
    matches!(cell.n_prb, 50 | 100)
}

/// A grant whose fields each lie in range. Now and then they do not suit each other.
pub fn grant(input: &mut Input, cell: &Cell) -> Grant {
    let timing = timing(input, cell);
    let allocation = allocation(input, cell.n_prb, timing);
    let mut grant = Grant::new(input.int(0..=u16::MAX), allocation, codeword(input));
    grant.timing = timing;
    grant.subframe = if matches!(timing, Timing::UpPts(_)) { input.pick(&[1, 6]) } else { input.int(0..=9) };
    grant.srs = input.one_in(3);
    if !matches!(timing, Timing::Autonomous(_) | Timing::UpPts(_)) && input.one_in(6) {
        grant.codeword = Codeword::control_only(grant.codeword.modulation);
    } else if !matches!(timing, Timing::Slot(_) | Timing::Subslot(_)) && input.one_in(3) {
        let second = grant.second_codeword.insert(codeword(input));
        second.layers = second.layers.max(grant.codeword.layers);
        if matches!(timing, Timing::Autonomous(_)) {
            ulsch(second).rv = ulsch(&mut grant.codeword).rv;
        }
    }
    if matches!(timing, Timing::Slot(_) | Timing::Subslot(_)) && grant.codeword.ulsch.is_some() && input.one_in(4) {
        grant.codeword.layers = 4;
    }
    if timing == Timing::Subframe && input.one_in(4) {
        let count = input.int(1..=(cell.n_prb / 6).min(6));
        grant.allocation = Allocation::contiguous(input.int(cell.n_prb / 8..=cell.n_prb / 2), count);
        (grant.frame, grant.hopping) = (input.int(0..=1023), Some(hopping(input, cell.n_prb)));
    }
    grant.precoding = input.one_in(4).then(|| precoding(input, &grant));
    grant.dmrs = dmrs(input, timing);
    grant.uci = uci(input, &grant);
    grant
}

pub fn hopping(input: &mut Input, n_prb: u16) -> Hopping {
    let mut hopping = Hopping::new(input.pick(if n_prb < 50 { &[0, 1, 1] } else { &[0, 1, 2, 3, 3, 3] }));
    hopping.mode = input.pick(&[HoppingMode::InterSubframe, HoppingMode::IntraAndInterSubframe]);
    (hopping.offset, hopping.n_sb) = (input.size(0..=n_prb.into()) as u8, input.int(1..=4));
    hopping.current_tx_nb = input.int(0..=27);
    hopping.duplex = Duplex::tdd(input.int(0..=13)).unwrap_or_default();
    hopping
}

fn precoding(input: &mut Input, grant: &Grant) -> Precoding {
    let layers = usize::from(grant.codeword.layers + grant.second_codeword.map_or(0, |second| second.layers));
    match layers <= 2 && input.one_in(3) {
        true => Precoding::new(2, input.int(0..=[5, 0][layers - 1])),
        false => Precoding::new(4, input.int(0..=[23, 15, 11, 0][layers - 1])),
    }
}

fn timing(input: &mut Input, cell: &Cell) -> Timing {
    let extended = cell.cyclic_prefix == CyclicPrefix::Extended;
    match input.int(0..=if has_interlaces(cell) { 23u8 } else { 7 }) {
        0..=2 => Timing::Subframe,
        3 => {
            let mut up_pts = UpPts::new(input.int(2..=5) - u8::from(extended));
            up_pts.without_dmrs = input.one_in(2);
            up_pts.symbols += u8::from(up_pts.without_dmrs && input.one_in(2));
            Timing::UpPts(up_pts)
        }
        5..=7 if !extended => Timing::Subslot(subslot(input)),
        4..=7 => {
            let mut slot = Slot::new(input.int(0..=1));
            slot.semi_persistent = input.one_in(2);
            Timing::Slot(slot)
        }
        8..=19 => Timing::Laa(laa(input)),
        _ => Timing::Autonomous(autonomous(input)),
    }
}

fn subslot(input: &mut Input) -> Subslot {
    let index = input.int(0..=5);
    let (scheduling, pattern) = match input.int(0..=3u8) {
        0 | 1 => (SubslotScheduling::Dynamic, input.int(0..=[1, 3, 1, 2, 3, 1][usize::from(index)])),
        2 => (SubslotScheduling::SemiPersistent, input.int(0..=3)),
        _ => (SubslotScheduling::EverySubslot, input.pick(&[0b00, 0b10])),
    };
    let mut subslot = Subslot::new(index, pattern);
    subslot.scheduling = scheduling;
    subslot
}

fn laa(input: &mut Input) -> Laa {
    use PartialMode::{Mode0, Mode1, Mode2, Mode3};
    let mut laa = Laa::default();
    laa.mode = input.pick(&[Mode0, Mode1, Mode1, Mode2, Mode3]);
    laa.start = match input.int(0..=5u8) {
        0..=2 => StartPosition::FirstSymbol,
        3 => StartPosition::After25Us,
        4 => StartPosition::After25UsAndAdvance { timing_advance: input.int(0..=1440) },
        _ => StartPosition::SecondSymbol,
    };
    laa.ends_early = input.one_in(2);
    laa
}

fn autonomous(input: &mut Input) -> Autonomous {
    let mut autonomous = Autonomous::default();
    autonomous.harq_process = input.int(0..=15);
    autonomous.new_data = [input.one_in(2), input.one_in(2)];
    autonomous.start = match input.int(0..=3u8) {
        0 | 1 => AutonomousStart::FirstSymbol,
        2 => AutonomousStart::AfterUs(16 + 9 * input.int(0..=5)),
        _ => AutonomousStart::SecondSymbol,
    };
    (autonomous.ends_early, autonomous.cot_sharing) = (input.one_in(2), input.one_in(2));
    autonomous
}

fn allocation(input: &mut Input, n_prb: u16, timing: Timing) -> Allocation {
    if matches!(timing, Timing::Laa(_) | Timing::Autonomous(_)) {
        let count = if input.one_in(8) { input.int(1..=10) } else { input.int(1..=2) };
        return interlaced((0..count).fold(0, |set, _| set | 1 << input.int(0..=n_prb / 10 - 1)));
    }
    if matches!(timing, Timing::Subframe | Timing::UpPts(_)) && input.one_in(4) {
        let fields = (0..=input.size(0..=23_750) as u16).rev();
        let mut clusters = fields.filter_map(|field| Allocation::from_cluster_field(n_prb, field).ok());
        if let Some(allocation) = clusters.find(|allocation| has_dft(allocation.prbs())) {
            return allocation;
        }
    }
    let mut count = if input.one_in(6) { input.int(1..=n_prb) } else { input.int(1..=n_prb.min(12)) };
    while !has_dft(count) {
        count -= 1;
    }
    let [start, second_hop] = [(); 2].map(|()| input.int(0..=n_prb - count));
    if timing == Timing::Subframe && input.one_in(3) {
        Allocation::hopping(start, count, second_hop)
    } else {
        Allocation::contiguous(start, count)
    }
}

/// Just the products of 2, 3 and 5 divide a power of 30.
fn has_dft(prbs: u16) -> bool {
    30u64.pow(8).is_multiple_of(prbs.into())
}

/// The interlaces of the bits of `set`, which is 1..=1023.
fn interlaced(set: u16) -> Allocation {
    Allocation::interlaced(&Vec::from_iter((0..10).filter(|i| set >> i & 1 == 1))).unwrap()
}

fn codeword(input: &mut Input) -> Codeword {
    let mut codeword = if input.one_in(4) {
        Codeword::new(McsTable::Qam64.mcs(input.int(0..=28)).unwrap())
    } else {
        Codeword::with_block_bits(input.pick(&MODULATIONS[1..]), 8 * input.size(2..=2500) as u32)
    };
    codeword.layers = 1 + u8::from(input.one_in(3));
    let ulsch = ulsch(&mut codeword);
    (ulsch.rv, ulsch.mcs_index) = (input.int(0..=3), input.int(9..=11));
    ulsch.initial =
        input.one_in(3).then(|| InitialTransmission { prbs: input.size(1..=110) as u16, symbols: input.int(1..=12) });
    codeword
}

fn ulsch(codeword: &mut Codeword) -> &mut Ulsch {
    codeword.ulsch.get_or_insert(Ulsch::new(BlockSize::Bits(16)))
}

fn dmrs(input: &mut Input, timing: Timing) -> Dmrs {
    let one_bit = match timing {
        Timing::Slot(slot) => !slot.semi_persistent,
        Timing::Subslot(subslot) => subslot.scheduling == SubslotScheduling::Dynamic,
        _ => false,
    };
    let mut dmrs = Dmrs::default();
    dmrs.cyclic_shift = input.int(0..=7);
    dmrs.dci_cyclic_shift = input.int(0..=if one_bit { 1 } else { 7 });
    dmrs.delta_ss = input.int(0..=29);
    (dmrs.group_hopping, dmrs.sequence_hopping) = (input.one_in(3), input.one_in(2));
    (dmrs.cover_code, dmrs.ifdma) = (input.one_in(2), input.one_in(3));
    [dmrs.n_id, dmrs.shift_n_id] = [(); 2].map(|()| input.one_in(3).then(|| input.int(0..=509)));
    dmrs
}

fn uci(input: &mut Input, grant: &Grant) -> Uci {
    let mut uci = Uci::default();
    if !matches!(grant.timing, Timing::Autonomous(_)) {
        let without_ack = matches!(grant.timing, Timing::Laa(_)) || input.one_in(4);
        uci.ack_bits = if without_ack { 0 } else { uci_size(input, 1024) };
        uci.ri_bits = if input.one_in(4) { 0 } else { uci_size(input, 1024) };
        uci.cqi_bits = if grant.codeword.ulsch.is_some() && input.one_in(4) { 0 } else { uci_size(input, 8192) };
    }
    if matches!(grant.timing, Timing::Laa(laa) if laa.mode == PartialMode::Mode1) && input.one_in(2) {
        // Long enough to overflow the second slot.
        uci.cqi_bits = input.int(100..=2000);
    }
    uci.ack_bundled = (uci.ack_bits <= 2 && input.one_in(2)).then(|| input.int(1..=9));
    uci.cqi_min_bits = input.one_in(2).then(|| input.size(4..=500) as u16);
    uci.beta_index.ack = input.int(0..=15);
    uci.beta_index.ri = input.int(0..=12);
    uci.beta_index.cqi = input.int(2..=15);
    // Only the greatest offsets overflow.
    uci.beta_index.aul = if input.one_in(2) { input.int(12..=14) } else { input.int(0..=15) };
    uci.overflow = input.pick(&[Overflow::Cap, Overflow::Cap, Overflow::Drop, Overflow::Drop, Overflow::Refuse]);
    uci
}

fn uci_size(input: &mut Input, most: usize) -> u16 {
    match input.int(0..=15u8) {
        0..=4 => input.int(1..=2),
        5..=8 => input.int(3..=11),
        9..=11 => input.int(12..=23),
        12..=14 => input.int(23..=100),
        _ => input.size(100..=most) as u16,
    }
}

/// Sets one field to any value of its type.
pub fn disturb(input: &mut Input, cell: &mut Cell, grant: &mut Grant) {
    let word = if input.one_in(8) { u16::MAX } else { input.size(0..=u16::MAX.into()) as u16 };
    let byte = if input.one_in(8) { u8::MAX } else { input.size(0..=u8::MAX.into()) as u8 };
    let Uci { ack_bits, ri_bits, cqi_bits, beta_index: beta, .. } = &mut grant.uci;
    let Dmrs { cyclic_shift, dci_cyclic_shift, delta_ss, n_id, shift_n_id, .. } = &mut grant.dmrs;
    match input.int(0..=31u8) {
        0 => cell.id = word,
        1 => cell.n_prb = word,
        2 => cell.cyclic_prefix = CyclicPrefix::Extended,
        3 => grant.subframe = byte,
        4 => grant.allocation = Allocation::contiguous(word, byte.into()),
        5 => grant.allocation = Allocation::contiguous(byte.into(), word),
        6 => grant.allocation = Allocation::hopping(0, 1, word),
        7 => grant.allocation = interlaced(word % 1023 + 1),
        8 | 9 => grant.timing = timing(input, &Cell::new(0, 50)),
        10..=12 => disturb_timing(&mut grant.timing, input.one_in(2), byte, word),
        13..=15 => disturb_codeword(input, &mut grant.codeword, byte, word),
        16 | 17 => disturb_codeword(input, grant.second_codeword.get_or_insert(grant.codeword), byte, word),
        18 => *[cyclic_shift, dci_cyclic_shift, delta_ss][input.int(0..=2usize)] = byte,
        19 => *[n_id, shift_n_id][input.int(0..=1usize)] = Some(word),
        20..=22 => *[ack_bits, ri_bits, cqi_bits][input.int(0..=2usize)] = word,
        23 => *[&mut beta.ack, &mut beta.ri, &mut beta.cqi, &mut beta.aul][input.int(0..=3usize)] = byte,
        24 => grant.uci.ack_bundled = Some(byte),
        25 => grant.frame = word,
        26 | 27 => {
            let Hopping { dci_field, offset, n_sb, .. } = grant.hopping.get_or_insert(Hopping::new(0));
            *[dci_field, offset, n_sb][input.int(0..=2usize)] = byte;
        }
        28 => grant.precoding = Some(Precoding::new(input.pick(&[byte, 2, 4]), byte)),
        29 | 30 => {
            let mut numbers = [0, 4, 12, 12].map(|number| input.pick(&[number, number, number + 1, number / 2]));
            numbers[input.int(0..=3usize)] = word;
            let [first, second] = [0, 2].map(|at| PrbRange::new(numbers[at], numbers[at + 1]));
            grant.allocation = Allocation::clustered(first, second);
        }
        _ => grant.uci.cqi_min_bits = Some(word),
    }
}

fn disturb_timing(timing: &mut Timing, either: bool, byte: u8, word: u16) {
    match timing {
        Timing::Slot(slot) => slot.index = byte,
        Timing::Subslot(subslot) if either => subslot.index = byte,
        Timing::Subslot(subslot) => subslot.dmrs_pattern = byte,
        Timing::UpPts(up_pts) => up_pts.symbols = byte,
        Timing::Laa(laa) => laa.start = StartPosition::After25UsAndAdvance { timing_advance: word },
        Timing::Autonomous(autonomous) if either => autonomous.harq_process = byte,
        Timing::Autonomous(autonomous) => autonomous.start = AutonomousStart::AfterUs(byte),
        _ => *timing = Timing::UpPts(UpPts::new(byte)),
    }
}

fn disturb_codeword(input: &mut Input, codeword: &mut Codeword, byte: u8, word: u16) {
    match input.int(0..=7u8) {
        0 => codeword.modulation = input.pick(&MODULATIONS),
        1 => codeword.layers = byte,
        2 => codeword.ulsch = None,
        3 => ulsch(codeword).size = BlockSize::Bits(input.size(0..=1 << 20) as u32),
        4 => ulsch(codeword).size = BlockSize::Bits(u32::MAX - u32::from(word)),
        5 => ulsch(codeword).rv = byte,
        6 => ulsch(codeword).mcs_index = byte,
        _ => ulsch(codeword).initial = Some(InitialTransmission { prbs: word, symbols: byte }),
    }
}
