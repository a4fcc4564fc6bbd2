//! The channel models: what must hold of every realisation. The tests beside this compare statistics with theory.

#[cfg(test)]
mod sample_tests;
pub mod samples;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};
use ulphy::lte::Cell;
use ulphy::nr::{Carrier, SubcarrierSpacing};
use ulphy::sim::{Channel, ChannelConfig, Profile};
use ulphy::{CyclicPrefix, Isa, PrbRange};

use crate::{Input, assert_close, assert_same, widen};

const NAMES: [&str; 8] = ["AWGN", "HST1-1340", "TDLA30-10", "TDLB100-400", "TDLC300-65535", "EPA0", "EVA70", "ETU300"];
const UNTOUCHED: Complex32 = Complex32::new(7.0, -7.0);

/// Parses a drawn name, and sends a drawn slot through a drawn channel.
pub fn check(input: &mut Input) {
    check_name(input);
    let link = Link::draw(input);
    let mut plain = ChannelConfig::new(input.pick(&NAMES).parse().unwrap());
    (plain.layers, plain.antennas) = (input.int(1..=4), input.int(1..=4));
    let (seed, slot) = (input.int(0..=u64::MAX), input.size(0..=1_000_000) as u64);
    let sent = input.samples(usize::from(plain.layers) * link.elements());

    let mut config = plain;
    let start = input.int(0..=link.n_prb - 1);
    let prbs = PrbRange::new(start, input.int(1..=link.n_prb - start));
    config.prbs = Some(prbs);
    config.timing_offset_s = 1e-8 * f64::from(input.int(-800..=800i16));
    config.frequency_offset_hz = input.int(-15_000..=15_000i16).into();

    // The channel is linear, so its response to each layer alone gives the rest.
    let mut expected = vec![Complex64::ZERO; usize::from(plain.antennas) * link.elements()];
    for (layer, sent) in widen(&sent).chunks(link.elements()).enumerate() {
        let mut channel = link.channel(&plain, seed);
        channel.skip(slot);
        for (i, gain) in widen(&link.sound(&mut channel, &plain, layer)).into_iter().enumerate() {
            expected[i] += gain * sent[i % sent.len()];
        }
    }
    for (i, expected) in expected.iter_mut().enumerate() {
        let (symbol, subcarrier) = (i % link.elements() / link.subcarriers(), i % link.subcarriers());
        let turns = config.frequency_offset_hz * link.time(slot, symbol) - config.timing_offset_s * link.hz(subcarrier);
        let simulated = (prbs.start..prbs.start + prbs.count).contains(&(subcarrier as u16 / 12));
        *expected = if simulated { *expected * Complex64::cis(TAU * turns) } else { widen(&[UNTOUCHED])[0] };
    }

    for isa in Isa::available() {
        let mut channel = link.channel(&config, !seed).with_isa(isa);
        let mut received = vec![UNTOUCHED; expected.len()];
        channel.skip(3);
        channel.restart(seed);
        channel.skip(slot);
        channel.propagate(&sent, &mut received).unwrap();
        assert_close(&received, &expected, 2e-5, (isa, link, config, slot));

        let quiet = received.clone();
        channel.add_noise(-10.0, &mut received).unwrap();
        let changed: Vec<_> = received.iter().zip(&quiet).map(|(noisy, quiet)| noisy != quiet).collect();
        assert_same(&changed, &quiet.iter().map(|&quiet| quiet != UNTOUCHED).collect::<Vec<_>>(), (isa, link, config));
        assert!(received.iter().all(|element| element.is_finite()));
    }
}

/// Whatever parses must print as a name of the same profile.
fn check_name(input: &mut Input) {
    let mut name: Vec<_> = input.pick(&NAMES).chars().collect();
    for _ in 0..input.int(0..=3) {
        name.insert(input.int(0..=name.len()), char::from(input.int(0..=u8::MAX)));
    }
    match String::from_iter(name).parse::<Profile>() {
        Ok(profile) => assert_eq!(profile.to_string().parse(), Ok(profile)),
        Err(error) => assert_eq!(error.field(), "profile"),
    }
}

/// A carrier, or with no spacing an LTE cell.
#[derive(Clone, Copy, Debug)]
struct Link {
    spacing: Option<SubcarrierSpacing>,
    prefix: CyclicPrefix,
    n_prb: u16,
}

impl Link {
    fn draw(input: &mut Input) -> Self {
        let spacing = (!input.one_in(3)).then(|| SubcarrierSpacing::from_khz(15 << input.int(0..=3)).unwrap());
        let extended = matches!(spacing, None | Some(SubcarrierSpacing::Khz60)) && input.one_in(2);
        let prefix = if extended { CyclicPrefix::Extended } else { CyclicPrefix::Normal };
        Self { spacing, prefix, n_prb: if spacing.is_some() { input.int(1..=5) } else { input.int(6..=7) } }
    }

    fn channel(&self, config: &ChannelConfig, seed: u64) -> Channel {
        let built = match self.spacing {
            Some(spacing) => Channel::nr(&self.carrier(spacing), config, seed),
            None => Channel::lte(&self.cell(), config, seed),
        };
        built.unwrap()
    }

    fn carrier(&self, spacing: SubcarrierSpacing) -> Carrier {
        let mut carrier = Carrier::new(0, spacing, self.n_prb);
        carrier.cyclic_prefix = self.prefix;
        carrier
    }

    fn cell(&self) -> Cell {
        let mut cell = Cell::new(0, self.n_prb);
        cell.cyclic_prefix = self.prefix;
        cell
    }

    /// The next slot's response of every antenna to one layer.
    fn sound(&self, channel: &mut Channel, config: &ChannelConfig, layer: usize) -> Vec<Complex32> {
        let [mut sent, mut received] =
            [config.layers, config.antennas].map(|count| vec![Complex32::ZERO; usize::from(count) * self.elements()]);
        sent[layer * self.elements()..][..self.elements()].fill(Complex32::ONE);
        channel.propagate(&sent, &mut received).unwrap();
        received
    }

    fn subcarriers(&self) -> usize {
        12 * usize::from(self.n_prb)
    }

    fn elements(&self) -> usize {
        self.prefix.symbols() * self.subcarriers()
    }

    fn spacing_hz(&self) -> f64 {
        1e3 * f64::from(self.spacing.map_or(15, SubcarrierSpacing::khz))
    }

    fn hz(&self, subcarrier: usize) -> f64 {
        let shift = if self.spacing.is_some() { 0.0 } else { 0.5 };
        (subcarrier as f64 + shift - 6.0 * f64::from(self.n_prb)) * self.spacing_hz()
    }

    /// The middle of a symbol without its CP, in seconds. Each half millisecond starts with 16 T_s to spare.
    fn time(&self, slot: u64, symbol: usize) -> f64 {
        let (useful, index) = (self.spacing_hz().recip(), slot * self.prefix.symbols() as u64 + symbol as u64);
        let end = match self.prefix {
            CyclicPrefix::Extended => (index + 1) as f64 * 1.25 * useful,
            CyclicPrefix::Normal => {
                let halves = index / (7 * self.spacing_hz() as u64 / 15_000) + 1;
                (index + 1) as f64 * useful * 2192.0 / 2048.0 + halves as f64 * 16.0 / 30.72e6
            }
        };
        end - useful / 2.0
    }
}
