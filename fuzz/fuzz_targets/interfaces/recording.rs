//! No file panics the readers of recordings, and samples come out where and as a plain reading of SigMF puts them.

use std::io::Read;

use ulphy::job::Runner;
use ulphy::recording::{self, Block, Metadata, Overrides, Playback, Recording, SampleFormat, SampleReader, Sequence};
use ulphy::{Complex32, Isa};

/// Small jobs of each kind of reference.
const JOBS: [&str; 6] = [
    r#"{"channel": "nr-pusch", "carrier": {"n_prb": 4}, "mcs": {"index": 2}, "harq_process": 1}"#,
    r#"{"channel": "lte-pusch", "cell": {"n_prb": 6}, "prb": {"count": 3}, "mcs": {"index": 2}, "carrier_hz": 2e9}"#,
    r#"{"channel": "nr-pucch", "carrier": {"n_prb": 4, "scs_khz": 60}, "format": 0, "ack": "1", "carrier_hz": 2e9}"#,
    r#"{"channel": "lte-pucch", "cell": {"n_prb": 6}, "format": "1a", "ack": "1"}"#,
    r#"{"channel": "lte-prach", "cell": {"n_prb": 6}, "format": "1"}"#,
    r#"{"channel": "lte-pusch", "cell": {"n_prb": 6}, "mcs": {"index": 2}, "subslot": {"index": 1, "dmrs_pattern": 2}}"#,
];

fn sequence(job: u8) -> Sequence {
    Sequence::new(JOBS[usize::from(job) % JOBS.len()].parse().unwrap()).unwrap()
}

/// Every block, of at most 1 MiB of `data`.
fn blocks(metadata: &Metadata, data: impl Read) -> Vec<Block> {
    let (mut reader, mut block) = (SampleReader::new(metadata, data.take(1 << 20)), Block::default());
    let blocks = Vec::from_iter(std::iter::from_fn(|| reader.read(&mut block).ok()?.then(|| block.clone())));
    assert!(blocks.iter().flat_map(|block| block.channels.iter().flatten()).all(|sample| sample.is_finite()));
    blocks
}

/// Plays `data` to its end. An error comes last, and there is always a report, an error or a note.
fn play(metadata: Metadata, jobs: Option<Sequence>, data: &[u8], start: Option<u64>) -> Vec<String> {
    let Ok(mut playback) = Playback::of(metadata, jobs) else { return Vec::new() };
    _ = start.map(|sample| playback.set_start(sample));
    let outcomes: Vec<_> = Runner::new(Isa::best()).play(&mut playback, data).collect();
    assert!(outcomes.iter().rev().skip(1).all(Result::is_ok));
    assert!(!outcomes.is_empty() || !playback.notes().is_empty());
    outcomes.into_iter().flatten().map(|report| report.to_string()).collect()
}

/// The text serves as its own dataset, repeated until it fills a small slot.
pub fn metadata(bytes: &[u8]) {
    let read = || Metadata::read(bytes, &Overrides::default());
    let Ok(metadata) = read() else { return };
    let data: Vec<_> = bytes.iter().copied().cycle().take(1 << 14).collect();
    assert!(blocks(&metadata, &data[..]).is_sorted_by_key(|block| block.sample_start));
    play(metadata, None, &data, None);
    play(read().unwrap(), Some(sequence(0)), &data, None);
}

pub fn archive(bytes: &[u8]) {
    let file = tempfile::Builder::new().suffix(".sigmf").tempfile().unwrap();
    std::fs::write(&file, bytes).unwrap();
    if let Ok((metadata, mut dataset)) = recording::open(file.path(), &Overrides::default()) {
        let (len, instant) = (dataset.bytes().unwrap(), metadata.datatype().sample_bytes() * metadata.channels());
        let blocks = dataset.reader().map(|data| blocks(&metadata, data)).unwrap_or_default();
        // A zip's directory may understate what a file holds.
        let read: usize = blocks.iter().map(|block| block.channels[0].len() * instant).sum();
        assert!(read as u64 <= len || bytes.starts_with(b"PK"));
    }
}

/// The first bytes choose a layout for the rest.
pub fn dataset(bytes: &[u8]) {
    let Some((&[kind, channels, trailing, ref captures @ ..], data)) = bytes.split_first_chunk::<12>() else { return };
    let (letter, size) = [('i', 1), ('u', 1), ('i', 2), ('u', 2), ('i', 4), ('u', 4)][usize::from(kind / 2) % 6];
    let (is_big, channels, trailing) = (kind % 2 == 1, usize::from(channels % 3) + 1, usize::from(trailing % 16));
    let (mut start, mut lost, mut listed) = (0, 0, Vec::new());
    for &[len, gap, header] in captures.as_chunks().0 {
        (start, lost) = (start + usize::from(len % 16), lost + usize::from(gap % 4));
        listed.push((start, start + lost, usize::from(header % 8)));
    }
    let spell = |(start, index, header): &(usize, usize, usize)| {
        format!(r#"{{"core:sample_start": {start}, "core:global_index": {index}, "core:header_bytes": {header}}}"#)
    };
    let text = format!(
        r#"{{"global": {{"core:datatype": "c{letter}{}_{}", "core:num_channels": {channels}, "core:trailing_bytes": {trailing}}}, "captures": [{}]}}"#,
        8 * size,
        if is_big { "be" } else { "le" },
        Vec::from_iter(listed.iter().map(spell)).join(","),
    );
    let part = |bytes: &[u8]| {
        let (word, range) = (0..size).fold((0.0, 1.0), |(word, range), at| {
            (word + range * f64::from(bytes[if is_big { size - 1 - at } else { at }]), range * 256.0)
        });
        let signed = if word < range / 2.0 { word } else { word - range };
        (if letter == 'u' { word / ((range - 1.0) / 2.0) - 1.0 } else { signed / (range / 2.0 - 1.0) }) as f32
    };
    let (metadata, mut next, mut lost) =
        (Metadata::read(text.as_bytes(), &Overrides::default()).unwrap(), listed[0].0, 0);
    let place = |index: usize| {
        let headers: usize = listed.iter().filter(|capture| capture.0 <= index).map(|capture| capture.2).sum();
        headers + 2 * size * channels * index
    };
    let data = &data[..data.len().min(1 << 20)];
    for block in blocks(&metadata, data) {
        let capture = listed.iter().rfind(|capture| capture.0 <= next).unwrap();
        lost += block.lost as usize;
        assert_eq!((block.sample_start as usize, lost), (next, capture.1 - capture.0 - (listed[0].1 - listed[0].0)));
        for (channel, samples) in block.channels.iter().enumerate() {
            for (index, sample) in (next..).zip(samples) {
                let bytes = &data[place(index) + 2 * size * channel..data.len() - trailing];
                assert!((sample - Complex32::new(part(bytes), part(&bytes[size..]))).norm() < 1e-6);
            }
        }
        next += block.channels[0].len();
    }
    assert!(place(next) + 2 * size * channels + trailing > data.len());
}

/// The first bytes choose a job, and how its recording is cut, relabelled and broken up. The rest overwrite samples.
pub fn playback(bytes: &[u8]) {
    let Some((&[job, lead, rate, frequency, cut, gap, start, place], damage)) = bytes.split_first_chunk() else {
        return;
    };
    let (mut data, recording) = (vec![0; 8 * 13 * usize::from(lead)], Recording::new(2, SampleFormat::Cf32));
    let signal =
        Runner::new(Isa::best()).record(&mut sequence(job), &recording, &mut data, std::io::sink(), || ()).unwrap();
    data.truncate(data.len() - 29 * usize::from(cut));
    data.iter_mut().skip(100 * usize::from(place)).zip(damage).for_each(|(byte, damage)| *byte = *damage);
    let text = format!(
        r#"{{"global": {{"core:datatype": "cf32_le", "core:sample_rate": {}}}, "captures": [{{"core:sample_start": 0, "core:frequency": 2e9}},
        {{"core:sample_start": 2500, "core:global_index": {}, "core:frequency": {}}}]}}"#,
        signal.sample_rate_hz * [1.0, 1.000_005, 1.25, 0.75][usize::from(rate % 4)],
        2500 + u64::from(gap).pow(6),
        2e9 + 1e4 * f64::from(frequency),
    );
    let metadata = Metadata::read(text.as_bytes(), &Overrides::default()).unwrap();
    let reports = play(metadata, Some(sequence(job)), &data, start.checked_sub(201).map(|start| 13 * u64::from(start)));
    let is_intact = damage.is_empty() && start <= 200 && [rate % 4, frequency, cut, gap] == [0; 4];
    if is_intact && usize::from(job) % JOBS.len() < 2 {
        assert!(reports.iter().filter(|report| report.contains(r#""data":"verified""#)).count() == 2, "{reports:?}");
    }
}
