//! Each mistake in a plant file is named, with its line and column.

use adaptive_koopman::design::Design;
use adaptive_koopman::plant::TypedPlant;

const SOUND: [&str; 6] =
    ["x' = v", "v' = u - x", "x in [-2, 2]", "v in [-3, 3]", "u in [-5, 5]", "track x = sin(t)"];

/// The sound file with one line, counted from 1, replaced.
fn with_line(line: usize, text: &str) -> String {
    let mut lines = SOUND;
    lines[line - 1] = text;
    lines.join("\n")
}

fn assert_says(message: &str, [line, column]: [usize; 2], words: &str) {
    assert!(
        message.starts_with(&format!("line {line}, column {column}: ")) && message.contains(words),
        "{message}"
    );
}

#[test]
fn a_mistake_is_placed_and_explained() {
    let cases = [
        (2, "v' = u - k * x", [2, 10], "unknown name `k`"),
        (2, "v' = u - X", [2, 10], "case-sensitive"),
        (2, "v' = u - μx\nμ = 1", [2, 10], "write `mu*x`"),
        (2, "v' = u - 2x", [2, 11], "write `2*x`"),
        (2, "v′ = u − x² − 2x", [2, 16], "write `2*x`"),
        (2, "v' = u - v(1 - x)", [2, 10], "not a function"),
        (2, "v' = u - a\na = b\nb = 2 * a", [4, 9], "circular definition: a → b → a"),
        (2, "v' = u - (x + 1", [2, 10], "never closed"),
        (2, "v' = u - x)", [2, 11], "never opened"),
        (2, "v' = u -", [2, 9], "the line ends"),
        (2, "v' = u - 0,5 * x", [2, 11], "point, not a comma"),
        (2, "v' = u - sin x", [2, 10], "needs brackets"),
        (2, "v' = u - max(x)", [2, 10], "takes two arguments"),
        (2, "v' = u - x'", [2, 10], "prime"),
        (2, "v'' = u", [2, 1], "second derivative"),
        (2, "v' = u; alert(1)", [2, 7], "found `;`"),
        (2, "v' = u + 1e999", [2, 10], "too large"),
        (2, "v' = u + 1 / x", [2, 12], "divides by zero"),
        (2, "v' = u + log(x)", [2, 10], "`log` has no finite value"),
        (2, "v' = u - 1e7 * v", [2, 1], "stiff"),
        (2, "v' = -x", [5, 1], "no equation uses it"),
        (1, "x' = -x", [6, 7], "none acts on `x`"),
        (1, "x' = v\nx' = 1", [2, 1], "already defined on line 1"),
        (1, "x' = v\nt = 1", [2, 1], "already has a meaning"),
        (4, "", [2, 1], "`v` has no range"),
        (4, "v in [3, -3]", [4, 1], "from a lower number"),
        (4, "v in [-x, 3]", [4, 8], "fixed number"),
        (4, "v in (-3, 3)", [4, 6], "expected `[`"),
        (6, "", [1, 1], "no state has a reference"),
        (6, "track u = 1", [6, 7], "not a state"),
        (6, "track x = v", [6, 11], "depends only on `t`"),
        (6, "track x = 50", [6, 7], "out of reach"),
        (6, "track x = sqrt(5 - t)", [6, 11], "reference is not finite"),
        (6, "track x = 0\ntrack x = 1", [7, 7], "already given on line 6"),
        (6, "track x = 0\nstep 0", [7, 6], "`step` must be from"),
        (6, "track x = 0\nstep = 0.1", [7, 1], "takes no `=`"),
        (6, "novelty: 1\nversion 2", [7, 9], "only version 1"),
    ];
    for (line, text, place, words) in cases {
        assert_says(&TypedPlant::parse(with_line(line, text)).unwrap_err().to_string(), place, words);
    }
}

#[test]
fn a_reference_that_the_inputs_cannot_reach_is_refused() {
    let refusal = |text: &str| Design::of(&TypedPlant::parse(text).unwrap()).unwrap_err().to_string();
    let weak = "x' = u - x\nx in [0, 10]\nu in [-1, 1]\ntrack x = 5\nseconds 4";
    assert_says(&refusal(weak), [4, 7], "needs about u = 5.00");
    let hopeless = "x' = u - x\nx in [1000, 1001]\nu in [-1, 1]\ntrack x = 1000.5";
    assert_says(&refusal(hopeless), [4, 7], "cannot reach this reference");
    let at_odds = with_line(6, "track x = 1\ntrack v = 1\nseconds 4");
    assert_says(&refusal(&at_odds), [6, 7], "cannot reach this reference");
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let numbered =
        |count: usize, line: &str| (0..count).map(|n| line.replace('N', &n.to_string())).collect::<String>();
    let cases = [
        (format!("v' = u + {}x{}", "(".repeat(9000), ")".repeat(9000)), "64 levels"),
        (format!("v' = u + {}x", "-".repeat(9000)), "64 levels"),
        (format!("v' = u + x{}", "^x".repeat(9000)), "64 levels"),
        (format!("v' = u{}", "+x".repeat(9000)), "2000 operations"),
        (format!("v' = u + {}", "x".repeat(9000)), "40 characters"),
        (format!("v' = u #{}", " ".repeat(TypedPlant::MAX_BYTES)), "65536 bytes"),
        (format!("v' = u{}", numbered(400, "\npN = 1")), "300 lines"),
        (format!("v' = u{}", numbered(20, "\nsN' = 1")), "16 states"),
        (format!("v' = u{}", numbered(20, "\nwN in [0, 1]")), "8 inputs"),
    ];
    for (text, words) in cases {
        let message = TypedPlant::parse(with_line(2, &text)).unwrap_err().to_string();
        assert!(message.contains(words) && message.len() < 200, "{words}: {message}");
    }
}

#[test]
fn abbreviations_that_double_at_every_level_stay_small() {
    let levels: String = (1..250).map(|level| format!("\na{level} = (a{0} + a{0}) / 2", level - 1)).collect();
    let plant = TypedPlant::parse(with_line(2, &format!("v' = u - a249\na0 = x{levels}"))).unwrap();
    assert_eq!(crate::rates(&plant, &[1.5, 0.0], &[0.0]), [0.0, -1.5]);
}
