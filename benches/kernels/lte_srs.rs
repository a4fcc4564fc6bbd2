//! The LTE SRS from grant to grid, in a new subframe at every round, and from grid to channel. Planning is timed too.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::Isa;
use ulphy::lte::Cell;
use ulphy::lte::srs::{Grant, Plan, Receiver, Transmitter};
use ulphy::sim::{Channel, ChannelConfig, Profile};

const CELL: Cell = Cell::new(1, 100);

/// Each is received on an antenna for each port.
fn workloads() -> [(&'static str, Grant); 3] {
    [("96_prbs", 0, 1), ("96_prbs_4_ports", 0, 4), ("4_prbs_hopping", 3, 1)].map(|(name, b_srs, ports)| {
        let mut grant = Grant::periodic(0, 0);
        (grant.freq_hopping.b_srs, grant.nrof_srs_ports, grant.group_hopping) = (b_srs, ports, true);
        (name, grant)
    })
}

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lte_srs");
    for (name, mut grant) in workloads() {
        let mut grid = CELL.grid(grant.nrof_srs_ports).unwrap();
        for isa in Isa::available() {
            let mut transmitter = Transmitter::with_isa(&CELL, isa).unwrap();
            group.bench_function(BenchmarkId::new(format!("transmit/{isa}"), name), |bencher| {
                bencher.iter(|| {
                    (grant.frame, grant.subframe) = ((grant.frame + 1) % 1024, (grant.subframe + 2) % 10);
                    let plan = Plan::new(black_box(&CELL), black_box(&grant)).unwrap();
                    transmitter.transmit(&plan, black_box(&mut grid)).unwrap();
                });
            });

            grid.clear();
            transmitter.transmit(&Plan::new(&CELL, &grant).unwrap(), &mut grid).unwrap();
            let mut config = ChannelConfig::new(Profile::Awgn);
            config.antennas = grant.nrof_srs_ports;
            Channel::lte(&CELL, &config, 0).unwrap().add_noise(10.0, &mut grid).unwrap();
            let mut receiver = Receiver::with_isa(&CELL, config.antennas, isa).unwrap();
            group.bench_function(BenchmarkId::new(format!("receive/{isa}"), name), |bencher| {
                bencher.iter(|| {
                    let plan = Plan::new(black_box(&CELL), black_box(&grant)).unwrap();
                    assert!(receiver.receive(&plan, black_box(&grid)).unwrap().measurements().detected);
                });
            });
        }
    }
    group.finish();
}
