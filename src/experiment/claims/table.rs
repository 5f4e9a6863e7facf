//! Tables, for a terminal and in Markdown.

/// A line on the method, then rows whose first cells say what is measured and whose others give results.
pub(crate) struct Table {
    pub method: String,
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn markdown(&self) -> String {
        let line = |cells: &Vec<String>| format!("| {} |\n", cells.join(" | "));
        let rows: String = self.rows.iter().map(line).collect();
        format!("{}\n\n{}|{}\n{rows}", self.method, line(&self.header), "---|".repeat(self.header.len()))
    }

    /// Each row as a paragraph, since the table is far wider than a terminal.
    pub fn text(&self) -> String {
        let width = self.header[1..].iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let mut text = self.method.clone();
        for row in &self.rows {
            text += &format!("\n\n{}", row[0]);
            for (name, cell) in self.header.iter().zip(row).skip(1) {
                text += &format!("\n    {name:<width$}  {}", cell.replace("**", ""));
            }
        }
        text
    }
}
