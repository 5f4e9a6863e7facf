//! The flags that users' scripts pass.

use std::process::Command;

const COLUMNS: &str = "states inputs time episode step";
const BATCH: &str = "coarse seeds first-seed threads";
const TUNING: &str = "observables hidden rollout epochs batch learning-rate l1 l2 ridge";

#[test]
fn every_flag_is_still_offered() {
    for (command, flags) in [
        ("run", &["csv json"][..]),
        ("train", &["plant data out form seed recipe pendulums episodes save-data", COLUMNS, TUNING]),
        ("evaluate", &["horizon plot csv json", COLUMNS]),
        ("compare", &["form seeds first-seed json"]),
        ("sweep", &["model form adapter out csv", BATCH]),
        ("figures", &["out model adapter", BATCH]),
    ] {
        let help = Command::new(env!("CARGO_BIN_EXE_koopman")).args([command, "--help"]).output().unwrap();
        let help = String::from_utf8(help.stdout).unwrap();
        let offered: Vec<&str> =
            help.split([' ', '\n', ',', ']']).filter_map(|word| word.strip_prefix("--")).collect();
        for flag in flags.iter().flat_map(|group| group.split(' ')) {
            assert!(offered.contains(&flag), "koopman {command} --{flag}");
        }
    }
}
