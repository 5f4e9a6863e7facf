//! How well typed plants are tracked with no settings at all. Run with `--nocapture` for the figures.

use std::fs;

use adaptive_koopman::Random;
use adaptive_koopman::plant::{self, Plant, TypedPlant};
use adaptive_koopman::sim::{Scenario, Simulation, gallery};

use crate::{rates, scenario};

const QUADROTOR: &str = include_str!("../../examples/quadrotor.plant");

/// The worst tracked state's RMS error after the first quarter of the run, in per cent of its range.
fn error(scenario: &Scenario) -> f64 {
    let mut simulation = Simulation::new(scenario).unwrap();
    let (plant, from) =
        (simulation.plant().description().clone(), simulation.scenario().seconds.unwrap() / 4.0);
    let mut misses = Vec::new();
    let summary = simulation.run(|sample| {
        let miss = sample.state.iter().zip(sample.reference).map(|(state, wanted)| state - wanted);
        misses.extend((sample.time >= from).then(|| miss.collect::<Vec<f64>>()));
    });
    assert_eq!(summary.reason, None, "{}", scenario.to_json());
    let share = |state: usize| {
        let [low, high] = plant.states[state].range().unwrap();
        (misses.iter().map(|miss| miss[state].powi(2)).sum::<f64>() / misses.len() as f64).sqrt()
            / (high - low)
    };
    100.0 * plant.tracked_states().map(share).fold(0.0, f64::max)
}

#[test]
fn slow_the_gallery_is_tracked_with_its_parameters_moved_and_with_noise() {
    assert_eq!(gallery().count(), fs::read_dir("gallery").unwrap().count());
    for (name, text) in gallery() {
        let twins = |changed: Scenario| {
            let (adaptive, frozen) = (error(&changed), error(&changed.twin()));
            assert!(adaptive <= 1.2 * frozen + 0.2, "{adaptive} against {frozen} in {}", changed.to_json());
            [adaptive, frozen]
        };
        let worst =
            |runs: Vec<[f64; 2]>| [0, 1].map(|twin| runs.iter().map(|run| run[twin]).fold(0.0, f64::max));
        let with = |fields: String| {
            twins(Scenario::from_json(format!(r#"{{ "plant": "{name}", {fields} }}"#)).unwrap())
        };

        let nominal = twins(Scenario::new(name));
        assert!(nominal[0] <= 2.0, "{name}: {nominal:?}");
        let parameters = TypedPlant::parse(text).unwrap().description().scales.clone();
        let moves = parameters.iter().flat_map(|slider| {
            [0.8, 1.25].map(|factor| format!(r#""scale": {{ "{}": {factor} }}"#, slider.key))
        });
        let moved = worst(moves.map(with).collect());
        let noisy = worst((1..=5).map(|seed| with(format!(r#""snr_db": 40, "seed": {seed}"#))).collect());
        println!("{name}: as typed {nominal:.3?}, moved {moved:.3?}, 40 dB {noisy:.3?}");
    }
}

#[test]
fn slow_plants_outside_the_gallery_are_tracked() {
    let files: Vec<_> =
        fs::read_dir("tests/typed/plants").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 10);
    for file in files {
        let error = error(&scenario(&fs::read_to_string(&file).unwrap(), ""));
        println!("{}: {error:.3}", file.display());
        assert!(error <= 2.0, "{}", file.display());
    }
}

#[test]
fn the_adapter_learns_a_changed_parameter() {
    let heavier = Scenario::from_json(r#"{ "plant": "simple_pendulum", "scale": { "m": 1.5 } }"#).unwrap();
    assert!(error(&heavier) < error(&heavier.twin()) / 3.0);
}

#[test]
fn the_typed_quadrotor_is_the_built_in_one_and_flies_the_lemniscate() {
    let (typed, built_in) = (TypedPlant::parse(QUADROTOR).unwrap(), plant::named("quadrotor", None).unwrap());
    let mut random = Random::new(1, 0);
    for _ in 0..1000 {
        let (state, input) =
            ([(); 6].map(|()| random.uniform(-4.0, 4.0)), [(); 2].map(|()| random.uniform(0.0, 30.0)));
        for (own, theirs) in rates(&typed, &state, &input).into_iter().zip(rates(&*built_in, &state, &input))
        {
            assert!((own - theirs).abs() <= 1e-12);
        }
    }

    let path = |scenario: &Scenario| {
        let mut points = Vec::new();
        Simulation::new(scenario).unwrap().run(|sample| points.extend(sample.reference[..2].to_vec()));
        points
    };
    let (own, theirs) = (path(&scenario(QUADROTOR, "")), path(&Scenario::new("quadrotor")));
    assert!(
        own.len() == theirs.len() && own.iter().zip(theirs).all(|(own, theirs)| (own - theirs).abs() < 1e-12)
    );
    let error = error(&scenario(QUADROTOR, ""));
    println!("quadrotor: {error:.3}");
    assert!(error <= 2.0);
}
