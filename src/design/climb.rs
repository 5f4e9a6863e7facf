//! The order of the trials: a coarse scan, then one knob at a time.
//!
//! The search is written as if every trial were at hand. It is replayed from the start after each, and stops
//! at the first that is not. So it can run in slices, and needs no state but the outcomes.

use super::knobs::Knobs;
use super::trial::Outcome;

/// A cost that leaves no reason to look at longer horizons, or at another model.
const GOOD: f64 = 0.004;
/// A knob is turned for a cost of this share of the best. Another model has to do better than that.
const GAIN: f64 = 0.95;
const MODEL_GAIN: f64 = 0.8;
/// The work that may go into improving a good result. A worse one is worth more: each cost below has its factor.
pub(super) const POLISH_WORK: f64 = 7e8;
const PATIENCE: [(f64, f64); 3] = [(GOOD, 1.0), (0.015, 2.5), (0.1, 6.0)];
const MOST_PATIENCE: f64 = 12.0;

const SCANNED_HORIZONS: [i32; 4] = [1, 3, 5, 7];
const LONG: i32 = 5;
/// Smoothness, guidance and terminal weight. The last set is for long horizons only: on a short one, a heavy
/// terminal weight tracks well and recovers badly from a shove.
const SCANNED_WEIGHTS: [[i32; 3]; 5] = [[2, -2, 0], [-1, -2, 0], [2, -5, 0], [-1, 0, 0], [-4, -3, 2]];
/// A scanned trial is given up at this many times the best cost so far.
const HOPELESS: f64 = 5.0;
/// Changes to the horizon, the smoothness, the guidance and the terminal weight.
const TURNS: [[i32; 4]; 12] = [
    [0, 1, 0, 0],
    [0, -1, 0, 0],
    [0, 0, -1, 0],
    [0, 0, 1, 0],
    [-1, 0, 0, 0],
    [1, 0, 0, 0],
    [-1, 2, 0, 0],
    [1, -2, 0, 0],
    [0, 0, 0, 1],
    [0, 0, 0, -1],
    [0, -3, 0, 0],
    [0, 0, -3, 0],
];

/// Settings for one of the models on offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    pub model: usize,
    pub knobs: Knobs,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tried {
    pub candidate: Candidate,
    pub outcome: Outcome,
}

/// The next trial, and the cost past which it is of no interest.
pub(super) struct Wanted {
    pub candidate: Candidate,
    pub bound: f64,
}

/// The winner among so many models, in order of preference, or else the trial that the search needs next.
pub(super) fn climb(tried: &[Tried], models: usize) -> Result<Tried, Wanted> {
    let mut replay = Replay { tried, seen: 0, work: 0.0 };
    let mut starts = replay.scan(0, f64::INFINITY)?;
    let mut best = replay.descend(starts.remove(0), f64::INFINITY)?;
    let is_settled =
        |replay: &Replay<'_>, best: &Tried| best.outcome.cost < GOOD || replay.is_spent(best.outcome.cost);
    for model in 1..models {
        if !is_settled(&replay, &best) {
            let mut others = replay.scan(model, best.outcome.cost)?;
            let other = replay.descend(others.remove(0), best.outcome.cost)?;
            if other.outcome.cost < MODEL_GAIN * best.outcome.cost {
                (best, starts) = (other, others);
            }
        }
    }
    // The cost can have a valley for each horizon.
    for start in starts {
        if !is_settled(&replay, &best) {
            let other = replay.descend(start, best.outcome.cost)?;
            best = if other.outcome.cost < GAIN * best.outcome.cost { other } else { best };
        }
    }
    Ok(best)
}

struct Replay<'a> {
    tried: &'a [Tried],
    seen: usize,
    work: f64,
}

impl Replay<'_> {
    /// The best of a few weights for each horizon, the very best first. It stops at a horizon that is good.
    /// Here and below, `rival` is the best cost found elsewhere.
    fn scan(&mut self, model: usize, rival: f64) -> Result<Vec<Tried>, Wanted> {
        let mut starts: Vec<Tried> = Vec::new();
        for horizon in SCANNED_HORIZONS {
            let candidates = SCANNED_WEIGHTS.map(|[smoothness, guidance, terminal]| Candidate {
                model,
                knobs: Knobs { horizon, smoothness, guidance, terminal },
            });
            let best_cost = starts.first().map_or(rival, |best| best.outcome.cost.min(rival));
            if best_cost < GOOD || (!starts.is_empty() && self.is_spent(best_cost)) {
                break;
            }
            let mut start = self.judge(candidates[0], HOPELESS * best_cost)?;
            for &candidate in &candidates[1..candidates.len() - usize::from(horizon < LONG)] {
                if !self.is_spent(best_cost.min(start.outcome.cost)) {
                    self.improves(&mut start, candidate)?;
                }
            }
            starts.insert(starts.partition_point(|other| other.outcome.cost < start.outcome.cost), start);
        }
        Ok(starts)
    }

    /// Keeps to a turn for as long as it helps, until none does.
    fn descend(&mut self, mut best: Tried, rival: f64) -> Result<Tried, Wanted> {
        let (mut turn, mut failures) = (0, 0);
        while failures < TURNS.len() && !self.is_spent(best.outcome.cost.min(rival)) {
            let knobs =
                best.candidate.knobs.turned(TURNS[turn]).map(|knobs| Candidate { knobs, ..best.candidate });
            if knobs.map_or(Ok(false), |candidate| self.improves(&mut best, candidate))? {
                failures = 0;
            } else {
                (turn, failures) = ((turn + 1) % TURNS.len(), failures + 1);
            }
        }
        Ok(best)
    }

    fn is_spent(&self, cost: f64) -> bool {
        let patience =
            PATIENCE.iter().find(|(below, _)| cost < *below).map_or(MOST_PATIENCE, |(_, factor)| *factor);
        self.work > patience * POLISH_WORK
    }

    fn improves(&mut self, best: &mut Tried, candidate: Candidate) -> Result<bool, Wanted> {
        // Among good settings, the more cautious are preferred.
        let (plain, preference) =
            (GAIN * best.outcome.cost, best.candidate.knobs.handicap() / candidate.knobs.handicap());
        let bound = if best.outcome.cost < GOOD { (plain * preference).min(GOOD) } else { plain };
        let tried = self.judge(candidate, bound)?;
        let is_better = tried.outcome.cost < bound;
        if is_better {
            *best = tried;
        }
        Ok(is_better)
    }

    fn judge(&mut self, candidate: Candidate, bound: f64) -> Result<Tried, Wanted> {
        // A trial that was given up settles only a bound that is no higher.
        let is_answer = |tried: &Tried| {
            tried.candidate == candidate && (tried.outcome.is_whole || tried.outcome.cost >= bound)
        };
        if let Some(earlier) = self.tried[..self.seen].iter().find(|tried| is_answer(tried)) {
            return Ok(*earlier);
        }
        let tried = *self.tried.get(self.seen).ok_or(Wanted { candidate, bound })?;
        self.seen += 1;
        self.work += tried.outcome.work;
        Ok(tried)
    }
}
