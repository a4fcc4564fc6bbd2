//! The LTE PUSCH and SC-FDMA.

use ulphy::lte::pusch::{
    Allocation, Autonomous, Codeword, Grant, Hopping, Laa, McsTable, Overflow, PartialMode, Payload, Plan, Precoding,
    Receiver, Slot, Subslot, Timing, Transmitter, UpPts,
};
use ulphy::lte::{Cell, Modulator, OfdmConfig};
use ulphy::{Complex, Complex32, HarqBuffer, Isa, Modulation};

use super::without_heap;

const CELL: Cell = Cell::new(1, 100);

fn grant(timing: Timing, allocation: Allocation, index: u8, uci_bits: (u16, u16, u16)) -> Grant {
    let mut grant = Grant::new(0x4601, allocation, Codeword::new(McsTable::Qam64.mcs(index).unwrap()));
    (grant.subframe, grant.timing) = (1, timing);
    (grant.uci.ack_bits, grant.uci.ri_bits, grant.uci.cqi_bits) = uci_bits;
    grant
}

fn mode_1() -> Grant {
    let mut laa = Laa::default();
    laa.mode = PartialMode::Mode1;
    let mut grant = grant(Timing::Laa(laa), Allocation::interlaced(&[3]).unwrap(), 5, (0, 2, 200));
    grant.uci.overflow = Overflow::Drop;
    grant
}

/// Grants that between them take every timing, every code and every size of transform precoding.
fn grants() -> Vec<Grant> {
    let all = Allocation::contiguous(0, 100);
    let mut widest = grant(Timing::Subframe, all, 28, (1024, 1024, 8192));
    (widest.codeword.modulation, widest.codeword.layers) = (Modulation::Qam256, 2);
    widest.second_codeword = Some(widest.codeword);

    let mut control_only = grant(Timing::Subframe, Allocation::hopping(0, 4, 96), 0, (2, 1, 40));
    (control_only.codeword, control_only.uci.ack_bundled) = (Codeword::control_only(Modulation::Qpsk), Some(2));

    let mut subslot = grant(Timing::Subslot(Subslot::new(1, 0b11)), all, 20, (5, 15, 11));
    subslot.dmrs.ifdma = true;
    let slot = grant(Timing::Slot(Slot::new(1)), all, 10, (15, 5, 12));
    let up_pts = grant(Timing::UpPts(UpPts::new(4)), all, 10, (1, 1, 4));
    let interlaces = Allocation::interlaced(&[1, 6]).unwrap();
    let autonomous = grant(Timing::Autonomous(Autonomous::default()), interlaces, 10, (0, 0, 0));

    let (mut precoded, mut four_layers) = (autonomous, slot);
    (precoded.precoding, four_layers.codeword.layers) = (Some(Precoding::new(4, 17)), 4);
    let clustered = grant(Timing::Subframe, Allocation::from_cluster_field(100, 0).unwrap(), 10, (1, 0, 0));
    let (mut hopping, mut type_2) =
        (grant(Timing::Subframe, Allocation::contiguous(0, 6), 5, (1, 0, 0)), Hopping::new(3));
    type_2.n_sb = 4;
    hopping.hopping = Some(type_2);

    let sizes = (1..=100).filter(|&prbs| 30u64.pow(8).is_multiple_of(prbs)).zip(0..).map(|(prbs, turn)| {
        let mut grant = grant(Timing::Subframe, Allocation::contiguous(0, prbs as u16), turn % 29, (1, 0, 0));
        (grant.dmrs.group_hopping, grant.dmrs.sequence_hopping) = (turn % 2 == 0, true);
        grant
    });
    let timings = [widest, control_only, subslot, slot, up_pts, autonomous, mode_1()];
    timings.into_iter().chain([precoded, four_layers, clustered, hopping]).chain(sizes).collect()
}

fn payload<'a>(plan: &Plan, bytes: &'a [u8]) -> Payload<'a> {
    let uci = plan.grant().uci;
    let [ack, ri, cqi] = [uci.ack_bits, uci.ri_bits, uci.cqi_bits].map(|bits| &bytes[..bits.div_ceil(8).into()]);
    let [data, second_data] = [0, 1].map(|q| &bytes[..plan.block_bits(q) / 8]);
    Payload::new(data).with_second_data(second_data).with_ack(ack).with_csi(ri, cqi)
}

#[test]
fn planning_and_transmitting_allocate_nothing() {
    let (grants, bytes, mut codeword) = (grants(), vec![0x5a; 30_000], vec![0; 30_000]);
    let mut grid = CELL.grid(4).unwrap();
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&CELL, 4, isa).unwrap();
        for grant in &grants {
            without_heap(|| {
                let plan = Plan::new(&CELL, grant)?;
                let payload = payload(&plan, &bytes);
                let grid = &mut grid[..plan.grid_len()];
                transmitter.transmit(&plan, &payload, grid)?;
                if plan.late_onset().is_some() {
                    transmitter.withhold_first_slot(&plan, grid)?;
                }
                transmitter.codeword(&plan, &payload, 0, &mut codeword[..plan.codeword_bits(0).div_ceil(8)])
            })
            .unwrap();
        }
    }
}

#[test]
fn receiving_allocates_nothing() {
    let (bytes, mut out, mut grid) = (vec![0x5a; 30_000], vec![0; 30_000], CELL.grid(4).unwrap());
    let (mut transmitter, mut harq) = (Transmitter::new(&CELL, 4).unwrap(), HarqBuffer::new(200_000).unwrap());
    let mut receiver = Receiver::new(&CELL, 4, 4).unwrap();
    receiver.set_max_iterations(1).unwrap();
    for grant in &grants()[..24] {
        let plan = Plan::new(&CELL, grant).unwrap();
        let sent = payload(&plan, &bytes);
        grid.clear();
        transmitter.transmit(&plan, &sent, &mut grid[..plan.grid_len()]).unwrap();
        let outcomes = without_heap(|| {
            harq.clear();
            let mut reception = receiver.receive(&plan, &grid).unwrap();
            [
                reception.read_aul_uci().is_ok(),
                reception.ack(&mut out[..sent.ack.len()]).is_ok(),
                reception.ri(&mut out[..sent.ri.len()]).is_ok(),
                reception.cqi(&mut out[..sent.cqi.len()]).is_ok(),
                reception.data(0, &mut out[..sent.data.len()], Some(&mut harq)).is_ok(),
                reception.data(1, &mut out[..sent.second_data.len()], None).is_ok(),
            ]
        });
        let fields = [sent.ack, sent.ri, sent.cqi, sent.data, sent.second_data].map(|field| !field.is_empty());
        assert_eq!((outcomes[0], &outcomes[1..]), (plan.aul_uci().payload_bits > 0, &fields[..]));
    }
}

#[test]
fn sc_fdma_allocates_nothing() {
    let mut grid = CELL.grid(1).unwrap();
    grid.fill(Complex32::ONE);
    let onset = Plan::new(&CELL, &mode_1()).unwrap().late_onset().unwrap();
    for isa in Isa::available() {
        let mut modulator = Modulator::with_isa(&CELL, &OfdmConfig::default(), isa).unwrap();
        let mut floats = vec![Complex32::ZERO; modulator.subframe_samples()];
        let mut integers = vec![Complex::<i16>::ZERO; floats.len()];
        without_heap(|| modulator.modulate(&grid, &mut floats)).unwrap();
        without_heap(|| modulator.modulate_from(onset, &grid, &mut integers)).unwrap();
        without_heap(|| modulator.modulate(&grid, &mut floats[1..])).unwrap_err();
    }
}

#[test]
fn refusals_allocate_nothing() {
    let mut faulty = [mode_1(); 3];
    faulty[0].subframe = 10;
    faulty[1].allocation = Allocation::contiguous(0, 10);
    faulty[2].uci.overflow = Overflow::Refuse;
    for grant in &faulty {
        without_heap(|| Plan::new(&CELL, grant)).unwrap_err();
    }
    let plan = Plan::new(&CELL, &mode_1()).unwrap();
    let (mut transmitter, mut grid) = (Transmitter::new(&CELL, 1).unwrap(), CELL.grid(1).unwrap());
    without_heap(|| transmitter.transmit(&plan, &Payload::default(), &mut grid)).unwrap_err();
    without_heap(|| transmitter.transmit(&plan, &payload(&plan, &[0; 1000]), &mut [])).unwrap_err();
}
