use Modulation::{Qam16, Qam64, Qam256, Qpsk};
use ulphy::Measurements;
use ulphy::nr::pusch::DmrsType;

use super::*;
use crate::property;

fn nr_with(prbs: u16, modulation: Modulation, rate: f64, change: fn(&mut nr::pusch::Grant)) -> Pusch {
    let mut grant = Pusch::nr_grant(prbs, modulation, rate);
    change(&mut grant);
    Pusch::nr(&grant)
}

fn lte_on(prbs: u16, modulation: Modulation, rate: f64) -> Pusch {
    Pusch::lte(&Pusch::lte_grant(prbs, modulation, rate))
}

/// Asserts that three slots pass, and returns their measurements.
#[track_caller]
fn passes(pusch: &Pusch, air: &Air) -> [Measurements; 3] {
    let mut receiver = pusch.receiver(air.antennas, Isa::best());
    [1, 2, 3].map(|seed| {
        let (passed, found) = receiver.receive(&pusch.send(air, seed), &Hints::default());
        assert!(passed, "seed {seed} gives {found:?} in {air:?}");
        found
    })
}

#[track_caller]
fn assert_near(got: f32, expected: f64, tolerance: f64) {
    assert!((f64::from(got) - expected).abs() < tolerance, "{got} is not {expected}");
}

#[test]
fn any_mix_of_impairments_is_survived() {
    property(12, check);
}

#[test]
fn a_cfo_of_a_quarter_spacing_is_measured_and_its_ici_removed_beside_a_neighbour() {
    let mut hopping = Pusch::lte_grant(5, Qam64, 0.8);
    hopping.allocation = lte::pusch::Allocation::hopping(0, 5, 5);
    let cases = [
        (nr_with(10, Qam64, 0.85, |_| {}), -0.245),
        (nr_with(10, Qam64, 0.85, |grant| grant.dmrs.additional_position = 2), 0.111),
        (nr_with(10, Qam64, 0.85, |grant| grant.dmrs.additional_position = 0), 0.012),
        (nr_with(10, Qam64, 0.85, |grant| (grant.dmrs.additional_position, grant.dmrs.length) = (0, 2)), -0.2),
        (nr_with(10, Qam64, 0.85, |grant| grant.transform_precoding = true), 0.16),
        (lte_on(8, Qam64, 0.8), 0.089),
        (lte_on(8, Qam64, 0.8), -0.24),
        (Pusch::lte(&hopping), 0.017),
        (Pusch::lte(&hopping), -0.15),
    ];
    for (pusch, offset) in cases {
        let air = Air { cfo_hz: offset * pusch.spacing_hz(), has_neighbour: true, ..Air::new(25.0) };
        for found in passes(&pusch, &air) {
            assert_near(found.frequency_offset_hz.unwrap(), air.cfo_hz, 0.002 * pusch.spacing_hz());
        }
    }
}

#[test]
fn one_dmrs_with_data_between_its_res_follows_a_quarter_spacing() {
    for (prbs, offset) in [(4, -0.25), (4, 0.2), (10, 0.24), (10, 0.0)] {
        let pusch = nr_with(prbs, Qam64, 0.6, |grant| {
            (grant.dmrs.additional_position, grant.dmrs.cdm_groups_without_data) = (0, 1)
        });
        let air = Air { cfo_hz: offset * pusch.spacing_hz(), ..Air::new(30.0) };
        for found in passes(&pusch, &air) {
            assert_near(found.frequency_offset_hz.unwrap(), air.cfo_hz, 0.002 * pusch.spacing_hz());
        }
    }
}

#[test]
fn the_dmrs_shows_a_window_that_the_caller_did_not_mention() {
    for advance in [0, 9] {
        let air = Air { cfo_hz: 4500.0, advance: Some(advance), ..Air::new(30.0) };
        for found in passes(&nr_with(12, Qam256, 0.9, |_| {}), &air) {
            assert!(found.evm.unwrap() < 0.03, "{found:?}");
        }
    }
}

#[test]
fn a_hint_moves_the_search_and_is_checked() {
    let (pusch, air) = (lte_on(8, Qam16, 0.5), Air { cfo_hz: 5600.0, ..Air::new(25.0) });
    let (slot, mut receiver) = (pusch.send(&air, 1), pusch.receiver(2, Isa::best()));
    assert!(!receiver.receive(&slot, &Hints::default()).0);
    let (passed, found) = receiver.receive(&slot, &Hints::default().with_frequency_offset_hz(5000.0));
    assert!(passed);
    assert_near(found.frequency_offset_hz.unwrap(), 5600.0, 20.0);

    let Rx::Lte(mut receiver, plan) = receiver else { unreachable!() };
    let mut field = |hints: Hints| receiver.estimate(plan, &slot.grid, &hints).unwrap_err().field();
    assert_eq!(field(Hints::default().with_frequency_offset_hz(7501.0)), "frequency_offset_hz");
    assert_eq!(field(Hints::default().with_frequency_offset_hz(f32::NAN)), "frequency_offset_hz");
    assert_eq!(field(Hints::default().with_window_advance_s(2e-5)), "window_advance_s");
}

#[test]
fn a_further_antenna_never_makes_things_worse() {
    for (pusch, excess_db) in [(nr_with(10, Qam64, 0.55, |_| {}), 12.0), (lte_on(10, Qam64, 0.55), 40.0)] {
        let mut air = Air::new(15.0);
        air.impairments.antenna_noise_db[1] = excess_db;
        for found in passes(&pusch, &air) {
            let decibels = |power: f32| 10.0 * power.log10();
            assert_near(decibels(found.antennas[0].signal), 0.0, 0.3);
            assert_near(decibels(found.antennas[0].noise), -15.0, 1.0);
            assert_near(decibels(found.antennas[1].noise), f64::from(excess_db) - 15.0, 1.0);
            assert_near(decibels(found.equalized_sinr.unwrap()), 15.1, 1.0);
        }
        let mut slot = pusch.send(&air, 1);
        slot.grid[14 * 180..].fill(0.0.into());
        assert!(pusch.receiver(2, Isa::best()).receive(&slot, &Hints::default()).0, "with a dead antenna");
    }
}

#[test]
fn another_cells_ue_is_rejected() {
    let cases = [
        (nr_with(10, Qam16, 0.64, |_| {}), 4, 0.0),
        (nr_with(4, Qam16, 0.64, |grant| grant.dmrs.config_type = DmrsType::Type2), 8, 10.0),
        (lte_on(10, Qam16, 0.64), 4, 3.0),
    ];
    for (pusch, antennas, power_db) in cases {
        let air = Air { profile: "TDLA30-10", antennas, interferer_db: Some(power_db), ..Air::new(20.0) };
        for found in passes(&pusch, &air) {
            assert!(found.equalized_sinr.unwrap() > 30.0 && found.snr_db() < 8.0, "{found:?}");
        }
    }
}

#[test]
fn leakage_and_tones_on_any_subcarrier_are_erased() {
    let leaky = |dbc| {
        let mut air = Air { antennas: 1, ..Air::new(32.0) };
        air.impairments.leakage_dbc = Some(dbc);
        air
    };
    passes(&nr_with(15, Qam256, 0.92, |_| {}), &leaky(-20.0));
    passes(&nr_with(15, Qam256, 0.85, |grant| grant.transform_precoding = true), &leaky(-25.0));
    passes(&lte_on(8, Qam64, 0.85), &leaky(-20.0));
    // The allocation's edge, a DM-RS RE, and an RE that has data in the DM-RS symbols.
    let pusch = nr_with(15, Qam256, 0.9, |grant| grant.dmrs.cdm_groups_without_data = 1);
    for subcarrier in [-90.0, 30.0, 31.0] {
        let mut air = Air { antennas: 1, ..Air::new(32.0) };
        air.impairments.tone = Some(Tone::new(subcarrier * 30e3, 5.0));
        passes(&pusch, &air);
    }
}

#[test]
fn long_echoes_leave_no_error_floor() {
    let air = Air { profile: "TDLC300-100", antennas: 4, advance: Some(0), ..Air::new(38.0) };
    passes(&nr_with(15, Qam256, 0.78, |grant| grant.dmrs.config_type = DmrsType::Type2), &air);
    passes(&nr_with(15, Qam256, 0.7, |grant| (grant.dmrs.config_type, grant.layers) = (DmrsType::Type2, 2)), &air);
    passes(&nr_with(15, Qam256, 0.78, |grant| grant.layers = 2), &air);
}

#[test]
fn the_evm_and_the_sinr_are_those_of_the_noise() {
    for pusch in [nr_with(15, Qam64, 0.5, |grant| grant.ptrs = Some(Default::default())), lte_on(15, Qpsk, 0.5)] {
        for found in passes(&pusch, &Air::new(27.0)) {
            // Two antennas add 3 dB.
            assert_near(found.evm.unwrap(), 0.0316, 0.003);
            assert_near(found.equalized_sinr.unwrap(), 1000.0, 150.0);
        }
    }
}
