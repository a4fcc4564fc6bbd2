//! No text panics the readers of jobs and captures, and a job that is accepted runs and is received.
//! Text gives the same jobs in UTF-16, and jobs that are recorded are played back.

use std::io::BufReader;
use std::num::NonZeroUsize;

use ulphy::Isa;
use ulphy::job::{Captures, Jobs, Link, Playback, Recording, Runner, SampleFormat, Sequence, Tap};

/// The fields that a simulation may refuse.
const NOT_SIMULATED: [&str; 4] = ["windowing", "power_db", "timing_offset_us", "frequency_offset_hz"];

pub fn check(bytes: &[u8]) {
    let (mut runner, mut link) = (Runner::new(Isa::best()), Link::new(1));
    link.threads = Some(NonZeroUsize::MIN);
    for job in Jobs::new(bytes) {
        if let Ok(job) = &job {
            assert_eq!(job.element_map().map(|map| map.counts(0).is_empty()), Ok(false));
            _ = job.explain();
        }
        match job.map(|job| runner.run(&job, &[Tap::Payload, Tap::Codeword]).map(|_| job)) {
            Ok(Ok(job)) => match runner.simulate(&job, &link, 20.0, |_| ()) {
                Ok(rates) => assert_eq!(rates.blocks, 1),
                Err(error) => assert!(NOT_SIMULATED.iter().any(|&field| error.field() == Some(field)), "{error}"),
            },
            // Only the settings of the samples are checked as late as this.
            Ok(Err(error)) => {
                assert!(matches!(error.field(), Some("fft_size" | "carrier_hz" | "frequency_offset_hz")), "{error}")
            }
            Err(error) => assert!(error.line().is_some(), "{error}"),
        }
    }
    for capture in Captures::new(bytes) {
        if let Err(error) = capture.and_then(|capture| runner.decode(&capture)) {
            assert!(error.line().is_some(), "{error}");
        }
    }
    compare_encodings(bytes);
    record_and_play(&mut runner, bytes);
}

/// The input arrives in pieces of another size, too.
fn compare_encodings(bytes: &[u8]) {
    let text = format!("\u{feff}  {}", String::from_utf8_lossy(bytes));
    let read = |bytes: &[u8], capacity| -> Vec<_> {
        Jobs::new(BufReader::with_capacity(capacity, bytes)).map(|job| job.map(|job| job.line())).collect()
    };
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(text.as_bytes(), 4096), read(&utf16, 3));
}

fn record_and_play(runner: &mut Runner, bytes: &[u8]) {
    let mut jobs = Jobs::new(bytes).flatten().take(4);
    let Some(Ok(mut sequence)) = jobs.next().map(Sequence::new) else { return };
    // The first transmission is left out unless all its slots fit.
    let recording = Recording::new(sequence.slots().max(3), SampleFormat::Ci16);
    jobs.for_each(|job| _ = sequence.push(&job));
    let (mut data, mut meta) = (Vec::new(), Vec::new());
    match runner.record(&mut sequence, &recording, &mut data, &mut meta, || ()) {
        Ok(_) => {
            let mut playback = Playback::new(&meta[..], None).unwrap();
            let outcomes: Vec<_> = runner.play(&mut playback, &data[..]).collect();
            // An offset in time may move a transmission out of the recording.
            let is_moved = String::from_utf8_lossy(&meta).contains("timing_offset_us");
            assert!(!outcomes.is_empty() && (is_moved || outcomes.iter().all(Result::is_ok)), "{outcomes:?}");
        }
        Err(error) => assert!(data.is_empty() && meta.is_empty(), "{error}"),
    }
}
