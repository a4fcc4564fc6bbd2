//! The LTE uplink shared channel from a transport block to labels, planning included.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::SLACK;
use ulphy::internals::lte::ulsch::{Coding, Encoder, Segmentation};
use ulphy::{Isa, Modulation};

/// Name, TBS, redundancy version, modulation and REs.
const CASES: [(&str, usize, u8, Modulation, usize); 6] = [
    ("100prb_64qam", 75_376, 0, Modulation::Qam64, 14_400),
    ("100prb_64qam_rv2", 75_376, 2, Modulation::Qam64, 14_400),
    ("100prb_16qam", 19_848, 0, Modulation::Qam16, 14_400),
    ("100prb_qpsk_repeated", 2_792, 0, Modulation::Qpsk, 14_400),
    ("6prb_qpsk", 600, 0, Modulation::Qpsk, 864),
    ("1prb_qpsk", 16, 0, Modulation::Qpsk, 144),
];

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lte_ulsch");
    for (name, block_bits, rv, modulation, elements) in CASES {
        let (mut data, mut labels) = (vec![0; block_bits / 8], vec![0; elements + SLACK]);
        fastrand::Rng::with_seed(1).fill(&mut data);
        group.throughput(Throughput::Elements(elements as u64));
        for isa in Isa::available() {
            let mut encoder = Encoder::new(isa, elements);
            group.bench_function(BenchmarkId::new(name, isa), |bencher| {
                bencher.iter(|| {
                    let segmentation = Segmentation::new("data", black_box(block_bits)).unwrap();
                    let coding = Coding::new(segmentation, rv, modulation, 1, black_box(elements)).unwrap();
                    encoder.encode(&coding, black_box(&data), black_box(&mut labels));
                });
            });
        }
    }
}
