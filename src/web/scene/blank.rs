//! What stands in for the scene of a plant that has none.

use super::geometry::Point;
use super::painter::Painter;
use super::{Scene, View};
use crate::chart::Align;

pub(super) struct BlankScene;

impl Scene for BlankScene {
    fn frame(&mut self, _view: &View, _size: Point, _ease: f64) {}

    fn draw_backdrop(&self, painter: &Painter, view: &View) {
        let note = format!("{} has no picture. Follow it in the charts.", view.plant().description().label);
        painter.text(&note, painter.size * 0.5, Align::Middle, painter.palette.muted);
    }

    fn landmarks(&self) -> [Point; 2] {
        Default::default()
    }

    fn draw(&self, _painter: &Painter, _view: &View) {}

    fn place(&self, _view: &View, _twin: usize, _body: usize) -> Point {
        Point::default()
    }

    fn push_axes(&self, view: &View, _twin: usize, _body: usize) -> Vec<Point> {
        vec![Point::default(); view.plant().description().push.len()]
    }

    fn distance(&self, _view: &View, _twin: usize, _body: usize, _to: Point) -> f64 {
        f64::INFINITY
    }
}
