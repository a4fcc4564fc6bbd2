//! A UCI field of either standard from LLRs to payload: clean, and noise alone, which takes the longest way.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::internals::bits::SLACK;
use ulphy::internals::{lte, nr};
use ulphy::{Isa, Modulation};

const MODULATION: Modulation = Modulation::Qam256;

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("uci_decoding");
    // With 8 bits a symbol, LTE's labels are packed bits too.
    for isa in Isa::available() {
        for (bits, symbols) in [(2, 24), (11, 40), (16, 16), (40, 40), (100, 125), (nr::uci::MAX_BITS, 1000)] {
            let coding = nr::uci::Coding::new("uci", bits, 8 * symbols, MODULATION).expect("the payload fits");
            let (mut payload, mut packed) = (random_payload(bits), vec![0; symbols + SLACK]);
            nr::uci::Encoder::new(isa, 8 * symbols).encode(&coding, &payload, &mut packed);
            let mut decoder = nr::uci::Decoder::new(isa);
            for (name, llrs) in receptions(&packed[..symbols]) {
                let id = BenchmarkId::new(isa.name(), format!("nr {bits} in {symbols} {name}"));
                group.bench_function(id, |bencher| {
                    bencher.iter(|| decoder.decode(&coding, black_box(&llrs), &mut payload))
                });
            }
        }
        for (bits, symbols) in [(20, 50), (64, 50), (lte::uci::MAX_BITS, 3000)] {
            let code = lte::uci::Code::for_ack(bits, None);
            let (mut payload, mut packed) = (random_payload(bits), vec![0; symbols + SLACK]);
            lte::uci::Encoder::new(isa, symbols).encode(code, &payload, bits, MODULATION, symbols, &mut packed);
            let mut decoder = lte::uci::Decoder::new(isa);
            for (name, llrs) in receptions(&packed[..symbols]) {
                let id = BenchmarkId::new(isa.name(), format!("lte {bits} in {symbols} {name}"));
                group.bench_function(id, |bencher| {
                    bencher.iter(|| decoder.decode(code, black_box(&llrs), bits, MODULATION, &mut payload));
                });
            }
        }
    }
}

fn random_payload(bits: usize) -> Vec<u8> {
    (0..bits.div_ceil(8)).map(|_| fastrand::u8(..)).collect()
}

fn receptions(packed: &[u8]) -> [(&'static str, Vec<i8>); 2] {
    let (mut rng, bits) = (fastrand::Rng::with_seed(1), 0..8 * packed.len());
    let clean = bits.clone().map(|at| if packed[at / 8] >> (at % 8) & 1 == 1 { -40 } else { 40 }).collect();
    [("clean", clean), ("noise", bits.map(|_| rng.i8(-8..=8)).collect())]
}
