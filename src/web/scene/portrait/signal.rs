//! A tracked state and its reference over time.

use super::plot::Plot;
use crate::web::scene::painter::Painter;
use crate::web::scene::{View, marks};
use crate::web::twin::Record;

/// The past that is shown, and the steps between its points.
pub(super) const STEPS: u64 = 900;
const STRIDE: u64 = 4;

/// Across, `plot` has the steps from now.
pub(super) fn draw(painter: &Painter, view: &View, state: usize, plot: &Plot) {
    let now = view.time / view.plant().control_step();
    let line = |twin: usize, value: fn(&Record) -> &Vec<f64>| {
        let records = view.twins[twin].twin.sampled((now as u64).saturating_sub(STEPS), STRIDE);
        records.map(move |record| plot.at([record.step as f64 - now, value(record)[state]]))
    };
    let head = |value: f64| plot.at([0.0, value]);
    let leading = usize::from(!std::ptr::eq(view.leader, view.twins[0].twin));
    painter.flat_ended(|| {
        marks::path(painter, line(leading, |record| &record.reference).chain([head(view.reference[state])]))
    });
    for twin in [0, 1] {
        let (pose, colour) = (&view.twins[twin], painter.palette.twins[twin]);
        let tip = pose.twin.is_running().then(|| head(pose.state[state]));
        let draw = || painter.line(line(twin, |record| &record.state).chain(tip), colour, 2.0);
        painter.flat_ended(|| if twin == 0 { draw() } else { painter.dashed(7.0, 6.0, draw) });
    }
}
