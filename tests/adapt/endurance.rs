//! `filter` over long runs, and after disturbances and bad readings.

use adaptive_koopman::Random;
use adaptive_koopman::adapt::{AdapterKind, PaperSettings, Transition};
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::{Simulation, pretrained};
use serde_json::{Value, json};

use crate::random::{PLANTS, disturbance};
use crate::{apply, error_over, frozen, start, with};

/// A new disturbance every 20 s, between a first and a last minute under the same one.
fn lasts_an_hour(plant: &str) -> Simulation {
    let mut random = Random::new(1, 2);
    let usual = disturbance(plant, &mut random);
    let scenario = with(&usual, json!({ "plant": plant }));
    let mut simulation = start(&scenario);
    let first = error_over(&mut simulation, 60);
    while simulation.time() < 3520.0 {
        apply(&mut simulation, disturbance(plant, &mut random));
        error_over(&mut simulation, 20);
    }
    apply(&mut simulation, usual);
    error_over(&mut simulation, 20);
    let last = error_over(&mut simulation, 60);
    assert!(last <= 1.2 * first, "{last} after {first}");
    let mut twin = frozen(&scenario);
    error_over(&mut twin, 20);
    let (floor, unadapted) = (simulation.floor().unwrap_or(0.0), error_over(&mut twin, 60));
    assert!(last - floor <= 0.7 * (unadapted - floor), "{last} against {unadapted}");
    simulation
}

#[test]
fn slow_the_chain_lasts_an_hour() {
    assert!(lasts_an_hour("pendulum").state()[0] > 100_000.0);
}

#[test]
fn slow_the_arm_lasts_an_hour() {
    lasts_an_hour("arm");
}

#[test]
fn slow_the_quadrotor_lasts_an_hour() {
    lasts_an_hour("quadrotor");
}

/// The largest change of A and B outside the constant's column.
fn drift(simulation: &Simulation) -> f64 {
    let (now, nominal) = (simulation.dynamics(), simulation.model().dynamics());
    (now.a() - nominal.a()).remove_column(0).amax().max((now.b() - nominal.b()).amax())
}

fn survives_hovering(snr_db: Option<f64>) {
    let scenario = json!({ "plant": "quadrotor", "reference": "hover", "snr_db": snr_db });
    let recovery = |simulation: &mut Simulation| {
        apply(simulation, json!({ "scale": { "mass": 1.3 } }));
        error_over(simulation, 3)
    };
    let mut veteran = start(&scenario);
    let mut worst_drift = |seconds: usize| {
        let drifts = (0..seconds).map(|_| {
            error_over(&mut veteran, 1);
            drift(&veteran)
        });
        drifts.fold(0.0, f64::max)
    };
    let (early, late) = (worst_drift(500), worst_drift(4500));
    assert!(late <= 2.0 * early && late < 0.01, "A and B drift from {early} to {late}");

    let (after_hover, fresh) = (recovery(&mut veteran), recovery(&mut start(&scenario)));
    assert!(after_hover <= 1.2 * fresh, "{after_hover} against {fresh}");
    let unadapted = recovery(&mut frozen(&scenario));
    assert!(after_hover <= 0.5 * unadapted, "{after_hover} against {unadapted}");
}

#[test]
fn slow_half_a_million_steps_of_hover_leave_it_alert() {
    survives_hovering(None);
}

#[test]
fn slow_hovering_on_noisy_sensors_does_too() {
    survives_hovering(Some(40.0));
}

#[test]
fn it_does_no_harm_five_seconds_after_a_disturbance_has_ended() {
    for (plant, seed) in PLANTS.into_iter().flat_map(|plant| (1..=5).map(move |seed| (plant, seed))) {
        let calm = json!({ "plant": plant, "snr_db": 40, "seed": seed });
        let mut undisturbed = start(&calm);
        let mut restore = serde_json::to_value(undisturbed.scenario()).unwrap();
        restore.as_object_mut().unwrap().retain(|key, _| ["scale", "wind", "torque"].contains(&key.as_str()));
        let trouble: Value = with(&disturbance(plant, &mut Random::new(seed, 3)), calm);

        let mut disturbed = start(&trouble);
        error_over(&mut disturbed, 10);
        apply(&mut disturbed, restore);
        error_over(&mut disturbed, 5);
        error_over(&mut undisturbed, 15);
        let (after, usual) = (error_over(&mut disturbed, 5), error_over(&mut undisturbed, 5));
        assert!(after <= 1.2 * usual, "{trouble}: {after} against {usual}");
    }
}

#[test]
fn a_reading_that_is_not_finite_spoils_no_adapter() {
    let model = pretrained("arm", "tuned", Form::Linear).unwrap();
    let z = model.lifter().lift(&[0.1; 6]).to_vec();
    for (&kind, bad) in
        AdapterKind::ALL[1..].iter().flat_map(|kind| [(kind, f64::NAN), (kind, f64::INFINITY)])
    {
        let mut adapter = kind.build(&model, &PaperSettings::default()).unwrap();
        let mut dynamics = model.dynamics().clone();
        for step in 0..40 {
            let next = if step == 2 { vec![bad; z.len()] } else { z.clone() };
            adapter.update(Transition { z: &z, u: &[0.3; 3], next: &next }, &mut dynamics);
        }
        assert!(dynamics.a().iter().chain(dynamics.b()).all(|entry| entry.is_finite()), "{kind:?}");
        assert_ne!(&dynamics, model.dynamics(), "{kind:?} has stopped learning");
    }
}
