//! The LTE PUSCH from bits to the grid and to samples, with a new RNTI and subframe in each round, and back to bits.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::lte::pusch::{
    Allocation, Codeword, Grant, Hopping, HoppingMode, Laa, PartialMode, Payload, Plan, Precoding, Receiver,
    StartPosition, Timing, Transmitter,
};
use ulphy::lte::{Cell, Modulator, OfdmConfig};
use ulphy::{Complex32, Isa, Modulation};

pub fn bench(criterion: &mut Criterion) {
    let wide = grant(Allocation::contiguous(0, 100), Modulation::Qam64, 75_376, (2, 1, 20));
    bench_grant(criterion, "100prb", Cell::new(1, 100), wide);
    let narrow = grant(Allocation::contiguous(0, 6), Modulation::Qpsk, 600, (1, 0, 0));
    bench_grant(criterion, "6prb", Cell::new(1, 6), narrow);

    let mut precoded = wide;
    precoded.precoding = Some(Precoding::new(4, 13));
    bench_grant(criterion, "100prb_4ports", Cell::new(1, 100), precoded);
    let (mut hopping, mut type_2) = (narrow, Hopping::new(3));
    (type_2.mode, type_2.n_sb) = (HoppingMode::IntraAndInterSubframe, 4);
    hopping.hopping = Some(type_2);
    bench_grant(criterion, "6prb_hopping", Cell::new(1, 50), hopping);

    let mut laa = Laa::default();
    (laa.mode, laa.start) = (PartialMode::Mode1, StartPosition::After25Us);
    let mut interlaced = grant(Allocation::interlaced(&[0, 1, 5, 6]).unwrap(), Modulation::Qam16, 12_216, (0, 1, 64));
    interlaced.timing = Timing::Laa(laa);
    bench_grant(criterion, "laa", Cell::new(1, 100), interlaced);
}

fn grant(allocation: Allocation, modulation: Modulation, block_bits: u32, uci_bits: (u16, u16, u16)) -> Grant {
    let mut grant = Grant::new(70, allocation, Codeword::with_block_bits(modulation, block_bits));
    let uci = &mut grant.uci;
    (uci.ack_bits, uci.ri_bits, uci.cqi_bits) = uci_bits;
    (uci.beta_index.ack, uci.beta_index.ri, uci.beta_index.cqi) = (9, 6, 8);
    grant
}

fn bench_grant(criterion: &mut Criterion, name: &str, cell: Cell, mut grant: Grant) {
    let (block_bits, ports) = Plan::new(&cell, &grant).map(|plan| (plan.block_bits(0), plan.ports())).unwrap();
    let uci = grant.uci;
    let [data, ack, ri, cqi] = [block_bits, uci.ack_bits.into(), uci.ri_bits.into(), uci.cqi_bits.into()]
        .map(|bits| (0..bits.div_ceil(8)).map(|_| fastrand::u8(..)).collect::<Vec<_>>());
    let payload = Payload::new(&data).with_ack(&ack).with_csi(&ri, &cqi);
    let mut next_plan = || {
        (grant.rnti, grant.subframe) = (grant.rnti.wrapping_add(1), (grant.subframe + 1) % 10);
        Plan::new(&cell, black_box(&grant)).unwrap()
    };
    let (mut grid, plane_len) = (cell.grid(ports).unwrap(), cell.symbols() * cell.subcarriers());

    let mut group = criterion.benchmark_group(format!("lte_pusch/{name}"));
    group.bench_function("plan", |bencher| bencher.iter(&mut next_plan));
    group.throughput(Throughput::Elements(block_bits as u64));
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&cell, 1, isa).unwrap();
        group.bench_function(BenchmarkId::new(isa.name(), "grid"), |bencher| {
            bencher.iter(|| transmitter.transmit(&next_plan(), &payload, black_box(&mut grid)).unwrap());
        });
        let mut modulator = Modulator::with_isa(&cell, &OfdmConfig::default(), isa).unwrap();
        let mut samples = vec![Complex32::ZERO; modulator.subframe_samples()];
        group.bench_function(BenchmarkId::new(isa.name(), "waveform"), |bencher| {
            bencher.iter(|| {
                let plan = next_plan();
                transmitter.transmit(&plan, &payload, &mut grid).unwrap();
                for port in grid.chunks_exact(plane_len) {
                    modulator.modulate_from(plan.onset(), port, black_box(&mut samples)).unwrap();
                }
            });
        });
        let (mut receiver, mut out, sent) = (Receiver::with_isa(&cell, 1, 1, isa).unwrap(), data.clone(), next_plan());
        transmitter.transmit(&sent, &payload, &mut grid).unwrap();
        group.bench_function(BenchmarkId::new(isa.name(), "receive"), |bencher| {
            bencher.iter(|| {
                let plan = Plan::new(&cell, black_box(sent.grant())).unwrap();
                assert!(
                    receiver
                        .receive(&plan, black_box(&grid[..plane_len]))
                        .unwrap()
                        .data(0, &mut out, None)
                        .unwrap()
                        .passed
                );
            });
        });
    }
}
