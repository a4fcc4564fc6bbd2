//! Benchmarks of the LTE channel interleaver, its UCI insertion and their inverses.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::lte::pusch::interleave::{Counts, Interleaver, Layout, Matrix, Streams};
use ulphy::lte::pusch::{Autonomous, Subslot, Timing};
use ulphy::{CyclicPrefix, Isa};

/// A layout whose data takes all that its UCI leaves.
fn plan(timing: &Timing, prbs: u16, [ri, ack, confined]: [usize; 3]) -> Layout {
    let matrix = Matrix::new(CyclicPrefix::Normal, timing, false, prbs).unwrap();
    Layout::new(matrix, Counts::new(matrix.rows() * matrix.columns() - ri - confined, ri, ack, confined)).unwrap()
}

pub fn bench(criterion: &mut Criterion) {
    let cases: [(_, _, _, _, &[usize]); 5] = [
        ("100prb", Timing::Subframe, 100, [50, 102, 0], &[1, 2, 4, 6, 8, 12, 16]),
        ("6prb", Timing::Subframe, 6, [6, 10, 0], &[1]),
        ("full_uci", Timing::Subframe, 100, [4800, 4800, 0], &[1]),
        ("subslot", Timing::Subslot(Subslot::new(0, 0)), 100, [50, 102, 0], &[1]),
        ("autonomous", Timing::Autonomous(Autonomous::default()), 100, [0, 0, 6005], &[1]),
    ];
    let mut group = criterion.benchmark_group("lte_interleave");
    for (name, timing, prbs, control, widths) in cases {
        let layout = plan(&timing, prbs, control);
        let (counts, entries) = (layout.counts(), layout.matrix().rows() * layout.matrix().columns());
        group.throughput(Throughput::Elements(entries as u64));
        group.bench_function(format!("plan/{name}"), |b| b.iter(|| plan(black_box(&timing), prbs, black_box(control))));
        for (isa, &width) in Isa::available().flat_map(|isa| widths.iter().map(move |width| (isa, width))) {
            let id = |kernel| BenchmarkId::new(format!("{kernel}/{name}/{isa}"), width);
            let mut interleaver = Interleaver::with_isa(prbs, isa).unwrap();
            let lens = [counts.data, counts.ri, counts.ack, counts.confined, entries].map(|len| len * width);

            let [data, ri, ack, confined, mut columns] = lens.map(|len| vec![1; len]);
            let streams = Streams::<&[u8]>::new(&data, &ri, &ack, &confined);
            group.bench_function(id("interleave"), |b| {
                b.iter(|| interleaver.interleave(&layout, width, streams, black_box(&mut columns)).unwrap());
            });
            group.bench_function(id("insert_control"), |b| {
                b.iter(|| interleaver.insert_control(&layout, width, &ri, &ack, black_box(&mut columns)).unwrap());
            });

            let [mut data, mut ri, mut ack, mut confined, columns] = lens.map(|len| vec![1; len]);
            group.bench_function(id("deinterleave"), |b| {
                b.iter(|| {
                    let streams = Streams::<&mut [i8]>::new(&mut data, &mut ri, &mut ack, &mut confined);
                    interleaver.deinterleave(&layout, width, black_box(&columns), streams).unwrap();
                });
            });
            group.bench_function(id("extract_control"), |b| {
                b.iter(|| interleaver.extract_control(&layout, width, black_box(&columns), &mut ri, &mut ack).unwrap());
            });
        }
    }
}
