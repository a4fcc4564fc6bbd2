//! What the PUSCH receivers do beyond one clean transmission: HARQ, phase tracking, a shared DM-RS, and refusals.

use ulphy::sim::{Channel, ChannelConfig};
use ulphy::{Complex32, Error, HarqBuffer, Modulation, lte, nr};

const CARRIER: nr::Carrier = nr::Carrier::new(1, nr::SubcarrierSpacing::Khz30, 12);
const CELL: lte::Cell = lte::Cell::new(1, 15);

fn random_bytes(bits: usize) -> Vec<u8> {
    let mut bytes = vec![0; bits / 8];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    bytes
}

fn nr_grant() -> nr::pusch::Grant {
    nr::pusch::Grant::new(0x4601, nr::Allocation::contiguous(0, 12), nr::pusch::McsTable::Qam64.mcs(20).unwrap())
}

fn nr_send(grant: &nr::pusch::Grant) -> (nr::pusch::Plan, Vec<u8>, ulphy::Grid) {
    let plan = nr::pusch::Plan::new(&CARRIER, grant).unwrap();
    let (data, mut grid) = (random_bytes(plan.block_bits()), CARRIER.grid(1).unwrap());
    let mut transmitter = nr::pusch::Transmitter::new(&CARRIER, 1).unwrap();
    transmitter.transmit(&plan, &nr::pusch::Payload::new(&data), &mut grid).unwrap();
    (plan, data, grid)
}

fn lte_grant(block_bits: u32) -> lte::pusch::Grant {
    let codeword = lte::pusch::Codeword::with_block_bits(Modulation::Qam16, block_bits);
    lte::pusch::Grant::new(70, lte::pusch::Allocation::contiguous(2, 8), codeword)
}

fn lte_send(grant: &lte::pusch::Grant, grid: &mut [Complex32]) -> (lte::pusch::Plan, Vec<u8>) {
    let plan = lte::pusch::Plan::new(&CELL, grant).unwrap();
    let (data, mut transmitter) = (random_bytes(plan.block_bits(0)), lte::pusch::Transmitter::new(&CELL, 1).unwrap());
    transmitter.transmit(&plan, &lte::pusch::Payload::new(&data), grid).unwrap();
    (plan, data)
}

#[test]
fn nr_harq_combines_transmissions_that_each_have_too_few_bits() {
    let (mut receiver, mut harq) =
        (nr::pusch::Receiver::new(&CARRIER, 1, 1).unwrap(), HarqBuffer::new(12_040).unwrap());
    let (mut grant, mut out) = (nr_grant(), vec![0; 12_040 / 8]);
    for (rv, passes) in [(0, false), (2, true)] {
        let ulsch = grant.ulsch.as_mut().unwrap();
        (ulsch.block_bits, ulsch.rv) = (Some(12_040), rv);
        let (plan, data, grid) = nr_send(&grant);
        let mut reception = receiver.receive(&plan, &grid).unwrap();
        assert!(!reception.data(&mut out, None).unwrap().passed);
        assert_eq!(reception.data(&mut out, Some(&mut harq)).unwrap().passed, passes);
        assert_eq!(out == data, passes);
    }
}

#[test]
fn lte_harq_combines_transmissions_that_each_have_too_few_bits() {
    let (mut receiver, mut harq) = (lte::pusch::Receiver::new(&CELL, 1, 1).unwrap(), HarqBuffer::new(5160).unwrap());
    let (mut grant, mut grid, mut out) = (lte_grant(5160), CELL.grid(1).unwrap(), vec![0; 5160 / 8]);
    for (rv, passes) in [(0, false), (2, true)] {
        grant.codeword.ulsch.as_mut().unwrap().rv = rv;
        let (plan, data) = lte_send(&grant, &mut grid);
        let mut reception = receiver.receive(&plan, &grid).unwrap();
        assert!(!reception.data(0, &mut out, None).unwrap().passed);
        assert_eq!(reception.data(0, &mut out, Some(&mut harq)).unwrap().passed, passes);
        assert_eq!(out == data, passes);
    }
}

#[test]
fn pt_rs_takes_out_a_phase_that_jumps_from_symbol_to_symbol() {
    let (mut receiver, mut grant) = (nr::pusch::Receiver::new(&CARRIER, 1, 1).unwrap(), nr_grant());
    for ptrs in [None, Some(nr::pusch::Ptrs::default())] {
        grant.ptrs = ptrs;
        let (plan, data, mut grid) = nr_send(&grant);
        for (symbol, row) in grid.chunks_mut(CARRIER.subcarriers()).enumerate().filter(|(at, _)| ![2, 11].contains(at))
        {
            row.iter_mut().for_each(|element| *element *= Complex32::cis([0.6, -0.7, 0.9][symbol % 3]));
        }
        let mut out = vec![0; data.len()];
        assert_eq!(receiver.receive(&plan, &grid).unwrap().data(&mut out, None).unwrap().passed, ptrs.is_some());
        assert_eq!(out == data, ptrs.is_some());
    }
}

/// How many of 8 slots decode from the samples of 4 antennas, after fading, a delay, a CFO, noise and phase noise whose
/// variance grows by `drift` rad² in a symbol.
fn nr_slots_decoded(grant: &nr::pusch::Grant, drift: f32) -> Result<usize, Error> {
    const ANTENNAS: u8 = 4;
    let (plan, ofdm) = (nr::pusch::Plan::new(&CARRIER, grant)?, nr::OfdmConfig::default());
    let (data, mut sent, mut grid) =
        (random_bytes(plan.block_bits()), CARRIER.grid(plan.ports())?, CARRIER.grid(ANTENNAS)?);
    nr::pusch::Transmitter::new(&CARRIER, grant.layers)?.transmit(&plan, &nr::pusch::Payload::new(&data), &mut sent)?;
    let mut config = ChannelConfig::new("TDLA30-10".parse()?);
    (config.layers, config.antennas) = (plan.ports(), ANTENNAS);
    let (mut channel, mut receiver) =
        (Channel::nr(&CARRIER, &config, 0)?, nr::pusch::Receiver::new(&CARRIER, ANTENNAS, grant.layers)?);
    let (mut modulator, mut demodulator) =
        (nr::Modulator::new(&CARRIER, &ofdm)?, nr::Demodulator::new(&CARRIER, &ofdm)?);
    let (mut samples, mut out) = (vec![Complex32::ZERO; modulator.slot_samples(0)?], vec![0; data.len()]);
    let step = (12.0 * drift * 14.0 / samples.len() as f32).sqrt();
    let mut decoded = 0;
    for seed in 0..8 {
        channel.restart(seed);
        channel.propagate(&sent, &mut grid)?;
        channel.add_noise(30.0, &mut grid)?;
        for antenna in grid.chunks_exact_mut(CARRIER.symbols() * CARRIER.subcarriers()) {
            modulator.modulate(0, antenna, &mut samples)?;
            samples.rotate_right(2);
            // The UE's oscillator is 250 Hz off.
            let (mut rng, mut phase) = (fastrand::Rng::with_seed(seed), 0.0);
            for sample in &mut samples {
                phase += 2e-4 + step * (rng.f32() - 0.5);
                *sample *= Complex32::cis(phase);
            }
            demodulator.demodulate(0, &samples, antenna)?;
        }
        decoded += usize::from(receiver.receive(&plan, &grid)?.data(&mut out, None)?.passed && out == data);
    }
    Ok(decoded)
}

#[test]
fn pt_rs_groups_follow_phase_noise_through_transform_precoding() -> Result<(), Error> {
    let mut grant = nr_grant();
    (grant.transform_precoding, grant.mcs) = (true, nr::pusch::McsTable::Qam64.mcs(24)?);
    assert_eq!(nr_slots_decoded(&grant, 0.0)?, 8);
    let without = nr_slots_decoded(&grant, 0.03)?;
    for pattern in [(2, 2), (4, 2), (4, 4)] {
        let ptrs = grant.ptrs.insert(nr::pusch::Ptrs::default());
        (ptrs.groups, ptrs.samples_per_group) = pattern;
        let with = nr_slots_decoded(&grant, 0.03)?;
        assert!(without <= 3 && with >= 7, "{with} slots with {pattern:?}, and {without} without");
    }
    Ok(())
}

#[test]
fn precoded_type_0_and_release_16_dmrs_are_received_from_samples() -> Result<(), Error> {
    let [mut precoded, mut low_papr] = [nr_grant(); 2];
    precoded.allocation = nr::RbgSize::Config1.allocation(&CARRIER, 0b110_101)?;
    (precoded.layers, precoded.precoding) = (2, Some(nr::pusch::Precoding::new(4, 17)));
    (precoded.mcs, precoded.ptrs) = (nr::pusch::McsTable::Qam64.mcs(12)?, Some(nr::pusch::Ptrs::default()));
    (low_papr.transform_precoding, low_papr.dmrs.low_papr_type2) = (true, true);
    low_papr.mcs.modulation = Modulation::Pi2Bpsk;
    assert_eq!([nr_slots_decoded(&precoded, 0.005)?, nr_slots_decoded(&low_papr, 0.005)?], [8, 8]);
    Ok(())
}

#[test]
fn a_subslot_without_dmrs_borrows_the_one_before() {
    let (mut grant, mut grid) = (lte_grant(328), CELL.grid(1).unwrap());
    let [(earlier, _), (plan, data)] = [(0, 0b00), (1, 0b10)].map(|(index, pattern)| {
        grant.timing = lte::pusch::Timing::Subslot(lte::pusch::Subslot::new(index, pattern));
        lte_send(&grant, &mut grid)
    });
    for (at, element) in grid.iter_mut().enumerate() {
        *element *= Complex32::from_polar(0.2, 2.0 + 0.02 * (at % CELL.subcarriers()) as f32);
    }
    let (mut receiver, mut out) = (lte::pusch::Receiver::new(&CELL, 1, 1).unwrap(), vec![0; data.len()]);
    assert_eq!(receiver.receive(&plan, &grid).unwrap_err().field(), "dmrs");
    assert_eq!(receiver.receive_with_dmrs_of(&earlier, &grid, &plan, &grid).unwrap_err().field(), "earlier");
    let mut reception = receiver.receive_with_dmrs_of(&plan, &grid, &earlier, &grid).unwrap();
    assert!(reception.data(0, &mut out, None).unwrap().passed);
    assert_eq!(out, data);
}

#[test]
fn what_another_system_sent_in_the_unsent_symbols_is_left_out() {
    use lte::pusch::{Allocation, Autonomous, AutonomousStart, Laa, PartialMode, Payload, Plan, Timing};
    let cell = lte::Cell::new(1, 50);
    let (mut aul, mut laa) = (Autonomous::default(), Laa::default());
    (aul.start, aul.ends_early, aul.harq_process, laa.mode) =
        (AutonomousStart::SecondSymbol, true, 9, PartialMode::Mode1);
    let mut transmitter = lte::pusch::Transmitter::new(&cell, 1).unwrap();
    let (mut receiver, mut rng) = (lte::pusch::Receiver::new(&cell, 1, 1).unwrap(), fastrand::Rng::with_seed(1));
    for (timing, foreseen, busy) in [
        (Timing::Autonomous(aul), Timing::Autonomous(Autonomous::default()), &[0, 13][..]),
        (Timing::Laa(laa), Timing::Laa(laa), &[0, 1, 2, 3, 4, 5, 6]),
    ] {
        let mut grant = lte_grant(1544);
        (grant.allocation, grant.timing) = (Allocation::interlaced(&[2]).unwrap(), timing);
        grant.uci.beta_index.aul = 2;
        let (data, mut grid) = (random_bytes(1544), cell.grid(1).unwrap());
        transmitter.transmit(&Plan::new(&cell, &grant).unwrap(), &Payload::new(&data), &mut grid).unwrap();
        for (_, row) in grid.chunks_mut(cell.subcarriers()).enumerate().filter(|(symbol, _)| busy.contains(symbol)) {
            row.fill_with(|| Complex32::from_polar(5.0, 6.3 * rng.f32()));
        }

        grant.timing = foreseen;
        let mut reception = receiver.receive(&Plan::new(&cell, &grant).unwrap(), &grid).unwrap();
        assert_eq!(reception.started_late(), timing == foreseen);
        assert_eq!(reception.read_aul_uci().is_ok_and(|verdict| verdict.is_reliable()), timing != foreseen);
        assert_eq!(reception.plan().grant().timing, timing);
        let mut out = vec![0; data.len()];
        assert!(reception.data(0, &mut out, None).unwrap().passed);
        assert_eq!(out, data);
    }
}

#[test]
fn refusals_name_the_cause_and_write_nothing() {
    fn field<T: std::fmt::Debug>(outcome: Result<T, Error>) -> &'static str {
        outcome.unwrap_err().field()
    }
    assert_eq!(field(nr::pusch::Receiver::new(&CARRIER, 9, 1)), "antennas");
    assert_eq!(field(nr::pusch::Receiver::new(&CARRIER, 8, 5)), "max_layers");
    assert_eq!((field(CARRIER.grid(9)), field(CELL.grid(9))), ("layers", "layers"));
    assert_eq!((CARRIER.grid(8).unwrap().layers(), CELL.grid(8).unwrap().layers()), (8, 8));
    assert_eq!(field(nr::pusch::Receiver::new(&CARRIER, 1, 2)), "max_layers");
    assert_eq!(field(lte::pusch::Receiver::new(&CELL, 0, 1)), "antennas");
    assert_eq!(field(HarqBuffer::new(0)), "max_block_bits");

    let (plan, data, grid) = nr_send(&nr_grant());
    let (mut receiver, mut out) = (nr::pusch::Receiver::new(&CARRIER, 1, 1).unwrap(), vec![0xa5; data.len()]);
    assert_eq!(field(receiver.set_max_iterations(0)), "max_iterations");
    assert_eq!(field(receiver.receive(&plan, &grid[1..])), "grid");
    assert!(receiver.reception().is_none());
    let mut reception = receiver.receive(&plan, &grid).unwrap();
    assert_eq!(field(reception.ack(&mut out[..1])), "ack");
    assert_eq!(field(reception.read_cg_uci()), "cg_uci");
    assert_eq!(field(reception.set_csi2_bits(4)), "csi2");
    assert_eq!(field(reception.data(&mut out[1..], None)), "data");
    assert_eq!(field(reception.data(&mut out, Some(&mut HarqBuffer::new(800).unwrap()))), "data");

    let (mut harq, mut lte_grid) = (HarqBuffer::new(10_000).unwrap(), CELL.grid(1).unwrap());
    let (lte_plan, _) = lte_send(&lte_grant(328), &mut lte_grid);
    let mut lte_receiver = lte::pusch::Receiver::new(&CELL, 1, 1).unwrap();
    let mut lte_reception = lte_receiver.receive(&lte_plan, &lte_grid).unwrap();
    assert_eq!(field(lte_reception.data(1, &mut out[..41], None)), "second_codeword.data");
    assert_eq!(field(lte_reception.cqi(&mut out[..1])), "cqi");
    assert!(lte_reception.data(0, &mut [0; 41], Some(&mut harq)).unwrap().passed);
    assert_eq!(field(reception.data(&mut out, Some(&mut harq))), "harq");
    assert!(out.iter().all(|&byte| byte == 0xa5));

    harq.clear();
    assert!(reception.data(&mut out, Some(&mut harq)).unwrap().passed);
}
