//! Figures as text, alike in the terminal and on the page.

use std::fmt;

use serde::Serialize;

/// Figures as text. The first cell of a row names it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// What the figures are.
    pub title: String,
    /// The heads of the columns.
    pub header: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<String>>,
}

pub(crate) fn steps(count: usize) -> String {
    if count == 1 { "one step".into() } else { format!("{count} steps") }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = || std::iter::once(&self.header).chain(&self.rows).filter_map(|row| row.split_first());
        let width = rows().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        write!(out, "{}", self.title)?;
        for (name, cells) in rows() {
            write!(out, "\n  {name:<width$}")?;
            cells.iter().try_for_each(|cell| write!(out, "{cell:>12}"))?;
        }
        Ok(())
    }
}
