//! The functions that an expression may call. They all come from libm, so every target gives the same bits.

/// A function of one argument ignores its second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Function {
    pub name: &'static str,
    pub arguments: usize,
    pub apply: fn(f64, f64) -> f64,
}

const fn function(name: &'static str, arguments: usize, apply: fn(f64, f64) -> f64) -> Function {
    Function { name, arguments, apply }
}

const ALL: [Function; 18] = [
    function("sin", 1, |x, _| libm::sin(x)),
    function("cos", 1, |x, _| libm::cos(x)),
    function("tan", 1, |x, _| libm::tan(x)),
    function("asin", 1, |x, _| libm::asin(x)),
    function("acos", 1, |x, _| libm::acos(x)),
    function("atan", 1, |x, _| libm::atan(x)),
    function("atan2", 2, libm::atan2),
    function("sinh", 1, |x, _| libm::sinh(x)),
    function("cosh", 1, |x, _| libm::cosh(x)),
    function("tanh", 1, |x, _| libm::tanh(x)),
    function("exp", 1, |x, _| libm::exp(x)),
    function("log", 1, |x, _| libm::log(x)),
    function("ln", 1, |x, _| libm::log(x)),
    function("sqrt", 1, |x, _| x.sqrt()),
    function("abs", 1, |x, _| x.abs()),
    function("sign", 1, |x, _| if x == 0.0 { 0.0 } else { x.signum() }),
    // The standard library's hide a NaN, and may give either zero for 0 and −0.
    function("min", 2, |a, b| if a <= b || a.is_nan() { a } else { b }),
    function("max", 2, |a, b| if a >= b || a.is_nan() { a } else { b }),
];

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        ALL.iter().find(|function| function.name == name).copied()
    }

    /// Their names, for a message.
    pub fn list() -> String {
        ALL.map(|function| function.name).join(", ")
    }
}
