//! Seeded properties of the reader of plant files.

use adaptive_koopman::plant::TypedPlant;
use adaptive_koopman::sim::gallery;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::rates;

const PIECES: &[&str] = &[
    "x", "u", "t", "v", "0", "1e308", "1e-320", "-", "+", "*", "/", "^", "(", ")", "[", "]", ",", "=", "'",
    " ", "\n", "\r", " in ", "track ", "start ", "step ", "seconds ", "sqrt(", "log(", "tan(", "max(", "#",
    "²", "⁻", "₁", "θ", "ẋ", "\u{307}", "∈", "√", "d", "/dt", "\0", "\u{feff}", "\u{3a2}", "𝛳", "😀",
];

/// A file is read, or refused at a place that it has.
fn check(text: &str) -> Result<(), TestCaseError> {
    let Err(error) = TypedPlant::parse(format!("\u{feff}{text}")) else { return Ok(()) };
    let message = error.to_string();
    let numbers =
        message.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse::<usize>().ok());
    let [line, column] = numbers.take(2).collect::<Vec<_>>()[..] else { panic!("{message}") };
    let unix = text.replace("\r\n", "\n");
    let length = unix.split(['\n', '\r']).nth(line - 1).map(|line| line.chars().count());
    prop_assert!(
        message.starts_with("line ") && length.is_some_and(|length| column <= length + 1),
        "{message}"
    );
    Ok(())
}

/// An expression in x, with no more brackets than it needs at its top, and its value at x = 0.7.
fn expression() -> impl Strategy<Value = (String, f64)> {
    let leaf = prop_oneof![
        Just(("x".to_owned(), 0.7)),
        (1..50).prop_map(|n| (format!("{}", f64::from(n) / 8.0), f64::from(n) / 8.0))
    ];
    leaf.prop_recursive(4, 24, 3, |inner| {
        (inner.clone(), inner.clone(), inner, 0..5).prop_map(|((a, x), (b, y), (c, z), shape)| match shape {
            0 => (format!("({a}) - ({b}) * ({c})"), x - y * z),
            1 => (format!("({a}) - ({b}) + ({c})"), x - y + z),
            2 => (format!("({a}) / (2 + sin({b})) * ({c})"), x / (2.0 + libm::sin(y)) * z),
            3 => (format!("-({a})^2 + max({b}, {c})"), -(x * x) + y.max(z)),
            _ => (format!("({a})·−({b})² − ({c})"), x * -(y * y) - z),
        })
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_run_of_pieces_is_read_or_refused(pieces in prop::collection::vec(select(PIECES), 0..40)) {
        check(&pieces.concat())?;
    }

    #[test]
    fn a_damaged_file_is_read_or_refused(
        file in select(gallery().map(|(_, text)| text).collect::<Vec<_>>()),
        edits in prop::collection::vec((any::<Index>(), 0..3usize, select(PIECES)), 1..3),
    ) {
        let mut text: Vec<char> = file.chars().collect();
        for (place, removed, piece) in edits {
            let at = place.index(text.len() - removed);
            text.splice(at..at + removed, piece.chars());
        }
        check(&text.into_iter().collect::<String>())?;
    }

    #[test]
    fn any_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        prop_assert!(TypedPlant::parse(bytes).is_err());
    }

    #[test]
    fn an_expression_has_its_value_to_the_bit((text, value) in expression()) {
        let file = format!("y' = {text} + u\nx' = 0\nx in [0.6, 0.8]\ny in [-1, 1]\nu in [-1, 1]\ntrack y = 0\nseconds 0.1");
        prop_assert_eq!(rates(&TypedPlant::parse(file).unwrap(), &[0.0, 0.7], &[0.0])[0], value);
    }
}
