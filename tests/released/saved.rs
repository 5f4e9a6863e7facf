//! The files in `saved/` were written by the release, and `numbers.json` is what it made of them.
//! None of them is ever written again.

use std::sync::Arc;

use adaptive_koopman::model::Model;
use adaptive_koopman::sim::lesson::{Lesson, Tracker};
use adaptive_koopman::sim::{Scenario, Simulation};
use serde_json::{Value, json};

fn text(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/released/saved/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// Whether `now` has all that `then` had, to rounding. It may have more keys, and a later version.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => then
            .iter()
            .all(|(key, then)| key == "version" || now.get(key).is_some_and(|now| keeps(now, then))),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        _ => match now.as_f64().zip(then.as_f64()) {
            Some((now, then)) => (now - then).abs() <= 1e-9 * then.abs() + 1e-15,
            None => now == then,
        },
    }
}

/// A run that no longer gives the release's numbers must tell its user why, and must still not diverge.
fn assert_same_or_explained(name: &str, now: Value, simulations: &[Simulation]) {
    let then = &parsed(&text("numbers.json"))[name];
    let explained = simulations.iter().any(|simulation| simulation.warning().is_some());
    assert!(keeps(&now, then) || explained, "{name} gives {now} instead of {then}, with no warning");
    assert!(simulations.iter().all(|simulation| simulation.divergence().is_none()), "{name}");
}

fn model() -> Model {
    Model::from_json(text("model.json")).unwrap()
}

fn start(scenario: &Scenario) -> Simulation {
    match scenario.model.as_deref() {
        Some("model.json") => Simulation::with_model(scenario, Arc::new(model())).unwrap(),
        _ => Simulation::new(scenario).unwrap(),
    }
}

#[test]
fn scenarios_open_whole_and_give_the_same_numbers_or_say_why_not() {
    for name in ["quadrotor", "pendulum", "arm"] {
        let saved = text(&format!("{name}.json"));
        let scenario = Scenario::from_json(&saved).unwrap();
        assert!(keeps(&parsed(&scenario.to_json()), &parsed(&saved)), "{name}");
        for (name, scenario) in [(format!("{name} twin"), scenario.twin()), (name.to_owned(), scenario)] {
            let mut simulation = start(&scenario);
            let summary = simulation.run(|_| ());
            assert_same_or_explained(
                &name,
                json!({ "summary": summary, "state": simulation.state() }),
                &[simulation],
            );
        }
    }
}

#[test]
fn the_model_opens_whole_and_predicts_the_same() {
    let model = model();
    assert!(keeps(&parsed(&model.to_json()), &parsed(&text("model.json"))));
    let (mut u, mut next, mut state) = ([0.0; 3], vec![0.0; model.lifted_size()], [0.0; 6]);
    model.standardise_input(&[1.0, -2.0, 0.5], &mut u);
    model.dynamics().predict(model.lifter().lift(&[0.3, -0.2, 0.5, 0.1, -0.4, 0.2]), &u, &mut next);
    model.project(&next, &mut state);
    let now = json!({ "hash": model.hash(), "next": state });
    assert!(keeps(&now, &parsed(&text("numbers.json"))["model"]), "{now}");
}

#[test]
fn the_lesson_opens_whole_and_its_goal_is_reached_as_before() {
    let lesson = Lesson::from_json(text("lesson.json")).unwrap();
    assert!(keeps(&json!(lesson), &parsed(&text("lesson.json"))));
    let mut twins = [start(&lesson.scenario), start(&lesson.scenario.twin())];
    twins.iter_mut().for_each(|twin| twin.apply(&lesson.actions[0].event).unwrap());
    let mut tracker = Tracker::new(&lesson.goal);
    while !tracker.is_reached() {
        assert!(twins.iter_mut().all(|twin| twin.step().is_some() && twin.time() < 30.0));
        tracker.update(&twins[0], &twins[1]);
    }
    assert_eq!(tracker.progress(), 1.0);
    assert_same_or_explained(
        "lesson",
        json!({ "seconds": twins[0].time(), "state": twins[0].state() }),
        &twins,
    );
}
