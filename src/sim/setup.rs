//! What a run starts with: its controller, its state, and any doubt about a saved run's numbers.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use crate::adapt::AdapterKind;
use crate::control::mpc::NonlinearMpc;
use crate::control::{Controller, ControllerKind, Equations, KoopmanMpc, Lqi, Tuning};
use crate::error::Result;
use crate::model::Model;
use crate::plant::{Description, Motion, Plant};
use crate::scenario::{Scenario, Settings};

/// LQI is designed on this many points of the reference, this many steps apart.
const LQI_POINTS: u32 = 200;
const LQI_SPACING: f64 = 5.0;

pub(super) fn controller(
    kind: ControllerKind,
    plant: &Arc<dyn Plant>,
    model: &Arc<Model>,
    settings: &Settings,
    tuning: Tuning<'_>,
) -> Result<Box<dyn Controller>> {
    let (equations, rest_at) =
        (Equations::new(Arc::clone(plant)), |time| resting_state(&**plant, settings, time));
    Ok(match kind {
        ControllerKind::Koopman => {
            let adapter = tuning.adapter.build(model, tuning.adaptation)?;
            Box::new(KoopmanMpc::new(Arc::clone(model), tuning.mpc.clone(), adapter)?.within(tuning.region)?)
        }
        ControllerKind::Lqi => {
            let rests: Vec<_> = (0..LQI_POINTS)
                .map(|point| rest_at(f64::from(point) * (LQI_SPACING * plant.control_step())))
                .collect();
            Box::new(Lqi::new(equations, &rests, tuning)?)
        }
        ControllerKind::Nmpc | ControllerKind::Oracle => {
            Box::new(NonlinearMpc::new(equations, &rest_at(0.0), tuning, kind == ControllerKind::Oracle)?)
        }
    })
}

/// The plant standing still where its reference is at some time.
fn resting_state(plant: &dyn Plant, settings: &Settings, time: f64) -> Vec<f64> {
    let (description, mut state) = (plant.description(), vec![0.0; plant.description().states.len()]);
    let reference = settings.reference(description);
    let still =
        |coordinate| Motion { position: reference.motion(coordinate, time).position, ..Motion::default() };
    plant.state_on_path(&(0..description.tracked).map(still).collect::<Vec<_>>(), &mut state);
    state
}

/// Takes whole turns off the periodic angles that are beyond ±π, to bring them nearest to the reference.
pub(super) fn without_whole_turns(plant: &Description, state: &[f64], reference: &[f64]) -> Vec<f64> {
    let mut unwound = state.to_vec();
    for group in plant.periodic_groups() {
        let mean =
            |values: &[f64]| group.iter().map(|&angle| values[angle]).sum::<f64>() / group.len() as f64;
        if mean(state).abs() > PI {
            let turns = ((mean(state) - mean(reference)) / TAU).round();
            group.iter().for_each(|&angle| unwound[angle] -= turns * TAU);
        }
    }
    unwound
}

/// Says so if a saved scenario names another model than this one.
pub(super) fn other_model(saved: &Scenario, model: &Model) -> Option<String> {
    let (then, now) = (saved.model_hash.as_ref()?, model.hash());
    // Version 1 runs without the region, so a model that has only gained one is the same to it.
    let is_same = *then == now || (saved.was_saved_in_version_1() && *then == model.hash_without_region());
    (!is_same).then(|| {
        format!(
            "this scenario was saved with model {then} but runs with model {now}, so its results may differ"
        )
    })
}

/// Says so if a scenario was saved in version 1, and uses something that has changed since.
pub(super) fn other_method(saved: &Scenario, start: &[f64]) -> Option<String> {
    let mut adapters = saved.events.iter().map(|event| event.adapter).chain([saved.adapter]);
    let limits = saved.events.iter().map(|event| &event.limits).chain([&saved.limits]);
    let changes = [
        (
            adapters.any(|adapter| adapter == Some(AdapterKind::Filter)),
            "the `filter` adapter has been retuned",
        ),
        (limits.flatten().any(|(name, _)| name.starts_with("x_")), "state limits are solved more exactly"),
        (saved.initial_state.as_ref().is_some_and(|state| state != start), "a start loses its whole turns"),
    ];
    let changes: Vec<&str> =
        changes.into_iter().filter_map(|(applies, change)| applies.then_some(change)).collect();
    (saved.was_saved_in_version_1() && !changes.is_empty()).then(|| {
        format!("since this scenario was saved, {}, so its results may differ", changes.join(" and "))
    })
}
