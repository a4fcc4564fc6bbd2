//! `ulphy soak`: a job through the real-time pipeline, against the wall clock.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::value_parser;
use serde_json::{Map, Value, json};
use ulphy::Isa;
use ulphy::job::Runner;
use ulphy::measure::{Percentiles, Soak, SoakReport};
use ulphy::slot::{Cause, Idle};

use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file that holds one job; - is standard input
    job: PathBuf,
    /// How many NR slots or LTE subframes to submit
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    slots: u64,
    /// Print one JSON object in place of a table
    #[arg(long)]
    json: bool,
    /// Submit each slot this many slots before its air time
    #[arg(long, value_name = "N", default_value_t = Soak::new(0).ahead, value_parser = value_parser!(u8).range(2..=64))]
    ahead: u8,
    /// Pin the worker to this core
    #[arg(long, value_name = "N")]
    core: Option<usize>,
    /// Run at this SCHED_FIFO priority
    #[arg(long, value_name = "N", value_parser = value_parser!(u8).range(1..=99))]
    priority: Option<u8>,
    /// Lock the process's memory
    #[arg(long)]
    lock_memory: bool,
    /// Keep the worker awake between slots; it takes a whole core
    #[arg(long)]
    spin: bool,
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let job = io::only_job(&arguments.job)?;
    io::warn_of_debug_build();
    let mut soak = Soak::new(arguments.slots);
    soak.ahead = arguments.ahead;
    soak.worker.core = arguments.core;
    soak.worker.priority = arguments.priority;
    soak.worker.lock_memory = arguments.lock_memory;
    if arguments.spin {
        soak.worker.idle = Idle::Spin;
    }
    let warn = |refusal: &_| io::note(format_args!("ulphy: {refusal}; going on without it"));
    let result = to_json(&Runner::new(isa).soak(&job, &soak, warn)?);
    if arguments.json { io::print(result) } else { print_rows("", &result) }
}

fn to_json(report: &SoakReport) -> Value {
    let microseconds = |time: Duration| (time.as_nanos() as f64 / 100.0).ceil() / 10.0;
    let counters = report.counters;
    let late: Map<_, _> =
        Cause::ALL.iter().map(|&cause| (cause.name().into(), counters.dropped(cause).into())).collect();
    let spread = |times: Option<Percentiles>| {
        let [p50, p99, p999, max] =
            times.map_or([None; 4], |times| [times.p50, times.p99, times.p999, times.max].map(microseconds).map(Some));
        json!({"p50": p50, "p99": p99, "p999": p999, "max": max})
    };
    json!({
        "slots": counters.submitted(),
        "sent": counters.sent(),
        "late": late,
        "process_us": spread(report.process),
        "cpu_us": spread(report.cpu),
        "idle_wakeup_us": microseconds(report.idle_wakeup),
        "resident_kib": report.resident_kib.map(|[start, end]| json!({"start": start, "end": end})),
    })
}

/// Prints a row for each figure in `value`, named by its path.
fn print_rows(path: &str, value: &Value) -> Result<()> {
    match value {
        Value::Object(fields) => {
            fields.iter().try_for_each(|(name, field)| print_rows(&format!("{path}.{name}"), field))
        }
        Value::Null => Ok(()),
        figure => io::print(format_args!("{:<20}{:>12}", path.trim_start_matches('.'), figure.to_string())),
    }
}
