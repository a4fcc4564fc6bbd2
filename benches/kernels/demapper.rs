//! Soft demapping and descrambling.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::{SLACK, llr};
use ulphy::internals::receive::demapper::demap;
use ulphy::{Aligned, Complex32, Isa};
use ulphy_checks::MODULATIONS;

/// Twelve OFDM symbols of 273 PRB.
const COUNT: usize = 39_312;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("demapper");
    group.throughput(Throughput::Elements(COUNT as u64));
    let (mut points, mut sinr) = (Aligned::zeroed(COUNT + SLACK), Aligned::zeroed(COUNT + SLACK));
    points.fill_with(|| Complex32::new(2.0 * fastrand::f32() - 1.0, 2.0 * fastrand::f32() - 1.0));
    sinr.fill(300.0);
    let mut out = Aligned::zeroed(8 * COUNT + SLACK);
    let sequence: Vec<u8> = (0..COUNT + SLACK).map(|_| fastrand::u8(..)).collect();
    for isa in Isa::available() {
        for modulation in MODULATIONS {
            group.bench_function(BenchmarkId::new(format!("{modulation:?}"), isa), |b| {
                b.iter(|| demap(isa, modulation, COUNT, &points, &sinr, black_box(&mut out)));
            });
        }
        group.bench_function(BenchmarkId::new("descramble", isa), |b| {
            b.iter(|| llr::descramble(isa, &sequence, 2, 8 * COUNT, black_box(&mut out)));
        });
    }
}
