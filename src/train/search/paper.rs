//! The paper's own network as a candidate: no lags, and ψ of the present state. It suits a log that
//! holds the whole state.

use super::candidate::{Candidate, Method};
use super::contest::Contest;
use super::folds::Part;
use super::layout::Layout;
use super::pace::pause;
use super::score::AHEAD;
use super::stability::Stability;
use crate::math::LeastSquares;
use crate::model::{Lags, Model};
use crate::train::forecast::Forecaster;
use crate::train::samples::Split;
use crate::train::{TrainSettings, Trainer};

/// To be judged, it is trained on one fold, for this much less than its usual time.
const TRIAL_SHORTENING: usize = 4;
/// The most pairs that it is trained on, and the most behind the measure of a change to it.
const MAX_PAIRS: usize = 300_000;
const METRIC_PAIRS: usize = 4000;
/// It is made stable unless that multiplies its error at the horizon by more than this.
const STABILITY_COST: f64 = 1.15;

/// Enters it, if the log could hold the whole state of anything but a first-order system.
pub(super) async fn enter(contest: &mut Contest, progress: f64) -> Option<Candidate> {
    if contest.samples.state_columns.len() < 2
        || contest.ladder[0] != Lags::PRESENT
        || contest.settings.observables == Some(0)
        || contest.folds.len() < 2
    {
        return None;
    }
    contest.meter.name("the paper's network".into());
    let (model, stable) = train(contest, &contest.folds[0].training, TRIAL_SHORTENING, progress).await?;
    let judged = |model: &Model, method| {
        let mut candidate = Candidate::new(layout_of(contest, model), method);
        contest.judge(&mut candidate, model);
        candidate
    };
    let free = judged(&model, Method::Paper { is_stable: false });
    let stable = stable.map(|model| judged(&model, Method::Paper { is_stable: true }));
    let candidate =
        stable.filter(|stable| stable.score.ratio(&free.score, AHEAD) <= STABILITY_COST).unwrap_or(free);
    contest.candidates.push(candidate.clone());
    Some(candidate)
}

/// Its model of the whole log.
pub(super) async fn refit(contest: &Contest, is_stable: bool, progress: f64) -> Option<Model> {
    let (model, stable) = train(contest, &contest.whole, 1, progress).await?;
    if is_stable { stable } else { Some(model) }
}

/// The model as it comes, and the nearest stable one if that can be found.
async fn train(
    contest: &Contest,
    part: &Part,
    shortening: usize,
    progress: f64,
) -> Option<(Model, Option<Model>)> {
    let data = part.dataset(&contest.samples, MAX_PAIRS);
    let mut settings =
        TrainSettings::for_log(&data, contest.settings.form, contest.settings.observables).ok()?;
    (settings.seed, settings.epochs) = (contest.settings.seed, settings.epochs.div_ceil(shortening));
    let (mut trainer, mut fraction) = (Trainer::with_split(data, settings, Split::None).ok()?, 0.0);
    while let reached = trainer.advance(1).ok()?
        && !reached.done
    {
        contest
            .meter
            .advance(progress * (reached.fraction - std::mem::replace(&mut fraction, reached.fraction)));
        pause().await;
    }
    let model = trainer.finish().ok()?;
    let stable = stabilised(contest, part, model.clone());
    Some((model, stable))
}

fn layout_of(contest: &Contest, model: &Model) -> Layout {
    Layout {
        observables: model.lifting.outputs(),
        form: model.dynamics.form,
        ..Layout::arx(&contest.samples, Lags::PRESENT)
    }
}

fn stabilised(contest: &Contest, part: &Part, mut model: Model) -> Option<Model> {
    let (samples, layout) = (&contest.samples, layout_of(contest, &model));
    let rows = part.starts(0, 1).spread(METRIC_PAIRS);
    let mut moments = LeastSquares::new(&vec![0.0; layout.regressors()], 0, rows.len());
    let (mut lifter, mut u, mut regressor) =
        (Forecaster::of(&model), vec![0.0; layout.inputs], vec![0.0; layout.regressors()]);
    for row in rows {
        model.standardise_input(samples.input(row), &mut u);
        layout.form.regressor(lifter.start(&samples.states, &samples.inputs, row), &u, &mut regressor);
        moments.add(&regressor, &[]);
    }
    let variances: Vec<f64> = model.increment_scale[1..].iter().map(|scale| scale * scale).collect();
    let change =
        Stability::new(layout, samples).nearest(layout.change_of(&model), &moments.root(), &variances)?;
    model.dynamics = layout.model(&change, model.lifting.clone()).dynamics;
    Some(model)
}
