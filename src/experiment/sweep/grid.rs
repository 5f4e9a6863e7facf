//! What each cell of each grid runs.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::metric::Metric;
use super::{Comparison, Run};
use crate::adapt::AdapterKind;
use crate::error::{Result, check_range, position_of};
use crate::math::Random;
use crate::model::Form;
use crate::plant::{self, Torque, Wind};
use crate::scenario::{Preset, Scenario};
use crate::train::Recipe;

/// Sensor noise is stream 0 of a seed.
const SIGN_STREAM: u64 = 1;
const MAX_SEEDS: u64 = 1000;
const MAX_FIRST_SEED: u64 = 1 << 52;
const SINE_AMPLITUDE: f64 = 0.1;
const PAPER_WIND: Wind = Wind { speed: 3.0, angle_deg: 45.0 };

/// The model and adapter under test.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Contender {
    /// The pretrained model.
    pub model: Recipe,
    /// Its form.
    pub form: Form,
    /// The adapter.
    pub adapter: AdapterKind,
    /// Where its other settings come from, if not from the project's defaults.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preset: Option<Preset>,
}

impl Contender {
    /// A pretrained model with an adapter.
    pub const fn new(model: Recipe, form: Form, adapter: AdapterKind) -> Self {
        Self { model, form, adapter, preset: None }
    }

    /// The same under a preset, or under none.
    pub const fn under(self, preset: Option<Preset>) -> Self {
        Self { preset, ..self }
    }

    /// The same model with no adapter.
    pub const fn frozen(self) -> Self {
        Self { adapter: AdapterKind::None, ..self }
    }
}

/// One value of a factor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Level {
    /// Each of the plant's parameters is this many per cent up or down, as the seed decides.
    Delta(i32),
    Snr(Option<i32>),
    ConstantTorque(f64),
    SineTorque {
        hz: f64,
    },
    /// The change of the arm's mass, in per cent.
    Mass(i32),
    /// The change of the quadrotor's mass and inertia, in per cent.
    Load {
        percent: i32,
        windy: bool,
    },
    Path(&'static str),
}

impl Level {
    fn label(self) -> String {
        match self {
            Self::Delta(value) | Self::Snr(Some(value)) | Self::Mass(value) => value.to_string(),
            Self::Snr(None) => "none".into(),
            Self::ConstantTorque(value) | Self::SineTorque { hz: value } => value.to_string(),
            Self::Load { percent, windy } => format!("{percent} {}", if windy { "wind" } else { "calm" }),
            Self::Path(name) => name.into(),
        }
    }

    pub fn apply(self, scenario: &mut Scenario, seed: u64) {
        let scaled = |name: &str, percent: i32| (name.to_owned(), f64::from(100 + percent) / 100.0);
        match self {
            Self::Delta(delta) => {
                let mut signs = Random::new(seed, SIGN_STREAM);
                let parameters = parameters_of(&scenario.plant);
                scenario
                    .scale
                    .extend(parameters.iter().map(|name| scaled(name, [-delta, delta][signs.below(2)])));
            }
            Self::Snr(snr) => scenario.snr_db = snr.map(f64::from),
            Self::ConstantTorque(constant) => {
                scenario.torque = Some(Torque { constant, ..Torque::default() })
            }
            Self::SineTorque { hz } => {
                scenario.torque = Some(Torque { amplitude: SINE_AMPLITUDE, hz, ..Torque::default() });
            }
            Self::Mass(percent) => scenario.scale.extend([scaled("mass", percent)]),
            Self::Load { percent, windy } => {
                scenario.scale.extend(["mass", "inertia"].map(|name| scaled(name, percent)));
                scenario.wind = windy.then_some(PAPER_WIND);
            }
            Self::Path(name) => scenario.reference = Some(name.into()),
        }
    }
}

fn parameters_of(plant: &str) -> Vec<&'static str> {
    plant::named(plant, None)
        .iter()
        .flat_map(|plant| &plant.description().scales)
        .map(|slider| slider.key)
        .collect()
}

/// What changes along one side of a grid.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Factor {
    /// Its name in CSV files.
    pub name: &'static str,
    /// Its name and unit, for people.
    pub label: &'static str,
    /// Its values, as text.
    pub values: Vec<String>,
    #[serde(skip)]
    levels: Vec<Level>,
}

impl Factor {
    fn new(name: &'static str, label: &'static str, levels: &[Level]) -> Self {
        let values = levels.iter().map(|level| level.label()).collect();
        Self { name, label, values, levels: levels.into() }
    }

    fn snr(levels: [Option<i32>; 6]) -> Self {
        Self::new("snr_db", "noise, SNR (dB)", &levels.map(Level::Snr))
    }

    /// Keeps the levels at `places`, once each.
    fn keeping(&self, places: &[usize]) -> Self {
        let mut levels: Vec<Level> = places.iter().map(|&place| self.levels[place]).collect();
        levels.dedup();
        Self::new(self.name, self.label, &levels)
    }
}

/// One of the paper's experiments. Cells are numbered row by row.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Grid {
    /// Its name on the command line.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// Where the paper shows it.
    pub figure: &'static str,
    /// How far the paper says that the error falls.
    pub published: &'static str,
    /// The error that this is said of.
    pub(crate) metric: Metric,
    /// The plant.
    pub plant: &'static str,
    /// What changes from column to column.
    pub columns: Factor,
    /// What changes from row to row.
    pub rows: Factor,
}

impl Grid {
    /// Every grid, in the paper's order.
    pub fn all() -> Vec<Self> {
        let chain = |name, title, [figure, published]: [&'static str; 2], columns| {
            let rows = Factor::snr([None, Some(40), Some(35), Some(30), Some(25), Some(20)]);
            Self {
                name,
                title,
                figure,
                published,
                metric: Metric::Position,
                plant: "pendulum",
                columns,
                rows,
            }
        };
        let deltas = [0, 5, 10, 15, 20, 25, 30, 35, 40].map(Level::Delta);
        let torques = [-0.1, -0.05, -0.025, -0.01, 0.01, 0.025, 0.05, 0.1].map(Level::ConstantTorque);
        let frequencies = [5.0, 10.0, 100.0, 500.0, 1000.0].map(|hz| Level::SineTorque { hz });
        let masses = [-60, -40, -20, 0, 20, 40, 60].map(Level::Mass);
        let loads = [(20, false), (20, true), (40, false), (40, true)];
        let loads = loads.map(|(percent, windy)| Level::Load { percent, windy });
        let paths = ["lemniscate", "s_shape", "hypotrochoid"].map(Level::Path);
        vec![
            chain(
                "parameters",
                "Chain: changed parameters",
                ["Fig. 4", "87 to 93 %"],
                Factor::new("delta_percent", "parameter change δ (%)", &deltas),
            ),
            chain(
                "constant-torque",
                "Chain: constant torque",
                ["Fig. 6a", "89 to 97 %"],
                Factor::new("torque_nm", "constant torque (N·m)", &torques),
            ),
            chain(
                "sine-torque",
                "Chain: sinusoidal torque",
                ["Fig. 6b", "“similar” to 89 to 97 %"],
                Factor::new("frequency_hz", "frequency of a 0.1 N·m torque (Hz)", &frequencies),
            ),
            Self {
                name: "arm",
                title: "Arm: changed mass",
                figure: "Fig. 7b",
                published: "up to 90 %",
                metric: Metric::State,
                plant: "arm",
                columns: Factor::new("mass_percent", "change of mass (%)", &masses),
                rows: Factor::snr([50, 45, 40, 35, 30, 25].map(Some)),
            },
            Self {
                name: "quadrotor",
                title: "Quadrotor: payload and wind",
                figure: "Fig. 8",
                published: "“significantly”",
                metric: Metric::Position,
                plant: "quadrotor",
                columns: Factor::new("mass_percent_and_air", "added mass (%) and air", &loads),
                rows: Factor::new("path", "path", &paths),
            },
        ]
    }

    /// A grid by its name.
    pub fn named(name: &str) -> Result<Self> {
        let mut grids = Self::all();
        let index = position_of("grid", name, grids.iter().map(|grid| grid.name))?;
        Ok(grids.swap_remove(index))
    }

    /// The first, middle and last of the columns and rows.
    pub fn coarse(&self) -> Self {
        let thin = |factor: &Factor| factor.keeping(&[0, factor.levels.len() / 2, factor.levels.len() - 1]);
        Self { columns: thin(&self.columns), rows: thin(&self.rows), ..*self }
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.rows.levels.len() * self.columns.levels.len()
    }

    /// The run of one cell. Its [twin](Scenario::twin) is the frozen model under the same noise.
    pub fn scenario(&self, cell: usize, controller: Contender, seed: u64) -> Result<Scenario> {
        check_range("cell", cell, 0, self.cells() - 1)?;
        let (row, column) = self.place(cell);
        Ok(scenario(self.plant, &[self.columns.levels[column], self.rows.levels[row]], controller, seed))
    }

    /// Runs one cell on each seed, with and without the adapter.
    pub fn compare(
        &self,
        cell: usize,
        controller: Contender,
        seeds: RangeInclusive<u64>,
    ) -> Result<Comparison> {
        check_seeds(&seeds)?;
        let runs = |controller| -> Result<Vec<Run>> {
            seeds.clone().map(|seed| Run::of(&self.scenario(cell, controller, seed)?)).collect()
        };
        Ok(Comparison::of(&runs(controller)?, &runs(controller.frozen())?))
    }

    /// The row and column of a cell.
    pub(crate) fn place(&self, cell: usize) -> (usize, usize) {
        (cell / self.columns.levels.len(), cell % self.columns.levels.len())
    }
}

pub(super) fn check_seeds(seeds: &RangeInclusive<u64>) -> Result<()> {
    check_range("first seed", *seeds.start(), 0, MAX_FIRST_SEED)?;
    check_range("seeds", seeds.end().saturating_add(1).saturating_sub(*seeds.start()), 1, MAX_SEEDS)
}

/// A plant's default run under `levels`.
pub(super) fn scenario(plant: &str, levels: &[Level], controller: Contender, seed: u64) -> Scenario {
    let mut scenario = Scenario {
        preset: controller.preset,
        model: Some(controller.model.name().into()),
        form: Some(controller.form),
        adapter: Some(controller.adapter),
        seed: Some(seed),
        ..Scenario::new(plant)
    };
    levels.iter().for_each(|level| level.apply(&mut scenario, seed));
    scenario
}
