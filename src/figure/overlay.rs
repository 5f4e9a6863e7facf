//! A model's predictions against the log that it was evaluated on.

use std::ops::Range;

use crate::chart::{Axis, Chart, Lines, Pen, Rect, Series, Stroke, Theme};
use crate::experiment::evaluate::{Overlay, steps};
use crate::io::text::excerpt;

const PANEL_HEIGHT: u32 = 210;
/// From this width on, a state's errors stand beside its values.
const TWO_COLUMNS: u32 = 640;
const DOCUMENT_WIDTH: u32 = 1000;

struct Panels {
    panels: Vec<Lines>,
    columns: usize,
}

impl Chart for Panels {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let grid = [self.panels.len() / self.columns, self.columns];
        for (index, panel) in self.panels.iter().enumerate() {
            panel.paint(pen, area.cell(grid, index / self.columns, index % self.columns));
        }
    }
}

impl Overlay {
    /// An SVG document with each state's predictions over the data, and their errors.
    pub fn to_svg(&self) -> String {
        self.svg(0..self.names.len(), DOCUMENT_WIDTH, &Theme::LIGHT)
    }

    pub(crate) fn svg(&self, states: Range<usize>, width: u32, theme: &Theme) -> String {
        let shown = (0..self.names.len()).filter(|state| states.contains(state));
        let panels: Vec<Lines> = shown.flat_map(|state| self.panels(state, theme)).collect();
        let columns = if width >= TWO_COLUMNS { 2 } else { 1 };
        let height = PANEL_HEIGHT * (panels.len() / columns) as u32;
        Panels { panels, columns }.svg([width, height], theme)
    }

    /// Good predictions hide behind the data, so their errors get a panel of their own.
    fn panels(&self, state: usize, theme: &Theme) -> [Lines; 2] {
        let column =
            |source: usize| self.states[source].iter().skip(state).step_by(self.names.len()).copied();
        let over_time = |label, stroke, values: &mut dyn Iterator<Item = f64>| {
            Series::new(label, stroke, self.times.iter().zip(values).map(|(&time, value)| [time, value]))
        };
        let mut values = vec![over_time("log", Stroke::solid(theme.muted.faded(0.4), 5.0), &mut column(0))];
        let mut errors = Vec::new();
        for (source, label, stroke) in [(2, "linear fit", theme.frozen), (1, "model", theme.adaptive)] {
            values.push(over_time(label, stroke, &mut column(source)));
            errors.push(over_time(
                label,
                stroke,
                &mut column(source).zip(column(0)).map(|(predicted, logged)| predicted - logged),
            ));
        }
        let name = excerpt(&self.names[state]);
        let titles = [format!("{name}, predicted {} ahead", steps(self.horizon)), format!("Error in {name}")];
        let lines = |title, series| Lines { title, x: Axis::new("time (s)"), series, ..Lines::default() };
        let [values_title, errors_title] = titles;
        [lines(values_title, values), lines(errors_title, errors)]
    }
}
