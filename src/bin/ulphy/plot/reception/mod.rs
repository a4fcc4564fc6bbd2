//! `ulphy decode --plot`: chooses one transmission among the results, and draws what the receiver saw of it.

mod constellation;
mod frequency;
mod heading;
mod page;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use serde_json::Value;
use ulphy::job::{Inspection, Report, Runner};

use super::picture::{Picture, title_of};
use crate::io;

#[derive(clap::Args)]
#[group(skip)]
pub struct Arguments {
    /// Draw one transmission's constellation, channel and EVM in this picture, ending in .svg or .png
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// The result to draw, from 0 [default: the first PUSCH that is detected, or else the first SRS]
    #[arg(long, value_name = "N", requires = "plot")]
    plot_result: Option<u64>,
}

/// Watches the results go by. It holds one of them at most, and writes the picture as soon as none can be better.
pub struct Collector {
    /// `None` without `--plot`, and once the picture has been tried.
    picture: Option<Picture>,
    /// How that went.
    outcome: Result<()>,
    title: String,
    wanted: Option<u64>,
    /// The results so far, and whether any was of a PUSCH or an SRS.
    seen: u64,
    has_seen_channel: bool,
    best: Option<Choice>,
}

/// A transmission that has something to draw.
struct Choice {
    merit: Merit,
    /// Its place among the results, and its result.
    place: u64,
    result: Value,
    inspection: Inspection,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Merit {
    UndetectedPusch,
    Srs,
    DetectedPusch,
}

impl Arguments {
    /// Prepares `runner` to decode `input` for the picture, if there is to be one.
    pub fn collector(&self, runner: &mut Runner, input: &Path) -> Result<Collector> {
        let picture = self.plot.as_deref().map(Picture::at).transpose()?;
        runner.set_inspection(picture.is_some());
        let (title, wanted) = (title_of(input), self.plot_result);
        Ok(Collector { picture, outcome: Ok(()), title, wanted, seen: 0, has_seen_channel: false, best: None })
    }
}

impl Collector {
    /// Takes the next result: a report, or `None` for a line that was refused.
    pub fn see(&mut self, report: Option<&Report>) {
        let place = self.seen;
        self.seen += 1;
        if self.picture.is_none() || self.wanted.is_some_and(|wanted| wanted != place) {
            return;
        }
        report.inspect(|report| self.consider(place, report));
        if self.wanted.is_some() || self.best.as_ref().is_some_and(|best| best.merit == Merit::DetectedPusch) {
            self.publish(|collector| match report {
                None => format!("result {place} is a refusal"),
                Some(_) if !collector.has_seen_channel => format!("result {place} is not of a PUSCH or an SRS"),
                Some(_) => format!("nothing usable was received for result {place}"),
            });
        }
    }

    /// Ends the picture after a `decoding` that may have failed midway. If both failed, both errors are told.
    pub fn finish(mut self, decoding: Result<()>) -> Result<()> {
        let is_cut_short = decoding.as_ref().is_err_and(io::is_closed_pipe);
        self.publish(|&Self { wanted, seen, has_seen_channel, .. }| match wanted {
            _ if is_cut_short => "standard output was closed before the result to draw".into(),
            _ if seen == 0 => "there is no result".into(),
            Some(wanted) => format!("--plot-result is {wanted}, outside the results 0..={}", seen - 1),
            None if has_seen_channel => "nothing usable was received for any PUSCH or SRS".into(),
            None => "no result is of a PUSCH or an SRS".into(),
        });
        match (self.outcome, decoding) {
            (Ok(()), decoding) => decoding,
            (Err(error), Err(other)) if !is_cut_short => bail!("{other:#}; {error:#}"),
            (failure, _) => failure,
        }
    }

    fn consider(&mut self, place: u64, report: &Report) {
        let result: Value = report.to_string().parse().unwrap_or_default();
        let is_detected = result["measurements"]["detected"] == true;
        if !is_detected && self.best.is_some() {
            return;
        }
        let Some(inspection) = report.inspection() else { return };
        self.has_seen_channel = true;
        let merit = match inspection.layers.iter().any(|layer| !layer.points.is_empty()) {
            true if is_detected => Merit::DetectedPusch,
            true => Merit::UndetectedPusch,
            false if inspection.layers.is_empty() && !inspection.responses.is_empty() => Merit::Srs,
            false => return,
        };
        if self.best.as_ref().is_none_or(|best| best.merit < merit) {
            self.best = Some(Choice { merit, place, result, inspection });
        }
    }

    /// Draws the best transmission, or fails for the `reason` that there is none.
    fn publish(&mut self, reason: impl FnOnce(&Self) -> String) {
        let Some(picture) = self.picture.take() else { return };
        let best = self.best.take().ok_or_else(|| anyhow!(reason(self))).context("--plot has nothing to draw");
        self.outcome = best.and_then(|best| picture.publish(&page::draw(&self.title, &best)));
    }
}
