//! The outcome of a search: the model, and how the candidates compared.

use super::candidate::{Candidate, Method};
use super::contest::Contest;
use super::layout::Layout;
use super::score::{AHEAD, FREE, ONE_STEP, Score};
use super::stability::{Stability, TOLERATED};
use crate::error::{Error, Result};
use crate::io::number::short;
use crate::io::table::{Table, steps};
use crate::model::{Column, Form, Model, Provenance};
use crate::train::forecast::{Forecaster, MeanSquares};

/// The most pairs behind the size of z's increments.
const INCREMENT_PAIRS: usize = 4000;
/// Errors beyond this many times the plain fit's are shown as divergence.
const DIVERGED: f64 = 1000.0;

/// What a [`Search`](super::Search) found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Selection {
    /// The winner, fitted to the whole log.
    pub model: Model,
    /// What kind of model won, such as `lifted bilinear, 3 lags`.
    pub winner: String,
    /// The best candidate of each kind, beside staying put. `None` if the settings left no choice.
    pub table: Option<Table>,
    /// How good the winner is on the validation data, in a sentence or two.
    pub verdict: String,
}

impl Selection {
    pub(super) fn new(contest: &Contest, winner: &Candidate, model: Model) -> Result<Self> {
        let still = &contest.still;
        let mut leaders: Vec<&Candidate> = Vec::new();
        for candidate in &contest.candidates {
            match leaders.iter_mut().find(|leader| kind(leader) == kind(candidate)) {
                Some(leader) if candidate.score.gain(&leader.score).mean > 0.0 => *leader = candidate,
                Some(_) => {}
                None => leaders.push(candidate),
            }
        }
        let plain = if winner.method == Method::LeastSquares && winner.layout.form == Form::Linear {
            winner
        } else {
            leaders[0]
        };
        let row = |name: String, score: &Score| {
            let ratios = [AHEAD, FREE].map(|measure| score.ratio(&plain.score, measure));
            let cells = ratios
                .map(|ratio| if ratio < DIVERGED { short(ratio, 2) } else { format!("over {DIVERGED}") });
            [&[name], &cells[..], &[score.0.len().to_string()]].concat()
        };
        let rows = leaders.iter().map(|leader| match kind(leader) == kind(winner) {
            true => row(format!("{winner} (chosen)"), &winner.score),
            false => row(leader.to_string(), &leader.score),
        });
        let table = Table {
            title: "Validation error, as a multiple of plain ARX's".into(),
            header: vec!["candidate".into(), steps(contest.trial.horizon), "free run".into(), "folds".into()],
            rows: std::iter::once(row("stays put".into(), still)).chain(rows).collect(),
        };
        let shares = [AHEAD, FREE].map(|measure| winner.score.typical_share(still, measure));
        let mut verdict = crate::train::quality(shares, contest.trial.horizon);
        if grows(contest, &model) {
            verdict +=
                " It is unstable, as the stable models predicted worse, so a long free run will diverge.";
        }
        let model = in_units(model, contest, winner.score.share(still, ONE_STEP))?;
        Ok(Self { model, winner: winner.to_string(), table: Some(table), verdict })
    }
}

fn kind(candidate: &Candidate) -> (Method, Form, bool) {
    (candidate.method, candidate.layout.form, candidate.layout.observables > 0)
}

/// Whether the model's free response grows noticeably within an episode, at the mean input.
fn grows(contest: &Contest, model: &Model) -> bool {
    let layout = Layout { observables: model.lifting.outputs(), ..Layout::arx(&contest.samples, model.lags) };
    let growth = Stability::new(layout, &contest.samples).worst(&layout.change_of(model)).1;
    growth > TOLERATED && growth * contest.whole.usual_length() as f64 > 0.1
}

/// Gives a model of the standardised samples the log's names and units.
fn in_units(mut model: Model, contest: &Contest, validation_error: f64) -> Result<Model> {
    let samples = &contest.samples;
    let (mut forecaster, mut increments) = (Forecaster::of(&model), MeanSquares::new(model.lifted_size()));
    for row in contest.whole.starts(model.lags.reach(), 1).spread(INCREMENT_PAIRS) {
        let now = forecaster.start(&samples.states, &samples.inputs, row).to_vec();
        increments.add(forecaster.start(&samples.states, &samples.inputs, row + 1), &now);
    }
    model.increment_scale = increments.means().into_iter().map(f64::sqrt).collect();
    let columns = samples.state_columns.iter().chain(&samples.input_columns);
    for (own, log) in model.states.iter_mut().chain(&mut model.inputs).zip(columns) {
        *own = Column { name: log.name.clone(), mean: log.restore(own.mean), scale: log.scale * own.scale };
    }
    model.region = samples.region(&(0..samples.states.len() / model.states.len()).collect::<Vec<_>>());
    (model.step, model.least_version) = (samples.step, 2);
    model.provenance =
        Provenance { plant: None, recipe: "log".into(), seed: contest.settings.seed, validation_error };
    model.validated().map_err(|cause| Error::Training(cause.to_string()))
}
