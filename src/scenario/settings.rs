//! The values in force at one moment of a run.

use std::collections::BTreeMap;

use crate::adapt::{AdapterKind, PaperSettings};
use crate::control::Tuning;
use crate::control::mpc::{MpcSettings, NO_LIMITS};
use crate::error::{Error, Result, check_len, check_range, position_of};
use crate::plant::typed::syntax::plain_name;
use crate::plant::{Conditions, Description, LqiWeights, Noise, Plant, Reference, Timebase};

/// Lower and upper limits by column name. `None` is no limit on a state, and the actuator's own on an input.
pub type Limits = BTreeMap<String, [Option<f64>; 2]>;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) timebase: Timebase,
    pub(crate) conditions: Conditions,
    pub(crate) snr_db: Option<f64>,
    pub(crate) noise: Noise,
    pub(crate) path: usize,
    pub(crate) speed: f64,
    pub(crate) target: Vec<f64>,
    pub(crate) mpc: MpcSettings,
    pub(crate) heeds_region: bool,
    pub(crate) lqi: LqiWeights,
    pub(crate) adapter: AdapterKind,
    pub(crate) adaptation: PaperSettings,
}

impl Settings {
    pub(super) fn defaults(plant: &dyn Plant) -> Result<Self> {
        check_range("control_step", plant.control_step(), 1e-6, 1e6)?;
        let timebase = Timebase::new(plant.control_step());
        let (tuned_lqi, plant) = (plant.preferences().lqi, plant.description());
        // A description may come from outside the crate.
        let most_tracked = plant.states.len() / if plant.is_typed() { 1 } else { 2 };
        check_range("description.tracked", plant.tracked, 1, most_tracked)?;
        check_range("description.paths (count)", plant.paths.len(), 1, usize::MAX)?;
        for path in &plant.paths {
            check_len("description.paths (curves)", path.coordinates(), plant.tracked)?;
        }
        Ok(Self {
            timebase,
            conditions: Conditions::nominal(plant),
            snr_db: None,
            noise: Noise::default(),
            path: 0,
            speed: plant.speed.default,
            target: vec![0.0; plant.tracked],
            mpc: MpcSettings::for_plant(plant),
            heeds_region: true,
            lqi: tuned_lqi.unwrap_or_else(|| LqiWeights::by_rule(plant, timebase)),
            adapter: AdapterKind::default(),
            adaptation: plant.paper_adapter.into(),
        })
    }

    pub(crate) fn reference(&self, plant: &Description) -> Reference {
        let (path, target) = (plant.paths[self.path].clone(), self.target.clone());
        Reference::new(path, self.speed, target, &self.conditions.scale, self.timebase.stretch())
    }

    /// `region` is where the run's model holds.
    pub(crate) fn tuning<'a>(&'a self, region: &'a [[f64; 2]]) -> Tuning<'a> {
        let region = if self.heeds_region { region } else { &[] };
        Tuning { mpc: &self.mpc, adapter: self.adapter, adaptation: &self.adaptation, region, lqi: &self.lqi }
    }

    /// The limits that are narrower than the plant's own.
    pub(super) fn named_limits(&self, plant: &Description) -> Limits {
        let states = plant.states.iter().map(|state| (&state.name, NO_LIMITS)).zip(&self.mpc.state_limits);
        let inputs = plant.inputs.iter().map(|input| (&input.name, input.limits)).zip(&self.mpc.input_limits);
        let narrowed = states.chain(inputs).filter(|((_, widest), limits)| widest != *limits);
        let finite = |limit: f64| limit.is_finite().then_some(limit);
        narrowed.map(|((name, _), limits)| (name.clone(), limits.map(finite))).collect()
    }

    pub(super) fn set_limits(&mut self, limits: &Limits, plant: &Description) -> Result<()> {
        let states = plant.states.iter().map(|state| (state.name.as_str(), NO_LIMITS));
        let inputs = plant.inputs.iter().map(|input| (input.name.as_str(), input.limits));
        set_limits(&mut self.mpc, limits, states.chain(inputs))
    }
}

/// Sets the limits that are named. `columns` gives the name and the widest limits of each state, then of each input.
pub(crate) fn set_limits<'a>(
    mpc: &mut MpcSettings,
    limits: &Limits,
    columns: impl Iterator<Item = (&'a str, [f64; 2])>,
) -> Result<()> {
    let (names, widest): (Vec<&str>, Vec<[f64; 2]>) = columns.unzip();
    for (name, [low, high]) in limits {
        let known = if names.contains(&name.as_str()) { name.clone() } else { plain_name(name) };
        let index = position_of("limits", &known, names.iter().copied())?;
        let (field, widest) = (format!("limits.{name}"), widest[index]);
        for &limit in [low, high].into_iter().flatten() {
            check_range(&field, limit, widest[0].max(-1e15), widest[1].min(1e15))?;
        }
        let (low, high) = (low.unwrap_or(widest[0]), high.unwrap_or(widest[1]));
        if low > high {
            return Err(Error::invalid(field, format!("the lower limit {low} is above the upper, {high}")));
        }
        match index.checked_sub(mpc.state_limits.len()) {
            Some(input) => mpc.input_limits[input] = [low, high],
            None => mpc.state_limits[index] = [low, high],
        }
    }
    Ok(())
}
