//! Channel estimation from two DM-RS, and equalisation of a slot's twelve data symbols; and what each
//! impairment adds to the way from the grid to LLRs.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::internals::bits::SLACK;
use ulphy::{Aligned, Complex32, Hints, Isa, Modulation};
use ulphy_checks::estimate::{SYMBOLS, Scene};
use ulphy_checks::pusch_radio::{Air, Pusch};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("estimate");
    for (prbs, layers, antennas) in [(4, 1, 1), (273, 1, 1), (273, 1, 2), (273, 4, 4)] {
        let paths = &[(0.0, 0.0), (200e-9, -3.0)];
        let scene = Scene { layers, antennas, paths, doppler: 100.0, noise: 1e-3, ..Scene::new(prbs) };
        let (received, len) = (scene.receive(), scene.subcarriers());
        let mut sent = vec![vec![Complex32::ZERO; len]; SYMBOLS * layers];
        for (index, sent) in sent.iter_mut().enumerate() {
            received.write_sent(index / layers, index % layers, sent);
        }
        let (mut points, mut sinr) = (Aligned::zeroed(layers * len + SLACK), Aligned::zeroed(layers * len + SLACK));
        let (view, pilots) = (received.view(), scene.pilots());
        for isa in Isa::available() {
            let mut estimator = scene.estimator(isa);
            let id = |step: &str| BenchmarkId::new(isa.name(), format!("{step}/{prbs}prb_{layers}x{antennas}"));
            let mut reference = |symbol: usize, layer: usize, out: &mut [Complex32]| {
                out.copy_from_slice(&sent[symbol * layers + layer])
            };
            estimator.estimate(&view, &pilots, &Hints::default(), &mut reference);
            group.bench_function(id("channel"), |bencher| {
                bencher.iter(|| estimator.estimate(black_box(&view), &pilots, &Hints::default(), &mut reference));
            });
            group.bench_function(id("equalize"), |bencher| {
                bencher.iter(|| {
                    for symbol in scene.data_symbols() {
                        estimator.equalize(&view, symbol, black_box(&mut points), &mut sinr);
                    }
                });
            });
            group.bench_function(id("equalize_spread"), |bencher| {
                bencher.iter(|| {
                    for symbol in scene.data_symbols() {
                        black_box(estimator.equalize_spread(&view, symbol, &mut points));
                    }
                });
            });
        }
    }
    group.finish();
    bench_impairments(criterion);
}

fn bench_impairments(criterion: &mut Criterion) {
    let (mut group, clean) = (criterion.benchmark_group("impaired"), Air { antennas: 4, ..Air::new(25.0) });
    let mut leaky = clean;
    leaky.impairments.leakage_dbc = Some(-20.0);
    let airs = [
        ("clean", clean),
        ("cfo", Air { cfo_hz: 1340.0, ..clean }),
        ("leakage", leaky),
        ("interferer", Air { profile: "TDLA30-10", interferer_db: Some(0.0), ..clean }),
    ];
    let (nr, lte) = (Pusch::nr_grant(15, Modulation::Qam16, 0.5), Pusch::lte_grant(15, Modulation::Qam16, 0.5));
    for (standard, pusch) in [("nr", Pusch::nr(&nr)), ("lte", Pusch::lte(&lte))] {
        for (name, air) in airs {
            let (slot, mut receiver) = (pusch.send(&air, 1), pusch.receiver(air.antennas, Isa::best()));
            group.bench_function(BenchmarkId::new(standard, name), |bencher| {
                bencher.iter(|| receiver.demodulate(black_box(&slot), &Hints::default()));
            });
        }
    }
    group.finish();
}
