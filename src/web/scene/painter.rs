//! A small drawing vocabulary over the 2D canvas, in CSS pixels.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::f64::consts::TAU;

use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use super::geometry::{Point, point};
use super::palette::Palette;
use crate::chart::{Align, Colour, FONT};

#[wasm_bindgen]
extern "C" {
    /// A context or a gradient, taking colours that are JavaScript strings already.
    type Styled;
    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_fill_style(this: &Styled, css: &JsValue);
    #[wasm_bindgen(method, setter = strokeStyle)]
    fn set_stroke_style(this: &Styled, css: &JsValue);
    #[wasm_bindgen(method, js_name = addColorStop)]
    fn add_color_stop(this: &Styled, offset: f64, css: &JsValue);
}

/// Passing a new string to JavaScript costs more than drawing a shape, so each colour is passed once.
fn with_css(Colour { rgb: [red, green, blue], alpha }: Colour, set: impl FnOnce(&JsValue)) {
    thread_local! {
        /// It stays small: two palettes, in at most 256 opacities.
        static STRINGS: RefCell<BTreeMap<u32, JsValue>> = const { RefCell::new(BTreeMap::new()) };
    }
    let code = u32::from_be_bytes([red, green, blue, (alpha * 255.0) as u8]);
    STRINGS
        .with_borrow_mut(|strings| set(strings.entry(code).or_insert_with(|| format!("#{code:08x}").into())));
}

/// Notes a new style, and returns whether it differs from the one in force.
fn changes<T: Copy + PartialEq>(current: &Cell<Option<T>>, style: T) -> bool {
    current.replace(Some(style)) != Some(style)
}

/// Canvas calls fail only on arguments that are not finite, and then rightly draw nothing, so
/// their results are dropped.
pub(super) struct Painter<'a> {
    context: &'a CanvasRenderingContext2d,
    pub(super) palette: Palette,
    pub(super) size: Point,
    // Setting a style takes longer than most shapes do.
    fill: Cell<Option<Colour>>,
    stroke: Cell<Option<Colour>>,
    font: Cell<Option<&'static str>>,
}

impl<'a> Painter<'a> {
    /// Wipes a canvas, whose pixels then stretch over `size`.
    pub(super) fn cleared(context: &'a CanvasRenderingContext2d, size: Point, palette: Palette) -> Self {
        if let Some(canvas) = context.canvas() {
            let (width, height) = (f64::from(canvas.width()), f64::from(canvas.height()));
            let _ = context.set_transform(width / size.x, 0.0, 0.0, height / size.y, 0.0, 0.0);
        }
        context.clear_rect(0.0, 0.0, size.x, size.y);
        context.set_line_cap("round");
        context.set_line_join("round");
        context.set_text_baseline("middle");
        Self { context, palette, size, fill: None.into(), stroke: None.into(), font: None.into() }
    }

    pub(super) fn line(&self, points: impl IntoIterator<Item = Point>, ink: Colour, width: f64) {
        self.lines([points], ink, width);
    }

    /// A line with round ends. Unlike a stroke, it shows as a disc when its ends meet.
    pub(super) fn capsule(&self, [from, to]: [Point; 2], ink: Colour, width: f64) {
        if (to - from).length() < 0.1 {
            self.disc(from, width / 2.0, ink)
        } else {
            self.line([from, to], ink, width)
        }
    }

    /// Many lines in one stroke.
    pub(super) fn lines<Line: IntoIterator<Item = Point>>(
        &self,
        lines: impl IntoIterator<Item = Line>,
        ink: Colour,
        width: f64,
    ) {
        self.context.begin_path();
        lines.into_iter().for_each(|line| self.trace(&mut line.into_iter()));
        self.stroke(ink, width);
    }

    /// Whatever `draw` strokes is dashed.
    pub(super) fn dashed(&self, on: f64, off: f64, draw: impl FnOnce()) {
        let _ = self.context.set_line_dash(&Array::of2(&JsValue::from(on), &JsValue::from(off)));
        draw();
        let _ = self.context.set_line_dash(&Array::new());
    }

    /// Whatever `draw` strokes has square ends and corners: translucent pieces then meet without
    /// overlapping, and a curve of many points is much quicker to fill in.
    pub(super) fn flat_ended(&self, draw: impl FnOnce()) {
        self.context.set_line_cap("butt");
        self.context.set_line_join("bevel");
        draw();
        self.context.set_line_join("round");
        self.context.set_line_cap("round");
    }

    pub(super) fn polygon(&self, corners: impl IntoIterator<Item = Point>, ink: Colour) {
        self.context.begin_path();
        self.trace(&mut corners.into_iter());
        self.fill(ink);
    }

    /// A polygon whose colour fades to nothing from `from` to `to`.
    pub(super) fn fading(
        &self,
        corners: impl IntoIterator<Item = Point>,
        ink: Colour,
        [from, to]: [Point; 2],
    ) {
        if !(from - to).length().is_finite() {
            return;
        }
        let gradient = self.context.create_linear_gradient(from.x, from.y, to.x, to.y);
        for (offset, ink) in [(0.0, ink), (1.0, ink.faded(0.0))] {
            with_css(ink, |css| gradient.unchecked_ref::<Styled>().add_color_stop(offset, css));
        }
        self.context.begin_path();
        self.trace(&mut corners.into_iter());
        self.context.set_fill_style_canvas_gradient(&gradient);
        self.fill.set(None);
        self.context.fill();
    }

    pub(super) fn discs(&self, centres: impl IntoIterator<Item = Point>, radius: f64, ink: Colour) {
        // A path that is one circle is filled much faster than one that holds many.
        for centre in centres {
            self.context.begin_path();
            let _ = self.context.arc(centre.x, centre.y, radius, 0.0, TAU);
            self.fill(ink);
        }
    }

    pub(super) fn disc(&self, centre: Point, radius: f64, ink: Colour) {
        self.discs([centre], radius, ink);
    }

    pub(super) fn ring(&self, centre: Point, radius: f64, ink: Colour, width: f64) {
        self.context.begin_path();
        let _ = self.context.arc(centre.x, centre.y, radius, 0.0, TAU);
        self.stroke(ink, width);
    }

    pub(super) fn arrow(&self, from: Point, to: Point, ink: Colour, width: f64) {
        let head = (to - from).at_most(3.0 * width + 3.0);
        let (neck, barb) = (to - head, head.perpendicular() * 0.5);
        self.line([from, neck], ink, width);
        self.polygon([to, neck + barb, neck - barb], ink);
    }

    pub(super) fn text(&self, text: &str, at: Point, align: Align, ink: Colour) {
        self.set_font("500 11px");
        self.write(text, at, align, ink);
    }

    /// Text that hides what lies under it.
    pub(super) fn text_on_surface(&self, text: &str, at: Point, align: Align, ink: Colour) {
        self.set_font("500 11px");
        let width = self.context.measure_text(text).map_or(0.0, |metrics| metrics.width());
        let reach = point(if matches!(align, Align::End) { -width } else { width }, 0.0);
        self.flat_ended(|| {
            self.line([at - reach.at_most(3.0), at + reach + reach.at_most(3.0)], self.palette.surface, 16.0)
        });
        self.write(text, at, align, ink);
    }

    /// Text that names a part of the picture.
    pub(super) fn label(&self, text: &str, at: Point, align: Align, ink: Colour) {
        self.set_font("600 14px");
        self.write(text, at, align, ink);
    }

    /// A name on a pill that is kept inside the canvas.
    pub(super) fn tag(&self, text: &str, centre: Point, colour: Colour, filled: bool) {
        self.set_font("600 12px");
        let half = self.context.measure_text(text).map_or(0.0, |metrics| metrics.width()) / 2.0;
        let centre = self.keep_inside(centre, point(half + 14.0, 14.0));
        let ends = [centre - point(half - 1.0, 0.0), centre + point(half - 1.0, 0.0)];
        self.capsule(ends, colour, 21.0);
        if !filled {
            self.capsule(ends, self.palette.surface, 18.0);
        }
        let ink = if filled { self.palette.surface } else { colour };
        self.write(text, centre + point(0.0, 0.5), Align::Middle, ink);
    }

    pub(super) fn keep_inside(&self, at: Point, margin: Point) -> Point {
        point(at.x.min(self.size.x - margin.x).max(margin.x), at.y.min(self.size.y - margin.y).max(margin.y))
    }

    fn write(&self, text: &str, at: Point, align: Align, ink: Colour) {
        self.context.set_text_align(match align {
            Align::Start => "left",
            Align::Middle => "center",
            Align::End => "right",
        });
        self.set_fill(ink);
        let _ = self.context.fill_text(text, at.x, at.y);
    }

    fn trace(&self, points: &mut dyn Iterator<Item = Point>) {
        if let Some(first) = points.next() {
            self.context.move_to(first.x, first.y);
        }
        points.for_each(|next| self.context.line_to(next.x, next.y));
    }

    fn stroke(&self, ink: Colour, width: f64) {
        if changes(&self.stroke, ink) {
            with_css(ink, |css| self.styled().set_stroke_style(css));
        }
        self.context.set_line_width(width);
        self.context.stroke();
    }

    fn fill(&self, ink: Colour) {
        self.set_fill(ink);
        self.context.fill();
    }

    fn styled(&self) -> &Styled {
        self.context.unchecked_ref()
    }

    fn set_fill(&self, ink: Colour) {
        if changes(&self.fill, ink) {
            with_css(ink, |css| self.styled().set_fill_style(css));
        }
    }

    fn set_font(&self, weight_and_size: &'static str) {
        if changes(&self.font, weight_and_size) {
            self.context.set_font(&format!("{weight_and_size} {FONT}"));
        }
    }
}
