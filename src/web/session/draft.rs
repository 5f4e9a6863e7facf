//! The makings of a lesson: where a run started, and what the visitor has changed since.

use serde::Serialize;

use super::controls;
use super::pair::Pair;
use crate::error::Result;
use crate::scenario::{Event, Scenario};

/// The steps over which a twin's present error is taken.
const RECENT_STEPS: usize = 100;

#[derive(Debug, Serialize)]
pub(super) struct Draft {
    scenario: Scenario,
    changes: Vec<Offer>,
    /// The name, label and unit of each state, for goals.
    states: Vec<[String; 3]>,
    errors: [f64; 2],
    unit: &'static str,
}

/// A change that could become a button.
#[derive(Debug, Serialize)]
struct Offer {
    label: String,
    event: Event,
    /// Whether the visitor made it. The others are the plant's one-click faults.
    made: bool,
}

impl Draft {
    pub(super) fn of(run: &Pair) -> Result<Self> {
        let now = run.as_set(None)?;
        let (start, end) = (Pair::new(&run.scenario, None)?, Pair::new(&now, None)?);
        let (mut changes, mut faults) = (Vec::new(), Vec::new());
        for (before, after) in controls::list(&start, None).iter().zip(controls::list(&end, None)) {
            let (Some(old), Some((label, event))) = (before.as_action(), after.as_action()) else { continue };
            if before.is_button() {
                faults.push(Offer { label: old.0, event: old.1, made: false });
            } else if label != old.0 {
                changes.push(Offer { label, event, made: true });
            }
        }
        if now.target != run.scenario.target {
            let event = Event { target: now.target, ..Event::default() };
            changes.push(Offer { label: "Move the target".into(), event, made: true });
        }
        faults.retain(|fault| changes.iter().all(|change| change.event != fault.event));
        changes.extend(faults);

        // A lesson follows its models when they are retrained, so it keeps no hashes.
        let mut scenario = Scenario { model_hash: None, ..run.scenario.clone() };
        scenario.twin.model_hash = None;
        let plant = run.leader().simulation.plant().description();
        let states =
            plant.states.iter().map(|state| [state.name.clone(), state.label.clone(), state.unit.into()]);
        Ok(Self {
            scenario,
            changes,
            states: states.collect(),
            errors: run.twins.each_ref().map(|twin| twin.recent_error(RECENT_STEPS)),
            unit: plant.error_unit(),
        })
    }
}
