//! CRCs of a large transport block, of one of its code blocks and of UCI.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::Isa;
use ulphy::internals::coding::crc::{Crc, Polynomial};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("crc");
    let cases =
        [(Polynomial::Crc24A, 36_897), (Polynomial::Crc24B, 1025), (Polynomial::Crc16, 100), (Polynomial::Crc11, 5)];
    for (polynomial, len) in cases {
        let bytes: Vec<u8> = (0..len).map(|_| fastrand::u8(..)).collect();
        group.throughput(Throughput::Bytes(len));
        for isa in Isa::available() {
            let crc = Crc::new(isa, polynomial);
            group.bench_function(BenchmarkId::new(isa.name(), len), |bencher| {
                bencher.iter(|| black_box(crc).checksum(black_box(&bytes)));
            });
        }
    }
}
