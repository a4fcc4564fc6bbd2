//! The uplink shared channel from LLRs to a transport block: without errors, near its limit, and beyond it.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput};
use ulphy::internals::bits::SLACK;
use ulphy::internals::nr::ulsch::{Coding, Decoder, Encoder, Segmentation};
use ulphy::internals::receive::transport_block::Decoding;
use ulphy::nr::pusch::CodeRate;
use ulphy::{HarqBuffer, Isa, Modulation};

/// Name, TBS, R × 1024, modulation, REs, and a mean LLR that takes several iterations.
const CASES: [(&str, usize, f64, Modulation, usize, f32); 4] = [
    ("273prb_256qam", 303_240, 948.0, Modulation::Qam256, 40_950, 46.0),
    ("273prb_64qam", 135_296, 567.0, Modulation::Qam64, 40_950, 14.0),
    ("4prb_qpsk", 368, 308.0, Modulation::Qpsk, 600, 7.0),
    ("1prb_qpsk", 24, 120.0, Modulation::Qpsk, 144, 4.0),
];

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("nr_ulsch_decoder");
    for (name, block_bits, rate, modulation, elements, noisy) in CASES {
        let segmentation = Segmentation::new(block_bits, CodeRate::from_x1024(rate).unwrap(), None).unwrap();
        let coding = Coding::new(segmentation, 0, None, modulation, 1, elements).unwrap();
        let (mut block, mut labels) = (vec![0; block_bits / 8], vec![0; elements + SLACK]);
        fastrand::Rng::with_seed(1).fill(&mut block);
        Encoder::new(Isa::best(), elements).encode(&coding, &block, &mut labels);
        group.throughput(Throughput::Elements(block_bits as u64));
        for (link, mean) in [("clean", 1000.0), ("noisy", noisy), ("lost", noisy / 4.0)] {
            let llrs = soften(&labels, modulation, mean);
            for isa in Isa::available() {
                let mut decoder = Decoder::with_isa(isa);
                group.bench_function(BenchmarkId::new(format!("{name}_{link}"), isa), |bencher| {
                    bencher.iter(|| {
                        decoder.decode(&coding, black_box(&llrs), Decoder::DEFAULT_ITERATIONS, None, &mut block)
                    });
                });
            }
        }
        // A spoiled transmission, and a sound one that has to displace it.
        let (mut decoder, mut harq) = (Decoder::new(), HarqBuffer::new(block_bits).unwrap());
        let transmissions = [1, 0].map(|shift| soften(&labels[shift..], modulation, 1000.0));
        group.bench_function(format!("{name}_after_a_spoiled_one"), |bencher| {
            bencher.iter(|| {
                harq.clear();
                transmissions.each_ref().map(|llrs| {
                    decoder.decode(&coding, black_box(llrs), Decoder::DEFAULT_ITERATIONS, Some(&mut harq), &mut block)
                })
            });
        });
    }
}

/// True LLRs from a Gaussian channel, whose variance in these units is eight times their `mean`.
fn soften(labels: &[u8], modulation: Modulation, mean: f32) -> Vec<i8> {
    let mut rng = fastrand::Rng::with_seed(2);
    let bits = labels.iter().flat_map(|label| (0..modulation.bits_per_symbol()).map(move |i| label >> i & 1));
    bits.map(|bit| {
        let noise = (0..12).map(|_| rng.f32() - 0.5).sum::<f32>() * (8.0 * mean).sqrt();
        (mean * (1.0 - 2.0 * f32::from(bit)) + noise).round().clamp(-63.0, 63.0) as i8
    })
    .collect()
}
