//! `ulphy conformance`: base station requirements of TS 38.104 and 36.104 clause 8, simulated.

use anyhow::{Result, ensure};
use clap::value_parser;
use ulphy::Isa;
use ulphy::job::Runner;
use ulphy::measure::{Assessment, Requirement};

use crate::io;

#[derive(clap::Args)]
pub struct Arguments {
    /// Only the rows whose table or signal contains this
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    only: String,
    /// The most transport blocks, or without data transmissions, to send at each SNR [default: by the row's metric]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    blocks: Option<u32>,
    /// The seed of the payloads, the fading and the noise
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print each row's job in place of simulating it
    #[arg(long)]
    jobs: bool,
}

pub fn execute(arguments: &Arguments, isa: Isa) -> Result<()> {
    let mut rows = Requirement::all()?;
    rows.retain(|row| [&row.table, &row.signal].iter().any(|text| text.contains(&arguments.only)));
    ensure!(!rows.is_empty(), "no row's table or signal contains {:?}", arguments.only);
    if arguments.jobs {
        return rows.iter().try_for_each(|row| io::print(row.job_text()));
    }
    io::print("| Table | Signal | Antennas | Channel | Metric | Required, dB | Reached, dB | False alarms | Met |")?;
    io::print("| --- | --- | ---: | --- | --- | ---: | ---: | ---: | --- |")?;
    let (runner, bar, mut missed) = (Runner::new(isa), io::progress_bar(rows.len() as u64)?, 0);
    for row in &mut rows {
        bar.set_message(row.table.clone());
        (row.link.blocks, row.link.seed) = (arguments.blocks.map_or(row.link.blocks, u64::from), Some(arguments.seed));
        let assessment = runner.assess(row)?;
        bar.suspend(|| io::print(line(row, assessment)))?;
        bar.inc(1);
        missed += usize::from(!assessment.is_met);
    }
    ensure!(missed == 0, "missed {missed} of {} rows", rows.len());
    Ok(())
}

/// The row's line of the table.
fn line(row: &Requirement, Assessment { reached_db, false_alarm_rate, is_met, .. }: Assessment) -> String {
    let cells = [
        row.table.clone(),
        row.signal.clone(),
        row.link.antennas.unwrap_or(1).to_string(),
        match row.link.frequency_offset_hz {
            0.0 => row.link.profile.to_string(),
            cfo_hz => format!("{}, CFO {cfo_hz} Hz", row.link.profile),
        },
        row.metric().to_string(),
        format!("{:.1}", row.required_db),
        reached_db.map_or_else(|| "not found".to_owned(), |snr_db| format!("{snr_db:.1}")),
        false_alarm_rate.map(|rate| format!("{:.2}%", 100.0 * rate)).unwrap_or_default(),
        if is_met { "yes" } else { "**no**" }.to_owned(),
    ];
    format!("| {} |", cells.join(" | "))
}
