//! OFDM modulation of one layer's slot.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::nr::{Carrier, Modulator, OfdmConfig, SubcarrierSpacing};
use ulphy::{Complex, Complex32, Isa, Sample};

pub fn bench(criterion: &mut Criterion) {
    let full = Complex32::new(0.5, -0.5);
    bench_format::<Complex32>(criterion, "ofdm/cf32", full, false);
    bench_format::<Complex<i16>>(criterion, "ofdm/ci16", full, false);
    bench_format::<Complex32>(criterion, "ofdm/windowed_cf32", full, true);
    bench_format::<Complex<i16>>(criterion, "ofdm/windowed_ci16", full, true);
    bench_format::<Complex32>(criterion, "ofdm/empty", Complex32::ZERO, false);
}

fn bench_format<S: Sample>(criterion: &mut Criterion, name: &str, element: Complex32, windowing: bool) {
    let mut config = OfdmConfig::default();
    config.windowing = windowing;
    let mut group = criterion.benchmark_group(name);
    for n_prb in [51, 273] {
        let carrier = Carrier::new(0, SubcarrierSpacing::Khz30, n_prb);
        let mut grid = carrier.grid(1).unwrap();
        grid.fill(element);
        for isa in Isa::available() {
            let mut modulator = Modulator::with_isa(&carrier, &config, isa).unwrap();
            let mut samples = vec![S::default(); modulator.max_slot_samples()];
            group.throughput(Throughput::Elements(samples.len() as u64));
            group.bench_function(BenchmarkId::new(isa.name(), format!("{n_prb}prb")), |bencher| {
                bencher.iter(|| modulator.modulate(0, black_box(&grid), black_box(&mut samples)).unwrap());
            });
        }
    }
    group.finish();
}
