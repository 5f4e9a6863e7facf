//! The model file, described in `docs/model-file.md`.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::hash::Hash;
use super::{Column, Dynamics, Form, Lags, Lifting, Model, Provenance, Wrap, rows};
use crate::error::{Error, Result, check_len};
use crate::io::json;

const NEWEST: u32 = 2;
const MAX_BYTES: usize = 64 << 20;

/// A field that is added must be left out while it is empty, so that older files keep their hashes.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ModelFile {
    version: u32,
    form: Form,
    step: f64,
    lifted_size: usize,
    provenance: Provenance,
    states: Vec<Column>,
    inputs: Vec<Column>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lags: Option<Lags>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    wraps: Vec<Wrap>,
    shift_groups: Vec<Vec<usize>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    region: Vec<[f64; 2]>,
    increment_scale: Vec<f64>,
    lifting: Lifting,
    #[serde(with = "rows")]
    a: DMatrix<f64>,
    #[serde(with = "rows")]
    b: DMatrix<f64>,
}

impl Model {
    /// Reads a model file in UTF-8 or UTF-16.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let file: ModelFile = json::read("model", bytes.as_ref(), MAX_BYTES, NEWEST)?;
        check_len("a (rows, by lifted_size)", file.a.nrows(), file.lifted_size)?;
        let model = Self {
            least_version: file.version,
            step: file.step,
            states: file.states,
            inputs: file.inputs,
            lags: file.lags.unwrap_or(Lags::PRESENT),
            wraps: file.wraps,
            shift_groups: file.shift_groups,
            region: file.region,
            lifting: file.lifting,
            dynamics: Dynamics { form: file.form, a: file.a, b: file.b },
            increment_scale: file.increment_scale,
            provenance: file.provenance,
        };
        if model.version() > file.version {
            return Err(Error::invalid(
                "version",
                format!("is {}, but the model needs {NEWEST}", file.version),
            ));
        }
        model.validated()
    }

    /// The text of the model file. It reads back equal.
    pub fn to_json(&self) -> String {
        json::write(&self.file())
    }

    /// The oldest version that holds this model.
    pub(super) fn version(&self) -> u32 {
        let fits_the_first = self.lags == Lags::PRESENT
            && self.wraps.is_empty()
            && self.region.is_empty()
            && !self.inputs.is_empty();
        if fits_the_first { self.least_version } else { NEWEST }
    }

    fn file(&self) -> ModelFile {
        let model = self.clone();
        ModelFile {
            version: self.version(),
            form: model.dynamics.form,
            step: model.step,
            lifted_size: self.lifted_size(),
            provenance: model.provenance,
            states: model.states,
            inputs: model.inputs,
            lags: (model.lags != Lags::PRESENT).then_some(model.lags),
            wraps: model.wraps,
            shift_groups: model.shift_groups,
            region: model.region,
            increment_scale: model.increment_scale,
            lifting: model.lifting,
            a: model.dynamics.a,
            b: model.dynamics.b,
        }
    }

    /// The hash that the model had before it recorded its region.
    pub(crate) fn hash_without_region(&self) -> String {
        Self { least_version: 1, region: Vec::new(), ..self.clone() }.hash()
    }

    /// Sixteen hexadecimal digits that tell models apart. They guard against mix-ups, not against forgery.
    ///
    /// They cover every field of the file. In version 1, they cover only its scales, weights and matrices.
    pub fn hash(&self) -> String {
        let mut hash = Hash::new();
        if self.version() == 1 {
            let columns =
                self.states.iter().chain(&self.inputs).flat_map(|column| [column.mean, column.scale]);
            let layers = self.lifting.layers.iter().flat_map(|layer| layer.weights.iter().chain(&layer.bias));
            let matrices = self.dynamics.a.iter().chain(&self.dynamics.b).chain(&self.increment_scale);
            columns.chain(layers.chain(matrices).copied()).for_each(|number| hash.add(&number.to_le_bytes()));
        } else {
            hash.add_value(&serde_json::to_value(self.file()).expect("the file has string keys only"));
        }
        format!("{:016x}", hash.0)
    }
}
