//! Koopman MPC in a loop of your own, and a controller of your own in a simulation.

use adaptive_koopman::Result;
use adaptive_koopman::adapt::{AdapterKind, PaperSettings};
use adaptive_koopman::control::{Controller, KoopmanMpc, Report};
use adaptive_koopman::model::Form;
use adaptive_koopman::mpc::MpcSettings;
use adaptive_koopman::plant::{self, Conditions, Integrator, STEP};
use adaptive_koopman::sim::{Scenario, Simulation, pretrained};

/// Proportional and derivative feedback on each joint of the arm.
#[derive(Debug)]
struct JointPd;

impl Controller for JointPd {
    fn step(&mut self, measured: &[f64], reference: &[f64], torques: &mut [f64]) -> Report {
        let error = |state: usize| reference[state] - measured[state];
        for (joint, torque) in torques.iter_mut().enumerate() {
            *torque = 300.0 * error(joint) + 40.0 * error(3 + joint);
        }
        Report::default()
    }
}

fn main() -> Result<()> {
    let arm = plant::named("arm", None)?;
    let model = pretrained("arm", "tuned", Form::Linear)?;
    let adapter = AdapterKind::Filter.build(&model, &PaperSettings::default())?;
    let mut controller = KoopmanMpc::new(model, MpcSettings::for_plant(arm.description()), adapter)?;

    // The integrator stands in for your hardware.
    let (mut integrator, conditions) = (Integrator::default(), Conditions::nominal(arm.description()));
    let (mut state, mut torques) = ([0.0; 6], [0.0; 3]);
    let reference = [0.3, -0.2, 0.1, 0.0, 0.0, 0.0].repeat(controller.horizon());
    for _ in 0..300 {
        controller.step(&state, &reference, &mut torques);
        integrator.advance(&*arm, &conditions, &mut state, &torques, 0.0..STEP);
    }
    println!("Koopman MPC has brought the joints to {:.3?} rad", &state[..3]);
    assert!((state[0] - 0.3).abs() < 0.01);

    let summary = Simulation::with_controller(&Scenario::new("arm"), arm, Box::new(JointPd))?.run(|_| ());
    println!("PD follows the arm's path to {:.3} rad", summary.rms_error);
    assert!(summary.rms_error < 0.1);
    Ok(())
}
