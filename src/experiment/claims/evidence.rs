//! The tests that claims are put to.

use super::study::Study;
use super::trace::{DRIFT, NEGLIGIBLE};
use crate::adapt::AdapterKind;
use crate::experiment::sweep::{Comparison, Metric, span};
use crate::io::number::fixed;

/// The latest time that counts as "about 3 s".
const CONVERGED_BY: f64 = 3.5;

/// A claim of the paper, and what each study says about it.
#[derive(Clone)]
pub(crate) struct Claim {
    pub claim: &'static str,
    /// What the paper reports.
    pub paper: &'static str,
    /// One for each study.
    pub evidence: Vec<Evidence>,
}

/// What one study says about one claim.
#[derive(Clone)]
pub(crate) struct Evidence {
    /// What a case must show to count.
    pub test: String,
    pub passed: usize,
    pub cases: usize,
    pub numbers: String,
}

impl Evidence {
    /// `cases` says whether each passed.
    fn new(test: impl Into<String>, cases: impl IntoIterator<Item = bool>, numbers: String) -> Self {
        let cases: Vec<bool> = cases.into_iter().collect();
        let passed = cases.iter().filter(|&&passed| passed).count();
        Self { test: test.into(), passed, cases: cases.len(), numbers }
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

pub(crate) fn falls(cells: &[Comparison], metric: Metric, least: f64) -> Evidence {
    let test = if least == 0.0 { "any fall".into() } else { format!("a fall of over {least} %") };
    Evidence::new(test, cells.iter().map(|cell| metric.fall(cell) > least), metric.falls(cells))
}

pub(crate) fn before_and_after(cell: Comparison, metric: Metric, least: f64) -> Evidence {
    let evidence = falls(&[cell], metric, least);
    Evidence { numbers: format!("{}, {}", metric.before_and_after(&cell), evidence.numbers), ..evidence }
}

pub(crate) fn converges(seconds: &[f64]) -> Evidence {
    let test = format!("drifts under {DRIFT} rad/s from {CONVERGED_BY} s on");
    let numbers = span(seconds, |value| fixed(value, 1), " s", "never");
    Evidence::new(test, seconds.iter().map(|&seconds| seconds <= CONVERGED_BY), numbers)
}

/// A ratio with a diverged run in it is zero, infinite or NaN: it is judged, but is not part of the range.
pub(crate) fn ratios(over: &[f64], under: &[f64], test: &str, passes: fn(f64) -> bool) -> Evidence {
    let values = over.iter().zip(under).map(|(over, under)| over / under);
    let shown: Vec<f64> = values.clone().map(|value| if value == 0.0 { f64::NAN } else { value }).collect();
    Evidence::new(test, values.map(passes), span(&shown, |value| fixed(value, 2), " ×", "a run diverged"))
}

pub(crate) fn window(study: &Study) -> Evidence {
    let test = "error ratio under 0.95";
    if study.grids.linear.adapter != AdapterKind::Paper {
        return Evidence::new(test, [], "this adapter has no window".into());
    }
    let ratios = study.cases.each_ref().map(|case| {
        let Comparison { adaptive, frozen: single_step, .. } = &case.against_single_step;
        case.metric.error(adaptive) / case.metric.error(single_step)
    });
    let parts = study.cases.iter().zip(ratios).map(|(case, ratio)| match ratio {
        0.0 => format!("{} diverged on a single step only", case.name),
        _ if ratio.is_finite() => format!("{} {} ×", case.name, fixed(ratio, 2)),
        _ => format!("{} diverged", case.name),
    });
    Evidence::new(test, ratios.map(|ratio| ratio < 0.95), parts.collect::<Vec<_>>().join("; "))
}

pub(crate) fn sparse(study: &Study) -> Evidence {
    let shares =
        study.cases.each_ref().map(|case| case.sparsity.iter().sum::<f64>() / case.sparsity.len() as f64);
    let parts = study.cases.iter().zip(shares).map(|(case, share)| match share.is_nan() {
        true => format!("{} diverged", case.name),
        false => format!("{} {:.0} %", case.name, 100.0 * share),
    });
    let test = format!("most entries under {} % of the largest", 100.0 * NEGLIGIBLE);
    Evidence::new(test, shares.map(|share| share > 0.5), parts.collect::<Vec<_>>().join("; "))
}
