//! How the results move when one setting does.

use serde_json::Value;

use super::grids::Bench;
use super::table::Table;
use crate::adapt::AdapterKind;
use crate::error::Result;
use crate::experiment::sweep::{Case, Comparison, Contender};
use crate::model::Form;
use crate::scenario::{Preset, Scenario};
use crate::sim::Simulation;
use crate::train::Recipe;

const OURS: Contender = Contender::new(Recipe::Paper, Form::Linear, AdapterKind::Paper);
const AUTHORS: Contender = OURS.under(Some(Preset::Authors));
const AUTHORS_BILINEAR: Contender = Contender { form: Form::Bilinear, ..AUTHORS };

/// A name, and its cases.
type Subject = (&'static str, &'static [Case]);

const CHAIN: Subject = ("chain", &[Case::CHAIN]);
const ARM: Subject = ("arm", &[Case::ARM]);
const HEAVY_ARM: Subject = ("arm at +60 %", &[Case::arm(60)]);
const QUADROTOR: Subject = ("quadrotor", &quadrotor_cells());

/// Each is run with these scenario keys added.
const VARIATIONS: [(Subject, Contender, &str); 20] = [
    (CHAIN, OURS, ""),
    (CHAIN, OURS, r#""seconds": 20"#),
    (CHAIN, OURS, r#""mpc": {"state_weights": [10, 10, 10, 10, 10, 10, 10, 10, 10, 10]}"#),
    (CHAIN, OURS, r#""scale": {"inertia": 0.6, "stiffness": 1.4}, "seconds": 60, "score_from": 55"#),
    (
        CHAIN,
        OURS,
        r#""scale": {"inertia": 0.6, "stiffness": 1.4}, "seconds": 60, "score_from": 55, "adaptation": {"beta1": 0.5, "beta2": 0.5}"#,
    ),
    (CHAIN, AUTHORS, ""),
    (CHAIN, AUTHORS, r#""noise": "sensor""#),
    (CHAIN, AUTHORS, r#""adaptation": {"window": 4, "epochs": 2}"#),
    (CHAIN, AUTHORS, r#""adaptation": {"residuals": "recorded"}"#),
    (ARM, OURS, ""),
    (ARM, AUTHORS, ""),
    (ARM, AUTHORS, r#""noise": "sensor""#),
    (ARM, AUTHORS, r#""adaptation": {"epochs": 10}"#),
    (ARM, AUTHORS, r#""adaptation": {"learning_rate": 5e-4}"#),
    (HEAVY_ARM, AUTHORS, ""),
    (HEAVY_ARM, AUTHORS, r#""snr_db": 40"#),
    (QUADROTOR, AUTHORS, ""),
    (QUADROTOR, AUTHORS, r#""adaptation": {"misfit": "mean_square"}"#),
    (QUADROTOR, AUTHORS, r#""adaptation": {"misfit": "mean_square", "learning_rate": 2e-4}"#),
    (QUADROTOR, AUTHORS, r#""adapter": "offset""#),
];

const fn quadrotor_cells() -> [Case; 12] {
    let (mut cells, mut index) = ([Case::CHAIN; 12], 0);
    while index < cells.len() {
        let path = ["lemniscate", "s_shape", "hypotrochoid"][index % 3];
        cells[index] = Case::quadrotor(path, [20, 40][index / 3 % 2], index >= 6);
        index += 1;
    }
    cells
}

pub(crate) fn variations(bench: &Bench<'_>) -> Result<Table> {
    let row = |((name, cases), controller, keys): (Subject, Contender, &str)| {
        let cells = bench.compare(cases, controller, |scenario| Ok(with_keys(&scenario, keys)?.into()))?;
        let keys = if keys.is_empty() { "none".into() } else { format!("`{keys}`") };
        Ok(vec![label(name, controller), keys, outcome(cases[0], &cells)])
    };
    Ok(Table {
        method: method(bench),
        header: ["case", "keys added", "frozen → adaptive, and the fall"].map(String::from).into(),
        rows: VARIATIONS.into_iter().map(row).collect::<Result<_>>()?,
    })
}

pub(crate) fn learning_rates(bench: &Bench<'_>) -> Result<Table> {
    let row = |((name, cases), controller): (Subject, Contender)| {
        let rate = Simulation::new(&cases[0].scenario(controller, 1))?.scenario().adaptation.learning_rate;
        let rate = rate.expect("a started scenario holds every value");
        let mut row = vec![label(name, controller), format!("{rate:e}")];
        for factor in [1.0 / 3.0, 1.0, 3.0] {
            let cells = bench.compare(cases, controller, |mut scenario| {
                scenario.adaptation.learning_rate = Some(factor * rate);
                Ok(scenario.into())
            })?;
            row.push(cases[0].metric.falls(&cells));
        }
        Ok(row)
    };
    let of_each_plant = |controller| [CHAIN, ARM, QUADROTOR].map(|subject| (subject, controller));
    let rows =
        of_each_plant(AUTHORS).into_iter().chain([(CHAIN, AUTHORS_BILINEAR)]).chain(of_each_plant(OURS));
    Ok(Table {
        method: method(bench),
        header: ["case", "rate", "fall at a third", "as set", "at three times"].map(String::from).into(),
        rows: rows.map(row).collect::<Result<_>>()?,
    })
}

/// A frozen twin stays frozen, whatever the `keys` say.
fn with_keys(scenario: &Scenario, keys: &str) -> Result<Scenario> {
    let object = |json: &str| -> serde_json::Map<String, Value> {
        serde_json::from_str(json).expect("scenarios and variations are JSON objects")
    };
    let mut merged = object(&scenario.to_json());
    merged.extend(object(&format!("{{{keys}}}")));
    let merged = Scenario::from_json(Value::Object(merged).to_string())?;
    Ok(if scenario.adapter == Some(AdapterKind::None) { merged.twin() } else { merged })
}

fn label(name: &str, controller: Contender) -> String {
    let form = if controller.form == Form::Bilinear { "bilinear " } else { "" };
    format!("{form}{name}, {}", if controller.preset.is_some() { "authors'" } else { "ours" })
}

fn outcome(Case { metric, .. }: Case, cells: &[Comparison]) -> String {
    match cells {
        [cell] if cell.reduction.is_none() => metric.before_and_after(cell),
        [cell] => format!("{}, {}", metric.before_and_after(cell), metric.falls(cells)),
        _ => metric.falls(cells),
    }
}

fn method(Bench { seeds, .. }: &Bench<'_>) -> String {
    format!(
        "The authors' settings or our defaults, with `paper` as model and adapter, on seeds {} to {}. The chain is at \
         δ 40 % and 30 dB, the arm at half mass and 25 dB, and the quadrotor in all twelve cells.",
        seeds.start(),
        seeds.end()
    )
}
