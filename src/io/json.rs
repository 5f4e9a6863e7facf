//! Reading and writing the versioned JSON formats.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_path_to_error::{Path, Segment};

use super::text;
use crate::error::{Error, Result};

/// Reads a `kind` of file whose `version`, if it has one, is at most `newest`.
///
/// serde_json refuses nesting deeper than 128.
pub(crate) fn read<T: DeserializeOwned>(
    kind: &str,
    bytes: &[u8],
    max_bytes: usize,
    newest: u32,
) -> Result<T> {
    #[derive(Deserialize)]
    #[serde(expecting = "a JSON object")]
    struct Versioned {
        version: Option<u32>,
    }

    if bytes.len() > max_bytes {
        let size = bytes.len();
        return Err(Error::Unreadable(format!("the {kind} has {size} bytes; the limit is {max_bytes}")));
    }
    let text = text::decode(bytes)?;
    // serde would also fill a struct from a list, by position.
    if text.trim_start().starts_with('[') {
        return Err(Error::Unreadable(format!("the {kind} must be a JSON object, but it is a list")));
    }
    // The version comes first: a newer file's unknown keys would hide the real cause.
    match parse::<Versioned>(kind, &text)?.version {
        Some(version) if !(1..=newest).contains(&version) => Err(Error::invalid(
            "version",
            format!("this {kind} has version {version}, but the newest known here is {newest}"),
        )),
        _ => parse(kind, &text),
    }
}

fn parse<T: DeserializeOwned>(kind: &str, text: &str) -> Result<T> {
    let unreadable =
        |cause: &serde_json::Error| Error::Unreadable(format!("the {kind} cannot be read: {cause}"));
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| match place(error.path()) {
        place if error.inner().is_data() && !place.is_empty() => Error::invalid(place, error.inner()),
        _ => unreadable(error.inner()),
    })?;
    reader.end().map_err(|cause| unreadable(&cause))?;
    Ok(value)
}

/// Such as `events[2].wind`. A key may be anyone's text, so it is quoted as an excerpt.
fn place(path: &Path) -> String {
    let parts = path.iter().map(|segment| match segment {
        Segment::Seq { index } => format!("[{index}]"),
        Segment::Map { key } => format!(".{}", text::excerpt(key)),
        Segment::Enum { .. } | Segment::Unknown => String::new(),
    });
    parts.collect::<String>().trim_start_matches('.').into()
}

/// Indented JSON with each list of numbers on one line, so that a matrix looks like one.
pub(crate) fn write(value: &impl Serialize) -> String {
    let indented = serde_json::to_string_pretty(value).expect("the crate's formats have string keys only");
    let mut text = String::with_capacity(indented.len());
    let mut in_numbers = false;
    for line in indented.lines() {
        let content = line.trim_start();
        let is_number =
            content.starts_with(|c: char| c == '-' || c.is_ascii_digit()) || content.starts_with("null");
        if is_number || (in_numbers && content.starts_with(']')) {
            text.push_str(content);
        } else {
            if !text.is_empty() {
                text.push('\n');
            }
            text.push_str(line);
        }
        in_numbers = is_number;
    }
    text + "\n"
}
