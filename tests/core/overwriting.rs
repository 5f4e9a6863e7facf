//! No command writes over a file that it reads, or writes one file twice.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

const TRAIN: &str = "train --plant arm --recipe plain --episodes 4";

fn koopman(folder: &TempDir, line: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_koopman")).current_dir(folder).args(line.split(' ')).output().unwrap()
}

/// A log, two models, and a scenario in `runs/` that names both.
fn project() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert!(koopman(&folder, &format!("{TRAIN} --out model.json --save-data log.csv")).status.success());
    let at = |name| folder.path().join(name);
    fs::copy(at("model.json"), at("twin.json")).unwrap();
    fs::copy(at("log.csv"), at("more.csv")).unwrap();
    fs::create_dir(at("runs")).unwrap();
    symlink(".", at("here")).unwrap();
    let scenario = r#"{ "plant": "arm", "seconds": 0.1, "model": "../model.json", "twin": { "model": "../twin.json" } }"#;
    fs::write(at("runs/s.json"), scenario).unwrap();
    folder
}

/// Other names for a file, which need not exist.
fn spellings(folder: &TempDir, name: &str) -> Vec<String> {
    let (file, flat) = (folder.path().join(name), name.replace('/', "-"));
    let [soft, hard] = ["soft", "hard"].map(|kind| format!("{kind}-{flat}"));
    if !folder.path().join(&soft).is_symlink() {
        symlink(name, folder.path().join(&soft)).unwrap();
    }
    let mut names = ["", "./", "runs/../", "here/"].map(|start| format!("{start}{name}")).to_vec();
    names.extend([soft, file.display().to_string()]);
    if folder.path().join(&hard).exists() || fs::hard_link(&file, folder.path().join(&hard)).is_ok() {
        names.push(hard);
    }
    names
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let entries = [folder.into(), folder.join("runs")].into_iter().flat_map(|dir| fs::read_dir(dir).unwrap());
    entries.map(|entry| entry.unwrap().path()).map(|path| (path.clone(), fs::read(path).ok())).collect()
}

fn assert_refused(folder: &TempDir, line: &str, reason: &str) {
    let before = contents(folder.path());
    let output = koopman(folder, line);
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.code() == Some(2) && message.contains(reason), "{line}: {message}");
    assert!(contents(folder.path()) == before, "{line} changed a file");
}

#[test]
fn an_input_is_refused_as_an_output_under_every_name() {
    let folder = project();
    for (command, inputs) in [
        ("run runs/s.json --csv", &["runs/s.json", "model.json", "twin.json"][..]),
        ("train --data log.csv more.csv --out", &["log.csv", "more.csv"]),
        ("evaluate model.json log.csv more.csv --csv", &["model.json", "more.csv"]),
        ("evaluate model.json log.csv --csv new.csv --plot", &["model.json", "log.csv"]),
    ] {
        for name in inputs.iter().flat_map(|input| spellings(&folder, input)) {
            assert_refused(&folder, &format!("{command} {name}"), "it is also an input");
        }
    }
    assert_refused(&folder, "train --data soft-log.csv --out log.csv", "an input, soft-log.csv");
}

#[test]
fn two_outputs_cannot_share_a_file_whether_or_not_it_exists() {
    let folder = project();
    for file in ["new.txt", "twin.json"] {
        for name in spellings(&folder, file) {
            for line in [
                format!("{TRAIN} --out {file} --save-data {name}"),
                format!("evaluate model.json log.csv --plot {name} --csv {file}"),
            ] {
                assert_refused(&folder, &line, "it is also another output");
            }
        }
    }
}

#[test]
fn a_path_that_leads_to_no_file_is_refused() {
    let folder = project();
    symlink("loop", folder.path().join("loop")).unwrap();
    for name in ["loop", "runs", "missing/", "missing/..", "log.csv/trace.csv"] {
        assert_refused(&folder, &format!("run runs/s.json --csv {name}"), &format!("cannot write {name}"));
    }
}

#[test]
fn other_files_are_replaced_through_their_links_and_devices_can_be_shared() {
    let folder = project();
    for (link, file) in [("to-old", "more.csv"), ("to-new", "new.csv")] {
        symlink(file, folder.path().join(link)).unwrap();
        assert!(koopman(&folder, &format!("run runs/s.json --csv {link}")).status.success());
        assert!(folder.path().join(link).is_symlink());
        assert!(fs::read_to_string(folder.path().join(file)).unwrap().contains("ref_"));
    }
    assert!(
        koopman(&folder, "evaluate model.json log.csv --plot /dev/null --csv /dev/null").status.success()
    );
}
