//! A 20 MHz recording from its bytes to its results: decoding, searching through noise, and resampling.
//!
//! The throughput is in the recording's samples, so real time is its sample rate.

use std::io::sink;

use criterion::{Criterion, Throughput};
use ulphy::Isa;
use ulphy::job::Runner;
use ulphy::recording::{Metadata, Overrides, Playback, Recording, SampleFormat, Sequence};

const JOBS: [(&str, &str, u64); 2] = [
    ("lte", r#"{"channel": "lte-pusch", "cell": {"n_prb": 100}, "mcs": {"index": 20}}"#, 50),
    ("nr", r#"{"channel": "nr-pusch", "carrier": {"n_prb": 51}, "mcs": {"index": 20}}"#, 100),
];

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("recording");
    group.sample_size(10);
    let mut runner = Runner::new(Isa::best());
    for (name, job, slots) in JOBS {
        let sequence = || Sequence::new(job.parse().unwrap()).unwrap();
        let mut signal = Vec::new();
        runner.record(&mut sequence(), &Recording::new(slots, SampleFormat::Ci16), &mut signal, sink(), || ()).unwrap();
        let mut rng = fastrand::Rng::with_seed(1);
        let noise: Vec<_> = (0..signal.len() / 2).flat_map(|_| rng.i16(-300..300).to_le_bytes()).collect();
        for (work, data, rate) in
            [("decode", &signal, None), ("search", &noise, None), ("resample_and_search", &noise, Some(25e6))]
        {
            let mut overrides = Overrides::default();
            overrides.sample_rate_hz = rate;
            let metadata = Metadata::raw("ci16".parse().unwrap(), &overrides).unwrap();
            let mut playback = Playback::of(metadata, Some(sequence())).unwrap();
            group.throughput(Throughput::Elements(data.len() as u64 / 4));
            group.bench_function(format!("{work}/{name}"), |bencher| {
                bencher.iter(|| {
                    runner
                        .play(&mut playback, &data[..])
                        .flatten()
                        .map(|report| report.to_string().len())
                        .sum::<usize>()
                });
            });
        }
    }
    group.finish();
}
