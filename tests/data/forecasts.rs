//! Forecasts fill in the blanks of a log, and change nothing else.

use adaptive_koopman::Random;
use adaptive_koopman::evaluate::predict;
use adaptive_koopman::model::Model;
use adaptive_koopman::train::{Columns, LogFile, LogReader};

use crate::systems::{first_state, linear, repair, scattered, search, to_csv};

/// The CSV and the notes, or the error.
fn forecast(model: &Model, text: &str) -> Result<(String, String), String> {
    let file = LogFile { name: "plan.csv", bytes: text.as_bytes() };
    let forecast =
        predict(model, file, &LogReader::new(Columns::default())).map_err(|error| error.to_string())?;
    let mut csv = Vec::new();
    forecast.write_csv(&mut csv).unwrap();
    Ok((String::from_utf8(csv).unwrap(), forecast.notes().iter().map(ToString::to_string).collect()))
}

/// Empties the third column of the lines that `is_blank` picks.
fn blanked(text: &str, is_blank: impl Fn(usize) -> bool) -> String {
    let line = |(index, line): (usize, &str)| {
        let mut cells: Vec<&str> = line.split(',').collect();
        cells[2] = if index > 0 && is_blank(index - 1) { "" } else { cells[2] };
        cells.join(",") + "\n"
    };
    text.lines().enumerate().map(line).collect()
}

fn assert_alike(first: &str, second: &str, separator: char) {
    let cells =
        |text: &str| text.split([separator, '\n']).map(|cell| cell.replace(',', ".")).collect::<Vec<_>>();
    assert_eq!(cells(first).len(), cells(second).len());
    for (first, second) in cells(first).iter().zip(cells(second)) {
        assert!(
            *first == second || (first.parse::<f64>().unwrap() - second.parse::<f64>().unwrap()).abs() < 1e-6,
            "{first} {second}"
        );
    }
}

#[test]
fn each_episode_goes_on_from_its_measured_rows() {
    let model = search(first_state(&scattered(linear, 3, 1))).model;
    let whole = to_csv(&first_state(&scattered(linear, 2, 2)));
    let plan = blanked(&whole, |row| !matches!(row % 61, 0..2 | 30));
    let (filled, notes) = forecast(&model, &plan).unwrap();
    assert_alike(&filled, &whole, ',');
    assert!(notes.is_empty());

    let continental = |text: &str| text.replace(',', ";").replace('.', ",").replace('\n', ";a note\n");
    let filled = forecast(&model, &continental(&plan)).unwrap().0;
    assert_alike(&filled, &continental(&whole), ';');
    assert!(!filled.contains('.'));
    assert!(forecast(&model, &plan.replace('\n', ",=1+1\n")).unwrap().0.contains(",'=1+1\n"));

    let notes = forecast(&model, &blanked(&whole, |row| row % 61 > 0)).unwrap().1;
    assert!(
        notes.contains("2 forecasts. The first is at line 3") && notes.contains("reads 2 measured rows"),
        "{notes}"
    );
}

#[test]
fn an_angle_is_wrapped_as_its_log_was() {
    let (mut random, mut angle) = (Random::new(3, 0), 10.0);
    let mut line = |row: usize| {
        let u = random.uniform(-1.0, 1.0);
        let line = format!("1,{row},{},{u}\n", f64::rem_euclid(angle, 360.0));
        angle += 7.0 + 3.0 * u;
        line
    };
    let whole = format!("episode,t,x_heading,u_rudder\n{}", (0..200).map(&mut line).collect::<String>());
    let log = repair(&whole).unwrap();
    let model = log.angles.record_in(search(log.data).model);
    assert_alike(&forecast(&model, &blanked(&whole, |row| row > 0)).unwrap().0, &whole, ',');
}

#[test]
fn what_cannot_be_forecast_is_refused_by_name() {
    let model = search(first_state(&scattered(linear, 3, 1))).model;
    for (rows, expected) in [
        ("0,,1\n0.01,1,1\n0.02,,1", "line 2, column 2 (`x_a`): the state is blank"),
        ("0,1,1\n0.01,1,\n0.02,,1", "line 3, column 3 (`u_push`): the input is empty"),
        ("0,1,1\n0.01,1,1\n0.02,,1\n0.03,,1\n0.07,,1", "line 6, column 2 (`x_a`): the state is blank"),
        ("0,1,1\n0.5,1,1\n1,,1", "the log's is 0.5 s, but the model's is 0.01 s"),
        ("0,1,1\n0.01,1,1", "no state is blank"),
    ] {
        let message = forecast(&model, &format!("t,x_a,u_push\n{rows}\n")).unwrap_err();
        assert!(message.starts_with("plan.csv: ") && message.contains(expected), "{message}");
    }
}
