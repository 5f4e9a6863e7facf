//! The run in words and figures, for the readouts and for screen readers.

use serde::Serialize;

use super::pair::{Pair, adapter_name, controller_name, form_name, model_name};
use crate::adapt::AdapterKind;
use crate::catalog::lesson::Readout as Shown;
use crate::control::ControllerKind;
use crate::io::number::{fixed, measure, short};
use crate::sim::tracker::Tracker;
use crate::web::twin::Twin;

/// Readouts are an RMS over this many steps, so that they hold still enough to read.
const READOUT_STEPS: usize = 100;
/// A limit is met only once in a lap, so its readout holds the worst of this many steps.
const VIOLATION_STEPS: usize = 500;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Status {
    plant: &'static str,
    /// Whether the plant comes from equations.
    typed: bool,
    twins: [Readout; 2],
    /// What the twins' figures are.
    caption: String,
    /// Whether the sensors are noisy, so that the seed matters.
    noisy: bool,
    /// Whether either twin uses the paper's adapter, whose settings then matter.
    uses_paper_adapter: bool,
    /// How near the lesson's goal is, from 0 to 1.
    progress: f64,
    seed: Option<u64>,
    summary: String,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
struct Readout {
    name: String,
    /// Its model and adapter.
    setup: String,
    error: String,
    /// The state in which it has lately been beyond its model's training data.
    outside: Option<String>,
    /// Why it diverged, if it has.
    diverged: Option<String>,
    /// Whether it has lately had to apply a safe input in place of a plan.
    solves_failing: bool,
}

impl Readout {
    fn of(twin: &Twin, name: &str, shown: Shown) -> Self {
        let simulation = &twin.simulation;
        let adapter = match simulation.settings().adapter {
            AdapterKind::None => "no",
            adapter => adapter_name(adapter),
        };
        let (model, form) =
            (model_name(simulation.scenario().model.as_deref()), form_name(simulation.dynamics().form()));
        // A typed plant's errors can be of any size.
        let measure = |value: f64, unit: &str| match simulation.plant().description().is_typed() {
            true if unit == "m" && value < 1.0 => format!("{} cm", short(100.0 * value, 2)),
            true => format!("{} {unit}", short(value, 2)).trim_end().into(),
            false => measure(value, unit),
        };
        let error = match shown {
            Shown::Error => {
                measure(twin.recent_error(READOUT_STEPS), simulation.plant().description().error_unit())
            }
            Shown::Violation => {
                let (unit, recent) = (twin.limited_unit(), twin.history.iter().rev().take(VIOLATION_STEPS));
                measure(recent.map(|record| twin.violation(record, unit)).fold(0.0, f64::max), unit)
            }
        };
        Self {
            name: name.into(),
            setup: match twin.controller() {
                ControllerKind::Koopman => {
                    format!("{model} {form} model, {adapter} adapter").to_lowercase().replace("yours", "your")
                }
                _ => controller_name(twin).into(),
            },
            outside: twin.lately_outside(READOUT_STEPS).filter(|_| twin.is_running()).map(String::from),
            error,
            diverged: simulation.divergence().map(String::from),
            solves_failing: twin.history.iter().rev().take(READOUT_STEPS).any(|record| record.solve_failed),
        }
    }

    fn sentence(&self, meaning: &str) -> String {
        match &self.diverged {
            Some(reason) => format!("{} diverged: {reason}.", self.name),
            None => format!("{} is {} {meaning}.", self.name, self.error),
        }
    }
}

impl Status {
    pub(super) fn of(run: &Pair, goal: Option<&Tracker>) -> Self {
        let (leader, names) = (&run.leader().simulation, run.names());
        let plant = leader.plant().description();
        let twins = [0, 1].map(|index| Readout::of(&run.twins[index], names[index], run.readout));
        let (meaning, remark) = match (run.readout, leader.floor()) {
            (Shown::Violation, _) => ("past the limit", " (5 s peak)".into()),
            (_, Some(floor)) if floor > 0.0 => {
                ("off target", format!("; friction sets a floor of {}", measure(floor, plant.error_unit())))
            }
            _ => ("off target", String::new()),
        };
        Self {
            plant: plant.name,
            typed: plant.is_typed(),
            caption: format!("{meaning}{remark}"),
            noisy: leader.settings().snr_db.is_some(),
            uses_paper_adapter: run.uses(AdapterKind::Paper),
            progress: goal.map_or(0.0, Tracker::progress),
            seed: run.scenario.seed,
            summary: format!(
                "{} at {} s. {} {}",
                plant.label,
                fixed(run.time(), run.timebase.decimals() - 2),
                twins[0].sentence(meaning),
                twins[1].sentence(meaning)
            ),
            twins,
        }
    }
}
