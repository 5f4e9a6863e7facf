//! Plant files on the command line.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::SAMPLE;

/// The exit code, the output and the messages.
fn koopman(folder: &Path, arguments: &str) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_koopman"))
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap();
    let [printed, said] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), printed, said)
}

fn folder_with(plant: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("runs")).unwrap();
    fs::write(folder.path().join("runs/belt.plant"), plant).unwrap();
    fs::write(folder.path().join("runs/run.json"), r#"{ "plant": "belt.plant" }"#).unwrap();
    folder
}

#[test]
fn a_plant_file_runs_alone_from_a_scenario_and_on_a_trained_model() {
    let folder = folder_with(SAMPLE);
    let folder = folder.path();
    let error = |arguments: &str| {
        let (code, printed, said) = koopman(folder, arguments);
        assert!(code == 0 && said.contains("horizon"), "{said}");
        serde_json::from_str::<Value>(&printed).unwrap()["rms_error"].as_f64().unwrap()
    };
    let found = error("run runs/run.json --json --csv trace.csv");
    assert!(
        fs::read_to_string(folder.join("trace.csv"))
            .unwrap()
            .starts_with("t,x_speed,x_position,ref_speed,ref_position,u_force\n")
    );
    assert_eq!(error("run runs/belt.plant --json"), found);

    assert_eq!(koopman(folder, "train --plant runs/belt.plant --out runs/model.json").0, 0);
    fs::write(folder.join("runs/run.json"), r#"{ "plant": "belt.plant", "model": "model.json" }"#).unwrap();
    assert_eq!(error("run runs/run.json --json"), found);
}

#[test]
fn a_mistake_names_its_file_and_nothing_is_written() {
    let folder = folder_with(&SAMPLE.replace("4 * speed", "4speed"));
    for arguments in ["run runs/run.json --csv out", "train --plant runs/belt.plant --out out"] {
        let (code, _, said) = koopman(folder.path(), arguments);
        assert!(code == 2 && said.contains("belt.plant: line 9, column 20: "), "{said}");
        assert!(!folder.path().join("out").exists());
    }
}

#[test]
fn a_plant_file_is_never_written_over() {
    let folder = folder_with(SAMPLE);
    for arguments in
        ["run runs/run.json --csv runs/belt.plant", "train --plant runs/belt.plant --out runs/belt.plant"]
    {
        assert_eq!(koopman(folder.path(), arguments).0, 2);
        assert_eq!(fs::read_to_string(folder.path().join("runs/belt.plant")).unwrap(), SAMPLE);
    }
}
