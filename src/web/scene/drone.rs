//! One quadrotor: its frame, rotors, thrust and payload.

use super::geometry::{Point, point};
use super::painter::Painter;
use super::{View, marks};

/// From the centre to each rotor, in metres.
pub(super) const ARM: f64 = 0.2;
const BLADE: f64 = 0.115;
const PLUME_PER_NEWTON: f64 = 0.026;
/// Blades that turned at their true speed would only flicker.
const BLADE_RATE: f64 = 47.0;

/// `zoom` is in pixels per metre.
pub(super) fn draw(painter: &Painter, view: &View, twin: usize, centre: Point, zoom: f64) {
    let (pose, palette) = (&view.twins[twin], &painter.palette);
    let (sin, cos) = libm::sincos(pose.state[2]);
    let at = |right: f64, up: f64| centre + point(right * cos - up * sin, -right * sin - up * cos) * zoom;
    let colour = palette.twins[twin];

    let thrusts = pose.twin.history.back().filter(|_| pose.twin.is_running()).map(|record| &record.input);
    for (rotor, (side, key)) in [(-ARM, "rotor1"), (ARM, "rotor2")].into_iter().enumerate() {
        let health = view.scale(key);
        let end = 0.06 - PLUME_PER_NEWTON * health * thrusts.map_or(0.0, |input| input[rotor]);
        let plume = [(-0.095, 0.06), (0.095, 0.06), (0.05, end), (-0.05, end)];
        let fade = [at(side, 0.06), at(side, end)];
        painter.fading(plume.map(|(right, up)| at(side + right, up)), colour.faded(0.38), fade);

        let blade = if health < 0.995 { palette.danger } else { colour };
        let seen = BLADE * libm::cos(BLADE_RATE * view.time + rotor as f64).abs().max(0.25);
        painter.line([at(side - BLADE, 0.072), at(side + BLADE, 0.072)], blade.faded(0.3), 0.024 * zoom);
        painter.line([at(side - seen, 0.072), at(side + seen, 0.072)], blade, 0.012 * zoom);
    }

    let bar =
        |from: (f64, f64), to: (f64, f64), width: f64| ([at(from.0, from.1), at(to.0, to.1)], width * zoom);
    let mut limbs = vec![bar((-ARM, 0.005), (ARM, 0.005), 0.022), bar((-0.05, 0.0), (0.05, 0.0), 0.095)];
    for side in [-1.0, 1.0] {
        limbs.push(bar((side * ARM, 0.0), (side * ARM, 0.04), 0.042));
        limbs.push(bar((side * 0.055, -0.03), (side * 0.1, -0.095), 0.012));
        limbs.push(bar((side * 0.1, -0.095), (side * 0.13, -0.095), 0.012));
    }
    marks::limbs(painter, twin, &limbs);
    painter.disc(centre, 0.018 * zoom, if twin == 0 { palette.surface } else { colour });
}

/// A box on a cord, whose volume is the mass above the nominal.
pub(super) fn draw_payload(painter: &Painter, view: &View, twin: usize, centre: Point, zoom: f64) {
    let extra_mass = view.scale("mass") - 1.0;
    if extra_mass < 0.005 {
        return;
    }
    let (colour, half) = (painter.palette.twins[twin], 0.06 * libm::cbrt(extra_mass) * zoom);
    let top = centre + point(0.0, 0.12 * zoom);
    let outline = [(0.0, 0.0), (1.0, 0.0), (1.0, 2.0), (-1.0, 2.0), (-1.0, 0.0), (0.0, 0.0)];
    let outline = outline.map(|(x, y)| top + point(x, y) * half);
    painter.polygon(outline, colour.faded(0.4));
    painter.line([centre].into_iter().chain(outline), colour, 1.2);
}
