//! The part of a session that draws, and that answers the pointer and the keys.
//!
//! Sizes and places are in CSS pixels; a canvas may hold any number of device pixels to each.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::pair::Pair;
use super::{Session, charts, hand};
use crate::chart::live::Titled;
use crate::chart::{Chart, Theme};
use crate::web::scene::{Handle, Pose, View, point};

const SVG_SIZE: [u32; 2] = [720, 400];

fn view(run: &Pair, share: f64, turning: bool, highlight: Option<Handle>) -> View<'_> {
    let (leader, names) = (run.leader(), run.names());
    let twins = [0, 1].map(|index| {
        let [state, _] = run.twins[index].between_steps(share);
        Pose { twin: &run.twins[index], name: names[index], state }
    });
    let [_, reference] = leader.between_steps(share);
    let late = if leader.is_running() && run.steps > 0 { 1.0 - share } else { 0.0 };
    View { twins, leader, reference, time: run.time() - late * run.timebase.step(), turning, highlight }
}

impl Session {
    fn view(&self) -> View<'_> {
        view(&self.run, self.clock.fraction(), self.turning, self.hand.highlight(&self.run))
    }

    fn follow_hand(&mut self) -> crate::Result<()> {
        self.hand.event(&self.run, &self.stage, &self.view()).map_or(Ok(()), |event| self.run.apply(event))
    }
}

#[wasm_bindgen]
impl Session {
    /// Draws the scene, `seconds` of real time after the last frame. `backdrop` is a canvas of the
    /// same size that lies under it, for what seldom changes. Returns whether that was drawn too.
    #[wasm_bindgen(js_name = drawScene)]
    pub fn draw_scene(
        &mut self,
        context: &CanvasRenderingContext2d,
        backdrop: &CanvasRenderingContext2d,
        width: f64,
        height: f64,
        seconds: f64,
        dark: bool,
    ) -> Result<bool, JsError> {
        if self.hand.is_due(seconds) {
            self.follow_hand()?;
        }
        let view = view(&self.run, self.clock.fraction(), self.turning, self.hand.highlight(&self.run));
        // A camera that followed a drag would pull the scene from under the pointer.
        self.stage.frame(&view, point(width, height), if self.hand.is_dragging() { 0.0 } else { seconds });
        self.stage.draw(context, &view, dark);
        Ok(self.stage.renew_backdrop(backdrop, &view, dark))
    }

    /// Says that the browser may have wiped the backdrop.
    #[wasm_bindgen(js_name = forgetBackdrop)]
    pub fn forget_backdrop(&mut self) {
        self.stage.forget_backdrop();
    }

    /// Draws a chart on a canvas that is `width` wide.
    #[wasm_bindgen(js_name = drawChart)]
    pub fn draw_chart(
        &self,
        id: &str,
        canvas: HtmlCanvasElement,
        width: f64,
        dark: bool,
    ) -> Result<(), JsError> {
        let (chart, scale) = (charts::chart(&self.run, id, width)?, f64::from(canvas.width()) / width);
        let backend =
            CanvasBackend::with_canvas_object(canvas).ok_or_else(|| JsError::new("there is no 2D canvas"))?;
        chart.draw(backend, Theme::of(dark), scale);
        Ok(())
    }

    /// A chart as an SVG document.
    #[wasm_bindgen(js_name = chartSvg)]
    pub fn chart_svg(&self, id: &str, title: &str, dark: bool) -> Result<String, JsError> {
        Ok(Titled(title, charts::chart(&self.run, id, SVG_SIZE[0].into())?).svg(SVG_SIZE, Theme::of(dark)))
    }

    /// Highlights what lies within `reach` of the pointer. Returns whether anything does.
    pub fn hover(&mut self, x: f64, y: f64, reach: f64) -> bool {
        self.hand.hovered = self.stage.handle_at(&self.view(), point(x, y), reach);
        self.hand.hovered.is_some()
    }

    /// Takes hold of what lies within `reach` of the pointer. Returns whether anything does.
    pub fn grab(&mut self, x: f64, y: f64, reach: f64) -> bool {
        let handle = self.stage.handle_at(&self.view(), point(x, y), reach);
        handle.inspect(|&handle| self.hand.grab(handle, point(x, y))).is_some()
    }

    /// Moves the pointer that holds something.
    pub fn drag(&mut self, x: f64, y: f64) {
        self.hand.drag(point(x, y));
    }

    /// Pushes the chosen body in a direction on the canvas, until it is released.
    pub fn press(&mut self, right: f64, down: f64) -> Result<(), JsError> {
        self.hand.press(point(right, down));
        Ok(self.follow_hand()?)
    }

    /// Ends a drag or a push by keys.
    pub fn release(&mut self) -> Result<(), JsError> {
        if self.hand.holds_target() {
            self.follow_hand()?;
        }
        Ok(self.hand.release(&mut self.run)?)
    }

    /// Takes the highlight off what the pointer was over.
    pub fn unhover(&mut self) {
        self.hand.hovered = None;
    }

    /// Shows or hides the ring around the body that keys would push.
    #[wasm_bindgen(js_name = showChosenBody)]
    pub fn show_chosen_body(&mut self, shown: bool) {
        self.hand.has_focus = shown;
    }

    /// Chooses the next body for keys to push, and returns its name.
    #[wasm_bindgen(js_name = chooseNextBody)]
    pub fn choose_next_body(&mut self) -> String {
        self.hand.choose_next_body();
        self.run.leader().simulation.plant().description().bodies[self.hand.chosen_body(&self.run)].clone()
    }

    /// Moves the quadrotor's target one stride in a direction on the canvas.
    #[wasm_bindgen(js_name = nudgeTarget)]
    pub fn nudge_target(&mut self, right: f64, down: f64) -> Result<(), JsError> {
        let event = self
            .stage
            .place(&self.view(), Handle::Target)
            .and(hand::nudge_target(&self.run, point(right, down)));
        Ok(event.map_or(Ok(()), |event| self.run.apply(event))?)
    }
}
