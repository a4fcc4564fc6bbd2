//! SC-FDMA modulation of one layer's subframe.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::lte::{Cell, Modulator, OfdmConfig};
use ulphy::{Complex, Complex32, Isa, Sample};

pub fn bench(criterion: &mut Criterion) {
    bench_format::<Complex32>(criterion, "lte_ofdm/cf32", false);
    bench_format::<Complex<i16>>(criterion, "lte_ofdm/ci16", false);
    bench_format::<Complex<i16>>(criterion, "lte_ofdm/windowed_ci16", true);
}

fn bench_format<S: Sample>(criterion: &mut Criterion, name: &str, windowing: bool) {
    let mut config = OfdmConfig::default();
    config.windowing = windowing;
    let mut group = criterion.benchmark_group(name);
    for n_prb in [6, 75, 100] {
        let cell = Cell::new(0, n_prb);
        let mut grid = cell.grid(1).unwrap();
        grid.fill(Complex32::new(0.5, -0.5));
        for isa in Isa::available() {
            let mut modulator = Modulator::with_isa(&cell, &config, isa).unwrap();
            let mut samples = vec![S::default(); modulator.subframe_samples()];
            group.throughput(Throughput::Elements(samples.len() as u64));
            group.bench_function(BenchmarkId::new(isa.name(), format!("{n_prb}prb")), |bencher| {
                bencher.iter(|| modulator.modulate(black_box(&grid), black_box(&mut samples)).unwrap());
            });
        }
    }
}
