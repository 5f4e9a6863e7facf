//! The model file, described in `docs/model-file.md`.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::{Column, Dynamics, Form, Lifting, Model, Provenance, rows};
use crate::error::{Result, check_len};
use crate::io::json;

const VERSION: u32 = 1;
const MAX_BYTES: usize = 64 << 20;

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
    shift_groups: Vec<Vec<usize>>,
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
        let file: ModelFile = json::read("model", bytes.as_ref(), MAX_BYTES, VERSION)?;
        check_len("a (rows, by lifted_size)", file.a.nrows(), file.lifted_size)?;
        let model = Self {
            step: file.step,
            states: file.states,
            inputs: file.inputs,
            shift_groups: file.shift_groups,
            lifting: file.lifting,
            dynamics: Dynamics { form: file.form, a: file.a, b: file.b },
            increment_scale: file.increment_scale,
            provenance: file.provenance,
        };
        model.validated()
    }

    /// The text of the model file. It reads back equal.
    pub fn to_json(&self) -> String {
        let model = self.clone();
        json::write(&ModelFile {
            version: VERSION,
            form: model.dynamics.form,
            step: model.step,
            lifted_size: self.lifted_size(),
            provenance: model.provenance,
            states: model.states,
            inputs: model.inputs,
            shift_groups: model.shift_groups,
            increment_scale: model.increment_scale,
            lifting: model.lifting,
            a: model.dynamics.a,
            b: model.dynamics.b,
        })
    }

    /// Sixteen hexadecimal digits that tell models apart: 64-bit FNV-1a over the numbers that a
    /// run depends on. It guards against mix-ups, not against forgery.
    pub fn hash(&self) -> String {
        let columns = self.states.iter().chain(&self.inputs).flat_map(|column| [column.mean, column.scale]);
        let layers = self.lifting.layers.iter().flat_map(|layer| layer.weights.iter().chain(&layer.bias));
        let matrices = self.dynamics.a.iter().chain(&self.dynamics.b).chain(&self.increment_scale);
        let bytes = columns.chain(layers.chain(matrices).copied()).flat_map(f64::to_le_bytes);
        let hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        });
        format!("{hash:016x}")
    }
}
