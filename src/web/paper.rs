//! The paper's single experiments, for the page to run beside the published numbers.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::api::CellRuns;
use crate::adapt::AdapterKind;
use crate::error::check_len;
use crate::experiment::sweep::{Case, Comparison, Contender, Level, Run};
use crate::io::json;
use crate::io::number::fixed;
use crate::model::Form;
use crate::scenario::{Preset, Scenario};
use crate::train::Recipe;

const SEED: u64 = 1;

/// One run of the paper, with its frozen twin.
#[wasm_bindgen]
#[derive(Clone, Copy, Serialize)]
pub struct PaperExperiment {
    figure: &'static str,
    title: &'static str,
    /// How far the paper says that the error falls.
    published: &'static str,
    #[serde(skip)]
    unit: &'static str,
    #[serde(skip)]
    case: Case,
    #[serde(skip)]
    form: Form,
}

const CHAIN: PaperExperiment = PaperExperiment {
    figure: "Fig. 3a",
    title: "Pendulums, every parameter off by 40\u{a0}%",
    published: "87–93 %",
    unit: "\u{a0}rad",
    case: Case::CHAIN,
    form: Form::Linear,
};

const QUADROTOR: PaperExperiment = PaperExperiment {
    figure: "Fig. 8a",
    title: "Quadrotor, 20\u{a0}% heavier",
    published: "no number\n“significantly better”",
    unit: "\u{a0}m",
    case: Case::quadrotor("lemniscate", 20, false),
    form: Form::Linear,
};

const EXPERIMENTS: [PaperExperiment; 7] = [
    CHAIN,
    PaperExperiment {
        figure: "Fig. 3b",
        title: "The same, with a bilinear model",
        form: Form::Bilinear,
        ..CHAIN
    },
    PaperExperiment {
        figure: "Fig. 6a",
        title: "Pendulums, a steady torque",
        published: "89–97 %",
        case: Case::chain(Level::ConstantTorque(0.05)),
        ..CHAIN
    },
    PaperExperiment {
        figure: "Fig. 6b",
        title: "Pendulums, a torque at 5 Hz",
        published: "no number\n“similar”",
        case: Case::chain(Level::SineTorque { hz: 5.0 }),
        ..CHAIN
    },
    PaperExperiment {
        figure: "Fig. 7a",
        title: "Arm at half its mass",
        published: "85 %\n1.27 → 0.189",
        unit: "",
        case: Case::ARM,
        form: Form::Linear,
    },
    QUADROTOR,
    PaperExperiment {
        figure: "Fig. 8c",
        title: "The same, in wind",
        case: Case::quadrotor("lemniscate", 20, true),
        ..QUADROTOR
    },
];

#[wasm_bindgen]
impl PaperExperiment {
    /// Describes every experiment.
    pub fn all() -> String {
        json::write(&EXPERIMENTS)
    }

    /// One of them, by its place in that list.
    #[wasm_bindgen(constructor)]
    pub fn new(index: usize) -> Result<Self, JsError> {
        EXPERIMENTS.get(index).copied().ok_or_else(|| JsError::new("there is no such experiment"))
    }

    /// Its scenario file.
    pub fn scenario(&self) -> String {
        self.adaptive().to_json()
    }

    /// Starts its two runs.
    pub fn start(&self) -> CellRuns {
        CellRuns::of(vec![self.adaptive(), self.adaptive().twin()])
    }

    /// Words what [`CellRuns::result`] gave: the fall, and on a second line the errors.
    pub fn outcome(&self, runs: &str) -> Result<String, JsError> {
        let runs: Vec<Run> = serde_json::from_str(runs)?;
        check_len("runs", runs.len(), 2)?;
        let (cell, metric) = (Comparison::of(&runs[..1], &runs[1..]), self.case.metric);
        Ok(match cell.reduction {
            Some(_) => {
                format!("{} %\n{}{}", fixed(metric.fall(&cell), 0), metric.before_and_after(&cell), self.unit)
            }
            None => "diverged".into(),
        })
    }

    fn adaptive(&self) -> Scenario {
        let method = Contender::new(Recipe::Paper, self.form, AdapterKind::Paper);
        self.case.scenario(method.under(Some(Preset::Authors)), SEED)
    }
}
