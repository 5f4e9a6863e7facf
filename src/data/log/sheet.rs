//! Finds the table in a file: its separator, its header and where its rows start.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::columns::is_known;
use super::header::Header;
use super::number::{self, looks_numeric};
use super::records::Records;
use super::stamp;
use crate::error::{Error, Result};
use crate::io::text;

/// In order of preference.
const SEPARATORS: [u8; 5] = [b'\t', b';', b',', b'|', b' '];
/// The lines, other than blank ones, in which the table must start.
const TOP_LINES: usize = 500;
/// The most lines in the files of one log.
pub(super) const MAX_LINES: usize = 5_000_000;
const MAX_LINE_BYTES: usize = 1 << 16;
const MAX_COLUMNS: usize = 1000;
/// LabVIEW's settings, which end with this line, look much like a table.
const END_OF_SETTINGS: &str = "***End_of_Header***";

pub(super) struct Sheet<'a> {
    text: Cow<'a, str>,
    separator: u8,
    /// The offset of the line after the header.
    body: usize,
    /// 1 if the rows start with an index that has no cell in the header.
    unnamed: usize,
    pub header: Header,
    pub lines: usize,
    /// The line of the first row of numbers.
    pub first_row: usize,
    /// The cells in most of the first rows.
    pub usual_width: usize,
}

/// A line near the top of the file, split by one of the separators.
struct TopLine {
    line: usize,
    end: usize,
    is_comment: bool,
    cells: Vec<String>,
    /// The number of cells, counting empty ones at the end.
    width: usize,
    numbers: usize,
}

impl<'a> Sheet<'a> {
    pub fn new(bytes: &'a [u8], max_lines: usize) -> Result<Self> {
        let mut text = text::decode(bytes)?;
        if text.match_indices('\r').any(|(at, _)| !text[at..].starts_with("\r\n")) {
            text = text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        let lines = count_lines(&text, max_lines)?;
        let splits = SEPARATORS.into_iter().map(|separator| (separator, top_lines(&text, separator)));
        let (separator, top) = splits
            .min_by_key(|(_, top)| Reverse(top.iter().map(|line| line.numbers).sum::<usize>()))
            .unwrap_or_default();
        let (header, rows) = find_header(&top)?;
        let data = || rows.iter().filter(|row| row.numbers > 0);
        let [usual_width, filled] =
            [median(data().map(|row| row.width)), median(data().map(|row| row.cells.len()))];
        let (line, count) = header.map_or((rows[0].line, filled), |header| (header.line, header.cells.len()));
        if count > MAX_COLUMNS {
            return Err(Error::Unreadable(format!(
                "line {line}: there are {count} columns; the limit is {MAX_COLUMNS}"
            )));
        }
        if separator == b' ' && text.contains('\t') {
            text = text.replace('\t', " ").into();
        }
        let unnamed = usize::from(header.is_some_and(|header| has_unnamed_index(header, rows)));
        Ok(Self {
            text,
            separator,
            body: header.map_or(0, |header| header.end),
            unnamed,
            header: match header {
                Some(header) => Header::new(header.line, &header.cells, separator),
                None => Header::numbered(count, separator, starts_with_time(rows)),
            },
            lines,
            first_row: rows[0].line,
            usual_width: usual_width.saturating_sub(unnamed),
        })
    }

    /// The last line, if it has no line end.
    pub fn unfinished_line(&self) -> Option<usize> {
        (!self.text.ends_with('\n')).then_some(self.lines)
    }

    /// The rows below the header.
    pub fn records(&self) -> Records<'_> {
        Records::new(&self.text[self.body..], self.separator, self.header.line + 1, self.unnamed)
    }
}

fn count_lines(text: &str, max_lines: usize) -> Result<usize> {
    let mut count = 0;
    for line in text.lines() {
        count += 1;
        if line.len() > MAX_LINE_BYTES {
            let size = line.len();
            return Err(Error::Unreadable(format!(
                "line {count} has {size} bytes; the limit is {MAX_LINE_BYTES}"
            )));
        }
        if count > max_lines {
            return Err(Error::Unreadable(format!("the log has more lines than the limit of {}", MAX_LINES)));
        }
    }
    Ok(count)
}

fn top_lines(text: &str, separator: u8) -> Vec<TopLine> {
    /// Enough rows of numbers to tell the separator by.
    const ENOUGH: usize = 30;
    let (mut top, mut end, mut numeric) = (Vec::new(), 0, 0);
    for (index, line) in text.split_inclusive('\n').enumerate() {
        end += line.len();
        if top.len() == TOP_LINES || numeric == ENOUGH {
            break;
        }
        if line.trim().is_empty() {
            continue;
        }
        if line.starts_with(END_OF_SETTINGS) && numeric < ENOUGH / 3 {
            (top, numeric) = (Vec::new(), 0);
            continue;
        }
        // NumPy and MATLAB write the header as a comment.
        let comment = line.trim_start().strip_prefix(['#', '%']);
        let content = comment.unwrap_or(line).trim_end_matches(['\r', '\n']);
        let content = if separator == b' ' { content.replace('\t', " ") } else { content.into() };
        let (cells, width): (Vec<String>, usize) = match Records::new(&content, separator, 1, 0).next() {
            Ok(Some(row)) => (row.cells.into_iter().map(String::from).collect(), row.width),
            _ => (Vec::new(), 0),
        };
        let has_stamp =
            cells.iter().any(|cell| stamp::parse(cell).is_some() || stamp::is_ambiguous_date(cell));
        let numbers = cells.iter().filter(|cell| looks_numeric(cell)).count() + usize::from(has_stamp);
        let numbers = if comment.is_none() && numbers > 1 { numbers } else { 0 };
        numeric += usize::from(numbers > 0);
        top.push(TopLine { line: index + 1, end, is_comment: comment.is_some(), cells, width, numbers });
    }
    top
}

fn median(counts: impl Iterator<Item = usize>) -> usize {
    let mut counts: Vec<usize> = counts.collect();
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied().unwrap_or(0)
}

/// The header if there is one, and the lines from the first full row of numbers on.
fn find_header(top: &[TopLine]) -> Result<(Option<&TopLine>, &[TopLine])> {
    let usual = median(top.iter().map(|line| line.numbers).filter(|&count| count > 0));
    if usual == 0 {
        return Err(Error::Unreadable("there are no rows of numbers; expected a table in CSV".into()));
    }
    let (above, rows) = top.split_at(top.iter().take_while(|line| line.numbers < usual).count());
    // Titles are narrower than the table, and a row of units has no known names.
    let names =
        |line: &TopLine| line.cells.iter().filter(|cell| !cell.is_empty() && !looks_numeric(cell)).count();
    let known = |line: &TopLine| line.cells.iter().filter(|cell| is_known(cell)).count();
    let fits = |line: &TopLine| line.cells.len() == rows[0].cells.len();
    let is_wide = |line: &TopLine| {
        names(line) >= usual || (names(line) + 1 == usual && (fits(line) || has_unnamed_index(line, rows)))
    };
    let header = (above.iter().filter(|line| names(line) > 1 && (known(line) > 1 || is_wide(line))))
        .min_by_key(|line| (Reverse(known(line)), !fits(line), line.is_comment, Reverse(names(line))));
    Ok((header, rows))
}

/// Whether the first column of a table with no header rises as a clock does.
fn starts_with_time(rows: &[TopLine]) -> bool {
    let firsts = rows.iter().filter(|row| row.numbers > 0).map(|row| &row.cells[0]);
    let times: Vec<f64> =
        firsts.filter_map(|cell| number::parse(cell).or_else(|| stamp::parse(cell))).collect();
    let rises = times.windows(2).filter(|pair| pair[1] > pair[0]).count();
    rises * 10 > times.len() * 7
}

/// R, and pandas when it aligns with spaces, number the rows without a cell for it in the header.
fn has_unnamed_index(header: &TopLine, rows: &[TopLine]) -> bool {
    let index = |row: usize| {
        let row = rows.get(row).filter(|row| row.cells.len() == header.cells.len() + 1)?;
        row.cells[0].parse::<u32>().ok().map(u64::from)
    };
    !header.cells[0].is_empty() && index(0).is_some_and(|first| index(1) == Some(first + 1))
}
