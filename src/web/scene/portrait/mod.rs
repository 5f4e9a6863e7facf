//! A typed plant: a phase portrait with its vector field, beside the tracked signals.

mod field;
mod plot;
mod signal;

use plot::Plot;

use super::geometry::{Point, point};
use super::painter::Painter;
use super::{Scene, View, marks};
use crate::chart::{Align, titled};
use crate::io::number::trimmed;
use crate::plant::Portrait;

/// The room around a range, as a share of it, and the furthest that the view follows a state, in ranges.
const MARGIN: f64 = 0.06;
const FURTHEST: f64 = 2.0;
/// The pixels that the page's readouts take at the top left, and that numbers take beside a plot and under it.
const READOUTS: Point = point(236.0, 118.0);
const GUTTER: Point = point(44.0, 20.0);
const TRAIL_STEPS: u64 = 600;
const TRAIL_STRIDE: u64 = 2;
const MOST_SIGNALS: usize = 3;

#[derive(Debug)]
pub(super) struct PortraitScene {
    portrait: Portrait,
    /// What is in view of each state, then of each input.
    ranges: Vec<[f64; 2]>,
    plane: Plot,
    /// Each with its tracked state.
    signals: Vec<(usize, Plot)>,
}

impl PortraitScene {
    pub fn new(portrait: Portrait) -> Self {
        let plane = Plot::new(Point::default(), Point::default(), [[0.0, 1.0]; 2]);
        Self { portrait, ranges: Vec::new(), plane, signals: Vec::new() }
    }

    /// Where a state lies in the plane, or with its input if that is an axis.
    fn at(&self, state: &[f64], input: &[f64]) -> Point {
        let value =
            |axis: usize| *state.iter().chain(input).nth(axis).unwrap_or(&self.portrait.through[axis]);
        self.plane.at(self.portrait.axes.map(value))
    }

    fn is_of_states(&self, view: &View) -> bool {
        self.portrait.axes.iter().all(|&axis| axis < view.reference.len())
    }

    /// The ranges of the file, widened to hold the twins and the reference. One that a reference has left follows it.
    fn wanted_ranges(view: &View) -> Vec<[f64; 2]> {
        let plant = view.plant().description();
        let states = plant.states.iter().enumerate().filter_map(|(index, state)| {
            let [low, high] = state.range()?;
            let (width, wanted) = (high - low, view.reference[index]);
            let centre = if plant.is_tracked(index) { wanted } else { view.leader.simulation.state()[index] };
            let is_far = centre < low - FURTHEST * width || centre > high + FURTHEST * width;
            let shift =
                if is_far || plant.is_tracked(index) { centre - centre.clamp(low, high) } else { 0.0 };
            let (low, high) = if shift.is_finite() { (low + shift, high + shift) } else { (low, high) };
            let running = view.twins.iter().filter(|pose| pose.twin.is_running());
            let values = running
                .map(|pose| pose.state[index].max(low - FURTHEST * width).min(high + FURTHEST * width));
            Some(values.fold([low, high], |[low, high], value| [low.min(value), high.max(value)]))
        });
        let ranges = states.chain(plant.inputs.iter().map(|input| input.limits));
        ranges.map(|[low, high]| [low - MARGIN * (high - low), high + MARGIN * (high - low)]).collect()
    }

    /// The top left corner and the size of the portrait, then of the signals together.
    fn boxes(size: Point) -> [(Point, Point); 2] {
        let bottom = size.y - GUTTER.y - 22.0;
        if size.x > 1.15 * size.y && size.x > 2.0 * READOUTS.x {
            let (top, width) =
                (14.0, (1.15 * bottom).min(size.x - READOUTS.x - GUTTER.x - 16.0).min(0.5 * size.x));
            let left = size.x - 16.0 - width;
            let under = READOUTS.y.min(0.35 * size.y);
            let signals = (point(GUTTER.x, under), point(left - 2.0 * GUTTER.x - 4.0, bottom - under));
            return [(point(left, top), point(width, bottom - top)), signals];
        }
        let (top, width) = (0.75 * READOUTS.y, size.x - GUTTER.x - 12.0);
        let split = top + 0.68 * (bottom - top);
        let signals = (point(GUTTER.x, split + GUTTER.y + 2.0), point(width, bottom - split - 6.0));
        [(point(GUTTER.x, top), point(width, split - top)), signals]
    }

    /// A point where both axes have to follow the reference, and otherwise a line.
    fn draw_target(&self, painter: &Painter, view: &View) {
        let (plant, [across, up]) = (view.plant().description(), self.portrait.axes);
        let (at, Plot { corner, size, .. }) = (self.at(&view.reference, &[]), self.plane);
        let line = match (
            plant.is_tracked(across),
            self.is_of_states(view) && (plant.is_tracked(up) || plant.is_position(across)),
        ) {
            (true, true) => return marks::crosshair(painter, at, 13.0),
            (true, false) => [point(at.x, corner.y), point(at.x, corner.y + size.y)],
            (false, _) => [point(corner.x, at.y), point(corner.x + size.x, at.y)],
        };
        painter.flat_ended(|| marks::path(painter, line));
    }
}

impl Scene for PortraitScene {
    fn frame(&mut self, view: &View, size: Point, ease: f64) {
        let wanted = Self::wanted_ranges(view);
        if self.ranges.len() != wanted.len() {
            self.ranges.clone_from(&wanted);
        }
        for (end, wanted) in self.ranges.as_flattened_mut().iter_mut().zip(wanted.as_flattened()) {
            *end += ease * (wanted - *end);
        }
        let [(corner, size), (first, all)] = Self::boxes(size);
        self.plane = Plot::new(corner, size, self.portrait.axes.map(|axis| self.ranges[axis]));
        let tracked = view.plant().description().tracked_states();
        let tracked = tracked.take(MOST_SIGNALS.min((all.y / 50.0) as usize).max(1));
        let height = (all.y + 8.0) / tracked.clone().count() as f64;
        let strip = |(row, state): (usize, usize)| {
            let ranges = [[-(signal::STEPS as f64), 0.0], self.ranges[state]];
            (state, Plot::new(first + point(0.0, row as f64 * height), point(all.x, height - 8.0), ranges))
        };
        self.signals = tracked.enumerate().map(strip).collect();
    }

    fn draw_backdrop(&self, painter: &Painter, view: &View) {
        let (plant, limits) =
            (view.plant().description(), &view.leader.simulation.settings().mpc.state_limits);
        let states = plant.states.iter().map(|state| titled(&state.label, state.unit));
        let titles: Vec<String> =
            states.chain(plant.inputs.iter().map(|input| titled(&input.label, input.unit))).collect();
        let [across, up] = self.portrait.axes;
        self.plane.draw_frame(painter, true);
        field::draw(painter, view, &self.portrait, &self.plane);
        self.plane.draw_titles(painter, Some(&titles[across]), &titles[up]);
        for (axis, limits) in self
            .portrait
            .axes
            .iter()
            .enumerate()
            .filter_map(|(axis, &index)| Some((axis, *limits.get(index)?)))
        {
            self.plane.draw_limits(painter, axis, limits);
        }
        let muted = painter.palette.muted;
        if self.plane.size.x > 280.0 {
            let top_right = self.plane.corner + point(self.plane.size.x - 6.0, 11.0);
            painter.text_on_surface(&field::caption(view, &self.portrait), top_right, Align::End, muted);
        }
        for (state, plot) in &self.signals {
            plot.draw_frame(painter, false);
            plot.draw_titles(painter, None, &titles[*state]);
            plot.draw_limits(painter, 1, limits[*state]);
        }
        if let Some((_, Plot { corner, size, .. })) = self.signals.last() {
            let past = format!(
                "the last {} s; grey is the reference",
                trimmed(signal::STEPS as f64 * view.plant().control_step())
            );
            painter.text(&past, *corner + point(0.0, size.y + 10.0), Align::Start, muted);
        }
    }

    fn landmarks(&self) -> [Point; 2] {
        // Each range moves one of these by a pixel for every thousandth of it.
        let ends = |plot: &Plot| {
            plot.scales.map(|scale| point(scale.low, scale.high) * (1e3 / (scale.high - scale.low)))
        };
        let [across, up] = ends(&self.plane);
        let widths = self.plane.scales.map(|scale| 1e3 * libm::log(scale.high - scale.low));
        [
            self.signals.iter().fold(across + up * 0.7, |sum, (_, plot)| sum + ends(plot)[1] * 0.4),
            point(widths[0], widths[1]),
        ]
    }

    fn draw(&self, painter: &Painter, view: &View) {
        self.signals.iter().for_each(|(state, plot)| signal::draw(painter, view, *state, plot));
        for twin in [1, 0] {
            marks::trail_of(
                painter,
                view,
                twin,
                [TRAIL_STEPS, TRAIL_STRIDE],
                |record| self.at(&record.state, &record.input),
                self.place(view, twin, 0),
            );
        }
        if self.is_of_states(view) {
            [1, 0]
                .into_iter()
                .for_each(|twin| marks::plan(painter, view, twin, |state, _| self.at(state, &[])));
        }
        self.draw_target(painter, view);
        let [first, second] = [0, 1].map(|twin| self.place(view, twin, 0));
        marks::limbs(painter, 1, &[([second; 2], 20.0)]);
        marks::limbs(painter, 0, &[([first; 2], 13.0)]);
    }

    fn place(&self, view: &View, twin: usize, _body: usize) -> Point {
        let pose = &view.twins[twin];
        self.at(&pose.state, pose.twin.history.back().map_or(&[], |record| &record.input))
    }

    fn push_axes(&self, view: &View, _twin: usize, _body: usize) -> Vec<Point> {
        let [across, up] = self.portrait.axes;
        (0..view.reference.len())
            .map(|state| point(f64::from(state == across), -f64::from(state == up)))
            .collect()
    }

    fn distance(&self, view: &View, twin: usize, body: usize, to: Point) -> f64 {
        // The twins are small and quick, so a near miss counts.
        (self.place(view, twin, body) - to).length() - 30.0
    }
}
