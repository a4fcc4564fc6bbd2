//! The NR PUCCH and its sequences.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::sequence::{Sequence, Sequencer};
use ulphy::nr::pucch::{
    Combiner, Detection, Format, Format0, Format1, Format2, Format3, Format4, Grant, MaxCodeRate, Occ, Payload, Plan,
    Receiver, Resource, Transmitter,
};
use ulphy::nr::{Allocation, Carrier, SequenceHopping, SubcarrierSpacing, SymbolRange};
use ulphy::{Complex32, Isa};

use super::without_heap;

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 55);

fn grant(allocation: Allocation, symbols: u8, format: Format, bits: (u16, u16)) -> Grant {
    let mut grant = Grant::new(0x4601, Resource::new(allocation, SymbolRange::new(0, symbols), format), 0);
    (grant.uci_bits, grant.csi2_bits) = bits;
    (grant.slot, grant.hopping) = (19, SequenceHopping::Group);
    grant
}

/// Grants that between them take every format, every code and every size of transform precoding.
fn grants() -> Vec<Grant> {
    let interlace = Allocation::interlaced(Interlaces::new(&[1]).unwrap(), CARRIER.bandwidth_part());
    let (block, occ) = (Allocation::hopping(0, 1, 54), Occ { length: 4, index: 3 });
    let (mut two, mut spread, mut widest) = (Format2::default(), Format3::default(), Format3::default());
    (two.second_interlace, spread.occ, spread.pi2_bpsk) = (Some(2), Some(occ), true);
    spread.low_papr_dmrs = true;
    (widest.second_interlace, widest.max_code_rate) = (Some(2), Some(MaxCodeRate::R0p60));
    let mut grants = vec![
        grant(Allocation::hopping(0, 16, 30), 2, Format::Two(Format2::default()), (11, 0)),
        grant(interlace, 2, Format::Two(two), (400, 0)),
        grant(interlace, 14, Format::Three(spread), (19, 0)),
        grant(interlace, 14, Format::Three(widest), (1706, 1706)),
        grant(interlace, 14, Format::Three(widest), (3, 1)),
        grant(block, 14, Format::Four(Format4::new(occ)), (20, 0)),
    ];
    for allocation in [block, interlace] {
        grants.push(grant(allocation, 2, Format::Zero(Format0::new(5)), (0, 0)));
        grants.push(grant(allocation, 2, Format::Zero(Format0::new(5)), (1, 0)));
        grants.push(grant(allocation, 14, Format::One(Format1::new(5, 2)), (2, 0)));
    }
    let precoded = |prbs| grant(Allocation::contiguous(0, prbs), 14, Format::Three(Format3::default()), (30, 0));
    grants.extend([1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 16].map(precoded));
    grants
}

#[test]
fn planning_and_transmitting_allocate_nothing() {
    let (grants, bytes, mut codeword, mut grid) = (grants(), [0x5a; 214], [0; 720], CARRIER.grid(1).unwrap());
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&CARRIER, isa).unwrap();
        for grant in &grants {
            let mut carrier = CARRIER;
            carrier.interlaced = matches!(grant.resource.allocation, Allocation::Interlaced { .. });
            let [uci, csi2] = [grant.uci_bits, grant.csi2_bits].map(|bits| &bytes[..bits.div_ceil(8).into()]);
            let payload = Payload::new(uci).with_csi2(csi2);
            without_heap(|| {
                let plan = Plan::new(&carrier, grant)?;
                transmitter.transmit(&plan, &payload, &mut grid)?;
                match plan.codeword_bits().div_ceil(8) {
                    0 => Ok(()),
                    len => transmitter.codeword(&plan, &payload, &mut codeword[..len]),
                }
            })
            .unwrap();
        }
    }
}

#[test]
fn receiving_allocates_nothing() {
    let (bytes, mut decoded, mut grid) = ([0x5a; 214], [0; 214], CARRIER.grid(2).unwrap());
    let (mut transmitter, one_antenna) = (Transmitter::new(&CARRIER).unwrap(), grid.len() / 2);
    let mut combiner = Combiner::new();
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&CARRIER, 2, isa).unwrap();
        for grant in &grants() {
            let mut carrier = CARRIER;
            carrier.interlaced = matches!(grant.resource.allocation, Allocation::Interlaced { .. });
            let plan = Plan::new(&carrier, grant).unwrap();
            let [uci, csi2] = [grant.uci_bits, grant.csi2_bits].map(|bits| usize::from(bits.div_ceil(8)));
            let payload = Payload::new(&bytes[..uci]).with_csi2(&bytes[..csi2]).with_sr(uci == 0);
            transmitter.transmit(&plan, &payload, &mut grid[..one_antenna]).unwrap();
            without_heap(|| {
                let mut reception = receiver.receive(&plan, &grid).unwrap();
                assert!(reception.measurements().detected);
                reception.set_csi2_bits(grant.csi2_bits).unwrap();
                assert_eq!(reception.uci(&mut decoded[..uci]).is_ok(), uci > 0);
                assert_eq!(reception.csi2(&mut decoded[..csi2]).is_ok(), csi2 > 0);
                combiner.clear();
                receiver.add_repetition(&plan, &grid, &mut combiner).unwrap();
                assert!(receiver.receive_repetition(&plan, &grid, &mut combiner).unwrap().measurements().detected);
            });
        }
    }
}

#[test]
fn separating_users_allocates_nothing() {
    let with_shift = |shift| grant(Allocation::contiguous(0, 1), 14, Format::One(Format1::new(shift, 0)), (2, 0));
    let plans = [0, 11].map(|shift| Plan::new(&CARRIER, &with_shift(shift)).unwrap());
    let (mut grid, mut detections) = (CARRIER.grid(1).unwrap(), [Detection::default(); 2]);
    Transmitter::new(&CARRIER).unwrap().transmit(&plans[0], &Payload::new(&[0x40]), &mut grid).unwrap();
    // The first user is late and off its frequency, so it leaks into the second.
    let phase = |at: usize| 0.1 * (at / CARRIER.subcarriers()) as f32 - 0.15 * (at % 12) as f32;
    grid.iter_mut().enumerate().for_each(|(at, value)| *value *= Complex32::cis(phase(at)));
    for isa in Isa::available() {
        let mut receiver = Receiver::with_isa(&CARRIER, 1, isa).unwrap();
        without_heap(|| receiver.detect_all(&plans, &[], &grid, &mut detections)).unwrap();
        assert_eq!(detections.map(|user| user.measurements().detected), [true, false]);
    }
}

#[test]
fn sequences_and_their_inverse_allocate_nothing() {
    let (mut stretch, mut factors) = ([Complex32::ZERO; 12 * 51], [Complex32::ZERO; 11]);
    for isa in Isa::available() {
        let sequencer = Sequencer::with_isa(isa);
        without_heap(|| {
            let sequence = Sequence::new(7, 3)?;
            sequencer.generate(sequence, Complex32::I, 5, &mut stretch)?;
            sequencer.correlate(sequence, 5, &stretch, &mut factors)
        })
        .unwrap();
    }
}

#[test]
fn refusals_allocate_nothing() {
    let valid = grant(Allocation::contiguous(0, 1), 1, Format::Two(Format2::default()), (8, 0));
    let mut faulty = [valid; 3];
    (faulty[0].slot, faulty[1].uci_bits, faulty[2].csi2_bits) = (20, 100, 3);
    for grant in &faulty {
        without_heap(|| Plan::new(&CARRIER, grant)).unwrap_err();
    }
    let plan = Plan::new(&CARRIER, &valid).unwrap();
    let (mut transmitter, mut grid) = (Transmitter::new(&CARRIER).unwrap(), CARRIER.grid(1).unwrap());
    without_heap(|| transmitter.transmit(&plan, &Payload::default(), &mut grid)).unwrap_err();
    without_heap(|| transmitter.transmit(&plan, &Payload::new(&[0]), &mut [])).unwrap_err();
}
