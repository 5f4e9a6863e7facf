//! Training what a scenario of a typed plant needs, away from the thread that will run it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::write;
use crate::catalog::designs::{DESIGNS, MODELS, remember};
use crate::catalog::parts::{Needs, typed_plant};
use crate::design::{Choices, Design, DesignProgress, Designer, Fitting, Kind};
use crate::error::{Error, Result};
use crate::model::Model;
use crate::plant::TypedPlant;
use crate::scenario::Scenario;

/// What the twins of a scenario need. Empty for a built-in plant.
pub(in crate::web) struct Order(Vec<Needs>);

/// The next thing that an order lacks.
enum Lack<'a> {
    Design(&'a TypedPlant),
    Model(&'a TypedPlant, Kind),
}

impl Order {
    /// A twin whose model is no recipe's has one of its own, if `has_own_model`.
    pub fn of(scenario: &Scenario, has_own_model: bool) -> Result<Self> {
        let Some(plant) = typed_plant(scenario)? else { return Ok(Self(Vec::new())) };
        let needs = |twin: &Scenario| Needs::of(twin, plant.clone(), has_own_model && !twin.names_recipe());
        Ok(Self(vec![needs(scenario)?, needs(&scenario.twin()).map_err(|error| error.within("twin"))?]))
    }

    pub fn is_met(&self) -> bool {
        self.lack().is_none()
    }

    fn lack(&self) -> Option<Lack<'_>> {
        self.0.iter().find_map(|needs| match DESIGNS.get(&needs.plant, &()) {
            None if needs.design => Some(Lack::Design(&needs.plant)),
            design => {
                let kind = needs.kind(design.as_deref());
                (needs.model && MODELS.get(&needs.plant, &kind).is_none())
                    .then_some(Lack::Model(&needs.plant, kind))
            }
        })
    }
}

/// Why a session could not start.
pub enum Refusal {
    Error(Error),
    /// This scenario needs a [`Preparation`] first. The flag says whether it comes with a model.
    Unprepared(Box<Scenario>, bool),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Refusal> for JsValue {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Error(error) => JsError::from(error).into(),
            Refusal::Unprepared(scenario, has_model) => {
                let error = js_sys::Error::new("this plant has to be trained first");
                error.set_name("Unprepared");
                error.set_cause(&js_sys::Array::of2(&scenario.to_json().into(), &has_model.into()));
                error.into()
            }
        }
    }
}

/// The result of a preparation, as it crosses between threads.
#[derive(Serialize, Deserialize)]
struct Prepared {
    equations: String,
    /// The text of each model's file. A design's own is the first.
    models: Vec<(Kind, String)>,
    choices: Option<Choices>,
}

enum Work {
    Design(Box<Designer>),
    Model(Box<Fitting>),
}

/// Designs and trains in slices.
#[wasm_bindgen]
pub struct Preparation {
    order: Order,
    work: Option<Work>,
}

#[wasm_bindgen]
impl Preparation {
    /// Checks a scenario.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, has_model: bool) -> std::result::Result<Self, JsError> {
        Ok(Self { order: Order::of(&Scenario::from_json(scenario)?, has_model)?, work: None })
    }

    /// Works for a few milliseconds, and returns the [`DesignProgress`].
    pub fn advance(&mut self) -> std::result::Result<String, JsError> {
        Ok(write(&self.take_slice()?))
    }

    /// All that the scenario needs, for [`install`](Self::install). Nothing, for a built-in plant.
    pub fn finish(&self) -> Option<String> {
        let plant = &self.order.0.first()?.plant;
        let design = DESIGNS.get(plant, &());
        let mut models: Vec<_> =
            design.iter().map(|design| (design.kind(), design.model().to_json())).collect();
        for kind in self.order.0.iter().filter(|needs| needs.model).map(|needs| needs.kind(design.as_deref()))
        {
            if models.iter().all(|(other, _)| *other != kind) {
                models.push((kind, MODELS.get(plant, &kind)?.to_json()));
            }
        }
        Some(write(&Prepared {
            equations: plant.text().into(),
            models,
            choices: design.map(|design| design.choices.clone()),
        }))
    }

    /// Lets this thread's runs use what another has prepared.
    pub fn install(prepared: &str) -> std::result::Result<(), JsError> {
        let Prepared { equations, models, mut choices } = serde_json::from_str(prepared)?;
        let plant = TypedPlant::parse(equations)?;
        for (kind, model) in models {
            let model = MODELS.insert(&plant, kind, Arc::new(Model::from_json(model)?));
            if let Some(choices) = choices.take() {
                remember(Design::new(plant.clone(), model, choices)?);
            }
        }
        Ok(())
    }
}

impl Preparation {
    fn take_slice(&mut self) -> Result<DesignProgress> {
        let mut progress = DesignProgress::default();
        self.work = match self.work.take() {
            None => match self.order.lack() {
                Some(Lack::Design(plant)) => Some(Work::Design(Box::new(Designer::new(plant)))),
                Some(Lack::Model(plant, kind)) => Some(Work::Model(Box::new(Fitting::new(plant, kind)))),
                None => return Ok(DesignProgress { stage: "Done", fraction: 1.0, done: true }),
            },
            Some(Work::Design(mut designer)) => {
                progress = designer.advance()?;
                if std::mem::take(&mut progress.done) {
                    remember(designer.finish()?);
                    return Ok(progress);
                }
                Some(Work::Design(designer))
            }
            Some(Work::Model(mut fitting)) => {
                let model = fitting
                    .advance()?
                    .map(|model| MODELS.insert(&fitting.plant, fitting.kind, Arc::new(model)));
                (progress.stage, progress.fraction) = (fitting.stage(), fitting.fraction());
                model.is_none().then_some(Work::Model(fitting))
            }
        };
        Ok(progress)
    }
}
