//! `koopman run`

use std::path::{Path, PathBuf};
use std::sync::Arc;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::control::ControllerKind;
use adaptive_koopman::model::Model;
use adaptive_koopman::sim::{Recipe, Scenario, Simulation, Summary, TraceWriter};
use adaptive_koopman::{Error, Result};

use crate::files::{Files, MAX_JSON_BYTES};
use crate::{output, plant_file};

#[derive(clap::Args)]
pub struct Arguments {
    /// The scenario, a JSON file; or a plant file, to run it as it is
    file: PathBuf,
    /// Write every step to this CSV file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, files: &mut Files) -> Result<()> {
    let csv = files.optional_output(arguments.csv.as_deref())?;
    let mut simulation = load(&arguments.file, files)?;
    let choices = simulation
        .design()
        .map(|design| format!("Chosen for this plant, where the scenario does not say:\n{design}\n\n"));
    if let Some(warning) = simulation.warning() {
        eprintln!("warning: {warning}");
    }
    if let Some(csv) = csv {
        csv.write(|out| {
            let mut trace = TraceWriter::new(simulation.plant().description(), out)?;
            while !simulation.is_finished() {
                simulation.step().map_or(Ok(()), |sample| trace.write(&sample))?;
            }
            trace.finish().map(drop)
        })?;
    }
    let summary = simulation.run(|_| ());
    if arguments.json {
        eprint!("{}", choices.unwrap_or_default());
        return output::print(&summary.to_json());
    }
    output::print(&(choices.unwrap_or_default() + &describe(&simulation, &summary)))
}

/// A plant file, and a `model` that is not a built-in name, are found from the scenario's folder.
fn load(path: &Path, files: &mut Files) -> Result<Simulation> {
    let folder = path.with_file_name("");
    let mut scenario = match path.file_name().filter(|_| plant_file::is_one(path)) {
        Some(name) => Scenario::new(&name.to_string_lossy()),
        None => Scenario::from_json(files.read(path, MAX_JSON_BYTES)?)?,
    };
    if scenario.equations.is_none() && plant_file::is_one(scenario.plant.as_ref()) {
        scenario.equations = Some(plant_file::read(&folder.join(&scenario.plant), files)?.text().into());
    }
    // The second twin is not run here, but the scenario needs its model too.
    if let Some(file) =
        scenario.twin.model.as_ref().map(|name| folder.join(name)).filter(|file| file.is_file())
    {
        files.protect(&file)?;
    }
    let names: Vec<&str> = Recipe::ALL.iter().map(|recipe| recipe.name()).collect();
    let Some(file) = scenario.model.as_deref().filter(|name| !names.contains(name)) else {
        return Simulation::new(&scenario);
    };
    let bytes = files.read(&folder.join(file), MAX_JSON_BYTES).map_err(|cause| {
        Error::Unreadable(format!(
            "model: `{file}` is not one of {}, nor a model file: {cause}",
            names.join(", ")
        ))
    })?;
    Simulation::with_model(&scenario, Arc::new(Model::from_json(bytes)?))
}

/// Four decimals, unless they would hide the value.
fn amount(value: f64, unit: &str) -> String {
    let text = if value > 0.0 && value < 1e-4 {
        format!("{value:.1e} {unit}")
    } else {
        format!("{value:.4} {unit}")
    };
    text.trim_end().into()
}

fn describe(simulation: &Simulation, summary: &Summary) -> String {
    let (plant, scenario) = (simulation.plant().description(), simulation.scenario());
    let (unit, input_unit) = (plant.error_unit(), plant.inputs[0].unit);
    let (model, form) = (scenario.model.as_deref().unwrap_or_default(), simulation.dynamics().form().name());
    let adapter = scenario.adapter.unwrap_or_default().name();
    let controller = match scenario.controller.unwrap_or_default() {
        ControllerKind::Koopman => format!("{form} `{model}` model, adapter `{adapter}`"),
        ControllerKind::Nmpc if scenario.adapter == Some(AdapterKind::Offset) => {
            "`nmpc` with an observer".into()
        }
        rival => format!("`{}`", rival.name()),
    };
    let floor = summary.floor.map_or(String::new(), |floor| format!(" (the floor is {floor:.4} {unit})"));
    let mut lines = vec![
        ("run", format!("{}, {controller}, {} s", scenario.plant.escape_debug(), summary.seconds)),
        ("status", summary.reason.as_ref().map_or("ok".into(), |reason| format!("diverged: {reason}"))),
        ("RMS error", amount(summary.rms_error, unit) + &floor),
        ("speed error", amount(summary.rms_speed_error, &format!("{unit}/s"))),
        ("state error", amount(summary.rms_state_error, "over all states")),
        ("input change", amount(summary.rms_input_change, input_unit) + " RMS per step"),
        ("saturated", format!("{:.1} % of steps", 100.0 * summary.saturated_share)),
        (
            "solver",
            format!("{} steps by active set, {} by Clarabel", summary.fast_solves, summary.clarabel_solves),
        ),
        (
            "step time",
            format!("{:.1} µs median, {:.1} µs 99th percentile", summary.step_us, summary.step_us_p99),
        ),
    ];
    if summary.mean_iterations > 1.0 || summary.unconverged_solves > 0 {
        let (mean, capped) = (summary.mean_iterations, summary.unconverged_solves);
        lines.push(("SQP", format!("{mean:.1} iterations per step, {capped} steps stopped at the cap")));
    }
    if summary.violating_steps > 0 {
        let (steps, most) = (summary.violating_steps, summary.limit_violation);
        lines.push(("state limits", format!("passed on {steps} steps, by at most {most:.4}")));
    }
    if let Some(status) = summary.last_failure {
        lines.push(("failed solves", format!("{}, the last with `{status}`", summary.failed_solves)));
    }
    lines.iter().map(|(label, value)| format!("{label:<14}{value}")).collect::<Vec<_>>().join("\n")
}
