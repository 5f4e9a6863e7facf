//! Turns the bytes of a file into text.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// Windows-1252 from 0x80 to 0x9f. Its other bytes are their own code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let refuse = |what: &str| Err(Error::Unreadable(format!("this is {what}; save it as text in UTF-8")));
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => refuse("UTF-32"),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => refuse("a workbook or an archive"),
        [0x1f, 0x8b, ..] => refuse("a compressed file"),
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok(decode_bytes(rest)),
        [0xff, 0xfe, rest @ ..] | rest @ [1..=0xff, 0, _, 0, ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] | rest @ [0, 1..=0xff, 0, _, ..] => decode_utf16(rest, u16::from_be_bytes),
        _ => Ok(decode_bytes(bytes)),
    }
}

fn decode_bytes(bytes: &[u8]) -> Cow<'_, str> {
    let from_code_page = |&byte: &u8| match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(from_code_page).collect(), Cow::Borrowed)
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>> {
    let broken = |problem| Error::Unreadable(format!("the UTF-16 text {problem}"));
    let (pairs, []) = bytes.as_chunks() else {
        return Err(broken("ends in the middle of a character"));
    };
    let text: std::result::Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.map(Cow::Owned).map_err(|_| broken("holds half of a surrogate pair"))
}

/// Someone's text as a message quotes it: short, on one line, and without control characters.
pub(crate) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 40;
    let shown =
        text.chars().take(LENGTH).map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c });
    shown.chain(text.chars().nth(LENGTH).map(|_| '…')).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "t,x_é – 5 €";
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let files = [
            text.into(),
            format!("\u{feff}{text}").into_bytes(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            utf16("", u16::to_be_bytes),
            b"t,x_\xe9 \x96 5 \x80".to_vec(),
        ];
        for file in files {
            assert_eq!(decode(&file).unwrap(), text);
        }
    }

    #[test]
    fn what_is_not_text_is_named() {
        let message = |bytes| decode(bytes).unwrap_err().to_string();
        assert!(message(b"PK\x03\x04...").contains("workbook"));
        assert!(message(b"\xff\xfe\0\0t\0\0\0").contains("UTF-32"));
        assert!(message(b"\xff\xfet\0,").contains("middle of a character"));
        assert!(message(b"\xff\xfe\0\xd8t\0").contains("surrogate"));
    }

    #[test]
    fn excerpts_are_short_and_inert() {
        assert_eq!(excerpt("a\x1b[2J"), "a\u{fffd}[2J");
        assert_eq!(excerpt(&"é".repeat(41)), "é".repeat(40) + "…");
    }
}
