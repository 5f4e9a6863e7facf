//! Reading and writing the versioned JSON formats.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::text;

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
    serde_json::from_str(text).map_err(|cause| refusal(kind, text, &cause))
}

fn refusal(kind: &str, text: &str, cause: &serde_json::Error) -> Error {
    let lines_above = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
    let end = lines_above.map(str::len).sum::<usize>() + cause.column();
    match path_at(text, end) {
        path if cause.is_data() && !path.is_empty() => Error::invalid(path, cause),
        _ => Error::Unreadable(format!("the {kind} cannot be read: {cause}")),
    }
}

/// Where a reader stands after `end` bytes of JSON, such as `events[2].wind`.
///
/// serde_path_to_error would tell the same, but wraps every type, and so adds to the page's download.
fn path_at(text: &str, end: usize) -> String {
    enum Step<'a> {
        Index(usize),
        Key(Option<&'a str>),
    }

    let (mut steps, mut bytes) = (Vec::new(), text.bytes().take(end).enumerate());
    while let Some((start, byte)) = bytes.next() {
        match (byte, steps.last_mut()) {
            (b'[', _) => steps.push(Step::Index(0)),
            (b'{', _) => steps.push(Step::Key(None)),
            (b']' | b'}', _) => drop(steps.pop()),
            (b',', Some(Step::Index(index))) => *index += 1,
            (b',', Some(Step::Key(key))) => *key = None,
            (b'"', step) => {
                let mut escaped = false;
                let close = bytes.find(|&(_, byte)| {
                    let closes = byte == b'"' && !escaped;
                    escaped = byte == b'\\' && !escaped;
                    closes
                });
                if let (Some(Step::Key(key @ None)), Some((close, _))) = (step, close) {
                    *key = Some(&text[start + 1..close]);
                }
            }
            _ => {}
        }
    }
    let parts = steps.iter().map(|step| match step {
        Step::Index(index) => format!("[{index}]"),
        Step::Key(key) => key.map_or_else(String::new, |key| format!(".{}", text::excerpt(key))),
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

#[cfg(test)]
mod tests {
    use crate::sim::Scenario;

    #[test]
    fn a_refusal_names_the_path_to_the_value() {
        let cases = [
            (r#""seed": "é]\"{""#, "seed"),
            (r#""seed": [1]"#, "seed"),
            (r#""seed": { "a": 1 }"#, "seed"),
            (r#""reference": "a\\", "seed": -1, "seconds": 1"#, "seed"),
            (r#""wind": { "speed": 1, "gusty": true }"#, "wind.gusty"),
            (r#""adapter": "magic" "#, "adapter"),
            (r#""target": [0, null]"#, "target[1]"),
            (
                r#""events": [{ "at": 1, "target": [1, 2] }, { "at": 2, "push": { "body": 0 } }]"#,
                "events[1].push",
            ),
            (r#""events": [{ "mpc": { "horizon": 0.5}}]"#, "events[0].mpc.horizon"),
        ];
        for (fields, path) in cases {
            let error = Scenario::from_json(format!("{{\r\n\"plant\": \"arm\",\n{fields}}}")).unwrap_err();
            assert!(error.to_string().starts_with(&format!("{path}: ")), "{fields} gives: {error}");
        }
    }
}
