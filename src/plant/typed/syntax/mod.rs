//! From the text of a plant file to its statements.

mod expression;
mod function;
mod lexer;
mod mistake;
mod spelling;
mod statement;

pub(crate) use expression::{Expression, Name, Operator};
pub(crate) use function::Function;
pub(crate) use mistake::{Checked, Mistake, Place};
pub(crate) use spelling::{lines, plain_name, symbol};
pub(crate) use statement::{Setting, Statement};
