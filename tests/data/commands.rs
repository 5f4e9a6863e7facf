//! `koopman train` and `koopman evaluate`, as a user runs them.

use std::fs;
use std::process::Command;

use adaptive_koopman::model::{Form, Model};
use serde_json::Value;
use tempfile::TempDir;

use crate::systems::{first_state, linear, scattered, simulate, swing, to_csv};

/// A folder that holds `log.csv`.
struct Desk(TempDir);

impl Desk {
    fn new(log: &str) -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("log.csv", log);
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// Standard output on success, or standard error after exit code 2.
    fn run(&self, arguments: &str) -> Result<String, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_koopman"));
        let output = command.args(arguments.split(' ')).current_dir(&self.0).output().unwrap();
        match output.status.code() {
            Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
            Some(2) => Err(String::from_utf8(output.stderr).unwrap()),
            _ => panic!("{output:?}"),
        }
    }
}

#[test]
fn a_log_is_trained_on_and_evaluated() {
    let desk = Desk::new(&to_csv(&scattered(swing, 12, 1)));
    desk.write("more.csv", &to_csv(&scattered(swing, 3, 2)));
    let report = desk
        .run("train --data log.csv more.csv --form bilinear --epochs 60 --seed 7 --out model.json")
        .unwrap();
    assert!(
        report.contains("15 episodes, 900 pairs at 0.01 s, 2 states, 1 input")
            && report.contains("validation loss")
    );
    let model = Model::from_json(desk.read("model.json")).unwrap();
    assert_eq!((model.dynamics().form(), model.provenance().seed), (Form::Bilinear, 7));

    let figures: Value =
        serde_json::from_str(&desk.run("evaluate model.json more.csv --json").unwrap()).unwrap();
    assert_eq!((&figures["episodes"], &figures["pairs"]), (&3.into(), &180.into()));
    assert!(
        figures["one_step_rms"].as_f64().unwrap()
            < 0.5 * figures["stay_put"]["one_step_rms"].as_f64().unwrap()
    );
    let text = desk.run("evaluate model.json log.csv --horizon 7 --csv out.csv --plot out.svg").unwrap();
    assert!(
        ["The model ", "after 7 steps", "free run", "ARX", "x_b", "linear fit", "filter", "one-step error"]
            .iter()
            .all(|part| text.contains(part))
    );
    assert_eq!(desk.read("out.csv").lines().count(), 1 + 54);
    assert!(desk.read("out.svg").contains("x_b, predicted 7 steps ahead"));
}

#[test]
fn flags_name_columns_and_a_formula_stays_text() {
    let desk = Desk::new(&to_csv(&scattered(linear, 2, 3)).replacen(
        "episode,t,x_a,x_b,u_push",
        "Run,Clock,=1+1,B,Volts",
        1,
    ));
    assert!(
        desk.run("train --data log.csv --out model.json")
            .unwrap_err()
            .contains("the columns are `run`, `clock`")
    );
    desk.run("train --data log.csv --states =1+1,b --inputs volts --time clock --episode run --observables 0 --out model.json").unwrap();
    assert!(desk.run("evaluate model.json log.csv --time clock --csv out.csv").unwrap().contains("exactly"));
    assert!(desk.read("out.csv").starts_with("t,'=1+1,b,model_=1+1,"));
}

#[test]
fn a_failure_loses_nothing() {
    let log = to_csv(&scattered(swing, 4, 4));
    let desk = Desk::new(&log);
    desk.write("model.json", "precious");
    desk.write("broken.csv", &log.replacen("0.02,", "0.02,oops", 1));
    for (arguments, expected) in [
        (
            "train --data log.csv --learning-rate 100000 --out model.json",
            "training failed: the loss diverged",
        ),
        ("train --data log.csv broken.csv --strict --out model.json", "broken.csv: line 4, column 3 (`x_a`)"),
        ("train --data log.csv --hidden 100000 --out model.json", "hidden: must be from 1 to 512"),
        ("train --data log.csv --out ./log.csv", "it is also an input"),
        ("train --data log.csv --out missing/model.json", "cannot write missing/model.json"),
        ("train --data log.csv --out .", "is a directory"),
        ("train --data absent.csv --out model.json", "cannot read absent.csv"),
        ("train --plant boat --out model.json", "unknown name `boat`"),
        ("evaluate model.json log.csv", "model.json: the model cannot be read"),
        ("evaluate model.json log.csv --csv log.csv", "it is also an input"),
    ] {
        let message = desk.run(arguments).unwrap_err();
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert_eq!((desk.read("model.json"), desk.read("log.csv")), ("precious".into(), log));
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 3);
}

#[test]
fn an_oversized_log_is_refused_unread() {
    let desk = Desk::new("");
    fs::File::create(desk.0.path().join("log.csv")).unwrap().set_len(300 << 20).unwrap();
    assert!(
        desk.run("train --data log.csv log.csv --out model.json")
            .unwrap_err()
            .contains("the limit is 536870912")
    );
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let desk = Desk::new(&to_csv(&scattered(linear, 2, 5)));
    let (real, link) = (desk.0.path().join("real.json"), desk.0.path().join("link.json"));
    desk.write("real.json", "old");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    desk.run("train --data log.csv --observables 0 --out link.json").unwrap();
    assert!(link.is_symlink() && Model::from_json(desk.read("real.json")).is_ok());
    assert_eq!(real.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_pretrained_model_is_rebuilt_byte_for_byte_and_its_data_can_be_saved() {
    let desk = Desk::new("");
    desk.run("train --plant quadrotor --recipe scarce --save-data log.csv --out model.json").unwrap();
    assert!(desk.read("model.json") == include_str!("../../pretrained/quadrotor-scarce-linear.json"));
    assert!(desk.run("evaluate model.json log.csv").unwrap().contains("6 states, 2 inputs"));
}

#[test]
fn a_faulty_log_is_repaired_fitted_and_forecast() {
    let log = to_csv(&first_state(&simulate(linear, &[[1.0, 0.0]], 300, 6)));
    let mut lines: Vec<&str> = log.lines().collect();
    let desk = Desk::new(&[&lines[..100], &["Sensor timeout"], &lines[100..]].concat().join("\n"));
    let mut train = Command::new(env!("CARGO_BIN_EXE_koopman"));
    let output =
        train.args("train --data log.csv --out model.json".split(' ')).current_dir(&desk.0).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("skipped 1 unreadable row. At line 101"));
    assert!(String::from_utf8(output.stdout).unwrap().contains("plain ARX, 2 lags (chosen)"));
    assert!(
        desk.run("train --data log.csv --lags 3,4 --out other.json").unwrap().contains("3 lags (4 of input)")
    );
    assert!(
        desk.run("train --data log.csv --lags 3 --epochs 2 --out other.json")
            .unwrap_err()
            .contains("cannot be used with")
    );

    let last: Vec<&str> = lines[300].split(',').collect();
    let blank = format!("1,{},,{}", last[1], last[3]);
    lines[300] = &blank;
    desk.write("plan.csv", &lines[..=300].join("\n"));
    assert_eq!(
        desk.run("predict model.json plan.csv --csv out.csv --plot out.svg").unwrap(),
        "1 of 300 rows predicted\n"
    );
    assert_eq!(desk.run("predict model.json plan.csv").unwrap(), desk.read("out.csv"));
    let predicted: f64 =
        desk.read("out.csv").lines().last().unwrap().split(',').nth(2).unwrap().parse().unwrap();
    assert!(
        (predicted - last[2].parse::<f64>().unwrap()).abs() < 1e-8
            && desk.read("out.svg").contains("forecast")
    );
    assert!(
        desk.run("predict model.json plan.csv --csv plan.csv").unwrap_err().contains("it is also an input")
    );
}
