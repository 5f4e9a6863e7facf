//! One twin's latest control step, stage by stage.

use serde::Serialize;

use super::pair::Pair;
use crate::adapt::AdapterKind;
use crate::io::number::{fixed, short, trimmed};
use crate::model::Form;

/// The prediction error is a mean over this many steps, so that it can be read.
const STEADY_STEPS: usize = 50;

#[derive(Debug, Serialize)]
pub(super) struct LoopStatus {
    twin: usize,
    /// Whether it has a Koopman model, which a rival controller does not.
    koopman: bool,
    adapter: AdapterKind,
    form: Form,
    measure: [String; 2],
    lift: [String; 2],
    correct: [String; 2],
    plan: [String; 2],
}

impl LoopStatus {
    pub(super) fn of(run: &Pair) -> Self {
        let twin = &run.twins[run.inspected()];
        let (simulation, plant) = (&twin.simulation, twin.simulation.plant().description());
        let (states, lifted) = (plant.states.len(), simulation.model().lifted_size());
        let koopman = run.koopman_twins().next().is_some();
        let learned = lifted - 1 - states;
        let recent = twin.history.iter().rev().take(STEADY_STEPS);
        let miss =
            recent.clone().map(|record| record.prediction_error).sum::<f64>() / recent.len().max(1) as f64;
        let change = (simulation.dynamics().a() - simulation.model().dynamics().a()).amax();
        let input = twin.history.back().map_or(0.0, |record| record.input[0]);
        Self {
            twin: run.inspected(),
            koopman,
            adapter: if koopman { simulation.settings().adapter } else { AdapterKind::None },
            form: simulation.dynamics().form(),
            measure: [
                format!("{states} states"),
                format!(
                    "{} = {} {}",
                    plant.states[0].label,
                    fixed(simulation.state()[0], 2),
                    plant.states[0].unit
                ),
            ],
            lift: [
                format!("{lifted} coordinates"),
                match simulation.lifted().get(1 + states) {
                    Some(first) if learned > 0 => format!("ψ1 = {}", fixed(*first, 2)),
                    _ => "none is learned".into(),
                },
            ],
            correct: [
                format!("missed by {}", short(miss, 2)),
                if change > 0.0 { format!("ΔA up to {}", short(change, 2)) } else { "no correction".into() },
            ],
            plan: [
                format!(
                    "{} s ahead",
                    trimmed(run.timebase.time_at(simulation.settings().mpc.horizon as u64))
                ),
                format!("{} = {} {}", plant.inputs[0].label, fixed(input, 2), plant.inputs[0].unit),
            ],
        }
    }
}
