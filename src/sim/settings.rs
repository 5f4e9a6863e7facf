//! The values in force at one moment of a run, and the checks on changing them.

use super::event::{AdaptationFields, Event, Limits, MpcFields};
use super::scenario::Scenario;
use crate::adapt::{AdapterKind, PaperSettings};
use crate::error::{Error, Result, check_len, check_range, position_of};
use crate::mpc::{MpcSettings, Solver};
use crate::plant::{Conditions, Description, Push, Reference, Torque, Wind};

const SNR_RANGE: [f64; 2] = [0.0, 200.0];
const MAX_HZ: f64 = 2000.0;
const SQP_ITERATIONS: usize = 20;
const NO_LIMITS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) conditions: Conditions,
    pub(crate) snr_db: Option<f64>,
    pub(crate) path: usize,
    pub(crate) speed: f64,
    pub(crate) target: Vec<f64>,
    pub(crate) mpc: MpcSettings,
    pub(crate) adapter: AdapterKind,
    pub(crate) adaptation: PaperSettings,
}

impl Settings {
    pub(super) fn defaults(plant: &Description) -> Result<Self> {
        // A description may come from outside the crate.
        check_range("description.tracked", plant.tracked, 1, plant.states.len() / 2)?;
        check_range("description.paths (count)", plant.paths.len(), 1, usize::MAX)?;
        for path in &plant.paths {
            check_len("description.paths (curves)", path.coordinates(), plant.tracked)?;
        }
        let control = &plant.control;
        let mpc = MpcSettings {
            horizon: control.horizon,
            block: control.block,
            state_weights: control.state_weights.clone(),
            terminal_weight: control.terminal_weight,
            input_weights: vec![control.input_weight; plant.inputs.len()],
            rate_weights: vec![control.rate_weight; plant.inputs.len()],
            max_iterations: SQP_ITERATIONS,
            solver: Solver::default(),
            input_limits: plant.inputs.iter().map(|input| input.limits).collect(),
            state_limits: vec![NO_LIMITS; plant.states.len()],
        };
        Ok(Self {
            conditions: Conditions::nominal(plant),
            snr_db: None,
            path: 0,
            speed: plant.speed.default,
            target: vec![0.0; plant.tracked],
            mpc,
            adapter: AdapterKind::default(),
            adaptation: plant.paper_adapter.into(),
        })
    }

    /// The settings once `event` has happened, or what is wrong with it.
    pub(super) fn after(mut self, event: &Event, plant: &Description) -> Result<Self> {
        self.set_conditions(event, plant)?;
        self.set_reference(event, plant)?;
        if let Some(snr_db) = event.snr_db {
            snr_db.map_or(Ok(()), |value| check_range("snr_db", value, SNR_RANGE[0], SNR_RANGE[1]))?;
            self.snr_db = snr_db;
        }
        self.set_limits(&event.limits, plant)?;
        set(&mut self.mpc.solver, &event.solver);
        self.set_mpc(&event.mpc, plant).map_err(|error| error.within("mpc"))?;
        set(&mut self.adapter, &event.adapter);
        self.set_adaptation(&event.adaptation).map_err(|error| error.within("adaptation"))?;
        Ok(self)
    }

    pub(super) fn reference(&self, plant: &Description) -> Reference {
        Reference::new(plant.paths[self.path].clone(), self.speed, self.target.clone())
    }

    /// Writes these settings out in full, as the values that `scenario` starts with.
    pub(crate) fn write_into(&self, scenario: &mut Scenario, plant: &Description) {
        let conditions = &self.conditions;
        scenario
            .scale
            .extend(plant.scales.iter().map(|slider| slider.key.into()).zip(conditions.scale.clone()));
        scenario.wind = plant.wind.as_ref().map(|_| conditions.wind);
        scenario.torque = plant.torque.as_ref().map(|_| conditions.torque);
        scenario.push = conditions.push.clone();
        scenario.snr_db = self.snr_db;
        scenario.reference = Some(plant.paths[self.path].name().into());
        scenario.reference_speed = Some(self.speed);
        scenario.target = Some(self.target.clone());
        let mpc = self.mpc.clone();
        let states = plant.states.iter().map(|state| (&state.name, NO_LIMITS)).zip(&mpc.state_limits);
        let inputs = plant.inputs.iter().map(|input| (&input.name, input.limits)).zip(&mpc.input_limits);
        scenario.limits.clear();
        for ((name, _), limits) in states.chain(inputs).filter(|((_, widest), limits)| widest != *limits) {
            scenario.limits.insert(name.clone(), limits.map(|limit| limit.is_finite().then_some(limit)));
        }
        scenario.solver = Some(mpc.solver);
        scenario.mpc = MpcFields {
            horizon: Some(mpc.horizon),
            block: Some(mpc.block),
            state_weights: Some(mpc.state_weights),
            terminal_weight: Some(mpc.terminal_weight),
            input_weights: Some(mpc.input_weights),
            rate_weights: Some(mpc.rate_weights),
            max_iterations: Some(mpc.max_iterations),
        };
        scenario.adapter = Some(self.adapter);
        let PaperSettings { window, epochs, learning_rate, beta } = self.adaptation;
        let (window, epochs, learning_rate) = (Some(window), Some(epochs), Some(learning_rate));
        let [beta1, beta2, beta3, beta4] = beta.map(Some);
        scenario.adaptation = AdaptationFields { window, epochs, learning_rate, beta1, beta2, beta3, beta4 };
    }

    fn set_conditions(&mut self, event: &Event, plant: &Description) -> Result<()> {
        for (key, &factor) in &event.scale {
            let index = position_of("scale", key, plant.scales.iter().map(|slider| slider.key))?;
            plant.scales[index].check(&format!("scale.{key}"), factor)?;
            self.conditions.scale[index] = factor;
        }
        if let Some(wind) = event.wind {
            check_wind(wind, plant)?;
            self.conditions.wind = wind;
        }
        if let Some(torque) = event.torque {
            check_torque(torque, plant)?;
            self.conditions.torque = torque;
        }
        if let Some(push) = &event.push {
            push.as_ref().map_or(Ok(()), |push| check_push(push, plant))?;
            self.conditions.push.clone_from(push);
        }
        Ok(())
    }

    fn set_reference(&mut self, event: &Event, plant: &Description) -> Result<()> {
        if let Some(name) = &event.reference {
            self.path = position_of("reference", name, plant.paths.iter().map(|path| path.name()))?;
        }
        if let Some(speed) = event.reference_speed {
            plant.speed.check("reference_speed", speed)?;
            self.speed = speed;
        }
        if let Some(target) = &event.target {
            check_len("target", target.len(), plant.tracked)?;
            let reach = plant.target_reach;
            target.iter().try_for_each(|&shift| check_range("target", shift, -reach, reach))?;
            self.target.clone_from(target);
        }
        Ok(())
    }

    fn set_limits(&mut self, limits: &Limits, plant: &Description) -> Result<()> {
        let states = plant.states.iter().map(|state| state.name.as_str());
        let names = states.chain(plant.inputs.iter().map(|input| input.name.as_str()));
        for (name, [low, high]) in limits {
            let index = position_of("limits", name, names.clone())?;
            let (slot, widest) = match index.checked_sub(plant.states.len()) {
                Some(input) => (&mut self.mpc.input_limits[input], plant.inputs[input].limits),
                None => (&mut self.mpc.state_limits[index], NO_LIMITS),
            };
            let field = format!("limits.{name}");
            for &limit in [low, high].into_iter().flatten() {
                check_range(&field, limit, widest[0].max(-1e9), widest[1].min(1e9))?;
            }
            let (low, high) = (low.unwrap_or(widest[0]), high.unwrap_or(widest[1]));
            if low > high {
                return Err(Error::invalid(
                    field,
                    format!("the lower limit {low} is above the upper, {high}"),
                ));
            }
            *slot = [low, high];
        }
        Ok(())
    }

    fn set_mpc(&mut self, fields: &MpcFields, plant: &Description) -> Result<()> {
        let mpc = &mut self.mpc;
        set(&mut mpc.horizon, &fields.horizon);
        // Shortening the horizon alone must not turn the block length into an error.
        mpc.block = fields.block.unwrap_or(mpc.block.min(mpc.horizon.max(1)));
        set(&mut mpc.state_weights, &fields.state_weights);
        set(&mut mpc.terminal_weight, &fields.terminal_weight);
        set(&mut mpc.input_weights, &fields.input_weights);
        set(&mut mpc.rate_weights, &fields.rate_weights);
        set(&mut mpc.max_iterations, &fields.max_iterations);
        mpc.validate(plant.states.len(), plant.inputs.len())
    }

    fn set_adaptation(&mut self, fields: &AdaptationFields) -> Result<()> {
        let adaptation = &mut self.adaptation;
        set(&mut adaptation.window, &fields.window);
        set(&mut adaptation.epochs, &fields.epochs);
        set(&mut adaptation.learning_rate, &fields.learning_rate);
        for (beta, value) in
            adaptation.beta.iter_mut().zip([fields.beta1, fields.beta2, fields.beta3, fields.beta4])
        {
            set(beta, &value);
        }
        adaptation.validate()
    }
}

fn set<T: Clone>(slot: &mut T, value: &Option<T>) {
    if let Some(value) = value {
        slot.clone_from(value);
    }
}

fn not_felt(field: &str, plant: &Description) -> Error {
    Error::invalid(field, format!("does not act on the plant `{}`", plant.name))
}

fn check_wind(wind: Wind, plant: &Description) -> Result<()> {
    plant.wind.as_ref().ok_or_else(|| not_felt("wind", plant))?.check("wind.speed", wind.speed)?;
    check_range("wind.angle_deg", wind.angle_deg, -360.0, 360.0)
}

fn check_torque(torque: Torque, plant: &Description) -> Result<()> {
    let slider = plant.torque.as_ref().ok_or_else(|| not_felt("torque", plant))?;
    slider.check("torque.constant", torque.constant)?;
    slider.check("torque.amplitude", torque.amplitude)?;
    check_range("torque.hz", torque.hz, 0.0, MAX_HZ)
}

fn check_push(push: &Push, plant: &Description) -> Result<()> {
    let last_body = plant.bodies.len().checked_sub(1).ok_or_else(|| not_felt("push", plant))?;
    check_range("push.body", push.body, 0, last_body)?;
    check_len("push.force", push.force.len(), plant.push.len())?;
    plant.push.iter().zip(&push.force).try_for_each(|(slider, &force)| slider.check("push.force", force))
}
