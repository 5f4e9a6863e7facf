//! The quadrotor's twins under what a visitor does to them, drawn at random.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::markdown::table;
use crate::error::Result;
use crate::math::Random;
use crate::model::Form;
use crate::plant::{self, Push, Wind};
use crate::scenario::{Event, Scenario};
use crate::sim::{Outcome, run};

const PLANT: &str = "quadrotor";
/// Sensor noise is stream 0 of a seed.
const STREAM: u64 = 2;
/// An adaptive twin is no worse while its error is within this factor of the frozen one's, plus this margin.
const NO_WORSE: (f64, f64) = (1.2, 0.005);

/// The page's opening, with three pushes of 5 to 15 N in any direction, each lasting 0.3 to 2 s.
fn pushes(random: &mut Random) -> Result<Scenario> {
    let (mut events, mut time) = (Vec::new(), 0.0);
    for _ in 0..3 {
        let (newtons, (sin, cos)) = (random.uniform(5.0, 15.0), libm::sincos(random.uniform(0.0, TAU)));
        for push in [Some(Push { body: 0, force: vec![newtons * cos, newtons * sin] }), None] {
            time += random.uniform(0.3, 2.0);
            events.push(Event { at: time, push: Some(push), ..Event::default() });
        }
    }
    let wind = plant::named(PLANT, None)?.showcase().opening_wind;
    Ok(Scenario { wind, events, seconds: Some(time + 5.0), score_from: time + 4.0, ..Scenario::new(PLANT) })
}

/// Two of six settings, each moved anywhere in its range.
fn two_settings(random: &mut Random) -> Result<Scenario> {
    let mut scenario = Scenario { score_from: 5.0, ..Scenario::new(PLANT) };
    let first = random.below(6);
    for setting in [first, (first + 1 + random.below(5)) % 6] {
        let rotor = ["rotor1", "rotor2"][random.below(2)];
        let mut scale =
            |name: &str, low, high| scenario.scale.extend([(name.into(), random.uniform(low, high))]);
        match setting {
            0 => scale("mass", 0.4, 2.5),
            1 => scale("inertia", 0.3, 3.0),
            2 => scale(rotor, 0.4, 1.3),
            3 => {
                scenario.wind =
                    Some(Wind { speed: random.uniform(0.0, 12.0), angle_deg: random.uniform(-180.0, 180.0) })
            }
            4 => scenario.reference_speed = Some(random.uniform(0.0, 2.0)),
            _ => scenario.snr_db = Some(random.uniform(20.0, 50.0)),
        }
    }
    Ok(scenario)
}

/// A table of how often each twin is lost, over one run of each kind for each seed. `tick` is called after each run.
pub fn stress(form: Form, seeds: &RangeInclusive<u64>, tick: impl Fn() + Sync) -> Result<String> {
    type Draw = fn(&mut Random) -> Result<Scenario>;
    let mut rows = Vec::new();
    for (name, draw) in [("three pushes", pushes as Draw), ("two settings moved", two_settings)] {
        let errors = |seed| -> Result<[Option<f64>; 2]> {
            let scenario =
                Scenario { seed: Some(seed), form: Some(form), ..draw(&mut Random::new(seed, STREAM))? };
            let twins = [run(&scenario)?, run(&scenario.twin())?];
            tick();
            Ok(twins.map(|summary| (summary.status == Outcome::Ok).then_some(summary.rms_error)))
        };
        let runs: Vec<_> = seeds.clone().into_par_iter().map(errors).collect::<Result<_>>()?;
        let count = |test: fn(Option<f64>, Option<f64>) -> bool| {
            runs.iter().filter(|&&[adaptive, frozen]| test(adaptive, frozen)).count()
        };
        let counts = [
            runs.len(),
            count(|adaptive, frozen| adaptive.is_none() && frozen.is_some()),
            count(|adaptive, frozen| adaptive.is_some() && frozen.is_none()),
            count(|adaptive, frozen| adaptive.is_none() && frozen.is_none()),
            count(|adaptive, frozen| {
                adaptive
                    .zip(frozen)
                    .is_some_and(|(adaptive, frozen)| adaptive > NO_WORSE.0 * frozen + NO_WORSE.1)
            }),
        ];
        rows.push([name.into()].into_iter().chain(counts.map(|count| count.to_string())).collect());
    }
    let headings =
        ["stress", "runs", "adaptive lost alone", "frozen lost alone", "both lost", "adaptive settles worse"];
    Ok(table(headings.map(String::from).into(), 1, rows.into_iter()))
}
