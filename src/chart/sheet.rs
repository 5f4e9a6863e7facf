//! Several charts on one page.

use super::frame::Heading;
use super::{Align, Chart, Pen, Rect, Stroke, Text};

const MARGIN: f64 = 8.0;
const NOTE_HEIGHT: f64 = 17.0;
const ROW_GAP: f64 = 8.0;

/// Rows of panels under a title, a shared legend and some lines of notes.
#[derive(Default)]
pub(crate) struct Sheet {
    pub title: String,
    pub keys: Vec<(String, Stroke)>,
    pub notes: Vec<String>,
    /// Rows are equally high, and the panels of a row equally wide.
    pub rows: Vec<Vec<Box<dyn Chart>>>,
}

impl Sheet {
    pub fn add_row<C: Chart + 'static>(&mut self, panels: impl IntoIterator<Item = C>) {
        self.rows.push(panels.into_iter().map(|panel| Box::new(panel) as Box<dyn Chart>).collect());
    }

    /// The height that gives each row `row_height`.
    pub fn height(&self, row_height: u32) -> u32 {
        48 + self.notes.len() as u32 * NOTE_HEIGHT as u32 + self.rows.len() as u32 * row_height
    }
}

impl Chart for Sheet {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let area = area.inset(MARGIN, MARGIN, MARGIN, MARGIN);
        let keys = self.keys.iter().map(|(label, stroke)| (label.as_str(), stroke));
        let heading = Heading::new(area, &self.title, keys);
        heading.paint(pen);
        let mut below = heading.below;
        for note in &self.notes {
            let style = Text::new(Text::TICK, pen.theme.muted, Align::Start);
            pen.text(note, [below.left, below.top + NOTE_HEIGHT / 2.0], style);
            below.top += NOTE_HEIGHT;
        }
        pen.rule([below.left, below.top + 5.0], [below.right, below.top + 5.0], pen.theme.grid);
        let body = Rect { top: below.top + 5.0, ..area };
        for (row, panels) in self.rows.iter().enumerate() {
            for (column, panel) in panels.iter().enumerate() {
                let cell = body.cell([self.rows.len(), panels.len()], row, column);
                panel.paint(pen, cell.inset(0.0, ROW_GAP, 0.0, 0.0));
            }
        }
    }
}
