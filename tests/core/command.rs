//! `koopman run`

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use adaptive_koopman::model::Form;
use adaptive_koopman::sim::pretrained;
use serde_json::Value;

use crate::start;

fn run(folder: &Path, scenario: &str, flags: &[&str]) -> Output {
    fs::create_dir_all(folder.join("runs")).unwrap();
    fs::write(folder.join("runs/scenario.json"), scenario).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_koopman"));
    command.current_dir(folder).args(["run", "runs/scenario.json"]).args(flags).output().unwrap()
}

fn summary(output: &Output) -> Value {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn the_summary_and_the_trace_are_those_of_the_library() {
    let folder = tempfile::tempdir().unwrap();
    let scenario = r#"{ "plant": "quadrotor", "seconds": 0.5, "snr_db": 30 }"#;
    let printed = summary(&run(folder.path(), scenario, &["--json", "--csv", "trace.csv"]));
    let mut rows = Vec::new();
    let expected = start(scenario)
        .run(|sample| rows.push([&[sample.time], sample.state, sample.reference, sample.input].concat()));
    assert_eq!((&printed["status"], &printed["rms_error"]), (&"ok".into(), &expected.rms_error.into()));
    assert!(printed["step_us"].as_f64().unwrap() > 0.0);

    let trace = fs::read_to_string(folder.path().join("trace.csv")).unwrap();
    let mut lines = trace.lines();
    let header = "t,x_y,x_z,x_theta,x_vy,x_vz,x_omega,ref_y,ref_z,ref_theta,ref_vy,ref_vz,ref_omega,u_thrust1,u_thrust2";
    assert_eq!(lines.next(), Some(header));
    let written: Vec<Vec<f64>> =
        lines.map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    assert_eq!(written, rows);
}

#[test]
fn a_diverged_run_is_a_result() {
    let folder = tempfile::tempdir().unwrap();
    let scenario = r#"{ "plant": "quadrotor", "scale": { "mass": 3, "rotor1": 0.2 } }"#;
    assert_eq!(summary(&run(folder.path(), scenario, &["--json"]))["status"], "diverged");
    assert!(
        String::from_utf8(run(folder.path(), scenario, &[]).stdout)
            .unwrap()
            .contains("diverged: the error passed")
    );
}

#[test]
fn bad_input_exits_with_2_and_leaves_files_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("trace.csv"), "earlier").unwrap();
    for (scenario, out, named) in [
        (r#"{ "plant": "boat" }"#, "trace.csv", "`boat`"),
        (r#"{ "plant": "arm", "model": "lost.json" }"#, "trace.csv", "lost.json"),
        (r#"{ "plant": "arm" }"#, "nowhere/trace.csv", "nowhere"),
        (r#"{ "plant": "arm" }"#, "runs/scenario.json", "scenario.json"),
    ] {
        let output = run(folder.path(), scenario, &["--csv", out]);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8(output.stderr).unwrap().contains(named));
        assert_eq!(fs::read_to_string(folder.path().join("trace.csv")).unwrap(), "earlier");
        assert_eq!(fs::read_to_string(folder.path().join("runs/scenario.json")).unwrap(), scenario);
    }
}

#[test]
fn a_model_file_is_found_beside_the_scenario() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("mine.json"), pretrained("arm", "paper", Form::Bilinear).unwrap().to_json())
        .unwrap();
    let error = |fields: &str| {
        let scenario = format!(r#"{{ "plant": "arm", "seconds": 0.3, {fields} }}"#);
        summary(&run(folder.path(), &scenario, &["--json"]))["rms_error"].clone()
    };
    assert_eq!(error(r#""model": "../mine.json""#), error(r#""model": "paper", "form": "bilinear""#));
}
