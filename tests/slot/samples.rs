//! Bursts equal the transmitters' own samples, from the start that LBT picks.

use std::sync::Arc;

use ulphy::slot::{
    Access, Cause, Config, Encoder, EncoderConfig, LteEncoder, NrEncoder, Offer, Pipeline, SharedClock, SlotTime, Step,
    Unsent,
};
use ulphy::{Complex, Complex32, Error, Modulation, Sample, lte, nr};

use crate::assert_fates;

const AIR_TIME: u64 = 100_000;
const CARRIER: nr::Carrier = nr::Carrier::new(3, nr::SubcarrierSpacing::Khz30, 4);
const BLOCK: [u8; 9] = *b"some bits";

pub fn pipeline<E: Encoder, S: Sample>(encoder: E) -> (Pipeline<E, S>, Arc<SharedClock>) {
    let clock = Arc::new(SharedClock::new(0));
    (Pipeline::new(encoder, clock.clone(), &Config::default()).unwrap(), clock)
}

pub fn offer<E: Encoder, S: Sample>(
    pipeline: &mut Pipeline<E, S>,
    time: SlotTime,
    fill: impl Fn(&mut E::Work) -> Result<(), Error>,
) -> Offer {
    fill(pipeline.submitter.begin()).unwrap();
    pipeline.submitter.submit(time).unwrap();
    assert_eq!(pipeline.worker.step(), Ok(Step::Encoded(time)), "{:?}", pipeline.submitter.next_refusal());
    pipeline.radio.poll().unwrap().unwrap()
}

fn nr_pusch(layers: u8) -> nr::pusch::Grant {
    let mcs = nr::pusch::McsTable::Qam64.mcs(2).unwrap();
    let mut grant = nr::pusch::Grant::new(70, nr::Allocation::contiguous(0, 3), mcs);
    grant.ulsch.as_mut().unwrap().block_bits = Some(72);
    (grant.layers, grant.symbols, grant.uci.ack_bits) = (layers, nr::SymbolRange::new(0, 12), 2);
    grant
}

#[test]
fn a_repeated_pusch_goes_out_in_the_slots_of_its_occasions() -> Result<(), Error> {
    let encoder = NrEncoder::new(&CARRIER, &Default::default(), &EncoderConfig::default())?;
    let (first, mut modulator) =
        (encoder.slot_time(0, 19, AIR_TIME)?, nr::Modulator::new(&CARRIER, &Default::default())?);
    let ((mut pipeline, _), mut grant) = (pipeline::<_, Complex32>(encoder), nr_pusch(1));
    let mut repetition = nr::repetition::Repetition::new(3);
    (grant.slot, grant.allocation) = (19, nr::Allocation::hopping(0, 3, 1));
    (repetition.inter_slot_hopping, repetition.omitted) = (true, 0b010);
    let schedule = nr::repetition::Schedule::new(&CARRIER, &grant, &repetition)?;
    let payload = nr::pusch::Payload::new(&BLOCK).with_ack(&[0x80]);
    for offset in 0..3 {
        let time = first.after(offset.into());
        offer(&mut pipeline, time, |work| {
            work.push_repetition(&schedule, offset, &payload).map(|is_sent| assert_eq!(is_sent, offset != 1))
        });
        let (mut grid, mut samples) = (CARRIER.grid(1)?, vec![Complex32::ZERO; time.samples()]);
        if let Some(occasion) = schedule.at(offset) {
            let plan = nr::pusch::Plan::new(&CARRIER, &occasion.grant)?;
            nr::pusch::Transmitter::new(&CARRIER, 1)?.transmit(&plan, &occasion.payload(&payload), &mut grid)?;
        }
        modulator.modulate(time.slot(), &grid, &mut samples)?;
        assert!(pipeline.radio.take(Access::Clear).unwrap().layer(0).unwrap() == samples, "{offset}");
    }
    Ok(())
}

#[test]
fn an_nr_slot_holds_a_pusch_and_a_pucch_and_nothing_of_the_slot_before() -> Result<(), Error> {
    let (mut ofdm, mut config) = (nr::OfdmConfig::default(), EncoderConfig::default());
    (ofdm.gain, ofdm.carrier_hz, config.layers) = (0.2, Some(3.5e9), 2);
    let encoder = NrEncoder::new(&CARRIER, &ofdm, &config)?;
    let first = encoder.slot_time(0, 7, AIR_TIME)?;
    let (mut pipeline, _) = pipeline::<_, Complex<i16>>(encoder);
    let mut modulator = nr::Modulator::new(&CARRIER, &ofdm)?;

    let format = nr::pucch::Format::Zero(nr::pucch::Format0::new(1));
    let resource = nr::pucch::Resource::new(nr::Allocation::contiguous(3, 1), nr::SymbolRange::new(12, 2), format);
    let (mut pusch, mut pucch) = (nr_pusch(2), nr::pucch::Grant::new(70, resource, 1));
    let (data, ack) =
        (nr::pusch::Payload::new(&BLOCK).with_ack(&[0x80]), nr::pucch::Payload::new(&[0x80]).with_sr(true));
    for (time, has_pusch) in [(first, true), (first.after(1), true), (first.after(2), false)] {
        if time != first {
            // One layer on two antenna ports.
            (pusch.layers, pusch.precoding) = (1, Some(nr::pusch::Precoding::new(2, 4)));
        }
        offer(&mut pipeline, time, |work| {
            work.push_pucch(&pucch, &ack)?;
            if has_pusch { work.push_pusch(&pusch, &data) } else { Ok(()) }
        });
        let (mut grid, mut samples) = (CARRIER.grid(2)?, vec![Complex::<i16>::ZERO; time.samples()]);
        (pusch.slot, pucch.slot) = (time.slot(), time.slot());
        if has_pusch {
            let plan = nr::pusch::Plan::new(&CARRIER, &pusch)?;
            nr::pusch::Transmitter::new(&CARRIER, 2)?.transmit(&plan, &data, &mut grid)?;
        }
        let plan = nr::pucch::Plan::new(&CARRIER, &pucch)?;
        nr::pucch::Transmitter::new(&CARRIER)?.transmit(&plan, &ack, &mut grid[..14 * 48])?;

        // Alone, the PUCCH starts 12 symbols in: 128 samples and a CP of 9 each, and 2 more in the first.
        let (burst, skipped) = (pipeline.radio.take(Access::Clear).unwrap(), if has_pusch { 0 } else { 12 * 137 + 2 });
        assert_eq!((burst.start(), burst.layers(), burst.layer(2)), (time.air_time() + skipped as u64, 2, None));
        for layer in 0..2 {
            modulator.modulate(time.slot(), grid.layer(layer).unwrap(), &mut samples)?;
            assert!(burst.layer(layer).unwrap() == &samples[skipped..]);
        }
    }
    Ok(())
}

#[test]
fn nr_starts_anywhere_in_its_prefix_extension() -> Result<(), Error> {
    let (mut grant, payload) = (nr_pusch(1), nr::pusch::Payload::new(&BLOCK).with_ack(&[0x40]));
    let (mut grid, extension) = (CARRIER.grid(1)?, nr::PrefixExtension::configured_grant(0)?);
    grant.slot = 4;
    nr::pusch::Transmitter::new(&CARRIER, 1)?.transmit(
        &nr::pusch::Plan::new(&CARRIER, &grant)?,
        &payload,
        &mut grid,
    )?;
    // Two symbols less 16 µs at 3.84 MHz, then the slot.
    let (early, mut modulator) = (212, nr::Modulator::new(&CARRIER, &Default::default())?);
    let mut expected = vec![Complex32::ZERO; early + 1920];
    let (before, samples) = expected.split_at_mut(early);
    modulator.modulate(4, &grid, samples)?;
    assert_eq!(modulator.extend_prefix(4, 0, extension, before, samples)?, early);

    let encoder = NrEncoder::new(&CARRIER, &Default::default(), &EncoderConfig::default())?;
    let first = encoder.slot_time(0, 4, AIR_TIME)?;
    let (mut pipeline, _) = pipeline::<_, Complex32>(encoder);
    for (frame, (delay, skipped)) in
        (0..).zip([(-9, Some(0)), (0, Some(0)), (50, Some(50)), (212, Some(212)), (213, None)])
    {
        let time = first.after(20 * frame);
        let offer = offer(&mut pipeline, time, |work| {
            work.extend_prefix(extension);
            work.push_pusch(&grant, &payload)
        });
        assert_eq!((offer.first_start + early as u64, offer.last_start), (time.air_time(), time.air_time()));
        let burst = pipeline.radio.take(Access::ClearFrom(offer.first_start.wrapping_add_signed(delay)));
        let wanted = skipped.map(|skipped| (offer.first_start + skipped as u64, &expected[skipped..]));
        assert!(burst.map(|burst| (burst.start(), burst.layer(0).unwrap())) == wanted.ok_or(Unsent::ChannelBusy));
    }
    assert_fates(pipeline.radio.counters(), 4, &[(Cause::ChannelBusy, 1)]);
    Ok(())
}

#[test]
fn lte_partial_mode_1_falls_back_on_the_second_slot() -> Result<(), Error> {
    use lte::pusch::{
        Allocation, Codeword, Grant, Laa, PartialMode, Payload, Plan, StartPosition, Timing, Transmitter,
    };

    let (cell, mut laa, payload) = (lte::Cell::new(3, 50), Laa::default(), Payload::new(&BLOCK));
    (laa.mode, laa.start) = (PartialMode::Mode1, StartPosition::After25Us);
    let mut grant = Grant::new(70, Allocation::interlaced(&[1])?, Codeword::with_block_bits(Modulation::Qpsk, 72));
    (grant.timing, grant.subframe) = (Timing::Laa(laa), 2);
    let (plan, mut grid) = (Plan::new(&cell, &grant)?, cell.grid(1)?);
    Transmitter::new(&cell, 1)?.transmit(&plan, &payload, &mut grid)?;
    let mut expected = vec![Complex32::ZERO; 15_360];
    lte::Modulator::new(&cell, &Default::default())?.modulate_from(plan.onset(), &grid, &mut expected)?;

    let encoder = LteEncoder::new(&cell, &Default::default(), &EncoderConfig::default())?;
    let first = encoder.slot_time(0, 2, AIR_TIME)?;
    let (mut pipeline, clock) = pipeline::<_, Complex32>(encoder);
    // At 15.36 MHz, 25 µs are 384 samples and a slot 7680.
    for (frame, (clear, start)) in (0..).zip([(384, Some(384)), (385, Some(7680)), (7680, Some(7680)), (7681, None)]) {
        let (time, air_time) = (first.after(10 * frame), first.after(10 * frame).air_time());
        let offer = offer(&mut pipeline, time, |work| work.push_pusch(&grant, &payload));
        assert_eq!((offer.first_start, offer.last_start), (air_time + 384, air_time + 7680));
        // The result comes when the subframe has begun, and the offer stands until its last start.
        clock.set(air_time + clear.min(7680));
        assert_eq!(pipeline.radio.poll(), Ok(Some(offer)));
        let burst = pipeline.radio.take(Access::ClearFrom(air_time + clear));
        let wanted = start.map(|start| (air_time + start as u64, &expected[start..]));
        assert!(burst.map(|burst| (burst.start(), burst.layer(0).unwrap())) == wanted.ok_or(Unsent::ChannelBusy));
    }
    assert_fates(pipeline.radio.counters(), 3, &[(Cause::ChannelBusy, 1)]);
    Ok(())
}

#[test]
fn an_lte_pusch_hops_by_the_frame_and_fills_every_port() -> Result<(), Error> {
    use lte::pusch::{Allocation, Codeword, Grant, Hopping, Payload, Plan, Precoding, Transmitter};

    let (cell, mut hopping, payload) = (lte::Cell::new(3, 6), Hopping::new(1), Payload::new(&BLOCK));
    (hopping.n_sb, hopping.duplex) = (3, lte::Duplex::tdd(0)?);
    let mut grant = Grant::new(70, Allocation::contiguous(0, 1), Codeword::with_block_bits(Modulation::Qpsk, 72));
    (grant.hopping, grant.precoding) = (Some(hopping), Some(Precoding::new(2, 3)));
    let mut config = EncoderConfig::default();
    config.layers = 2;
    let encoder = LteEncoder::new(&cell, &Default::default(), &config)?;
    let (first, mut places) = (encoder.slot_time(1022, 2, AIR_TIME)?, Vec::new());
    let (mut pipeline, _) = pipeline::<_, Complex32>(encoder);
    for time in [0, 10, 20, 30].map(|later| first.after(later)) {
        offer(&mut pipeline, time, |work| work.push_pusch(&grant, &payload));
        let mut placed = grant;
        (placed.frame, placed.subframe) = (time.frame(), 2);
        let (plan, mut grid, mut samples) = (Plan::new(&cell, &placed)?, cell.grid(2)?, vec![Complex32::ZERO; 1920]);
        Transmitter::new(&cell, 1)?.transmit(&plan, &payload, &mut grid)?;
        let burst = pipeline.radio.take(Access::Clear).unwrap();
        for port in 0..2 {
            lte::Modulator::new(&cell, &Default::default())?.modulate(grid.layer(port).unwrap(), &mut samples)?;
            assert!(burst.layer(port).unwrap() == samples);
        }
        places.push(plan.lowest_prbs());
    }
    assert!(places.iter().any(|place| *place != places[0]), "{places:?}");
    Ok(())
}

#[test]
fn sizes_beyond_the_configuration_are_refused_by_name() -> Result<(), Error> {
    let mut config = EncoderConfig::default();
    (config.max_transmissions, config.max_payload_bytes) = (1, Some(BLOCK.len()));
    let build = || NrEncoder::new(&CARRIER, &Default::default(), &config);
    let (mut encoder, payload) = (build()?, nr::pusch::Payload::new(&BLOCK));
    let (mut work, mut waveform) = (encoder.work(), encoder.waveform::<Complex32>());
    assert_eq!(work.push_pusch(&nr_pusch(1), &payload.with_ack(&[0])).unwrap_err().field(), "payload_bytes");
    work.push_pusch(&nr_pusch(2), &payload)?;
    assert_eq!(work.push_pusch(&nr_pusch(1), &Default::default()).unwrap_err().field(), "transmissions");
    assert_eq!(encoder.encode(encoder.slot_time(0, 0, 0)?, &work, &mut waveform).unwrap_err().field(), "layers");

    let foreign = LteEncoder::new(&lte::Cell::new(0, 6), &Default::default(), &config)?.slot_time(0, 0, 0)?;
    assert_eq!(encoder.encode(foreign, &work, &mut waveform).unwrap_err().field(), "time");
    for (sizes, field) in [((0, 1), "queue_depth"), ((1, 1025), "buffers")] {
        let mut config = Config::default();
        (config.queue_depth, config.buffers) = sizes;
        let refused = Pipeline::<_, Complex32>::new(build()?, Arc::new(SharedClock::new(0)), &config);
        assert_eq!(refused.err().map(|error| error.field()), Some(field));
    }
    Ok(())
}
