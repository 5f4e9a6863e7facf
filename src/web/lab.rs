//! The Lab's charts, as SVG for both the page and downloads.

use serde::Deserialize;
use serde::de::IntoDeserializer;
use wasm_bindgen::prelude::*;

use super::api::SweepTable;
use crate::chart::{Axis, Chart, HeatMap, Lines, Series, Theme};
use crate::figure::Measure;

#[wasm_bindgen]
impl SweepTable {
    /// The heat map of the cells so far.
    pub fn svg(&self, measure: &str, width: u32, height: u32, dark: bool) -> Result<String, JsError> {
        Ok(self.map(measure)?.svg([width, height], Theme::of(dark)))
    }

    /// The left, top, width and height of that map's cells, all together.
    #[wasm_bindgen(js_name = cellArea)]
    pub fn cell_area(&self, measure: &str, width: f64, height: f64) -> Result<Vec<f64>, JsError> {
        let area = self.map(measure)?.cell_area([width, height]);
        Ok(vec![area.left, area.top, area.width(), area.height()])
    }

    /// How far the error falls over the cells so far, by the paper's measure; empty before the first.
    pub fn falls(&self) -> String {
        let cells: Vec<_> = (0..self.grid.cells()).filter_map(|cell| self.comparison(cell)).collect();
        if cells.is_empty() { String::new() } else { self.grid.metric.falls(&cells) }
    }

    fn map(&self, measure: &str) -> Result<HeatMap, serde::de::value::Error> {
        let cells: Vec<_> = (0..self.grid.cells()).map(|cell| self.comparison(cell)).collect();
        Measure::deserialize(measure.into_deserializer())
            .map(|measure| HeatMap::of_sweep(&self.grid, &cells, measure))
    }
}

/// The losses after each epoch so far, out of `epochs`.
#[wasm_bindgen(js_name = lossChart)]
pub fn loss_chart(
    training: &[f64],
    validation: &[f64],
    epochs: u32,
    width: u32,
    height: u32,
    dark: bool,
) -> String {
    let theme = Theme::of(dark);
    let series = |label, stroke, losses: &[f64]| {
        Series::new(label, stroke, (1..).zip(losses).map(|(epoch, &loss)| [f64::from(epoch), loss]))
    };
    let loss = Axis::new("loss").log();
    let chart = Lines {
        title: "Loss".into(),
        x: Axis::new("epoch").range(0.0, f64::from(epochs.max(1))),
        y: if training.is_empty() { loss.range(1e-4, 1.0) } else { loss },
        series: vec![
            series("training", theme.adaptive, training),
            series("validation", theme.frozen, validation),
        ],
        ..Lines::default()
    };
    chart.svg([width, height], theme)
}
