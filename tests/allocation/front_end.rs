//! What lies between a transmitter's grid and a decoder: channels, demodulators and LLRs.

use ulphy::internals::bits::{SLACK, llr};
use ulphy::internals::receive::demapper::demap;
use ulphy::sim::{Channel, ChannelConfig};
use ulphy::{Complex, Complex32, Isa, lte, nr};
use ulphy_checks::MODULATIONS;

use super::without_heap;

const CARRIER: nr::Carrier = nr::Carrier::new(1, nr::SubcarrierSpacing::Khz30, 51);
const CELL: lte::Cell = lte::Cell::new(1, 75);

#[test]
fn channels_allocate_nothing() {
    for name in ["AWGN", "TDLC300-100"] {
        let mut config = ChannelConfig::new(name.parse().unwrap());
        (config.layers, config.antennas) = (2, 2);
        let cell = lte::Cell::new(1, 6);
        let (sent, mut received) = (cell.grid(2).unwrap(), cell.grid(2).unwrap());
        let mut channel = Channel::lte(&cell, &config, 0).unwrap();
        without_heap(|| channel.propagate(&sent, &mut received)).unwrap();
        without_heap(|| channel.add_noise(3.0, &mut received)).unwrap();
        without_heap(|| channel.add_noise(f32::NAN, &mut received)).unwrap_err();
        without_heap(|| channel.skip(7));
        without_heap(|| channel.restart(1));
    }
}

#[test]
fn demodulators_allocate_nothing() {
    for isa in Isa::available() {
        let mut nr = nr::Demodulator::with_isa(&CARRIER, &nr::OfdmConfig::default(), isa).unwrap();
        let (len, mut grid) = (nr.max_slot_samples(), CARRIER.grid(1).unwrap());
        let (floats, fixed) = (vec![Complex32::I; len], vec![Complex::<i16>::I; len]);
        without_heap(|| nr.demodulate(0, &floats, &mut grid)).unwrap();
        without_heap(|| nr.demodulate_antennas(0, &[&floats], &mut grid)).unwrap();
        without_heap(|| nr.set_window_advance(0)).unwrap();
        without_heap(|| nr.demodulate(1, &fixed, &mut grid)).unwrap();
        without_heap(|| nr.demodulate(20, &fixed, &mut grid)).unwrap_err();

        let mut lte = lte::Demodulator::with_isa(&CELL, &lte::OfdmConfig::default(), isa).unwrap();
        let (len, mut grid) = (lte.subframe_samples(), CELL.grid(1).unwrap());
        let (floats, fixed) = (vec![Complex32::I; len], vec![Complex::<i16>::I; len]);
        without_heap(|| lte.demodulate(&floats, &mut grid)).unwrap();
        without_heap(|| lte.demodulate(&fixed, &mut grid)).unwrap();
        without_heap(|| lte.demodulate_antennas(&[&fixed], &mut grid)).unwrap();
    }
}

#[test]
fn soft_bits_allocate_nothing() {
    let (points, sinr, sequence) = ([Complex32::I; 100 + SLACK], [10.0; 100 + SLACK], [0x5a; 100 + SLACK]);
    let mut out = [0; 800 + SLACK];
    for isa in Isa::available() {
        for modulation in MODULATIONS {
            without_heap(|| demap(isa, modulation, 100, &points, &sinr, &mut out));
        }
        without_heap(|| llr::descramble(isa, &sequence, 0, 800, &mut out));
    }
}

#[test]
fn windowing_and_a_spectrums_pieces_allocate_nothing() {
    let (mut of_nr, mut of_lte) = (nr::OfdmConfig::default(), lte::OfdmConfig::default());
    (of_nr.windowing, of_lte.windowing) = (true, true);
    let (mut nr, mut lte) =
        (nr::Modulator::new(&CARRIER, &of_nr).unwrap(), lte::Modulator::new(&CELL, &of_lte).unwrap());
    let (mut floats, mut fixed) = (vec![Complex32::ZERO; 15_360], vec![Complex::<i16>::ZERO; 23_040]);
    let (layer, extension) = (vec![Complex32::I; 14 * 900], nr::PrefixExtension::configured_grant(0).unwrap());
    without_heap(|| nr.modulate(0, &layer[..14 * 612], &mut floats)).unwrap();
    without_heap(|| nr.extend_prefix(0, 3, extension, &mut [], &mut floats)).unwrap();
    without_heap(|| lte.modulate(&layer, &mut fixed)).unwrap();
    let mut analyzer = ulphy::sim::SpectrumAnalyzer::new(30.72e6, 1024).unwrap();
    without_heap(|| floats.chunks(700).for_each(|piece| analyzer.push(piece)));
}
