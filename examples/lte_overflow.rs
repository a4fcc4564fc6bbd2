//! What becomes of an LAA waveform when UCI has more modulation symbols than the interleaver has entries for it.
//!
//! Run it with `cargo run --release --example lte_overflow`.

use std::ops::Range;

use ulphy::lte::pusch::{
    Allocation, Autonomous, Codeword, Grant, Laa, Overflow, PartialMode, Payload, Plan, Timing, Transmitter,
};
use ulphy::lte::{Cell, Modulator, OfdmConfig};
use ulphy::sim::papr_db;
use ulphy::{Complex32, Error, Modulation};

const CELL: Cell = Cell::new(1, 100);
const SUBFRAMES: usize = 101;
/// Four times the usual size, so that the samples catch the peaks.
const FFT_SIZE: usize = 4 * 2048;
const SAMPLES_PER_US: f64 = FFT_SIZE as f64 * 0.015;
/// The mean power of a full symbol: 120 REs of unit power through a unitary transform.
const FULL_POWER: f32 = 120.0 / FFT_SIZE as f32;
const NEAR_SILENT_DB: f32 = -10.0;
/// The samples in a step of the envelope: about 1 µs, which spans two of the pulses that an interlace makes.
const STEP: usize = FFT_SIZE / 64;

/// A UCI type, with the index and the value of its beta offset.
#[derive(Clone, Copy)]
enum UciType {
    AulUci(u8, f64),
    Cqi(u8, f64),
}

const UCI_CASES: [UciType; 4] =
    [UciType::AulUci(12, 50.0), UciType::AulUci(10, 20.0), UciType::Cqi(15, 6.25), UciType::Cqi(12, 3.5)];

fn main() -> Result<(), Error> {
    println!("One interlace of a 20 MHz LAA cell, QPSK: 120 subcarriers by 12 data symbols.");
    println!("AUL-UCI has 43 bits with its CRC and room for 1200 REs; it has that size with two transport");
    println!("blocks, and the first one's layer is measured. CQI has 200 bits with its CRC and, in partial mode 1,");
    println!("room for 720. K is the code block's size.\n");
    println!("PAPR is the peak over the mean power at 122.88 MHz, four times the usual rate, in the whole subframe");
    println!("and in symbol 0. The gap is the longest stretch of a symbol whose power, averaged in steps of");
    println!("1.04 µs, stays 10 dB below a full symbol's; the longest symbol lasts 71.9 µs.");
    println!("Each is the median of {SUBFRAMES} random subframes.\n");
    println!("UCI          β     K overflow     Q'     G  empty   PAPR dB  in symbol 0   gap µs");

    let mut radio = Radio::new()?;
    for code_block_bits in [960, 1920] {
        for uci in UCI_CASES {
            for overflow in [Overflow::Drop, Overflow::Cap] {
                print_row(&mut radio, uci, code_block_bits, overflow)?;
            }
        }
    }
    for overflow in [Overflow::Drop, Overflow::Cap] {
        println!("\nSymbol 0 without its CP for CQI, β 3.5, K 960, {overflow:?}: power against a full symbol's");
        let samples = radio.send(&grant(UCI_CASES[3], 960, overflow)?)?;
        print_envelope(&samples[symbol(0).end - FFT_SIZE..][..FFT_SIZE]);
    }
    Ok(())
}

fn grant(uci: UciType, code_block_bits: u32, overflow: Overflow) -> Result<Grant, Error> {
    const CRC_BITS: u32 = 24;
    let codeword = Codeword::with_block_bits(Modulation::Qpsk, code_block_bits - CRC_BITS);
    let mut grant = Grant::new(70, Allocation::interlaced(&[0])?, codeword);
    grant.uci.overflow = overflow;
    match uci {
        UciType::AulUci(index, _) => {
            grant.timing = Timing::Autonomous(Autonomous::default());
            (grant.second_codeword, grant.uci.beta_index.aul) = (Some(codeword), index);
        }
        UciType::Cqi(index, _) => {
            let mut laa = Laa::default();
            laa.mode = PartialMode::Mode1;
            grant.timing = Timing::Laa(laa);
            (grant.uci.cqi_bits, grant.uci.beta_index.cqi) = (192, index);
        }
    }
    Ok(grant)
}

/// Sends random bits.
struct Radio {
    transmitter: Transmitter,
    modulator: Modulator,
    random: fastrand::Rng,
}

impl Radio {
    fn new() -> Result<Self, Error> {
        let mut config = OfdmConfig::default();
        config.fft_size = Some(FFT_SIZE);
        let (transmitter, modulator) = (Transmitter::new(&CELL, 2)?, Modulator::new(&CELL, &config)?);
        Ok(Self { transmitter, modulator, random: fastrand::Rng::with_seed(1) })
    }

    /// The samples of the first layer, in a random subframe of the frame.
    fn send(&mut self, grant: &Grant) -> Result<Vec<Complex32>, Error> {
        let mut grant = *grant;
        (grant.rnti, grant.subframe) = (self.random.u16(1..), self.random.u8(0..10));
        let plan = Plan::new(&CELL, &grant)?;
        let [data, second_data, cqi] = [plan.block_bits(0), plan.block_bits(1), plan.cqi().payload_bits]
            .map(|bits| (0..bits / 8).map(|_| self.random.u8(..)).collect::<Vec<_>>());
        let payload = Payload::new(&data).with_second_data(&second_data).with_csi(&[], &cqi);

        let mut grid = CELL.grid(plan.layers())?;
        self.transmitter.transmit(&plan, &payload, &mut grid)?;
        let mut samples = vec![Complex32::ZERO; self.modulator.subframe_samples()];
        self.modulator.modulate(&grid[..CELL.symbols() * CELL.subcarriers()], &mut samples)?;
        Ok(samples)
    }
}

fn print_row(radio: &mut Radio, uci: UciType, code_block_bits: u32, overflow: Overflow) -> Result<(), Error> {
    let grant = grant(uci, code_block_bits, overflow)?;
    let (mut whole, mut first, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..SUBFRAMES {
        let samples = radio.send(&grant)?;
        whole.extend(papr_db(&samples));
        first.extend(papr_db(&samples[symbol(0)]));
        let longest = (0..CELL.symbols()).map(|l| longest_gap(&samples[symbol(l)])).max();
        gaps.extend(longest.map(|gap| gap as f64 / SAMPLES_PER_US));
    }
    let [whole, first, gap] = [whole, first, gaps].map(median);

    let plan = Plan::new(&CELL, &grant)?;
    let (name, beta, elements) = match uci {
        UciType::AulUci(_, beta) => ("AUL-UCI", beta, plan.aul_uci().elements),
        UciType::Cqi(_, beta) => ("CQI", beta, plan.cqi().elements),
    };
    let (policy, data_bits) = (format!("{overflow:?}"), plan.data_bits(0));
    let empty = plan.interleaving(0).map_or(0, |layout| layout.empty_cells());
    print!("{name:7} {beta:6} {code_block_bits:5} {policy:>8} {elements:6} {data_bits:5} {empty:6}");
    println!("{whole:>10} {first:>12} {gap:>8}");
    Ok(())
}

/// The samples of symbol `l`, with its cyclic prefix.
fn symbol(l: usize) -> Range<usize> {
    let start = |l: usize| (l * (2048 + 144) + l.div_ceil(7) * 16) * FFT_SIZE / 2048;
    start(l)..start(l + 1)
}

/// The mean power of each step, in decibels against a full symbol's.
fn envelope(samples: &[Complex32]) -> Vec<f32> {
    let mean_power = |step: &[Complex32]| step.iter().map(Complex32::norm_sqr).sum::<f32>() / STEP as f32;
    samples.chunks_exact(STEP).map(|step| 10.0 * (mean_power(step) / FULL_POWER).log10()).collect()
}

fn longest_gap(samples: &[Complex32]) -> usize {
    STEP * envelope(samples).split(|&level| level >= NEAR_SILENT_DB).map(<[_]>::len).max().unwrap_or(0)
}

fn median(mut values: Vec<f64>) -> String {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).map_or("silent".into(), |value| format!("{value:.1}"))
}

fn print_envelope(samples: &[Complex32]) {
    let levels = envelope(samples);
    for db in [3.0, 0.0, -3.0, -6.0, -9.0, -12.0, -15.0, -18.0] {
        let bars: String = levels.iter().map(|&level| if level >= db { '#' } else { ' ' }).collect();
        println!("{db:4} dB |{bars}|");
    }
}
