//! `ulphy plot` of a recording, and the spectrogram behind it.

use std::f64::consts::TAU;
use std::fs;

use serde_json::json;
use ulphy::Complex32;
use ulphy::sim::{Spectrogram, SpectrumAnalyzer};

use crate::plot::png_pixels;
use crate::support::{Outcome, cf32, job, svg_texts, ulphy};

/// `len` samples of tones, each with its frequency as a fraction of the sample rate, and its amplitude.
fn tones(len: usize, tones: &[(f64, f32)]) -> Vec<Complex32> {
    let tone =
        |n: usize, &(turns, size): &(f64, f32)| Complex32::from_polar(size, (TAU * (turns * n as f64).fract()) as f32);
    (0..len).map(|n| tones.iter().map(|it| tone(n, it)).sum()).collect()
}

/// How `plot` went, and the picture `name`, which is empty if there is none.
fn attempt(name: &str, arguments: &[&str], samples: &[Complex32]) -> (Outcome, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let arguments = [&["plot", "-o", path.to_str().unwrap()], arguments].concat();
    (ulphy(&arguments, bytemuck::cast_slice::<_, u8>(samples)), fs::read(path).unwrap_or_default())
}

#[track_caller]
fn svg(arguments: &[&str], samples: &[Complex32]) -> String {
    let (outcome, picture) = attempt("spectrum.svg", arguments, samples);
    outcome.succeeded();
    String::from_utf8(picture).unwrap()
}

/// The ACLR below and above, as the heading gives them.
#[track_caller]
fn aclr(svg: &str) -> [f64; 2] {
    let line = svg_texts(svg).find_map(|(_, text)| text.strip_prefix("ACLR ")).unwrap();
    [0, 4].map(|at| line.split(' ').nth(at).unwrap().parse().unwrap())
}

#[test]
fn the_aclr_counts_what_lies_in_each_measurement_band() {
    // The tone at 2.5 MHz lies between two measurement bands, and counts for neither.
    let samples = tones(4096, &[(1.0 / 16.0, 0.5), (-5.0 / 16.0, 0.005), (4.0 / 16.0, 0.0158), (2.5 / 16.0, 0.3)]);
    let picture = svg(&["-", "--rate", "16M", "--bandwidth", "nr:5"], &samples);
    assert_eq!(aclr(&picture), [40.0, 30.0]);
    assert!(
        picture.contains("measured over 4.515 MHz") && picture.contains("0.256 ms at 16 MS/s, mean power -4.7 dBFS")
    );
    assert!(svg(&["-", "--rate", "16M", "--bandwidth", "lte:5"], &samples).contains("measured over 4.5 MHz"));
    let narrow = svg(&["-", "--rate", "16M", "--bandwidth", "nr:10"], &samples);
    assert!(narrow.contains("No ACLR: the sample rate does not hold") && narrow.contains("need 29.375 MS/s"));
    assert!(svg(&["-", "--rate", "16M"], &samples).contains("No ACLR: the channel is unknown"));
}

#[test]
fn a_generated_recording_has_the_aclr_of_one_long_transform() {
    let folder = tempfile::tempdir().unwrap();
    let [name, jobs] = ["cell", "job.json"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let job = job(json!({"carrier": {"n_prb": 11}, "prb": {"count": 3}, "fft_size": 512, "carrier_hz": 2e9}));
    fs::write(&jobs, &job).unwrap();
    ulphy(&["generate", &jobs, "-o", &name, "--slots", "4"], "").succeeded();
    let samples = cf32(&fs::read(format!("{name}.sigmf-data")).unwrap());
    let mut bins = samples.clone();
    rustfft::FftPlanner::new().plan_fft_forward(bins.len()).process(&mut bins);
    // Four slots take 2 ms, so a bin is 500 Hz wide.
    let power = |centre: i32| -> f64 {
        (centre - 4515..centre + 4515).map(|bin| f64::from(bins[bin.rem_euclid(30720) as usize].norm_sqr())).sum()
    };
    let expected = [-10_000, 10_000].map(|centre| 10.0 * (power(0) / power(centre)).log10());
    let picture = svg(&[&name], &[]);
    let found = aclr(&picture);
    assert!((0..2).all(|side| (found[side] - expected[side]).abs() < 0.4), "{found:?} for {expected:?}");
    assert!(expected[0] + 2.0 < expected[1] && picture.contains("centred on 2000 MHz"));

    // The job gives raw samples their rate, and says how far the carrier is from their centre.
    let shift = tones(samples.len(), &[(-0.3 / 15.36, 1.0)]);
    let shifted = Vec::from_iter(samples.iter().zip(shift).map(|(sample, turn)| sample * turn));
    let picture = svg(&["-", "--job", &jobs, "--frequency", "2000.3M"], &shifted);
    assert!((0..2).all(|side| (aclr(&picture)[side] - found[side]).abs() < 0.15));
    assert!(picture.contains("channel at 2000 MHz"));
    assert!(
        svg(&["-", "--job", &jobs, "--frequency", "2002M"], &samples)
            .contains("ACLR none (lower: beyond the sample rate) and")
    );
}

#[test]
fn a_burst_lies_at_its_time_and_frequency_on_its_antenna() {
    let (steady, burst) = (tones(8000, &[(-0.3, 0.1)]), tones(8000, &[(0.2, 0.1)]));
    let gate = |n| if (4000..6000).contains(&n) { 1.0 } else { 0.0 };
    let samples = Vec::from_iter((0..8000).flat_map(|n| [steady[n], burst[n] * gate(n)]));
    let options = ["-", "--rate", "1M", "--channels", "2", "--frequency", "100M"];
    let picture = svg(&options, &samples);
    assert!(picture.contains("the sum of 2 antennas") && picture.contains("data:image/png;base64,"));
    let label = |label| svg_texts(&picture).filter(|&(_, text)| text == label).last().unwrap().0;
    for (antenna, is_steady_shown) in [(&[][..], true), (&["--antenna", "1"], false)] {
        let pixels = png_pixels(&attempt("spectrum.png", &[&options, antenna].concat(), &samples).1);
        let is_bright = |megahertz, ms| pixels[label(ms)[1] as usize - 5][label(megahertz)[0] as usize][1] > 200;
        assert_eq!(["3", "5", "7"].map(|ms| is_bright("100.2", ms)), [false, true, false]);
        assert_eq!(["3", "5"].map(|ms| is_bright("99.7", ms)), [is_steady_shown; 2]);
        assert!(!is_bright("99.8", "5"));
    }
}

#[test]
fn a_long_signal_keeps_few_rows_and_loses_nothing() {
    let mut samples = tones(40_003, &[(0.25, 1.0)]);
    samples[..30_000].fill(Complex32::ZERO);
    let [whole, cut] = [samples.len(), 77].map(|piece| {
        let mut spectrogram = Spectrogram::new(1e3, 16, 1).unwrap();
        samples.chunks(piece).for_each(|piece| spectrogram.push(&[piece]).unwrap());
        spectrogram
    });
    assert_eq!((whole.duration_s(), whole.row_s()), (40.003, 0.064));
    for (seconds, power) in [(0.0, 0.0), (29.9, 0.0), (30.1, 1.0), (40.003, 1.0)] {
        assert!((whole.row_at(seconds).unwrap().iter().sum::<f32>() - power).abs() < 1e-4, "at {seconds} s");
        assert_eq!(whole.row_at(seconds), cut.row_at(seconds));
    }
    let mut analyzer = SpectrumAnalyzer::new(1e3, 16).unwrap();
    analyzer.push(&samples);
    let [own, plain] = [whole.spectrum(), analyzer.spectrum()].map(Option::unwrap);
    assert!(own.powers().iter().zip(plain.powers()).all(|(own, plain)| (own - plain).abs() < 1e-9));
}

#[test]
fn what_cannot_be_drawn_or_does_not_apply_is_refused() {
    let mut samples = tones(1000, &[(0.1, 0.5)]);
    for (options, samples, message) in [
        (&["--rate", "1M", "--prbs", "3"][..], &samples[..], "--prbs is for a job's grid"),
        (&["--rate", "1M", "--layer", "0"], &samples, "--layer is for a job's grid"),
        (&["--bandwidth", "nr:5"], &samples, "--bandwidth is for a recording"),
        (&["--antenna", "0"], &samples, "--antenna is for a recording"),
        (&["--job", "-"], &samples, "cannot both be on standard input"),
        (&["--datatype", "cf32"], &samples, "has no sample rate: give --rate or --job"),
        (&["--rate", "1M", "--antenna", "1"], &samples, "--antenna is 1, outside the recording's 0..=0"),
        (&["--rate", "1M"], &samples[..255], "too short: a spectrum needs 256 samples"),
        (&["--rate", "1M"], &[Complex32::ZERO; 300], "is silent"),
    ] {
        let (outcome, picture) = attempt("spectrum.png", &[&["-"], options].concat(), samples);
        outcome.failed_with(message);
        assert!(picture.is_empty());
    }
    let job = "examples/nr-pusch.json";
    attempt("grid.png", &[job, "--job", job], &[]).0.failed_with("--job is for a recording");
    for bandwidth in ["20", "nr:1.4", "lte:25"] {
        assert_eq!(attempt("spectrum.png", &["-", "--rate", "1M", "--bandwidth", bandwidth], &samples).0.code, Some(2));
    }
    samples[500] = f32::NAN.into();
    assert!(svg(&["-", "--rate", "1M"], &samples).contains("count as zeros: 1."));
}
