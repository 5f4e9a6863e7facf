//! Splits one line into tokens.

use super::mistake::{Mistake, Place};
use super::spelling::{DOT, push_plain, superscript};
use crate::io::text::excerpt;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Number(f64),
    /// In its plain form.
    Word(String),
    /// Any other character. One that has no meaning is a mistake only outside a unit.
    Sign(char),
    End,
}

/// The tokens of a line up to its comment, and how far they have been read.
pub(super) struct Tokens {
    line: usize,
    typed: Vec<char>,
    /// Each with the index in `typed` of its first character and of the one after its last.
    tokens: Vec<(Token, [usize; 2])>,
    next: usize,
}

impl Tokens {
    pub fn new(line: usize, text: &str) -> Self {
        let typed: Vec<char> = text.chars().take_while(|&character| character != '#').collect();
        let (plain, origins) = plain_form(&typed);
        let (mut tokens, mut at) = (Vec::new(), 0);
        while let Some(&first) = plain.get(at) {
            let (token, length) = match plain[at..] {
                ['0'..='9', ..] | ['.', '0'..='9', ..] => number(&plain[at..]),
                ['*', '*', ..] => (Token::Sign('^'), 2),
                _ if first.is_alphabetic() || first == '_' => word(&plain[at..]),
                _ => (Token::Sign(first), 1),
            };
            let span = [origins[at], origins[at + length - 1] + 1];
            tokens.extend((!first.is_whitespace()).then_some((token, span)));
            tokens.extend(plain[at..at + length].contains(&DOT).then_some((Token::Sign('\''), span)));
            at += length;
        }
        let end = tokens.last().map_or(0, |(_, span)| span[1]);
        tokens.push((Token::End, [end; 2]));
        Self { line, typed, tokens, next: 0 }
    }

    /// The token so many places after the next one.
    pub fn ahead(&self, places: usize) -> &Token {
        &self.tokens[(self.next + places).min(self.tokens.len() - 1)].0
    }

    pub fn skip(&mut self, count: usize) {
        self.next = (self.next + count).min(self.tokens.len() - 1);
    }

    /// Takes the next token if it is this sign.
    pub fn take(&mut self, sign: char) -> bool {
        let is_there = *self.ahead(0) == Token::Sign(sign);
        self.skip(usize::from(is_there));
        is_there
    }

    /// Where the next token starts.
    pub fn place(&self) -> Place {
        Place { line: self.line, column: self.tokens[self.next].1[0] + 1 }
    }

    /// The next token as it was typed.
    pub fn written(&self) -> String {
        self.quote(self.next)
    }

    /// The token that was taken last, as it was typed.
    pub fn last_written(&self) -> String {
        self.quote(self.next.saturating_sub(1))
    }

    /// All that is left, as it was typed.
    pub fn rest(&self) -> String {
        self.typed[self.tokens[self.next].1[0]..].iter().collect::<String>().trim().into()
    }

    /// The mistake that the next token is not what was `wanted`.
    pub fn unexpected(&self, wanted: &str) -> Mistake {
        self.place().mistake(match self.ahead(0) {
            Token::End => format!("expected {wanted}, but the line ends"),
            _ => format!("expected {wanted}, but found `{}`", self.written()),
        })
    }

    fn quote(&self, index: usize) -> String {
        let [from, to] = self.tokens[index].1;
        excerpt(&self.typed[from..to].iter().collect::<String>())
    }
}

/// The line in plain characters, and the index of the typed character that each came from.
fn plain_form(typed: &[char]) -> (Vec<char>, Vec<usize>) {
    let (mut plain, mut origins, mut piece) = (Vec::new(), Vec::new(), String::new());
    let is_raised = |index: usize| typed.get(index).is_some_and(|&other| superscript(other).is_some());
    for (index, &character) in typed.iter().enumerate() {
        piece.clear();
        match superscript(character) {
            // A run of raised characters is one exponent.
            Some(base) => {
                piece.push_str(if is_raised(index.wrapping_sub(1)) { "" } else { "^(" });
                piece.push(base);
                piece.push_str(if is_raised(index + 1) { "" } else { ")" });
            }
            None => push_plain(character, &mut piece),
        }
        plain.extend(piece.chars());
        origins.resize(plain.len(), index);
    }
    (plain, origins)
}

fn number(text: &[char]) -> (Token, usize) {
    let digits_from = |start: usize| start + text[start..].iter().take_while(|c| c.is_ascii_digit()).count();
    let mut end = digits_from(0);
    if text.get(end) == Some(&'.') {
        end = digits_from(end + 1);
    }
    end = match text[end..] {
        ['e' | 'E', '0'..='9', ..] => digits_from(end + 1),
        ['e' | 'E', '+' | '-', '0'..='9', ..] => digits_from(end + 2),
        _ => end,
    };
    (Token::Number(text[..end].iter().collect::<String>().parse().unwrap_or(f64::NAN)), end)
}

fn word(text: &[char]) -> (Token, usize) {
    let length =
        text.iter().take_while(|&&c| c.is_alphabetic() || matches!(c, '0'..='9' | '_' | DOT)).count();
    (Token::Word(text[..length].iter().filter(|&&c| c != DOT).collect()), length)
}
