//! The uplink shared channel from a transport block to labels, planning included.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::SLACK;
use ulphy::internals::nr::ulsch::{Coding, Encoder, Segmentation};
use ulphy::nr::pusch::CodeRate;
use ulphy::{Isa, Modulation};

/// Name, TBS, R × 1024, RV, modulation and REs.
const CASES: [(&str, usize, f64, u8, Modulation, usize); 6] = [
    ("273prb_256qam", 303_240, 948.0, 0, Modulation::Qam256, 40_950),
    ("273prb_256qam_rv3", 303_240, 948.0, 3, Modulation::Qam256, 40_950),
    ("273prb_64qam", 135_296, 567.0, 0, Modulation::Qam64, 40_950),
    ("273prb_qpsk_repeated", 9_480, 120.0, 0, Modulation::Qpsk, 40_950),
    ("4prb_qpsk", 368, 308.0, 0, Modulation::Qpsk, 600),
    ("1prb_qpsk", 24, 120.0, 0, Modulation::Qpsk, 144),
];

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_ulsch");
    for (name, block_bits, rate, rv, modulation, elements) in CASES {
        let rate = CodeRate::from_x1024(rate).unwrap();
        let (mut data, mut labels) = (vec![0; block_bits / 8], vec![0; elements + SLACK]);
        fastrand::Rng::with_seed(1).fill(&mut data);
        group.throughput(Throughput::Elements(elements as u64));
        for isa in Isa::available() {
            let mut encoder = Encoder::new(isa, elements);
            group.bench_function(BenchmarkId::new(name, isa), |bencher| {
                bencher.iter(|| {
                    let segmentation = Segmentation::new(black_box(block_bits), rate, None).unwrap();
                    let coding = Coding::new(segmentation, rv, None, modulation, 1, black_box(elements)).unwrap();
                    encoder.encode(&coding, black_box(&data), black_box(&mut labels));
                });
            });
        }
    }
}
