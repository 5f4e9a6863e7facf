//! The plant and the model that a scenario names.

use std::sync::Arc;

use super::designs::{design_of, model_of};
use super::gallery::gallery;
use super::models::pretrained;
use crate::control::ControllerKind;
use crate::design::{Design, Kind, tuned};
use crate::error::{Error, Result, position_of};
use crate::model::{Form, Model, check_fit};
use crate::plant::{self, Plant, TypedPlant};
use crate::scenario::{Scenario, Settings};
use crate::train::Recipe;

/// All that a run is made of.
pub(crate) struct Parts {
    /// With its model's name and its equations written out.
    pub scenario: Scenario,
    pub plant: Arc<dyn Plant>,
    /// A rival of Koopman MPC needs none, and gets the one that predicts no change.
    pub model: Arc<Model>,
    pub design: Option<Arc<Design>>,
}

/// `own_model` stands in for the one that the scenario names.
pub(crate) fn parts(scenario: &Scenario, own_model: Option<Arc<Model>>) -> Result<Parts> {
    if let Some(plant) = typed_plant(scenario)? {
        return Needs::of(scenario, plant, own_model.is_some())?.meet(scenario, own_model);
    }
    let (plant, mut scenario) = (plant::named(&scenario.plant, scenario.pendulums)?, scenario.clone());
    let model = match own_model {
        Some(model) => model,
        None => {
            scenario.model = Some(scenario.model_name().into());
            match uses_model(&scenario) {
                true => {
                    pretrained(&scenario.plant, scenario.recipe_name(), scenario.form.unwrap_or_default())?
                }
                false => Arc::new(Model::standing_still(&*plant)),
            }
        }
    };
    Ok(Parts { scenario, plant, model, design: None })
}

/// Checks that a scenario can run, without training anything. Returns its plant and its settings at t = 0.
pub(super) fn check(scenario: &Scenario) -> Result<(Arc<dyn Plant>, Settings)> {
    if let Some(plant) = typed_plant(scenario)? {
        return scenario.resolve(Arc::new(Needs::of(scenario, plant, false)?.plant));
    }
    let Parts { plant, model, .. } = parts(scenario, None)?;
    let (plant, settings) = scenario.resolve(plant)?;
    if uses_model(scenario) {
        check_fit(&model, &*plant, scenario.form)?;
    }
    Ok((plant, settings))
}

fn uses_model(scenario: &Scenario) -> bool {
    scenario.controller.unwrap_or_default() == ControllerKind::Koopman
}

/// The scenario's plant, unless it is a built-in one.
pub(crate) fn typed_plant(scenario: &Scenario) -> Result<Option<TypedPlant>> {
    let name = scenario.plant.as_str();
    let listed = gallery().find_map(|(listed, text)| (listed == name).then_some(text));
    let Some(text) = scenario.equations.as_deref().or(listed) else {
        if name.ends_with(".plant") {
            return Err(Error::invalid(
                "plant",
                "only the command line opens a plant file; give its text as `equations`",
            ));
        }
        return position_of("plant", name, plant::names().chain(gallery().map(|(name, _)| name)))
            .map(|_| None);
    };
    if scenario.pendulums.is_some() {
        return Err(Error::invalid("pendulums", "only the plant `pendulum` has a length"));
    }
    Ok(Some(TypedPlant::read(text)?))
}

/// What has to be trained before a scenario of a typed plant can run.
pub(crate) struct Needs {
    pub plant: TypedPlant,
    /// A scenario that leaves nothing to choose, as a saved one does, needs no design.
    pub design: bool,
    pub model: bool,
    recipe: Option<Recipe>,
    form: Option<Form>,
}

impl Needs {
    /// Also checks the scenario, so that a slip in it is found before the long work.
    pub fn of(scenario: &Scenario, plant: TypedPlant, has_own_model: bool) -> Result<Self> {
        scenario.resolve(Arc::new(plant.clone()))?;
        let model = uses_model(scenario) && !has_own_model;
        let named = |name| position_of("model", name, Recipe::ALL.iter().map(|recipe| recipe.name()));
        let recipe = scenario
            .model
            .as_deref()
            .filter(|_| model)
            .map(named)
            .transpose()?
            .map(|index| Recipe::ALL[index]);
        let design = !scenario.mpc.is_complete() || (model && recipe.and(scenario.form).is_none());
        Ok(Self { plant, design, model, recipe, form: scenario.form })
    }

    /// The model that the scenario asks for. What it does not say, the design does.
    pub fn kind(&self, design: Option<&Design>) -> Kind {
        let chosen = design.map(Design::kind).unwrap_or_default();
        Kind { recipe: self.recipe.unwrap_or(chosen.recipe), form: self.form.unwrap_or(chosen.form) }
    }

    fn meet(self, scenario: &Scenario, own_model: Option<Arc<Model>>) -> Result<Parts> {
        let design = self.design.then(|| design_of(&self.plant)).transpose()?;
        let mut scenario = Scenario { equations: Some(self.plant.text().into()), ..scenario.clone() };
        let kind = self.kind(design.as_deref());
        let model = match own_model {
            Some(model) => model,
            None => {
                scenario.model.get_or_insert(kind.recipe.name().into());
                scenario.form = Some(kind.form);
                if self.model {
                    model_of(&self.plant, kind)?
                } else {
                    Arc::new(Model::standing_still(&self.plant))
                }
            }
        };
        let plant = design
            .as_ref()
            .map_or_else(|| tuned(self.plant, &scenario.mpc), |design| Ok(design.plant().clone()))?;
        Ok(Parts { scenario, plant: Arc::new(plant), model, design })
    }
}
