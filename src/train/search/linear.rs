//! The candidates without ψ: which lags, and which way of fitting them.

use super::arx::Arx;
use super::candidate::{Candidate, Method};
use super::contest::Contest;
use super::folds::Part;
use super::layout::Layout;
use super::pace::pause;
use super::refine::{Windows, refined};
use super::score::{AHEAD, FREE, ONE_STEP};
use crate::model::{Form, Lags};

/// An error below this share of the states' change is the rounding of the log.
const EXACT: f64 = 1e-3;
/// A simpler model wins if it loses no more log error than the first of these, or than the doubt
/// about that loss, up to the second.
const LOSSES: [f64; 2] = [0.02, 0.1];
/// A fit to many steps also absorbs the slow disturbances of its log, so it must gain this much.
const REFINING_GAIN: f64 = 0.05;
/// More lags are not refined once so many rungs of the ladder in a row have gained nothing.
const PATIENCE: usize = 3;

fn least_squares(contest: &Contest, layout: Layout) -> Candidate {
    let score = contest.score(|part| Some(Arx::fit(layout, &contest.samples, part).model()));
    Candidate { layout, method: Method::LeastSquares, score }
}

fn is_exact(contest: &Contest, Candidate { layout, score, .. }: &Candidate) -> bool {
    let share = |measure| score.shares(&contest.still, measure).into_iter().fold(0.0, f64::max);
    // Enough lags predict one step of anything smooth, so they must also hold up for longer.
    share(ONE_STEP) < EXACT
        && (layout.lags == Lags::PRESENT || (share(AHEAD) < EXACT && share(FREE) < 10.0 * EXACT))
}

/// Enters plain least squares on each rung of the ladder. Stops at one that leaves nothing to explain,
/// and returns that.
pub(super) async fn enter_plain(contest: &mut Contest) -> Option<Candidate> {
    let linear = contest.ladder.iter().map(|&lags| Layout::arx(&contest.samples, lags));
    let bilinear = Layout { form: Form::Bilinear, ..Layout::arx(&contest.samples, contest.ladder[0]) };
    for layout in linear.chain(contest.admits(bilinear).then_some(bilinear)).collect::<Vec<_>>() {
        contest.meter.name(format!("plain ARX, {}", layout.lags));
        pause().await;
        let candidate = least_squares(contest, layout);
        contest.candidates.push(candidate.clone());
        if contest.admits(layout) && is_exact(contest, &candidate) {
            return Some(if contest.settings.lags.is_some() { candidate } else { pared(contest, candidate) });
        }
    }
    None
}

/// Drops the lags that an exact model can do without, as they add poles that the plant does not have.
fn pared(contest: &Contest, mut exact: Candidate) -> Candidate {
    for (states, inputs) in [(1, 0), (0, 1)] {
        while let Lags { states: states @ 1.., inputs: inputs @ 1.. } =
            Lags::new(exact.layout.lags.states - states, exact.layout.lags.inputs - inputs)
            && let fewer = least_squares(contest, Layout { lags: Lags::new(states, inputs), ..exact.layout })
            && is_exact(contest, &fewer)
        {
            exact = fewer;
        }
    }
    exact
}

/// Each stage of the stable ARX fit, up to `last`. A model too large to refine has only the first.
pub(super) async fn stages(contest: &Contest, lags: Lags, last: Method, part: &Part) -> Vec<(Method, Arx)> {
    let (samples, layout) = (&contest.samples, Layout::arx(&contest.samples, lags));
    let mut arx = Arx::fit(layout, samples, part).stabilised(samples, part);
    let mut stages = vec![(Method::Stabilised, arx.clone())];
    if let Some(windows) = Windows::of(layout, part, contest.trial.horizon) {
        for (kinds, method) in
            (1..).zip([Method::ShortWindows, Method::LongWindows]).filter(|&(_, method)| method <= last)
        {
            arx = refined(arx, &windows[..kinds], samples).await;
            stages.push((method, arx.clone()));
        }
    }
    stages
}

/// Enters the stable ARX models, and returns the simplest that comes close to the best.
pub(super) async fn best_stable(contest: &mut Contest, progress: f64) -> Candidate {
    let (first, mut misses) = (contest.candidates.len(), 0);
    let mut best: Option<Candidate> = None;
    let delay = best_delay(contest);
    for lags in contest.ladder.clone() {
        contest.meter.advance(progress / contest.ladder.len() as f64);
        let is_wanted = if lags.inputs > lags.states { Some(lags) == delay } else { misses < PATIENCE };
        if best.is_some() && !is_wanted {
            continue;
        }
        contest.meter.name(format!("ARX, {lags}"));
        let mut entered: Vec<Candidate> = Vec::new();
        for fold in &contest.folds {
            pause().await;
            for (stage, (method, arx)) in
                stages(contest, lags, Method::LongWindows, &fold.training).await.into_iter().enumerate()
            {
                entered.extend((stage == entered.len()).then(|| Candidate::new(arx.layout, method)));
                contest.judge(&mut entered[stage], &arx.model());
            }
        }
        misses += 1;
        for candidate in entered {
            if best.as_ref().is_none_or(|best| candidate.score.gain(&best.score).mean > 0.0) {
                (best, misses) = (Some(candidate.clone()), 0);
            }
            contest.candidates.push(candidate);
        }
    }
    let best = best.expect("the ladder has a first rung");
    let is_close = |candidate: &&Candidate| {
        let loss = best.score.gain(&candidate.score);
        loss.mean <= loss.doubt.clamp(LOSSES[0], LOSSES[1])
    };
    let close = contest.candidates[first..].iter().filter(is_close);
    let chosen =
        close.min_by_key(|candidate| (candidate.layout.regressors(), candidate.method)).unwrap_or(&best);
    let mut stages =
        contest.candidates[first..].iter().filter(|stage| stage.layout.lags == chosen.layout.lags);
    stages.find(|stage| chosen.score.gain(&stage.score).mean < REFINING_GAIN).unwrap_or(chosen).clone()
}

/// The lags with a dead time that did best under least squares, at one step and at the horizon.
fn best_delay(contest: &Contest) -> Option<Lags> {
    let delayed = contest
        .candidates
        .iter()
        .filter(|candidate| candidate.layout.lags.inputs > candidate.layout.lags.states);
    let is_better = |own: &Candidate, other: &Candidate| {
        own.score.ratio(&other.score, ONE_STEP) * own.score.ratio(&other.score, AHEAD) < 1.0 - LOSSES[0]
    };
    Some(delayed.reduce(|best, other| if is_better(other, best) { other } else { best })?.layout.lags)
}
