//! Lays out a recording from the top: the heading, the spectrum with its channels, and the spectrogram.

use std::ops::Range;

use ulphy::sim::{ChannelBandwidth, Spectrogram, Spectrum};

use crate::figure::axis::Axis;
use crate::figure::colour::{self, Colour};
use crate::figure::frame::{Frame, LABELS_HEIGHT, TICK};
use crate::figure::{Anchor, Bars, Figure, LINE_HEIGHT, MARGIN, Raster};

const LEFT: usize = 72;
const WIDTH: usize = Spectrogram::MAX_COLUMNS;
const SPECTRUM_HEIGHT: usize = 240;
const SPECTROGRAM_HEIGHT: usize = Spectrogram::MAX_ROWS / 2;
/// The colour scale, right of the spectrogram.
const SCALE_LEFT: usize = LEFT + WIDTH + 56;
const SCALE_WIDTH: usize = 14;
const GAP: usize = 8;
/// The least and the most decibels that the spectrum's axis and the colours span.
const SPANS_DB: Range<f64> = 20.0..100.0;
const COLOURS_DB: f64 = 70.0;
const OWN_BAND: Colour = [222, 238, 250];
const ADJACENT_BAND: Colour = colour::CREAM;

/// What was measured of a recording.
pub struct Analysis {
    pub spectrogram: Spectrogram,
    pub spectrum: Spectrum,
    /// Where the ACLR is measured, with the carrier's distance from the recording's centre; or why it is not.
    pub channel: Result<(ChannelBandwidth, f64), &'static str>,
    /// The recording's centre frequency.
    pub centre_hz: Option<f64>,
    /// Which of its channels were taken, in words.
    pub taken: Option<String>,
    /// What a reader should know of its flaws.
    pub notes: Vec<String>,
}

pub fn draw(title: &str, analysis: &Analysis) -> Figure {
    let mut figure = Figure { width: SCALE_LEFT + SCALE_WIDTH + MARGIN, height: MARGIN, ..Figure::default() };
    figure.paragraph(MARGIN, title, true);
    figure.paragraph(MARGIN, &analysis.summary(), title.is_empty());
    figure.paragraph(MARGIN, &analysis.aclr(), false);
    let (centre, half) = (analysis.centre_hz.unwrap_or(0.0) / 1e6, analysis.rate_hz() / 2e6);
    let name = if analysis.centre_hz.is_some() { "frequency (MHz)" } else { "frequency from the centre (MHz)" };
    let frequency = Axis::between(name, centre - half..centre + half, 13);
    analysis.draw_spectrum(&mut figure, &frequency);
    analysis.draw_spectrogram(&mut figure, &frequency);
    analysis.notes.iter().for_each(|note| figure.paragraph(MARGIN, note, false));
    figure.height += MARGIN;
    figure
}

impl Analysis {
    fn rate_hz(&self) -> f64 {
        self.spectrum.bin_hz() * self.spectrum.powers().len() as f64
    }

    /// The place on the frequency axis of an offset from the centre.
    fn megahertz(&self, hertz: f64) -> f64 {
        (self.centre_hz.unwrap_or(0.0) + hertz) / 1e6
    }

    fn summary(&self) -> String {
        let (unit, per_second) = time_unit(self.spectrogram.duration_s());
        let (duration, rate) = (self.spectrogram.duration_s() * per_second, self.rate_hz() / 1e6);
        let mut parts = vec![format!("{} {unit} at {} MS/s", short(duration, 3), short(rate, 6))];
        parts.extend(self.centre_hz.map(|hertz| format!("centred on {} MHz", short(hertz / 1e6, 6))));
        parts.extend(self.taken.clone());
        parts.push(format!("mean power {:.1} dBFS", decibels(self.spectrum.powers().iter().sum())));
        parts.push(format!("bins of {} kHz", short(self.spectrum.bin_hz() / 1e3, 2)));
        parts.join(", ")
    }

    fn aclr(&self) -> String {
        let (channel, offset_hz) = match self.channel {
            Ok(channel) => channel,
            Err(reason) => return format!("No ACLR: {reason}"),
        };
        let [width, measured] = [channel.hz(), channel.measured_hz()].map(|hertz| short(hertz / 1e6, 3));
        let off_centre = format!(" at {} MHz", short(self.megahertz(offset_hz), 6));
        let name = format!("a {width} MHz channel{}", if offset_hz == 0.0 { "" } else { &off_centre });
        let ratios = channel.aclr_each_side_db(&self.spectrum, offset_hz);
        if ratios == [None; 2] {
            let needed = short(channel.aclr_sample_rate_hz(offset_hz) / 1e6, 3);
            return format!(
                "No ACLR: the sample rate does not hold the neighbours of {name}, which need {needed} MS/s"
            );
        }
        let side = |ratio: Option<f64>, side| match ratio {
            Some(ratio) => format!("{ratio:.1} dB ({side})"),
            None => format!("none ({side}: beyond the sample rate)"),
        };
        let [lower, upper] = [side(ratios[0], "lower"), side(ratios[1], "upper")];
        format!("ACLR {lower} and {upper}, for {name} that is measured over {measured} MHz")
    }

    fn draw_spectrum(&self, figure: &mut Figure, x_axis: &Axis) {
        let point =
            |(bin, power)| (self.megahertz(self.spectrum.frequency_hz(bin)), decibels(power / self.spectrum.bin_hz()));
        let points = Vec::from_iter(self.spectrum.powers().iter().enumerate().map(point));
        let high = points.iter().map(|point| point.1).fold(f64::MIN, f64::max);
        let span = (high - points.iter().map(|point| point.1).fold(high, f64::min)).clamp(SPANS_DB.start, SPANS_DB.end);
        let y_axis = &Axis::between("", high - 1.05 * span..high + 0.05 * span, 8);
        let top = caption(figure, "Spectrum, the mean over time (dBFS/Hz)");
        let frame = Frame { corner: (LEFT, top), size: (WIDTH, SPECTRUM_HEIGHT), x_axis, y_axis };
        if let Ok((channel, offset_hz)) = self.channel {
            let mut entries = Vec::new();
            for (step, colour, name) in
                [(0, OWN_BAND, "channel"), (-1, ADJACENT_BAND, "adjacent"), (1, ADJACENT_BAND, "adjacent")]
            {
                let centre = offset_hz + f64::from(step) * channel.hz();
                let edge = |side: f64| frame.pixel((self.megahertz(centre + side * channel.measured_hz()), 0.0)).0;
                if edge(-0.5) < edge(0.5) {
                    figure.bars.push(Bars::one((edge(-0.5), top), (edge(0.5) - edge(-0.5), SPECTRUM_HEIGHT), colour));
                    entries.push((colour, name));
                }
            }
            entries.dedup();
            let name = if entries.is_empty() { "" } else { "measurement bands:" };
            figure.key((LEFT + WIDTH, top - LINE_HEIGHT - GAP), name, &entries);
        }
        frame.draw(figure);
        frame.label_y(figure);
        frame.trace(figure, &points, colour::BLUE);
        figure.height = frame.bottom() + LABELS_HEIGHT;
    }

    fn draw_spectrogram(&self, figure: &mut Figure, x_axis: &Axis) {
        let duration_s = self.spectrogram.duration_s();
        let (unit, per_second) = time_unit(duration_s);
        let top = caption(figure, &format!("Spectrogram, with time in {unit}"));
        let y_axis = &Axis::between("", 0.0..duration_s * per_second, 12).reversed();
        let frame = Frame { corner: (LEFT, top), size: (WIDTH, SPECTROGRAM_HEIGHT), x_axis, y_axis };
        frame.draw(figure);
        frame.label_y(figure);
        frame.name_x(figure);

        let densities = self.densities();
        let mut sorted = densities.clone();
        // The floor is what the quietest twentieth reaches, and not the deepest null.
        let floor = *sorted.select_nth_unstable_by(densities.len() / 20, f64::total_cmp).1;
        let high = densities.iter().copied().fold(f64::MIN, f64::max);
        let ends = floor.clamp(high - COLOURS_DB, high - SPANS_DB.start)..high;
        let shares = densities.iter().map(|db| (db - ends.start) / (ends.end - ends.start));
        figure.rasters.push(Raster::new((LEFT + 1, top), WIDTH, shares));

        let shares =
            (0..SPECTROGRAM_HEIGHT).rev().flat_map(|row| [row as f64 / SPECTROGRAM_HEIGHT as f64; SCALE_WIDTH]);
        figure.rasters.push(Raster::new((SCALE_LEFT, top), SCALE_WIDTH, shares));
        let (x_axis, y_axis) = (&Axis::stepped("", 0.25..0.75, 1.0), &Axis::between("", ends, 8));
        let scale = Frame { corner: (SCALE_LEFT - 1, top), size: (SCALE_WIDTH, SPECTROGRAM_HEIGHT), x_axis, y_axis };
        scale.draw(figure);
        scale.label_y(figure);
        figure.write((SCALE_LEFT + SCALE_WIDTH, top - LINE_HEIGHT - 2 * TICK), Anchor::End, "dBFS/Hz");
        figure.height = frame.bottom() + LABELS_HEIGHT + LINE_HEIGHT;
    }

    /// The density in decibels at each pixel of the spectrogram. A pixel is the mean of two rows, so that none is missed.
    fn densities(&self) -> Vec<f64> {
        let step_s = self.spectrogram.duration_s() / SPECTROGRAM_HEIGHT as f64;
        let line = |y: usize| {
            let rows = [0.25, 0.75].map(|within| self.spectrogram.row_at((y as f64 + within) * step_s));
            let [one, other] = rows.map(|row| row.unwrap_or(vec![0.0]));
            let column_hz = self.rate_hz() / one.len() as f64;
            let density = |(&one, &other)| decibels(0.5 * (f64::from(one) + f64::from(other)) / column_hz);
            let columns = Vec::from_iter(one.iter().zip(&other).map(density));
            (0..WIDTH).map(move |x| columns[x * columns.len() / WIDTH])
        };
        (0..SPECTROGRAM_HEIGHT).flat_map(line).collect()
    }
}

/// Names the next chart, and returns its top.
fn caption(figure: &mut Figure, text: &str) -> usize {
    figure.height += GAP;
    figure.paragraph(LEFT, text, false);
    figure.height + GAP
}

/// Silence has a level too, far below any signal's.
fn decibels(power: f64) -> f64 {
    (10.0 * power.log10()).clamp(-999.0, 999.0)
}

/// The unit for a time of about so many `seconds`, and how many of it make a second.
fn time_unit(seconds: f64) -> (&'static str, f64) {
    if seconds < 2.0 { ("ms", 1e3) } else { ("s", 1.0) }
}

/// `value` with at most so many `decimals`.
fn short(value: f64, decimals: usize) -> String {
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').into()
}
