//! The figures of one SNR, and how they are printed.

use serde_json::{Map, Value, json};
use ulphy::measure::ErrorRates;

const MIN_WIDTH: usize = 8;

pub struct Point {
    pub snr_db: f64,
    blocks: u64,
    /// The error rates by name. One is `None` where there was no occasion for it.
    pub rates: Vec<(String, Option<f64>)>,
    throughput: Option<f64>,
}

impl Point {
    pub fn new(snr_db: f64, counted: &ErrorRates, has_harq: bool) -> Self {
        let mut rates = vec![("bler".to_owned(), Some(counted.bler()))];
        rates.extend(has_harq.then(|| ("first_bler".to_owned(), Some(counted.first_bler()))));
        for uci in &counted.control {
            let field = uci.field;
            rates.push((format!("{field}_error"), Some(uci.error_rate())));
            if uci.is_counted_by_bit {
                rates.push((format!("{field}_missed"), uci.missed_rate()));
                rates.push((format!("{field}_false"), uci.false_rate()));
            }
        }
        Self { snr_db, blocks: counted.blocks, rates, throughput: has_harq.then(|| counted.throughput()) }
    }

    fn columns(&self) -> Map<String, Value> {
        let mut columns =
            Map::from_iter([("snr_db".into(), json!(self.snr_db)), ("blocks".into(), json!(self.blocks))]);
        columns.extend(self.rates.iter().map(|(name, rate)| (name.clone(), json!(rate))));
        columns.extend(self.throughput.map(|fraction| ("throughput".into(), json!(fraction))));
        columns
    }
}

#[derive(Clone, Copy)]
pub enum Style {
    Table,
    Csv,
    Json,
}

impl Style {
    /// The line of `point`, after any heading if it `is_first`.
    pub fn lines(self, point: &Point, is_first: bool) -> impl Iterator<Item = String> {
        let columns = point.columns();
        let row = |separator, cell: &dyn Fn(&str, &Value) -> String| {
            columns.iter().map(|(name, value)| cell(name, value)).collect::<Vec<_>>().join(separator)
        };
        let aligned = |name: &str, text: &str| format!("{text:>0$}", name.len().max(MIN_WIDTH));
        let (heading, line) = match self {
            Self::Json => (None, Value::from(columns.clone()).to_string()),
            Self::Csv => (
                Some(row(",", &|name, _| name.to_owned())),
                row(",", &|_, value| if value.is_null() { String::new() } else { value.to_string() }),
            ),
            Self::Table => (
                Some(row("  ", &|name, _| aligned(name, name))),
                row("  ", &|name, value| aligned(name, &rounded(name, value))),
            ),
        };
        heading.filter(|_| is_first).into_iter().chain([line])
    }
}

fn rounded(name: &str, value: &Value) -> String {
    match (name, value.as_f64()) {
        (_, None) => "-".to_owned(),
        ("snr_db" | "blocks", _) => value.to_string(),
        (_, Some(rate)) if rate > 0.0 && rate < 1e-3 => format!("{rate:.1e}"),
        (_, Some(rate)) => format!("{rate:.4}"),
    }
}
