//! Noticing that a run is lost, and why.

use crate::io::number::{short, significant};
use crate::plant::{Description, Timebase};

/// The rate of the running shares below: they look back about 200 steps.
const RATE: f64 = 0.005;
/// An input that has been at one limit for this share of that time counts as the cause.
const SATURATED: f64 = 0.5;
/// An input this close to a limit, as a share of its range, is at it.
const MARGIN: f64 = 1e-6;

/// Whether an input is at its lower limit, and whether it is at its upper.
pub(super) fn at_limits(input: f64, [low, high]: [f64; 2]) -> [bool; 2] {
    [input - low, high - input].map(|room| room <= MARGIN * (high - low))
}

/// The first state that is outside a region.
pub(super) fn first_outside(region: &[[f64; 2]], state: &[f64]) -> Option<usize> {
    region.iter().zip(state).position(|([low, high], value)| value < low || value > high)
}

/// The recent past of a run, as far as it could explain a loss.
#[derive(Debug)]
pub(super) struct LossWatch {
    /// The share of the time that each input has been at its lower limit and at its upper.
    saturation: Vec<[f64; 2]>,
    /// The share of the time in which there was a step at all, and that with the state outside the region.
    elapsed: f64,
    outside: f64,
    last_outside: usize,
    /// Of a time in a message.
    decimals: usize,
}

impl LossWatch {
    pub fn new(inputs: usize, timebase: Timebase) -> Self {
        Self {
            saturation: vec![[0.0; 2]; inputs],
            elapsed: 0.0,
            outside: 0.0,
            last_outside: 0,
            decimals: timebase.decimals(),
        }
    }

    pub fn note(&mut self, input: &[f64], limits: &[[f64; 2]], outside: Option<usize>) {
        let follow = |share: &mut f64, now: bool| *share += RATE * (f64::from(u8::from(now)) - *share);
        for ((shares, &input), &limits) in self.saturation.iter_mut().zip(input).zip(limits) {
            shares.iter_mut().zip(at_limits(input, limits)).for_each(|(share, now)| follow(share, now));
        }
        follow(&mut self.elapsed, true);
        follow(&mut self.outside, outside.is_some());
        self.last_outside = outside.unwrap_or(self.last_outside);
    }

    /// Why the run is lost, if it is.
    pub fn reason(
        &self,
        plant: &Description,
        limits: &[[f64; 2]],
        [state, reference]: [&[f64]; 2],
        time: f64,
    ) -> Option<String> {
        let decimals = self.decimals;
        for (what, values) in [("state", state), ("reference", reference)] {
            if !values.iter().all(|value| value.is_finite()) {
                return Some(format!("the {what} stopped being finite at {time:.decimals$} s"));
            }
        }
        let sign = if plant.error(state, reference) > plant.error_bound {
            format!("the error passed {} {}", significant(plant.error_bound, 3), plant.error_unit())
        } else {
            format!("{} went far beyond its range", plant.states[plant.runaway(state)?].label)
        };
        let cause = self.cause(plant, limits).map(|cause| format!(", with {cause}")).unwrap_or_default();
        Some(format!("{} at {time:.decimals$} s{cause}", sign.trim_end()))
    }

    fn cause(&self, plant: &Description, limits: &[[f64; 2]]) -> Option<String> {
        let mut causes = Vec::new();
        for ((input, shares), limits) in plant.inputs.iter().zip(&self.saturation).zip(limits) {
            if let Some(side) = shares.iter().position(|&share| share > SATURATED * self.elapsed) {
                let name = input.name.trim_start_matches("u_");
                let limit = format!("{} {}", short(limits[side], 2), input.unit);
                causes.push(format!("{name} at its limit of {}", limit.trim_end()));
            }
        }
        if self.outside > SATURATED * self.elapsed {
            causes
                .push(format!("{} outside the model’s training data", plant.states[self.last_outside].label));
        }
        (!causes.is_empty()).then(|| causes.join(" and "))
    }
}
