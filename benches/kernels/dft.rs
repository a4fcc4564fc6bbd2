//! Our FFT against `rustfft` on twelve symbols, at each length in use. The planner's choice rests on this.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::Aligned;
use ulphy::internals::signal::dft::{Direction, Planner};
use ulphy::{Complex32, Isa, TransformPrecoder};

const BLOCKS: usize = 12;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("dft");
    let precoding = (1..=275).filter(|&prbs| TransformPrecoder::supports(prbs)).map(|prbs| 12 * usize::from(prbs));
    for len in precoding.chain([128, 256, 512, 1024, 2048, 4096]) {
        let input = vec![Complex32::new(0.5, -0.5); BLOCKS * len];
        let mut output = input.clone();
        group.throughput(Throughput::Elements(input.len() as u64));
        for isa in Isa::available() {
            let mut planner = Planner::new(isa);
            let Some(ours) = planner.plan_ours(len, Direction::Forward) else { continue };
            for (name, dft) in [("ours", ours), ("rustfft", planner.plan_general(len, Direction::Forward))] {
                let mut scratch = Aligned::zeroed(dft.scratch_len());
                group.bench_function(BenchmarkId::new(isa.name(), format!("{len}/{name}")), |bencher| {
                    bencher.iter(|| {
                        for (input, output) in black_box(&input).chunks(len).zip(output.chunks_mut(len)) {
                            dft.run(input, black_box(output), &mut scratch);
                        }
                    });
                });
            }
        }
    }
    group.finish();
}
