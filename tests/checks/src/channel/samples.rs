//! The channel on samples: a tone on any subcarrier meets the gain that the channel on the grid gives that subcarrier.

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};
use ulphy::sim::{ChannelConfig, Impairments, SampleChannel};
use ulphy::{Error, Isa};

use super::Link;
use crate::{Input, widen};

const NAMES: [&str; 7] = ["AWGN", "TDLA30-10", "TDLB100-400", "TDLC300-1200", "EPA0", "ETU300", "HST3-NR500-3334"];
pub(super) const FFT_SIZE: usize = 128;

/// Sends a slot of one tone on each port through a drawn channel.
pub fn check(input: &mut Input) {
    let link = Link::draw(input);
    let mut config = ChannelConfig::new(input.pick(&NAMES).parse().unwrap());
    (config.layers, config.antennas) = (input.size(1..=4) as u8, input.size(1..=8) as u8);
    config.timing_offset_s = 1e-8 * f64::from(input.int(-800..=800i16)) * f64::from(input.int(0..=1u8));
    config.frequency_offset_hz = f64::from(input.int(-15_000..=15_000i16)) * f64::from(input.int(0..=1u8));
    let (seed, slot) = (input.int(0..=u64::MAX), 8 * input.size(0..=100_000) as u64);
    let (rate_hz, len) = (link.spacing_hz() * FFT_SIZE as f64, 15 * FFT_SIZE - input.int(0..=70));
    let subcarriers: Vec<_> = (0..config.layers).map(|_| input.int(0..=link.subcarriers() - 1)).collect();
    let tone = |subcarrier: usize, at: usize| Complex64::cis(TAU * link.hz(subcarrier) * at as f64 / rate_hz);
    let sent = subcarriers.iter().flat_map(|&subcarrier| (0..len).map(move |at| tone(subcarrier, at)));
    let sent: Vec<_> = sent.map(|sample| Complex32::new(sample.re as f32, sample.im as f32)).collect();

    let response = |port| {
        let mut channel = link.channel(&config, seed);
        channel.skip(slot);
        widen(&link.sound(&mut channel, &config, port))
    };
    let responses: Vec<_> = (0..subcarriers.len()).map(response).collect();
    for isa in Isa::available() {
        let mut channel = link.sample_channel(&config, &Impairments::NONE, !seed).unwrap().with_isa(isa);
        let mut received = vec![Complex32::ONE; usize::from(config.antennas) * len];
        channel.skip(3);
        channel.restart(seed);
        channel.skip(slot);
        channel.propagate(&sent, &mut received).unwrap();
        for (antenna, samples) in widen(&received).chunks(len).enumerate() {
            // The tones start and end within the delays' reach of the other symbols.
            for symbol in 2..link.prefix.symbols() - 2 {
                let at = (link.time(0, symbol) * rate_hz).round() as usize;
                let row = antenna * link.elements() + symbol * link.subcarriers();
                let expected: Complex64 =
                    responses.iter().zip(&subcarriers).map(|(all, &k)| all[row + k] * tone(k, at)).sum();
                assert!(
                    (samples[at] - expected).norm() < 0.015,
                    "{} for {expected}: {isa} {link:?} {config:?}",
                    samples[at]
                );
            }
        }
    }
}

impl Link {
    pub(super) fn sample_channel(
        &self,
        config: &ChannelConfig,
        impairments: &Impairments,
        seed: u64,
    ) -> Result<SampleChannel, Error> {
        match self.spacing {
            Some(spacing) => SampleChannel::nr(&self.carrier(spacing), FFT_SIZE, config, impairments, seed),
            None => SampleChannel::lte(&self.cell(), FFT_SIZE, config, impairments, seed),
        }
    }
}
