//! Measures the ACLR, the margin to the emission mask and the EVM, without and with windowing. It prints the table of
//! docs/emissions.md, which gives the method.

use std::error::Error;
use std::io::sink;

use serde_json::{Value, json};
use ulphy::job::Runner;
use ulphy::recording::{Recording, SampleFormat, Sequence};
use ulphy::sim::{ChannelBandwidth, SpectrumAnalyzer};
use ulphy::{Complex32, Isa, lte, nr};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// That of power class 3, less a power reduction of 3 dB.
const POWER_DBM: f64 = 20.0;
const SLOTS: u16 = 8;

#[derive(Clone, Copy, Debug)]
enum Carrier {
    /// The subcarrier spacing in kHz, and the PRBs.
    Nr(u16, u16),
    Lte(u16),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Signal {
    EdgePrb,
    AllPrbs,
    LongPucch,
    OneSymbolPucch,
    Prach,
}

#[derive(Debug)]
struct Emissions {
    aclr_db: f64,
    margin_db: f64,
    /// A preamble has none.
    evm_percent: Option<f64>,
}

impl Carrier {
    fn nr(khz: u16, n_prb: u16) -> Result<nr::Carrier> {
        Ok(nr::Carrier::new(0, nr::SubcarrierSpacing::from_khz(khz.into())?, n_prb))
    }

    fn channel(self) -> Result<ChannelBandwidth> {
        let channel = match self {
            Self::Nr(khz, n_prb) => ChannelBandwidth::nr(&Self::nr(khz, n_prb)?),
            Self::Lte(n_prb) => ChannelBandwidth::lte(&lte::Cell::new(0, n_prb)),
        };
        Ok(channel.ok_or("the carrier fills no channel")?)
    }

    /// The least power of two whose rate holds the mask.
    fn fft_size(self) -> Result<usize> {
        let khz = if let Self::Nr(khz, _) = self { khz } else { 15 };
        Ok((((3.0 * self.channel()?.hz() + 10e6) / (1e3 * f64::from(khz))) as usize).next_power_of_two())
    }

    /// W in 2048ths of a symbol (TS 38.101-1 §F.5.3, TS 36.101 Table F.5.3-1).
    fn evm_window(self) -> usize {
        match self {
            Self::Nr(..) => 72,
            Self::Lte(6) => 80,
            Self::Lte(15) => 96,
            Self::Lte(25) => 128,
            Self::Lte(50) => 132,
            Self::Lte(_) => 136,
        }
    }

    fn job(self, signal: Signal) -> Value {
        let (standard, mut job) = match self {
            Self::Nr(khz, n_prb) => ("nr", json!({"carrier": {"scs_khz": khz, "n_prb": n_prb}})),
            Self::Lte(n_prb) => ("lte", json!({"cell": {"n_prb": n_prb}})),
        };
        let (channel, fields) = match (signal, self) {
            (Signal::EdgePrb, _) => ("pusch", json!({"prb": {"count": 1}, "mcs": {"index": 5}})),
            (Signal::AllPrbs, _) => ("pusch", json!({"mcs": {"index": 20}})),
            (Signal::LongPucch, Self::Nr(..)) => ("pucch", json!({"format": 1, "ack": {"bits": 2}})),
            (Signal::LongPucch, _) => ("pucch", json!({"format": "1b", "resource": 0, "ack": {"bits": 2}})),
            (Signal::OneSymbolPucch, _) => {
                ("pucch", json!({"format": 0, "symbols": {"start": 13, "count": 1}, "ack": {"bits": 2}}))
            }
            (Signal::Prach, _) => {
                ("prach", json!({"format": "0", "root_sequence_index": 22, "zero_correlation_zone": 1}))
            }
        };
        job["channel"] = format!("{standard}-{channel}").into();
        fields.as_object().into_iter().flatten().for_each(|(name, value)| job[name] = value.clone());
        job
    }

    /// The grids of `samples`, from FFT windows that start so many 2048ths of a symbol before the end of each CP.
    fn grids(self, mut samples: &[Complex32], advance: usize) -> Result<Vec<Complex32>> {
        let fft_size = self.fft_size()?;
        let (advance, mut grids) = (advance * fft_size / 2048, Vec::new());
        match self {
            Self::Nr(khz, n_prb) => {
                let (carrier, mut config) = (Self::nr(khz, n_prb)?, nr::OfdmConfig::default());
                config.fft_size = Some(fft_size);
                let (mut demodulator, mut grid) = (nr::Demodulator::new(&carrier, &config)?, carrier.grid(1)?);
                demodulator.set_window_advance(advance)?;
                for slot in (0..carrier.spacing.slots_per_frame()).cycle() {
                    let Some(own) = samples.split_off(..demodulator.slot_samples(slot)?) else { break };
                    demodulator.demodulate(slot, own, &mut grid)?;
                    grids.extend_from_slice(&grid);
                }
            }
            Self::Lte(n_prb) => {
                let (cell, mut config) = (lte::Cell::new(0, n_prb), lte::OfdmConfig::default());
                config.fft_size = Some(fft_size);
                let (mut demodulator, mut grid) = (lte::Demodulator::new(&cell, &config)?, cell.grid(1)?);
                demodulator.set_window_advance(advance)?;
                for own in samples.chunks_exact(demodulator.subframe_samples()) {
                    demodulator.demodulate(own, &mut grid)?;
                    grids.extend_from_slice(&grid);
                }
            }
        }
        Ok(grids)
    }
}

/// The sample rate, and the samples of so many `slots`.
fn record(carrier: Carrier, signal: Signal, windowing: bool, slots: u16) -> Result<(f64, Vec<Complex32>)> {
    let (mut job, mut data) = (carrier.job(signal), Vec::new());
    (job["fft_size"], job["windowing"]) = (carrier.fft_size()?.into(), windowing.into());
    let (mut sequence, recording) =
        (Sequence::new(job.to_string().parse()?)?, Recording::new(slots.into(), SampleFormat::Cf32));
    let written = Runner::new(Isa::best()).record(&mut sequence, &recording, &mut data, sink(), || ())?;
    let parts: Vec<_> = data.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    Ok((written.sample_rate_hz, bytemuck::cast_slice(&parts).to_vec()))
}

/// Without windowing, and with it.
fn measure(carrier: Carrier, signal: Signal, slots: u16) -> Result<[Emissions; 2]> {
    let ((rate_hz, plain), (_, windowed)) =
        (record(carrier, signal, false, slots)?, record(carrier, signal, true, slots)?);
    let (channel, ideal) = (carrier.channel()?, carrier.grids(&plain, 0)?);
    let faintest = 1e-6 * ideal.iter().map(Complex32::norm_sqr).fold(0.0, f32::max);
    let evm_percent = |samples: &[Complex32], advance| -> Result<f64> {
        let used = ideal.iter().zip(carrier.grids(samples, advance)?).filter(|(ideal, _)| ideal.norm_sqr() > faintest);
        let (error, power) = used.fold((0.0, 0.0), |(error, power), (ideal, got)| {
            (error + f64::from((got - ideal).norm_sqr()), power + f64::from(ideal.norm_sqr()))
        });
        Ok(100.0 * f64::sqrt(error / power))
    };
    let emissions = |samples: &[Complex32]| -> Result<Emissions> {
        let mut analyzer = SpectrumAnalyzer::new(rate_hz, 2 * carrier.fft_size()?)?;
        analyzer.push(samples);
        let spectrum = analyzer.spectrum().ok_or("the recording is too short")?;
        let [early, late] = [144 + carrier.evm_window(), 144 - carrier.evm_window()].map(|twice| twice / 2);
        Ok(Emissions {
            aclr_db: channel.aclr_db(&spectrum).ok_or("no ACLR")?,
            margin_db: channel.mask_margin_db(&spectrum, POWER_DBM).ok_or("no margin")?,
            evm_percent: match signal {
                Signal::Prach => None,
                _ => Some(evm_percent(samples, early)?.max(evm_percent(samples, late)?)),
            },
        })
    };
    Ok([emissions(&plain)?, emissions(&windowed)?])
}

fn cases() -> Vec<(Carrier, Signal)> {
    use Carrier::*;
    use Signal::*;

    let mut cases =
        [Nr(15, 15), Nr(15, 25), Nr(60, 11), Nr(30, 51), Nr(30, 273), Nr(60, 135)].map(|it| (it, EdgePrb)).to_vec();
    cases.extend([AllPrbs, LongPucch, OneSymbolPucch, Prach].map(|signal| (Nr(30, 51), signal)));
    cases.extend([AllPrbs, OneSymbolPucch].map(|signal| (Nr(30, 273), signal)));
    cases.extend([6, 15, 25, 50, 75, 100].into_iter().flat_map(|n_prb| [EdgePrb, AllPrbs].map(|it| (Lte(n_prb), it))));
    cases.extend([LongPucch, Prach].map(|signal| (Lte(25), signal)));
    cases
}

fn main() -> Result<()> {
    println!("| carrier | signal | ACLR, dB | windowed | margin, dB | windowed | EVM, % | windowed |");
    println!("| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |");
    for (carrier, signal) in cases() {
        let mhz = carrier.channel()?.hz() / 1e6;
        let name = match carrier {
            Carrier::Nr(khz, _) => format!("NR, {mhz} MHz, {khz} kHz"),
            Carrier::Lte(_) => format!("LTE, {mhz} MHz"),
        };
        let what = match signal {
            Signal::EdgePrb => "PUSCH, lowest PRB",
            Signal::AllPrbs => "PUSCH, all PRBs",
            Signal::LongPucch => "PUCCH, whole slot",
            Signal::OneSymbolPucch => "PUCCH, one symbol",
            Signal::Prach => "PRACH, format 0",
        };
        let [plain, windowed] = measure(carrier, signal, SLOTS)?;
        let evm = |it: &Emissions| it.evm_percent.map_or("–".into(), |percent| format!("{percent:.2}"));
        println!(
            "| {name} | {what} | {:.1} | {:.1} | {:.1} | {:.1} | {} | {} |",
            plain.aclr_db,
            windowed.aclr_db,
            plain.margin_db,
            windowed.margin_db,
            evm(&plain),
            evm(&windowed),
        );
    }
    Ok(())
}

// The result is the same on every CPU, and slow under emulation.
#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn windowing_clears_the_mask_by_2_db_with_40_db_of_aclr_and_keeps_the_evm_window() -> Result<()> {
        for (carrier, signal) in cases() {
            let [plain, windowed] = measure(carrier, signal, 4)?;
            let most_evm_percent = match carrier {
                Carrier::Nr(15, 15) | Carrier::Lte(6 | 75) => 0.25,
                Carrier::Nr(..) | Carrier::Lte(100) => 0.001,
                Carrier::Lte(25) => 1.6,
                Carrier::Lte(_) => 0.8,
            };
            let is_clean = windowed.evm_percent.is_none_or(|percent| percent < most_evm_percent);
            let is_quiet = windowed.margin_db >= 2.0 && windowed.aclr_db >= 40.0_f64.max(plain.aclr_db);
            assert!(is_clean && is_quiet, "{carrier:?}, {signal:?}: {windowed:?}");
        }
        Ok(())
    }
}
