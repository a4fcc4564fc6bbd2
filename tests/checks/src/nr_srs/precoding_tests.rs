//! The choice of rank and TPMI, against a search of the reference's codebook with the textbook MMSE receiver.

use num_complex::Complex64;
use ulphy::ChannelEstimate;
use ulphy::nr::pusch::CodebookSubset;
use ulphy::nr::srs::{PrecodingChoice, PrecodingLimits};
use ulphy_reference::common::mmse;
use ulphy_reference::nr_pusch::precoding_matrix;

use super::reception_tests::{CARRIER, heard_by, plan};
use crate::sounding::scene::{EVA, Scene};
use crate::widen;

fn limits(codebook_subset: CodebookSubset, max_rank: u8, transform_precoding: bool) -> PrecodingLimits {
    let mut limits = PrecodingLimits::default();
    (limits.codebook_subset, limits.max_rank, limits.transform_precoding) =
        (codebook_subset, max_rank, transform_precoding);
    limits
}

fn rank_and_tpmi(choice: PrecodingChoice) -> (usize, usize) {
    (choice.layers.into(), choice.precoding.unwrap().tpmi.into())
}

/// The mean of Σ log₂(1 + SINR) over the PRBs under the matrix `w`.
fn capacity(estimate: &ChannelEstimate, w: &[Vec<Complex64>]) -> f64 {
    let noise = f64::from(estimate.measurements().noise_power);
    let of_prb = |(_, matrix)| {
        let layer = |row: &[Complex64], layer: usize| row.iter().zip(w).map(|(h, w)| h * w[layer]).sum();
        let channel: Vec<Vec<_>> =
            widen(matrix).chunks(w.len()).map(|row| (0..w[0].len()).map(|at| layer(row, at)).collect()).collect();
        mmse(&channel, &vec![Complex64::ZERO; channel.len()], noise)
            .iter()
            .map(|(_, sinr)| (1.0 + sinr).log2())
            .sum::<f64>()
    };
    estimate.prb_matrices().map(of_prb).sum::<f64>() / estimate.prb_matrices().count() as f64
}

#[test]
fn the_choice_has_the_highest_capacity_that_its_limits_allow() {
    use CodebookSubset::*;
    for (antennas, ports, limits, coherent_ports) in [
        (4, 4, limits(FullyAndPartialAndNonCoherent, 4, false), 4),
        (8, 4, limits(FullyAndPartialAndNonCoherent, 3, false), 4),
        (2, 4, limits(PartialAndNonCoherent, 4, false), 2),
        (4, 4, limits(NonCoherent, 2, false), 1),
        (2, 4, limits(FullyAndPartialAndNonCoherent, 4, true), 4),
        (3, 2, limits(FullyAndPartialAndNonCoherent, 4, false), 2),
    ] {
        let (mut scene, own) = (Scene::nr(&CARRIER, antennas), plan(1, 2, ports, |_| ()));
        let ue = scene.faded(&own, 0.0, &EVA[..5]);
        scene.send(&[ue]);
        let estimate = scene.receive(&own, 20.0);
        let allowed = |(layers, tpmi): (usize, usize)| {
            let w = precoding_matrix(ports.into(), layers, limits.transform_precoding, tpmi).ok()?;
            let is_coherent =
                |layer: usize| w.iter().filter(|row| row[layer] != Complex64::ZERO).count() <= coherent_ports;
            (layers <= limits.max_rank.min(antennas).into() && (0..layers).all(is_coherent))
                .then(|| capacity(&estimate, &w))
        };
        let best = (0..4 * 28).filter_map(|at| allowed((at / 28 + 1, at % 28))).fold(0.0, f64::max);
        let choice = limits.select(&estimate).unwrap().unwrap();
        let chosen = allowed(rank_and_tpmi(choice)).unwrap();
        assert!(
            chosen > 0.995 * best && (f64::from(choice.capacity) / chosen - 1.0).abs() < 0.02,
            "{choice:?} {chosen} {best}"
        );
    }
}

#[test]
fn a_beam_gets_its_own_matrix_whatever_the_other_antennas_hold() {
    let (mut scene, own) = (Scene::nr(&CARRIER, 8), plan(0, 2, 4, |_| ()));
    // The two codebooks differ at TPMI 17 and 27, and no beam here is its own conjugate.
    for (tpmi, transform_precoding, others_db, snr_db) in
        [(13, false, 0.0, 0.0), (17, false, 20.0, 5.0), (17, true, -30.0, 5.0), (27, true, 0.0, 20.0)]
    {
        let w = precoding_matrix(4, 1, transform_precoding, tpmi).unwrap();
        let mut ue = heard_by(3, scene.flat(&own, 260.0, 0.0));
        for row in ue.paths[0].1.chunks_mut(4) {
            let phase = row[0];
            row.iter_mut()
                .zip(&w)
                .for_each(|(h, w)| *h = phase * ulphy::Complex32::new(2.0 * w[0].re as f32, -2.0 * w[0].im as f32));
        }
        scene.send(&[ue]);
        scene.noise_db[3..].fill(others_db);
        let limits = limits(CodebookSubset::default(), 4, transform_precoding);
        let choice = limits.select(&scene.receive(&own, snr_db)).unwrap().unwrap();
        assert_eq!(rank_and_tpmi(choice), (1, tpmi), "{choice:?}");
        // Three antennas and four ports in phase gain 10.8 dB.
        assert!((10.0 * choice.sinr().log10() - snr_db - 10.8).abs() < 1.5, "{choice:?} at {snr_db} dB");
    }
}

#[test]
fn one_port_has_no_tpmi_and_silence_has_no_choice() {
    let (mut scene, own) = (Scene::nr(&CARRIER, 2), plan(0, 2, 1, |_| ()));
    assert_eq!(PrecodingLimits::default().select(&scene.receive(&own, 10.0)), Ok(None));
    let ue = scene.flat(&own, 0.0, 0.0);
    scene.send(&[ue]);
    let estimate = scene.receive(&own, 10.0);
    let choice = PrecodingLimits::default().select(&estimate).unwrap().unwrap();
    assert!((choice.layers, choice.precoding) == (1, None) && (choice.sinr() / 20.0 - 1.0).abs() < 0.3, "{choice:?}");
    let refused =
        [limits(CodebookSubset::PartialAndNonCoherent, 1, false), limits(CodebookSubset::NonCoherent, 0, false)];
    assert_eq!(refused.map(|limits| limits.select(&estimate).unwrap_err().field()), ["codebook_subset", "max_rank"]);
}
