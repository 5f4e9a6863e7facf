//! The work that both builds do.

use adaptive_koopman::model::Form;
use adaptive_koopman::sim::{Recipe, Scenario, Simulation, TraceWriter, pretrained};
use adaptive_koopman::{plant, train};

/// Where the native results are, from the root of the checkout.
pub const FOLDER: &str = "target/native-results";

/// Each plant with a disturbance, and with a state limit that its path crosses.
const PLANTS: [(&str, &str, &str); 3] = [
    (
        "pendulum",
        r#""scale": { "friction": 1.3 }, "torque": { "constant": 0.02, "amplitude": 0.05, "hz": 100 }"#,
        r#""x_omega5": [null, 38]"#,
    ),
    (
        "arm",
        r#""scale": { "mass": 0.7 }, "events": [{ "at": 5, "scale": { "mass": 1.3 } }]"#,
        r#""x_q1": [-0.6, 0.6]"#,
    ),
    (
        "quadrotor",
        r#""scale": { "mass": 1.2 }, "wind": { "speed": 3, "angle_deg": 45 }"#,
        r#""x_z": [-0.5, null]"#,
    ),
];

/// Ten noisy seconds of every plant under every kind of controller, by name.
pub fn scenarios() -> Vec<(String, Scenario)> {
    let mut scenarios = Vec::new();
    for (plant, disturbance, limit) in PLANTS {
        let limited = format!(r#""limits": {{ {limit} }}"#);
        let controllers = [
            ("frozen", r#""adapter": "none""#),
            ("paper", r#""model": "paper", "adapter": "paper""#),
            ("offset", r#""adapter": "offset""#),
            ("filter", r#""adapter": "filter""#),
            ("bilinear", r#""form": "bilinear", "adapter": "filter""#),
            ("limits", &limited),
            ("lqi", r#""controller": "lqi""#),
            ("nmpc", r#""controller": "nmpc", "adapter": "offset""#),
            ("clarabel", r#""solver": "clarabel""#),
        ];
        for (name, controller) in controllers {
            let common = format!(r#""plant": "{plant}", "seconds": 10, "snr_db": 60"#);
            let scenario = Scenario::from_json(format!("{{ {common}, {disturbance}, {controller} }}"));
            scenarios.push((format!("{plant}-{name}.csv"), scenario.unwrap()));
        }
    }
    // The whole design is part of these runs. The first model is lifted and linear, the second bilinear.
    for plant in ["cart_pole", "dc_motor"] {
        for controller in ["koopman", "nmpc"] {
            let fields =
                format!(r#""plant": "{plant}", "seconds": 10, "snr_db": 60, "controller": "{controller}""#);
            scenarios.push((
                format!("{plant}-{controller}.csv"),
                Scenario::from_json(format!("{{ {fields} }}")).unwrap(),
            ));
        }
    }
    scenarios
}

pub fn trace(scenario: &Scenario) -> String {
    let mut simulation = Simulation::new(scenario).unwrap();
    let mut writer = TraceWriter::new(simulation.plant().description(), Vec::new()).unwrap();
    simulation.run(|sample| writer.write(sample).unwrap());
    String::from_utf8(writer.finish().unwrap()).unwrap()
}

/// A small model of the arm: 8 episodes and 3 epochs of the `tuned` recipe, with seed 7.
pub fn trained_model() -> String {
    let arm = plant::named("arm", None).unwrap();
    let mut settings = Recipe::Tuned.settings(&*arm, Form::Linear, 7);
    settings.epochs = 3;
    train::train(Recipe::Tuned.dataset(&*arm, 8, 7), settings).unwrap().compact().to_json()
}

/// The text of every model that ships with the crate, by the name of its file.
pub fn shipped_models() -> Vec<(String, String)> {
    let mut models = Vec::new();
    for (plant, recipe) in
        plant::names().flat_map(|plant| Recipe::ALL.iter().map(move |recipe| (plant, recipe)))
    {
        for form in [Form::Linear, Form::Bilinear] {
            let name = format!("{plant}-{}-{}.json", recipe.name(), form.name());
            models.extend(pretrained(plant, recipe.name(), form).map(|model| (name, model.to_json())));
        }
    }
    models
}
