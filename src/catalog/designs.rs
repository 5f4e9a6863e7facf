//! The latest designs and models of typed plants, so that a twin or a restart does not train again.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use crate::design::{Design, Fitting, Kind};
use crate::error::Result;
use crate::model::Model;
use crate::plant::TypedPlant;

const KEPT: usize = 16;

/// The values that were last asked for, by their plant's text and another key.
pub(crate) struct Recent<Key, Value>(Mutex<VecDeque<(String, Key, Arc<Value>)>>);

pub(crate) static DESIGNS: Recent<(), Design> = Recent(Mutex::new(VecDeque::new()));
pub(crate) static MODELS: Recent<Kind, Model> = Recent(Mutex::new(VecDeque::new()));

impl<Key: PartialEq, Value> Recent<Key, Value> {
    pub fn get(&self, plant: &TypedPlant, key: &Key) -> Option<Arc<Value>> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let index = kept.iter().position(|(text, other, _)| text == plant.text() && other == key)?;
        let entry = kept.remove(index)?;
        kept.push_front(entry);
        Some(Arc::clone(&kept[0].2))
    }

    pub fn insert(&self, plant: &TypedPlant, key: Key, value: Arc<Value>) -> Arc<Value> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        kept.truncate(KEPT - 1);
        kept.push_front((plant.text().into(), key, Arc::clone(&value)));
        value
    }
}

pub(crate) fn design_of(plant: &TypedPlant) -> Result<Arc<Design>> {
    DESIGNS.get(plant, &()).map_or_else(|| Ok(remember(Design::of(plant)?)), Ok)
}

pub(crate) fn remember(design: Design) -> Arc<Design> {
    let design = Arc::new(design);
    MODELS.insert(design.plant(), design.kind(), Arc::clone(design.model()));
    DESIGNS.insert(design.plant(), (), Arc::clone(&design))
}

pub(super) fn model_of(plant: &TypedPlant, kind: Kind) -> Result<Arc<Model>> {
    let train = || Ok(MODELS.insert(plant, kind, Arc::new(Fitting::new(plant, kind).finish()?)));
    MODELS.get(plant, &kind).map_or_else(train, Ok)
}
