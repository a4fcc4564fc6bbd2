//! The channel on samples.

use ulphy::Complex32;
use ulphy::lte::Cell;
use ulphy::sim::{ChannelConfig, Impairments, SampleChannel, Tone};

use super::without_heap;

#[test]
fn only_the_first_burst_allocates() {
    let (config, mut impairments) = (ChannelConfig::new("ETU70".parse().unwrap()), Impairments::NONE);
    (impairments.leakage_dbc, impairments.tone) = (Some(-25.0), Some(Tone::new(1e4, 0.0)));
    let mut channel = SampleChannel::lte(&Cell::new(0, 6), 128, &config, &impairments, 0).unwrap();
    let (sent, mut received) = ([Complex32::ONE; 300], [Complex32::ZERO; 300]);
    channel.propagate(&sent, &mut received).unwrap();
    without_heap(|| {
        channel.restart(1);
        channel.propagate(&sent, &mut received).and_then(|()| channel.add_noise(0.0, &mut received))
    })
    .unwrap();
}
