//! The NR PUSCH and OFDM.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pusch::multiplex::{Multiplexer, Streams};
use ulphy::nr::pusch::{
    CgUci, CodeBlockGroups, Grant, Mapping, McsTable, Payload, Plan, Precoding, Ptrs, Receiver, Transmitter,
    limited_buffer_bits,
};
use ulphy::nr::{
    Allocation, Carrier, Modulator, OfdmConfig, PrbBitmap, SequenceHopping, SubcarrierSpacing, SymbolRange,
};
use ulphy::{Complex, Complex32, HarqBuffer, Isa, Modulation, PrbRange};

use super::{measure, without_heap};

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 273);

fn grant(allocation: Allocation, table: McsTable, index: u8, uci_bits: (u16, u16, u16)) -> Grant {
    let mut grant = Grant::new(0x4601, allocation, table.mcs(index).unwrap());
    (grant.uci.ack_bits, grant.uci.csi1_bits, grant.uci.csi2_bits) = uci_bits;
    grant
}

/// Grants that between them take every code, both waveforms and every size of transform precoding.
fn grants() -> Vec<Grant> {
    let mut widest = grant(Allocation::contiguous(0, 273), McsTable::Qam256, 27, (1706, 1706, 1706));
    (widest.layers, widest.precoding) = (4, Some(Precoding::new(4, 4)));

    let mut retransmission = grant(Allocation::hopping(0, 100, 150), McsTable::Qam64, 20, (2, 11, 19));
    (retransmission.layers, retransmission.ptrs) = (2, Some(Ptrs::default()));
    let ulsch = retransmission.ulsch.as_mut().unwrap();
    ulsch.rv = 2;
    ulsch.limited_buffer_bits = Some(limited_buffer_bits(100, 2, Modulation::Qam64).unwrap());
    ulsch.code_block_groups = Some(CodeBlockGroups { max: 4, transmitted: 0b0101 });

    let mut control_only = grant(Allocation::contiguous(0, 273), McsTable::Qam256, 27, (0, 40, 0));
    (control_only.layers, control_only.ulsch) = (4, None);

    let mut carry_over = grant(Allocation::hopping(0, 20, 30), McsTable::Qam64, 12, (4, 1, 20));
    (carry_over.mapping, carry_over.symbols) = (Mapping::B, SymbolRange::new(0, 3));

    let allocation = Allocation::interlaced(Interlaces::new(&[0, 3]).unwrap(), PrbRange::new(0, 273));
    let [mut interlaced, mut trimmed] = [grant(allocation, McsTable::Qam64, 12, (2, 11, 20)); 2];
    interlaced.ptrs = Some(Ptrs::default());
    (interlaced.proposals.whole_symbol_reservation, interlaced.proposals.payload_ratio_split) = (true, true);
    (trimmed.transform_precoding, trimmed.uci.cg_uci) = (true, Some(CgUci::default()));

    let scattered = Allocation::bitmap(PrbBitmap::new((0..8).chain(16..20)).unwrap());
    let [mut on_ports, mut spread] =
        [scattered, Allocation::contiguous(0, 5)].map(|it| grant(it, McsTable::Qam64, 2, (0, 0, 0)));
    (on_ports.layers, on_ports.precoding, on_ports.ptrs) = (2, Some(Precoding::new(4, 17)), Some(Ptrs::default()));
    (spread.transform_precoding, spread.mcs.modulation) = (true, Modulation::Pi2Bpsk);
    (spread.dmrs.low_papr_type2, spread.ptrs) = (true, Some(Ptrs::default()));

    let precoded = (1..=273).filter(|&prbs| 30u64.pow(8).is_multiple_of(prbs)).zip(0..).map(|(prbs, turn)| {
        let table = McsTable::PrecodedQam64 { pi2_bpsk: true };
        let mut grant = grant(Allocation::contiguous(0, prbs as u16), table, turn % 28, (1, 0, 0));
        grant.transform_precoding = true;
        grant.dmrs.hopping = [SequenceHopping::Group, SequenceHopping::Sequence][usize::from(turn % 2)];
        grant
    });
    [widest, retransmission, control_only, carry_over, interlaced, trimmed, on_ports, spread]
        .into_iter()
        .chain(precoded)
        .collect()
}

fn payload<'a>(plan: &Plan, bytes: &'a [u8]) -> Payload<'a> {
    let uci = plan.grant().uci;
    let [ack, csi1, csi2] = [uci.ack_bits, uci.csi1_bits, uci.csi2_bits].map(|bits| &bytes[..bits.div_ceil(8).into()]);
    Payload::new(&bytes[..plan.block_bits() / 8]).with_ack(ack).with_csi(csi1, csi2)
}

#[test]
fn planning_and_transmitting_allocate_nothing() {
    let (grants, bytes, mut codeword) = (grants(), vec![0x5a; 200_000], vec![0; 200_000]);
    let mut grid = CARRIER.grid(4).unwrap();
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&CARRIER, 4, isa).unwrap();
        for grant in &grants {
            let mut carrier = CARRIER;
            carrier.interlaced = matches!(grant.allocation, Allocation::Interlaced { .. });
            without_heap(|| {
                let plan = Plan::new(&carrier, grant)?;
                let payload = payload(&plan, &bytes);
                transmitter.transmit(&plan, &payload, &mut grid[..plan.grid_len()])?;
                transmitter.codeword(&plan, &payload, &mut codeword[..plan.codeword_bits().div_ceil(8)])
            })
            .unwrap();
        }
    }
}

#[test]
fn receiving_allocates_nothing() {
    let (bytes, mut out, mut grid) = (vec![0x5a; 200_000], vec![0; 200_000], CARRIER.grid(4).unwrap());
    let (mut transmitter, mut harq) = (Transmitter::new(&CARRIER, 4).unwrap(), HarqBuffer::new(1_300_000).unwrap());
    let mut receiver = Receiver::new(&CARRIER, 4, 4).unwrap();
    receiver.set_max_iterations(1).unwrap();
    for grant in &grants()[..20] {
        let mut carrier = CARRIER;
        carrier.interlaced = matches!(grant.allocation, Allocation::Interlaced { .. });
        let plan = Plan::new(&carrier, grant).unwrap();
        let sent = payload(&plan, &bytes);
        grid.clear();
        transmitter.transmit(&plan, &sent, &mut grid[..plan.grid_len()]).unwrap();
        let outcomes = without_heap(|| {
            harq.clear();
            let mut reception = receiver.receive(&plan, &grid).unwrap();
            [
                reception.read_cg_uci().is_ok(),
                reception.ack(&mut out[..sent.ack.len()]).is_ok(),
                reception.csi1(&mut out[..sent.csi1.len()]).is_ok(),
                reception.csi2(&mut out[..sent.csi2.len()]).is_ok(),
                reception.data(&mut out[..sent.data.len()], Some(&mut harq)).is_ok(),
                reception.set_csi2_bits(0).is_ok(),
            ]
        });
        let fields = [sent.ack, sent.csi1, sent.csi2, sent.data].map(|field| !field.is_empty());
        assert_eq!((outcomes[0], &outcomes[1..5]), (grant.uci.cg_uci.is_some(), &fields[..]));
    }
}

#[test]
fn multiplexing_and_its_inverse_allocate_nothing() {
    let plan = Plan::new(&CARRIER, &grants()[1]).unwrap();
    let (layout, counts) = (plan.multiplexing(), plan.multiplexing().counts());
    let [mut data, mut ack, mut csi1, mut csi2, mut codeword] =
        [counts.data, counts.ack, counts.csi1, counts.csi2, layout.elements()].map(|count| vec![1i8; 12 * count]);
    let mut multiplexer = Multiplexer::new(12).unwrap();
    without_heap(|| {
        multiplexer.multiplex(layout, 12, Streams::new(&data, &ack, &csi1, &csi2), &mut codeword)?;
        multiplexer.demultiplex(layout, 12, &codeword, Streams::new(&mut data, &mut ack, &mut csi1, &mut csi2))
    })
    .unwrap();
}

#[test]
fn ofdm_allocates_nothing() {
    let mut grid = CARRIER.grid(1).unwrap();
    grid.fill(Complex32::ONE);
    for isa in Isa::available() {
        for (fft_size, carrier_hz) in [(None, None), (Some(3584), Some(3.5e9))] {
            let mut config = OfdmConfig::default();
            (config.fft_size, config.carrier_hz) = (fft_size, carrier_hz);
            let mut modulator = Modulator::with_isa(&CARRIER, &config, isa).unwrap();
            let mut floats = vec![Complex32::ZERO; modulator.max_slot_samples()];
            let mut integers = vec![Complex::<i16>::ZERO; floats.len()];
            without_heap(|| modulator.modulate(0, &grid, &mut floats)).unwrap();
            without_heap(|| modulator.modulate(19, &grid, &mut integers)).unwrap();
            without_heap(|| modulator.modulate(20, &grid, &mut floats)).unwrap_err();
            without_heap(|| modulator.modulate(0, &grid, &mut floats[1..])).unwrap_err();
        }
    }
}

#[test]
fn refusals_allocate_nothing() {
    let valid = grant(Allocation::contiguous(0, 7), McsTable::Qam64, 5, (0, 0, 0));
    let mut faulty = [valid; 4];
    faulty[0].slot = 20;
    faulty[1].transform_precoding = true;
    faulty[2].uci.csi2_bits = 1;
    faulty[3].uci.ack_bits = 1706;
    faulty[3].allocation = Allocation::contiguous(0, 1);
    for grant in &faulty {
        without_heap(|| Plan::new(&CARRIER, grant)).unwrap_err();
    }
    let plan = Plan::new(&CARRIER, &valid).unwrap();
    let (mut transmitter, mut grid) = (Transmitter::new(&CARRIER, 1).unwrap(), CARRIER.grid(1).unwrap());
    without_heap(|| transmitter.transmit(&plan, &Payload::default(), &mut grid)).unwrap_err();
    without_heap(|| transmitter.transmit(&plan, &payload(&plan, &[0; 1000]), &mut [])).unwrap_err();
}

#[test]
fn a_transmitter_for_273_prbs_and_four_layers_takes_under_32_mb() {
    for isa in Isa::available() {
        let (_built, usage) = measure(|| (Transmitter::with_isa(&CARRIER, 4, isa).unwrap(), CARRIER.grid(4).unwrap()));
        println!("{isa:?}: {} bytes with its grid", usage.bytes);
        assert!(usage.bytes < 32_000_000, "{isa:?} takes {usage:?}");
    }
}
