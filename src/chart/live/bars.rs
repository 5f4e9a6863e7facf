//! The entries of a vector as bars.

use super::{note, round_up};
use crate::chart::{Align, Axis, Chart, Pen, Rect, Text};

/// The scale stops here, so that one entry that grows for ever does not flatten the rest.
const TALLEST: f64 = 5.0;

#[derive(Debug)]
pub(crate) struct Bars {
    pub(crate) labels: Vec<String>,
    pub(crate) values: Vec<f64>,
    /// The entries from this one on are learned, and the ones before it measured.
    pub(crate) first_learned: usize,
}

impl Chart for Bars {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let (theme, count, plot) = (pen.theme, self.labels.len(), area.inset(30.0, 26.0, 8.0, 34.0));
        let top =
            round_up(self.values.iter().fold(2.0, |most: f64, value| most.max(value.abs())).min(TALLEST));
        let scale = Axis::default().range(-top, top).fit(std::iter::empty(), 0.0);
        let height = |share: f64| plot.bottom - share.clamp(0.0, 1.0) * plot.height();
        for tick in scale.ticks(5.0) {
            pen.rule([plot.left, height(tick.share)], [plot.right, height(tick.share)], theme.grid);
            note(pen, &tick.label, [plot.left - 6.0, height(tick.share)], Align::End);
        }
        let every = (Text::TICK * count as f64 / plot.width()).ceil().max(1.0) as usize;
        for (index, label) in self.labels.iter().enumerate() {
            let (slot, value) =
                (plot.cell([1, count], 0, index), self.values.get(index).copied().unwrap_or(0.0));
            let [top, bottom] = [value.max(0.0), value.min(0.0)].map(|value| height(scale.share(value)));
            let gap = 0.16 * slot.width();
            let colour = if index >= self.first_learned {
                theme.learned
            } else if index > 0 {
                theme.measured
            } else {
                theme.muted.faded(0.6)
            };
            pen.fill(Rect { top, bottom, ..slot }.inset(gap, 0.0, gap, 0.0), colour);
            if index.is_multiple_of(every) {
                let style = Text { upright: true, ..Text::new(Text::TICK, theme.muted, Align::End) };
                pen.text(label, [slot.centre()[0], plot.bottom + 5.0], style);
            }
        }
        note(pen, "measured x", [plot.cell([1, count], 0, 1).left, area.top + 11.0], Align::Start);
        if self.first_learned < count {
            note(pen, "learned ψ(x)", [plot.right, area.top + 11.0], Align::End);
        }
    }
}
