//! The candidates that are grown from ARX by lifting. They are slow to train, so each is judged
//! after a short training, and those that fall behind on the first folds drop out.

use super::arx::Arx;
use super::candidate::{Candidate, Method};
use super::contest::{Contest, FEW_LAGS};
use super::folds::Part;
use super::layout::Layout;
use super::lift::Lift;
use super::linear::stages;
use super::pace::pause;
use super::score::Score;
use crate::model::{Form, Lags, Model};

const OBSERVABLES: usize = 8;
/// Batches on a fold, and on the whole log.
const TRIAL_BATCHES: usize = 700;
const BATCHES: usize = 2400;
/// The model is taken this often, so that one is at hand if the last cannot be made stable.
const CHECKPOINTS: usize = 4;
/// The most entries of D in a candidate that was not asked for.
const MAX_ENTRIES: usize = 2500;
/// What a candidate must gain in log error: for being lifted, for being bilinear, and for all its lags.
pub(super) const LIFT_GAIN: f64 = 0.10;
const BILINEAR_GAIN: f64 = 0.05;
const LAG_GAIN: f64 = 0.03;
/// After this many folds, only so many candidates go on, and only if they are within this of both
/// the leader and what they must gain.
const FIRST_FOLDS: usize = 2;
const FINALISTS: usize = 2;
const REACH: f64 = 0.2;

struct Runner {
    candidate: Candidate,
    /// What it must gain, beyond `LIFT_GAIN`.
    handicap: f64,
}

impl Runner {
    fn gain(&self, rival: &Score) -> f64 {
        self.candidate.score.forgiving_gain(rival) - self.handicap
    }
}

fn runners(contest: &Contest, linear: Layout) -> Vec<Runner> {
    // ψ carries memory of its own, so it may do with few lags.
    let all = linear.lags;
    let few = contest.settings.lags.unwrap_or(Lags::new(all.states.min(FEW_LAGS), all.inputs.min(FEW_LAGS)));
    let observables = contest.settings.observables.unwrap_or(OBSERVABLES);
    let mut runners = Vec::new();
    for (lags, for_lags) in std::iter::once((few, 0.0)).chain((few != all).then_some((all, LAG_GAIN))) {
        for (form, for_form) in [(Form::Linear, 0.0), (Form::Bilinear, BILINEAR_GAIN)] {
            let layout = Layout { form, observables, lags, ..linear };
            let is_worth_it = contest.folds.len() > 1 && layout.moving() * layout.regressors() <= MAX_ENTRIES;
            let is_arx = observables == 0 && form == Form::Linear;
            if contest.admits(layout) && !is_arx && (is_worth_it || (lags == few && !contest.admits(linear)))
            {
                runners.push(Runner {
                    candidate: Candidate::new(layout, Method::Adam),
                    handicap: for_lags + for_form,
                });
            }
        }
    }
    runners
}

/// Enters the lifted candidates. Returns one that clearly beats `linear`, or that the settings call for.
pub(super) async fn best_lifted(
    contest: &mut Contest,
    linear: &Candidate,
    progress: f64,
) -> Option<Candidate> {
    let (mut runners, rival) = (runners(contest, linear.layout), &linear.score);
    let needed = if contest.admits(linear.layout) { LIFT_GAIN } else { f64::NEG_INFINITY };
    let mut dropped = Vec::new();
    for (index, fold) in contest.folds.iter().enumerate() {
        if index == FIRST_FOLDS {
            let bar = runners.first().map_or(needed, |leader| leader.gain(rival).max(needed)) - REACH;
            let finalists = runners.iter().take(FINALISTS).filter(|runner| runner.gain(rival) >= bar).count();
            dropped = runners.split_off(finalists);
        }
        let (mut start, share) = (None::<Arx>, progress / (contest.folds.len() * runners.len()) as f64);
        runners.sort_by_cached_key(|runner| runner.candidate.layout.lags.reach());
        for Runner { candidate, .. } in &mut runners {
            contest.meter.name(candidate.to_string());
            let arx = match start.take().filter(|arx| arx.layout.lags == candidate.layout.lags) {
                Some(arx) => arx,
                None => first_model(contest, candidate.layout.lags, &fold.training).await,
            };
            if let Some(model) =
                train(contest, &arx, candidate.layout, &fold.training, TRIAL_BATCHES, share).await
            {
                contest.judge(candidate, &model);
            }
            start = Some(arx);
        }
        runners.retain(|runner| runner.candidate.score.0.len() > index);
        // The best first, to a billionth.
        runners.sort_by_cached_key(|runner| (-1e9 * runner.gain(rival)) as i64);
    }
    contest.candidates.extend(runners.iter().chain(&dropped).map(|runner| runner.candidate.clone()));
    runners
        .into_iter()
        .next()
        .map(|leader| leader.candidate)
        .filter(|leader| leader.score.forgiving_gain(rival) >= needed)
}

/// A lifted model of the whole log, unless it came out worse than it began and need not be lifted.
pub(super) async fn refit(contest: &Contest, layout: Layout, progress: f64) -> Option<Model> {
    let arx = first_model(contest, layout.lags, &contest.whole).await;
    let model = train(contest, &arx, layout, &contest.whole, BATCHES, progress).await?;
    let [own, first] = [&model, &arx.model()]
        .map(|model| Score(vec![contest.trial.errors(Some(model), &contest.samples, &contest.whole)]));
    (own.gain(&first).mean > 0.0 || !contest.admits(arx.layout)).then_some(model)
}

async fn first_model(contest: &Contest, lags: Lags, part: &Part) -> Arx {
    stages(contest, lags, Method::LongWindows, part).await.pop().expect("there is always a first stage").1
}

/// The last checkpoint that is stable.
async fn train(
    contest: &Contest,
    arx: &Arx,
    layout: Layout,
    part: &Part,
    batches: usize,
    progress: f64,
) -> Option<Model> {
    let mut lift =
        Lift::new(arx, layout, &contest.samples, part, contest.trial.horizon, contest.settings.seed);
    let mut model = None;
    for batch in 1..=batches {
        pause().await;
        lift.step(batches);
        contest.meter.advance(progress / batches as f64);
        if batch % (batches / CHECKPOINTS) == 0 {
            model = lift.model().or(model);
        }
    }
    model
}
