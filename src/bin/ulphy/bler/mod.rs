//! `ulphy bler`: a job's error rates against the SNR.

mod columns;
mod plot;
mod radio;
mod sweep;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::value_parser;
use ulphy::Isa;
use ulphy::job::Runner;
use ulphy::measure::{Link, Withheld};
use ulphy::sim::Profile;

use self::columns::{Point, Style};
use self::radio::Radio;
use self::sweep::Sweep;
use crate::draft::Draft;
use crate::figure::Format;
use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds one job; - is standard input
    job: PathBuf,
    /// The SNR of a data RE on one antenna, in dB: a sweep, or one value
    #[arg(long, value_name = "FROM:STEP:TO", allow_hyphen_values = true)]
    snr: Sweep,
    /// How many transport blocks, or without data transmissions, to send at each SNR
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = value_parser!(u32).range(1..))]
    blocks: u32,
    /// AWGN, or TDLA30-, TDLB100-, TDLC300-, EPA, EVA, ETU or a train and a Doppler frequency in Hz: TDLC300-100, EVA70,
    /// HST1-1340, HST3-NR500-3334
    #[arg(long, value_name = "NAME", default_value_t)]
    channel: Profile,
    /// The receive antennas [default: one for each antenna port]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=8))]
    antennas: Option<u8>,
    /// The seed of the payloads, the fading and the noise [default: the job's]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Use HARQ, with up to this many transmissions of a transport block [default: as many as --rv lists, or 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=32))]
    transmissions: Option<u8>,
    /// Their RVs, separated by commas and repeated as needed [default: 0,2,3,1]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = value_parser!(u8).range(0..=3))]
    rv: Vec<u8>,
    /// The slots from one transmission of a HARQ process to its next
    #[arg(long, value_name = "N", default_value_t = Link::new(0).round_trip, value_parser = value_parser!(u16).range(1..))]
    round_trip: u16,
    /// Leave this out of what is sent, and so count false alarms
    #[arg(long, value_name = "WHAT")]
    withhold: Option<Withhold>,
    /// Do not decode the data; the block error rate is then that of the UCI
    #[arg(long)]
    control_only: bool,
    /// How many threads; the result is the same with any number [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print one JSON object for each SNR in place of a table
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print comma-separated values in place of a table
    #[arg(long)]
    csv: bool,
    /// Also draw the error rates: as PNG if the name ends in .png, or else as SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    radio: Radio,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Withhold {
    /// The HARQ-ACK
    Ack,
    /// The whole transmission
    All,
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let (job, link, runner) = (io::only_job(&arguments.job)?, arguments.link()?, Runner::new(isa));
    // Made first, so that a bad path does not cost a sweep.
    let draft = arguments.plot.as_deref().map(Draft::of).transpose()?;
    let bar = io::progress_bar(link.blocks * arguments.snr.values().len() as u64)?;
    let mut points = Vec::new();
    for snr_db in arguments.snr.values() {
        bar.set_message(format!("{snr_db} dB"));
        let rates = runner.simulate(&job, &link, snr_db as f32, |blocks| bar.inc(blocks));
        let rates = rates.with_context(|| arguments.job.display().to_string())?;
        let point = Point::new(snr_db, &rates, link.redundancy_versions.len() > 1);
        bar.suspend(|| arguments.style().lines(&point, points.is_empty()).try_for_each(io::print))?;
        points.push(point);
    }
    if let Some(draft) = draft {
        let title = format!("{}, {}, {} blocks a point", arguments.job.display(), link.profile, link.blocks);
        let format = arguments.plot.as_deref().and_then(|path| Format::of(path).ok()).unwrap_or(Format::Svg);
        draft.publish_with(&plot::draw(&title, &points).encode(format)?)?;
    }
    Ok(())
}

impl Arguments {
    fn link(&self) -> Result<Link> {
        let versions = if self.rv.is_empty() { &Link::RV_CYCLE[..] } else { &self.rv };
        let mut link = Link::new(self.blocks.into());
        link.profile = self.channel;
        link.antennas = self.antennas;
        link.seed = self.seed;
        link.redundancy_versions =
            versions.iter().copied().cycle().take(self.transmissions.map_or(self.rv.len(), usize::from)).collect();
        link.round_trip = self.round_trip;
        link.withheld = self.withhold.map(|what| match what {
            Withhold::Ack => Withheld::Ack,
            Withhold::All => Withheld::All,
        });
        link.control_only = self.control_only;
        link.threads = self.threads;
        self.radio.apply(&mut link)?;
        Ok(link)
    }

    fn style(&self) -> Style {
        match (self.json, self.csv) {
            (true, _) => Style::Json,
            (_, true) => Style::Csv,
            _ => Style::Table,
        }
    }
}
