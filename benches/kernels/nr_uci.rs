//! A field of NR UCI from payload to coded bits, planning included.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::SLACK;
use ulphy::internals::nr::uci::{Coding, Encoder, MAX_BITS};
use ulphy::{Isa, Modulation};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_uci");
    for (bits, coded_bits) in [(2, 96), (11, 320), (40, 320), (100, 1000), (MAX_BITS, 16_384), (100, 1_000_000)] {
        let payload: Vec<u8> = (0..bits.div_ceil(8)).map(|_| fastrand::u8(..)).collect();
        let mut packed = vec![0; coded_bits / 8 + SLACK];
        group.throughput(Throughput::Elements(coded_bits as u64));
        for isa in Isa::available() {
            let mut encoder = Encoder::new(isa, coded_bits);
            group.bench_function(BenchmarkId::new(isa.name(), format!("{bits} in {coded_bits}")), |bencher| {
                bencher.iter(|| {
                    let coding = Coding::new("uci", black_box(bits), black_box(coded_bits), Modulation::Qam16);
                    encoder.encode(&coding.expect("the payload fits"), &payload, black_box(&mut packed));
                });
            });
        }
    }
}
