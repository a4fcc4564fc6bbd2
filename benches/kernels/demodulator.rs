//! Demodulation of one antenna's NR slot and LTE subframe, with a fixed FFT window and with one that follows.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::{Complex, Complex32, Isa, Sample, lte, nr};

pub fn bench(criterion: &mut Criterion) {
    bench_format::<Complex32>(criterion, "demodulator/cf32");
    bench_format::<Complex<i16>>(criterion, "demodulator/ci16");
}

fn bench_format<S: Sample>(criterion: &mut Criterion, name: &str) {
    let mut group = criterion.benchmark_group(name);
    let (carrier, cell) = (nr::Carrier::new(0, nr::SubcarrierSpacing::Khz30, 273), lte::Cell::new(0, 100));
    for isa in Isa::available() {
        let mut demodulator = nr::Demodulator::with_isa(&carrier, &nr::OfdmConfig::default(), isa).unwrap();
        let (mut samples, mut grid) = (vec![S::default(); demodulator.max_slot_samples()], carrier.grid(1).unwrap());
        grid.fill_with(point);
        nr::Modulator::new(&carrier, &nr::OfdmConfig::default()).unwrap().modulate(0, &grid, &mut samples).unwrap();
        group.bench_function(BenchmarkId::new(isa.name(), "nr_273prb_following"), |bencher| {
            bencher.iter(|| demodulator.demodulate_antennas(0, black_box(&[&samples]), black_box(&mut grid)).unwrap());
        });
        group.bench_function(BenchmarkId::new(isa.name(), "nr_273prb"), |bencher| {
            bencher.iter(|| demodulator.demodulate(0, black_box(&samples), black_box(&mut grid)).unwrap());
        });
        let mut demodulator = lte::Demodulator::with_isa(&cell, &lte::OfdmConfig::default(), isa).unwrap();
        let (mut samples, mut grid) = (vec![S::default(); demodulator.subframe_samples()], cell.grid(1).unwrap());
        grid.fill_with(point);
        lte::Modulator::new(&cell, &lte::OfdmConfig::default()).unwrap().modulate(&grid, &mut samples).unwrap();
        group.bench_function(BenchmarkId::new(isa.name(), "lte_100prb_following"), |bencher| {
            bencher.iter(|| demodulator.demodulate_antennas(black_box(&[&samples]), black_box(&mut grid)).unwrap());
        });
        group.bench_function(BenchmarkId::new(isa.name(), "lte_100prb"), |bencher| {
            bencher.iter(|| demodulator.demodulate(black_box(&samples), black_box(&mut grid)).unwrap());
        });
    }
}

fn point() -> Complex32 {
    Complex32::from_polar(0.1, std::f32::consts::TAU * fastrand::f32())
}
