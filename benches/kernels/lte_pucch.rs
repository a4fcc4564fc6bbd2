//! The LTE PUCCH from grant to grid, and from grid to bits for one user and for a full PRB. Planning is timed too.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::Isa;
use ulphy::lte::Cell;
use ulphy::lte::pucch::{Format, Grant, Payload, Plan, Receiver, Reception, Transmitter};
use ulphy::sim::{Channel, ChannelConfig, Profile};

const CELL: Cell = Cell::new(1, 100);
/// Each with its format, its bits of CSI, and the users of a PRB.
const WORKLOADS: [(&str, Format, u8, u16); 4] = [
    ("format1a", Format::OneA, 0, 18),
    ("format2", Format::Two, 4, 12),
    ("format2b", Format::TwoB, 11, 12),
    ("format3", Format::Three, 21, 5),
];

fn payload(grant: &Grant) -> Payload<'static> {
    let bytes = |bits: u8| &[0xb3; 3][..bits.div_ceil(8).into()];
    Payload::default().with_ack(bytes(grant.ack_bits)).with_cqi(bytes(grant.cqi_bits))
}

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lte_pucch");
    for (isa, (name, format, cqi_bits, users)) in Isa::available().flat_map(|isa| WORKLOADS.map(|it| (isa, it))) {
        let grants = Vec::from_iter((0..users).map(|resource| {
            let mut grant = Grant::new(70 + resource, format, resource);
            (grant.cqi_bits, grant.config.delta_pucch_shift) = (cqi_bits, 2);
            grant
        }));
        let (mut transmitter, mut one) = (Transmitter::with_isa(&CELL, isa).unwrap(), CELL.grid(1).unwrap());
        let mut grant = grants[0];
        group.bench_function(BenchmarkId::new(isa.name(), format!("transmit/{name}")), |bencher| {
            bencher.iter(|| {
                (grant.subframe, grant.rnti) = ((grant.subframe + 1) % 10, grant.rnti.wrapping_add(1));
                let plan = Plan::new(black_box(&CELL), black_box(&grant)).unwrap();
                transmitter.transmit(&plan, black_box(&payload(&grant)), black_box(&mut one)).unwrap();
            });
        });

        let mut receiver = Receiver::with_isa(&CELL, 1, isa).unwrap();
        for grants in [&grants[..1], &grants] {
            let (mut grid, mut plans) = (CELL.grid(1).unwrap(), Vec::new());
            for grant in grants {
                transmitter.transmit(&Plan::new(&CELL, grant).unwrap(), &payload(grant), &mut one).unwrap();
                grid.iter_mut().zip(one.iter()).for_each(|(sum, value)| *sum += value);
            }
            Channel::lte(&CELL, &ChannelConfig::new(Profile::Awgn), 0).unwrap().add_noise(10.0, &mut grid).unwrap();
            let mut receptions = vec![Reception::default(); grants.len()];
            group.bench_function(BenchmarkId::new(isa.name(), format!("receive/{name}/{}", grants.len())), |bencher| {
                bencher.iter(|| {
                    plans.clear();
                    plans.extend(grants.iter().map(|grant| Plan::new(black_box(&CELL), black_box(grant)).unwrap()));
                    receiver.receive_all(&plans, black_box(&grid), &mut receptions).unwrap();
                    assert!(receptions.iter().all(|reception| reception.verdict().is_reliable()));
                });
            });
        }
    }
    group.finish();
}
