//! The order in which the candidates enter, and who wins.

use super::arx::Arx;
use super::candidate::{Candidate, Method};
use super::contest::Contest;
use super::layout::Layout;
use super::race::{self, LIFT_GAIN};
use super::score::{AHEAD, ONE_STEP};
use super::stability::{Stability, TOLERATED};
use super::{linear, paper};
use crate::error::{Error, Result};
use crate::model::{Form, Lags, Model};

/// A model without lags whose error at the horizon is below this share of the states' change has the
/// whole state. Lags would only differentiate it, which magnifies a controller's sensor noise.
const WHOLE_STATE: f64 = 0.02;
/// So has one with positions and their velocities, if it explains each state's next step but for this share.
const WHOLE_STEP: f64 = 0.5;
/// A model that may be unstable must cut the best stable one's error to this share.
const UNSTABLE_SHARES: [f64; 2] = [0.5, 0.8];
/// So many episodes of one length are a designed experiment, most often a simulated one, which is what
/// the paper's network was made for. There it wins if its short trial comes within these factors of
/// the best other candidate at the horizon: one without lags, or one with. Lags that were fitted
/// without noise predict a little better, and control far worse.
const MANY_EPISODES: usize = 20;
const ALLOWANCES: [f64; 2] = [1.1, 2.0];
/// Shares of the progress: the paper's network, ARX, lifting, and the last fit.
const SHARES: [f64; 4] = [0.1, 0.2, 0.45, 0.25];

/// The winner, and its model of the whole log.
pub(super) async fn decide(contest: &mut Contest) -> Result<(Candidate, Model)> {
    if let Some(exact) = linear::enter_plain(contest).await {
        let model = Arx::fit(exact.layout, &contest.samples, &contest.whole).model();
        return Ok((exact, model));
    }
    contest.samples.round();
    let paper = paper::enter(contest, SHARES[0]).await;
    if paper.as_ref().is_some_and(|paper| has_whole_state(contest, paper)) {
        contest.ladder.truncate(1);
    }
    contest.meter.reach(SHARES[0]);

    // Each later entry has beaten those before it. If its last fit fails, the one before steps in.
    let mut ranking = vec![linear::best_stable(contest, SHARES[1]).await];
    ranking.extend(race::best_lifted(contest, &ranking[0], SHARES[2]).await);
    ranking.extend(unstable_arx(contest, &ranking[ranking.len() - 1]));
    ranking.extend(paper.filter(|paper| paper_wins(contest, paper, &ranking[ranking.len() - 1])));
    contest.meter.reach(1.0 - SHARES[3]);
    for candidate in ranking.into_iter().rev().filter(|candidate| contest.settings.allows(candidate.layout)) {
        contest.meter.name(format!("{candidate}, on the whole log"));
        if let Some(model) = refit(contest, &candidate).await {
            return Ok((candidate, model));
        }
    }
    Err(Error::Training("no stable model has this form and these observables; leave them open".into()))
}

fn has_whole_state(contest: &Contest, paper: &Candidate) -> bool {
    let explains_steps = paper.score.shares(&contest.still, ONE_STEP).iter().all(|&share| share < WHOLE_STEP);
    paper.score.share(&contest.still, AHEAD) < WHOLE_STATE
        || (explains_steps && contest.samples.has_velocity())
}

async fn refit(contest: &Contest, candidate: &Candidate) -> Option<Model> {
    match candidate.method {
        Method::LeastSquares => Some(Arx::fit(candidate.layout, &contest.samples, &contest.whole).model()),
        Method::Adam => race::refit(contest, candidate.layout, SHARES[3]).await,
        Method::Paper { is_stable } => paper::refit(contest, is_stable, SHARES[3]).await,
        method => Some(
            linear::stages(contest, candidate.layout.lags, method, &contest.whole).await.pop()?.1.model(),
        ),
    }
}

fn paper_wins(contest: &Contest, paper: &Candidate, rival: &Candidate) -> bool {
    let ratio = paper.score.ratio(&rival.score, AHEAD);
    let length = contest.whole.usual_length();
    let is_designed =
        contest.samples.training.iter().filter(|run| run.len() == length).count() >= MANY_EPISODES;
    match (paper.method, rival.method) {
        _ if !contest.settings.allows(rival.layout) => true,
        _ if is_designed && ratio < ALLOWANCES[usize::from(rival.layout.lags != Lags::PRESENT)] => true,
        (_, Method::LeastSquares) => ratio < 1.0,
        (Method::Paper { is_stable: true }, _) => paper.score.gain(&rival.score).mean >= LIFT_GAIN,
        _ => ratio < UNSTABLE_SHARES[1],
    }
}

/// Plain least squares, if the plant is so unstable that no stable model comes near it.
fn unstable_arx(contest: &Contest, stable: &Candidate) -> Option<Candidate> {
    let plain = contest.candidates.iter().filter(|Candidate { layout, method, .. }| {
        *method == Method::LeastSquares
            && layout.form == Form::Linear
            && contest.ladder.contains(&layout.lags)
    });
    let plain = plain.reduce(|best, other| {
        if other.score.ratio(&best.score, ONE_STEP) < UNSTABLE_SHARES[1] { other } else { best }
    })?;
    let growth = growth_of(contest, plain.layout.lags);
    // Over much more than its time of growth, even the true model only magnifies the noise.
    let measure = if growth * contest.trial.horizon as f64 > 2.0 { ONE_STEP } else { AHEAD };
    let is_stable_arx =
        |other: &&Candidate| (Method::Stabilised..=Method::LongWindows).contains(&other.method);
    let mut rivals = contest.candidates.iter().filter(is_stable_arx).chain([stable]);
    let wins = rivals.all(|rival| plain.score.ratio(&rival.score, measure) < UNSTABLE_SHARES[0]);
    (growth > TOLERATED && wins).then(|| plain.clone())
}

fn growth_of(contest: &Contest, lags: Lags) -> f64 {
    let layout = Layout::arx(&contest.samples, lags);
    Stability::new(layout, &contest.samples)
        .worst(&Arx::fit(layout, &contest.samples, &contest.whole).change)
        .1
}
