//! Expressions, parsed by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | atom [ "^" signed ]
//! atom    = number | name | function "(" sum [ "," sum ] ")" | "(" sum ")"
//! ```

use super::function::Function;
use super::lexer::{Token, Tokens};
use super::mistake::{Checked, Mistake, Place};

/// Brackets, signs and powers may lie this deep in each other.
const MAX_NESTING: usize = 64;
const MAX_NAME: usize = 40;

#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub plain: String,
    /// As it was typed, for messages.
    pub written: String,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Number(f64),
    Name(Name),
    Negative(Box<Self>),
    /// Operators of one rank, applied from left to right. A long sum is a list, and not a deep tree.
    Chain(Box<Self>, Vec<(Operator, Place, Self)>),
    Call(Function, Place, Vec<Self>),
}

impl Name {
    pub(super) fn parse(tokens: &mut Tokens) -> Checked<Self> {
        let Token::Word(plain) = tokens.ahead(0) else { return Err(tokens.unexpected("a name")) };
        let name = Self { plain: plain.clone(), written: tokens.written(), place: tokens.place() };
        if name.plain.chars().count() > MAX_NAME {
            return Err(name.mistake(&format!("is too long: the limit for a name is {MAX_NAME} characters")));
        }
        tokens.skip(1);
        Ok(name)
    }

    /// A mistake whose words start with this name.
    pub fn mistake(&self, problem: &str) -> Mistake {
        self.place.mistake(format!("`{}` {problem}", self.written))
    }
}

impl Expression {
    pub(super) fn parse(tokens: &mut Tokens) -> Checked<Self> {
        Parser { tokens, depth: 0 }.sum()
    }

    /// Whether it needs no name of the file, as `-2` and `8 / 3` do not.
    pub fn is_number(&self) -> bool {
        self.names().iter().all(|name| name.plain == "pi")
    }

    /// The names in it, from left to right.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Number(_) => Vec::new(),
            Self::Name(name) => vec![name],
            Self::Negative(operand) => operand.names(),
            Self::Chain(first, rest) => first
                .names()
                .into_iter()
                .chain(rest.iter().flat_map(|(_, _, operand)| operand.names()))
                .collect(),
            Self::Call(_, _, arguments) => arguments.iter().flat_map(Self::names).collect(),
        }
    }
}

struct Parser<'a> {
    tokens: &'a mut Tokens,
    depth: usize,
}

impl Parser<'_> {
    fn sum(&mut self) -> Checked<Expression> {
        self.chain([('+', Operator::Add), ('-', Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Checked<Expression> {
        let product = self.chain([('*', Operator::Multiply), ('/', Operator::Divide)], Self::signed)?;
        if matches!(self.tokens.ahead(0), Token::Number(_) | Token::Word(_) | Token::Sign('(' | '[')) {
            let (left, right) = (self.tokens.last_written(), self.tokens.written());
            let problem =
                format!("an operator is missing before `{right}`; for a product, write `{left}*{right}`");
            return Err(self.tokens.place().mistake(problem));
        }
        Ok(product)
    }

    fn chain(
        &mut self,
        operators: [(char, Operator); 2],
        operand: fn(&mut Self) -> Checked<Expression>,
    ) -> Checked<Expression> {
        let (first, mut rest) = (operand(self)?, Vec::new());
        while let place = self.tokens.place()
            && let Some(&(_, operator)) = operators.iter().find(|(sign, _)| self.tokens.take(*sign))
        {
            rest.push((operator, place, operand(self)?));
        }
        Ok(if rest.is_empty() { first } else { Expression::Chain(first.into(), rest) })
    }

    fn signed(&mut self) -> Checked<Expression> {
        if self.depth > MAX_NESTING {
            let problem = format!("this is nested too deeply: the limit is {MAX_NESTING} levels");
            return Err(self.tokens.place().mistake(problem));
        }
        self.depth += 1;
        let expression = if self.tokens.take('-') {
            Expression::Negative(self.signed()?.into())
        } else if self.tokens.take('+') {
            self.signed()?
        } else {
            let (base, place) = (self.atom()?, self.tokens.place());
            match self.tokens.take('^') {
                true => Expression::Chain(base.into(), vec![(Operator::Power, place, self.signed()?)]),
                false => base,
            }
        };
        self.depth -= 1;
        Ok(expression)
    }

    fn atom(&mut self) -> Checked<Expression> {
        let place = self.tokens.place();
        match *self.tokens.ahead(0) {
            Token::Number(value) if value.is_finite() => {
                self.tokens.skip(1);
                Ok(Expression::Number(value))
            }
            Token::Number(_) => {
                Err(place.mistake(format!("`{}` is too large to be finite", self.tokens.written())))
            }
            Token::Word(_) => self.name_or_call(),
            Token::Sign(opening @ ('(' | '[')) => {
                self.tokens.skip(1);
                let inner = self.sum()?;
                self.close(if opening == '(' { ')' } else { ']' }, place)?;
                Ok(inner)
            }
            _ => Err(self.tokens.unexpected("a number, a name or `(`")),
        }
    }

    fn name_or_call(&mut self) -> Checked<Expression> {
        let name = Name::parse(self.tokens)?;
        let (written, opened) = (&name.written, self.tokens.place());
        match (Function::named(&name.plain), self.tokens.take('(')) {
            (None, false) if self.tokens.take('\'') => {
                Err(name.mistake("has a prime, but a rate cannot stand on the right; use its expression"))
            }
            (None, false) => Ok(Expression::Name(name)),
            (None, true) => Err(name.mistake(&format!(
                "is not a function. For a product, write `{written}*(…)`. The functions are {}",
                Function::list()
            ))),
            (Some(_), false) => {
                Err(name.mistake(&format!("is a function, and needs brackets: `{written}(…)`")))
            }
            (Some(function), true) => {
                let mut arguments = vec![self.sum()?];
                while self.tokens.take(',') {
                    arguments.push(self.sum()?);
                }
                self.close(')', opened)?;
                if arguments.len() != function.arguments {
                    let wanted = if function.arguments == 1 { "one argument" } else { "two arguments" };
                    return Err(name.mistake(&format!("takes {wanted}, but has {}", arguments.len())));
                }
                Ok(Expression::Call(function, name.place, arguments))
            }
        }
    }

    fn close(&mut self, closing: char, opened: Place) -> Checked<()> {
        match self.tokens.take(closing) {
            true => Ok(()),
            false if *self.tokens.ahead(0) == Token::End => {
                Err(opened.mistake("this bracket is never closed"))
            }
            false => Err(self.tokens.unexpected(&format!("an operator or `{closing}`"))),
        }
    }
}
