//! Says which transmission a picture shows, and what its result was.

use serde_json::Value;

use super::Choice;
use crate::figure::{Figure, MARGIN};

/// The fields of a result that place it in a recording.
const PLACES: [&str; 5] = ["job", "frame", "slot", "index", "sample_start"];
/// Each measurement's field, name, unit and decimals.
const MEASUREMENTS: [(&str, &str, &str, usize); 5] = [
    ("snr_db", "SNR", " dB", 1),
    ("equalized_sinr_db", "equalised SINR", " dB", 1),
    ("evm_percent", "EVM", "%", 2),
    ("timing_offset_us", "timing offset", " µs", 3),
    ("frequency_offset_hz", "CFO", " Hz", 0),
];

pub fn write(figure: &mut Figure, title: &str, Choice { place, result, inspection, .. }: &Choice) {
    let title = if title.is_empty() { format!("Result {place}") } else { format!("{title}, result {place}") };
    let verdicts = verdicts(result);
    let title = if verdicts.is_empty() { title } else { format!("{title}: {}", verdicts.join(", ")) };
    figure.paragraph(MARGIN, &title, true);

    let places = Vec::from_iter(PLACES.iter().filter_map(|name| Some(format!("{name} {}", result.get(name)?))));
    let separator = if places.is_empty() { "" } else { "; " };
    figure.paragraph(MARGIN, &format!("{}{separator}{}", inspection.summary, places.join(", ")), false);

    let measured = MEASUREMENTS.iter().filter_map(|&(field, name, unit, decimals)| {
        let steps = 10f64.powi(decimals as i32);
        // Adding 0 turns −0 into 0.
        let value = (result["measurements"][field].as_f64()? * steps).round() / steps + 0.0;
        Some(format!("{name} {value:.decimals$}{unit}"))
    });
    figure.paragraph(MARGIN, &Vec::from_iter(measured).join(", "), false);
}

fn verdicts(result: &Value) -> Vec<String> {
    let undetected = (result["measurements"]["detected"] == false).then(|| "DM-RS not detected".to_owned());
    let fields = result["verdicts"].as_object().into_iter().flatten();
    undetected.into_iter().chain(fields.filter_map(|(name, it)| Some(format!("{name} {}", it.as_str()?)))).collect()
}
