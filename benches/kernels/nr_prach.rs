//! NR preambles on a carrier of 20 MHz: to samples, and from them to the list of preambles.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::nr::prach::{Format, Grant, Plan, Receiver, Transmitter};
use ulphy::nr::{Carrier, OfdmConfig, SubcarrierSpacing};
use ulphy::{Aligned, Complex32, Isa};

pub fn bench(criterion: &mut Criterion) {
    let (carrier, config) = (Carrier::new(1, SubcarrierSpacing::Khz30, 51), OfdmConfig::default());
    let (mut group, mut rng) = (criterion.benchmark_group("nr_prach"), fastrand::Rng::with_seed(0));
    let cases = [(Format::F0, 839, 22, 12), (Format::B4, 139, 0, 14), (Format::A2, 571, 0, 11)];
    for (isa, (format, len, root, zone)) in Isa::available().flat_map(|isa| cases.map(|case| (isa, case))) {
        let mut grant = Grant::new(format, root, zone);
        (grant.sequence_length, grant.preamble) = (Some(len), 32);
        let plan = || Plan::new(&carrier, black_box(&grant)).unwrap();
        let id = |name: &str| BenchmarkId::new(isa.name(), format!("{format}/{len}/{name}"));
        let mut transmitter = Transmitter::with_isa(&carrier, &config, isa).unwrap();
        let mut sent = Aligned::<Complex32>::zeroed(transmitter.samples(&plan()));
        group.bench_function(id("transmit"), |bencher| {
            bencher.iter(|| transmitter.transmit(&plan(), black_box(&mut sent)).unwrap());
        });

        transmitter.transmit(&plan(), &mut sent).unwrap();
        for (name, antennas, noise) in
            [("40dB", 1, 0.0245), ("10dB", 1, 0.775), ("noise", 1, 1e3), ("noise/4rx", 4, 1e3)]
        {
            let (mut receiver, mut received) =
                (Receiver::with_isa(&carrier, &config, antennas, isa).unwrap(), sent.repeat(antennas.into()));
            received.iter_mut().for_each(|sample| *sample += noise * Complex32::new(rng.f32() - 0.5, rng.f32() - 0.5));
            group.bench_function(id(&format!("receive/{name}")), |bencher| {
                bencher.iter(|| receiver.receive(&plan(), black_box(&received)).unwrap().preambles().len());
            });
        }
    }
}
