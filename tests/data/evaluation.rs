//! What `evaluate` reports, and what a model trained on a log can do.

use std::sync::Arc;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::evaluate::{Cause, Evaluation, Replay, evaluate};
use adaptive_koopman::model::Model;
use adaptive_koopman::sim::{Recipe, Scenario, Simulation, TraceWriter};
use adaptive_koopman::train::{Dataset, Episode, TrainSettings, train};

use crate::systems::{
    first_state, linear, predict, read, scattered, search, settings, simulate, swing, to_csv,
};

fn unlifted(data: Dataset) -> Model {
    train(data, settings(|settings| settings.observables = 0)).unwrap()
}

fn fit_log(data: Dataset) -> Model {
    let settings = TrainSettings::for_log(&data, None, None).unwrap();
    train(data, settings).unwrap()
}

fn replay(evaluation: &Evaluation, kind: AdapterKind) -> &Replay {
    evaluation.adapters.iter().find(|replay| replay.adapter == kind).unwrap()
}

/// The trace of a run, as the playground exports it.
fn trace(scenario: &str) -> Dataset {
    let mut simulation = Simulation::new(&Scenario::from_json(scenario).unwrap()).unwrap();
    let mut writer = TraceWriter::new(simulation.plant().description(), Vec::new()).unwrap();
    simulation.run(|sample| writer.write(sample).unwrap());
    read(writer.finish().unwrap()).unwrap()
}

#[test]
fn the_figures_are_those_of_their_definitions() {
    let model = unlifted(scattered(linear, 2, 1));
    let mut data = scattered(linear, 1, 1);
    data.episodes = vec![
        Episode { states: vec![0.0, 0.0, 1.0, 2.0, 4.0, 2.0], inputs: vec![0.5, 0.5] },
        Episode { states: vec![100.0, 100.0, 100.0, 104.0], inputs: vec![0.5] },
    ];
    let evaluation = evaluate(&model, &data, 20).unwrap();
    assert_eq!((evaluation.episodes, evaluation.pairs, evaluation.horizon), (2, 3, 2));
    assert_eq!(evaluation.stay_put.one_step, [(10.0_f64 / 3.0).sqrt(), (20.0_f64 / 3.0).sqrt()]);
    assert_eq!(evaluation.stay_put.one_step_rms, 5.0_f64.sqrt());
    assert_eq!(evaluation.stay_put.multi_step, [4.0, 2.0]);
    assert_eq!(evaluation.stay_put.free_run, [(17.0_f64 / 3.0).sqrt(), 8.0_f64.sqrt()]);
    let [a, b] = linear(linear([0.0, 0.0], 0.5), 0.5);
    assert!((evaluation.model.multi_step_rms - (a - 4.0).hypot(b - 2.0) / 2.0_f64.sqrt()).abs() < 1e-9);
    assert!(
        (replay(&evaluation, AdapterKind::None).one_step_rms - evaluation.model.one_step_rms).abs() < 1e-9
    );
}

#[test]
fn adapters_predict_before_they_learn_so_the_first_step_shows_no_harm() {
    let model = unlifted(scattered(linear, 2, 2));
    let mut data = scattered(linear, 1, 3);
    assert!(evaluate(&model, &data, 5).unwrap().verdict().contains("exactly"));
    data.episodes[0].states[0] += 0.001;
    assert!(evaluate(&model, &data, 5).unwrap().verdict().contains("little to adapt to"));
    *data.episodes[0].states.last_mut().unwrap() += 1.0;
    let evaluation = evaluate(&model, &data, 5).unwrap();
    for replay in &evaluation.adapters {
        assert!((replay.one_step[1] - (1.0_f64 / 60.0).sqrt()).abs() < 1e-3, "{replay:?}");
    }
    assert!(evaluation.verdict().contains("does not help"));
}

#[test]
fn the_overlay_pairs_each_row_with_its_prediction() {
    let (model, data) = (train(scattered(swing, 4, 4), settings(|_| {})).unwrap(), scattered(swing, 1, 5));
    let mut text = Vec::new();
    evaluate(&model, &data, 1).unwrap().overlay.write_csv(&mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let (episode, lines): (_, Vec<&str>) = (&data.episodes[0], text.lines().collect());
    assert_eq!((lines[0], lines.len()), ("t,x_a,x_b,model_x_a,model_x_b,linear_x_a,linear_x_b", 61));
    let first: Vec<f64> = lines[1].split(',').map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(
        first[..5],
        [&[0.01], &episode.states[2..4], &predict(&model, &episode.states[..2], &episode.inputs[..1])]
            .concat()
    );
}

#[test]
fn a_mismatch_is_refused_by_name() {
    let (model, data) = (unlifted(scattered(linear, 2, 6)), scattered(linear, 1, 7));
    let message = |data: &Dataset, horizon| evaluate(&model, data, horizon).unwrap_err().to_string();
    assert_eq!(
        message(&Dataset { step: 0.02, ..data.clone() }, 20),
        "step: the log's is 0.02 s, but the model's is 0.01 s"
    );
    assert_eq!(
        message(&read("t,x_a,u_a\n0,1,2\n0.01,2,3\n0.02,3,4").unwrap(), 20),
        "states: the log has 1, but the model has 2"
    );
    assert!(message(&data, 1001).starts_with("horizon: must be from 1 to 1000"));
}

#[test]
fn a_model_from_a_plants_log_controls_it_and_the_filter_sees_its_mass_change() {
    let quadrotor = adaptive_koopman::plant::named("quadrotor", None).unwrap();
    let model = Arc::new(fit_log(read(to_csv(&Recipe::Tuned.dataset(&*quadrotor, 24, 2))).unwrap()));

    let scenario = Scenario::from_json(r#"{ "plant": "quadrotor", "seconds": 10 }"#).unwrap();
    let summary = Simulation::with_model(&scenario, model.clone()).unwrap().run(|_| ());
    assert!(summary.rms_error < 0.05, "{summary:?}");

    let log = trace(
        r#"{ "plant": "quadrotor", "seconds": 20, "events": [{ "at": 10, "scale": { "mass": 1.3 } }] }"#,
    );
    let evaluation = evaluate(&model, &log, 20).unwrap();
    let [frozen, filter] = [AdapterKind::None, AdapterKind::Filter].map(|kind| replay(&evaluation, kind));
    assert!(frozen.second_half_rms > 5.0 * frozen.first_half_rms, "{frozen:?}");
    assert!(filter.second_half_rms <= 0.5 * frozen.second_half_rms, "{filter:?} against {frozen:?}");
    assert!(evaluation.verdict().starts_with("Adaptation helps"));
}

#[test]
fn adaptation_is_said_to_help_only_if_the_system_has_changed() {
    let log = |system, seed| first_state(&simulate(system, &[[1.0, 0.0]], 600, seed));
    let evaluation = evaluate(&unlifted(log(linear, 8)), &log(linear, 9), 20).unwrap();
    assert_eq!(evaluation.cause, Cause::MissingLags);
    assert!(evaluation.verdict().contains("more lags") && !evaluation.quality().contains("well"));
    assert!(evaluation.arx_lags == 2 && evaluation.arx.free_run_rms < 1e-6);

    let model = search(log(linear, 8)).model;
    assert!(evaluate(&model, &log(linear, 9), 20).unwrap().quality().contains("exact"));
    let pushed = evaluate(&model, &log(|state, u| linear(state, u + 0.5), 9), 20).unwrap();
    assert!(pushed.verdict().starts_with("Adaptation helps"), "{}", pushed.verdict());
}

#[test]
#[ignore = "needs the folder named by KOOPMAN_OUTSIDE_DATA"]
fn outside_data_is_predicted_better_than_by_a_linear_fit() {
    let folder = std::path::PathBuf::from(std::env::var_os("KOOPMAN_OUTSIDE_DATA").unwrap());
    for (file, most) in [("pendulum.csv", 0.8), ("arm.csv", 0.8), ("quadrotor.csv", 0.4)] {
        let mut data = read(std::fs::read(folder.join(file)).unwrap()).unwrap();
        let rest = Dataset { episodes: data.episodes.split_off(data.episodes.len() * 3 / 4), ..data.clone() };
        let [lifted, plain] =
            [search(data.clone()).model, unlifted(data)].map(|model| evaluate(&model, &rest, 20).unwrap());
        // The linear fit to the training episodes, and the one that has seen the test episodes.
        let ratios =
            [&plain.model, &lifted.linear_fit].map(|fit| lifted.model.multi_step_rms / fit.multi_step_rms);
        println!("{file}: {ratios:.2?}");
        assert!(ratios.iter().all(|&ratio| ratio <= most), "{file}: {ratios:?}");
    }
}
