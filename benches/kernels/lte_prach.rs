//! An LTE PRACH of format 0 on ten roots in a 20 MHz cell: to samples, and from them to the list of preambles.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::lte::prach::{Format, Grant, Plan, Receiver, Transmitter};
use ulphy::lte::{Cell, OfdmConfig};
use ulphy::{Aligned, Complex, Complex32, Isa};

pub fn bench(criterion: &mut Criterion) {
    let (cell, config, mut grant) = (Cell::new(0, 100), OfdmConfig::default(), Grant::new(Format::F0, 22, 12));
    (grant.prb_start, grant.preamble) = (4, 37);
    let (plan, mut group) = (|| Plan::new(&cell, black_box(&grant)).unwrap(), criterion.benchmark_group("lte_prach"));
    for isa in Isa::available() {
        let mut transmitter = Transmitter::with_isa(&cell, &config, isa).unwrap();
        let len = transmitter.samples(&plan());
        let (mut floats, mut fixed) = (Aligned::<Complex32>::zeroed(len), Aligned::<Complex<i16>>::zeroed(len));
        group.bench_function(BenchmarkId::new(isa.name(), "transmit/cf32"), |bencher| {
            bencher.iter(|| transmitter.transmit(&plan(), black_box(&mut floats)).unwrap());
        });
        group.bench_function(BenchmarkId::new(isa.name(), "transmit/ci16"), |bencher| {
            bencher.iter(|| transmitter.transmit(&plan(), black_box(&mut fixed)).unwrap());
        });

        // At 10 dB the roots are searched again for weaker preambles; at 40 dB too little is left for any.
        let (mut receiver, mut rng) =
            (Receiver::with_isa(&cell, &config, 1, isa).unwrap(), fastrand::Rng::with_seed(0));
        for (name, noise) in [("receive/40dB", 0.0245), ("receive/10dB", 0.775), ("receive/noise", 1e3)] {
            transmitter.transmit(&plan(), &mut floats).unwrap();
            floats.iter_mut().for_each(|sample| *sample += noise * Complex32::new(rng.f32() - 0.5, rng.f32() - 0.5));
            group.bench_function(BenchmarkId::new(isa.name(), name), |bencher| {
                bencher.iter(|| receiver.receive(&plan(), black_box(&floats)).unwrap().preambles().len());
            });
        }
    }
}
