//! Parts of a log, and the windows of steps in them.

use std::ops::Range;

use crate::data::{Dataset, Episode};
use crate::math::Random;
use crate::train::samples::Samples;

const FOLDS: usize = 4;
/// Longer runs are cut up, so that a part of them can be taken from all over.
const LONGEST_EPISODE: usize = 5000;
/// A log with fewer pairs is judged on the rows that it was fitted to.
const LEAST_PAIRS: usize = 40;

/// Unbroken runs of rows that each start a pair, with the first row of each one's episode.
#[derive(Clone, Debug, Default)]
pub(super) struct Part(Vec<(Range<usize>, usize)>);

/// What a candidate is fitted to, and what it is then judged on.
#[derive(Clone, Debug)]
pub(super) struct Fold {
    pub training: Part,
    pub validation: Part,
}

impl Part {
    pub fn whole(samples: &Samples) -> Self {
        Self(samples.training.iter().map(|run| (run.clone(), run.start)).collect())
    }

    pub fn pairs(&self) -> usize {
        self.0.iter().map(|(run, _)| run.len()).sum()
    }

    /// Its runs as episodes, up to about `most` pairs, in standardised units.
    pub fn dataset(&self, samples: &Samples, most: usize) -> Dataset {
        let (n, m) = (samples.state_columns.len(), samples.input_columns.len());
        let episodes = self.long_windows(0, LONGEST_EPISODE, 1, most).into_iter().map(|run| Episode {
            states: samples.states[run.start * n..(run.end + 1) * n].to_vec(),
            inputs: samples.inputs[run.start * m..run.end * m].to_vec(),
        });
        let (state_names, input_names) = (vec![String::new(); n], vec![String::new(); m]);
        Dataset { step: samples.step, state_names, input_names, episodes: episodes.collect() }
    }

    /// The length of the run that a middling row lies in.
    pub fn usual_length(&self) -> usize {
        let mut lengths: Vec<usize> = self.0.iter().map(|(run, _)| run.len()).collect();
        lengths.sort_unstable();
        let (mut seen, half) = (0, self.pairs().div_ceil(2));
        let reaches_half = |length: &usize| {
            seen += length;
            seen >= half
        };
        lengths.into_iter().find(reaches_half).unwrap_or(0)
    }

    /// Each quarter in turn, starting with the last, as the validation data, if both sides have a window of this size.
    pub fn folds(&self, lead: usize, steps: usize) -> Vec<Fold> {
        let pairs = self.pairs();
        let quarters = [3, 1, 2, 0]
            .into_iter()
            .map(|fold| self.without(fold * pairs / FOLDS..(fold + 1) * pairs / FOLDS));
        let has_window = |part: &Part| part.starts(lead, steps).count() > 0;
        let folds: Vec<Fold> =
            quarters.filter(|fold| has_window(&fold.training) && has_window(&fold.validation)).collect();
        if pairs < LEAST_PAIRS || folds.is_empty() {
            return vec![Fold { training: self.clone(), validation: self.clone() }];
        }
        folds
    }

    fn without(&self, kept: Range<usize>) -> Fold {
        let (mut fold, mut seen) = (Fold { training: Part::default(), validation: Part::default() }, 0);
        for (run, origin) in &self.0 {
            let [from, to] =
                [kept.start, kept.end].map(|pair| run.start + pair.saturating_sub(seen).min(run.len()));
            let piece = |rows: Range<usize>| (!rows.is_empty()).then_some((rows, *origin));
            fold.training.0.extend([run.start..from, to..run.end].into_iter().filter_map(piece));
            fold.validation.0.extend(piece(from..to));
            seen += run.len();
        }
        fold
    }

    /// The runs, less the rows that have fewer than `lead` rows of their episode before them.
    fn runs(&self, lead: usize) -> impl Iterator<Item = Range<usize>> {
        self.0
            .iter()
            .map(move |(run, origin)| run.start.max(origin + lead)..run.end)
            .filter(|run| !run.is_empty())
    }

    /// The rows that have `lead` rows before them, and `steps` steps after.
    pub fn starts(&self, lead: usize, steps: usize) -> Starts {
        let mut count = 0;
        let runs = self.runs(lead).filter(|run| run.len() >= steps).map(|run| {
            count += run.len() + 1 - steps;
            (count, run.end + 1 - steps)
        });
        Starts(runs.collect())
    }

    /// Windows of up to `length` steps, with about `most` steps in all. Each row lies in up to
    /// `overlap` of them, so that no single start decides the result.
    pub fn long_windows(&self, lead: usize, length: usize, overlap: usize, most: usize) -> Vec<Range<usize>> {
        let windows_in = |run: Range<usize>| {
            let spacing = length.min(run.len()).div_ceil(overlap);
            run.clone().step_by(spacing).map(move |start| start..run.end.min(start + length))
        };
        let windows: Vec<Range<usize>> = self.runs(lead).flat_map(windows_in).collect();
        let stride = windows.iter().map(Range::len).sum::<usize>().div_ceil(most).max(1);
        windows.into_iter().step_by(stride).collect()
    }
}

/// A set of rows: for each run of them, how many there are up to its end, and that end.
#[derive(Clone, Debug)]
pub(super) struct Starts(Vec<(usize, usize)>);

impl Starts {
    pub fn count(&self) -> usize {
        self.0.last().map_or(0, |&(count, _)| count)
    }

    fn row(&self, index: usize) -> usize {
        let (count, end) = self.0[self.0.partition_point(|&(count, _)| count <= index)];
        end - (count - index)
    }

    /// A random row. The ends of a run lie in few windows, so a window
    /// that would overhang them by up to `overhang` steps is moved inside.
    pub fn draw(&self, overhang: usize, random: &mut Random) -> usize {
        let index = random.below(self.count());
        let run = self.0.partition_point(|&(count, _)| count <= index);
        let (count, end) = self.0[run];
        let rows = count - run.checked_sub(1).map_or(0, |earlier| self.0[earlier].0);
        let overhang = overhang.min(rows / 2);
        end - rows + random.below(rows + 2 * overhang).saturating_sub(overhang).min(rows - 1)
    }

    /// Up to `most` rows from all over the set. Their spacing is uneven, so that it cannot fall in
    /// step with a periodic input.
    pub fn spread(&self, most: usize) -> Vec<usize> {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        let spacing = self.count() as f64 / most as f64;
        let index = |at: usize| match spacing > 1.0 {
            true => ((at as f64 + (at as f64 * GOLDEN).fract()) * spacing) as usize,
            false => at,
        };
        (0..most.min(self.count())).map(|at| self.row(index(at).min(self.count() - 1))).collect()
    }
}
