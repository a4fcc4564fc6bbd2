//! NR data and control multiplexing over a whole carrier, and its inverse on LLRs.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::nr::pusch::multiplex::{Demand, Layout, Multiplexer, Streams, Symbol};

const SUBCARRIERS: u16 = 12 * 273;

fn plan(reserved: Option<usize>, [ack, csi1, csi2]: [usize; 3]) -> Layout {
    let mut symbols = [Symbol::data(SUBCARRIERS); 14];
    (symbols[2], symbols[11]) = (Symbol::dmrs(0), Symbol::dmrs(0));
    let mut demand = Demand::default();
    (demand.reserved, demand.ack, demand.csi1, demand.csi2) = (reserved, ack, csi1, csi2);
    Layout::new(&symbols, None, &demand).unwrap()
}

pub fn bench(criterion: &mut Criterion) {
    let cases =
        [("light", None, [7, 16, 34]), ("punctured", Some(40), [20, 16, 34]), ("heavy", None, [900, 4000, 4800])];
    let mut group = criterion.benchmark_group("nr_multiplex");
    for (name, reserved, control) in cases {
        let layout = plan(reserved, control);
        let counts = layout.counts();
        group.throughput(Throughput::Elements(layout.elements() as u64));
        group.bench_function(format!("plan/{name}"), |b| b.iter(|| plan(black_box(reserved), black_box(control))));
        for width in [1, 8] {
            let mut multiplexer = Multiplexer::<i8>::new(width).unwrap();
            let [mut data, mut ack, mut csi1, mut csi2, mut codeword] =
                [counts.data, counts.ack, counts.csi1, counts.csi2, layout.elements()].map(|len| vec![1; len * width]);
            group.bench_function(BenchmarkId::new(format!("multiplex/{name}"), width), |b| {
                let streams = Streams::<&[i8]>::new(&data, &ack, &csi1, &csi2);
                b.iter(|| multiplexer.multiplex(&layout, width, streams, black_box(&mut codeword)).unwrap());
            });
            group.bench_function(BenchmarkId::new(format!("demultiplex/{name}"), width), |b| {
                b.iter(|| {
                    let streams = Streams::<&mut [i8]>::new(&mut data, &mut ack, &mut csi1, &mut csi2);
                    multiplexer.demultiplex(&layout, width, black_box(&codeword), streams).unwrap();
                });
            });
        }
    }
    group.finish();
}
