use std::f32::consts::TAU;

use num_complex::Complex32;
use ulphy::PuschChannel;
use ulphy_reference::common::modulate;

use super::*;

const SUBCARRIERS: usize = 180;

/// A channel that differs by antenna, subcarrier and symbol: a gain, a delay and a small CFO.
fn gain(antenna: usize, symbol: usize, subcarrier: usize) -> Complex32 {
    Complex32::from_polar(1.0 + antenna as f32, antenna as f32 + 0.01 * symbol as f32 - 0.05 * subcarrier as f32)
}

/// Two antennas with that channel, and with interference that reaches the second a quarter turn later.
fn through_channel(sent: &[Complex32], interference: f32) -> Vec<Complex32> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut draw = |amplitude: f32| Complex32::from_polar(amplitude, TAU * rng.f32());
    let mut grid = vec![Complex32::ZERO; 2 * sent.len()];
    for (at, value) in sent.iter().enumerate() {
        let common = draw(interference);
        for (antenna, turn) in [Complex32::ONE, Complex32::I].into_iter().enumerate() {
            let signal = value * gain(antenna, at / SUBCARRIERS, at % SUBCARRIERS);
            grid[antenna * sent.len() + at] = signal + common * turn + draw(0.003);
        }
    }
    grid
}

#[track_caller]
fn assert_channel(channel: PuschChannel, first: usize, tolerance: f32) {
    assert_eq!((channel.antennas(), channel.layers(), channel.subcarriers()), (2, 1, 96));
    let mut response = [Complex32::ZERO; 2 * 96];
    for symbol in [0, 13] {
        channel.response(symbol, &mut response).unwrap();
        for (at, got) in response.iter().enumerate() {
            let expected = gain(at / 96, symbol, first + at % 96);
            assert!((got - expected).norm() < tolerance, "{got} is not {expected} at {at} of symbol {symbol}");
        }
    }
    assert_eq!(channel.response(14, &mut response).unwrap_err().field(), "symbol");
    assert_eq!(channel.response(0, &mut response[1..]).unwrap_err().field(), "response");
    assert_eq!(channel.covariance(0, 8, &mut response[..4]).unwrap_err().field(), "prb");
    assert_eq!(channel.tones(0).unwrap().count(), 0);
}

#[track_caller]
fn assert_symbols(symbols: ulphy::EqualizedSymbols, codeword: &[u8]) {
    let (mut points, mut sinr) = (vec![Complex32::ZERO; symbols.count()], vec![0.0; symbols.count()]);
    assert_eq!(symbols.write(&mut points, &mut sinr[1..]).unwrap_err().field(), "sinr");
    symbols.write(&mut points, &mut sinr).unwrap();
    let bits: Vec<_> = (0..8 * codeword.len()).map(|at| codeword[at / 8] >> (7 - at % 8) & 1).collect();
    let sent = modulate(&bits, 4);
    assert_eq!(points.len(), sent.len());
    crate::assert_close(&points, &sent, 0.03, "the equalised symbols");
    assert!(sinr.iter().all(|&sinr| sinr > 1e3));
}

#[test]
fn nr_shows_the_channel_the_covariance_and_the_symbols() {
    let mut grant = Pusch::nr_grant(8, Modulation::Qam16, 0.5);
    (grant.allocation, grant.ptrs) = (nr::Allocation::contiguous(3, 8), Some(Default::default()));
    grant.dmrs.cdm_groups_without_data = 1;
    let Pusch::Nr(plan) = Pusch::nr(&grant) else { unreachable!() };
    let (carrier, data) = (plan.carrier(), vec![0x5a; plan.block_bits() / 8]);
    let (mut transmitter, mut sent) = (nr::pusch::Transmitter::new(carrier, 1).unwrap(), carrier.grid(1).unwrap());
    let (payload, mut codeword) = (nr::pusch::Payload::new(&data), vec![0; plan.codeword_bits() / 8]);
    transmitter.transmit(&plan, &payload, &mut sent).unwrap();
    transmitter.codeword(&plan, &payload, &mut codeword).unwrap();

    let mut receiver = nr::pusch::Receiver::new(carrier, 2, 1).unwrap();
    let grid = through_channel(&sent, 0.0);
    assert!(receiver.channel().is_none() && receiver.equalize(&grid).is_err());
    assert_eq!(receiver.estimate(&plan, &grid, &Hints::default()).unwrap().evm, None);
    assert_channel(receiver.channel().unwrap(), 36, 0.01);
    assert_eq!(receiver.demap().unwrap_err().field(), "receiver");
    assert!(receiver.symbols().is_none() && receiver.reception().is_none());
    assert_eq!(receiver.equalize(&grid[1..]).unwrap_err().field(), "grid");
    assert!(receiver.equalize(&grid).unwrap().evm < Some(0.01));
    assert_symbols(receiver.symbols().unwrap(), &codeword);
    let mut out = vec![0; data.len()];
    assert!(receiver.demap().unwrap().data(&mut out, None).unwrap().passed && out == data);

    receiver.estimate(&plan, &through_channel(&sent, 0.1), &Hints::default()).unwrap();
    let mut covariance = [Complex32::ZERO; 4];
    receiver.channel().unwrap().covariance(5, 3, &mut covariance).unwrap();
    for (got, expected) in covariance.into_iter().zip([Complex32::ONE, -Complex32::I, Complex32::I, Complex32::ONE]) {
        assert!((100.0 * got - expected).norm() < 0.2, "{covariance:?}");
    }
}

#[test]
fn lte_shows_the_channel_and_the_symbols() {
    let Pusch::Lte(plan) = Pusch::lte(&Pusch::lte_grant(8, Modulation::Qam16, 0.5)) else { unreachable!() };
    let (cell, data) = (plan.cell(), vec![0x5a; plan.block_bits(0) / 8]);
    let (mut transmitter, mut sent) = (lte::pusch::Transmitter::new(cell, 1).unwrap(), cell.grid(1).unwrap());
    let (payload, mut codeword) = (lte::pusch::Payload::new(&data), vec![0; plan.codeword_bits(0) / 8]);
    transmitter.transmit(&plan, &payload, &mut sent).unwrap();
    transmitter.codeword(&plan, &payload, 0, &mut codeword).unwrap();

    let (mut receiver, grid) = (lte::pusch::Receiver::new(cell, 2, 1).unwrap(), through_channel(&sent, 0.0));
    assert!(receiver.estimate(&plan, &grid, &Hints::default()).unwrap().detected);
    assert_channel(receiver.channel().unwrap(), 0, 0.01);
    receiver.equalize(&grid).unwrap();
    assert!(receiver.equalize(&grid).is_err() && receiver.symbols(1).is_none());
    assert_symbols(receiver.symbols(0).unwrap(), &codeword);
    let mut out = vec![0; data.len()];
    assert!(receiver.demap().unwrap().data(0, &mut out, None).unwrap().passed && out == data);
}

#[test]
fn a_subslot_without_dmrs_finds_its_gain_despite_uci_on_the_corners() {
    let cell = lte::Cell::new(1, 6);
    let mut grant = Pusch::lte_grant(4, Modulation::Qam256, 0.1);
    grant.timing = lte::pusch::Timing::Subslot(lte::pusch::Subslot::new(1, 2));
    (grant.uci.ack_bits, grant.uci.ri_bits) = (2, 1);
    let plan = lte::pusch::Plan::new(&cell, &grant).unwrap();
    let (mut transmitter, mut grid) = (lte::pusch::Transmitter::new(&cell, 1).unwrap(), cell.grid(1).unwrap());
    let (mut receiver, mut rng) = (lte::pusch::Receiver::new(&cell, 1, 1).unwrap(), fastrand::Rng::with_seed(1));
    for _ in 0..20 {
        let data: Vec<_> = (0..plan.block_bits(0) / 8).map(|_| rng.u8(..)).collect();
        transmitter
            .transmit(&plan, &lte::pusch::Payload::new(&data).with_ack(&[0x80]).with_csi(&[0x80], &[]), &mut grid)
            .unwrap();
        grid.iter_mut().for_each(|element| *element *= 3.0);
        let (mut reception, mut out) = (receiver.receive_equalized(&plan, &grid).unwrap(), vec![0; data.len()]);
        assert!((reception.measurements().signal_power - 9.0).abs() < 1e-3, "{:?}", reception.measurements());
        assert!(reception.data(0, &mut out, None).unwrap().passed && out == data);
    }
}
