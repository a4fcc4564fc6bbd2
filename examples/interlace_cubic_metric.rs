//! Repeats the study behind the interlaced PUCCH: what the shift step of formats 0 and 1, and format 2's cycling of
//! OCCs, do to the cubic metric. Run it with `cargo run --release --example interlace_cubic_metric`.

use ulphy::nr::interlace::Interlaces;
use ulphy::nr::pucch::{Format, Format0, Format2, Grant, Occ, Payload, Plan, Resource, Transmitter};
use ulphy::nr::{Allocation, Carrier, Modulator, OfdmConfig, SubcarrierSpacing, SymbolRange};
use ulphy::sim::{cubic_metric_db, papr_db};
use ulphy::{Complex32, Error};

/// Over six times the carrier's 612 subcarriers.
const FFT_SIZE: usize = 4096;
const PAYLOADS: usize = 1000;

/// A grant and its bits.
type Case = (Grant, Vec<u8>);

fn main() -> Result<(), Error> {
    let mut carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 51);
    carrier.interlaced = true;
    println!("95th percentiles in dB\n{:<32}{:>8}{:>14}{:>8}", "", "PRBs", "cubic metric", "PAPR");
    for interlace in [1, 0] {
        let allocation = Allocation::interlaced(Interlaces::new(&[interlace])?, carrier.bandwidth_part());
        for step in [0, 1, 5, 7, 11] {
            report(&format!("format 0, step {step}"), &carrier, &format0_cases(allocation, step))?;
        }
        for length in [2, 4] {
            for (name, cycles) in [("fixed", false), ("cycling", true)] {
                let cases = format2_cases(allocation, length, cycles);
                report(&format!("format 2, length {length}, {name}"), &carrier, &cases)?;
            }
        }
    }
    Ok(())
}

fn in_last_symbol(allocation: Allocation, format: Format) -> Resource {
    Resource::new(allocation, SymbolRange::new(13, 1), format)
}

/// Every sequence group with every initial shift.
fn format0_cases(allocation: Allocation, step: u8) -> Vec<Case> {
    let case = |group, shift| {
        let mut grant = Grant::new(1, in_last_symbol(allocation, Format::Zero(Format0::new(shift))), 1);
        grant.hopping_id = Some(group);
        grant.proposals.shift_step = Some(step);
        (grant, vec![0])
    };
    (0..30).flat_map(|group| (0..12).map(move |shift| case(group, shift))).collect()
}

/// Seeded payloads of 8 bits, each with its own RNTI, DM-RS identity and OCC.
fn format2_cases(allocation: Allocation, length: u8, cycles: bool) -> Vec<Case> {
    let mut rng = fastrand::Rng::with_seed(0);
    let case = |_| {
        let mut format = Format2::default();
        format.occ = Some(Occ { length, index: rng.u8(..length) });
        let mut grant = Grant::new(rng.u16(1..0xfff0), in_last_symbol(allocation, Format::Two(format)), 8);
        grant.dmrs_n_id = Some(rng.u16(..));
        grant.proposals.without_occ_cycling = !cycles;
        (grant, vec![rng.u8(..)])
    };
    (0..PAYLOADS).map(case).collect()
}

/// Measures the last symbol of each case, without its CP.
fn report(name: &str, carrier: &Carrier, cases: &[Case]) -> Result<(), Error> {
    let mut config = OfdmConfig::default();
    config.fft_size = Some(FFT_SIZE);
    let (mut transmitter, mut modulator) = (Transmitter::new(carrier)?, Modulator::new(carrier, &config)?);
    let (mut grid, mut samples) = (carrier.grid(1)?, vec![Complex32::ZERO; modulator.slot_samples(0)?]);
    let (mut metrics, mut ratios, mut prbs) = (Vec::new(), Vec::new(), 0);
    for (grant, bits) in cases {
        let plan = Plan::new(carrier, grant)?;
        transmitter.transmit(&plan, &Payload::new(bits), &mut grid)?;
        modulator.modulate(grant.slot, &grid, &mut samples)?;
        let symbol = &samples[samples.len() - FFT_SIZE..];
        metrics.extend(cubic_metric_db(symbol));
        ratios.extend(papr_db(symbol));
        prbs = plan.prbs();
    }
    println!("{name:<32}{prbs:>8}{:>14.2}{:>8.2}", percentile_95(metrics), percentile_95(ratios));
    Ok(())
}

fn percentile_95(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(95 * values.len()).div_ceil(100) - 1]
}
