//! Each invalid field and buffer of the NR PUCCH gets an error that names it, and the output stays untouched.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::sequence::{Sequence, Sequencer};
use ulphy::nr::pucch::{
    Format, Format0, Format1, Format2, Format3, Format4, Grant, MaxCodeRate, Occ, Payload, Plan, Receiver, Resource,
    Transmitter,
};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
use ulphy::{Complex32, Error, PrbRange};

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz15, 120);
const OCC: Occ = Occ { length: 2, index: 1 };

/// A valid grant of `format` on one PRB.
fn contiguous(format: u8) -> (Carrier, Grant) {
    let (format, symbols, bits) = match format {
        0 => (Format::Zero(Format0::default()), 2, 2),
        1 => (Format::One(Format1::default()), 14, 2),
        2 => (Format::Two(Format2::default()), 2, 10),
        3 => (Format::Three(Format3::default()), 14, 10),
        _ => (Format::Four(Format4::new(OCC)), 14, 10),
    };
    let resource = Resource::new(Allocation::contiguous(0, 1), SymbolRange::new(0, symbols), format);
    (CARRIER, Grant::new(0x4601, resource, bits))
}

/// The same on interlace 0.
fn interlaced(format: u8) -> (Carrier, Grant) {
    let (mut carrier, mut grant) = contiguous(format);
    (carrier.interlaced, grant.resource.allocation) = (true, interlaces(&[0], 0, 106));
    (carrier, grant)
}

fn interlaces(indices: &[u8], start: u16, count: u16) -> Allocation {
    Allocation::interlaced(Interlaces::new(indices).unwrap(), PrbRange::new(start, count))
}

fn three(grant: &mut Grant) -> &mut Format3 {
    let Format::Three(three) = &mut grant.resource.format else { panic!("not format 3") };
    three
}

#[track_caller]
fn assert_names<T>(field: &str, result: Result<T, Error>) {
    let Err(error) = result else { panic!("a bad {field} was accepted") };
    assert_eq!(error.field(), field, "{error}");
    assert!(error.to_string().starts_with(field), "{error}");
}

/// Asserts that a grant is accepted, and refused for `field` after `spoil`.
#[track_caller]
fn refuses((carrier, mut grant): (Carrier, Grant), field: &str, spoil: impl FnOnce(&mut Grant)) {
    Plan::new(&carrier, &grant).unwrap();
    spoil(&mut grant);
    assert_names(field, Plan::new(&carrier, &grant));
}

#[test]
fn a_message_gives_the_value_and_what_is_allowed() {
    let (carrier, mut grant) = contiguous(0);
    grant.resource.format = Format::Zero(Format0::new(12));
    let message = Plan::new(&carrier, &grant).unwrap_err().to_string();
    assert!(message.starts_with("initial_cyclic_shift is 12, outside 0..=11 (TS 38."), "{message}");
}

#[test]
fn carrier_fields() {
    let (mut carrier, grant) = interlaced(0);
    carrier.spacing = SubcarrierSpacing::Khz60;
    assert_names("carrier.scs_khz", Plan::new(&carrier, &grant));
    carrier.n_prb = 276;
    assert_names("carrier.n_prb", Plan::new(&carrier, &grant));
    assert_names("carrier.n_prb", Transmitter::new(&carrier));
}

#[test]
fn slot_identities_and_proposals() {
    refuses(contiguous(0), "slot", |grant| grant.slot = 10);
    refuses(contiguous(1), "hopping_id", |grant| grant.hopping_id = Some(1024));
    refuses(contiguous(2), "n_id", |grant| grant.n_id = Some(1024));
    refuses(interlaced(0), "proposals.shift_step", |grant| grant.proposals.shift_step = Some(12));
    refuses(interlaced(1), "proposals.block_offset", |grant| grant.proposals.block_offset = Some(12));
}

#[test]
fn symbols() {
    for (format, counts) in [(0, [0, 3]), (1, [3, 15]), (2, [0, 3]), (3, [3, 15]), (4, [3, 255])] {
        for count in counts {
            refuses(contiguous(format), "symbols.count", |grant| grant.resource.symbols.count = count);
        }
        refuses(contiguous(format), "symbols.start", |grant| grant.resource.symbols.start = 255);
    }
}

#[test]
fn contiguous_prbs() {
    for (format, count) in [(0, 2), (1, 2), (2, 0), (2, 17), (3, 7), (3, 18), (4, 2)] {
        refuses(contiguous(format), "prb.count", |grant| grant.resource.allocation = Allocation::contiguous(0, count));
    }
    refuses(contiguous(0), "prb.start", |grant| grant.resource.allocation = Allocation::contiguous(120, 1));
    refuses(contiguous(1), "prb.second_hop", |grant| grant.resource.allocation = Allocation::hopping(0, 1, 120));
    refuses(contiguous(2), "prb.second_hop", |grant| {
        (grant.resource.allocation, grant.resource.symbols.count) = (Allocation::hopping(0, 1, 5), 1);
    });
}

#[test]
fn a_cell_is_interlaced_throughout_or_not_at_all() {
    refuses(contiguous(1), "interlace", |grant| grant.resource.allocation = interlaces(&[0], 0, 106));
    refuses(interlaced(1), "prb", |grant| grant.resource.allocation = Allocation::hopping(0, 1, 5));
    refuses(interlaced(3), "format", |grant| grant.resource.format = Format::Four(Format4::new(OCC)));
}

#[test]
fn interlace_fields() {
    refuses(interlaced(0), "interlace.indices", |grant| grant.resource.allocation = interlaces(&[0, 1], 0, 106));
    refuses(interlaced(0), "interlace.prb", |grant| grant.resource.allocation = interlaces(&[0], 0, 90));
    refuses(interlaced(0), "interlace.prb", |grant| grant.resource.allocation = interlaces(&[0], 0, 111));
    refuses(interlaced(0), "interlace.prb.count", |grant| grant.resource.allocation = interlaces(&[0], 20, 106));
    for second in [0, 2, 10, 255] {
        refuses(interlaced(3), "interlace.indices", |grant| {
            (three(grant).second_interlace, three(grant).max_code_rate) = (Some(second), Some(MaxCodeRate::R0p25));
        });
    }
}

#[test]
fn cover_codes() {
    refuses(contiguous(1), "occ.index", |grant| grant.resource.format = Format::One(Format1::new(0, 7)));
    refuses(contiguous(1), "occ.index", |grant| {
        (grant.resource.format, grant.resource.allocation) =
            (Format::One(Format1::new(0, 3)), Allocation::hopping(0, 1, 0));
    });
    for length in [0, 1, 3, 8] {
        let format = Format::Four(Format4::new(Occ { length, index: 0 }));
        refuses(contiguous(4), "occ.length", |grant| grant.resource.format = format);
    }
    refuses(interlaced(3), "occ.index", |grant| three(grant).occ = Some(Occ { length: 2, index: 2 }));
    refuses(contiguous(3), "occ.length", |grant| three(grant).occ = Some(OCC));
    refuses(interlaced(3), "occ.length", |grant| {
        (three(grant).occ, three(grant).second_interlace) = (Some(OCC), Some(1))
    });
}

#[test]
fn payload_sizes() {
    refuses(contiguous(0), "ack", |grant| grant.uci_bits = 3);
    refuses(contiguous(2), "uci", |grant| grant.uci_bits = 2);
    refuses(interlaced(3), "uci", |grant| grant.uci_bits = 1707);
    // 32 coded bits cannot hold 22 bits and their CRC.
    refuses(contiguous(2), "uci", |grant| grant.uci_bits = 22);
    refuses(contiguous(1), "csi2", |grant| grant.csi2_bits = 3);
    refuses(contiguous(2), "csi2", |grant| grant.csi2_bits = 3);
    refuses(contiguous(3), "max_code_rate", |grant| grant.csi2_bits = 3);
    for bits in [(10, 1707), (10, 300), (100, 3)] {
        refuses(contiguous(3), "csi2", |grant| {
            three(grant).max_code_rate = Some(MaxCodeRate::R0p25);
            (grant.uci_bits, grant.csi2_bits) = bits;
        });
    }
}

#[test]
fn buffers_are_refused_untouched() {
    let plan = Plan::new(&CARRIER, &contiguous(2).1).unwrap();
    let (mut transmitter, mut grid) = (Transmitter::new(&CARRIER).unwrap(), CARRIER.grid(1).unwrap());
    let (valid, mut codeword) = (Payload::new(&[1, 2]), [0xa5; 5]);
    for (field, payload) in [("uci", Payload::new(&[1])), ("csi2", valid.with_csi2(&[1])), ("sr", valid.with_sr(true))]
    {
        assert_names(field, transmitter.transmit(&plan, &payload, &mut grid));
        assert_names(field, transmitter.codeword(&plan, &payload, &mut codeword[..4]));
    }
    assert_names("grid", transmitter.transmit(&plan, &valid, &mut grid[1..]));
    assert_names("codeword", transmitter.codeword(&plan, &valid, &mut codeword));

    let narrow = Plan::new(&Carrier::new(1, SubcarrierSpacing::Khz15, 25), plan.grant()).unwrap();
    assert_names("carrier.n_prb", transmitter.transmit(&narrow, &valid, &mut grid));
    assert!(grid.iter().all(|&element| element == Complex32::ZERO));
    assert_eq!(codeword, [0xa5; 5]);
}

#[test]
fn sequence_fields_and_buffers() {
    assert_names("group", Sequence::new(30, 0));
    assert_names("shift", Sequence::new(0, 12));
    let (sequencer, sequence) = (Sequencer::new(), Sequence::new(29, 11).unwrap());
    assert_names("step", sequence.with_step(12));

    let (mut stretch, mut factors) = ([Complex32::I; 12 * 6], [Complex32::I; 3]);
    for spacing in [0, usize::MAX] {
        assert_names("spacing", sequencer.generate(sequence, Complex32::ONE, spacing, &mut stretch));
        assert_names("spacing", sequencer.correlate(sequence, spacing, &stretch, &mut factors[..2]));
    }
    for len in [0, 11, 24, 71] {
        assert_names("stretch.len", sequencer.generate(sequence, Complex32::ONE, 5, &mut stretch[..len]));
    }
    assert_names("factors", sequencer.correlate(sequence, 5, &stretch, &mut factors));
    assert!(stretch.iter().chain(&factors).all(|&element| element == Complex32::I));
}

#[test]
fn the_receiver_refuses_bad_settings_and_grids() {
    let plans = [1, 2].map(|format| Plan::new(&CARRIER, &contiguous(format).1).unwrap());
    let (mut one, grid, found) =
        (Receiver::new(&CARRIER, 1).unwrap(), CARRIER.grid(1).unwrap(), &mut [Default::default()]);
    let far = ulphy::Hints::default().with_frequency_offset_hz(8e3);
    assert_names("format", one.detect_all(&plans[1..], &[], &grid, found));
    assert_names("detections", one.detect_all(&plans[..1], &[], &grid, &mut []));
    assert_names("hints", one.detect_all(&plans[..1], &[far; 2], &grid, found));
    assert_names("frequency_offset_hz", one.receive_with(&plans[0], &grid, &far));
    assert_names("antennas", Receiver::new(&CARRIER, 0));
    assert_names("antennas", Receiver::new(&CARRIER, 9));
    let mut receiver = Receiver::new(&CARRIER, 2).unwrap();
    for rate in [0.0, 1.0, -0.5, f64::NAN] {
        assert_names("false_alarm_rate", receiver.set_false_alarm_rate(rate));
    }
    let grant = contiguous(1).1;
    assert_names("grid", receiver.receive(&Plan::new(&CARRIER, &grant).unwrap(), &CARRIER.grid(1).unwrap()));
    let narrower = Plan::new(&Carrier::new(1, SubcarrierSpacing::Khz15, 24), &grant).unwrap();
    assert!(receiver.receive(&narrower, &CARRIER.grid(2).unwrap()).is_err());
}

#[test]
fn a_reception_refuses_absent_fields_and_wrong_lengths() {
    let (mut receiver, grid, mut bytes) = (Receiver::new(&CARRIER, 1).unwrap(), CARRIER.grid(1).unwrap(), [0xa5; 3]);
    let mut reception = receiver.receive(&Plan::new(&CARRIER, &contiguous(0).1).unwrap(), &grid).unwrap();
    assert_names("sr", reception.sr());
    assert_names("uci", reception.uci(&mut bytes));
    assert_names("csi2", reception.csi2(&mut bytes[..0]));
    assert_names("csi2", reception.set_csi2_bits(4));

    let mut grant = contiguous(3).1;
    (grant.resource.allocation, grant.csi2_bits, grant.sr_occasion) = (Allocation::contiguous(0, 8), 4, true);
    three(&mut grant).max_code_rate = Some(MaxCodeRate::R0p25);
    let mut reception = receiver.receive(&Plan::new(&CARRIER, &grant).unwrap(), &grid).unwrap();
    assert_names("sr", reception.sr());
    assert_names("csi2", reception.csi2(&mut bytes));
    assert_names("csi2", reception.set_csi2_bits(200));
    assert_eq!((reception.plan().grant().csi2_bits, bytes), (4, [0xa5; 3]));
}
