//! What a plant file means.

use adaptive_koopman::plant::{Conditions, Integrator, Plant, TypedPlant};
use adaptive_koopman::sim::Simulation;

use crate::{SAMPLE, rates, scenario};

/// The value of an expression at x = 3.
fn value(expression: &str) -> f64 {
    let text = format!(
        "y' = u + ({expression})\nx' = 3 - x\nx in [2.9, 3.1]\ny in [-1, 1]\nu in [-1, 1]\ntrack y = 0"
    );
    rates(&TypedPlant::parse(text).unwrap(), &[0.0, 3.0], &[0.0])[0]
}

#[test]
fn operators_bind_as_they_do_on_paper() {
    let cases = [
        ("-x^2", -9.0),
        ("2^3^2", 512.0),
        ("2^-1", 0.5),
        ("(-x)^3", -27.0),
        ("12 / x / 2", 2.0),
        ("1 - x - 1", -3.0),
        ("2 * -x + 1", -5.0),
        ("x ** 2", 9.0),
        ("[1 + x] * 2", 8.0),
        ("7.2e10 / 1E+10 + .5", 7.7),
        ("2 × 10⁻¹", 0.2),
    ];
    for (expression, expected) in cases {
        assert!((value(expression) - expected).abs() < 1e-12, "{expression}");
    }
}

#[test]
fn every_function_is_the_one_it_names() {
    let cases = [
        ("sin(x)", 3f64.sin()),
        ("cos(x)", 3f64.cos()),
        ("tan(x)", 3f64.tan()),
        ("asin(x / 4)", 0.75f64.asin()),
        ("acos(x / 4)", 0.75f64.acos()),
        ("atan(x)", 3f64.atan()),
        ("atan2(1, -x)", 1f64.atan2(-3.0)),
        ("sinh(x)", 3f64.sinh()),
        ("cosh(x)", 3f64.cosh()),
        ("tanh(x)", 3f64.tanh()),
        ("exp(x)", 3f64.exp()),
        ("log(x)", 3f64.ln()),
        ("sqrt(x)", 3f64.sqrt()),
        ("abs(-x) + pi", 3.0 + std::f64::consts::PI),
        ("sign(-x) + 10 * sign(0)", -1.0),
        ("min(x, 2) + 10 * max(x, 2)", 32.0),
    ];
    for (expression, expected) in cases {
        assert!((value(expression) - expected).abs() < 1e-12, "{expression}");
    }
}

#[test]
fn the_sample_of_version_1_opens_whole() {
    let plant = TypedPlant::parse(SAMPLE).unwrap();
    let description = plant.description();
    let states: Vec<_> =
        description.states.iter().map(|state| (&*state.name, state.unit, state.range())).collect();
    assert_eq!(states, [("x_speed", "m/s", Some([-2.0, 2.0])), ("x_position", "m", Some([-1.0, 1.0]))]);
    assert_eq!((&*description.inputs[0].name, description.inputs[0].limits), ("u_force", [-10.0, 10.0]));
    assert_eq!(description.scales.iter().map(|slider| slider.key).collect::<Vec<_>>(), ["mass", "height"]);
    assert_eq!(description.tracked_states().collect::<Vec<_>>(), [1]);
    assert_eq!(
        (description.label, description.seconds, plant.control_step()),
        ("A mass on a belt", 12.0, 0.02)
    );
    assert_eq!(rates(&plant, &[0.0, 1.0], &[3.2]), [2.0, 0.0]);
    let run = Simulation::new(&scenario(SAMPLE, "")).unwrap();
    assert!(run.state()[0].abs() < 1e-9 && run.state()[1] == -0.25);
}

#[test]
fn pasted_text_reads_like_the_plain_form() {
    let plain = "x1' = mu * x1\ntheta' = lambda * (theta - x1^2) + u\nmu = -5e-2\nlambda = -1\n\
                 x1 in [-2, 2]\ntheta in [-pi, pi]\nu in [-8, 8]\ntrack theta = sin(t)";
    let pasted = "x₁′ = µ·x₁\nθ’ = λ × (𝜃 − 𝑥₁²) + u\nμ\u{a0}= –5e−2\nλ = −1;\n\
                  x₁ ∈ [−2, 2]\n\u{200b}θ in [−π, π]\nu in [−8, 8]\nTrack θ = sin(t)";
    let dotted = plain.replace("x1' =", "ẋ₁ =").replace("theta' =", "dθ/dt =");
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let meaning = |bytes: &[u8]| {
        let plant = TypedPlant::parse(bytes).unwrap();
        (serde_json::to_string(plant.description()).unwrap(), rates(&plant, &[0.7, -1.3], &[0.4]))
    };
    for text in [pasted, &dotted] {
        for end in ["\n", "\r\n", "\r", "\u{b}", "\u{2028}"] {
            let text = text.replace('\n', end);
            for bytes in [format!("\u{feff}{text}").into_bytes(), utf16(&text), text.into_bytes()] {
                assert_eq!(meaning(&bytes), meaning(plain.as_bytes()), "{end:?}");
            }
        }
    }
}

#[test]
fn a_fast_mode_gets_the_substeps_that_it_needs() {
    let plant = TypedPlant::parse("x' = 9000 * (u - x)\nx in [-1, 1]\nu in [-1, 1]\ntrack x = 0").unwrap();
    let (conditions, mut state) = (Conditions::nominal(plant.description()), [-1.0]);
    Integrator::default().advance(&plant, &conditions, &mut state, &[0.5], 0.0..0.01);
    assert!((state[0] - 0.5).abs() < 1e-6, "{state:?}");
}

#[test]
fn an_equation_may_hold_the_time() {
    let plant = TypedPlant::parse("x' = cos(t) + u\nx in [-2, 2]\nu in [-2, 2]\ntrack x = 0").unwrap();
    let (conditions, mut state) = (Conditions::nominal(plant.description()), [0.0]);
    Integrator::default().advance(&plant, &conditions, &mut state, &[0.0], 1.0..1.1);
    assert!((state[0] - (1.1f64.sin() - 1f64.sin())).abs() < 1e-9);
}

#[test]
fn the_operating_point_is_an_equilibrium_in_the_middle_of_the_reference() {
    let text = "y' = v\nv' = 9.81 - (i / y)^2\ny in [0.1, 0.5]\nv in [-1, 1]\ni in [0, 2]\ntrack y = 0.2 + 0.05 * sin(t)";
    let plant = TypedPlant::parse(text).unwrap();
    for (found, expected) in plant.operating_point().unwrap().iter().zip([0.2, 0.0, 0.2 * 9.81f64.sqrt()]) {
        assert!((found - expected).abs() < 1e-5, "{found}");
    }
}
