//! Faulty logs are repaired with a note, or refused by a strict reader.

use adaptive_koopman::Random;
use adaptive_koopman::train::{Columns, Log, LogFile, LogReader};

use crate::systems::{read, repair};

const HEADER: &str = "t,x_y,u_in";
const ROWS: usize = 200;

/// The output and input of y′ = 0.9y + 0.1u, under an input that changes every fifth row.
fn signals() -> Vec<[f64; 2]> {
    let (mut random, mut y, mut u) = (Random::new(1, 0), 0.0, 0.0);
    let mut sample = |row: usize| {
        u = if row.is_multiple_of(5) { random.uniform(-1.0, 1.0) } else { u };
        let now = [y, u];
        y = 0.9 * y + 0.1 * u;
        now
    };
    (0..ROWS).map(&mut sample).collect()
}

fn log(header: &str, line: impl Fn(usize, f64, f64) -> String) -> String {
    let rows = signals().into_iter().enumerate().map(|(row, [y, u])| line(row, y, u) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

fn stamped(name: &str, stamp: impl Fn(usize) -> String) -> String {
    log(&format!("{name},x_y,u_in"), |row, y, u| format!("{},{y},{u}", stamp(row)))
}

fn seconds(row: usize) -> f64 {
    row as f64 / 50.0
}

/// The clean log, with its lines changed. Line n has index n − 1.
fn edited(edit: impl FnOnce(&mut Vec<String>)) -> String {
    let mut lines = stamped("t", |row| seconds(row).to_string()).lines().map(String::from).collect();
    edit(&mut lines);
    lines.join("\n") + "\n"
}

fn read_by(columns: Columns, is_strict: bool, text: &str) -> Result<Log, String> {
    let file = LogFile { name: "log.csv", bytes: text.as_bytes() };
    LogReader::new(columns).strict(is_strict).read(&[file]).map_err(|error| error.to_string())
}

/// Every pair must be one of the system's, and few may be lost.
fn assert_sound(text: &str, step: f64, expected: &str) -> Log {
    let log = repair(text).unwrap_or_else(|error| panic!("{expected}: {error}"));
    let notes: String = log.notes.iter().map(ToString::to_string).collect();
    assert!(notes.contains(expected) && notes.is_empty() == expected.is_empty(), "{expected}: {notes}");
    assert!(
        (log.data.step / step - 1.0).abs() < 1e-3 && log.data.pairs() >= ROWS - 5,
        "{expected}: {}",
        log.data
    );
    for episode in &log.data.episodes {
        for (pair, u) in episode.states.windows(2).zip(&episode.inputs) {
            assert!((pair[1] - 0.9 * pair[0] - 0.1 * u).abs() < 1e-12, "{expected}");
        }
    }
    assert_eq!(read_by(Columns::default(), true, text).is_ok(), expected.is_empty(), "{expected}");
    log
}

#[test]
fn clocks_give_the_true_step() {
    let jitter = |row: usize| (1000 + 20 * row + row * row % 7 - 3).to_string();
    let clock = |row: usize| format!("{:02}:{:02}:00", row / 60, row % 60);
    for (text, step, note) in [
        (stamped("time_ms", jitter), 0.02, "evenly spaced"),
        (stamped("time", jitter), 0.02, "milliseconds"),
        (stamped("t", |row| format!("{:.2}", 7.0 + row as f64 / 129.0)), 1.0 / 129.0, "evenly spaced"),
        (stamped("t", |row| format!("{:.2}", row as f64 / 80.0)), 0.0125, "evenly spaced"),
        (stamped("timestamp", |row| (4720 + 20 * row).to_string()), 0.02, "milliseconds"),
        (stamped("timestamp", |row| (1_355_000_000 + 4000 * row).to_string()), 0.004, "microseconds"),
        (stamped("%time", |row| (1_700_000_000_123_456_789 + 1000 * row).to_string()), 1e-6, "nanoseconds"),
        (stamped("timestamp", |row| (1_700_000_000 + 3600 * row).to_string()), 3600.0, ""),
        (stamped("t", |row| (4 * row).to_string()), 4.0, ""),
        (stamped("time", |row| (45_292.5 + row as f64 / 144.0).to_string()), 600.0, "days"),
        (stamped("millis", |row| (20 * row).to_string()), 0.02, ""),
        (stamped("Time", |row| format!("{} sec", seconds(row))), 0.02, ""),
        (stamped("datetime", |row| format!("2024-02-29T{}+01:00", clock(row))), 60.0, ""),
        (
            stamped("time", |row| format!("2024-03-0{} {}", 1 + row / 120, clock(row))),
            60.0,
            "1 gap. At line 122",
        ),
    ] {
        assert_sound(&text, step, note);
    }
}

#[test]
fn faulty_rows_are_named_and_passed_over() {
    let with_state = |cell: &str| edited(|lines| lines[51] = format!("1,{cell},0.5"));
    for (text, note) in [
        (edited(|lines| drop(lines.remove(50))), "1 gap. At line 51"),
        (edited(|lines| lines.insert(50, lines[49].clone())), "merged 1 row into the one before. At line 51"),
        (edited(|lines| lines.swap(50, 52)), "back in order of time. The first is at line 52"),
        (edited(|lines| lines[1..].reverse()), "back in order"),
        (edited(|lines| lines.insert(50, "Sensor timeout, retrying".into())), "1 unreadable row. At line 51"),
        (edited(|lines| lines[ROWS].truncate(3)), "1 unreadable row. At line 201"),
        (
            edited(|lines| lines[51] = format!("{},", lines[51].rsplit_once(',').unwrap().0)),
            "missing value. At line 52, column 3",
        ),
        (with_state("NaN"), "missing value. At line 52, column 2"),
        (with_state("ovf"), "`ovf` is not a plain number"),
        (
            edited(|lines| {
                lines[51..53]
                    .iter_mut()
                    .for_each(|line| *line = line.replacen(',', ",85,", 1).rsplit_once(',').unwrap().0.into())
            }),
            "2 spikes",
        ),
        (
            edited(|lines| lines[51] = format!("{},9999", lines[51].rsplit_once(',').unwrap().0)),
            "1 spike. At line 52, column 3",
        ),
        (with_state("-127"), "1 spike. At line 52"),
        (
            log(HEADER, |row, y, u| {
                format!("{},{y},{}", seconds(row), if row % 5 == 0 { u.to_string() } else { "".into() })
            }),
            "in 160 empty cells",
        ),
    ] {
        assert_sound(&text, 0.02, note);
    }
    let text = log("t,u_in,x_y", |row, y, u| format!("{},{u},{y}", seconds(row)));
    assert_sound(&text[..text.len() - 12], 0.02, "1 cut-off row. At line 201");
}

#[test]
fn layouts_of_other_programs_are_read() {
    let labview = "LabVIEW Measurement\t\n***End_of_Header***\t\nSamples\t200\t200\t200\n***End_of_Header***\t\nX_Value\ty\tu\tComment";
    assert_sound(&log(labview, |row, y, u| format!("{}\t{y}\t{u}", seconds(row))), 0.02, "");
    assert_sound(&edited(|lines| lines[0] = "%time,field.y,field.u".into()), 0.02, "");

    let bare = edited(|lines| drop(lines.remove(0)));
    assert!(repair(&bare).unwrap_err().to_string().contains("the columns go by number, from 1 to 3"));
    let mut columns = Columns::default();
    (columns.states, columns.inputs) = (vec!["2".into()], vec!["3".into()]);
    assert_eq!(read_by(columns, true, &bare).unwrap().data.episodes, read(edited(|_| ())).unwrap().episodes);

    let unforced = repair(&log("t,x_y", |row, y, _| format!("{row},{y}"))).unwrap().data;
    assert_eq!((unforced.pairs(), unforced.input_names.len()), (ROWS - 1, 0));
    assert!(
        repair(&edited(|lines| lines[0] = "t,x_y,volts".into()))
            .unwrap_err()
            .to_string()
            .contains("the inputs, or `none`")
    );
}

#[test]
fn samples_at_uneven_moments_are_interpolated() {
    let line = |time: f64, is_read: bool| {
        let state = if is_read { time.sin().to_string() } else { String::new() };
        format!("{time:.3},{state},{}\n", (0.7 * time).cos())
    };
    let mut random = Random::new(2, 0);
    let times = (0..400)
        .scan(0, |time, _| Some(std::mem::replace(time, *time + 15 + random.below(13)) as f64 / 1000.0));
    let uneven: String = times.map(|time| line(time, true)).collect();
    let lossy: String =
        (0..400).filter(|_| random.below(8) > 0).map(|row| line(seconds(row), true)).collect();
    let slow: String = (0..400).map(|row| line(seconds(row), row % 4 == 0)).collect();
    for (rows, step, note) in
        [(uneven, 0.021, "resampled"), (lossy, 0.02, "interpolated across"), (slow, 0.08, "slowest state")]
    {
        let Log { data, notes, .. } = repair(&format!("{HEADER}\n{rows}")).unwrap();
        assert!(
            notes[0].to_string().contains(note) && (data.step / step - 1.0).abs() < 0.03,
            "{notes:?} {data}"
        );
        let (states, start) = (&data.episodes[0].states, data.episodes[0].states[0].asin());
        let errors = states
            .iter()
            .enumerate()
            .map(|(row, state)| (state - (start + row as f64 * data.step).sin()).abs());
        assert!(states.len() > 90 && errors.fold(0.0, f64::max) < 1e-3, "{note}");
    }
}

#[test]
fn wrapped_angles_are_unwrapped_but_switches_and_pulses_are_left_alone() {
    for (low, period) in [(0.0, 360.0), (-std::f64::consts::PI, std::f64::consts::TAU)] {
        let angle = |row: usize| 0.031 * period * row as f64;
        let text = log(HEADER, |row, _, u| format!("{row},{},{u}", low + angle(row).rem_euclid(period)));
        let Log { data, notes, .. } = repair(&text).unwrap();
        assert_eq!((notes.len(), notes[0].count(), notes[0].line()), (1, 6, 35));
        assert!((data.episodes[0].states[ROWS - 1] - low - angle(ROWS - 1)).abs() < 1e-9);
    }
    let switching =
        log(HEADER, |row, y, u| format!("{row},{},{u}", 0.01 * y + if row % 40 < 20 { 3.0 } else { -3.0 }));
    let pulsed = log(HEADER, |row, y, _| {
        format!("{row},{},{}", 0.01 * y + f64::from(row % 50 == 21), f64::from(row % 50 == 20))
    });
    assert_eq!([switching, pulsed].map(|text| repair(&text).unwrap().notes), [[], []]);
}

#[test]
fn an_input_that_shows_nothing_is_named() {
    let under_feedback = log(HEADER, |row, y, _| format!("{row},{y},{:.6}", 1.0 - 2.0 * y));
    let notes = repair(&under_feedback).unwrap().notes;
    assert!(
        notes[0].to_string().contains("column 3 (`u_in`): this input follows the state")
            && notes[0].caveat().is_some()
    );

    let step_test = log(HEADER, |row, y, _| format!("{row},{y},1"));
    assert!(repair(&step_test).unwrap_err().to_string().contains("`--inputs none`"));
    let mut columns = Columns::default();
    columns.inputs = vec!["none".into()];
    assert!(read_by(columns, true, &step_test).unwrap().data.input_names.is_empty());
}

#[test]
fn a_given_step_always_holds_and_a_wreck_is_refused() {
    let mut columns = Columns::default();
    columns.step = Some(0.5);
    for text in [
        stamped("timestamp", |row| (4720 + 20 * row).to_string()),
        stamped("t", |_| "0".into()),
        stamped("t", |_| "01/02/2024".into()),
    ] {
        let data = read_by(columns.clone(), false, &text).unwrap().data;
        assert_eq!((data.step, data.pairs()), (0.5, ROWS - 1));
    }
    for cell in ["NaN", "ERR"] {
        let wreck = log(HEADER, |row, y, u| {
            if row * row % 11 < 5 { format!("{row},{cell},{u}") } else { format!("{row},{y},{u}") }
        });
        assert!(
            repair(&wreck)
                .unwrap_err()
                .to_string()
                .starts_with("log.csv: most of the log is broken, as at line 2")
        );
    }
}
