//! A recording's spectrum, ACLR and spectrogram.

mod page;

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use page::Analysis;
use ulphy::recording::{Block, SampleReader, Sequence};
use ulphy::sim::{ChannelBandwidth, Spectrogram};

use crate::figure::Figure;
use crate::{io, source};

/// The widest bin. The window spreads a tone over 4 to each side, which fit between any two measurement bands.
const BIN_HZ: f64 = 30e3;
const BINS: (usize, usize) = (256, 1 << 16);

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "For a recording")]
pub struct Arguments {
    /// A file of jobs whose carrier gives the ACLR's channel, in place of any that the recording carries
    #[arg(long, value_name = "FILE")]
    job: Option<PathBuf>,
    /// The ACLR's channel: its standard and width, such as nr:20 or lte:1.4 [default: that of the jobs]
    #[arg(long, value_name = "STANDARD:MHZ", value_parser = bandwidth, conflicts_with = "job")]
    bandwidth: Option<ChannelBandwidth>,
    /// The one channel of the recording to show, from 0 [default: the sum of their powers]
    #[arg(long, value_name = "N")]
    antenna: Option<usize>,
}

impl Arguments {
    /// Whether `input` is standard input and has its jobs beside it, which makes it samples, as for `decode`.
    pub fn has_jobs_for_stream(&self, input: &Path) -> bool {
        self.job.is_some() && input == Path::new("-")
    }

    /// The first option that was given.
    pub fn given(&self) -> Option<&'static str> {
        let job = self.job.as_ref().map(|_| "--job");
        job.or(self.bandwidth.map(|_| "--bandwidth")).or(self.antenna.map(|_| "--antenna"))
    }
}

fn bandwidth(text: &str) -> Result<ChannelBandwidth, &'static str> {
    let lower = text.to_ascii_lowercase();
    match lower.split_once(':').and_then(|(standard, mhz)| Some((standard, mhz.parse().ok()?))) {
        Some(("nr", mhz)) => {
            ChannelBandwidth::nr_mhz(mhz).ok_or("NR has 3, 7, 5 to 50 in fives, and 60 to 100 in tens")
        }
        Some(("lte", mhz)) => ChannelBandwidth::lte_mhz(mhz).ok_or("LTE has 1.4, 3, 5, 10, 15 and 20"),
        _ => Err("give the standard and the megahertz, such as nr:20 or lte:1.4"),
    }
}

pub fn draw(path: &Path, title: &str, source: &source::Arguments, arguments: &Arguments) -> Result<Figure> {
    let is_piped_twice = arguments.has_jobs_for_stream(path) && arguments.job.as_deref() == Some(path);
    ensure!(!is_piped_twice, "the samples and the jobs cannot both be on standard input");
    let ((mut metadata, mut dataset), name) = (source.open(path)?, || io::name_of(path));
    let jobs = match &arguments.job {
        Some(jobs) => Some(io::sequence(jobs, None)?),
        None => metadata.take_jobs().with_context(name)?,
    };
    let rate_hz = metadata.sample_rate_hz().map(Ok).or(jobs.as_ref().map(Sequence::sample_rate_hz)).transpose()?;
    let rate_hz = rate_hz.with_context(|| format!("{} has no sample rate: give --rate or --job", name()))?;
    let all = metadata.channels();
    let channels = arguments.antenna.map_or(0..all, |antenna| antenna..antenna.saturating_add(1));
    ensure!(channels.start < all, "--antenna is {}, outside the recording's 0..={}", channels.start, all - 1);

    let bins = ((rate_hz / BIN_HZ).ceil() as usize).clamp(BINS.0, BINS.1).next_power_of_two();
    let mut spectrogram = Spectrogram::new(rate_hz, bins, channels.len())?;
    let (data, _bar) = source::with_progress(&mut dataset, "measuring")?;
    let (centre_hz, reader) = (metadata.frequency_hz(), SampleReader::new(&metadata, data));
    let flaws = read(reader, centre_hz, |block| Ok(spectrogram.push(&block.channels[channels.clone()])?));
    let flaws = flaws.with_context(name)?;
    ensure!(spectrogram.row_at(0.0).is_some(), "{} is too short: a spectrum needs {bins} samples", name());
    let spectrum = spectrogram.spectrum().with_context(|| format!("{} has samples too large to measure", name()))?;
    ensure!(spectrum.powers().iter().any(|&power| power > 0.0), "{} is silent: it has no spectrum", name());

    let offset_hz = jobs.as_ref().and_then(Sequence::carrier_hz).zip(centre_hz).map_or(0.0, |(own, at)| own - at);
    let channel = match arguments.bandwidth.or(jobs.as_ref().and_then(Sequence::channel_bandwidth)) {
        _ if flaws.is_retuned => Err("the centre frequency changes during the recording"),
        Some(channel) => Ok((channel, offset_hz)),
        None if jobs.is_some() => Err("the jobs' carrier fills no standard channel of LTE or FR1; give --bandwidth"),
        None => Err("the channel is unknown; give --job or --bandwidth"),
    };
    let taken = (all > 1).then(|| match arguments.antenna {
        Some(antenna) => format!("antenna {antenna} of {all}"),
        None => format!("the sum of {all} antennas"),
    });
    let centre_hz = centre_hz.filter(|_| !flaws.is_retuned);
    Ok(page::draw(title, &Analysis { spectrogram, spectrum, channel, centre_hz, taken, notes: flaws.notes() }))
}

/// What makes a recording less than one unbroken signal.
#[derive(Default)]
struct Flaws {
    lost: u64,
    invalid: u64,
    is_retuned: bool,
}

impl Flaws {
    fn notes(&self) -> Vec<String> {
        let &Self { lost, invalid, .. } = self;
        let notes = [
            (lost, "Samples that the radio lost, which take no time here, and whose gaps may widen the spectrum"),
            (invalid, "Samples that were not numbers, and count as zeros"),
        ];
        notes.iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}.")).collect()
    }
}

/// Lets `take` have each block of a recording that starts at `centre_hz`.
fn read(
    mut reader: SampleReader<impl Read>,
    centre_hz: Option<f64>,
    mut take: impl FnMut(&Block) -> Result<()>,
) -> Result<Flaws> {
    let (mut block, mut flaws) = (Block::default(), Flaws::default());
    while reader.read(&mut block)? {
        take(&block)?;
        (flaws.lost, flaws.invalid) = (flaws.lost.saturating_add(block.lost), flaws.invalid + block.invalid);
        flaws.is_retuned |= block.frequency_hz.zip(centre_hz).is_some_and(|(now, first)| now != first);
    }
    Ok(flaws)
}
