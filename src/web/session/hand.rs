//! The visitor's hand in the scene: pushing a body or moving the target, by pointer or by keys.

use super::pair::Pair;
use crate::error::Result;
use crate::plant::Push;
use crate::scenario::Event;
use crate::web::scene::{Handle, Point, Stage, View};

/// A drag is logged at most this often, in real seconds, which keeps its link short.
const LOG_INTERVAL: f64 = 0.05;
/// The share of the strongest push that an arrow key gives.
const KEY_STRENGTH: f64 = 0.6;
/// Metres that a key moves the target.
const KEY_STRIDE: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
enum Grip {
    /// The pointer holds something, and is here now.
    Pointer(Handle, Point),
    /// Arrow keys push the chosen body this way.
    Keys(Point),
}

#[derive(Debug, Default)]
pub(super) struct Hand {
    grip: Option<Grip>,
    /// The body that arrow keys push, counted back from the last.
    chosen: usize,
    pub(super) hovered: Option<Handle>,
    pub(super) has_focus: bool,
    since_logged: f64,
    /// The speed at which the run is played.
    pub(super) speed: f64,
}

impl Hand {
    pub(super) fn grab(&mut self, handle: Handle, at: Point) {
        self.grip = Some(Grip::Pointer(handle, at));
    }

    pub(super) fn drag(&mut self, to: Point) {
        if let Some(Grip::Pointer(_, at)) = &mut self.grip {
            *at = to;
        }
    }

    pub(super) fn press(&mut self, direction: Point) {
        self.grip = Some(Grip::Keys(direction));
    }

    /// Lets go, and ends any push that this hand gave.
    pub(super) fn release(&mut self, run: &mut Pair) -> Result<()> {
        let pushed = self.grip.is_some() && !self.holds_target();
        self.grip = None;
        if pushed && run.leader().simulation.conditions().push.is_some() {
            run.apply(Event { push: Some(None), ..Event::default() })?;
        }
        Ok(())
    }

    /// Forgets a grip on a run that is gone.
    pub(super) fn drop_grip(&mut self) {
        self.grip = None;
    }

    pub(super) fn holds_target(&self) -> bool {
        matches!(self.grip, Some(Grip::Pointer(Handle::Target, _)))
    }

    pub(super) fn is_dragging(&self) -> bool {
        matches!(self.grip, Some(Grip::Pointer(..)))
    }

    pub(super) fn choose_next_body(&mut self) {
        self.chosen += 1;
    }

    pub(super) fn chosen_body(&self, run: &Pair) -> usize {
        let count = run.leader().simulation.plant().description().bodies.len();
        count - 1 - self.chosen % count
    }

    pub(super) fn highlight(&self, run: &Pair) -> Option<Handle> {
        match self.grip {
            Some(Grip::Pointer(handle, _)) => Some(handle),
            _ => self.hovered.or_else(|| self.has_focus.then(|| self.keyboard_handle(run))),
        }
    }

    /// Whether enough real time has passed for the next event of a drag.
    pub(super) fn is_due(&mut self, seconds: f64) -> bool {
        self.since_logged += seconds;
        let due = self.grip.is_some() && self.since_logged >= LOG_INTERVAL;
        if due {
            self.since_logged = 0.0;
        }
        due
    }

    /// The event that brings the run in line with the hand, unless it is so already.
    pub(super) fn event(&self, run: &Pair, stage: &Stage, view: &View) -> Option<Event> {
        let (handle, pull) = match self.grip? {
            Grip::Pointer(Handle::Target, at) => return move_target(run, stage.target_at(at)?),
            Grip::Pointer(handle, at) => {
                (handle, at - stage.place(view, handle)? - stage.damping(view, handle))
            }
            Grip::Keys(direction) => {
                (self.keyboard_handle(run), direction.unit() * (KEY_STRENGTH * stage.full_pull()))
            }
        };
        let Handle::Body { twin, body } = handle else { return None };
        // A push on a typed plant moves its state directly, and would overshoot the pointer at a high speed.
        let is_direct = run.leader().simulation.plant().description().is_typed();
        let force =
            stage.force(view, twin, body, pull * if is_direct { 1.0 / self.speed.max(1.0) } else { 1.0 });
        let push = force.iter().any(|&newtons| newtons != 0.0).then_some(Push { body, force });
        (push != run.leader().simulation.conditions().push)
            .then(|| Event { push: Some(push), ..Event::default() })
    }

    fn keyboard_handle(&self, run: &Pair) -> Handle {
        Handle::Body { twin: usize::from(!run.twins[0].is_running()), body: self.chosen_body(run) }
    }
}

/// Moves the target by one key press, if the plant has one in the plane.
pub(super) fn nudge_target(run: &Pair, direction: Point) -> Option<Event> {
    let [y, z] = run.leader().simulation.settings().target[..] else { return None };
    move_target(run, [y + KEY_STRIDE * direction.x, z - KEY_STRIDE * direction.y])
}

fn move_target(run: &Pair, to: [f64; 2]) -> Option<Event> {
    let leader = &run.leader().simulation;
    let reach = leader.plant().description().target_reach;
    let target = to.map(|metres| (100.0 * metres.clamp(-reach, reach)).round() / 100.0).to_vec();
    (target != leader.settings().target).then(|| Event { target: Some(target), ..Event::default() })
}
