//! The tests that claims are put to.

use super::case::CONVERGED;
use super::study::Study;
use super::trace::NEGLIGIBLE;
use crate::adapt::AdapterKind;
use crate::experiment::sweep::{Cell, Comparison, Reduction};
use crate::io::number::{fixed, short};
use crate::math::quantile;

/// The latest time that counts as "about 3 s".
const CONVERGED_BY: f64 = 3.5;

/// A claim of the paper, and what each model says about it.
#[derive(Clone)]
pub(crate) struct Claim {
    pub claim: &'static str,
    /// What the paper reports.
    pub paper: &'static str,
    /// One for each model.
    pub evidence: Vec<Evidence>,
}

/// What one model says about one claim.
#[derive(Clone)]
pub(crate) struct Evidence {
    /// What a case must show to count.
    pub test: String,
    pub passed: usize,
    pub cases: usize,
    pub numbers: String,
}

impl Evidence {
    /// `cases` says whether each passed; `parts` are the numbers to print.
    fn new(
        test: impl Into<String>,
        cases: impl IntoIterator<Item = bool>,
        parts: impl IntoIterator<Item = Option<String>>,
    ) -> Self {
        let cases: Vec<bool> = cases.into_iter().collect();
        Self {
            test: test.into(),
            passed: cases.iter().filter(|&&passed| passed).count(),
            cases: cases.len(),
            numbers: parts.into_iter().flatten().collect::<Vec<_>>().join("; "),
        }
    }

    pub fn claim(self, claim: &'static str, paper: &'static str) -> Claim {
        Claim { claim, paper, evidence: vec![self] }
    }

    pub fn verdict(&self) -> &'static str {
        match (self.passed, self.cases) {
            (_, 0) => "untested",
            (0, _) => "no",
            (passed, cases) if passed == cases => "yes",
            (passed, cases) if 2 * passed > cases => "mostly",
            _ => "in part",
        }
    }
}

/// Infinite if a run diverged.
pub(crate) fn error(cell: &Cell) -> f64 {
    cell.errors.map_or(f64::INFINITY, |errors| errors.error)
}

/// The range of the finite `values`, then how many are not finite, which are of the given `kind`.
fn span(values: &[f64], show: fn(f64) -> String, unit: &str, kind: &str) -> [Option<String>; 2] {
    let finite: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    let [low, high] = [0.0, 1.0].map(|share| show(quantile(&finite, share)));
    let range = if low == high { format!("{low} {unit}") } else { format!("{low} to {high} {unit}") };
    [(!finite.is_empty()).then_some(range), remark(values.len() - finite.len(), kind)]
}

fn remark(count: usize, kind: &str) -> Option<String> {
    (count > 0).then(|| format!("{kind} in {count}"))
}

fn fall_test(least: f64) -> String {
    if least == 0.0 { "any fall".into() } else { format!("a fall of over {least} %") }
}

pub(crate) fn falls(cells: &[Comparison], measure: fn(Reduction) -> f64, least: f64) -> Evidence {
    let values: Vec<f64> = cells.iter().map(|cell| cell.reduction.map_or(f64::NAN, measure)).collect();
    let bounds =
        cells.iter().filter_map(|cell| cell.reduction).filter(|reduction| reduction.at_least).count();
    let [range, diverged] = span(&values, |value| fixed(value, 0), "%", "diverged");
    Evidence::new(
        fall_test(least),
        values.iter().map(|&value| value > least),
        [range, remark(bounds, "a lower bound"), diverged],
    )
}

/// The fall that a controller sitting on the floor would show.
pub(crate) fn room(cells: &[Comparison], least: f64) -> Evidence {
    let room = |cell: &Comparison| Some(100.0 * (1.0 - cell.frozen.floor? / cell.frozen.errors?.error));
    let values: Vec<f64> = cells.iter().map(|cell| room(cell).unwrap_or(f64::INFINITY)).collect();
    let parts = span(&values, |value| fixed(value, 0), "%", "frozen diverged");
    Evidence::new(format!("room for {least} %"), values.iter().map(|&value| value > least), parts)
}

pub(crate) fn before_and_after(cell: &Comparison, least: f64) -> Evidence {
    let show = |cell: Cell| {
        cell.errors.map_or("diverged".into(), |errors| format!("{} rad", short(errors.error, 3)))
    };
    let passed = cell.reduction.is_some_and(|reduction| reduction.error > least);
    Evidence::new(
        fall_test(least),
        [passed],
        [Some(format!("{} → {}", show(cell.frozen), show(cell.adaptive)))],
    )
}

pub(crate) fn converges(seconds: &[f64]) -> Evidence {
    let test = format!("within {CONVERGED} rad of the floor after {CONVERGED_BY} s");
    let parts = span(seconds, |value| fixed(value, 1), "s", "never");
    Evidence::new(test, seconds.iter().map(|&seconds| seconds <= CONVERGED_BY), parts)
}

/// A ratio with a diverged run in it is zero, infinite or NaN: it is judged, but is not part of the range.
pub(crate) fn ratios(over: &[f64], under: &[f64], test: &str, passes: fn(f64) -> bool) -> Evidence {
    let values = over.iter().zip(under).map(|(over, under)| over / under);
    let shown: Vec<f64> = values.clone().map(|value| if value == 0.0 { f64::NAN } else { value }).collect();
    Evidence::new(test, values.map(passes), span(&shown, |value| fixed(value, 2), "×", "a run diverged"))
}

pub(crate) fn window(study: &Study<'_>) -> Evidence {
    let test = "error ratio under 0.95";
    if study.linear.adapter != AdapterKind::Paper {
        return Evidence::new(test, [], [Some("this adapter has no window".into())]);
    }
    let pairs = study.cases.each_ref().map(|case| case.against_single_step);
    let ratios = pairs.map(|pair| error(&pair.adaptive) / error(&pair.frozen));
    let parts = study.cases.iter().zip(ratios).map(|(case, ratio)| match ratio {
        0.0 => format!("{} diverged on a single step only", case.name),
        _ if ratio.is_finite() => format!("{} {} ×", case.name, fixed(ratio, 2)),
        _ => format!("{} diverged", case.name),
    });
    Evidence::new(test, ratios.map(|ratio| ratio < 0.95), parts.map(Some))
}

pub(crate) fn sparse(study: &Study<'_>) -> Evidence {
    let shares =
        study.cases.each_ref().map(|case| case.sparsity.iter().sum::<f64>() / case.sparsity.len() as f64);
    let parts = study.cases.iter().zip(shares).map(|(case, share)| match share.is_nan() {
        true => format!("{} diverged", case.name),
        false => format!("{} {:.0} %", case.name, 100.0 * share),
    });
    let test = format!("most entries under {} % of the largest", 100.0 * NEGLIGIBLE);
    Evidence::new(test, shares.map(|share| share > 0.5), parts.map(Some))
}
