//! What one line of a plant file says.

use super::expression::{Expression, Name};
use super::lexer::{Token, Tokens};
use super::mistake::{Checked, Place};

const MAX_UNIT: usize = 24;

#[derive(Clone, Debug)]
pub(crate) enum Statement {
    /// `NAME' = expression`
    Rate(Name, Expression),
    /// `NAME = expression`: a parameter or an abbreviation.
    Definition(Name, Expression),
    /// `NAME in [low, high] unit`
    Range(Name, [Expression; 2], String),
    /// `track NAME = expression`
    Track(Name, Expression),
    /// `start NAME = expression`
    Start(Name, Expression),
    /// Such as `step 0.05`.
    Setting(Setting, Place, Expression),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    Step,
    Seconds,
    Version,
}

impl Setting {
    pub fn name(self) -> &'static str {
        match self {
            Self::Step => "step",
            Self::Seconds => "seconds",
            Self::Version => "version",
        }
    }

    /// A word processor gives the first word of a line a capital, so case does not matter here.
    pub fn named(word: &str) -> Option<Self> {
        [Self::Step, Self::Seconds, Self::Version]
            .into_iter()
            .find(|setting| word.eq_ignore_ascii_case(setting.name()))
    }
}

impl Statement {
    /// Reads the line with this number. One that is blank or a comment gives `None`.
    pub fn parse(line: usize, text: &str) -> Checked<Option<Self>> {
        let tokens = &mut Tokens::new(line, text);
        if *tokens.ahead(0) == Token::End {
            return Ok(None);
        }
        let mut name = Name::parse(tokens)?;
        let is_word = |token: &Token, word: &str| matches!(token, Token::Word(found) if found == word);
        let statement = if tokens.take('\'') {
            if matches!(tokens.ahead(0), Token::Sign('\'')) {
                return Err(
                    name.mistake("has a second derivative; give its rate a name and an equation of its own")
                );
            }
            Self::Rate(name, right_side(tokens)?)
        } else if name.plain.len() > 1
            && name.plain.starts_with('d')
            && *tokens.ahead(0) == Token::Sign('/')
            && is_word(tokens.ahead(1), "dt")
        {
            tokens.skip(2);
            name.plain.remove(0);
            name.written.remove(0);
            Self::Rate(name, right_side(tokens)?)
        } else if *tokens.ahead(0) == Token::Sign('=') {
            Self::Definition(name, right_side(tokens)?)
        } else if is_word(tokens.ahead(0), "in") && !matches!(tokens.ahead(1), Token::Sign('=')) {
            tokens.skip(1);
            return range(name, tokens).map(Some);
        } else if name.plain.eq_ignore_ascii_case("track") {
            Self::Track(Name::parse(tokens)?, right_side(tokens)?)
        } else if name.plain.eq_ignore_ascii_case("start") {
            Self::Start(Name::parse(tokens)?, right_side(tokens)?)
        } else if let Some(setting) = Setting::named(&name.plain) {
            Self::Setting(setting, tokens.place(), Expression::parse(tokens)?)
        } else {
            return Err(tokens.unexpected(&format!("`'`, `=` or `in` after `{}`", name.written)));
        };
        match (tokens.ahead(0), tokens.ahead(1)) {
            (Token::End, _) | (Token::Sign(';' | ',' | '.'), Token::End) => Ok(Some(statement)),
            (Token::Sign(','), Token::Number(_)) => {
                Err(tokens.place().mistake("write decimals with a point, not a comma"))
            }
            (Token::Sign(')' | ']'), _) => Err(tokens.place().mistake("this bracket was never opened")),
            _ => Err(tokens.unexpected("an operator or the end of the line")),
        }
    }
}

fn right_side(tokens: &mut Tokens) -> Checked<Expression> {
    if !tokens.take('=') {
        return Err(tokens.unexpected("`=`"));
    }
    Expression::parse(tokens)
}

fn range(name: Name, tokens: &mut Tokens) -> Checked<Statement> {
    let expect = |tokens: &mut Tokens, sign: char| match tokens.take(sign) {
        true => Ok(()),
        false => Err(tokens.unexpected(&format!("`{sign}`, as in `{} in [-1.5, 2]`", name.written))),
    };
    expect(tokens, '[')?;
    let low = Expression::parse(tokens)?;
    expect(tokens, ',')?;
    let high = Expression::parse(tokens)?;
    expect(tokens, ']')?;
    let unit = tokens.rest();
    if unit.chars().count() > MAX_UNIT || unit.contains(char::is_control) {
        let problem = format!(
            "only a unit of up to {MAX_UNIT} characters may follow a range; start a comment with `#`"
        );
        return Err(tokens.place().mistake(problem));
    }
    Ok(Statement::Range(name, [low, high], unit))
}
