//! The LTE uplink shared channel from LLRs to a transport block: rate recovery, turbo decoding and CRCs.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::SLACK;
use ulphy::internals::bits::llr::{Llr, MAX};
use ulphy::internals::lte::ulsch::{Coding, Decoder, Encoder, Segmentation};
use ulphy::internals::receive::transport_block::Decoding;
use ulphy::{Isa, Modulation};

/// Name, TBS, modulation, REs, and whether the signal is there. Noise takes every iteration.
const CASES: [(&str, usize, Modulation, usize, bool); 6] = [
    ("100prb_64qam", 75_376, Modulation::Qam64, 14_176, true),
    ("100prb_64qam_noise", 75_376, Modulation::Qam64, 14_176, false),
    ("100prb_16qam", 19_848, Modulation::Qam16, 14_400, true),
    ("100prb_qpsk_repeated", 2_792, Modulation::Qpsk, 14_400, true),
    ("6prb_qpsk", 600, Modulation::Qpsk, 864, true),
    ("1prb_qpsk", 16, Modulation::Qpsk, 144, true),
];

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("lte_ulsch_decoder");
    for (name, block_bits, modulation, elements, is_sent) in CASES {
        let coding = Coding::new(Segmentation::new("data", block_bits).unwrap(), 0, modulation, 1, elements).unwrap();
        let (mut block, mut labels) = (vec![0; block_bits / 8], vec![0; elements + SLACK]);
        let mut rng = fastrand::Rng::with_seed(1);
        rng.fill(&mut block);
        match is_sent {
            true => Encoder::new(Isa::best(), elements).encode(&coding, &block, &mut labels),
            false => rng.fill(&mut labels),
        }
        let to_llrs =
            |label: u8| (0..modulation.bits_per_symbol()).map(move |i| [MAX, -MAX][usize::from(label >> i & 1)]);
        let llrs: Vec<Llr> = labels.into_iter().flat_map(to_llrs).collect();
        group.throughput(Throughput::Elements(block_bits as u64));
        for isa in Isa::available() {
            let mut decoder = Decoder::with_isa(isa);
            group.bench_function(BenchmarkId::new(name, isa), |bencher| {
                bencher.iter(|| {
                    let outcome =
                        decoder.decode(&coding, black_box(&llrs), Decoder::DEFAULT_ITERATIONS, None, &mut block);
                    assert_eq!(outcome.unwrap().passed, is_sent);
                });
            });
        }
    }
}
