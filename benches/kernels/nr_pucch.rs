//! The NR PUCCH from grant to grid, with a new slot and RNTI at every round, and from grid to bits. Planning is timed too.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::{
    Combiner, Detection, Format, Format1, Format2, Format3, Grant, Occ, Payload, Plan, Receiver, Resource, Transmitter,
};
use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
use ulphy::sim::{Channel, ChannelConfig, Profile};
use ulphy::{Complex32, Isa};

fn workloads() -> [(&'static str, Carrier, Grant); 4] {
    let contiguous = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    let mut interlaced = contiguous;
    interlaced.interlaced = true;
    let interlace = Allocation::interlaced(Interlaces::new(&[1]).unwrap(), interlaced.bandwidth_part());
    let (one, two) = (Format::One(Format1::new(3, 1)), Format::Two(Format2::default()));
    let mut three = Format3::default();
    three.occ = Some(Occ { length: 2, index: 1 });
    let grant = |allocation, symbols, format, bits| {
        Grant::new(0x4601, Resource::new(allocation, SymbolRange::new(14 - symbols, symbols), format), bits)
    };
    [
        ("format1", contiguous, grant(Allocation::contiguous(0, 1), 14, one, 2)),
        ("format2", contiguous, grant(Allocation::contiguous(0, 10), 2, two, 40)),
        ("format1_interlaced", interlaced, grant(interlace, 14, one, 2)),
        ("format3_interlaced", interlaced, grant(interlace, 14, Format::Three(three), 100)),
    ]
}

pub fn bench(criterion: &mut Criterion) {
    transmit(criterion);
    receive(criterion);
    detect_all(criterion);
}

/// Six users of one PRB: on time, and so late that they must be separated.
fn detect_all(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_pucch_users");
    let [(_, carrier, mut grant), ..] = workloads();
    let plans = [0, 1, 4, 5, 8, 9].map(|shift| {
        grant.resource.format = Format::One(Format1::new(shift, 0));
        Plan::new(&carrier, &grant).unwrap()
    });
    for (name, slope) in [("on_time", 0.0), ("late", -0.15)] {
        let ([mut one, mut grid], mut detections) =
            ([(); 2].map(|()| carrier.grid(1).unwrap()), [Detection::default(); 6]);
        for plan in plans.iter().skip(1).step_by(2) {
            Transmitter::new(&carrier).unwrap().transmit(plan, &Payload::new(&[0x40]), &mut one).unwrap();
            (0..grid.len()).for_each(|at| grid[at] += one[at] * Complex32::cis(slope * (at % 12) as f32));
        }
        Channel::nr(&carrier, &ChannelConfig::new(Profile::Awgn), 0).unwrap().add_noise(10.0, &mut grid).unwrap();
        for isa in Isa::available() {
            let mut receiver = Receiver::with_isa(&carrier, 1, isa).unwrap();
            group.bench_function(BenchmarkId::new(isa.name(), name), |bencher| {
                bencher
                    .iter(|| receiver.detect_all(&plans, &[], black_box(&grid), black_box(&mut detections)).unwrap());
            });
        }
    }
    group.finish();
}

fn receive(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_pucch_receiver");
    for (name, carrier, grant) in workloads() {
        let (mut bits, mut grid) = (vec![0xb3; grant.uci_bits.div_ceil(8).into()], carrier.grid(1).unwrap());
        let plan = Plan::new(&carrier, &grant).unwrap();
        Transmitter::new(&carrier).unwrap().transmit(&plan, &Payload::new(&bits), &mut grid).unwrap();
        Channel::nr(&carrier, &ChannelConfig::new(Profile::Awgn), 0).unwrap().add_noise(10.0, &mut grid).unwrap();
        for isa in Isa::available() {
            let mut receiver = Receiver::with_isa(&carrier, 1, isa).unwrap();
            group.bench_function(BenchmarkId::new(isa.name(), name), |bencher| {
                bencher.iter(|| {
                    let plan = Plan::new(black_box(&carrier), black_box(&grant)).unwrap();
                    let reception = receiver.receive(&plan, black_box(&grid)).unwrap();
                    assert!(reception.uci(black_box(&mut bits)).unwrap().is_reliable());
                });
            });
            let mut combiner = Combiner::new();
            group.bench_function(BenchmarkId::new(isa.name(), format!("{name}_two_slots")), |bencher| {
                bencher.iter(|| {
                    combiner.clear();
                    receiver.add_repetition(&plan, black_box(&grid), &mut combiner).unwrap();
                    let reception = receiver.receive_repetition(&plan, black_box(&grid), &mut combiner).unwrap();
                    assert!(reception.uci(black_box(&mut bits)).unwrap().is_reliable());
                });
            });
        }
    }
    group.finish();
}

fn transmit(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_pucch");
    for (name, carrier, mut grant) in workloads() {
        let (bits, mut grid) = (vec![0xb3; grant.uci_bits.div_ceil(8).into()], carrier.grid(1).unwrap());
        for isa in Isa::available() {
            let mut transmitter = Transmitter::with_isa(&carrier, isa).unwrap();
            group.bench_function(BenchmarkId::new(isa.name(), name), |bencher| {
                bencher.iter(|| {
                    (grant.slot, grant.rnti) = ((grant.slot + 1) % 20, grant.rnti.wrapping_add(1));
                    let plan = Plan::new(black_box(&carrier), black_box(&grant)).unwrap();
                    transmitter.transmit(&plan, &Payload::new(black_box(&bits)), black_box(&mut grid)).unwrap();
                });
            });
        }
    }
    group.finish();
}
