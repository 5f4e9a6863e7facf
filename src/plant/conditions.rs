//! The ways in which a plant can differ from the one its model was trained on.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::description::Description;
use super::typed::syntax::plain_name;
use crate::error::{Error, Result, check_len, check_range, position_of};

/// The fastest torque, in cycles in a control step.
const MAX_CYCLES: f64 = 20.0;

/// Parameters and disturbances at one moment. Controllers and adapters never see them.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Conditions {
    /// Factors on the parameters, in the order of [`Description::scales`].
    pub scale: Vec<f64>,
    /// The wind.
    pub wind: Wind,
    /// The torque added at every motor.
    pub torque: Torque,
    /// A force on one body.
    pub push: Option<Push>,
}

impl Conditions {
    /// The plant as it was for training.
    pub fn nominal(description: &Description) -> Self {
        Self {
            scale: description.scales.iter().map(|slider| slider.default).collect(),
            wind: Wind::default(),
            torque: Torque::default(),
            push: None,
        }
    }

    /// Sets the factors that are named.
    pub(crate) fn rescale(&mut self, factors: &BTreeMap<String, f64>, plant: &Description) -> Result<()> {
        for (key, &factor) in factors {
            let index = position_of("scale", &plain_name(key), plant.scales.iter().map(|slider| slider.key))?;
            plant.scales[index].check(&format!("scale.{key}"), factor)?;
            self.scale[index] = factor;
        }
        Ok(())
    }

    pub(crate) fn named_factors(&self, plant: &Description) -> BTreeMap<String, f64> {
        plant.scales.iter().map(|slider| slider.key.into()).zip(self.scale.iter().copied()).collect()
    }

    /// The factors of a plant that has `N` of them.
    pub(super) fn factors<const N: usize>(&self) -> [f64; N] {
        std::array::from_fn(|index| self.scale[index])
    }
}

/// A steady wind in the y–z plane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Wind {
    /// In m/s.
    pub speed: f64,
    /// The direction it blows towards, anticlockwise from the y axis.
    pub angle_deg: f64,
}

impl Wind {
    pub(crate) fn check(&self, plant: &Description) -> Result<()> {
        plant.wind.as_ref().ok_or_else(|| not_felt("wind", plant))?.check("wind.speed", self.speed)?;
        check_range("wind.angle_deg", self.angle_deg, -360.0, 360.0)
    }
}

/// The torque `constant` + `amplitude`·sin(2π·`hz`·t).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Torque {
    /// In N·m.
    pub constant: f64,
    /// In N·m.
    pub amplitude: f64,
    /// The frequency of the sinusoid.
    pub hz: f64,
}

impl Torque {
    pub(crate) fn check(&self, plant: &Description, step: f64) -> Result<()> {
        let slider = plant.torque.as_ref().ok_or_else(|| not_felt("torque", plant))?;
        slider.check("torque.constant", self.constant)?;
        slider.check("torque.amplitude", self.amplitude)?;
        check_range("torque.hz", self.hz, 0.0, MAX_CYCLES / step)
    }

    pub(crate) fn at(&self, time: f64) -> f64 {
        if self.amplitude == 0.0 {
            return self.constant;
        }
        self.constant + self.amplitude * libm::sin(TAU * self.hz * time)
    }
}

/// A force on one body.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Push {
    /// The index into [`Description::bodies`].
    #[serde(default)]
    pub body: usize,
    /// Newtons, one number for each entry of [`Description::push`].
    pub force: Vec<f64>,
}

impl Push {
    pub(crate) fn check(&self, plant: &Description) -> Result<()> {
        let last_body = plant.bodies.len().checked_sub(1).ok_or_else(|| not_felt("push", plant))?;
        check_range("push.body", self.body, 0, last_body)?;
        check_len("push.force", self.force.len(), plant.push.len())?;
        plant.push.iter().zip(&self.force).try_for_each(|(slider, &force)| slider.check("push.force", force))
    }
}

fn not_felt(field: &str, plant: &Description) -> Error {
    Error::invalid(field, format!("does not act on the plant `{}`", plant.name))
}
