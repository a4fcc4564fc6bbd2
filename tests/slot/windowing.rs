//! A windowed burst rises from silence wherever it starts.

use ulphy::slot::{Access, LteEncoder, NrEncoder};
use ulphy::{Complex32, Error, Modulation, lte, nr};

use crate::samples::{offer, pipeline};

/// Asserts that `burst` is the end of `whole`, after a ramp of `reach` samples.
#[track_caller]
fn assert_rises(burst: &[Complex32], whole: &[Complex32], reach: usize) {
    let own = &whole[whole.len() - burst.len()..];
    assert!(burst[reach..] == own[reach..]);
    for (n, (got, own)) in (1..=reach).zip(burst.iter().zip(own)) {
        let weight = 0.5 - 0.5 * (std::f32::consts::PI * n as f32 / (reach + 1) as f32).cos();
        assert!((got - own * weight).norm() < 1e-6 && own.norm() > 1e-4, "{n}");
    }
}

#[test]
fn nr_rises_at_any_start_in_its_prefix_extension() -> Result<(), Error> {
    let (carrier, mut ofdm) = (nr::Carrier::new(3, nr::SubcarrierSpacing::Khz30, 4), nr::OfdmConfig::default());
    (ofdm.fft_size, ofdm.windowing) = (Some(512), true);
    let mut grant = nr::pusch::Grant::new(70, nr::Allocation::contiguous(0, 3), nr::pusch::McsTable::Qam64.mcs(2)?);
    grant.ulsch.as_mut().unwrap().block_bits = Some(72);
    let (payload, extension) = (nr::pusch::Payload::new(b"some bits"), nr::PrefixExtension::configured_grant(0)?);
    let (plan, mut grid) = (nr::pusch::Plan::new(&carrier, &grant)?, carrier.grid(1)?);
    nr::pusch::Transmitter::new(&carrier, 1)?.transmit(&plan, &payload, &mut grid)?;
    let mut modulator = nr::Modulator::new(&carrier, &ofdm)?;
    let early = modulator.extension_samples(0, 0, extension)?;
    let mut whole = vec![Complex32::ZERO; early + 7680];
    let (before, samples) = whole.split_at_mut(early);
    modulator.modulate(0, &grid, samples)?;
    modulator.extend_prefix(0, 0, extension, before, samples)?;

    let encoder = NrEncoder::new(&carrier, &ofdm, &Default::default())?;
    let first = encoder.slot_time(0, 0, 100_000)?;
    let (mut pipeline, _) = pipeline::<_, Complex32>(encoder);
    // Enough slots for each buffer to be used again.
    for (frame, delay) in (0..12).zip([50, early, 0].into_iter().cycle()) {
        let offer = offer(&mut pipeline, first.after(20 * frame), |work| {
            work.extend_prefix(extension);
            work.push_pusch(&grant, &payload)
        });
        let burst = pipeline.radio.take(Access::ClearFrom(offer.first_start + delay as u64)).unwrap();
        assert_eq!(burst.layer(0).unwrap().len(), whole.len() - delay);
        assert_rises(burst.layer(0).unwrap(), &whole, if delay == 0 { 0 } else { 9 });
    }
    Ok(())
}

#[test]
fn lte_rises_at_the_second_slot_when_it_falls_back_on_that() -> Result<(), Error> {
    use lte::pusch::{Allocation, Codeword, Grant, Laa, PartialMode, Payload, Plan, Timing, Transmitter};

    let (cell, mut ofdm, mut laa) = (lte::Cell::new(3, 50), lte::OfdmConfig::default(), Laa::default());
    (ofdm.windowing, laa.mode) = (true, PartialMode::Mode1);
    let mut grant = Grant::new(70, Allocation::interlaced(&[1])?, Codeword::with_block_bits(Modulation::Qpsk, 72));
    grant.timing = Timing::Laa(laa);
    let (payload, mut grid, mut whole) = (Payload::new(b"some bits"), cell.grid(1)?, vec![Complex32::ZERO; 15_360]);
    Transmitter::new(&cell, 1)?.transmit(&Plan::new(&cell, &grant)?, &payload, &mut grid)?;
    lte::Modulator::new(&cell, &ofdm)?.modulate(&grid, &mut whole)?;

    let encoder = LteEncoder::new(&cell, &ofdm, &Default::default())?;
    let first = encoder.slot_time(0, 0, 100_000)?;
    let (mut pipeline, _) = pipeline::<_, Complex32>(encoder);
    for (frame, (delay, len, reach)) in (0..).zip([(1, 7680, 5), (0, 15_360, 0)]) {
        let offer = offer(&mut pipeline, first.after(10 * frame), |work| work.push_pusch(&grant, &payload));
        let burst = pipeline.radio.take(Access::ClearFrom(offer.first_start + delay)).unwrap();
        assert_eq!(burst.layer(0).unwrap().len(), len);
        assert_rises(burst.layer(0).unwrap(), &whole, reach);
    }
    Ok(())
}
