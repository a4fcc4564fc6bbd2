use std::fs;

use serde_json::{Value, json};
use ulphy::lte::pusch::{
    Allocation, Autonomous, AutonomousStart, BlockSize, Codeword, Grant, InitialTransmission, Laa, McsTable,
    PartialMode, Payload, Plan, Slot, StartPosition, Subslot, SubslotScheduling, Timing, Transmitter, UpPts,
};
use ulphy::lte::{Cell, Modulator, OfdmConfig};
use ulphy::{Complex32, Modulation};

use crate::support::{assert_each_refusal_names_its_field, assert_odd_numbers_are_safe, cf32, changed, samples, ulphy};

const CELL: Cell = Cell::new(7, 50);
/// At the 1024-point FFT that the cell has by default.
const SUBFRAME_SAMPLES: usize = 15360;

fn job(changes: Value) -> String {
    changed(json!({"channel": "lte-pusch", "cell": {"id": 7, "n_prb": 50}, "mcs": {"index": 4}}), changes)
}

#[track_caller]
fn result(changes: Value) -> Value {
    ulphy(&["run", "--taps", "payload,codeword,grid,waveform"], job(changes)).succeeded().results().remove(0)
}

/// Compares a job with the library's signal for the default grant after `edit`. The UCI is `10`, `1` and `0110`.
#[track_caller]
fn assert_is_grant(changes: Value, edit: impl FnOnce(&mut Grant)) {
    let got = result(changes);
    let mut grant = Grant::new(1, Allocation::contiguous(0, 50), Codeword::new(McsTable::Qam64.mcs(4).unwrap()));
    edit(&mut grant);
    let plan = Plan::new(&CELL, &grant).unwrap();
    let [data, second] = ["data", "second_data"].map(|name| hex::decode(got[name].as_str().unwrap_or("")).unwrap());
    let given = |bits: u16, byte: &'static [u8]| &byte[..usize::from(bits > 0)];
    let payload = Payload::new(&data).with_second_data(&second).with_ack(given(grant.uci.ack_bits, &[0x80]));
    let payload = payload.with_csi(given(grant.uci.ri_bits, &[0x80]), given(grant.uci.cqi_bits, &[0x60]));

    let (mut transmitter, mut grid) = (Transmitter::new(&CELL, 4).unwrap(), CELL.grid(plan.layers()).unwrap());
    transmitter.transmit(&plan, &payload, &mut grid).unwrap();
    assert!(samples(&got["grid"]) == *grid);
    for (q, name) in ["codeword", "second_codeword"].into_iter().enumerate().filter(|&(q, _)| plan.codeword_bits(q) > 0)
    {
        let mut bytes = vec![0; plan.codeword_bits(q).div_ceil(8)];
        transmitter.codeword(&plan, &payload, q, &mut bytes).unwrap();
        assert!(got[name] == hex::encode(bytes), "{name}");
    }
    let mut waveform = vec![Complex32::ZERO; SUBFRAME_SAMPLES];
    let mut modulator = Modulator::new(&CELL, &OfdmConfig::default()).unwrap();
    modulator.modulate_from(plan.onset(), grid.layer(0).unwrap(), &mut waveform).unwrap();
    assert!(samples(&got["waveform"])[..SUBFRAME_SAMPLES] == waveform);
}

#[test]
fn defaults_are_the_documented_ones() {
    let spelt_out = json!({
        "cell": {"id": 0, "n_prb": 6, "cp": "normal"}, "subframe": 0, "rnti": 1, "prb": {"start": 0, "count": 6},
        "srs": false, "mcs": {"index": 4, "table": "qam64"}, "modulation": "qpsk", "layers": 1, "rv": 0,
        "initial": {"prbs": 6, "symbols": 12}, "beta_index": {"ack": 10, "ri": 12, "cqi": 15, "aul": 10},
        "dmrs": {"cyclic_shift": 0, "dci_cyclic_shift": 0, "delta_ss": 0, "group_hopping": false,
                 "sequence_hopping": false, "cover_code": false, "ifdma": false},
        "overflow": "cap", "fft_size": 128, "ack": "10", "ri": "1", "cqi": "0110",
    });
    assert!(result(spelt_out) == result(json!({"cell": {"n_prb": 6}, "ack": "10", "ri": "1", "cqi": "0110"})));
}

#[test]
fn the_block_size_comes_from_the_data_or_the_index() {
    let block_bits = |mut changes: Value| {
        changes["cqi"] = "0110".into();
        result(changes)["block_bits"].as_u64().unwrap()
    };
    // TS 36.213 Table 7.1.7.2.1-1, row 4, 50 PRBs.
    assert_eq!(block_bits(json!({})), 3624);
    assert_eq!(block_bits(json!({"data": "a1b2c3d4"})), 32);
    assert_eq!(block_bits(json!({"data": null})), 0);
    assert_eq!(block_bits(json!({"mcs": null, "modulation": "qpsk"})), 0);
}

#[test]
fn codewords_uci_and_dmrs_reach_the_library() {
    let changes = json!({
        "prb": {"start": 1, "count": 6, "second_hop": 40}, "rv": 2, "initial": {"prbs": 3, "symbols": 11, "mcs_index": 9},
        "second_codeword": {"mcs": {"index": 8, "table": "qam256"}, "modulation": "qpsk", "layers": 2, "rv": 1,
                            "initial": {"prbs": 8, "symbols": 10}},
        "dmrs": {"n_id": 300, "shift_n_id": 400}, "ack": "10", "ack_bundled": 2, "cqi": "0110",
    });
    assert_is_grant(changes, |grant| {
        grant.allocation = Allocation::hopping(1, 6, 40);
        let first = grant.codeword.ulsch.as_mut().unwrap();
        // A job's `mcs` gives the TBS of its own 6 PRBs.
        first.size = BlockSize::Bits(408);
        (first.rv, first.mcs_index, first.initial) = (2, 9, Some(InitialTransmission { prbs: 3, symbols: 11 }));
        let second = grant.second_codeword.insert(Codeword::new(McsTable::Qam256.mcs(8).unwrap()));
        (second.modulation, second.layers) = (Modulation::Qpsk, 2);
        let second = second.ulsch.as_mut().unwrap();
        second.size = BlockSize::Bits(3112);
        (second.rv, second.initial) = (1, Some(InitialTransmission { prbs: 8, symbols: 10 }));
        (grant.dmrs.n_id, grant.dmrs.shift_n_id) = (Some(300), Some(400));
        (grant.uci.ack_bits, grant.uci.ack_bundled, grant.uci.cqi_bits) = (2, Some(2), 4);
    });
    assert_is_grant(json!({"dmrs": {"cover_code": true, "dci_cyclic_shift": 1}}), |grant| {
        (grant.dmrs.cover_code, grant.dmrs.dci_cyclic_shift) = (true, 1);
    });
    assert_is_grant(json!({"dmrs": {"ifdma": true}}), |grant| grant.dmrs.ifdma = true);
    assert_is_grant(
        json!({"data": null, "ri": "1", "cqi": "0110", "cqi_min_bits": 3, "beta_index": {"ri": 0}}),
        |grant| {
            grant.codeword = Codeword::control_only(Modulation::Qpsk);
            (grant.uci.ri_bits, grant.uci.cqi_bits, grant.uci.cqi_min_bits, grant.uci.beta_index.ri) =
                (1, 4, Some(3), 0);
        },
    );
}

#[test]
fn short_timings_reach_the_library() {
    assert_is_grant(json!({"slot": 1}), |grant| grant.timing = Timing::Slot(Slot::new(1)));
    assert_is_grant(json!({"slot": {"index": 0, "semi_persistent": true}, "dmrs": {"dci_cyclic_shift": 5}}), |grant| {
        let mut slot = Slot::new(0);
        slot.semi_persistent = true;
        (grant.timing, grant.dmrs.dci_cyclic_shift) = (Timing::Slot(slot), 5);
    });
    assert_is_grant(json!({"subslot": 4}), |grant| grant.timing = Timing::Subslot(Subslot::new(4, 0)));
    assert_is_grant(json!({"subslot": {"index": 1, "dmrs_pattern": 2, "scheduling": "every_subslot"}}), |grant| {
        let mut subslot = Subslot::new(1, 2);
        subslot.scheduling = SubslotScheduling::EverySubslot;
        grant.timing = Timing::Subslot(subslot);
    });
    assert_is_grant(json!({"uppts": {"symbols": 4, "without_dmrs": true}}), |grant| {
        let mut uppts = UpPts::new(4);
        uppts.without_dmrs = true;
        (grant.timing, grant.subframe) = (Timing::UpPts(uppts), 1);
    });
}

#[test]
fn unlicensed_timings_reach_the_library() {
    let interlaces = Allocation::interlaced(&[0, 3]).unwrap();
    assert_is_grant(json!({"interlace": {"indices": [3, 0], "prb": {"start": 0, "count": 50}}}), |grant| {
        (grant.allocation, grant.timing) = (interlaces, Timing::Laa(Laa::default()));
    });
    let laa = json!({"mode": 2, "start": "after_25us_and_advance", "timing_advance": 160, "ends_early": true});
    assert_is_grant(json!({"interlace": {"field": 0b10010}, "laa": laa}), |grant| {
        let mut laa = Laa::default();
        (laa.mode, laa.ends_early) = (PartialMode::Mode2, true);
        laa.start = StartPosition::After25UsAndAdvance { timing_advance: 160 };
        (grant.allocation, grant.timing) = (interlaces, Timing::Laa(laa));
    });
    let aul =
        json!({"harq_process": 9, "new_data": [false, true], "start": 43, "ends_early": true, "cot_sharing": true});
    let changes = json!({
        "interlace": {"indices": [0, 3]}, "aul": aul, "beta_index": {"aul": 3}, "second_codeword": {"mcs": {"index": 4}},
    });
    assert_is_grant(changes, |grant| {
        let mut aul = Autonomous::default();
        (aul.harq_process, aul.new_data, aul.start) = (9, [false, true], AutonomousStart::AfterUs(43));
        (aul.ends_early, aul.cot_sharing) = (true, true);
        (grant.allocation, grant.timing) = (interlaces, Timing::Autonomous(aul));
        (grant.second_codeword, grant.uci.beta_index.aul) = (Some(grant.codeword), 3);
    });
}

#[test]
fn a_busy_first_slot_is_silent_and_leaves_the_second_as_it_was() {
    let laa = |busy| json!({"interlace": {"indices": [1]}, "laa": {"mode": 1, "first_slot_busy": busy}, "cqi": "0110"});
    // One process, so that the second job meets the first one's modulator.
    let input = [job(laa(true)), job(laa(false))].join("\n");
    let results = ulphy(&["run", "--taps", "codeword,grid,waveform"], input).succeeded().results();
    assert_eq!(results[0]["codeword"], results[1]["codeword"]);
    for tap in ["grid", "waveform"] {
        let (busy, free) = (samples(&results[0][tap]), samples(&results[1][tap]));
        let half = busy.len() / 2;
        let is_silent = |samples: &[Complex32]| samples[..half].iter().all(|&sample| sample == Complex32::ZERO);
        assert!(is_silent(&busy) && !is_silent(&free) && busy[half..] == free[half..], "{tap}");
    }
}

#[test]
fn a_result_counts_what_overflows() {
    // 200 bits at β = 6.25 beside a code block of 960 ask for all 1440 entries, and the second slot has 720.
    let changes = |overflow| {
        json!({"interlace": {"indices": [0]}, "laa": {"mode": 1}, "data": {"bits": 936}, "cqi": {"bits": 192},
               "overflow": overflow})
    };
    let counts = |overflow| {
        let result = result(changes(overflow));
        ["q_cqi", "g_data", "surplus_elements", "empty_elements"].map(|name| result[name].as_u64().unwrap())
    };
    assert_eq!(counts("cap"), [720, 1440, 0, 0]);
    assert_eq!(counts("drop"), [1440, 0, 720, 720]);
    assert_eq!(ulphy(&["run"], job(changes("refuse"))).failed_with("refused").results()[0]["field"], "cqi");
}

#[test]
fn a_recording_advances_the_subframe_and_keeps_uppts_in_special_ones() {
    let assert_records = |base: Value, subframes: &[Option<u8>]| {
        let at = |subframe: u8| changed(base.clone(), json!({"subframe": subframe, "data": "a1b2c3"})).parse().unwrap();
        let folder = tempfile::tempdir().unwrap();
        let (name, count) = (folder.path().join("take"), subframes.len().to_string());
        let arguments = ["generate", "-", "-o", name.to_str().unwrap(), "--slots", &count];
        ulphy(&arguments, job(at(subframes[0].unwrap()))).succeeded();
        let read = |extension| fs::read(name.with_extension(extension)).unwrap();
        let meta: Value = serde_json::from_slice(&read("sigmf-meta")).unwrap();
        let (gain, data) = (meta["global"]["ulphy:gain"].as_f64().unwrap() as f32, cf32(&read("sigmf-data")));
        assert_eq!(data.len(), subframes.len() * SUBFRAME_SAMPLES);
        for (got, subframe) in data.chunks(SUBFRAME_SAMPLES).zip(subframes) {
            let expected = subframe.map(|subframe| samples(&result(at(subframe))["waveform"]));
            let expected = expected.unwrap_or(vec![Complex32::ZERO; SUBFRAME_SAMPLES]);
            assert!(got.iter().zip(expected).all(|(got, expected)| (got - expected * gain).norm() < 1e-5));
        }
    };
    assert_records(json!({}), &[Some(8), Some(9), Some(0)]);
    assert_records(json!({"uppts": {"symbols": 3}}), &[Some(6), None, None, None, None, Some(1), None]);
}

#[test]
fn tti_bundling_keeps_a_subframes_block_size_in_uppts() {
    for (tti_bundling, bits) in [(false, 144), (true, 504)] {
        let uppts = json!({"symbols": 5, "tti_bundling": tti_bundling});
        let input = job(json!({"prb": {"count": 3}, "uppts": uppts, "mcs": {"index": 10}}));
        assert_eq!(ulphy(&["run"], input).succeeded().results()[0]["block_bits"], bits);
    }
}

#[test]
fn bench_times_uppts() {
    let input = job(json!({"cell": {"n_prb": 6}, "uppts": {"symbols": 3}}));
    assert!(ulphy(&["bench", "--json", "-"], input).succeeded().results()[0]["grid_us"].as_f64().unwrap() > 0.0);
}

#[test]
fn two_timings_are_both_named() {
    let timings = ["slot", "subslot", "uppts", "laa", "aul"];
    for (at, first) in timings.into_iter().enumerate() {
        for &second in &timings[at + 1..] {
            let outcome = ulphy(&["run"], job(json!({first: {}, second: {}}))).failed_with("refused");
            assert!(outcome.stdout.contains(&format!("{second} cannot be given with {first}:")), "{}", outcome.stdout);
        }
    }
}

#[test]
fn a_huge_number_is_not_told_the_limit_of_its_type() {
    let results = ulphy(&["run"], job(json!({"subframe": 300}))).failed_with("refused").results();
    assert_eq!(results[0]["error"], "line 1: subframe is 300, which is too large");
}

#[test]
fn each_refusal_names_its_field() {
    let interlace = json!({"indices": [0]});
    let cases = [
        ("cell.n_prb", json!({"cell": {"n_prb": 5}})),
        ("subframe", json!({"subframe": 2, "uppts": {"symbols": 3}})),
        ("prb.count", json!({"prb": {"count": 7}})),
        ("prb", json!({"laa": {}})),
        ("interlace", json!({"prb": {}, "interlace": interlace})),
        ("interlace", json!({"subslot": 0, "interlace": interlace})),
        ("interlace.indices", json!({"interlace": {}})),
        ("interlace.indices", json!({"interlace": {"indices": []}})),
        ("interlace.indices", json!({"interlace": {"indices": [5]}})),
        ("interlace.field", json!({"interlace": {"indices": [0], "field": 1}})),
        ("interlace.prb", json!({"interlace": {"indices": [0], "prb": {"count": 40}}})),
        ("slot.index", json!({"slot": 2})),
        ("subslot.dmrs_pattern", json!({"subslot": {"index": 0, "dmrs_pattern": 3}})),
        ("laa.first_slot_busy", json!({"interlace": interlace, "laa": {"first_slot_busy": true}})),
        ("laa.timing_advance", json!({"interlace": interlace, "laa": {"timing_advance": 16}})),
        ("aul.start", json!({"interlace": interlace, "aul": {"start": 20}})),
        ("aul.new_data", json!({"interlace": interlace, "aul": {"new_data": [true, true]}})),
        ("ack", json!({"interlace": interlace, "ack": "1"})),
        ("mcs", json!({"mcs": null})),
        ("mcs.index", json!({"mcs": {"index": 29}})),
        ("initial", json!({"data": null, "cqi": "1", "initial": {"prbs": 4, "symbols": 12}})),
        ("initial.symbols", json!({"initial": {"prbs": 4}})),
        ("second_codeword", json!({"second_codeword": {"modulation": "qpsk"}})),
        ("second_codeword.mcs.index", json!({"second_codeword": {"mcs": {"index": 29}}})),
        ("second_codeword.data", json!({"second_codeword": {"modulation": "qpsk", "data": {"bits": 100}}})),
        ("fft_size", json!({"fft_size": 512})),
    ];
    assert_each_refusal_names_its_field(&cases.map(|(field, changes)| (field, job(changes))));
}

#[test]
fn odd_numbers_anywhere_give_a_result_or_name_a_field() {
    assert_odd_numbers_are_safe(&job(json!({
        "cell": {"id": 1, "n_prb": 6}, "prb": {"start": 0, "count": 2}, "subslot": {"index": 1, "dmrs_pattern": 0},
        "layers": 1, "rv": 0, "initial": {"prbs": 2, "symbols": 2}, "dmrs": {"cyclic_shift": 0, "n_id": 0},
        "data": {"bits": 24}, "ack": {"bits": 2}, "ri": {"bits": 1}, "cqi": {"bits": 3}, "beta_index": {"ack": 3},
    })));
}
