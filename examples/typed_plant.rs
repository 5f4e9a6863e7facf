//! Types a plant's equations, has a controller designed for it, and changes the plant.

use adaptive_koopman::Result;
use adaptive_koopman::sim::{Scenario, Simulation, run};

const EQUATIONS: &str = "
    x' = v
    v' = u - stiffness * x^3
    stiffness = 2
    x in [-2, 2] m
    v in [-3, 3] m/s
    u in [-30, 30] N
    track x = 1.5 * sin(t)";

fn main() -> Result<()> {
    let mut scenario = Scenario::new("spring");
    scenario.equations = Some(EQUATIONS.into());
    scenario.scale.insert("stiffness".into(), 2.0);
    scenario.score_from = 5.0;

    let mut simulation = Simulation::new(&scenario)?;
    simulation.design().inspect(|design| println!("{design}"));
    let (adaptive, frozen) = (simulation.run(|_| ()).rms_error, run(&scenario.twin())?.rms_error);
    println!("RMS error with a spring twice as stiff: {frozen:.4} m frozen, {adaptive:.4} m adaptive");
    assert!(adaptive < frozen / 2.0);
    Ok(())
}
