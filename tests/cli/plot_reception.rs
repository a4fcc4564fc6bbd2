//! `ulphy decode --plot`.

use std::f32::consts::TAU;
use std::fs;

use serde_json::json;
use ulphy::Complex32;

use crate::inspection::{capture, noise};
use crate::plot::png_pixels;
use crate::support::{Outcome, example, job, svg_texts, ulphy};

const BLUE: [u8; 3] = [0, 114, 178];

/// How `decode` went, and the picture `name` if it wrote one.
fn attempt(name: &str, arguments: &[&str], input: &str) -> (Outcome, Option<Vec<u8>>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let outcome = ulphy(&[&["decode", "--plot", path.to_str().unwrap()], arguments].concat(), input);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), usize::from(path.exists()));
    (outcome, fs::read(path).ok())
}

#[track_caller]
fn svg(arguments: &[&str], input: &str) -> String {
    let (outcome, picture) = attempt("look.svg", arguments, input);
    outcome.succeeded();
    String::from_utf8(picture.unwrap()).unwrap()
}

fn clean(job: &str) -> String {
    capture(job, |_, value| value)
}

/// The points of each thin line.
fn traces(svg: &str) -> Vec<Vec<(f64, f64)>> {
    let point = |text: &str| text.split_once(',').map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()));
    let points = |line: &str| Some(line.split_once(" points=\"")?.1.split(' ').filter_map(point).collect());
    svg.lines().filter_map(points).collect()
}

/// Reads values off the y axis of the chart under `caption`, by two of its labels.
fn y_axis(svg: &str, caption: &str) -> impl Fn(f64) -> f64 + use<> {
    let ([left, top], _) = svg_texts(svg).find(|(_, text)| text.starts_with(caption)).unwrap();
    let labels = svg_texts(svg).filter(|([x, y], _)| *x == left - 8.0 && (top..top + 180.0).contains(y));
    // A label's baseline is 4.5 pixels below the middle of its grid line.
    let labels = Vec::from_iter(labels.map(|([_, y], text)| (y - 4.5, text.parse::<f64>().unwrap())));
    let (first, last) = (labels[0], labels[labels.len() - 1]);
    move |y| first.1 + (y - first.0) * (last.1 - first.1) / (last.0 - first.0)
}

#[test]
fn an_echo_and_a_noisy_symbol_can_be_read_off_the_axes() {
    let mut rng = fastrand::Rng::with_seed(3);
    let line = capture(&job(json!({"carrier": {"n_prb": 12}})), |at, value| {
        let echo = 1.0 + 0.5 * Complex32::cis(-TAU * at.subcarrier as f32 / 72.0);
        (value + noise(&mut rng, if at.symbol == 9 { 0.25 } else { 0.0 })) * echo
    });
    let picture = svg(&[], &line);
    let (gain, curves) = (y_axis(&picture, "Channel gain"), traces(&picture));
    let decibels = || curves[0].iter().map(|&(_, y)| gain(y));
    assert!((decibels().fold(f64::MIN, f64::max) - 3.52).abs() < 0.3);
    assert!((decibels().fold(f64::MAX, f64::min) + 6.02).abs() < 0.3);
    // The second dip is at subcarrier 108 of 144, which lies 1.08 MHz above the centre.
    let dip = curves[0][72..].iter().max_by(|one, other| one.1.total_cmp(&other.1)).unwrap().0;
    let tick = |label| svg_texts(&picture).find(|&([x, _], text)| text == label && x > 520.0).unwrap().0[0];
    assert!(((dip - tick("0.0")) / (tick("1.0") - tick("0.0")) - 1.08).abs() < 0.05);

    let (evm, pixels) = (y_axis(&picture, "EVM per symbol"), png_pixels(&attempt("look.png", &[], &line).1.unwrap()));
    let bar = |symbol| {
        let ([x, y], _) = svg_texts(&picture).filter(|&([x, _], text)| text == symbol && x < 430.0).last().unwrap();
        evm((y as usize - 180..y as usize).find(|&y| pixels[y][x as usize] == BLUE).unwrap() as f64)
    };
    assert!((bar("9") - 25.0).abs() < 1.5 && bar("8") < 2.0, "{} and {}", bar("9"), bar("8"));
}

#[test]
fn the_first_detected_pusch_is_drawn_unless_another_result_is_chosen() {
    let (mut rng, lte) = (fastrand::Rng::with_seed(4), example("lte-pusch-subslot"));
    let lines = [
        clean(&example("nr-pucch-csi")),
        capture(&job(json!({"rnti": 7})), |_, _| noise(&mut rng, 1.0)),
        clean(&example("lte-srs")),
        clean(&job(json!({"rnti": 8, "layers": 2, "ack": "1"}))),
        clean(&lte),
    ];
    let input = lines.join("\n");
    let (outcome, picture) = attempt("look.svg", &[], &input);
    assert_eq!(outcome.succeeded().stdout, ulphy(&["decode"], &input).stdout);
    let picture = String::from_utf8(picture.unwrap()).unwrap();
    for text in
        [">Result 3: data verified, ack detected<", "QPSK on 2 layers, RNTI 8<", ">Layer 1<", ">UCI<", "left out"]
    {
        assert!(picture.contains(text), "{text}");
    }
    assert!(svg(&["--plot-result", "4"], &input).contains(">LTE PUSCH, "));
    let sounding = svg(&[], &lines[..3].join("\n"));
    assert!(sounding.contains(">Result 2<") && sounding.contains(">LTE SRS") && !sounding.contains("EVM"));
    assert!(svg(&[], &lines[..2].join("\n")).contains(">Result 1: DM-RS not detected, data failed<"));
}

#[test]
fn each_mode_says_what_is_special_about_its_picture() {
    let unreferenced = json!({
        "channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 4}, "subslot": {"index": 1, "dmrs_pattern": 2},
    });
    for (job, text) in [
        (example("nr-pusch-hopping"), "between the two parts are left out"),
        (example("nr-pusch-repetition"), "These are 2 slots before combining"),
        (example("nr-pusch-ptrs-groups"), "before the DFT"),
        (unreferenced.to_string(), "no estimate of the channel"),
    ] {
        let picture = svg(&[], &clean(&job));
        assert!(picture.contains(text) && picture.contains("EVM per subcarrier"), "{text}");
    }
}

#[test]
fn a_recording_names_the_slot_and_its_name_stays_text() {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("<a>&");
    let name = name.to_str().unwrap();
    ulphy(&["generate", "-", "-o", name, "--slots", "3"], job(json!({"slot": 5}))).succeeded();
    let picture = svg(&[name, "--plot-result", "2"], "");
    assert!(picture.contains(">&lt;a&gt;&amp;, result 2: data verified<") && picture.contains("slot 7, index 2"));
}

#[test]
fn with_nothing_to_draw_the_error_says_why() {
    let (pusch, pucch) = (clean(&job(json!({}))), clean(&example("nr-pucch-csi")));
    let silent = capture(&job(json!({})), |_, _| Complex32::ZERO);
    for (result, input, reason) in [
        (None, "", "there is no result"),
        (None, &pucch, "no result is of a PUSCH or an SRS"),
        (None, &silent, "nothing usable was received for any PUSCH or SRS"),
        (Some("0"), &pucch, "result 0 is not of a PUSCH or an SRS"),
        (Some("0"), &silent, "nothing usable was received for result 0"),
        (Some("0"), "{}", "refused 1 of 1 jobs; --plot has nothing to draw: result 0 is a refusal"),
        (Some("1"), &pusch, "--plot-result is 1, outside the results 0..=0"),
    ] {
        let (outcome, picture) = attempt("look.png", &result.map_or(vec![], |it| vec!["--plot-result", it]), input);
        outcome.failed_with(reason);
        assert_eq!(picture, None);
    }
    assert_eq!(attempt("look.jpg", &[], &pusch).0.failed_with("must end in .svg or .png").stdout, "");
    assert_eq!(ulphy(&["decode", "--plot-result", "0"], &pusch).code, Some(2));

    // A bad line fails the command, but not the picture.
    let (outcome, picture) = attempt("look.svg", &[], &format!("{{}}\n{pusch}"));
    outcome.failed_with("refused 1 of 2");
    assert!(String::from_utf8(picture.unwrap()).unwrap().contains(">Result 1: "));
}
