//! Each lesson does what its text says.

use adaptive_koopman::sim::Simulation;
use adaptive_koopman::sim::lesson::Lesson;

use crate::playing::Play;

const BLUE: usize = 0;
const ORANGE: usize = 1;
/// Seeds, each with the time at which a student presses the button.
const STUDENTS: [(u64, f64); 3] = [(1, 3.0), (2, 8.7), (3, 21.4)];
const PATIENCE: f64 = 30.0;
/// When the tests of a lesson's claims press its button.
const PRESS: f64 = 10.0;

/// Checks the goal of a lesson, and starts the run on which its claims are checked.
fn checked(id: &str) -> Play {
    let lesson = Lesson::named(id).unwrap();
    let mut idle = Play::new(&lesson, 1, None);
    assert!(idle.run(60.0).iter().all(|error| error.is_finite()), "a twin diverged while the student read");
    assert!(!idle.tracker.is_reached(), "the goal is reached by waiting");
    for (seed, press) in STUDENTS {
        let mut play = Play::new(&lesson, seed, Some(press));
        play.run(press);
        assert!(play.reaches_goal_within(PATIENCE), "seed {seed} does not reach the goal");
    }
    Play::new(&lesson, 4, Some(PRESS))
}

fn height(twin: &Simulation) -> f64 {
    twin.state()[1]
}

#[test]
fn every_file_is_a_valid_lesson_of_the_tour() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("lessons");
    assert_eq!(folder.read_dir().unwrap().count(), Lesson::built_in().len());
    for lesson in Lesson::built_in() {
        let file = std::fs::read(folder.join(format!("{}.json", lesson.id))).unwrap();
        assert_eq!(Lesson::from_json(file).unwrap(), lesson);
    }
}

#[test]
fn a_plain_fit_lifts_too_far() {
    let mut play = checked("lifting");
    let [lifted, plain] = play.twins.each_ref().map(|twin| twin.model().lifted_size());
    assert_eq!(lifted - plain, 10);
    let opening = play.run(PRESS);
    assert!(opening[BLUE] < 0.5 * opening[ORANGE], "lifting is ahead from the start: {opening:?}");
    assert!(play.twins[ORANGE].state()[2] < -0.02, "the plain arm hangs low");
    play.run(10.0);
    let excess = play.twins.each_ref().map(|twin| twin.state()[2] - twin.reference()[2]);
    assert!(excess[ORANGE] > 0.07 && excess[BLUE].abs() < 0.03, "{excess:?}");
}

#[test]
fn a_frozen_model_plans_a_return_that_never_comes() {
    let mut play = checked("drift");
    assert!(play.run(PRESS).iter().all(|&error| error < 0.03), "both hold still");
    play.run(10.0);
    let settled = height(&play.twins[ORANGE]);
    let errors = play.run(10.0);
    let frozen = &play.twins[ORANGE];
    assert!(settled < -0.1 && (height(frozen) - settled).abs() < 0.005, "it settles low");
    let plan = frozen.planned_states();
    assert!(plan[plan.len() - 5].abs() < 0.1 * settled.abs(), "its plan ends on the target");
    assert_eq!(plan.len(), 6 * 200, "a plan looks two seconds ahead");
    assert!(errors[BLUE] < 0.01, "a better model removes the error");
}

#[test]
fn the_papers_adapter_mends_a_model_in_flight() {
    let mut play = checked("adaptation");
    let before = play.watch(PRESS, |[blue, orange]| assert_eq!(blue.state(), orange.state()));
    assert!(before[BLUE] > 0.1);
    play.run(10.0);
    let after = play.run(40.0);
    assert!(after[BLUE] < 0.3 * after[ORANGE], "{after:?}");
    let changed = play.twins.each_ref().map(|twin| twin.dynamics() != twin.model().dynamics());
    assert_eq!(changed, [true, false]);
}

#[test]
fn noise_corrupts_the_papers_model() {
    let mut play = checked("noise");
    assert!(play.run(PRESS).iter().all(|&error| error < 0.04), "both fly well on perfect sensors");
    let noisy = play.run(PATIENCE);
    assert!(noisy[BLUE] < 0.25 && noisy[ORANGE] > 3.0 * noisy[BLUE], "{noisy:?}");

    // Noise alone does not do that: a twin that learns nothing stays far closer.
    let mut lesson = Lesson::named("noise").unwrap();
    lesson.scenario.twin.adapter = None;
    let mut frozen = Play::new(&lesson, 4, Some(PRESS));
    frozen.run(PRESS);
    assert!(frozen.run(PATIENCE)[ORANGE] < 0.5 * noisy[ORANGE].min(1.0));
}

#[test]
fn adapting_takes_a_scarce_model_to_the_floor() {
    let mut play = checked("rescue");
    assert!(play.run(PRESS).iter().all(|&error| error < 0.1), "at rest the model will do");
    play.run(7.0);
    let errors = play.run(3.0);
    let floor = play.twins[BLUE].floor().unwrap();
    assert!((floor - 0.59).abs() < 0.005);
    assert!((floor..1.2 * floor).contains(&errors[BLUE]) && errors[ORANGE] > 20.0, "{errors:?}");
}

#[test]
fn adapting_closes_most_of_the_gap_to_bilinear() {
    let mut play = checked("bilinear");
    let frozen = play.run(PRESS);
    assert!(frozen[BLUE] > 5.0 * frozen[ORANGE], "{frozen:?}");
    play.run(5.0);
    let adapted = play.run(10.0);
    let gap_left = (adapted[BLUE] - adapted[ORANGE]) / (frozen[BLUE] - frozen[ORANGE]);
    assert!((0.0..0.3).contains(&gap_left), "{adapted:?}");
    let [linear, bilinear] = play.twins.each_ref().map(|twin| twin.summary().mean_iterations);
    assert!(linear == 1.0 && bilinear >= 2.0, "{linear} and {bilinear} problems a step");
}

#[test]
fn a_frozen_model_breaks_a_limit_that_its_plan_keeps() {
    let mut play = checked("limits");
    let lap = |play: &mut Play| {
        let mut range = [[0.0_f64; 2]; 2];
        play.watch(10.0, |twins| {
            for ([low, high], twin) in range.iter_mut().zip(twins) {
                (*low, *high) = (low.min(height(twin)), high.max(height(twin)));
            }
        });
        range
    };
    let unloaded = lap(&mut play);
    assert!(unloaded.iter().all(|&[low, high]| (low + 0.5).abs() < 0.03 && high > 0.9), "{unloaded:?}");
    let loaded = lap(&mut play);
    assert!(loaded[BLUE][0] > -0.53 && loaded[ORANGE][0] < -0.6 && loaded[ORANGE][1] > 0.5, "{loaded:?}");

    // The bottom of the next dip.
    play.run(3.75);
    let frozen = &play.twins[ORANGE];
    assert!(height(frozen) < -0.6);
    assert!(
        frozen.planned_states().chunks(6).skip(50).all(|state| state[1] > -0.55),
        "it plans to climb out"
    );
    assert_eq!(frozen.summary().failed_solves, 0);
}

#[test]
fn lqi_wins_in_still_air_and_loses_in_wind_where_an_observer_draws_level() {
    let mut play = checked("rivals");
    let calm = play.run(PRESS);
    assert!(calm[ORANGE] < calm[BLUE], "{calm:?}");
    play.run(10.0);
    let mut drift = 0.0;
    let windy = play.watch(10.0, |[_, lqi]| drift += (lqi.state()[0] - lqi.reference()[0]) / 1000.0);
    assert!(windy[ORANGE] > 4.0 * windy[BLUE], "{windy:?}");
    assert!(drift.abs() < 0.1 * windy[ORANGE], "the integrator takes out the steady part: {drift}");

    let mut lesson = Lesson::named("rivals").unwrap();
    lesson.scenario.twin = serde_json::from_str(r#"{ "controller": "nmpc", "adapter": "offset" }"#).unwrap();
    let mut observed = Play::new(&lesson, 4, Some(0.0));
    observed.run(8.0);
    let level = observed.run(5.0);
    assert!(level[ORANGE] < 1.5 * level[BLUE], "{level:?}");
}
