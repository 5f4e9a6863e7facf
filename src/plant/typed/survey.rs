//! Follows the reference on paper, to find the operating point and whatever would stop a run.

use std::sync::Arc;

use super::inverse::{Inverse, Solution};
use super::structure::Structure;
use super::syntax::{Checked, Mistake};
use super::system::{System, Track, Variable};
use super::tape::Arguments;
use crate::io::number::short;
use crate::math::{all_finite, spectral_radius};
use crate::plant::integrator::MOST_SUBSTEPS;

/// The times at which the reference is checked, and those at which the equations are solved for it.
const REFERENCE_SAMPLES: usize = 2000;
const SAMPLES: usize = 32;
/// A reference may leave its state's range by this many reaches.
const OVERHANG: f64 = 0.5;
/// The inputs are doubted if they fall short at this share of the times.
const SHORTFALL: f64 = 0.15;

#[derive(Clone, Debug)]
pub(super) struct Survey {
    pub structure: Structure,
    pub inverse: Inverse,
    /// For each state, whether it may leave its range, because the equations are the same out there.
    pub unbounded: Vec<bool>,
    /// The least and the greatest value of each reference.
    pub spans: Vec<[f64; 2]>,
    /// Why the inputs seem unable to follow the reference. Only a closed loop can tell for sure.
    pub doubt: Option<Mistake>,
}

impl Survey {
    pub fn of(system: &Arc<System>) -> Checked<Self> {
        let structure = Structure::of(system);
        let mut unbounded: Vec<bool> = (0..system.states).map(|state| !system.is_read(state)).collect();
        let (mut middle, mut spans) = (Vec::new(), Vec::new());
        for track in &system.tracks {
            check_influence(system, track)?;
            let (state, span) = (&system.variables[track.state], span_of(system, track)?);
            let [low, high] = state.widened(OVERHANG);
            if let Some(&furthest) = span.iter().find(|end| !(low..=high).contains(end)) {
                unbounded[track.state] |= structure.periodic[track.state];
                if !unbounded[track.state] {
                    return Err(track.place.mistake(leaves_range(state, furthest)));
                }
            }
            spans.push(span);
            middle.push(span[0].midpoint(span[1]).clamp(state.range[0], state.range[1]));
        }

        // The golden ratio spreads the times evenly, and in step with no period.
        let times: Vec<f64> =
            (0..SAMPLES).map(|k| system.seconds * (k as f64 * 0.618_033_988_749_895).fract()).collect();
        let inverse = with_best_depth(system, Inverse::new(Arc::clone(system), &middle), &times);
        let path: Vec<Solution> = times.iter().map(|&time| inverse.follow(&system.motions(time))).collect();
        let mut start = path[0].point.clone();
        system.starts.iter().for_each(|&(state, value)| start[state] = value);
        check_finite(system, &start, 0.0)?;
        for (solution, &time) in path.iter().zip(&times) {
            check_finite(system, &solution.point, time)?;
        }
        check_stiffness(system, &path)?;
        Ok(Self { structure, doubt: doubt(system, &path), inverse, unbounded, spans })
    }
}

/// Refuses a tracked state that no chain of equations links to an input.
fn check_influence(system: &System, track: &Track) -> Checked<()> {
    let mut causes = vec![track.state];
    let mut next = 0;
    while let Some(&state) = causes.get(next) {
        if state >= system.states {
            return Ok(());
        }
        let new = (0..system.variables.len())
            .filter(|other| !causes.contains(other) && system.rate_reads(state, *other));
        causes.extend(new.collect::<Vec<_>>());
        next += 1;
    }
    let name = &system.variables[track.state].name.written;
    Err(track.place.mistake(format!(
        "the inputs cannot reach this reference: none acts on `{name}`, even through other states"
    )))
}

/// The least and the greatest value of a reference during the run.
fn span_of(system: &System, track: &Track) -> Checked<[f64; 2]> {
    let steps = (system.seconds / system.step).round() as usize;
    let mut span = [f64::INFINITY, f64::NEG_INFINITY];
    for time in (0..=steps).step_by(steps.div_ceil(REFERENCE_SAMPLES)).map(|step| step as f64 * system.step) {
        let value = track.value(time, &[]);
        if !value.is_finite()
            && let Some((place, fault)) =
                track.reference.first_fault(Arguments { time, ..Arguments::default() })
        {
            return Err(place
                .mistake(format!("this {fault} at t = {}, so the reference is not finite", short(time, 3))));
        }
        span = [span[0].min(value), span[1].max(value)];
    }
    Ok(span)
}

fn leaves_range(state: &Variable, furthest: f64) -> String {
    let [low, high, furthest] = [state.range[0], state.range[1], furthest].map(|value| short(value, 3));
    format!(
        "this reference is out of reach: it goes to {furthest}, but the range of `{}` is from {low} to {high}",
        state.name.written
    )
}

/// More derivatives give a chain of integrators its exact states, but mislead where a state is too slow to
/// keep up. The best depth is the one whose states come nearest to obeying their own equations.
fn with_best_depth(system: &System, inverse: Inverse, times: &[f64]) -> Inverse {
    let defect = |inverse: &Inverse| -> f64 {
        let at = |&time: &f64| {
            let [now, next] =
                [time, time + system.step].map(|time| inverse.follow(&system.motions(time)).point);
            let [rates, next_rates] = [&now, &next].map(|point| system.rates_at(point));
            let slip = |state: usize| {
                next[state] - now[state] - system.step * rates[state].midpoint(next_rates[state])
            };
            let read = (0..system.states).filter(|&state| system.is_read(state));
            // The root keeps one jump of the reference from deciding.
            read.map(|state| (slip(state) / system.variables[state].reach()).abs()).sum::<f64>().sqrt()
        };
        times.iter().map(at).sum()
    };
    let mut best = (defect(&inverse), inverse);
    for (depth, swing) in [(1, None), (2, None), (2, usual_swing(system, times))] {
        let mut deeper = best.1.clone();
        (deeper.depth, deeper.swing) = (depth, swing);
        let found = defect(&deeper);
        if found < 0.9 * best.0 {
            best = (found, deeper);
        }
    }
    best.1
}

/// The square of the reference's angular frequency, if it swings at all.
fn usual_swing(system: &System, times: &[f64]) -> Option<f64> {
    let (mut stiffness, mut motion_squares) = (0.0, 0.0);
    for &time in times {
        for (track, motion) in system.tracks.iter().zip(system.motions(time)) {
            let reach = system.variables[track.state].reach();
            stiffness -= motion.velocity * motion.jerk / (reach * reach);
            motion_squares += motion.velocity * motion.velocity / (reach * reach);
        }
    }
    Some(stiffness / motion_squares).filter(|&squared| squared > 0.0 && squared.is_finite())
}

fn check_finite(system: &System, point: &[f64], time: f64) -> Checked<()> {
    let Some((place, fault)) = system.rates.first_fault(Arguments { time, ..system.arguments(point) }) else {
        return Ok(());
    };
    let values = system.variables.iter().zip(point);
    let values: Vec<String> =
        values.map(|(variable, &value)| format!("{} = {}", variable.name.written, short(value, 3))).collect();
    Err(place
        .mistake(format!("this {fault} at {}, so the equation is not finite on the run", values.join(", "))))
}

/// Refuses a mode that the integrator could not follow for most of the run, even with its finest substeps.
fn check_stiffness(system: &System, path: &[Solution]) -> Checked<()> {
    // A little to one side, since a plant may rest just where `sign` or `sqrt` has no slope.
    let beside = |point: &[f64]| -> Vec<f64> {
        point.iter().zip(&system.variables).map(|(value, variable)| value + 1e-3 * variable.reach()).collect()
    };
    let jacobians = path
        .iter()
        .map(|solution| system.jacobian(&beside(&solution.point)).columns(0, system.states).into_owned());
    let rates = jacobians
        .filter(|jacobian| all_finite(jacobian.as_slice()))
        .map(|jacobian| (spectral_radius(&jacobian), jacobian));
    let too_fast: Vec<_> = rates.filter(|(rate, _)| rate * system.step > MOST_SUBSTEPS as f64).collect();
    let Some((rate, jacobian)) = too_fast.get(SAMPLES / 4) else { return Ok(()) };
    // The fast state is the one that acts back on itself most, directly or through one other.
    let echo = |state: usize| jacobian.row(state).tr_dot(&jacobian.column(state)).abs();
    let fastest =
        (0..system.states).fold(0, |most, state| if echo(state) > echo(most) { state } else { most });
    Err(system.variables[fastest].name.mistake(&format!(
        "has a stiff equation: it moves within {} s, and the step is {} s. \
         Shorten the `step`, or replace the state by its steady value",
        short(rate.recip(), 2),
        system.step
    )))
}

fn doubt(system: &System, path: &[Solution]) -> Option<Mistake> {
    let is_often = |count: usize| count as f64 > SHORTFALL * path.len() as f64;
    let beyond = path.iter().filter_map(|Solution { point, .. }| {
        system.input_beyond_limits(point).map(|input| (input, point[input]))
    });
    let excess = |&(input, value): &(usize, f64)| {
        (value - system.centre()[input]).abs() / system.variables[input].reach()
    };
    let problem = if is_often(beyond.clone().count()) {
        let (input, needed) = beyond.max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
        let Variable { name, range, .. } = &system.variables[input];
        let [low, high, needed] = [range[0], range[1], needed].map(|value| short(value, 3));
        format!("it needs about {} = {needed}, and the limits are {low} and {high}", name.written)
    } else if is_often(path.iter().filter(|solution| !solution.holds()).count()) {
        "no states within their ranges move as it asks".into()
    } else {
        return None;
    };
    Some(system.tracks[0].place.mistake(format!("the inputs cannot reach this reference: {problem}")))
}
