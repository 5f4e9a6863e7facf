//! Typed equations as a tree of MathML. The page makes elements of it, so that no text is ever parsed as markup.

use serde::Serialize;

use crate::plant::typed::syntax::{Expression, Name, Operator, Statement, lines, symbol};

/// More lines than this are not typeset.
const MOST_LINES: usize = 100;

/// An element's tag, its text and its children. The tag `short` is an `mo` that does not stretch.
#[derive(Clone, Serialize)]
pub(super) struct Node(&'static str, String, Vec<Node>);

impl Node {
    fn has_fraction(&self) -> bool {
        self.0 == "mfrac" || self.2.iter().any(Self::has_fraction)
    }
}

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Sum,
    Product,
    Atom,
}

/// The rates, abbreviations, parameters and references of a file, each as a left and a right side. Lines with a
/// mistake are left out.
pub(super) fn typeset(text: &str) -> Vec<Node> {
    let statements =
        (1..).zip(lines(text)).filter_map(|(number, line)| Statement::parse(number, line).ok()?);
    let equations = statements.filter_map(|statement| {
        let (tag, left, right) = match statement {
            Statement::Rate(name, rate) => ("law", named(&name, true), rate),
            Statement::Definition(name, value) => {
                (if value.is_number() { "value" } else { "law" }, named(&name, false), value)
            }
            Statement::Track(name, reference) => {
                ("law", group("msub", vec![named(&name, false), leaf("mtext", "ref")]), reference)
            }
            _ => return None,
        };
        Some(group(tag, vec![left, leaf("mo", "="), within(&right, Rank::Sum)]))
    });
    equations.take(MOST_LINES).collect()
}

fn leaf(tag: &'static str, text: &str) -> Node {
    Node(tag, text.into(), Vec::new())
}

fn group(tag: &'static str, children: Vec<Node>) -> Node {
    Node(tag, String::new(), children)
}

fn row(children: Vec<Node>) -> Node {
    group("mrow", children)
}

fn bracketed(inner: Node, [opening, closing]: [&str; 2]) -> Node {
    // Brackets that stretch are too tall around a mere power.
    let tag = if inner.has_fraction() { "mo" } else { "short" };
    row(vec![leaf(tag, opening), inner, leaf(tag, closing)])
}

/// `theta1` is θ₁, and `k_p` has its p below.
fn named(name: &Name, is_dotted: bool) -> Node {
    let plain = name.plain.as_str();
    let (base, below) = plain
        .split_once('_')
        .unwrap_or(plain.split_at(plain.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    let (base, below) = if base.is_empty() || below.is_empty() { (plain, "") } else { (base, below) };
    let letter = leaf("mi", &symbol(base));
    let letter = match letter.1.as_str() {
        _ if !is_dotted => letter,
        // A dot would be lost on these.
        text if matches!(text, "i" | "j") || text.chars().count() > 1 => row(vec![letter, leaf("mi", "′")]),
        _ => group("mover", vec![letter, leaf("mo", "˙")]),
    };
    if below.is_empty() { letter } else { group("msub", vec![letter, leaf("mtext", &symbol(below))]) }
}

/// An expression where one of this rank is needed, in brackets if it is looser.
fn within(expression: &Expression, needed: Rank) -> Node {
    let (node, rank) = match expression {
        Expression::Number(value) => number(*value),
        Expression::Name(name) => (named(name, false), Rank::Atom),
        Expression::Negative(operand) => {
            (row(vec![leaf("mo", "−"), within(operand, Rank::Product)]), Rank::Sum)
        }
        Expression::Call(function, _, arguments) => (call(function.name, arguments), Rank::Atom),
        Expression::Chain(first, rest) => match rest[0].0 {
            Operator::Power => {
                (group("msup", vec![within(first, Rank::Atom), within(&rest[0].2, Rank::Sum)]), Rank::Product)
            }
            Operator::Add | Operator::Subtract => {
                let mut terms = vec![within(first, Rank::Sum)];
                for (operator, _, term) in rest {
                    terms.extend([
                        leaf("mo", if *operator == Operator::Add { "+" } else { "−" }),
                        within(term, Rank::Product),
                    ]);
                }
                (row(terms), Rank::Sum)
            }
            Operator::Multiply | Operator::Divide => {
                product(first, rest.iter().map(|(operator, _, factor)| (*operator, factor)))
            }
        },
    };
    if rank < needed { bracketed(node, ["(", ")"]) } else { node }
}

fn number(value: f64) -> (Node, Rank) {
    let scientific = format!("{value:e}");
    match scientific.split_once('e').filter(|_| value != 0.0 && !(1e-3..1e6).contains(&value)) {
        Some((digits, exponent)) => {
            let power = group("msup", vec![leaf("mn", "10"), leaf("mn", &exponent.replace('-', "−"))]);
            (row(vec![leaf("mn", digits), leaf("mo", "×"), power]), Rank::Product)
        }
        None => (leaf("mn", &value.to_string()), Rank::Atom),
    }
}

fn call(function: &str, arguments: &[Expression]) -> Node {
    let mut list: Vec<Node> =
        arguments.iter().flat_map(|argument| [within(argument, Rank::Sum), leaf("mo", ",")]).collect();
    list.pop();
    match function {
        "sqrt" => group("msqrt", list),
        "abs" => bracketed(row(list), ["|", "|"]),
        name => row(vec![leaf("mi", name), bracketed(row(list), ["(", ")"])]),
    }
}

/// Each run of divisors goes under the factors since the last run: `a * b / c * d` is (ab/c)·d.
fn product<'a>(
    first: &'a Expression,
    rest: impl Iterator<Item = (Operator, &'a Expression)>,
) -> (Node, Rank) {
    let (mut parts, first, rank) = match first {
        Expression::Negative(operand) => (vec![leaf("mo", "−")], &**operand, Rank::Sum),
        _ => (Vec::new(), first, Rank::Product),
    };
    let mut fractions = vec![(vec![first], Vec::new())];
    for (operator, factor) in rest {
        match fractions.last_mut() {
            Some((_, below)) if operator == Operator::Divide => below.push(factor),
            Some((above, below)) if below.is_empty() => above.push(factor),
            _ => fractions.push((vec![factor], Vec::new())),
        }
    }
    for (index, (above, below)) in fractions.iter().enumerate() {
        let alone = |factors: &[&Expression]| {
            if let [only] = factors { within(only, Rank::Sum) } else { side_by_side(factors) }
        };
        parts.extend((index > 0).then(|| times(above[0])));
        parts.push(if below.is_empty() {
            side_by_side(above)
        } else {
            group("mfrac", vec![alone(above), alone(below)])
        });
    }
    (row(parts), rank)
}

fn side_by_side(factors: &[&Expression]) -> Node {
    row(factors.iter().flat_map(|factor| [times(factor), within(factor, Rank::Product)]).skip(1).collect())
}

/// A thin space before a factor, or a dot where digits would run together.
fn times(factor: &Expression) -> Node {
    match factor {
        Expression::Number(_) => leaf("mo", "·"),
        Expression::Chain(first, rest) if !matches!(rest[0].0, Operator::Add | Operator::Subtract) => {
            times(first)
        }
        _ => leaf("mspace", ""),
    }
}
