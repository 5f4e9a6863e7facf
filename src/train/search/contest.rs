//! The ground that every candidate competes on.

use super::candidate::Candidate;
use super::folds::{Fold, Part};
use super::layout::Layout;
use super::pace::Meter;
use super::score::{Score, Trial};
use super::settings::SearchSettings;
use crate::model::{Form, Lags, Model};
use crate::train::samples::Samples;

/// Steps in the multi-step error, where the log is long enough.
const HORIZON: usize = 20;
/// The lags tried for states and inputs together, and then for the inputs alone, to cover dead time.
const LAGS: [usize; 6] = [1, 2, 3, 5, 8, 12];
const DEAD_TIMES: [usize; 3] = [12, 24, 40];
/// The most lags of the states that go with a dead time, or that lifting starts from.
pub(super) const FEW_LAGS: usize = 3;
/// The most entries of z for the states' samples, and for the inputs'.
const MAX_ENTRIES: [usize; 2] = [24, 48];
/// An ARX model needs this many pairs for each coefficient of a state.
const PAIRS_PER_TERM: usize = 6;
/// The most columns of [A B] in a bilinear candidate that was not asked for.
const MAX_BILINEAR_TERMS: usize = 120;

pub(super) struct Contest {
    pub samples: Samples,
    pub settings: SearchSettings,
    pub whole: Part,
    pub trial: Trial,
    pub folds: Vec<Fold>,
    /// The lags that the log is long enough for, smallest first.
    pub ladder: Vec<Lags>,
    pub meter: Meter,
    /// The score of staying put.
    pub still: Score,
    /// Everything that has been judged.
    pub candidates: Vec<Candidate>,
}

impl Contest {
    pub fn new(samples: Samples, settings: SearchSettings, meter: Meter) -> Self {
        let whole = Part::whole(&samples);
        let (pairs, length) = (whole.pairs(), whole.usual_length());
        let fits = |lags: &Lags| {
            let layout = Layout::arx(&samples, *lags);
            *lags == Lags::PRESENT
                || (lags.states * layout.states <= MAX_ENTRIES[0].max(2 * layout.states)
                    && lags.inputs * layout.inputs <= MAX_ENTRIES[1]
                    && lags.reach() <= (length / 4).min(pairs / 8)
                    && layout.regressors() * PAIRS_PER_TERM <= pairs)
        };
        let has_inputs = !samples.input_columns.is_empty();
        let paired = LAGS.map(|lags| Lags::new(lags, lags));
        let delayed = DEAD_TIMES
            .into_iter()
            .flat_map(|inputs| (1..=FEW_LAGS).map(move |states| Lags::new(states, inputs)));
        let mut ladder: Vec<Lags> = match settings.lags {
            Some(lags) => vec![lags],
            None => paired.into_iter().chain(delayed.filter(|_| has_inputs)).filter(fits).collect(),
        };
        ladder.iter_mut().filter(|_| !has_inputs).for_each(|lags| lags.inputs = 1);
        let lead = ladder.iter().map(|lags| lags.reach()).max().unwrap_or(0);
        let trial = Trial { lead, horizon: HORIZON.min((length - lead) / 2).min(pairs / 8).max(1) };
        let folds = whole.folds(trial.lead, trial.horizon);
        let mut contest = Self {
            samples,
            settings,
            whole,
            trial,
            folds,
            ladder,
            meter,
            still: Score::default(),
            candidates: Vec::new(),
        };
        contest.still = contest.score(|_| None);
        contest
    }

    /// The score of a model for each fold's training data.
    pub fn score(&self, model: impl Fn(&Part) -> Option<Model>) -> Score {
        let errors =
            |fold: &Fold| self.trial.errors(model(&fold.training).as_ref(), &self.samples, &fold.validation);
        Score(self.folds.iter().map(errors).collect())
    }

    /// Adds a model's errors on the next fold to its candidate's score.
    pub fn judge(&self, candidate: &mut Candidate, model: &Model) {
        let fold = &self.folds[candidate.score.0.len()];
        candidate.score.0.push(self.trial.errors(Some(model), &self.samples, &fold.validation));
    }

    /// Whether the settings allow it and, if it is bilinear and was not asked for, it is small enough.
    pub fn admits(&self, layout: Layout) -> bool {
        let is_affordable = layout.inputs > 0 && layout.regressors() <= MAX_BILINEAR_TERMS;
        self.settings.allows(layout)
            && (layout.form == Form::Linear || self.settings.form.is_some() || is_affordable)
    }
}
