use adaptive_koopman::sim::lesson::Lesson;
use serde_json::{Value, json};

use crate::playing::Play;

const SAMPLE: &str = include_str!("../samples/lesson-v2.json");

/// The sample with the values at some JSON pointers replaced.
fn edited(edits: &[(&str, Value)]) -> adaptive_koopman::Result<Lesson> {
    let mut lesson: Value = serde_json::from_str(SAMPLE).unwrap();
    for (pointer, value) in edits {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        lesson.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    Lesson::from_json(lesson.to_string())
}

fn play(goal: Value, events: Value) -> Play {
    Play::new(&edited(&[("/goal", goal), ("/scenario/events", events)]).unwrap(), 1, None)
}

#[test]
fn a_lesson_of_each_version_plays_and_is_saved_whole() {
    for text in [include_str!("../samples/lesson-v1.json"), SAMPLE] {
        let lesson = Lesson::from_json(text).unwrap();
        for press in [None, Some(1.0)] {
            let mut play = Play::new(&lesson, 1, press);
            play.run(12.0);
            assert_eq!(play.tracker.is_reached(), press.is_some());
        }
        assert_eq!(Lesson::from_json(serde_json::to_string(&lesson).unwrap()).unwrap(), lesson);
        let keys = |lesson: Value| lesson.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
        assert_eq!(keys(json!(lesson)), keys(serde_json::from_str(text).unwrap()));
    }
    assert!(include_str!("../../docs/lessons.md").contains(SAMPLE), "the manual shows the sample");
}

#[test]
fn a_mistake_is_named() {
    for (pointer, value, start) in [
        ("/version", json!(3), "version: this lesson has version 3"),
        ("/version", json!(1), "version: `names`, `readout` and `prediction` need version 2"),
        ("/names", json!(["One"]), "names: invalid length 1"),
        ("/names", json!(["Twin", "Twin "]), "names: the twins need different names"),
        ("/names", json!(["x".repeat(17), "y"]), "names (characters): must be from 1 to 16"),
        ("/readout", json!("speed"), "readout: unknown variant"),
        ("/prediction/choices", json!(["Yes"]), "prediction.choices (count):"),
        ("/prediction/choices", json!(["Yes", " "]), "prediction.choices[1]: must not be empty"),
        ("/prediction/correct", json!(2), "prediction.correct: must be from 0 to 1"),
        ("/hint", json!(""), "hint: unknown field"),
        ("/id", json!("My lesson"), "id: may hold only"),
        ("/title", json!("  "), "title: must not be empty"),
        ("/text", json!("x".repeat(4001)), "text (characters): must be from 0 to 4000"),
        ("/text", json!("x".repeat(1 << 20)), "the lesson has 1049"),
        ("/controls", json!(["scale.length"]), "controls: unknown name `scale.length`"),
        ("/scenario/snr_db", json!(-3), "scenario.snr_db:"),
        ("/scenario/twin", json!({ "model": "mine.json" }), "scenario.twin.model:"),
        ("/actions/0/event/wind/speed", json!(99), "actions[0].event.wind.speed:"),
        ("/actions/0/event/wind/speed", json!("8"), "actions[0].event.wind.speed: invalid type"),
        ("/actions/0/event/at", json!(3), "actions[0].event: an action happens when it is pressed"),
        ("/goal/when", json!([]), "goal.when (count):"),
        ("/goal/when/0/measure", json!("x_q1"), "goal.when[0].measure: unknown name"),
        ("/goal/when/0/above", Value::Null, "goal.when[0].above: give"),
        ("/goal/when/0/below", json!(0), "goal.when[0].below: no value"),
        ("/goal/average", json!(1e9), "goal.average:"),
        ("/goal/hold", json!(-1), "goal.hold:"),
    ] {
        let message = edited(&[(pointer, value)]).unwrap_err().to_string();
        assert!(message.starts_with(start), "{pointer}: {message}");
    }
    assert!(Lesson::named("none").unwrap_err().to_string().contains("lifting, drift"));
}

#[test]
fn a_goal_counts_from_its_start_and_stays_reached() {
    let when = json!([{ "twin": "second", "measure": "error", "below": 0.1 }]);
    let goal = json!({ "text": "Hover.", "when": when, "from": 2, "hold": 2 });
    let mut play = play(goal, json!([{ "at": 5, "scale": { "mass": 2.5 } }]));
    play.run(2.99);
    assert_eq!(play.tracker.progress(), 0.5);
    play.run(5.0);
    assert!(play.run(1.0)[1] > 0.1 && play.tracker.is_reached() && play.tracker.progress() == 1.0);
}

#[test]
fn a_break_starts_the_count_again() {
    let when = json!([{ "twin": "first", "measure": "x_z", "below": 0.5 }]);
    let goal = json!({ "text": "Stay low.", "when": when, "hold": 10 });
    let mut play = play(goal, json!([{ "at": 3, "target": [0, 1] }]));
    play.run(3.0);
    assert!(play.tracker.progress() > 0.0);
    play.run(10.0);
    assert_eq!(play.tracker.progress(), 0.0);
}

#[test]
fn a_diverged_twin_has_an_infinite_error_and_no_state() {
    for (measure, bound, limit, reached) in [
        ("error", "above", 1e9, true),
        ("error", "below", 1e9, false),
        ("error_ratio", "above", 0.0, false),
        ("x_z", "below", 0.0, false),
    ] {
        let goal = json!({ "text": "Fall.", "when": [{ "twin": "first", "measure": measure, bound: limit }], "hold": 5 });
        let mut play = play(goal, json!([{ "at": 0, "scale": { "rotor1": 0.2, "rotor2": 0.2 } }]));
        assert_eq!(play.run(12.0), [f64::INFINITY; 2]);
        assert_eq!(play.tracker.is_reached(), reached, "{measure} {bound} {limit}");
    }
}
