//! How well the adapted model predicts the run that it controls.

use crate::sim::Simulation;

const STEPS: usize = 20;

/// Runs to the end, and returns the RMS error of 20-step predictions over the standardised states.
///
/// Each prediction starts from a measurement, with A and B as they were then, and is given the
/// inputs that were really applied.
pub(super) fn run_and_score(simulation: &mut Simulation) -> f64 {
    let model = simulation.model().clone();
    let (mut u, mut next) = (vec![0.0; model.inputs().len()], vec![0.0; model.lifted_size()]);
    let (mut dynamics, mut z) = (model.dynamics().clone(), Vec::new());
    let (mut squares, mut terms, mut age) = (0.0, 0, 0);
    while !simulation.is_finished() {
        let Some(sample) = simulation.step() else { break };
        model.standardise_input(sample.input, &mut u);
        if age == 0 {
            dynamics.clone_from(simulation.dynamics());
            simulation.lifted().clone_into(&mut z);
        }
        dynamics.predict(&z, &u, &mut next);
        std::mem::swap(&mut z, &mut next);
        age = (age + 1) % STEPS;
        if age == 0 {
            for ((column, &actual), predicted) in model.states().iter().zip(simulation.state()).zip(&z[1..]) {
                let miss = column.standardise(actual) - predicted;
                squares += miss * miss;
                terms += 1;
            }
        }
    }
    (squares / f64::from(terms)).sqrt()
}
