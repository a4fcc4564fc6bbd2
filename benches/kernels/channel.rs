//! One slot of 106 PRB through a channel to two antennas, on the grid and on samples.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion};
use ulphy::nr::{Carrier, SubcarrierSpacing};
use ulphy::sim::{Channel, ChannelConfig, Impairments, SampleChannel};
use ulphy::{Complex32, Isa};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("channel");
    let carrier = Carrier::new(0, SubcarrierSpacing::Khz30, 106);
    let (mut sent, mut received) = (carrier.grid(1).unwrap(), carrier.grid(2).unwrap());
    sent.fill(Complex32::I);
    let configure = |name: &str| {
        let mut config = ChannelConfig::new(name.parse().unwrap());
        config.antennas = 2;
        config
    };
    let build = |name: &str| Channel::nr(&carrier, &configure(name), 0).unwrap();
    for name in ["AWGN", "TDLC300-100"] {
        for isa in Isa::available() {
            let mut channel = build(name).with_isa(isa);
            group.bench_function(BenchmarkId::new(name, isa), |b| {
                b.iter(|| channel.propagate(&sent, black_box(&mut received)).unwrap());
            });
        }
    }
    let mut channel = build("TDLC300-100");
    group.bench_function("restart", |b| b.iter(|| channel.restart(black_box(1))));
    group.bench_function("noise", |b| b.iter(|| channel.add_noise(10.0, black_box(&mut received)).unwrap()));

    let (sent, mut received) = (vec![Complex32::I; 15 * 2048], vec![Complex32::ZERO; 2 * 15 * 2048]);
    let build = |name: &str| SampleChannel::nr(&carrier, 2048, &configure(name), &Impairments::NONE, 0).unwrap();
    for name in ["AWGN", "TDLC300-100", "HST3-NR500-3334"] {
        for isa in Isa::available() {
            let mut channel = build(name).with_isa(isa);
            group.bench_function(BenchmarkId::new(format!("samples/{name}"), isa), |b| {
                b.iter(|| channel.propagate(&sent, black_box(&mut received)).unwrap());
            });
        }
    }
    let mut channel = build("AWGN");
    group.bench_function("samples/noise", |b| b.iter(|| channel.add_noise(10.0, black_box(&mut received)).unwrap()));
}
