//! A program that brings its own plant, adapter, data and loop. Its struct literals and matches are
//! exhaustive wherever the release allowed that.

use std::sync::Arc;

use adaptive_koopman::adapt::{Adapter, AdapterKind, PaperSettings, Transition};
use adaptive_koopman::evaluate::{self, DEFAULT_HORIZON, Evaluation, Overlay, Replay, Table};
use adaptive_koopman::model::{Column, Dynamics, Feature, Form, Layer, Lifter, Lifting, Model, Provenance};
use adaptive_koopman::mpc::{Mpc, MpcSettings, Report, Solver, Status};
use adaptive_koopman::plant::{
    Conditions, ControlDefaults, Coverage, Curve, Description, Experiment, Input, Integrator, Motion,
    NetworkDesign, PaperDefaults, Path, Plant, STEP, Slider, State,
};
use adaptive_koopman::sim::{Recipe, Scenario, Simulation};
use adaptive_koopman::train::{
    self, Columns, Dataset, Episode, LogFile, MAX_LOG_BYTES, Preview, Progress, TrainSettings, Trainer,
};
use adaptive_koopman::{Random, Result};
use nalgebra::DMatrix;

const PAPER: PaperDefaults = PaperDefaults { window: 5, epochs: 2, learning_rate: 1e-4, beta: [0.1; 4] };

/// A mass on a spring, with only the methods that a plant must have.
#[derive(Debug)]
struct Spring(Description);

impl Plant for Spring {
    fn description(&self) -> &Description {
        &self.0
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        let load = conditions.torque.constant + conditions.wind.speed;
        let push = conditions.push.as_ref().map_or(0.0, |push| push.force[0]);
        rate[0] = state[1];
        rate[1] = input[0] + load + push - 0.3 * state[1] - 2.0 * conditions.scale[0] * state[0];
    }

    fn experiment(&self, coverage: Coverage, random: &mut Random) -> Experiment {
        let reach = if matches!(coverage, Coverage::Paper) { 1.0 } else { 1.5 };
        let start = vec![random.uniform(-reach, reach), random.normal()];
        Experiment::new(start, 100, |_time, state, input| input[0] = -state[1]).with_dither(vec![5.0])
    }
}

/// The same, with every optional method too.
#[derive(Debug)]
struct FullSpring(Spring);

impl Plant for FullSpring {
    fn description(&self) -> &Description {
        self.0.description()
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        self.0.derivative(state, input, conditions, rate);
    }

    fn experiment(&self, _coverage: Coverage, random: &mut Random) -> Experiment {
        self.0.experiment(Coverage::Wide, random)
    }

    fn state_on_path(&self, motion: &[Motion], state: &mut [f64]) {
        let Motion { position, velocity, acceleration: _, jerk: _, .. } = motion[0];
        state.copy_from_slice(&[position, velocity]);
    }

    fn start(&self, state: &mut [f64]) {
        state[1] = 0.125;
    }

    fn floor(&self, _conditions: &Conditions, _speed: f64) -> Option<f64> {
        Some(1e-6)
    }

    fn body_position(&self, state: &[f64], _body: usize) -> [f64; 3] {
        [state[0], 0.0, 0.0]
    }
}

fn spring() -> Spring {
    let force =
        Slider { key: "x", label: "Force", unit: "N", help: "A push.", range: [-5.0, 5.0], default: 0.0 };
    Spring(Description {
        name: "spring",
        label: "Spring",
        states: vec![State::new("position", "x", "m", 1.0), State::new("speed", "v", "m/s", 1.0)],
        inputs: vec![Input::new("force", "F", "N", [-30.0, 30.0])],
        tracked: 1,
        error_is_distance: false,
        error_bound: 5.0,
        scales: vec![Slider::scale("stiffness", "Stiffness", "How hard it pulls.", [0.2, 3.0])],
        wind: None,
        torque: Some(force.clone()),
        bodies: vec!["mass".to_owned()],
        push: vec![force],
        paths: vec![
            Path::new("waves", "Waves", vec![Curve::sine(1.0, 6.0).plus(Curve::cosine(0.1, 3.0))]),
            Path::new("ramp", "Ramp", vec![Curve::ramp()]),
        ],
        speed: Slider::pace(),
        target_reach: 1.0,
        seconds: 4.0,
        control: ControlDefaults {
            horizon: 40,
            block: 4,
            state_weights: vec![100.0, 1.0],
            terminal_weight: 1.0,
            input_weight: 1e-5,
            rate_weight: 1e-2,
        },
        paper_adapter: PAPER,
        network: NetworkDesign {
            hidden: vec![8],
            observables: 2,
            prediction_weight: 1.0,
            penalty: 0.0,
            angles: vec![],
            linear: vec![],
            shift_groups: vec![],
        },
    })
}

fn plain_model(plant: &dyn Plant) -> Result<Model> {
    train::train(Recipe::Plain.dataset(plant, 10, 1), Recipe::Plain.settings(plant, Form::Linear, 1))
}

#[test]
fn an_outside_plant_is_trained_and_controlled() -> Result<()> {
    let scenario = Scenario::from_json(r#"{ "plant": "spring", "scale": { "stiffness": 3 } }"#)?;
    let model = Arc::new(plain_model(&spring())?);
    let error = |scenario: &Scenario| -> Result<f64> {
        Ok(Simulation::with_plant(scenario, Arc::new(spring()), model.clone())?.run(|_| ()).rms_error)
    };
    assert!(error(&scenario)? < error(&scenario.twin())?);

    let full = Simulation::with_plant(&scenario, Arc::new(FullSpring(spring())), model.clone())?;
    assert_eq!((full.state()[1], full.floor()), (0.125, Some(1e-6)));
    assert_eq!(full.plant().body_position(&[2.0, 0.0], 0), [2.0, 0.0, 0.0]);

    let description: &Description = full.plant().description();
    let (State { name, label: _, unit, noise_scale: _, .. }, Input { limits, .. }) =
        (&description.states[0], &description.inputs[0]);
    let (unit, path): (&'static str, &'static str) = (unit, description.paths[0].name());
    assert!(name.ends_with("position"));
    assert_eq!((unit, description.error_unit(), *limits, path), ("m", "m", [-30.0, 30.0], "waves"));
    Ok(())
}

/// An adapter with only the method that it must have.
#[derive(Debug)]
struct Idle;

impl Adapter for Idle {
    fn update(&mut self, _seen: Transition<'_>, _dynamics: &mut Dynamics) {}
}

/// One with every method, around another.
#[derive(Debug)]
struct Wrapped(Box<dyn Adapter>);

impl Adapter for Wrapped {
    fn update(&mut self, Transition { z, u, next }: Transition<'_>, dynamics: &mut Dynamics) {
        self.0.update(Transition { z, u, next }, dynamics);
    }

    fn interrupt(&mut self) {
        self.0.interrupt();
    }

    fn estimate(&self) -> Option<&[f64]> {
        self.0.estimate()
    }
}

/// How far from zero a loaded spring ends, in a loop put together by hand.
fn offset_with(model: &Model, adapter: &mut dyn Adapter) -> Result<f64> {
    let settings = MpcSettings {
        horizon: 40,
        block: 4,
        state_weights: vec![100.0, 1.0],
        terminal_weight: 1.0,
        input_weights: vec![1e-5],
        rate_weights: vec![1e-2],
        max_iterations: 1,
        solver: Solver::Clarabel,
        input_limits: vec![[-30.0, 30.0]],
        state_limits: vec![[f64::NEG_INFINITY, f64::INFINITY]; 2],
    };
    let mut mpc = Mpc::new(model, settings)?.clone();
    mpc.retune(model, MpcSettings { solver: Solver::Auto, ..mpc.settings().clone() })?;
    let (plant, mut integrator) = (spring(), Integrator::default());
    let mut conditions = Conditions::nominal(plant.description());
    conditions.torque.constant = 3.0;

    let (mut lifter, mut dynamics): (Lifter, Dynamics) = (model.lifter(), model.dynamics().clone());
    let (mut state, mut u) = ([0.0; 2], [0.0]);
    adapter.interrupt();
    for step in 0..400 {
        let z = lifter.lift(&state).to_vec();
        let Report { status, used_clarabel, iterations, violation, .. } =
            mpc.solve(&dynamics, &z, &[0.0; 80]);
        assert_eq!((status, used_clarabel, iterations, violation), (Status::Solved, false, 1, 0.0));
        assert_eq!(mpc.planned_states(&dynamics, &z).len(), 80);
        let time = f64::from(step) * STEP;
        integrator.advance(&plant, &conditions, &mut state, mpc.input(), time..time + STEP);
        model.standardise_input(mpc.input(), &mut u);
        adapter.update(Transition { z: &z, u: &u, next: lifter.lift(&state) }, &mut dynamics);
    }
    Ok(state[0].abs())
}

#[test]
fn outside_adapters_run_in_a_loop_made_by_hand() -> Result<()> {
    let model = plain_model(&spring())?;
    let settings = PaperSettings::from(PAPER);
    assert_eq!(
        (settings.window, settings.epochs, settings.learning_rate, settings.beta),
        (5, 2, 1e-4, [0.1; 4])
    );
    let mut wrapped = Wrapped(AdapterKind::Offset.build(&model, &settings)?);
    assert!(offset_with(&model, &mut wrapped)? < 0.5 * offset_with(&model, &mut Idle)?);
    assert_eq!(Idle.estimate(), None);

    let failures = [Status::NonFiniteInput, Status::WrongSize, Status::IllConditioned, Status::SolverFailed];
    assert!(failures.iter().all(|status| status.is_failure()) && !Status::IterationLimit.is_failure());
    assert_eq!(Status::Solved.name(), "solved");
    Ok(())
}

/// x′ = 0.9 x + 0.1 u
fn lag() -> Dataset {
    let mut random = Random::new(1, 0);
    let mut episode = || {
        let inputs: Vec<f64> = (0..80).map(|_| random.below(5) as f64 - 2.0).collect();
        let states = inputs.iter().scan(0.5, |x, u| Some(std::mem::replace(x, 0.9 * *x + 0.1 * u))).collect();
        Episode { states, inputs: inputs[..79].to_vec() }
    };
    let episodes = (0..6).map(|_| episode()).collect();
    Dataset { step: 0.5, state_names: vec!["x_level".into()], input_names: vec!["u_flow".into()], episodes }
}

#[test]
fn a_log_is_written_read_fitted_and_judged() -> Result<()> {
    let mut bytes = Vec::new();
    lag().write_csv(&mut bytes).unwrap();
    let file = LogFile { name: "lag.csv", bytes: &bytes };
    assert!(LogFile::check_size(MAX_LOG_BYTES).is_ok());
    let Preview { names, rows, columns, .. } = file.preview()?;
    let Columns { time, episode, states, inputs, step: _, .. } = columns;
    assert!(time.is_some() && episode.is_some() && rows[0].len() == names.len());
    assert_eq!([states, inputs], [["x_level"], ["u_flow"]]);
    let data = Dataset::from_csv(&[file], &Columns::default())?;
    assert!(data == lag());
    assert!(data.pairs() == 6 * 79 && data.validation_part().pairs() < data.pairs());

    let model = train::train(data.clone(), TrainSettings::for_log(&data, Some(Form::Linear), Some(0))?)?;
    let data = Dataset::from_csv_for(&model, &[file], &Columns::default())?;
    let judged: Evaluation = evaluate::evaluate(&model, &data, DEFAULT_HORIZON)?;
    let evaluate::Errors { one_step_rms, multi_step_rms, one_step, multi_step, .. } = &judged.model;
    assert!(*one_step_rms < 0.01 * judged.stay_put.one_step_rms && *multi_step_rms < 0.01);
    assert!(one_step.len() == multi_step.len() && judged.linear_fit.one_step_rms < 0.01);
    assert_eq!((judged.episodes, judged.pairs, judged.step, judged.horizon), (6, 474, 0.5, 20));
    let Replay { adapter, learning_rate: _, first_half_rms, second_half_rms, .. } = &judged.adapters[0];
    assert!(AdapterKind::ALL.contains(adapter) && (first_half_rms + second_half_rms).is_finite());
    let [Table { title, header, rows, .. }, _, last] = judged.tables();
    assert!(!title.is_empty() && rows[0].len() == header.len() && last.to_string().contains(&last.title));
    assert!(judged.to_json().contains(&judged.states[0]) && !judged.verdict().is_empty());
    let overlay: &Overlay = &judged.overlay;
    assert!(overlay.to_svg().contains("<svg") && overlay.write_csv(&mut Vec::new()).is_ok());
    Ok(())
}

#[test]
fn a_network_is_trained_in_slices_and_its_model_read() -> Result<()> {
    let mut settings = TrainSettings::default();
    settings.form = Form::Bilinear;
    settings.features = Some(vec![Feature::State(0), Feature::Sin(0), Feature::Cos(0)]);
    (settings.shift_groups, settings.hidden, settings.observables) = (vec![], vec![4], 2);
    (settings.epochs, settings.batch, settings.learning_rate, settings.rollout) = (2, 32, 1e-3, 2);
    (settings.loss_weights, settings.l1, settings.l2, settings.ridge) = ([1.0; 3], 0.0, 0.0, Some(1e-6));
    (settings.seed, settings.plant, settings.recipe) = (3, None, "mine".into());
    let mut trainer = Trainer::new(lag(), settings)?;
    while !trainer.advance(5)?.done {}
    let Progress { epoch, epochs, fraction, training_loss, validation_loss, .. } = trainer.advance(1)?;
    assert!((epoch, epochs, fraction) == (2, 2, 1.0) && (training_loss + validation_loss).is_finite());

    let model = trainer.finish()?.compact();
    assert_eq!(Model::from_json(model.to_json())?.hash(), model.hash());
    let Provenance { plant, recipe, seed, validation_error, .. } = model.provenance();
    assert!(plant.is_none() && recipe == "mine" && *seed == 3 && validation_error.is_finite());
    let columns = match model.dynamics().form() {
        Form::Linear => 1,
        Form::Bilinear => model.lifted_size(),
    };
    let [a, b]: [&DMatrix<f64>; 2] = [model.dynamics().a(), model.dynamics().b()];
    assert_eq!((a.shape(), b.shape(), model.step()), ((4, 4), (4, columns), 0.5));

    let Column { name, mean, scale } = model.states()[0].clone();
    let column = Column { name, mean, scale };
    assert_eq!((column.standardise(mean), column.restore(0.0)), (0.0, mean));
    assert_eq!(model.inputs()[0].name, "u_flow");
    assert!(serde_json::from_str::<Layer>(r#"{ "weights": [[1]], "bias": [0] }"#).is_ok());
    assert!(serde_json::to_string(&(Lifting::default(), Feature::Difference(0, 1))).is_ok());
    Ok(())
}
