//! `koopman compare`: controllers side by side, on fixed cases and under random stress.

mod cases;
mod entrants;
mod forecast;
mod markdown;
mod stress;

use std::ops::RangeInclusive;

use rayon::prelude::*;
use serde::Serialize;

pub use entrants::Topic;
pub use markdown::markdown;
pub use stress::stress;

use crate::error::Result;
use crate::model::Form;
use crate::scenario::Scenario;
use crate::sim::{Simulation, Summary};
use cases::Case;
use entrants::Entrant;

/// One entrant on one case, over the seeds.
#[derive(Clone, Debug, Serialize)]
pub struct Entry {
    case: &'static str,
    #[serde(flatten)]
    entrant: Entrant,
    runs: Vec<Attempt>,
}

#[derive(Clone, Debug, Serialize)]
struct Attempt {
    #[serde(flatten)]
    summary: Summary,
    /// The 20-step error of the adapted model.
    #[serde(skip_serializing_if = "Option::is_none")]
    prediction_error: Option<f64>,
}

/// Runs every entrant of a topic on each of its cases, and calls `tick` after each such entry.
/// `form` is that of the entrants that do not fix one.
pub fn entries(
    topic: Topic,
    form: Form,
    seeds: &RangeInclusive<u64>,
    tick: impl Fn() + Sync,
) -> Result<Vec<Entry>> {
    let entry = |&(case, entrant): &(Case, Entrant)| Entry::of(case, entrant, form, seeds.clone());
    topic.pairings().par_iter().with_max_len(1).map(entry).inspect(|_| tick()).collect()
}

impl Entry {
    fn of(
        (case, scenario_for): Case,
        entrant: Entrant,
        form: Form,
        seeds: RangeInclusive<u64>,
    ) -> Result<Self> {
        let (mut runs, mut previous) = (Vec::<Attempt>::new(), None);
        for seed in seeds {
            let scenario = entrant.enter(Scenario { form: Some(form), ..scenario_for(seed) });
            // Without noise the seed changes nothing.
            let repeat =
                runs.last().filter(|_| scenario.snr_db.is_none() && previous.as_ref() == Some(&scenario));
            runs.push(
                repeat
                    .cloned()
                    .map_or_else(|| Attempt::of(Scenario { seed: Some(seed), ..scenario.clone() }), Ok)?,
            );
            previous = Some(scenario);
        }
        Ok(Self { case, entrant, runs })
    }
}

impl Attempt {
    fn of(scenario: Scenario) -> Result<Self> {
        let mut simulation = Simulation::new(&scenario)?;
        let has_model = simulation.scenario().model_hash.is_some();
        let prediction_error = has_model.then(|| forecast::run_and_score(&mut simulation));
        Ok(Self { summary: simulation.run(|_| ()), prediction_error })
    }
}
