//! `koopman compare`

mod cases;
mod forecast;

use adaptive_koopman::Result;
use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::{Outcome, Simulation, Summary};
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;

use crate::output;
use cases::{CASES, Case};

#[derive(clap::Args)]
pub struct Arguments {
    /// The form of the models
    #[arg(long, default_value = "linear")]
    form: Form,
    /// Seeds for each case
    #[arg(long, value_name = "COUNT", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The first of them
    #[arg(long, value_name = "SEED", default_value_t = 1)]
    first_seed: u32,
    /// Print every run's summary as JSON
    #[arg(long)]
    json: bool,
}

/// One adapter on one case.
#[derive(Serialize)]
struct Row {
    case: &'static str,
    adapter: &'static str,
    runs: Vec<Run>,
}

#[derive(Serialize)]
struct Run {
    #[serde(flatten)]
    summary: Summary,
    prediction_error: f64,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let jobs: Vec<(Case, AdapterKind)> =
        CASES.iter().flat_map(|&case| AdapterKind::ALL.iter().map(move |&adapter| (case, adapter))).collect();
    let bar = ProgressBar::new(jobs.len() as u64);
    let rows = jobs.par_iter().with_max_len(1).map(|&(case, adapter)| row(case, adapter, arguments));
    let rows: Vec<Row> = rows.inspect(|_| bar.inc(1)).collect::<Result<_>>()?;
    bar.finish_and_clear();
    if arguments.json {
        return output::print(&serde_json::to_string_pretty(&rows).expect("rows have string keys only"));
    }
    output::print(&table(&rows))
}

fn row((case, scenario_for): Case, adapter: AdapterKind, arguments: &Arguments) -> Result<Row> {
    let run = |seed: u64| -> Result<Run> {
        let mut scenario = scenario_for(seed);
        (scenario.seed, scenario.adapter, scenario.form) = (Some(seed), Some(adapter), Some(arguments.form));
        let mut simulation = Simulation::new(&scenario)?;
        let prediction_error = forecast::run_and_score(&mut simulation);
        Ok(Run { summary: simulation.summary(), prediction_error })
    };
    let first = u64::from(arguments.first_seed);
    Ok(Row {
        case,
        adapter: adapter.name(),
        runs: (first..first + arguments.seeds).map(run).collect::<Result<_>>()?,
    })
}

/// Markdown, with the median of each figure over the seeds.
fn table(rows: &[Row]) -> String {
    let mut lines = vec![
        "| case | adapter | RMS error | × floor | speed error | 20-step error | RMS Δu | saturated |"
            .to_owned(),
        "|---|---|--:|--:|--:|--:|--:|--:|".to_owned(),
    ];
    for case in rows.chunk_by(|a, b| a.case == b.case) {
        for (index, row) in case.iter().enumerate() {
            let name = if index == 0 { row.case } else { "" };
            lines.push(format!("| {name} | `{}` | {} |", row.adapter, row.cells().join(" | ")));
        }
    }
    lines.join("\n")
}

impl Row {
    fn cells(&self) -> [String; 6] {
        let diverged = self.runs.iter().filter(|run| run.summary.status == Outcome::Diverged).count();
        if diverged > 0 {
            let mut cells = <[String; 6]>::default();
            cells[0] = format!("{diverged} of {} diverged", self.runs.len());
            return cells;
        }
        let of_floor =
            self.median(|run| run.summary.floor.map_or(f64::NAN, |floor| run.summary.rms_error / floor));
        [
            format!("{:.4}", self.median(|run| run.summary.rms_error)),
            if of_floor.is_nan() { String::new() } else { format!("{of_floor:.2}") },
            format!("{:.3}", self.median(|run| run.summary.rms_speed_error)),
            format!("{:.4}", self.median(|run| run.prediction_error)),
            format!("{:.3}", self.median(|run| run.summary.rms_input_change)),
            format!("{:.0} %", 100.0 * self.median(|run| run.summary.saturated_share)),
        ]
    }

    fn median(&self, figure: impl Fn(&Run) -> f64) -> f64 {
        let mut values: Vec<f64> = self.runs.iter().map(figure).collect();
        values.sort_by(f64::total_cmp);
        values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
    }
}
