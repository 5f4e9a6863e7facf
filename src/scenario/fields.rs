//! Every field of a scenario and of an event.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::declare::{is_default, present, scenario_and_event};
use super::overrides::{AdaptationFields, LqiFields, MpcFields};
use super::preset::Preset;
use super::settings::{Limits, Settings};
use crate::adapt::AdapterKind;
use crate::control::ControllerKind;
use crate::control::mpc::Solver;
use crate::error::{Result, check_range, position_of};
use crate::model::Form;
use crate::plant::{Description, Noise, Push, Torque, Wind};

scenario_and_event! {
    /// Everything that fixes a run. Only `plant` is required; the rest defaults to the best available.
    struct Scenario {
        /// The text of a plant file.
        equations: Option<String>,
        /// Other defaults for the fields that are left out.
        preset: Option<Preset>,
        /// The length of the chain.
        pendulums: Option<usize>,
        /// The name of a [`Recipe`](crate::train::Recipe), or a model file.
        model: Option<String>,
        /// The [hash](crate::model::Model::hash) of the model that the scenario was saved with.
        model_hash: Option<String>,
        /// Linear or bilinear.
        form: Option<Form>,
        /// Koopman MPC, or one of its rivals.
        controller: Option<ControllerKind>,
        /// The state at t = 0.
        initial_state: Option<Vec<f64>>,
        /// The length of the run.
        seconds: Option<f64>,
        /// The time from which errors are scored.
        score_from: f64,
        /// The seed of the noise.
        seed: Option<u64>,
        /// How the second twin on the page differs.
        twin: Twin,
    }

    /// Values that hold from `at` on. They are absolute, and whatever is left out stays as it was.
    struct Event {
        /// The adapter of the second twin on the page.
        twin_adapter: Option<AdapterKind>,
    }

    shared {
        /// Factors on the named parameters.
        scale: BTreeMap<String, f64> {
            set: |now, factors, plant| now.conditions.rescale(factors, plant),
            get: |now, plant| now.conditions.named_factors(plant),
        }
        /// The wind.
        wind: Option<Wind> {
            set: |now, wind, plant| replace(&mut now.conditions.wind, wind, |wind| wind.check(plant)),
            get: |now, plant| plant.wind.as_ref().map(|_| now.conditions.wind),
        }
        /// The torque added at the motors.
        torque: Option<Torque> {
            set: |now, torque, plant| {
                replace(&mut now.conditions.torque, torque, |torque| torque.check(plant, now.timebase.step()))
            },
            get: |now, plant| plant.torque.as_ref().map(|_| now.conditions.torque),
        }
        /// What `snr_db` disturbs.
        noise: Option<Noise> {
            set: |now, noise, _| replace(&mut now.noise, noise, |_| Ok(())),
            get: |now, _| Some(now.noise),
        }
        /// The path to follow.
        reference: Option<String> {
            set: |now, name, plant| {
                let paths = plant.paths.iter().map(|path| path.name());
                now.path = name.as_ref().map_or(Ok(now.path), |name| position_of("reference", name, paths))?;
                Ok(())
            },
            get: |now, plant| Some(plant.paths[now.path].name().into()),
        }
        /// The speed along the path: rad/s for the chain, otherwise a multiple of the path's own.
        reference_speed: Option<f64> {
            set: |now, speed, plant| {
                replace(&mut now.speed, speed, |&speed| plant.speed.check("reference_speed", speed))
            },
            get: |now, _| Some(now.speed),
        }
        /// Moves the path along each tracked coordinate.
        target: Option<Vec<f64>> {
            set: |now, target, plant| replace(&mut now.target, target, |target| plant.check_target(target)),
            get: |now, _| Some(now.target.clone()),
        }
        /// Limits on the named states and inputs.
        limits: Limits {
            set: Settings::set_limits,
            get: Settings::named_limits,
        }
        /// The QP solver.
        solver: Option<Solver> {
            set: |now, solver, _| replace(&mut now.mpc.solver, solver, |_| Ok(())),
            get: |now, _| Some(now.mpc.solver),
        }
        /// MPC settings.
        mpc: MpcFields {
            set: |now, fields, _| fields.apply(&mut now.mpc),
            get: |now, _| MpcFields::all_of(&now.mpc),
        }
        /// Whether Koopman MPC keeps its plans softly within the region that its model was trained in.
        region: Option<bool> {
            set: |now, heeded, _| replace(&mut now.heeds_region, heeded, |_| Ok(())),
            get: |now, _| Some(now.heeds_region),
        }
        /// The weights of the `lqi` controller.
        lqi: LqiFields {
            set: |now, fields, plant| {
                fields.write_over(&mut now.lqi);
                now.lqi.check(plant, now.timebase).map_err(|error| error.within("lqi"))
            },
            get: |now, _| LqiFields::all_of(&now.lqi),
        }
        /// The adapter. In an event, a different one starts again from the nominal model.
        adapter: Option<AdapterKind> {
            set: |now, adapter, _| replace(&mut now.adapter, adapter, |_| Ok(())),
            get: |now, _| Some(now.adapter),
        }
        /// Settings of the `paper` adapter.
        adaptation: AdaptationFields {
            set: |now, fields, _| fields.apply(&mut now.adaptation),
            get: |now, _| AdaptationFields::all_of(&now.adaptation),
        }
    }

    endable {
        /// A force on a body.
        push: Option<Push> {
            set: |now, push, plant| {
                replace(&mut now.conditions.push, push, |push| push.iter().try_for_each(|push| push.check(plant)))
            },
            get: |now, _| now.conditions.push.clone(),
        }
        /// The signal-to-noise ratio. Without it there is no noise.
        snr_db: Option<f64> {
            set: |now, snr_db, _| {
                replace(&mut now.snr_db, snr_db, |db| db.map_or(Ok(()), |db| check_range("snr_db", db, 0.0, 200.0)))
            },
            get: |now, _| now.snr_db,
        }
    }
}

/// How the second twin differs from the first. By default it is the same model, frozen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Twin {
    /// Its model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    /// The hash of the model that it was saved with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model_hash: Option<String>,
    /// Its form.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<Form>,
    /// Its adapter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapter: Option<AdapterKind>,
    /// Its controller.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub controller: Option<ControllerKind>,
}

/// Takes a value that is given, if it passes `check`.
fn replace<T: Clone>(setting: &mut T, given: &Option<T>, check: impl FnOnce(&T) -> Result<()>) -> Result<()> {
    if let Some(value) = given {
        check(value)?;
        setting.clone_from(value);
    }
    Ok(())
}
