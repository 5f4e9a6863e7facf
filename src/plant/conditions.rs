//! The ways in which a plant can differ from the one its model was trained on.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use super::Description;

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
    pub(super) fn at(&self, time: f64) -> f64 {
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
