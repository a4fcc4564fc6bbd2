//! A PUSCH of either standard, modulated, sent through a channel on samples, and demodulated.

use num_complex::Complex32;
use ulphy::sim::{ChannelConfig, Impairments, SampleChannel};
use ulphy::{Hints, Isa, Measurements, Modulation, lte, nr};

const CARRIER: nr::Carrier = nr::Carrier::new(1, nr::SubcarrierSpacing::Khz30, 15);
const CELL: lte::Cell = lte::Cell::new(1, 15);

/// What happens between the UE and the grid.
#[derive(Clone, Copy, Debug)]
pub struct Air {
    /// The channel model's name.
    pub profile: &'static str,
    /// The receive antennas.
    pub antennas: u8,
    /// The SNR of an RE.
    pub snr_db: f32,
    /// The UE's frequency offset.
    pub cfo_hz: f64,
    /// Leakage, a tone and unequal noise.
    pub impairments: Impairments,
    /// The power of another cell's UE on the same PRBs, beside ours.
    pub interferer_db: Option<f32>,
    /// A UE without an offset, 6 dB stronger, on the PRBs above ours but one.
    pub has_neighbour: bool,
    /// The demodulator's window advance, if not its default.
    pub advance: Option<usize>,
}

impl Air {
    /// White noise on two antennas.
    pub fn new(snr_db: f32) -> Self {
        let (impairments, interferer_db, advance) = (Impairments::NONE, None, None);
        Self {
            profile: "AWGN",
            antennas: 2,
            snr_db,
            cfo_hz: 0.0,
            impairments,
            interferer_db,
            has_neighbour: false,
            advance,
        }
    }
}

/// What was sent, and what the antennas received.
pub struct Slot {
    /// The transport block.
    pub data: Vec<u8>,
    /// By antenna, symbol and subcarrier.
    pub grid: Vec<Complex32>,
}

/// A planned PUSCH on a carrier of 15 PRBs.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Pusch {
    Nr(Box<nr::pusch::Plan>),
    Lte(Box<lte::pusch::Plan>),
}

/// Its receiver.
#[allow(missing_docs)]
pub enum Rx<'a> {
    Nr(Box<nr::pusch::Receiver>, &'a nr::pusch::Plan),
    Lte(Box<lte::pusch::Receiver>, &'a lte::pusch::Plan),
}

impl Pusch {
    /// The lowest `prbs` at about this code `rate`.
    pub fn nr_grant(prbs: u16, modulation: Modulation, rate: f64) -> nr::pusch::Grant {
        let rate = nr::pusch::CodeRate::from_x1024((1024.0 * rate).round() as _).unwrap();
        nr::pusch::Grant::new(0x4601, nr::Allocation::contiguous(0, prbs), nr::pusch::Mcs::new(modulation, rate))
    }

    /// The same in LTE, with a size that needs no filler bits in a single code block.
    pub fn lte_grant(prbs: u16, modulation: Modulation, rate: f64) -> lte::pusch::Grant {
        let bits = (rate * f64::from(144 * prbs) * modulation.bits_per_symbol() as f64) as u32;
        let codeword = lte::pusch::Codeword::with_block_bits(modulation, bits / 64 * 64 - 24);
        lte::pusch::Grant::new(70, lte::pusch::Allocation::contiguous(0, prbs), codeword)
    }

    /// Plans an NR grant.
    pub fn nr(grant: &nr::pusch::Grant) -> Self {
        Self::Nr(nr::pusch::Plan::new(&CARRIER, grant).unwrap().into())
    }

    /// Plans an LTE grant.
    pub fn lte(grant: &lte::pusch::Grant) -> Self {
        Self::Lte(lte::pusch::Plan::new(&CELL, grant).unwrap().into())
    }

    /// The subcarrier spacing.
    pub fn spacing_hz(&self) -> f64 {
        if matches!(self, Self::Nr(_)) { 30e3 } else { 15e3 }
    }

    fn layers(&self) -> u8 {
        match self {
            Self::Nr(plan) => plan.grant().layers,
            Self::Lte(plan) => plan.layers(),
        }
    }

    /// The same grant in cell 8, or else the top two PRBs of this cell.
    fn other(&self, is_interferer: bool) -> Self {
        match self {
            Self::Nr(plan) if is_interferer => {
                let carrier = nr::Carrier::new(8, CARRIER.spacing, CARRIER.n_prb);
                Self::Nr(nr::pusch::Plan::new(&carrier, plan.grant()).unwrap().into())
            }
            Self::Lte(plan) if is_interferer => {
                Self::Lte(lte::pusch::Plan::new(&lte::Cell::new(8, CELL.n_prb), plan.grant()).unwrap().into())
            }
            Self::Nr(_) => {
                let mut grant = Self::nr_grant(2, Modulation::Qpsk, 0.5);
                grant.allocation = nr::Allocation::contiguous(13, 2);
                Self::nr(&grant)
            }
            Self::Lte(_) => {
                let mut grant = Self::lte_grant(2, Modulation::Qpsk, 0.5);
                grant.allocation = lte::pusch::Allocation::contiguous(13, 2);
                Self::lte(&grant)
            }
        }
    }

    /// A random transport block, and each layer's samples.
    fn modulate(&self, seed: u64) -> (Vec<u8>, Vec<Complex32>) {
        let (mut rng, layers) = (fastrand::Rng::with_seed(seed), self.layers());
        let mut bytes = |bits: usize| (0..bits / 8).map(|_| rng.u8(..)).collect::<Vec<_>>();
        match self {
            Self::Nr(plan) => {
                let (data, mut grid) = (bytes(plan.block_bits()), CARRIER.grid(layers).unwrap());
                let mut transmitter = nr::pusch::Transmitter::new(plan.carrier(), layers).unwrap();
                transmitter.transmit(plan, &nr::pusch::Payload::new(&data), &mut grid).unwrap();
                let mut modulator = nr::Modulator::new(&CARRIER, &Default::default()).unwrap();
                let len = modulator.slot_samples(0).unwrap();
                let mut samples = vec![Complex32::ZERO; usize::from(layers) * len];
                for (layer, samples) in grid.chunks(14 * CARRIER.subcarriers()).zip(samples.chunks_mut(len)) {
                    modulator.modulate(0, layer, samples).unwrap();
                }
                (data, samples)
            }
            Self::Lte(plan) => {
                let (data, mut grid) = (bytes(plan.block_bits(0)), CELL.grid(1).unwrap());
                let mut transmitter = lte::pusch::Transmitter::new(plan.cell(), 1).unwrap();
                transmitter.transmit(plan, &lte::pusch::Payload::new(&data), &mut grid).unwrap();
                let mut modulator = lte::Modulator::new(&CELL, &Default::default()).unwrap();
                let mut samples = vec![Complex32::ZERO; modulator.subframe_samples()];
                modulator.modulate(&grid, &mut samples).unwrap();
                (data, samples)
            }
        }
    }

    fn channel(&self, air: &Air, seed: u64) -> SampleChannel {
        let mut config = ChannelConfig::new(air.profile.parse().unwrap());
        (config.layers, config.antennas, config.frequency_offset_hz) = (self.layers(), air.antennas, air.cfo_hz as _);
        match self {
            Self::Nr(_) => SampleChannel::nr(&CARRIER, 256, &config, &air.impairments, seed),
            Self::Lte(_) => SampleChannel::lte(&CELL, 256, &config, &air.impairments, seed),
        }
        .unwrap()
    }

    /// Sends a random transport block through `air`.
    pub fn send(&self, air: &Air, seed: u64) -> Slot {
        let ((data, sent), mut channel) = (self.modulate(seed), self.channel(air, seed));
        let len = sent.len() / usize::from(self.layers());
        let mut received = vec![Complex32::ZERO; usize::from(air.antennas) * len];
        channel.propagate(&sent, &mut received).unwrap();
        let plain = Air { cfo_hz: 0.0, impairments: Impairments::NONE, ..*air };
        for (is_interferer, power_db) in [(true, air.interferer_db), (false, air.has_neighbour.then_some(6.0))] {
            if let Some(power_db) = power_db {
                let other = self.other(is_interferer);
                other.channel(&plain, !seed).superimpose(&other.modulate(!seed).1, power_db, &mut received).unwrap();
            }
        }
        channel.add_noise(air.snr_db, &mut received).unwrap();

        let mut grid = vec![Complex32::ZERO; usize::from(air.antennas) * 14 * CARRIER.subcarriers()];
        let antennas = received.chunks(len).zip(grid.chunks_mut(14 * CARRIER.subcarriers()));
        if let Self::Nr(_) = self {
            let mut demodulator = nr::Demodulator::new(&CARRIER, &Default::default()).unwrap();
            demodulator.set_window_advance(air.advance.unwrap_or(demodulator.window_advance())).unwrap();
            antennas.for_each(|(samples, plane)| demodulator.demodulate(0, samples, plane).unwrap());
        } else {
            let mut demodulator = lte::Demodulator::new(&CELL, &Default::default()).unwrap();
            demodulator.set_window_advance(air.advance.unwrap_or(demodulator.window_advance())).unwrap();
            antennas.for_each(|(samples, plane)| demodulator.demodulate(samples, plane).unwrap());
        }
        Slot { data, grid }
    }

    /// A receiver for it.
    pub fn receiver(&self, antennas: u8, isa: Isa) -> Rx<'_> {
        match self {
            Self::Nr(plan) => {
                Rx::Nr(nr::pusch::Receiver::with_isa(&CARRIER, antennas, self.layers(), isa).unwrap().into(), plan)
            }
            Self::Lte(plan) => Rx::Lte(lte::pusch::Receiver::with_isa(&CELL, antennas, 1, isa).unwrap().into(), plan),
        }
    }
}

impl Rx<'_> {
    /// Takes `slot` as far as its LLRs, without the heap.
    pub fn demodulate(&mut self, slot: &Slot, hints: &Hints) -> Measurements {
        match self {
            Self::Nr(receiver, plan) => receiver.receive_with(plan, &slot.grid, hints).unwrap().measurements(),
            Self::Lte(receiver, plan) => receiver.receive_with(plan, &slot.grid, hints).unwrap().measurements(),
        }
    }

    /// Whether the transport block passed, in which case it must be right, and the measurements.
    pub fn receive(&mut self, slot: &Slot, hints: &Hints) -> (bool, Measurements) {
        let (measurements, mut out) = (self.demodulate(slot, hints), vec![0; slot.data.len()]);
        let outcome = match self {
            Self::Nr(receiver, _) => receiver.reception().unwrap().data(&mut out, None),
            Self::Lte(receiver, _) => receiver.reception().unwrap().data(0, &mut out, None),
        };
        let passed = outcome.unwrap().passed;
        assert!(!passed || out == slot.data, "a wrong transport block passed");
        (passed, measurements)
    }
}
