//! The table of claims, for a terminal and in Markdown.

use super::evidence::{Claim, Evidence};
use super::list::claims;
use super::study::Study;

pub(crate) struct ClaimTable {
    method: String,
    models: Vec<&'static str>,
    rows: Vec<Claim>,
}

impl ClaimTable {
    /// `studies` must not be empty.
    pub fn new(studies: &[Study<'_>], coarse: bool) -> Self {
        let mut rows = claims(&studies[0]);
        for study in &studies[1..] {
            rows.iter_mut().zip(claims(study)).for_each(|(row, more)| row.evidence.extend(more.evidence));
        }
        let Study { linear, seeds, .. } = &studies[0];
        let method = format!(
            "Adapter `{}`, {} grids, seeds {} to {}. A count is the cells, seeds or plants that pass the test.",
            linear.adapter.name(),
            if coarse { "coarse" } else { "full" },
            seeds.start(),
            seeds.end()
        );
        Self { method, models: studies.iter().map(|study| study.linear.model.name()).collect(), rows }
    }

    pub fn text(&self) -> String {
        let mut lines = vec![self.method.clone()];
        for (number, Claim { claim, paper, evidence }) in (1..).zip(&self.rows) {
            lines
                .push(format!("\n{number:>2}. {claim}\n    The paper: {paper}. Test: {}.", evidence[0].test));
            for (model, evidence) in self.models.iter().zip(evidence) {
                let count = format!("{}/{}", evidence.passed, evidence.cases);
                lines.push(format!(
                    "    {model:<8}{:<9}{count:>5}  {}",
                    evidence.verdict(),
                    evidence.numbers
                ));
            }
        }
        lines.join("\n")
    }

    pub fn markdown(&self) -> String {
        let models: String = self.models.iter().map(|model| format!(" `{model}` model |")).collect();
        let rule = "---|".repeat(4 + self.models.len());
        let mut text = format!("{}\n\n| | claim | the paper | test |{models}\n|{rule}\n", self.method);
        for (number, Claim { claim, paper, evidence }) in (1..).zip(&self.rows) {
            text += &format!("| {number} | {claim} | {paper} | {} |", evidence[0].test);
            for evidence @ Evidence { passed, cases, numbers, .. } in evidence {
                let count = if *cases > 1 { format!(" ({passed}/{cases})") } else { String::new() };
                text += &format!(" **{}**{count}: {numbers} |", evidence.verdict());
            }
            text.push('\n');
        }
        text
    }
}
