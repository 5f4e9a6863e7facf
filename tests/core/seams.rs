//! Adapters and controllers that are written outside the crate.

use adaptive_koopman::adapt::{Adapter, AdapterKind, PaperSettings, Transition};
use adaptive_koopman::control::{Controller, KoopmanMpc, Report, Status, Tuning};
use adaptive_koopman::model::{Dynamics, Form};
use adaptive_koopman::mpc::{MpcSettings, Solver};
use adaptive_koopman::sim::{Scenario, Simulation, pretrained};
use adaptive_koopman::{Error, Result, plant};

use crate::{start, states};

const WINDY: &str = r#"{ "plant": "quadrotor", "adapter": "none", "region": false, "wind": { "speed": 5 } }"#;

/// Adds a share of each residual to the offset.
#[derive(Debug)]
struct Integrating;

impl Adapter for Integrating {
    fn update(&mut self, seen: Transition<'_>, dynamics: &mut Dynamics) {
        let mut residual = vec![0.0; seen.z.len()];
        seen.residual(dynamics, &mut residual);
        for (offset, miss) in dynamics.a_mut().column_mut(0).iter_mut().zip(residual) {
            *offset += 0.05 * miss;
        }
    }
}

#[derive(Debug)]
struct Constant {
    input: f64,
    horizon: usize,
}

impl Controller for Constant {
    fn step(&mut self, measured: &[f64], reference: &[f64], input: &mut [f64]) -> Report {
        assert_eq!(reference.len(), self.horizon * measured.len());
        input.fill(self.input);
        Report::default()
    }

    fn horizon(&self) -> usize {
        self.horizon
    }

    fn retune(&mut self, _old: Tuning<'_>, new: Tuning<'_>) -> Result<()> {
        if new.adapter == AdapterKind::Paper {
            return Err(Error::Unreadable("it has no adapter".into()));
        }
        self.horizon = new.mpc.horizon;
        Ok(())
    }
}

fn under(controller: impl Controller + 'static, json: &str) -> Simulation {
    let scenario = Scenario::from_json(json).unwrap();
    let plant = plant::named(&scenario.plant, None).unwrap();
    Simulation::with_controller(&scenario, plant, Box::new(controller)).unwrap()
}

fn koopman(form: Form, solver: Solver, adapter: Option<Box<dyn Adapter>>) -> KoopmanMpc {
    let model = pretrained("quadrotor", "tuned", form).unwrap();
    let adapter = adapter.unwrap_or(AdapterKind::None.build(&model, &PaperSettings::default()).unwrap());
    let settings = MpcSettings::for_plant(plant::named("quadrotor", None).unwrap().description());
    KoopmanMpc::new(model, MpcSettings { solver, ..settings }, adapter).unwrap()
}

#[test]
fn an_outside_adapter_corrects_the_model_in_a_simulation() {
    let frozen = start(WINDY).run(|_| ());
    let adaptive = start(WINDY).with_adapter(Box::new(Integrating)).unwrap().run(|_| ());
    assert!(adaptive.rms_error < frozen.rms_error / 3.0, "{adaptive:?}");
}

#[test]
fn koopman_mpc_built_by_hand_runs_as_the_scenario_does() {
    let mut built_in = start(WINDY);
    let form = built_in.dynamics().form();
    let mut by_hand = under(koopman(form, Solver::Auto, None), WINDY);
    assert_eq!(states(&mut by_hand), states(&mut built_in));
}

#[test]
fn an_outside_controller_is_held_to_the_limits_and_told_of_events() {
    let json = r#"{ "plant": "quadrotor", "seconds": 0.2, "limits": { "u_thrust1": [0, 12] },
        "events": [{ "at": 0.1, "mpc": { "horizon": 7 } }] }"#;
    let mut simulation = under(Constant { input: 99.0, horizon: 0 }, json);
    let summary = simulation.run(|sample| assert_eq!(sample.input, [12.0, 30.0]));
    assert_eq!((summary.steps, summary.saturated_share), (20, 1.0));
    assert_eq!(simulation.model().lifted_size(), 7);
    assert!(simulation.apply(&serde_json::from_str(r#"{ "adapter": "paper" }"#).unwrap()).is_err());
}

#[test]
fn an_input_that_is_not_a_number_ends_the_run() {
    let summary = under(Constant { input: f64::NAN, horizon: 1 }, WINDY).run(|_| ());
    assert!(summary.reason.unwrap().contains("finite"));
}

#[test]
fn koopman_mpc_reports_slices_of_the_wrong_size() {
    let mut controller = koopman(Form::Linear, Solver::Auto, None);
    let reference = vec![0.0; 6 * controller.horizon()];
    for (states, references, inputs) in [(5, reference.len(), 2), (6, 6, 2), (6, reference.len(), 3)] {
        let report = controller.step(&vec![0.0; states], &reference[..references], &mut vec![0.0; inputs]);
        assert_eq!(report.status, Status::WrongSize);
    }
    assert_eq!(controller.step(&[0.0; 6], &reference, &mut [0.0; 2]).status, Status::Solved);
}

/// Writes a NaN into A, then into B, and mends each on the next step.
#[derive(Debug, Default)]
struct Spoiling {
    steps: usize,
    sound: Option<Dynamics>,
}

impl Adapter for Spoiling {
    fn update(&mut self, _seen: Transition<'_>, dynamics: &mut Dynamics) {
        *dynamics = self.sound.get_or_insert(dynamics.clone()).clone();
        self.steps += 1;
        match self.steps {
            1 => dynamics.a_mut()[(7, 4)] = f64::NAN,
            3 => dynamics.b_mut()[(3, 1)] = f64::NAN,
            _ => {}
        }
    }
}

#[test]
fn a_nan_in_the_model_is_named_and_the_next_step_works() {
    use Status::{NonFiniteInput, Solved};
    for (form, solver) in [(Form::Linear, Solver::Auto), (Form::Bilinear, Solver::Clarabel)] {
        let mut controller = koopman(form, solver, Some(Box::new(Spoiling::default())));
        let (reference, mut thrusts) = (vec![0.0; 6 * controller.horizon()], [0.0; 2]);
        for expected in [Solved, NonFiniteInput, Solved, NonFiniteInput, Solved] {
            assert_eq!(controller.step(&[0.0; 6], &reference, &mut thrusts).status, expected);
            assert!(thrusts.iter().all(|thrust| (0.0..=30.0).contains(thrust)));
        }
    }
}

#[test]
#[should_panic(expected = "as long as the lifted state")]
fn a_prediction_into_a_short_slice_is_refused() {
    let model = pretrained("arm", "tuned", Form::Linear).unwrap();
    model.dynamics().predict(model.lifter().lift(&[0.0; 6]), &[0.0; 3], &mut [0.0; 7]);
}
