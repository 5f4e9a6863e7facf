//! The table of every claim.

use super::evidence::{Claim, Evidence};
use super::list::claims;
use super::study::Study;
use super::table::Table;

/// `studies` must not be empty. `method` says what they ran.
pub(crate) fn verdicts(studies: &[Study], method: &str) -> Table {
    let mut rows = claims(&studies[0]);
    for study in &studies[1..] {
        rows.iter_mut().zip(claims(study)).for_each(|(row, more)| row.evidence.extend(more.evidence));
    }
    let cell = |evidence @ Evidence { passed, cases, numbers, .. }: &Evidence| {
        let count = if *cases > 1 { format!(" ({passed}/{cases})") } else { String::new() };
        format!("**{}**{count}: {numbers}", evidence.verdict())
    };
    let row = |(number, Claim { claim, paper, evidence }): (usize, &Claim)| {
        let about = [format!("{number}. {claim}"), (*paper).into(), evidence[0].test.clone()];
        about.into_iter().chain(evidence.iter().map(cell)).collect()
    };
    let about = ["claim", "the paper", "test"].map(String::from);
    Table {
        method: format!(
            "{method}, shipped models. A count is the cells, seeds or plants that pass the test."
        ),
        header: about.into_iter().chain(studies.iter().map(Study::heading)).collect(),
        rows: (1..).zip(&rows).map(row).collect(),
    }
}
