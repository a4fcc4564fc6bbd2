//! Codebook precoding of a slot of 273 PRBs onto four antenna ports.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::signal::PrbAllocation;
use ulphy::internals::signal::codebook::Matrix;
use ulphy::{Aligned, Complex32, Isa};

const SYMBOLS: usize = 14;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("codebook");
    let prbs = PrbAllocation::contiguous([0; 2], 273);
    let len = prbs.subcarriers();
    let (symbol, mut grid) = (Aligned::<Complex32>::zeroed(4 * len), Aligned::<Complex32>::zeroed(4 * SYMBOLS * len));
    group.throughput(Throughput::Elements(grid.len() as u64));
    for layers in [1, 2, 4] {
        // Every layer reaches every port, which costs the most.
        let matrix =
            Matrix::new(4, &[[Complex32::ONE, Complex32::I, -Complex32::ONE, -Complex32::I]; 4][..layers], 0.5);
        for isa in Isa::available() {
            group.bench_function(BenchmarkId::new(isa.name(), format!("{layers}layers")), |bencher| {
                bencher.iter(|| {
                    for first in (0..SYMBOLS * len).step_by(len) {
                        matrix.apply(isa, black_box(&symbol), (&prbs, 0), black_box(&mut grid[first..]), SYMBOLS * len);
                    }
                });
            });
        }
    }
    group.finish();
}
