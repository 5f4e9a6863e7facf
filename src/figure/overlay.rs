//! A model's predictions against the log that it was evaluated on, and its forecasts from new inputs.

use std::ops::Range;

use crate::chart::{Axis, Chart, Lines, Pen, Rect, Series, Stroke, Theme};
use crate::experiment::evaluate::{Curves, Forecast, Overlay, POINTS};
use crate::io::table::steps;
use crate::io::text::excerpt;

const PANEL_HEIGHT: u32 = 210;
/// From this width on, two panels stand side by side.
const TWO_COLUMNS: u32 = 640;
const DOCUMENT_WIDTH: u32 = 1000;

/// Rows of panels.
struct Panels(Vec<Vec<Lines>>);

impl Chart for Panels {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        for (row, panels) in self.0.iter().enumerate() {
            for (column, panel) in panels.iter().enumerate() {
                panel.paint(pen, area.cell([self.0.len(), panels.len()], row, column));
            }
        }
    }
}

impl Panels {
    fn document(&self, width: u32, theme: &Theme) -> String {
        self.svg([width, PANEL_HEIGHT * self.0.len() as u32], theme)
    }
}

fn over_time(title: String, series: Vec<Series>) -> Lines {
    Lines { title, x: Axis::new("time (s)"), series, ..Lines::default() }
}

fn logged(theme: &Theme) -> Stroke {
    Stroke::solid(theme.muted.faded(0.4), 5.0)
}

impl Overlay {
    /// An SVG document with each state's free run and predictions over the data, and their errors.
    pub fn to_svg(&self) -> String {
        self.svg(0..self.names.len(), DOCUMENT_WIDTH, &Theme::LIGHT)
    }

    pub(crate) fn svg(&self, states: Range<usize>, width: u32, theme: &Theme) -> String {
        let mut rows = Vec::new();
        for state in (0..self.names.len()).filter(|state| states.contains(state)) {
            rows.push(vec![self.free_run(state, theme)]);
            let [values, errors] = self.ahead(state, theme);
            rows.extend(if width >= TWO_COLUMNS {
                vec![vec![values, errors]]
            } else {
                vec![vec![values], vec![errors]]
            });
        }
        Panels(rows).document(width, theme)
    }

    fn points<'a>(
        &self,
        curves: &'a Curves,
        source: usize,
        state: usize,
    ) -> impl Iterator<Item = [f64; 2]> + use<'a> {
        let values = curves.states[source].iter().skip(state).step_by(self.names.len());
        curves.times.iter().zip(values).map(|(&time, &value)| [time, value])
    }

    /// A run that diverges leaves the picture, and does not flatten the log.
    fn free_run(&self, state: usize, theme: &Theme) -> Lines {
        let points = |source| self.points(&self.free_run, source, state);
        let [low, high] = points(0).fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], [_, value]| {
            [low.min(value), high.max(value)]
        });
        let shown = 2.0 * low - high..=2.0 * high - low;
        let series = [(0, "log", logged(theme)), (2, "ARX", theme.frozen), (1, "model", theme.adaptive)].map(
            |(source, label, stroke)| {
                let within = points(source)
                    .map(|[time, value]| [time, if shown.contains(&value) { value } else { f64::NAN }]);
                Series::new(label, stroke, within)
            },
        );
        over_time(format!("{}, in free run", excerpt(&self.names[state])), series.into())
    }

    /// Good predictions hide behind the data, so their errors get a panel of their own.
    fn ahead(&self, state: usize, theme: &Theme) -> [Lines; 2] {
        let points = |source| self.points(&self.ahead, source, state);
        let (mut values, mut errors) = (vec![Series::new("log", logged(theme), points(0))], Vec::new());
        for (source, label, stroke) in [(2, "linear fit", theme.frozen), (1, "model", theme.adaptive)] {
            values.push(Series::new(label, stroke, points(source)));
            let misses = points(source)
                .zip(points(0))
                .map(|([time, predicted], [_, logged])| [time, predicted - logged]);
            errors.push(Series::new(label, stroke, misses));
        }
        let name = excerpt(&self.names[state]);
        [
            over_time(format!("{name}, predicted {} ahead", steps(self.horizon)), values),
            over_time(format!("Error in {name}"), errors),
        ]
    }
}

impl Forecast<'_> {
    /// An SVG document with a panel for each state. The episodes follow one another in it.
    pub fn to_svg(&self) -> String {
        self.sketch().svg(DOCUMENT_WIDTH, &Theme::LIGHT)
    }

    pub(crate) fn sketch(&self) -> ForecastSketch {
        let data = &self.plan.data;
        let (n, stride) = (data.state_names.len(), self.is_predicted.len().div_ceil(POINTS));
        let (mut curves, mut first) = (vec![[Vec::new(), Vec::new()]; n], 0);
        for episode in &data.episodes {
            let is_predicted = &self.is_predicted[first..][..episode.states.len() / n];
            for (row, state) in episode.states.chunks_exact(n).enumerate() {
                // The forecast's line starts at the last measurement.
                let is_last_measured = !is_predicted[row] && is_predicted.get(row + 1) == Some(&true);
                let shown = [!is_predicted[row], is_predicted[row] || is_last_measured];
                for (curves, &value) in
                    curves.iter_mut().zip(state).filter(|_| row % stride == 0 || is_last_measured)
                {
                    for (curve, is_shown) in curves.iter_mut().zip(shown) {
                        curve.push([
                            (first + row) as f64 * data.step,
                            if is_shown { value } else { f64::NAN },
                        ]);
                    }
                }
            }
            curves.iter_mut().flatten().for_each(|curve| curve.push([f64::NAN; 2]));
            first += is_predicted.len();
        }
        ForecastSketch { names: data.state_names.clone(), curves }
    }
}

/// Enough of a forecast to draw it: for each state, the measured points and the predicted ones.
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct ForecastSketch {
    names: Vec<String>,
    curves: Vec<[Vec<[f64; 2]>; 2]>,
}

impl ForecastSketch {
    pub fn svg(&self, width: u32, theme: &Theme) -> String {
        let panel = |(name, [measured, predicted]): (&String, &[Vec<[f64; 2]>; 2])| {
            let series = vec![
                Series::new("measured", logged(theme), measured.clone()),
                Series::new("forecast", theme.adaptive, predicted.clone()),
            ];
            vec![over_time(excerpt(name), series)]
        };
        Panels(self.names.iter().zip(&self.curves).map(panel).collect()).document(width, theme)
    }
}
