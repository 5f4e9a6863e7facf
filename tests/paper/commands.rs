use std::fs;
use std::process::{Command, Output};

fn koopman(words: &str, out: Option<&std::path::Path>) -> Output {
    let out = out.into_iter().flat_map(|path| ["--out".as_ref(), path.as_os_str()]);
    Command::new(env!("CARGO_BIN_EXE_koopman")).args(words.split(' ')).args(out).output().unwrap()
}

fn printed(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_sweep_does_not_depend_on_the_thread_count() {
    let sweep = "sweep arm --coarse --model tuned --adapter paper,filter --threads";
    let alone = printed(koopman(&format!("{sweep} 1"), None));
    assert_eq!(alone.lines().count(), 1 + 2 * 9);

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("arm.csv");
    assert!(printed(koopman(&format!("{sweep} 3"), Some(&file))).contains("of 9 cells"));
    assert_eq!(fs::read_to_string(file).unwrap(), alone);
}

#[test]
fn figures_and_claims_come_from_the_same_runs() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("new");
    let text = printed(koopman("figures --coarse --seeds 1 --preset authors", Some(&out)));
    let read = |name: &str| fs::read_to_string(out.join(name)).unwrap();

    let sweeps = read("sweeps.csv");
    let mut rows = sweeps.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let column = rows.next().unwrap().iter().position(|&name| name == "reduction_percent").unwrap();
    let linear = rows.filter(|row| row[..3] == ["parameters", "paper", "linear"]);
    let mut reductions: Vec<f64> = linear.map(|row| row[column].parse().unwrap()).collect();
    reductions.sort_by(f64::total_cmp);
    let passed = reductions.iter().filter(|&&reduction| reduction > 87.0).count();
    let range = format!("{:.0} to {:.0} %", reductions[0], reductions[8]).replace('-', "−");
    assert!(text.contains(&format!("({passed}/9): {range}")), "{text}");
    assert!(read("claims.md").contains(&format!("({passed}/9): {range}")));

    let worst =
        format!("Chain, changed parameters: θ | 87 to 93 % | ≥ 87 % | **yes**: {:.0} % |", reductions[0]);
    assert!(read("headlines.md").contains(&worst), "{text}");

    for (figure, label) in [
        ("chain-run", "ω (rad/s)".into()),
        ("chain-parameters", format!(">{:.0}<", reductions[8])),
        ("chain-torque", "constant torque (N·m)".into()),
        ("step-time", "bilinear, adaptive".into()),
        ("arm", "Joint 3".into()),
        ("quadrotor-20", "Hypotrochoid, wind".into()),
        ("quadrotor-40", "40 % more mass".into()),
    ] {
        let svg = read(&format!("{figure}-authors.svg")).replace('\n', "");
        assert!(svg.contains(&label) && svg.trim_end().ends_with("</svg>"), "{figure} lacks {label}");
    }
}

#[test]
fn bad_arguments_are_named_before_any_run() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("taken");
    fs::write(&file, "mine").unwrap();
    for (words, out, cause) in [
        ("sweep boat", None, "sine-torque"),
        ("sweep --seeds 0", None, "--seeds"),
        ("sweep --model plain --form bilinear", Some(file.as_path()), "no bilinear `plain` model"),
        ("sweep", Some(folder.path()), "cannot write"),
        ("figures", Some(&file), "cannot make the folder"),
        ("figures --model paper --training-seeds 2", Some(folder.path()), "only a preset's models"),
        ("figures --preset authors --model plain", Some(folder.path()), "no bilinear `plain` model"),
    ] {
        let output = koopman(words, out);
        assert_eq!(output.status.code(), Some(2), "{words}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{words}");
    }
    assert_eq!(fs::read_to_string(file).unwrap(), "mine");
}
