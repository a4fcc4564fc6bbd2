//! Hopping, clusters, precoding and four layers on one codeword: every case against the reference, and from samples.

use std::f32::consts::TAU;

use ulphy::lte::pusch::{
    Allocation, Codeword, Hopping, HoppingMode, InitialTransmission, McsTable, Precoding, Receiver, Slot, Subslot,
    Timing, UpPts,
};
use ulphy::lte::{Demodulator, Duplex, Modulator, OfdmConfig};
use ulphy::sim::{Channel, ChannelConfig};
use ulphy::{Modulation, PrbRange};
use ulphy_reference::lte_pusch::clusters;

use super::*;
use crate::property;

fn grant(allocation: Allocation, mcs_index: u8) -> Grant {
    Grant::new(70, allocation, Codeword::new(McsTable::Qam64.mcs(mcs_index).unwrap()))
}

/// One codeword on a slot or subslot, and otherwise two wherever there are several layers.
fn on_layers(mut grant: Grant, layers: u8) -> Grant {
    if layers == 1 || matches!(grant.timing, Timing::Slot(_) | Timing::Subslot(_)) {
        grant.codeword.layers = layers;
    } else {
        let second = grant.second_codeword.insert(grant.codeword);
        (grant.codeword.layers, second.layers) = (layers / 2, layers.div_ceil(2));
    }
    grant
}

fn type_2(n_sb: u8, duplex: Duplex) -> Option<Hopping> {
    let mut hopping = Hopping::new(1);
    (hopping.mode, hopping.offset, hopping.n_sb, hopping.duplex) =
        (HoppingMode::IntraAndInterSubframe, 1, n_sb, duplex);
    Some(hopping)
}

#[test]
fn hops_match_the_reference() {
    let accepted = std::cell::Cell::new(0);
    property(4000, |input| {
        let cell = Cell::new(input.int(0..=503), input.int(6..=110));
        let mut grant = grant(Allocation::contiguous(input.int(0..=cell.n_prb - 1), input.size(1..=24) as u16), 0);
        (grant.frame, grant.subframe) = (input.int(0..=1023), input.int(0..=9));
        grant.hopping = Some(draw::hopping(input, cell.n_prb));
        accepted.set(accepted.get() + usize::from(plan_both(&cell, &grant).is_some()));
    });
    assert!(accepted.get() > 1000, "only {} are accepted", accepted.get());
}

#[test]
fn only_tdd_takes_its_pattern_from_the_frame() {
    let pattern = |duplex, frame| -> Vec<_> {
        let mut grant = grant(Allocation::contiguous(2, 3), 0);
        (grant.hopping, grant.frame) = (type_2(4, duplex), frame);
        let plan = |subframe| {
            grant.subframe = subframe;
            plan_both(&Cell::new(77, 25), &grant).unwrap().0.lowest_prbs()
        };
        (0..10).map(plan).collect()
    };
    let (fdd, tdd) = (pattern(Duplex::FDD, 0), Duplex::tdd(0).unwrap());
    assert_eq!([0, 1, 2, 3, 4, 1023].map(|frame| pattern(Duplex::FDD, frame) == fdd), [true; 6]);
    assert_eq!([0, 1, 2, 3, 4].map(|frame| pattern(tdd, frame) == fdd), [true, false, false, false, true]);
}

#[test]
fn every_combinatorial_index_matches_the_reference() {
    for n_prb in [6, 10, 11, 15, 25, 26, 27, 50, 63, 64, 75, 100, 110] {
        let all = clusters(n_prb.into());
        for (r, sets) in &all {
            let [first, second] = sets.clone().map(|set| PrbRange::new(set.start as u16, set.len() as u16));
            let allocation = Allocation::clustered(first, second);
            assert_eq!(Allocation::from_cluster_field(n_prb, *r as u16), Ok(allocation), "{r} of {n_prb} PRBs");
            assert_eq!(allocation.cluster_field(n_prb), Ok(*r as u16));
        }
        assert_eq!(Allocation::from_cluster_field(n_prb, all.len() as u16).unwrap_err().field(), "clusters.field");
    }
}

#[test]
fn every_codebook_matrix_matches_the_reference() {
    let cell = Cell::new(77, 6);
    for (ports, layers, matrices) in [(2, 1, 6), (2, 2, 1), (2, 3, 0), (4, 1, 24), (4, 2, 16), (4, 3, 12), (4, 4, 1)] {
        let precoded = |tpmi| {
            let mut grant = on_layers(grant(Allocation::contiguous(2, 1), 0), layers);
            (grant.precoding, grant.dmrs.dci_cyclic_shift) = (Some(Precoding::new(ports, tpmi)), tpmi % 8);
            grant
        };
        let grants = Vec::from_iter((0..25).map(precoded));
        assert_eq!(tests::compare_all(&cell, &grants), matrices, "{ports} ports, {layers} layers");
    }
}

#[test]
fn the_widest_slot_on_four_layers_matches() {
    let mut widest = grant(Allocation::contiguous(1, 108), 0);
    (widest.codeword, widest.timing) = (Codeword::new(McsTable::Qam256.mcs(28).unwrap()), Timing::Slot(Slot::new(1)));
    (widest.uci.ack_bits, widest.uci.ri_bits, widest.uci.cqi_bits) = (1024, 1024, 8192);
    (widest.uci.beta_index.ack, widest.precoding) = (14, Some(Precoding::new(4, 0)));
    assert_eq!(tests::compare_all(&Cell::new(503, 110), &[on_layers(widest, 4)]), 1);
}

#[test]
fn a_retransmission_has_the_tbs_of_the_initial_one() {
    let size = |timing, prbs, initial| {
        let mut grant = grant(Allocation::contiguous(0, prbs), 10);
        (grant.subframe, grant.timing, grant.codeword.ulsch.as_mut().unwrap().initial) = (1, timing, initial);
        Plan::new(&Cell::new(1, 25), &grant).unwrap().block_bits(0)
    };
    let initial = |prbs, symbols| Some(InitialTransmission { prbs, symbols });
    assert_eq!([None, initial(3, 12)].map(|initial| size(Timing::Subframe, 6, initial)), [1032, 504]);
    assert_eq!(size(Timing::UpPts(UpPts::new(4)), 6, initial(3, 11)), 504);
    let [one_symbol, two_symbols] = [1, 0].map(|index| Timing::Subslot(Subslot::new(index, 0b00)));
    assert_eq!(size(two_symbols, 24, initial(12, 1)), size(one_symbol, 12, None));
}

/// How many of ten transmissions come back whole from samples: through EPA fading, 1.5 µs late and 150 Hz off.
fn delivered(mut grant: Grant, antennas: u8, snr_db: f32) -> usize {
    const DELAY: usize = 12;
    let (cell, ofdm) = (Cell::new(77, 25), OfdmConfig::default());
    grant.uci.ack_bits = 2;
    let first = Plan::new(&cell, &grant).unwrap();
    let mut config = ChannelConfig::new("EPA5".parse().unwrap());
    (config.layers, config.antennas) = (first.ports(), antennas);
    let mut channel = Channel::lte(&cell, &config, 0).unwrap();
    let (mut modulator, mut demodulator) =
        (Modulator::new(&cell, &ofdm).unwrap(), Demodulator::new(&cell, &ofdm).unwrap());
    let mut transmitter = Transmitter::new(&cell, first.layers()).unwrap();
    let mut receiver = Receiver::new(&cell, antennas, first.layers()).unwrap();
    let (mut sent, mut received) = (cell.grid(first.ports()).unwrap(), cell.grid(antennas).unwrap());
    let (mut rng, len) = (fastrand::Rng::with_seed(1), modulator.subframe_samples());

    let comes_back = |&subframe: &u8| {
        grant.subframe = subframe;
        let plan = Plan::new(&cell, &grant).unwrap();
        let data = [0, 1].map(|q| Vec::from_iter((0..plan.block_bits(q) / 8).map(|_| rng.u8(..))));
        let ack = [subframe << 6];
        sent.clear();
        transmitter
            .transmit(&plan, &Payload::new(&data[0]).with_second_data(&data[1]).with_ack(&ack), &mut sent)
            .unwrap();
        channel.restart(subframe.into());
        channel.propagate(&sent, &mut received).unwrap();
        channel.add_noise(snr_db, &mut received).unwrap();
        for antenna in received.chunks_mut(cell.symbols() * cell.subcarriers()) {
            let mut samples = vec![Complex32::ZERO; DELAY + len];
            modulator.modulate(antenna, &mut samples[DELAY..]).unwrap();
            (0..len).for_each(|n| samples[n] *= Complex32::cis(TAU * 0.15 * n as f32 / len as f32));
            demodulator.demodulate(&samples[..len], antenna).unwrap();
        }
        let (mut reception, mut decoded_ack) = (receiver.receive(&plan, &received).unwrap(), [0]);
        let has_ack = reception.ack(&mut decoded_ack).unwrap().is_reliable() && decoded_ack == ack;
        let mut blocks = data.iter().enumerate().filter(|(_, data)| !data.is_empty());
        has_ack
            && blocks.all(|(q, data)| {
                let mut decoded = vec![0; data.len()];
                reception.data(q, &mut decoded, None).unwrap().passed && decoded == *data
            })
    };
    (0..10).filter(comes_back).count()
}

#[test]
fn hops_and_clusters_are_received_from_samples() {
    let mut hopping = grant(Allocation::contiguous(2, 4), 12);
    hopping.hopping = type_2(3, Duplex::FDD);
    let clustered = grant(Allocation::clustered(PrbRange::new(2, 4), PrbRange::new(20, 5)), 12);
    assert_eq!([hopping, clustered].map(|grant| delivered(grant, 2, 20.0)), [10; 2]);
}

#[test]
fn a_precoded_pusch_is_received_from_samples_with_an_antenna_for_each_layer() {
    for (ports, layers, tpmi) in [(2, 1, 3), (4, 1, 13), (2, 2, 0), (4, 2, 5), (4, 3, 7), (4, 4, 0)] {
        let mut grant = on_layers(grant(Allocation::contiguous(2, 12), 4), layers);
        grant.precoding = Some(Precoding::new(ports, tpmi));
        let count = delivered(grant, layers, 25.0);
        assert!(count >= 9, "{count} of {layers} layers on {ports} ports");
    }
}

#[test]
fn one_codeword_on_four_layers_is_received_from_samples() {
    for (timing, ifdma) in [(Timing::Slot(Slot::new(1)), true), (Timing::Subslot(Subslot::new(0, 0b01)), false)] {
        let mut grant = grant(Allocation::contiguous(2, 12), 4);
        (grant.timing, grant.dmrs.ifdma, grant.codeword.modulation) = (timing, ifdma, Modulation::Qpsk);
        let count = delivered(on_layers(grant, 4), 4, 25.0);
        assert!(count >= 9, "{count} of {timing:?}");
    }
}
