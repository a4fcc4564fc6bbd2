//! The NR SRS from grant to grid, from grid to channel, and from channel to rank and TPMI. Planning is timed too.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::nr::srs::{Grant, Plan, PrecodingLimits, Receiver, Transmitter};
use ulphy::nr::{Carrier, SequenceHopping, SubcarrierSpacing};
use ulphy::sim::{Channel, ChannelConfig, Profile};
use ulphy::{Complex32, Isa};

const CARRIER: Carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 273);

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_srs");
    for (name, b_srs, ports, symbols) in
        [("272_prbs_4_ports", 0, 4, 1), ("16_prbs_4_repeats", 1, 2, 4), ("4_prbs", 3, 1, 1)]
    {
        let mut grant = Grant::periodic(63, 1, 0);
        (grant.freq_hopping.b_srs, grant.nrof_srs_ports, grant.resource_mapping.nrof_symbols) = (b_srs, ports, symbols);
        grant.group_or_sequence_hopping = SequenceHopping::Group;
        let (plan, mut config) =
            (|| Plan::new(black_box(&CARRIER), black_box(&grant)).unwrap(), ChannelConfig::new(Profile::Awgn));
        config.antennas = ports;
        for isa in Isa::available() {
            let id = |step: &str| BenchmarkId::new(format!("{step}/{isa}"), name);
            let (mut transmitter, mut flat) =
                (Transmitter::with_isa(&CARRIER, isa).unwrap(), CARRIER.grid(ports).unwrap());
            transmitter.transmit(&plan(), &mut flat).unwrap();
            group.bench_function(id("transmit"), |bencher| {
                bencher.iter(|| transmitter.transmit(&plan(), black_box(&mut flat)))
            });

            // An echo that is 0.8 µs late calls for the adaptive filter.
            let (mut echoed, mut receiver) = (flat.clone(), Receiver::with_isa(&CARRIER, ports, isa).unwrap());
            for row in echoed.chunks_exact_mut(CARRIER.subcarriers()) {
                (0u16..).zip(row).for_each(|(k, element)| *element *= 1.0 + 0.5 * Complex32::cis(-0.15 * f32::from(k)));
            }
            for (step, mut grid) in [("receive", flat), ("receive_echo", echoed)] {
                Channel::nr(&CARRIER, &config, 0).unwrap().add_noise(30.0, &mut grid).unwrap();
                assert!(receiver.receive(&plan(), &grid).unwrap().measurements().detected);
                group.bench_function(id(step), |bencher| {
                    bencher.iter(|| receiver.receive(&plan(), black_box(&grid)).is_ok())
                });
            }
            let (limits, estimate) = (PrecodingLimits::default(), receiver.estimate());
            group
                .bench_function(id("select_precoding"), |bencher| bencher.iter(|| limits.select(black_box(&estimate))));
        }
    }
    group.finish();
}
