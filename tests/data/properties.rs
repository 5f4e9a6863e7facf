//! The readers never panic, and what is written reads back equal.

use std::sync::LazyLock;

use adaptive_koopman::model::{Form, Model};
use adaptive_koopman::train::{Dataset, Episode, LogFile, Search, SearchSettings, TrainSettings, train};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::systems::{linear, predict, read, repair, scattered, settings, simulate, swing, to_csv};

/// What a damaged file might have in place of a few of its bytes.
const SPLINTERS: [&str; 26] = [
    "",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "#",
    ".",
    "-",
    "0",
    "9",
    "e300",
    "e-320",
    "nan",
    "x_",
    "é",
    "\u{feff}",
    "\0",
    "[",
    "]",
    "{",
    "}",
    "null",
    "18446744073709551615",
];

static MODEL: LazyLock<String> = LazyLock::new(|| {
    let tiny =
        settings(|settings| (settings.hidden, settings.observables, settings.epochs) = (vec![2], 1, 1));
    train(scattered(swing, 1, 1), tiny).unwrap().to_json()
});

fn damaged(text: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    let original = text.as_bytes().to_vec();
    vec((any::<Index>(), 0..4_usize, select(&SPLINTERS[..])), 1..4).prop_map(move |edits| {
        let mut bytes = original.clone();
        for (place, length, splinter) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), splinter.bytes());
        }
        bytes
    })
}

fn datasets() -> impl Strategy<Value = Dataset> {
    let value = prop_oneof![-10.0..10.0, -1e90..1e90, -1e-300..1e-300, Just(0.0), Just(1.0)];
    (1..5_usize, 1..4_usize, 1..999_u32).prop_flat_map(move |(n, m, milliseconds)| {
        let episode = vec(vec(value.clone(), n + m), 2..6).prop_map(move |rows| Episode {
            states: rows.iter().flat_map(|row| row[..n].to_vec()).collect(),
            inputs: rows[1..].iter().flat_map(|row| row[n..].to_vec()).collect(),
        });
        vec(episode, 1..6).prop_map(move |mut episodes| {
            // No input may be constant.
            episodes.push(Episode { states: vec![0.5; 2 * n], inputs: vec![11.0; m] });
            Dataset {
                step: f64::from(milliseconds) / 1000.0,
                state_names: (0..n).map(|index| format!("x_é,\"{index}")).collect(),
                input_names: (0..m).map(|index| format!("u_{index}")).collect(),
                episodes,
            }
        })
    })
}

fn read_anything(bytes: &[u8]) {
    let preview = LogFile { name: "log.csv", bytes }.preview();
    if let Ok(log) = repair(&String::from_utf8_lossy(bytes)) {
        assert!(log.data.pairs() > 0 && log.data.step > 0.0);
    }
    if let Ok(data) = read(bytes) {
        assert!(preview.is_ok());
        assert_eq!(read(to_csv(&data)).map(|again| again.episodes), Ok(data.episodes));
    }
}

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn readers_survive_any_bytes(bytes in vec(any::<u8>(), 0..80)) {
        read_anything(&bytes);
        prop_assert!(Model::from_json(&bytes).is_err());
    }

    #[test]
    fn the_log_reader_survives_splinters(parts in vec(select(&SPLINTERS[..]), 0..60)) {
        read_anything(format!("t,x_a,u_a\n0,1,2\n1,2,3\n{}", parts.concat()).as_bytes());
    }

    #[test]
    fn the_log_reader_survives_damage(bytes in damaged(&to_csv(&simulate(linear, &[[1.0, 2.0]; 2], 3, 1)))) {
        read_anything(&bytes);
    }

    #[test]
    fn a_damaged_model_is_refused_or_usable(bytes in damaged(&MODEL)) {
        if let Ok(model) = Model::from_json(bytes) {
            prop_assert_eq!(predict(&model, &[0.5, 0.5], &[0.5]).len(), 2);
            prop_assert_eq!(Model::from_json(model.to_json()), Ok(model));
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_log_reader_survives_lost_moved_and_emptied_rows(edits in vec((any::<Index>(), any::<Index>(), 0..5_usize), 0..60)) {
        let text = to_csv(&simulate(linear, &[[1.0, 2.0]; 2], 40, 1));
        let mut rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
        for (row, other, kind) in edits {
            let [row, other] = [row, other].map(|index| 1 + index.index(rows.len() - 1));
            match kind {
                0 => drop(rows.remove(row)),
                1 => rows.swap(row, other),
                2 => rows[row][1] = rows[other][1],
                _ => rows[row][1 + other % 4] = ["", "1e90"][kind - 3],
            }
        }
        read_anything(rows.iter().map(|row| row.join(",") + "\n").collect::<String>().as_bytes());
    }

    #[test]
    fn a_log_reads_back_equal(data in datasets()) {
        prop_assert_eq!(read(to_csv(&data)), Ok(data));
    }

    #[test]
    fn a_search_on_anything_fails_cleanly_or_gives_a_model_that_reads_back(data in datasets()) {
        if let Ok(selection) = Search::new(data.clone(), SearchSettings::default()).and_then(Search::finish) {
            prop_assert!(adaptive_koopman::evaluate::evaluate(&selection.model, &data, 20).is_ok());
            prop_assert_eq!(Model::from_json(selection.model.to_json()), Ok(selection.model));
        }
    }

    #[test]
    fn training_on_anything_fails_cleanly_or_gives_a_model_that_reads_back(
        data in datasets(),
        form in select(&[Form::Linear, Form::Bilinear][..]),
        observables in 0..3_usize,
    ) {
        let model = TrainSettings::for_log(&data, Some(form), None).and_then(|mut settings| {
            (settings.hidden, settings.observables, settings.epochs) = (vec![3], observables, 2);
            train(data, settings)
        });
        if let Ok(model) = model {
            prop_assert_eq!(Model::from_json(model.to_json()), Ok(model));
        }
    }
}
