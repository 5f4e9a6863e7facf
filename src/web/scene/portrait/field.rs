//! The vector field of a phase portrait.

use super::plot::Plot;
use crate::io::number::trimmed;
use crate::plant::{Conditions, Portrait};
use crate::web::scene::View;
use crate::web::scene::geometry::point;
use crate::web::scene::painter::Painter;

/// Pixels between arrows.
const SPACING: f64 = 27.0;

/// Which way the true plant moves at each place, with all else held at the operating point.
pub(super) fn draw(painter: &Painter, view: &View, portrait: &Portrait, plane: &Plot) {
    let (Portrait { axes, through }, Plot { corner, size, scales }) = (portrait, *plane);
    let conditions = Conditions { push: None, ..view.conditions().clone() };
    let (mut place, mut rates) = (through.clone(), vec![0.0; view.reference.len()]);
    let [columns, rows] = [size.x, size.y].map(|length| (length / SPACING).round().max(1.0));
    let mut arrows = Vec::new();
    for cell in 0..(columns * rows) as u32 {
        let shares =
            [(f64::from(cell) % columns + 0.5) / columns, ((f64::from(cell) / columns).floor() + 0.5) / rows];
        for ((&axis, scale), share) in axes.iter().zip(scales).zip(shares) {
            place[axis] = scale.low + share * (scale.high - scale.low);
        }
        let (state, input) = place.split_at(rates.len());
        view.plant().derivative(state, input, &conditions, &mut rates);
        let flow = plane.span(axes.map(|axis| rates.get(axis).copied().unwrap_or(0.0)));
        arrows.push((corner + point(shares[0] * size.x, (1.0 - shares[1]) * size.y), flow));
    }
    arrows.retain(|(_, flow)| flow.length().is_finite() && flow.length() > 0.0);

    // Lengths level off, so that slow parts of the field stay readable beside fast ones.
    let usual = arrows.iter().map(|(_, flow)| flow.length().sqrt()).sum::<f64>() / arrows.len() as f64;
    let strokes = arrows.iter().flat_map(|&(middle, flow)| {
        let half = flow * (0.55 * SPACING / (flow.length().sqrt() + usual) / flow.length().sqrt());
        let (tip, back) = (middle + half, half.at_most(3.5));
        let barb = back.perpendicular() * 0.7;
        [[middle - half, tip, tip - back + barb], [tip, tip, tip - back - barb]]
    });
    painter.lines(strokes, painter.palette.muted.faded(0.45), 1.0);
}

/// Says what the arrows hold fixed.
pub(super) fn caption(view: &View, portrait: &Portrait) -> String {
    let plant = view.plant().description();
    let inputs =
        plant.inputs.iter().zip(plant.states.len()..).filter(|(_, index)| !portrait.axes.contains(index));
    let held: Vec<String> = inputs
        .map(|(input, index)| format!("{} = {}", input.label, trimmed(portrait.through[index])))
        .collect();
    match held.len() {
        1 | 2 => format!("Arrows: the motion with {}", held.join(", ")),
        _ => "Arrows: the motion, all else at rest".into(),
    }
}
