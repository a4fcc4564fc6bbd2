use serde_json::{Value, json};
use ulphy::nr::pusch::{CodeBlockGroups, Grant, McsTable, Payload, Plan, Ptrs, PtrsBoost, Transmitter};
use ulphy::nr::{Allocation, Carrier, Modulator, OfdmConfig, SubcarrierSpacing, SymbolRange};
use ulphy::{Complex32, CyclicPrefix, PrbRange};

use crate::support::{assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, job, result, samples};

#[test]
fn defaults_are_the_documented_ones() {
    let spelt_out = json!({
        "carrier": {"cell_id": 0, "scs_khz": 30, "n_prb": 4, "cp": "normal", "start_crb": 0,
                    "bwp": {"start": 0, "count": 4}},
        "slot": 0, "rnti": 1, "n_id": 0, "prb": {"start": 0, "count": 4}, "symbols": {"start": 0, "count": 14},
        "mapping": "A", "mcs": {"index": 2, "table": "qam64", "pi2bpsk": false}, "layers": 1,
        "transform_precoding": false, "ulsch": true, "rv": 0, "overhead": 0,
        "dmrs": {"type": 1, "type_a_position": 2, "additional_position": 1, "length": 1,
                 "cdm_groups_without_data": 2, "ports": [0], "n_id": 0, "n_scid": 0, "hopping": "neither"},
        "beta_index": {"ack": 11, "csi1": 13, "csi2": 13}, "alpha": 1, "fft_size": 128, "seed": 0,
        "ack": "101", "csi1": "1", "csi2": "0",
    });
    assert!(result(spelt_out) == result(json!({"ack": "101", "csi1": "1", "csi2": "0"})));
}

#[test]
fn an_index_picks_from_the_table_of_the_waveform() {
    // From TS 38.214 Tables 5.1.3.1-1 to -3, 6.1.4.1-1 and 6.1.4.1-2.
    let entries = [
        (json!({"index": 17}), false, "64qam", 438.0),
        (json!({"index": 17}), true, "64qam", 466.0),
        (json!({"index": 0, "pi2bpsk": true}), true, "pi2bpsk", 240.0),
        (json!({"index": 20, "table": "qam256"}), true, "256qam", 682.5),
        (json!({"index": 15, "table": "qam64_low_se"}), false, "16qam", 340.0),
        (json!({"index": 15, "table": "qam64_low_se"}), true, "qpsk", 679.0),
    ];
    for (mcs, precoded, modulation, rate) in entries {
        let explicit = json!({
            "mcs": null, "modulation": modulation, "code_rate_x1024": rate, "ulsch": true,
            "transform_precoding": precoded,
        });
        assert!(result(json!({"mcs": mcs, "transform_precoding": precoded})) == result(explicit), "{mcs}");
    }
}

#[test]
fn data_is_present_by_default_with_an_index_alone() {
    let block_bits = |mut changes: Value| {
        changes["csi1"] = "1011".into();
        result(changes)["block_bits"].as_u64().unwrap()
    };
    // 576 REs of QPSK at 193/1024 hold 217 bits, which TS 38.214 §6.1.4.2 makes 224.
    assert_eq!(block_bits(json!({})), 224);
    assert_eq!(block_bits(json!({"data": "a1b2c3d4"})), 32);
    assert_eq!(block_bits(json!({"data": null})), 0);
    assert_eq!(block_bits(json!({"ulsch": false})), 0);
    assert_eq!(block_bits(json!({"mcs": null, "modulation": "qpsk", "code_rate_x1024": 193})), 0);
}

#[test]
fn numbers_and_names_have_several_spellings() {
    let loose = json!({"rnti": "0x4601", "slot": 3.0, "mapping": "b"});
    assert!(result(loose) == result(json!({"rnti": 17921, "slot": 3, "mapping": "B"})));
}

/// The fields that no vector has.
#[test]
fn further_fields_reach_the_library() {
    let got = result(json!({
        "carrier": {"cell_id": 7, "scs_khz": 60, "n_prb": 40, "cp": "extended", "start_crb": 9, "bwp": {"start": 3}},
        "mcs": {"index": 27}, "layers": 3, "rv": 2, "overhead": 12, "limited_buffer_bits": 50000,
        "cbg": {"max": 4, "transmitted": 13}, "fft_size": 768, "carrier_hz": 3.5001e9,
        "ptrs": {"time_density": 2, "frequency_density": 4, "re_offset": 3, "layer": 1, "second_layer": 2,
                 "boost": "full"},
    }));

    let mut carrier = Carrier::new(7, SubcarrierSpacing::Khz60, 40);
    (carrier.cyclic_prefix, carrier.start_crb, carrier.bwp) = (CyclicPrefix::Extended, 9, Some(PrbRange::new(3, 37)));
    let mut grant = Grant::new(1, Allocation::contiguous(0, 37), McsTable::Qam64.mcs(27).unwrap());
    (grant.layers, grant.symbols) = (3, SymbolRange::new(0, 12));
    let ulsch = grant.ulsch.as_mut().unwrap();
    (ulsch.rv, ulsch.overhead, ulsch.limited_buffer_bits) = (2, 12, Some(50000));
    ulsch.code_block_groups = Some(CodeBlockGroups { max: 4, transmitted: 13 });
    let ptrs = grant.ptrs.insert(Ptrs::default());
    (ptrs.time_density, ptrs.frequency_density, ptrs.re_offset) = (2, 4, 3);
    (ptrs.layer, ptrs.second_layer, ptrs.boost) = (1, Some(2), PtrsBoost::Full);
    let mut config = OfdmConfig::default();
    (config.fft_size, config.carrier_hz) = (Some(768), Some(3.5001e9));

    let (plan, mut grid) = (Plan::new(&carrier, &grant).unwrap(), carrier.grid(3).unwrap());
    let data = hex::decode(got["data"].as_str().unwrap()).unwrap();
    Transmitter::new(&carrier, 3).unwrap().transmit(&plan, &Payload::new(&data), &mut grid).unwrap();
    assert!(samples(&got["grid"]) == *grid);
    let mut modulator = Modulator::new(&carrier, &config).unwrap();
    let mut last_layer = vec![Complex32::ZERO; modulator.slot_samples(0).unwrap()];
    modulator.modulate(0, grid.layer(2).unwrap(), &mut last_layer).unwrap();
    assert!(samples(&got["waveform"])[2 * last_layer.len()..] == last_layer);
}

#[test]
fn each_refusal_names_its_field() {
    let cases = [
        ("channel", json!({"channel": "nr-pdsch"})),
        ("layer", json!({"layer": 2})),
        ("dmrs.port", json!({"dmrs": {"port": [0]}})),
        ("carrier", json!({"carrier": null})),
        ("carrier.n_prb", json!({"carrier": {}})),
        ("carrier.n_prb", json!({"carrier": {"n_prb": 60000}})),
        ("carrier.scs_khz", json!({"carrier": {"n_prb": 4, "scs_khz": 45}})),
        ("prb", json!({"prb": 4})),
        ("prb.start", json!({"prb": {"start": 9}})),
        ("slot", json!({"slot": -1})),
        ("slot", json!({"slot": 1.5})),
        ("slot", json!({"slot": 20})),
        ("rnti", json!({"rnti": 65536})),
        ("layers", json!({"layers": 5, "dmrs": {"ports": [0, 1, 2, 3, 4]}})),
        ("dmrs.ports", json!({"dmrs": {"ports": [0, 1]}})),
        ("dmrs.ports[0]", json!({"dmrs": {"ports": ["first"]}})),
        ("mcs", json!({"mcs": null})),
        ("mcs", json!({"modulation": "qpsk"})),
        ("mcs.index", json!({"mcs": {"index": 29}})),
        ("mcs.pi2bpsk", json!({"mcs": {"index": 0, "pi2bpsk": true}})),
        ("code_rate_x1024", json!({"mcs": null, "modulation": "qpsk", "code_rate_x1024": 100.25})),
        ("data", json!({"data": "abc"})),
        ("data", json!({"data": ""})),
        ("data", json!({"data": {"bits": 100}})),
        ("data", json!({"data": "a1b2c3", "ulsch": false})),
        ("data.bits", json!({"data": {"bits": 1u64 << 60}})),
        ("ack", json!({"ack": "102"})),
        ("ack", json!({"ack": 10})),
        ("ack", json!({"ack": "1".repeat(65537)})),
        ("csi1", json!({"csi1": {"bits": 1707}})),
        ("alpha", json!({"alpha": 0.7})),
        ("fft_size", json!({"fft_size": 1u32 << 31})),
        ("carrier_hz", json!({"carrier_hz": -1})),
    ];
    assert_each_refusal_names_its_field(&cases.map(|(field, changes)| (field, job(changes))));
}

#[test]
fn odd_numbers_anywhere_give_a_result_or_name_a_field() {
    let base = job(json!({
        "carrier": {"n_prb": 4, "bwp": {"start": 0, "count": 4}}, "prb": {"start": 0, "count": 2, "second_hop": 2},
        "symbols": {"start": 0, "count": 12}, "mapping": "B", "layers": 1, "rv": 0, "limited_buffer_bits": 4000,
        "dmrs": {"type": 1, "additional_position": 1, "cdm_groups_without_data": 2}, "cbg": {"max": 2, "transmitted": 2},
        "ptrs": {"time_density": 1, "layer": 0}, "data": {"bits": 24}, "ack": {"bits": 2}, "csi1": {"bits": 3},
        "csi2": {"bits": 1}, "beta_index": {"ack": 3, "csi1": 3}, "fft_size": 128,
    }));
    assert_odd_numbers_are_safe(&base);
}
