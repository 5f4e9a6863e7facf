//! A program that runs what the crate ships: plants, models, lessons and grids.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use adaptive_koopman::adapt::{Adapter, AdapterKind, PaperSettings};
use adaptive_koopman::model::{Dynamics, Form, Model};
use adaptive_koopman::mpc::{Mpc, MpcSettings, Report, Solver};
use adaptive_koopman::plant::{self, Conditions, Description, Plant, Push, Torque, Wind};
use adaptive_koopman::sim::lesson::{Action, Goal, Lesson, Tracker};
use adaptive_koopman::sim::sweep::{
    Cell, Comparison, Controller, Errors, Factor, Grid, Reduction, Results, Run, Sweep,
};
use adaptive_koopman::sim::{
    self, AdaptationFields, Event, Limits, MpcFields, Outcome, Recipe, Sample, Scenario, Simulation, Summary,
    TraceWriter, Twin, pretrained,
};
use adaptive_koopman::train::{Dataset, TrainSettings, Trainer};
use adaptive_koopman::{Error, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

// Traits are part of the API too, and a new private field can take one away.
const _: () = {
    const fn sent<T: Send>() {}
    const fn shared<T: Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    const fn stored<T: PartialEq + Serialize + DeserializeOwned>() {}
    const fn copied<T: Copy + PartialEq>() {}
    const fn failure<T: std::error::Error + PartialEq>() {}
    sent::<(Simulation, Trainer, Box<dyn Adapter>, Arc<dyn Plant>)>();
    shared::<(Model, Dynamics, Mpc, MpcSettings, Description, Conditions, Dataset, TrainSettings)>();
    shared::<(Scenario, Summary, Lesson, Tracker, Grid, Sweep, Results, Error)>();
    stored::<(Scenario, Event, Twin, Lesson, Form, AdapterKind, Recipe, Solver, Controller, Comparison, Run)>(
    );
    copied::<(
        Form,
        AdapterKind,
        Recipe,
        Solver,
        Outcome,
        PaperSettings,
        Report,
        Wind,
        Torque,
        Controller,
        Run,
    )>();
    failure::<Error>();
};

fn every_field() -> Scenario {
    let mut mpc = MpcFields::default();
    (mpc.horizon, mpc.block, mpc.max_iterations, mpc.terminal_weight) =
        (Some(60), Some(6), Some(2), Some(5.0));
    mpc.state_weights = Some(vec![100.0, 100.0, 0.0, 5.0, 5.0, 1.0]);
    (mpc.input_weights, mpc.rate_weights) = (Some(vec![0.01; 2]), Some(vec![0.01; 2]));
    let mut adaptation = AdaptationFields::default();
    (adaptation.window, adaptation.epochs, adaptation.learning_rate) = (Some(4), Some(2), Some(1e-5));
    [adaptation.beta1, adaptation.beta2, adaptation.beta3, adaptation.beta4] = [Some(1.0); 4];
    let limits: Limits = BTreeMap::from([("x_z".to_owned(), [Some(-2.0), None])]);
    let (scale, wind) = (BTreeMap::from([("mass".to_owned(), 1.1)]), Wind { speed: 2.0, angle_deg: 30.0 });

    let mut event = Event::default();
    (event.at, event.scale, event.wind, event.torque) = (0.1, scale.clone(), Some(wind), None);
    (event.push, event.snr_db, event.limits) = (Some(None), Some(Some(50.0)), limits.clone());
    (event.reference, event.reference_speed) = (Some("hover".to_owned()), Some(1.0));
    (event.target, event.solver, event.mpc) = (Some(vec![0.1, 0.1]), Some(Solver::Auto), mpc.clone());
    (event.adapter, event.twin_adapter) = (Some(AdapterKind::Filter), Some(AdapterKind::None));
    event.adaptation.clone_from(&adaptation);

    let mut twin = Twin::default();
    (twin.model, twin.model_hash) = (Some("paper".to_owned()), None::<String>);
    (twin.form, twin.adapter) = (Some(Form::Bilinear), Some(AdapterKind::Offset));

    let mut scenario = Scenario::new("quadrotor");
    (scenario.version, scenario.pendulums, scenario.seed) = (Some(1_u32), None::<usize>, Some(7_u64));
    (scenario.model, scenario.model_hash) = (Some("tuned".to_owned()), None::<String>);
    (scenario.form, scenario.adapter) = (Some(Form::Linear), Some(AdapterKind::Paper));
    (scenario.adaptation, scenario.solver, scenario.mpc) = (adaptation, Some(Solver::Auto), mpc);
    (scenario.reference, scenario.reference_speed) = (Some("lemniscate".to_owned()), Some(0.5));
    (scenario.target, scenario.initial_state) = (Some(vec![0.0; 2]), Some(vec![0.0; 6]));
    (scenario.seconds, scenario.score_from, scenario.snr_db) = (Some(0.3), 0.05, Some(40.0));
    (scenario.scale, scenario.wind, scenario.limits) = (scale, Some(wind), limits);
    scenario.push = Some(Push { body: 0, force: vec![1.0, 0.0] });
    (scenario.twin, scenario.events) = (twin, vec![event]);
    scenario
}

#[test]
fn a_scenario_is_built_run_and_traced() -> Result<()> {
    let scenario = every_field();
    assert_eq!(Scenario::from_json(scenario.to_json())?, scenario);
    assert_eq!(scenario.twin().adapter, Some(AdapterKind::Offset));

    let model: Arc<Model> = pretrained(&scenario.plant, Recipe::Tuned.name(), Form::Linear)?;
    let mut simulation = Simulation::with_model(&scenario, model)?;
    let mut trace: TraceWriter<Vec<u8>> =
        TraceWriter::new(simulation.plant().description(), Vec::new()).unwrap();
    let summary = simulation.run(|sample: &Sample<'_>| {
        let Sample { time, state, reference, input, error, prediction_error, report, step_us, .. } = *sample;
        assert!((time + error + prediction_error + step_us).is_finite() && !report.status.is_failure());
        assert_eq!([state, reference, input].map(<[f64]>::len), [6, 6, 2]);
        trace.write(sample).unwrap();
    });
    assert!(trace.finish().unwrap().starts_with(b"t,x_y,x_z,"));
    assert_eq!(summary.rms_error, sim::run(&scenario)?.rms_error);
    assert!(summary.to_json().contains("rms_error") && summary.status != Outcome::Diverged);

    let Summary { status, reason, seconds, steps, floor, last_failure, .. } = simulation.summary();
    let absent: (Option<String>, Option<f64>, Option<&'static str>) = (reason, floor, last_failure);
    assert_eq!((status, seconds, steps, absent), (Outcome::Ok, 0.3, 30_u64, (None, None, None)));
    let sizes: [f64; 7] = [
        summary.rms_speed_error,
        summary.rms_input_change,
        summary.saturated_share,
        summary.limit_violation,
        summary.mean_iterations,
        summary.step_us,
        summary.step_us_p99,
    ];
    assert!(sizes.iter().all(|size| *size >= 0.0) && summary.fast_solves + summary.clarabel_solves > 0_u64);
    assert_eq!([summary.violating_steps, summary.failed_solves, summary.unconverged_solves], [0_u64; 3]);

    assert!(simulation.is_finished() && simulation.warning().or(simulation.divergence()).is_none());
    assert_eq!((simulation.time(), simulation.reference().len()), (0.3, 6));
    assert_eq!(simulation.lifted().len(), simulation.model().lifted_size());
    assert_eq!(simulation.planned_states().len(), 6 * 60);
    assert_ne!(simulation.dynamics(), simulation.model().dynamics());
    assert_eq!(simulation.scenario().model_hash, Some(simulation.model().hash()));
    Ok(())
}

#[test]
fn a_run_is_stepped_and_disturbed() -> Result<()> {
    let mut simulation = Simulation::new(&Scenario::new("pendulum"))?;
    let (mut event, torque) = (Event::default(), Torque { constant: 0.01, amplitude: 0.02, hz: 1.0 });
    event.torque.replace(torque);
    simulation.apply(&event)?;
    assert_eq!(simulation.step().map(|sample| sample.time), Some(0.0));
    assert_eq!(simulation.conditions().torque, torque);
    Ok(())
}

#[test]
fn names_and_errors_stay() -> Result<()> {
    for name in ["pendulum", "arm", "quadrotor"] {
        assert!(plant::names().any(|known: &'static str| known == name));
        assert_eq!(plant::named(name, None)?.description().name, name);
    }
    let recipes = [Recipe::Paper, Recipe::Tuned, Recipe::Scarce, Recipe::Plain];
    assert!(recipes.iter().all(|recipe| Recipe::ALL.contains(recipe) && recipe.episodes() > 0));
    assert_eq!(recipes.map(Recipe::name), ["paper", "tuned", "scarce", "plain"]);
    let adapters = [AdapterKind::None, AdapterKind::Paper, AdapterKind::Offset, AdapterKind::Filter];
    assert_eq!(adapters.map(AdapterKind::name), ["none", "paper", "offset", "filter"]);
    assert_eq!([Form::Linear, Form::Bilinear].map(Form::name), ["linear", "bilinear"]);

    let Err(Error::Invalid { field, problem }) = plant::named("boat", None) else { panic!("a boat") };
    assert!(field == "plant" && problem.contains("boat"));
    assert_eq!(Error::Unreadable("no file".into()).to_string(), "no file");
    assert!(Error::Training("no data".into()).to_string().contains("no data"));

    for id in ["lifting", "drift", "adaptation", "noise", "rescue", "bilinear", "limits"] {
        let lesson = Lesson::named(id)?;
        assert!(Lesson::built_in().contains(&lesson));
        let Lesson {
            version: _,
            id: _,
            title,
            question,
            text: _,
            task,
            actions,
            controls: _,
            goal,
            answer: _,
            ..
        } = lesson;
        let Goal { text, .. } = goal;
        assert!([title, question, task, text].iter().all(|line: &String| !line.is_empty()));
        assert!(actions.iter().all(|Action { label, event: _, .. }| !label.is_empty()));
    }
    Ok(())
}

#[test]
fn a_grid_is_swept() -> Result<()> {
    for name in ["parameters", "constant-torque", "sine-torque", "arm", "quadrotor"] {
        assert!(Grid::all().iter().any(|grid| grid.name == name && !grid.title.is_empty()));
    }
    let grid = Grid::named("arm")?.coarse();
    let Factor { name: _, label: _, values, .. } = &grid.columns;
    assert_eq!((grid.plant, grid.cells()), ("arm", values.len() * grid.rows.values.len()));
    const CONTROLLER: Controller = Controller::new(Recipe::Tuned, Form::Linear, AdapterKind::Offset);
    let Controller { model, form, adapter, .. } = CONTROLLER.frozen();
    assert_eq!((model, form, adapter), (Recipe::Tuned, Form::Linear, AdapterKind::None));

    let runs =
        [Run::of(&grid.scenario(0, CONTROLLER, 1)?)?, Run::of(&grid.scenario(0, CONTROLLER.frozen(), 1)?)?];
    let Run {
        diverged,
        errors,
        floor: _,
        input_change: _,
        saturated_share: _,
        iterations: _,
        step_us: _,
        ..
    } = runs[0];
    let Errors { error, speed_error: _, relative_error: _, relative_speed_error: _, .. } = errors;
    let comparison = Comparison::of(&runs[..1], &runs[1..]);
    assert_eq!(grid.compare(0, CONTROLLER, 1..=1)?, comparison);
    let Cell {
        runs: count, diverged: lost, errors: mean, floor: _, input_change: _, saturated_share: _, ..
    } = comparison.adaptive;
    assert_eq!((diverged, count, lost, mean), (false, 1, 0, Some(errors)));
    let Reduction { error: percent, speed_error: _, at_least, .. } = comparison.reduction.unwrap();
    assert!(
        !at_least && (percent - 100.0 * (1.0 - error / comparison.frozen.errors.unwrap().error)).abs() < 1e-9
    );

    let sweep = Sweep::new(grid.clone(), &[CONTROLLER], 1..=1)?;
    let copies = sweep.scenarios().map(|_| runs[0]).collect();
    let results: Results = sweep.finish(copies)?;
    assert_eq!((results.grid(), results.controllers()), (&grid, &[CONTROLLER][..]));
    assert_eq!(results.cells(CONTROLLER).len(), grid.cells());
    assert!(Results::write_csv(&[results], Vec::new()).is_ok());
    Ok(())
}

#[cfg(feature = "cli")]
#[test]
fn the_reproduction_uses_the_callers_runner() {
    use adaptive_koopman::reproduction::{Report, Runner};
    let refusal = Error::Unreadable("no time".into());
    let runner: &Runner<'_> = &|_name, _scenarios| Err(refusal.clone());
    let report = Report::run(&[Recipe::Paper], AdapterKind::Paper, true, 1..=1, runner);
    let parts: Result<(String, Vec<(String, String)>)> = report.map(|report| (report.claims, report.files));
    assert_eq!(parts, Err(refusal.clone()));
}
