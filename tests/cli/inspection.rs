//! What `Report::inspection` shows of known impairments.

use std::f32::consts::TAU;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use ulphy::job::{Evm, Inspection, Job, Report, Runner, Tap};
use ulphy::{Complex32, Element, Isa, Modulation};

use crate::support::{changed, example, job, samples};

/// Where an RE lies. Symbols count on through the slots.
#[derive(Clone, Copy)]
pub struct Place {
    pub antenna: usize,
    pub symbol: usize,
    pub subcarrier: usize,
}

/// A line for `decode`: `job`, whose grid has gone through `channel`. Each port is an antenna.
pub fn capture(job: &str, mut channel: impl FnMut(Place, Complex32) -> Complex32) -> String {
    let job: Job = job.parse().unwrap();
    let sent: Value = Runner::new(Isa::best()).run(&job, &[Tap::Grid]).unwrap().to_string().parse().unwrap();
    let (mut grid, map) = (samples(&sent["grid"]), job.element_map().unwrap());
    let antennas = grid.len() / map.subcarriers() / map.symbols();
    for (at, value) in grid.iter_mut().enumerate() {
        let (row, subcarrier) = (at / map.subcarriers(), at % map.subcarriers());
        let (antenna, symbol) = (row / 14 % antennas, row / 14 / antennas * 14 + row % 14);
        *value = channel(Place { antenna, symbol, subcarrier }, *value);
    }
    json!({"job": job.to_string().parse::<Value>().unwrap(), "grid": STANDARD.encode(bytemuck::cast_slice(&grid))})
        .to_string()
}

/// Noise of this magnitude, at a random phase.
pub fn noise(rng: &mut fastrand::Rng, magnitude: f32) -> Complex32 {
    Complex32::from_polar(magnitude, TAU * rng.f32())
}

fn report(capture: &str) -> Report {
    let mut runner = Runner::new(Isa::best());
    runner.set_inspection(true);
    runner.decode(&capture.parse().unwrap()).unwrap()
}

fn inspect(job: &str, channel: impl FnMut(Place, Complex32) -> Complex32) -> Inspection {
    report(&capture(job, channel)).inspection().unwrap()
}

fn entries(evm: &Evm) -> impl Iterator<Item = (usize, f32)> {
    evm.places.iter().map(|&place| usize::from(place)).zip(evm.rms.iter().copied())
}

fn lte(changes: Value) -> String {
    changed(json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 4}}), changes)
}

fn half_bpsk(changes: Value) -> String {
    let base = job(json!({"transform_precoding": true, "mcs": {"index": 0, "pi2bpsk": true}}));
    changed(base.parse().unwrap(), changes)
}

#[test]
fn a_report_has_an_inspection_only_when_asked_and_reads_the_same() {
    let line = capture(&job(json!({})), |_, value| value);
    let plain = Runner::new(Isa::best()).decode(&line.parse().unwrap()).unwrap();
    assert_eq!(plain.inspection(), None);
    assert_eq!(plain.to_string(), report(&line).to_string());
    assert_eq!(report(&capture(&example("nr-pucch-csi"), |_, value| value)).inspection(), None);
}

#[test]
fn each_mode_has_a_clean_point_for_each_re_that_was_sent() {
    let names = [
        "nr-pusch-uci-mapping",
        "nr-pusch-uci-only",
        "nr-pusch-hopping",
        "nr-pusch-ptrs-groups",
        "nr-u-pusch-interlace",
        "lte-pusch-two-codewords",
        "lte-pusch-hopping",
        "lte-pusch-subslot",
        "lte-pusch-autonomous",
        "lte-pusch-laa",
    ];
    let others = [
        half_bpsk(json!({"ptrs": {"groups": 2, "samples_per_group": 2}})),
        job(json!({"layers": 2, "dmrs": {"type": 2, "ports": [0, 2]}, "ptrs": {}})),
        lte(json!({"subslot": {"index": 1, "dmrs_pattern": 2}})),
    ];
    for job in names.map(example).into_iter().chain(others) {
        let (map, inspection) = (job.parse::<Job>().unwrap().element_map().unwrap(), inspect(&job, |_, value| value));
        assert_eq!(inspection.layers.len(), map.layers(), "{job}");
        for (at, layer) in inspection.layers.iter().enumerate() {
            let mut expected = Vec::new();
            for symbol in 0..map.symbols() {
                for (subcarrier, element) in map.symbol(at, symbol).iter().enumerate() {
                    let silent = [Element::Dmrs, Element::Ptrs, Element::Empty, Element::Unsent];
                    let element = element.filter(|element| !silent.contains(element));
                    expected.extend(element.map(|element| (symbol as u16, subcarrier as u16, element)));
                }
            }
            let place = |at: usize| (layer.symbols[at], layer.subcarriers[at], layer.elements[at]);
            assert!((0..layer.points.len()).map(place).eq(expected), "{job}");
            let is_ideal = |point: &Complex32| layer.constellation().iter().any(|ideal| (point - ideal).norm() < 0.02);
            assert!(layer.points.iter().step_by(7).all(is_ideal), "{job}");
            for evm in [&layer.evm_per_symbol, &layer.evm_per_subcarrier] {
                assert!(!evm.rms.is_empty() && evm.rms.iter().all(|&evm| evm < 0.02), "{evm:?} of {job}");
            }
        }
    }
}

#[test]
fn without_transform_precoding_each_point_is_the_re_at_its_place() {
    let job = job(json!({"layers": 2, "mcs": {"index": 20}, "ptrs": {}, "ack": "1"}));
    let mut grid = std::collections::HashMap::new();
    let inspection = inspect(&job, |at, value| *grid.entry((at.antenna, at.symbol, at.subcarrier)).or_insert(value));
    for (antenna, layer) in inspection.layers.iter().enumerate() {
        for (at, point) in layer.points.iter().enumerate() {
            let sent = grid[&(antenna, layer.symbols[at].into(), layer.subcarriers[at].into())];
            assert!((point - sent).norm() < 0.01, "{point} for {sent}");
        }
    }
}

#[test]
fn a_noisy_symbol_and_a_noisy_subcarrier_show_where_they_are() {
    let carrier = json!({"n_prb": 12});
    let hopping = json!({"start": 1, "count": 4, "second_hop": 7});
    let jobs = [
        job(json!({"carrier": carrier, "prb": hopping})),
        job(json!({"carrier": carrier, "prb": hopping, "transform_precoding": true})),
        half_bpsk(json!({})),
        lte(json!({"prb": {"start": 1, "count": 4}})),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for (case, job) in jobs.iter().enumerate() {
        let inspection = inspect(job, |at, value| value + noise(&mut rng, if at.symbol == 5 { 0.2 } else { 0.0 }));
        for (symbol, evm) in entries(&inspection.layers[0].evm_per_symbol) {
            assert!((evm - if symbol == 5 { 0.2 } else { 0.0 }).abs() < 0.03, "{evm} in symbol {symbol} of {job}");
        }
        // The DM-RS stays clean, so the receiver knows nothing of it.
        let map = job.parse::<Job>().unwrap().element_map().unwrap();
        let is_hit = |at: Place| at.subcarrier == 31 && !map.symbol(0, at.symbol).contains(&Some(Element::Dmrs));
        let inspection = inspect(job, |at, value| value + noise(&mut rng, if is_hit(at) { 0.2 } else { 0.0 }));
        let evm = &inspection.layers[0].evm_per_subcarrier;
        assert_eq!(evm.places.len(), if case < 2 { 96 } else { 48 });
        for (subcarrier, evm) in entries(evm) {
            assert!((evm - if subcarrier == 31 { 0.2 } else { 0.0 }).abs() < 0.04, "{evm} on {subcarrier} of {job}");
        }
    }
}

#[test]
fn half_bpsk_is_measured_against_the_two_points_of_its_turn() {
    let job = half_bpsk(json!({}));
    let inspection = inspect(&job, |at, value| if at.symbol == 5 { value * Complex32::I } else { value });
    let layer = &inspection.layers[0];
    assert_eq!((layer.modulation, layer.constellation().len()), (Modulation::Pi2Bpsk, 4));
    for (symbol, evm) in entries(&layer.evm_per_symbol) {
        assert!((evm - if symbol == 5 { 2f32.sqrt() } else { 0.0 }).abs() < 0.02, "{evm} in symbol {symbol}");
    }
}

#[test]
fn the_response_is_that_of_a_known_echo_on_each_antenna_and_hop() {
    let prb = json!({"start": 2, "count": 8, "second_hop": 14});
    let job = job(json!({"carrier": {"n_prb": 24}, "prb": prb, "layers": 2}));
    // Subcarrier 144 is the carrier's centre. All is 0.2 µs late, and the echo 0.5 µs more.
    let path = |subcarrier: usize, seconds: f32| Complex32::cis(-TAU * 30e3 * (subcarrier as f32 - 144.0) * seconds);
    let channel = |antenna: usize, at: usize| path(at, 0.2e-6) + [0.5, -0.3][antenna] * path(at, 0.7e-6);
    let report = report(&capture(&job, |at, value| value * channel(at.antenna, at.subcarrier)));
    let result: Value = report.to_string().parse().unwrap();
    let offset = 1e-6 * result["measurements"]["timing_offset_us"].as_f64().unwrap() as f32;
    let inspection = report.inspection().unwrap();
    assert_eq!([0.0, 144.0].map(|at| inspection.frequency_hz(at)), [-4.32e6, 0.0]);
    assert_eq!(inspection.responses.len(), 2);
    for (response, first) in inspection.responses.iter().zip([24, 168]) {
        assert_eq!(response.subcarriers, Vec::from_iter(first..first + 96));
        for (antenna, layer) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            for (value, at) in response.link(antenna, layer).iter().zip(usize::from(first)..) {
                let expected = if antenna == layer { channel(antenna, at) * path(at, -offset) } else { 0.0.into() };
                assert!((value - expected).norm() < 0.05, "{value} for {expected} on subcarrier {at}");
            }
        }
    }
    let inspection = inspect(&lte(json!({})), |_, value| value);
    assert_eq!([35.0, 36.0].map(|at| inspection.frequency_hz(at)), [-7500.0, 7500.0]);
}

#[test]
fn a_failed_repetition_shows_every_slot() {
    let mut rng = fastrand::Rng::with_seed(2);
    let job = example("nr-pusch-repetition");
    let map = job.parse::<Job>().unwrap().element_map().unwrap();
    let is_data = |at: Place| !map.symbol(0, at.symbol).contains(&Some(Element::Dmrs));
    let report = report(&capture(&job, |at, value| if is_data(at) { noise(&mut rng, 1.0) } else { value }));
    assert!(report.to_string().contains(r#""data":"failed""#));
    let inspection = report.inspection().unwrap();
    let hops = Vec::from_iter(inspection.responses.iter().map(|response| (response.symbol, response.subcarriers[0])));
    assert_eq!(inspection.slots, [0, 1, 2, 3]);
    assert_eq!(hops, [(2, 144), (16, 12), (30, 144), (44, 12)]);
    let evm = &inspection.layers[0].evm_per_symbol;
    assert_eq!((evm.places.len(), evm.places.last()), (48, Some(&55)));
    assert!(evm.rms.iter().all(|&evm| evm > 0.3), "{evm:?}");
}

#[test]
fn an_srs_has_a_response_for_each_prb_and_silence_has_nothing() {
    let gain = |at: usize| 1.0 + 0.5 * (at as f32 / 100.0).cos();
    let inspection = inspect(&example("nr-srs"), |at, value| value * gain(at.subcarrier));
    let [response] = &inspection.responses[..] else { panic!("{inspection:?}") };
    assert_eq!((inspection.layers.len(), response.antennas, response.layers), (0, 4, 4));
    for (value, &at) in response.link(2, 2).iter().zip(&response.subcarriers) {
        assert!(at % 12 == 6 && (value.norm() - gain(at.into())).abs() < 0.05, "{value} on subcarrier {at}");
    }
    assert!(response.link(2, 1).iter().all(|value| value.norm() < 0.05) && response.link(4, 0).is_empty());
    for value in [0.0, f32::NAN] {
        for job in [example("nr-srs"), job(json!({})), lte(json!({}))] {
            let inspection = inspect(&job, |_, _| value.into());
            assert!(inspection.responses.is_empty(), "{job}");
            assert!(inspection.layers.iter().all(|layer| layer.points.is_empty()), "{job}");
        }
    }
}
