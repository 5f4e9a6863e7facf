//! The figures that sum up a run.

use serde::Serialize;

use super::loss::at_limits;
use super::sample::Sample;
use super::timing::Timings;
use crate::control::mpc::{MpcSettings, Status};
use crate::plant::{Description, Timebase};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// It stayed finite and within the plant's error bound.
    Ok,
    /// It did not.
    Diverged,
}

/// The results of a run. Errors and input figures are over the steps from `score_from` on, or over
/// all steps if the run stopped before then. Counts and times are over all steps.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// How the run ended.
    pub status: Outcome,
    /// Why it diverged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// Simulated seconds.
    pub seconds: f64,
    /// Control steps.
    pub steps: u64,
    /// The RMS tracking error, in the tracked states' unit.
    pub rms_error: f64,
    /// The error that no controller can get below, under the final conditions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floor: Option<f64>,
    /// The RMS error of the tracked states' velocities.
    pub rms_speed_error: f64,
    /// The RMS of the 2-norm of the error over all states, each in its own unit.
    pub rms_state_error: f64,
    /// The RMS change of the inputs from one step to the next.
    pub rms_input_change: f64,
    /// The share of steps with an input at a limit.
    pub saturated_share: f64,
    /// The furthest that a true state went beyond its limits, in that state's unit.
    pub limit_violation: f64,
    /// Steps on which a true state was beyond its limits.
    pub violating_steps: u64,
    /// Steps whose solve failed, so that a safe input was applied.
    pub failed_solves: u64,
    /// The status of the last failed solve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_failure: Option<&'static str>,
    /// Steps on which SQP stopped at its iteration cap.
    pub unconverged_solves: u64,
    /// SQP iterations per step; 1 for a linear model.
    pub mean_iterations: f64,
    /// Steps that the active-set method solved alone.
    pub fast_solves: u64,
    /// Steps that used Clarabel.
    pub clarabel_solves: u64,
    /// The median time for lifting, adapting and solving, in microseconds.
    pub step_us: f64,
    /// Its 99th percentile.
    pub step_us_p99: f64,
}

impl Summary {
    /// The summary as `koopman run --json` prints it.
    pub fn to_json(&self) -> String {
        crate::io::json::write(self).trim_end().into()
    }
}

/// Sums of squares over some steps.
#[derive(Clone, Copy, Debug, Default)]
struct Sums {
    steps: u64,
    error: f64,
    speed_error: f64,
    state_error: f64,
    input_change: f64,
    saturated: u64,
}

#[derive(Debug)]
pub(super) struct Score {
    first_scored: u64,
    step: f64,
    /// x − r at the last step and at this one, for a typed plant.
    last_errors: Vec<f64>,
    errors: Vec<f64>,
    steps: u64,
    before: Sums,
    scored: Sums,
    last_input: Vec<f64>,
    limit_violation: f64,
    violating_steps: u64,
    failed_solves: u64,
    last_failure: Option<&'static str>,
    unconverged_solves: u64,
    iterations: u64,
    fast_solves: u64,
    clarabel_solves: u64,
    timings: Timings,
}

impl Score {
    pub(super) fn new(score_from: f64, timebase: Timebase) -> Self {
        Self {
            first_scored: timebase.step_at(score_from),
            step: timebase.step(),
            last_errors: Vec::new(),
            errors: Vec::new(),
            steps: 0,
            before: Sums::default(),
            scored: Sums::default(),
            last_input: Vec::new(),
            limit_violation: 0.0,
            violating_steps: 0,
            failed_solves: 0,
            last_failure: None,
            unconverged_solves: 0,
            iterations: 0,
            fast_solves: 0,
            clarabel_solves: 0,
            timings: Timings::new(),
        }
    }

    pub(super) fn add(&mut self, sample: &Sample<'_>, plant: &Description, mpc: &MpcSettings) {
        let square = |value: f64| value * value;
        let speed_error = self.speed_error(sample, plant);
        let sums = if self.steps < self.first_scored { &mut self.before } else { &mut self.scored };
        let changes = sample.input.iter().zip(&self.last_input).map(|(new, old)| square(new - old));
        let at_limit = |(&input, &limits): (&f64, &[f64; 2])| at_limits(input, limits).contains(&true);
        sums.steps += 1;
        sums.error += square(sample.error);
        sums.speed_error += square(speed_error);
        sums.state_error +=
            sample.state.iter().zip(sample.reference).map(|(x, wanted)| square(x - wanted)).sum::<f64>();
        sums.input_change += changes.sum::<f64>() / sample.input.len() as f64;
        sums.saturated += u64::from(sample.input.iter().zip(&mpc.input_limits).any(at_limit));
        sample.input.clone_into(&mut self.last_input);

        let excesses =
            sample.state.iter().zip(&mpc.state_limits).map(|(x, [low, high])| (low - x).max(x - high));
        let excess = excesses.fold(0.0, f64::max);
        self.limit_violation = self.limit_violation.max(excess);
        self.violating_steps += u64::from(excess > 0.0);

        let report = sample.report;
        if report.status.is_failure() {
            self.failed_solves += 1;
            self.last_failure = Some(report.status.name());
        }
        self.unconverged_solves += u64::from(report.status == Status::IterationLimit);
        self.iterations += report.iterations as u64;
        self.clarabel_solves += u64::from(report.used_clarabel);
        self.fast_solves +=
            u64::from(report.iterations > 0 && !report.used_clarabel && !report.status.is_failure());
        self.timings.add(sample.step_us);
        self.steps += 1;
    }

    /// A typed plant need not have velocities among its states, so there it is the error's change over a step.
    fn speed_error(&mut self, sample: &Sample<'_>, plant: &Description) -> f64 {
        if !plant.is_typed() {
            let speeds = sample.state.len() / 2;
            return plant.error(&sample.state[speeds..], &sample.reference[speeds..]);
        }
        std::mem::swap(&mut self.errors, &mut self.last_errors);
        self.errors.clear();
        self.errors.extend(sample.state.iter().zip(sample.reference).map(|(state, wanted)| state - wanted));
        if self.steps == 0 { 0.0 } else { plant.error(&self.errors, &self.last_errors) / self.step }
    }

    pub(super) fn summary(&self, seconds: f64, reason: Option<String>, floor: Option<f64>) -> Summary {
        let sums = if self.scored.steps > 0 { self.scored } else { self.before };
        let mean = |sum: f64| sum / sums.steps.max(1) as f64;
        Summary {
            status: if reason.is_some() { Outcome::Diverged } else { Outcome::Ok },
            reason,
            seconds,
            steps: self.steps,
            rms_error: mean(sums.error).sqrt(),
            floor,
            rms_speed_error: mean(sums.speed_error).sqrt(),
            rms_state_error: mean(sums.state_error).sqrt(),
            rms_input_change: mean(sums.input_change).sqrt(),
            saturated_share: mean(sums.saturated as f64),
            limit_violation: self.limit_violation,
            violating_steps: self.violating_steps,
            failed_solves: self.failed_solves,
            last_failure: self.last_failure,
            unconverged_solves: self.unconverged_solves,
            mean_iterations: self.iterations as f64 / self.steps.max(1) as f64,
            fast_solves: self.fast_solves,
            clarabel_solves: self.clarabel_solves,
            step_us: self.timings.quantile(0.5),
            step_us_p99: self.timings.quantile(0.99),
        }
    }
}
