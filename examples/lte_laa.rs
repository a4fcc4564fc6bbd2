//! An LTE PUSCH on an unlicensed carrier, whose channel comes free only for the second slot: to 16-bit samples and back.

use ulphy::lte::pusch::{
    Allocation, Codeword, Grant, Laa, McsTable, PartialMode, Payload, Plan, Receiver, Timing, Transmitter,
};
use ulphy::lte::{Cell, Demodulator, Modulator, OfdmConfig};
use ulphy::{Complex, Error};

fn main() -> Result<(), Error> {
    let (cell, mut ofdm) = (Cell::new(1, 100), OfdmConfig::default());
    ofdm.gain = 0.25;
    let mut laa = Laa::default();
    laa.mode = PartialMode::Mode1;
    let mut grant = Grant::new(70, Allocation::interlaced(&[0, 5])?, Codeword::new(McsTable::Qam64.mcs(2)?));
    grant.timing = Timing::Laa(laa);
    let plan = Plan::new(&cell, &grant)?;

    // The UE encodes the whole subframe before it knows when it may start.
    let (data, mut grid) = (vec![0xa5; plan.block_bits(0) / 8], cell.grid(1)?);
    Transmitter::new(&cell, 1)?.transmit(&plan, &Payload::new(&data), &mut grid)?;
    let mut modulator = Modulator::new(&cell, &ofdm)?;
    let mut samples = vec![Complex::<i16>::ZERO; modulator.subframe_samples()];
    modulator.modulate_from(plan.late_onset().unwrap_or(plan.onset()), &grid, &mut samples)?;

    // The eNB detects the late start from the signal.
    Demodulator::new(&cell, &ofdm)?.demodulate(&samples, &mut grid)?;
    let (mut receiver, mut decoded) = (Receiver::new(&cell, 1, 1)?, vec![0; data.len()]);
    let mut reception = receiver.receive(&plan, &grid)?;
    let outcome = reception.data(0, &mut decoded, None)?;
    println!("started late: {}, passed: {}", reception.started_late(), outcome.passed);
    assert_eq!(decoded, data);
    Ok(())
}
