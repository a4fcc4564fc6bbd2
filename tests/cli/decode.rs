use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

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
