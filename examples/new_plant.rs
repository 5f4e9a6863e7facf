//! Defines a plant outside the crate, trains a model of it and controls it.
//!
//! The plant is a Duffing oscillator: a mass on a spring that stiffens as it stretches.

use std::sync::Arc;

use adaptive_koopman::model::Form;
use adaptive_koopman::plant::{
    Conditions, ControlDefaults, Coverage, Curve, Description, Experiment, Input, NetworkDesign, Path, Plant,
    Slider, State,
};
use adaptive_koopman::sim::{Recipe, Scenario, Simulation};
use adaptive_koopman::{Random, Result, train};

#[derive(Debug)]
struct Duffing(Description);

impl Plant for Duffing {
    fn description(&self) -> &Description {
        &self.0
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        let (position, speed, stiffness) = (state[0], state[1], conditions.scale[0]);
        rate[0] = speed;
        rate[1] = input[0] - 0.3 * speed - stiffness * position * (2.0 + 4.0 * position * position);
    }

    fn experiment(&self, _coverage: Coverage, random: &mut Random) -> Experiment {
        let start = vec![random.uniform(-1.2, 1.2), random.uniform(-1.5, 1.5)];
        Experiment::new(start, 200, |_time, _state, input| input[0] = 0.0).with_dither(vec![5.0])
    }
}

fn duffing() -> Duffing {
    Duffing(Description {
        name: "duffing",
        states: vec![State::new("position", "x", "m", 1.0), State::new("speed", "v", "m/s", 1.0)],
        inputs: vec![Input::new("force", "F", "N", [-30.0, 30.0])],
        tracked: 1,
        error_bound: 5.0,
        scales: vec![Slider::scale("stiffness", "Stiffness", "How hard the spring pulls.", [0.2, 3.0])],
        paths: vec![Path::new("sine", "Sine", vec![Curve::sine(1.0, 6.0)])],
        speed: Slider::pace(),
        seconds: 12.0,
        control: ControlDefaults {
            horizon: 40,
            block: 4,
            state_weights: vec![100.0, 1.0],
            terminal_weight: 1.0,
            input_weight: 1e-5,
            rate_weight: 1e-2,
        },
        network: NetworkDesign {
            hidden: vec![16],
            observables: 4,
            prediction_weight: 1.0,
            ..NetworkDesign::default()
        },
        ..Description::default()
    })
}

fn main() -> Result<()> {
    let plant = Arc::new(duffing());
    let (recipe, seed) = (Recipe::Tuned, 1);
    let data = recipe.dataset(&*plant, recipe.episodes(), seed);
    let model = Arc::new(train::train(data, recipe.settings(&*plant, Form::Linear, seed))?);

    let scenario =
        Scenario::from_json(r#"{ "plant": "duffing", "scale": { "stiffness": 2 }, "snr_db": 50 }"#)?;
    let error = |scenario: &Scenario| -> Result<f64> {
        Ok(Simulation::with_plant(scenario, plant.clone(), model.clone())?.run(|_| ()).rms_error)
    };
    let (frozen, adaptive) = (error(&scenario.twin())?, error(&scenario)?);
    println!("RMS error with a spring twice as stiff: {frozen:.4} m frozen, {adaptive:.4} m adaptive");
    assert!(adaptive < frozen / 2.0);
    Ok(())
}
