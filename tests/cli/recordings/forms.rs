//! Datatypes, raw files, archives and captures.

use std::io::{Cursor, Write};

use serde_json::json;

use super::air::{Air, SLOT, SUBFRAME, assert_near, decode_files, lte, metadata, nr};

/// The samples as `datatype`, such as `ci16_be`.
fn encoded(air: &Air, datatype: &str) -> Vec<u8> {
    let (kind, order) = datatype.split_once('_').unwrap_or((datatype, "le"));
    let bits: i32 = kind[2..].parse().unwrap();
    let part = |value: f64| {
        let half = 2f64.powi(bits - 1);
        let mut bytes = match (&kind[..2], bits) {
            ("cf", 32) => (value as f32).to_le_bytes().to_vec(),
            ("cf", _) => value.to_le_bytes().to_vec(),
            ("ci", _) => ((value * half).round() as i64).to_le_bytes()[..bits as usize / 8].to_vec(),
            _ => ((value * half + half).floor() as u64).to_le_bytes()[..bits as usize / 8].to_vec(),
        };
        if order == "be" {
            bytes.reverse();
        }
        bytes
    };
    air.samples.iter().flat_map(|sample| [sample.re, sample.im]).flat_map(part).collect()
}

#[test]
fn every_complex_datatype_gives_the_same_bits_at_the_same_level() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 1));
    let wide = ["cf32", "cf64", "ci16", "ci32", "cu16", "cu32"]
        .into_iter()
        .flat_map(|kind| [format!("{kind}_le"), format!("{kind}_be")]);
    for datatype in wide.chain(["ci8", "cu8", "ci16"].map(String::from)) {
        let meta = metadata(json!({"core:datatype": datatype}), json!([]));
        let outcome =
            decode_files(&[("a.sigmf-meta", &meta), ("a.sigmf-data", &encoded(&air, &datatype))], &["a"], &job, &[]);
        let measured = &air.assert_decoded(outcome, &[])[0]["measurements"];
        assert_near(&measured["signal_db"], air.sent[0]["measurements"]["signal_db"].as_f64().unwrap(), 0.1);
        assert!(measured["snr_db"].as_f64().unwrap() > 33.0, "{datatype}: {measured}");
    }
}

#[test]
fn a_raw_file_has_the_datatype_of_its_extension_and_the_rate_of_its_job() {
    let job = nr(json!({"fft_size": 384}));
    let air = Air::of(&job, 1);
    let extensions = [
        ("fc32", "cf32"),
        ("cfile", "cf32"),
        ("CF32", "cf32"),
        ("sc16", "ci16"),
        ("cs16", "ci16"),
        ("cs8", "ci8"),
        ("cu8", "cu8"),
    ];
    for (extension, datatype) in extensions {
        let name = format!("take.{extension}");
        air.assert_decoded(decode_files(&[(&name, &encoded(&air, datatype))], &[&name], &job, &[]), &[]);
    }
    let bytes = encoded(&air, "ci16_be");
    let decode = |options: &[&str]| {
        decode_files(&[("take.bin", &bytes)], &[&["take.bin"], options].concat(), &nr(json!({})), &[])
    };
    air.assert_decoded(decode(&["--datatype", "ci16_be", "--rate", "11.52M"]), &[]);
    decode(&[]).failed_with("datatype must be given");
    decode(&["--datatype", "ci16", "--rate", "NaN"]).failed_with("rate is NaN");
    decode(&["--datatype", "ci16", "--recording", "x"]).failed_with("only for an archive");
    air.assert_decoded(decode_files(&[], &["-"], &job, &air.bytes()), &[]);
    decode_files(&[], &["-"], &job, &[]).failed_with("standard input: the dataset is empty");
}

#[test]
fn raw_channels_are_antennas() {
    let job = nr(json!({"layers": 2}));
    let air = Air::of(&job, 1).padded(2 * 501, 0);
    assert_eq!(air.assert_decoded(air.decode(&job, &["--channels", "2"]), &[])[0]["sample_start"], 501);
}

fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, name, *bytes).unwrap();
    }
    tar.into_inner().unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn an_archive_is_read_in_either_order_and_compressed_or_not() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 2));
    let (meta, data, folder) = (metadata(json!({}), json!([])), air.bytes(), "long".repeat(40));
    let [meta_name, data_name] = ["meta", "data"].map(|part| format!("{folder}/take.sigmf-{part}"));
    let files = [("._take.sigmf-meta", &[0][..]), (&data_name, &data), (&meta_name, &meta)];
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    let zip = zip.finish().unwrap().into_inner();
    let decode = |name: &str, bytes: &[u8], options: &[&str]| {
        decode_files(&[(name, bytes)], &[&[name], options].concat(), &job, &[])
    };
    for (name, bytes) in
        [("a.sigmf", tar(&[files[2], files[1]])), ("a.sigmf.gz", gzip(&tar(&files))), ("a.sigmf.zip", zip)]
    {
        air.assert_decoded(decode(name, &bytes, &[]), &[]);
        assert!(
            decode(name, &bytes[..bytes.len() * 2 / 3], &[]).failed_with("cannot read the archive").stdout.is_empty()
        );
        decode_files(&[], &["-"], &job, &bytes).failed_with("it is packed");
    }
    decode("a.sigmf", &tar(&files[..2]), &[]).failed_with("holds no .sigmf-meta file");
    decode("a.sigmf", &tar(&files[2..]), &[]).failed_with("the archive lacks");
    decode("a.sigmf", &data, &[]).failed_with("not a SigMF archive");
    let two = tar(&[files[1], files[2], ("other.sigmf-meta", &meta), ("other.sigmf-data", &[])]);
    decode("a.sigmf", &two, &[]).failed_with("must name one of the archive's 2");
    air.assert_decoded(decode("a.sigmf", &two, &["--recording", "take"]), &[]);
}

#[test]
fn headers_and_trailing_bytes_of_a_named_dataset_are_no_samples() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 2));
    let (bytes, decoy) = (air.bytes(), Air::of(&lte(json!({"seed": 9})), 1).bytes());
    // What precedes the first capture is not part of the recording, and neither is the tail.
    let data = [&decoy[..], &[0xff; 5], &bytes[..8000], &[0xff; 3], &bytes[8000..], &decoy[..]].concat();
    for offset in [0, 1_000_000] {
        let capture = |start: usize, header: u8| json!({"core:sample_start": offset + SUBFRAME + start, "core:header_bytes": header});
        let global = json!({"core:dataset": "take.dat", "core:trailing_bytes": decoy.len(), "core:offset": offset});
        let meta = metadata(global, json!([capture(0, 5), capture(1000, 3)]));
        for name in ["take.sigmf-meta", "take.dat"] {
            let outcome = decode_files(&[("take.sigmf-meta", &meta), ("take.dat", &data)], &[name], &job, &[]);
            assert_eq!(air.assert_decoded(outcome, &[])[1]["sample_start"], offset + 2 * SUBFRAME);
        }
    }
}

#[test]
fn the_slots_after_a_gap_decode_however_long_it_is() {
    let job = nr(json!({}));
    let air = Air::of(&job, 5).without(SLOT + 100..2 * SLOT + 777);
    let hours: u64 = 3 * 360_000 * 20 * SLOT as u64;
    for (rate, more) in [(7.68e6, 0), (7.68e6, hours), (9.6e6, 0)] {
        let (air, scaled) = (air.clone().resampled(rate), |index: usize| (index as f64 * rate / 7.68e6).round() as u64);
        // The first capture leaves its core:global_index out.
        let after =
            json!({"core:sample_start": scaled(SLOT + 100), "core:global_index": scaled(2 * SLOT + 777) + more});
        let outcome = air.decode_captures(&job, json!([{"core:sample_start": 0}, after]));
        assert!(outcome.stderr.contains("lost samples in 1 gap"), "{}", outcome.stderr);
        let results = air.assert_decoded(outcome, &[1, 2]);
        assert_eq!(results[1]["index"], 3 + more / SLOT as u64);
        assert_near(&results[1]["sample_start"], scaled(2 * SLOT - 677) as f64, 1.0);
    }
}

#[test]
fn metadata_is_limited_only_where_it_would_take_memory() {
    let (job, air) = (lte(json!({})), Air::of(&lte(json!({})), 1));
    let decode = |meta: String| {
        decode_files(&[("a.sigmf-meta", meta.as_bytes()), ("a.sigmf-data", &air.bytes())], &["a"], &job, &[])
    };
    let (global, text) = (r#""global": {"core:datatype": "cf32_le"}"#, format!(r#""{}""#, "x".repeat(3 << 20)));
    air.assert_decoded(decode(format!(r#"{{"annotations": [{text}, {text}, {text}], {global}}}"#)), &[]);
    decode(format!(r#"{{"a": {text}, "b": {text}, "c": {text}, {global}}}"#)).failed_with("may take 8 MiB");
}
