use std::fs;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::support::{changed, job, result, samples, ulphy};

const PAYLOADS: [&str; 8] = ["data", "second_data", "ack", "ri", "cqi", "csi1", "csi2", "uci"];

fn example(name: &str) -> Value {
    crate::support::example(name).parse().unwrap()
}

fn transmit(job: &Value) -> Value {
    ulphy(&["run", "--taps", "payload,grid,waveform"], job.to_string()).succeeded().results().remove(0)
}

/// What `expected` makes of the grid of `sent`.
fn receive(sent: &Value, expected: &Value) -> Value {
    let line = json!({"job": expected, "grid": transmit(sent)["grid"]});
    ulphy(&["decode"], line.to_string()).succeeded().results().remove(0)
}

fn with(job: &Value, changes: Value) -> Value {
    changed(job.clone(), changes).parse().unwrap()
}

#[test]
fn each_kind_of_job_decodes_from_its_samples() {
    let small_lte = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 4}});
    let jobs = [
        job(
            json!({"layers": 2, "carrier_hz": 3.6e9, "slot": 3, "ack": {"bits": 3}, "csi1": {"bits": 20}, "csi2": "1"}),
        )
        .parse()
        .unwrap(),
        with(
            &small_lte,
            json!({"second_codeword": {"mcs": {"index": 2}}, "ack": "10", "ri": "1", "cqi": {"bits": 14}}),
        ),
        with(&small_lte, json!({"subslot": {"index": 1, "dmrs_pattern": 2}})),
        example("nr-pucch"),
        example("nr-pucch-csi"),
        example("nr-u-pucch"),
    ];
    for job in jobs {
        let sent = transmit(&job);
        // Another seed, so that the receiver cannot be repeating the job's own bits.
        let line = json!({"job": with(&job, json!({"seed": 99})), "waveform": sent["waveform"]});
        let received = ulphy(&["decode"], line.to_string()).succeeded().results().remove(0);
        assert_eq!(PAYLOADS.map(|name| received.get(name)), PAYLOADS.map(|name| sent.get(name)), "{job}");
        assert!(received["measurements"]["snr_db"].as_f64().unwrap() > 20.0, "{received}");
    }
}

#[test]
fn the_length_tells_the_antennas() {
    let (job, sent) = (job(json!({})).parse::<Value>().unwrap(), result(json!({})));
    let antenna = STANDARD.decode(sent["grid"].as_str().unwrap()).unwrap();
    let silence = vec![0; antenna.len()];
    let line = |antennas: &[&[u8]]| json!({"job": job, "grid": STANDARD.encode(antennas.concat())}).to_string();
    let input = [line(&[&silence, &silence, &antenna]), line(&[&silence]), line(&[&antenna[..]; 9])];
    let results = ulphy(&["decode"], input.join("\n")).failed_with("refused 1 of 3").results();
    assert_eq!(results[0]["data"], sent["data"]);
    assert_eq!((results[1].get("data"), &results[1]["verdicts"]), (Some(&Value::Null), &json!({"data": "failed"})));
    assert_eq!(results[2]["field"], "grid");
}

#[test]
fn an_acknowledgement_or_a_request_that_was_not_sent_is_null() {
    let pusch: Value = job(json!({})).parse().unwrap();
    let received = receive(&pusch, &with(&pusch, json!({"ack": {"bits": 2}})));
    assert!(received["ack"].is_null() && received["data"].is_string(), "{received}");
    assert_eq!(received["verdicts"]["ack"], "doubtful");

    let pucch = json!({"channel": "nr-pucch", "carrier": {"n_prb": 4}, "format": 0, "sr": {"bits": 1}});
    let request = |job: &Value, sr| receive(&with(job, json!({"sr": sr})), job)["sr"].clone();
    assert_eq!([true, false].map(|sr| request(&pucch, sr)), [json!(true), json!(null)]);
    assert_eq!([true, false].map(|sr| request(&with(&pucch, json!({"ack": "1"})), sr)), [true, false]);
}

#[test]
fn what_the_ue_chose_comes_from_the_signal() {
    let expected: Value = job(json!({"cg_uci": {"cot_sharing_bits": 6}, "data": "a1b2c3"})).parse().unwrap();
    let cg_uci = json!({"harq_process": 9, "new_data": true, "cot_sharing": 37, "cot_sharing_bits": 6});
    let received = receive(&with(&expected, json!({"cg_uci": cg_uci, "rv": 3})), &expected);
    assert_eq!(received["cg_uci"], json!({"harq_process": 9, "rv": 3, "new_data": true, "cot_sharing": 37}));
    assert_eq!(received["data"], "a1b2c3");

    let laa = json!({"channel": "lte-pusch", "cell": {"n_prb": 50}, "interlace": {"indices": [1]}, "modulation": "qpsk", "data": "a1b2c3"});
    let aul = json!({"harq_process": 5, "new_data": true, "start": 34, "cot_sharing": true});
    let received = receive(&with(&laa, json!({"aul": aul, "rnti": 4321, "rv": 2})), &with(&laa, json!({"aul": {}})));
    let told = json!({
        "rnti": 4321, "harq_process": 5, "rv": 2, "new_data": [true], "starts_late": true, "ends_early": false, "cot_sharing": true,
    });
    assert_eq!((&received["aul"], &received["data"]), (&told, &json!("a1b2c3")));

    let partial = |is_busy| with(&laa, json!({"laa": {"mode": 1, "first_slot_busy": is_busy}}));
    assert_eq!(
        [true, false].map(|is_busy| receive(&partial(is_busy), &partial(!is_busy))["started_late"].clone()),
        [true, false]
    );
}

#[test]
fn a_bad_line_names_its_field_and_the_rest_still_run() {
    let (job, sent) = (job(json!({})).parse::<Value>().unwrap(), result(json!({})));
    let not_a_number = STANDARD.encode(f32::NAN.to_le_bytes().repeat(2 * samples(&sent["grid"]).len()));
    let cases = [
        ("job", json!({"grid": sent["grid"]})),
        ("grid", json!({"job": job})),
        ("grid", json!({"job": job, "grid": "not base64"})),
        ("grid", json!({"job": job, "grid": "AAAAAA=="})),
        ("grid", json!({"job": with(&job, json!({"layers": 2})), "grid": sent["grid"]})),
        ("waveform", json!({"job": job, "waveform": ""})),
        ("waveform", json!({"job": job, "grid": sent["grid"], "waveform": sent["waveform"]})),
        ("slot", json!({"job": with(&job, json!({"slot": 20})), "grid": sent["grid"]})),
    ];
    let mut input: Vec<_> = cases.iter().map(|(_, line)| line.to_string()).collect();
    input.push(json!({"job": job, "grid": not_a_number}).to_string());
    let results = ulphy(&["decode"], input.join("\n")).failed_with("refused 8 of 9").results();
    for (at, (result, (field, _))) in results.iter().zip(&cases).enumerate() {
        assert_eq!((&result["field"], &result["line"]), (&json!(field), &json!(at + 1)), "{result}");
    }
    assert_eq!(results[8]["verdicts"]["data"], "failed");
}

/// The folder, and the name of the recording in it.
fn record(job: &str, options: &[&str]) -> (TempDir, String) {
    let folder = tempdir().unwrap();
    let name = folder.path().join("take").to_str().unwrap().to_owned();
    ulphy(&[&["generate", "-", "-o", &name], options].concat(), job).succeeded();
    (folder, name)
}

fn edit_metadata(name: &str, field: &str, value: Value) {
    rewrite_metadata(name, |metadata| metadata["global"][field] = value);
}

fn rewrite_metadata(name: &str, change: impl FnOnce(&mut Value)) {
    let path = format!("{name}.sigmf-meta");
    let mut metadata: Value = fs::read_to_string(&path).unwrap().parse().unwrap();
    change(&mut metadata);
    fs::write(path, metadata.to_string()).unwrap();
}

#[test]
fn a_recording_gives_a_result_for_each_slot() {
    // At 60 kHz the slots differ in length.
    let changes = json!({"carrier": {"n_prb": 4, "scs_khz": 60}, "slot": 38, "layers": 2, "ack": "10"});
    for (format, suffix) in [("cf32", ""), ("ci16", ".sigmf-meta"), ("ci16", ".sigmf-data")] {
        let (_folder, name) = record(&job(changes.clone()), &["--slots", "3", "--format", format]);
        let results = ulphy(&["decode", &format!("{name}{suffix}")], "").succeeded().results();
        let places: Vec<_> = results.iter().map(|result| [&result["index"], &result["slot"]]).collect();
        assert_eq!(places, [[0, 38], [1, 39], [2, 0]]);
        assert!(results.iter().all(|result| result["data"].is_string() && result["ack"] == "10"));
        assert_eq!(results[0]["data"], result(changes.clone())["data"]);
        assert_ne!(results[0]["data"], results[1]["data"]);
    }
}

#[test]
fn the_silent_subframes_between_special_ones_give_no_result() {
    let job = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "uppts": {"symbols": 4}, "modulation": "qpsk", "data": "a1b2"});
    let (_folder, name) = record(&job.to_string(), &["--slots", "7"]);
    let results = ulphy(&["decode", &name], "").succeeded().results();
    let found: Vec<_> = results.iter().map(|result| json!([result["slot"], result["data"]])).collect();
    assert_eq!(found, [json!([1, "a1b2"]), json!([6, "a1b2"])]);
}

#[test]
fn a_recording_without_a_job_takes_one_at_its_own_sample_rate() {
    let (_folder, name) = record(&job(json!({"fft_size": 384, "data": "a1b2c3"})), &[]);
    edit_metadata(&name, "ulphy:jobs", Value::Null);
    ulphy(&["decode", &name], "").failed_with("ulphy:jobs is missing");
    let decode = |changes| ulphy(&["decode", &name, "--job", "-"], job(changes));
    assert_eq!(decode(json!({"data": {"bits": 24}})).succeeded().results()[0]["data"], "a1b2c3");
    decode(json!({"fft_size": 128})).failed_with("core:sample_rate is 11520000.0, but must be 3840000");
    decode(json!({"layers": 2})).failed_with("core:num_channels is 1");
}

#[test]
fn a_damaged_recording_fails_after_its_whole_slots() {
    let (_folder, name) = record(&job(json!({})), &["--slots", "2"]);
    let (path, decode) = (format!("{name}.sigmf-data"), || ulphy(&["decode", &name], ""));
    let data = fs::read(&path).unwrap();
    for (len, message) in [(data.len() - 1, "ends inside a slot"), (data.len() / 2, "ends after 1 of its 2 slots")] {
        fs::write(&path, &data[..len]).unwrap();
        assert_eq!(decode().failed_with(message).results().len(), 1);
    }
    edit_metadata(&name, "core:datatype", json!("ci8"));
    decode().failed_with("must be cf32_le or ci16_le");
    edit_metadata(&name, "ulphy:format_version", json!(2));
    decode().failed_with("ulphy:format_version is 2");
}

#[test]
fn a_recording_that_would_be_misread_is_refused() {
    let (_folder, name) = record(&job(json!({})), &[]);
    let decode = || ulphy(&["decode", &name], "");
    let extension = |optional| json!([{"name": "antenna", "version": "1.0.0", "optional": optional}]);
    for (field, harmless, refused) in [
        ("core:extensions", extension(true), extension(false)),
        ("core:dataset", Value::Null, json!("take.wav")),
        ("core:trailing_bytes", json!(0), json!(8)),
    ] {
        edit_metadata(&name, field, refused);
        decode().failed_with(field);
        edit_metadata(&name, field, harmless);
        decode().succeeded();
    }
    let capture = |start: u64, index: u64| json!({"core:sample_start": start, "core:global_index": index});
    let with_captures = |captures| {
        rewrite_metadata(&name, |metadata| metadata["captures"] = captures);
        decode()
    };
    with_captures(json!([capture(0, 7000), capture(500, 7500)])).succeeded();
    with_captures(json!([capture(0, 7000), capture(500, 7501)])).failed_with("lost samples");
    with_captures(json!([{"core:sample_start": 0, "core:header_bytes": 4}])).failed_with("core:header_bytes");
}

#[test]
fn the_window_follows_early_samples_and_the_timing_is_still_measured() {
    let lte = json!({"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 28}, "fft_size": 256});
    let nr =
        json!({"channel": "nr-pusch", "carrier": {"n_prb": 6, "scs_khz": 15}, "mcs": {"index": 28}, "fft_size": 256});
    for job in [lte, nr] {
        let sent = transmit(&job);
        let mut bytes = STANDARD.decode(sent["waveform"].as_str().unwrap()).unwrap();
        // Half of a CP of 18 samples, at 3.84 MHz.
        bytes.rotate_left(8 * 9);
        let line = json!({"job": job, "waveform": STANDARD.encode(bytes)});
        let found = ulphy(&["decode"], line.to_string()).succeeded().results().remove(0);
        assert_eq!(found["data"], sent["data"]);
        let measured = |name: &str| found["measurements"][name].as_f64().unwrap();
        assert!((measured("timing_offset_us") + 9.0 / 3.84).abs() < 0.05 && measured("snr_db") > 35.0, "{found}");
    }
}
