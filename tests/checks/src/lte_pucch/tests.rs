use ulphy::lte::pucch::{Config, Receiver, Reception};

use super::*;
use crate::property;

pub(super) fn cell(is_extended: bool) -> Cell {
    let mut cell = Cell::new(150, 6);
    cell.cyclic_prefix = if is_extended { CyclicPrefix::Extended } else { CyclicPrefix::Normal };
    cell
}

pub(super) fn config(delta_pucch_shift: u8, n_cs_an: u8, n_rb_cqi: u8) -> Config {
    let mut config = Config::default();
    (config.delta_pucch_shift, config.n_cs_an, config.n_rb_cqi) = (delta_pucch_shift, n_cs_an, n_rb_cqi);
    config
}

/// A grant of `bits` coded bits, or none: CSI in formats 2 to 2b, and HARQ-ACK in format 3.
pub(super) fn grant(format: Format, resource: u16, bits: u8) -> Grant {
    let mut grant = Grant::new(70 + resource, format, resource);
    *if format == Format::Three { &mut grant.ack_bits } else { &mut grant.cqi_bits } = bits;
    grant
}

fn edited(mut grant: Grant, edit: impl Fn(&mut Grant)) -> Grant {
    edit(&mut grant);
    grant
}

#[test]
fn matches_the_reference() {
    property(200, check);
}

#[test]
fn decodes_the_reference_and_survives_any_values() {
    property(150, receive::check);
}

/// This reaches every OCC of the extended prefix, and every shift of format 3's DM-RS. Whole and shortened grants take
/// turns in one transmitter.
#[test]
fn every_resource_of_the_first_prbs_matches_the_reference() {
    let seeds: Vec<u8> = (0..4096).map(|at| (at * 37 % 251) as u8).collect();
    for (is_extended, (step, mixed)) in
        [false, true].into_iter().flat_map(|cp| [(1, 7), (2, 4), (3, 3)].map(|it| (cp, it)))
    {
        let formats =
            [(Format::OneB, 0, 3 * (12 + mixed) / step + 1), (Format::Two, 5, 22 - mixed), (Format::Three, 12, 20)];
        let mut grants = Vec::new();
        for (format, bits, count) in formats {
            for (resource, srs) in (0..count).flat_map(|resource| [(resource, false), (resource, true)]) {
                let edit = |grant: &mut Grant| (grant.config, grant.srs) = (config(step, mixed, 1), srs);
                grants.extend(
                    (!srs || format != Format::Two).then(|| edited(grant(format, resource.into(), bits), edit)),
                );
            }
        }
        assert_eq!(compare(&cell(is_extended), &grants, &mut Input::new(&seeds)), grants.len());
    }
}

#[test]
fn the_last_resource_is_that_of_the_reference() {
    for (is_extended, format, bits) in
        [(false, Format::One, 0), (true, Format::One, 0), (false, Format::Two, 4), (true, Format::Three, 4)]
    {
        for config in [config(1, 0, 0), config(2, 6, 3), config(3, 3, 11), config(1, 1, 12), config(1, 0, 98)] {
            let grants = (0..500).map(|resource| edited(grant(format, resource, bits), |grant| grant.config = config));
            assert!(grants.filter_map(|grant| plan_both(&cell(is_extended), &grant)).count() < 500);
        }
    }
}

#[test]
fn a_refusal_names_its_field() {
    let (one, two, three) = (grant(Format::OneA, 0, 0), grant(Format::Two, 0, 4), grant(Format::Three, 0, 20));
    let cases = [
        (edited(one, |it| it.subframe = 10), "subframe is 10, outside 0..=9"),
        (edited(one, |it| it.config = config(0, 0, 1)), "delta_pucch_shift is 0, outside 1..=3"),
        (edited(one, |it| it.config = config(2, 3, 1)), "n_cs_an is 3, but must be a multiple of delta_pucch_shift"),
        (edited(one, |it| it.config = config(1, 0, 12)), "n_rb_cqi leaves no PRB"),
        (edited(one, |it| it.config.n_id = Some(504)), "n_id is 504, outside 0..=503"),
        (edited(one, |it| it.resource = 396), "resource is 396, outside 0..=395"),
        (edited(one, |it| it.ack_bits = 2), "ack is 2, but must be 1 bit in formats 1a and 2a"),
        (edited(one, |it| it.sr_occasion = true), "sr is for formats 1 and 3"),
        (edited(one, |it| it.cqi_bits = 4), "cqi is for formats 2 to 3"),
        (edited(two, |it| it.resource = 12), "resource is 12, outside 0..=11"),
        (edited(two, |it| it.config = config(1, 0, 0)), "n_rb_cqi and n_cs_an are both 0"),
        (edited(two, |it| it.srs = true), "srs is for formats 1, 1a, 1b and 3"),
        (edited(two, |it| it.ack_bits = 1), "ack needs format 2a or 2b"),
        (edited(two, |it| it.cqi_bits = 14), "cqi is 14, outside 1..=13"),
        (edited(three, |it| it.ack_bits = 0), "ack is 0, outside 1..=22"),
        (edited(three, |it| (it.sr_occasion, it.cqi_bits) = (true, 2)), "cqi is 2, outside 0..=1"),
    ];
    for (grant, message) in cases {
        let error = Plan::new(&cell(false), &grant).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
    assert_eq!(Plan::new(&cell(true), &grant(Format::TwoA, 0, 4)).unwrap_err().field(), "format");
}

#[test]
fn wrong_buffers_and_foreign_plans_are_refused() {
    let (cell, other) = (cell(false), Plan::new(&cell(true), &grant(Format::OneA, 0, 0)).unwrap());
    let (plan, mut grid) = (Plan::new(&cell, &grant(Format::TwoA, 0, 9)).unwrap(), cell.grid(1).unwrap());
    let (mut transmitter, payload) =
        (Transmitter::new(&cell).unwrap(), Payload::default().with_ack(&[0]).with_cqi(&[0; 2]));
    let sent = [
        (plan, payload.with_ack(&[])),
        (plan, payload.with_cqi(&[0])),
        (plan, payload.with_sr(true)),
        (other, payload),
    ];
    let fields = sent.map(|(plan, payload)| transmitter.transmit(&plan, &payload, &mut grid).unwrap_err().field());
    assert_eq!(fields, ["ack", "cqi", "sr", "cell.cp"]);
    assert_eq!(transmitter.codeword(&plan, &payload, &mut [0; 2]).unwrap_err().field(), "codeword");

    let (mut receiver, mut receptions) = (Receiver::new(&cell, 1).unwrap(), [Reception::default(); 2]);
    let reception = receiver.receive(&plan, &grid).unwrap();
    let errors = [
        Receiver::new(&cell, 9).err(),
        receiver.set_false_alarm_rate(f64::NAN).err(),
        receiver.receive(&plan, &grid[1..]).err(),
        receiver.receive_all(&[plan], &grid, &mut receptions).err(),
        receiver.receive_all(&[plan, other], &grid, &mut receptions).err(),
        reception.cqi(&mut [0]).err(),
        reception.sr().err(),
    ];
    let fields = ["antennas", "false_alarm_rate", "grid", "receptions", "cell.cp", "cqi", "sr"];
    assert_eq!(errors.map(|error| error.unwrap().field()), fields);
    assert_eq!(receptions, [Reception::default(); 2]);
}
