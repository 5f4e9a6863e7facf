//! The plain forms of what papers and word processors print.

/// From α to ω, in Unicode's order. The first sigma is the final ς.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// Characters that look like others: each of the first string is read as the second.
const LOOKALIKES: [(&str, char); 17] = [
    ("−–—‐‑‒", '-'),
    ("×·⋅∗∙•", '*'),
    ("÷∕⁄", '/'),
    ("′’‘´ʹʼ`", '\''),
    ("ˆ", '^'),
    ("≔", '='),
    ("\u{b5}", 'μ'),
    ("\u{2126}", 'Ω'),
    ("\u{2206}", 'Δ'),
    ("ϵ𝜖", 'ε'),
    ("ϑ𝜗", 'θ'),
    ("ϰ𝜘", 'κ'),
    ("ϕ𝜙", 'φ'),
    ("ϱ𝜚", 'ρ'),
    ("ℎ", 'h'),
    ("ℓ", 'l'),
    ("˙", DOT),
];

/// The combining dot above a letter: Newton's sign for a rate.
pub(super) const DOT: char = '\u{307}';

/// Splits at every kind of line end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let ends = ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];
    text.split("\r\n").flat_map(move |part| part.split(ends))
}

/// Appends the plain form of a character, which may be several characters or none.
pub(super) fn push_plain(character: char, plain: &mut String) {
    let alike = LOOKALIKES.iter().find(|(others, _)| others.contains(character));
    let character = alike.map_or_else(|| upright(character), |&(_, usual)| usual);
    if let Some(base) = counterpart(character, "₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ", "0123456789aeoxhklmnpstijruv")
    {
        return plain.push(base);
    }
    if let Some(base) = counterpart(
        character,
        "ȧḃċḋėḟġḣṁṅȯṗṙṡṫẇẋẏżȦḂĊḊĖḞĠḢİṀṄṖṘṠṪẆẊẎŻ",
        "abcdefghmnoprstwxyzABCDEFGHIMNPRSTWXYZ",
    ) {
        return plain.extend([base, DOT]);
    }
    match character {
        'α'..='ω' => plain.push_str(GREEK[character as usize - 'α' as usize]),
        'Α'..='Ω' => {
            let (first, rest) = GREEK[character as usize - 'Α' as usize].split_at(1);
            plain.extend([&first.to_ascii_uppercase(), rest]);
        }
        '∈' => plain.push_str(" in "),
        '√' => plain.push_str(" sqrt "),
        // Soft hyphens, marks of direction, invisible operators and stray byte-order marks.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => {}
        other => plain.push(other),
    }
}

/// What a raised character stands for.
pub(super) fn superscript(character: char) -> Option<char> {
    counterpart(character, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
}

/// A name in its plain form: `θ₁` is `theta1`.
pub(crate) fn plain_name(name: &str) -> String {
    let mut plain = String::new();
    name.chars().for_each(|character| push_plain(character, &mut plain));
    plain
}

/// A plain name as people print it: `theta1` is `θ1`.
pub(crate) fn symbol(name: &str) -> String {
    let (word, rest) = name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
    let letter = ('α'..='ω').chain('Α'..='Ω').rev().find(|letter| plain_name(&letter.to_string()) == word);
    letter.map_or_else(|| name.into(), |letter| format!("{letter}{rest}"))
}

fn counterpart(character: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find_map(|(from, to)| (from == character).then_some(to))
}

/// Equation editors use italic letters with code points of their own, and East Asian keyboards wide ones.
fn upright(character: char) -> char {
    let runs = [('𝐴'..='𝑍', 'A'), ('𝑎'..='𝑧', 'a'), ('𝛢'..='𝛺', 'Α'), ('𝛼'..='𝜔', 'α'), ('！'..='～', '!')];
    let run = runs.into_iter().find(|(run, _)| run.contains(&character));
    run.and_then(|(run, first)| char::from_u32(character as u32 - *run.start() as u32 + first as u32))
        .unwrap_or(character)
}
