//! A field of LTE UCI from payload to labels.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::SLACK;
use ulphy::internals::lte::uci::{Code, Encoder, MAX_BITS};
use ulphy::{Isa, Modulation};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lte_uci");
    for (name, code, bits, symbols) in [
        ("ack", Code::for_ack(2, None), 2, 48),
        ("bundled ack", Code::for_ack(2, Some(2)), 2, 48),
        ("ack", Code::for_ack(20, None), 20, 200),
        ("aul", Code::AUL, 26, 1200),
        ("cqi", Code::for_cqi(11), 11, 100),
        ("cqi", Code::for_cqi(192), 192, 720),
        ("cqi", Code::for_cqi(MAX_BITS), MAX_BITS, 14_400),
    ] {
        let payload: Vec<u8> = (0..bits.div_ceil(8)).map(|_| fastrand::u8(..)).collect();
        let mut labels = vec![0; symbols + SLACK];
        group.throughput(Throughput::Elements(symbols as u64));
        for isa in Isa::available() {
            let mut encoder = Encoder::new(isa, symbols);
            group.bench_function(BenchmarkId::new(isa.name(), format!("{name} {bits} in {symbols}")), |bencher| {
                bencher.iter(|| {
                    encoder.encode(code, black_box(&payload), bits, Modulation::Qam16, symbols, black_box(&mut labels));
                });
            });
        }
    }
}
