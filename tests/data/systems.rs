//! Small systems whose equations are known, and ways to question a model.

use adaptive_koopman::Random;
use adaptive_koopman::model::Model;
use adaptive_koopman::train::{
    Columns, Dataset, Episode, Log, LogFile, LogReader, Search, SearchSettings, Selection, TrainSettings,
};

pub const STEP: f64 = 0.01;

pub type System = fn([f64; 2], f64) -> [f64; 2];

pub fn linear([a, b]: [f64; 2], u: f64) -> [f64; 2] {
    [0.98 * a + 0.1 * b + 0.02 * u, -0.15 * a + 0.95 * b + 0.3 * u]
}

pub fn bilinear([a, b]: [f64; 2], u: f64) -> [f64; 2] {
    let [next_a, next_b] = linear([a, b], u);
    [next_a - 0.05 * b * u, next_b + 0.1 * a * u]
}

/// A damped pendulum. Only the sine of its angle matters.
pub fn swing([angle, speed]: [f64; 2], u: f64) -> [f64; 2] {
    [angle + STEP * speed, speed + STEP * (-20.0 * angle.sin() - 0.3 * speed + 8.0 * u)]
}

/// An episode from each start, driven by white noise.
pub fn simulate(system: System, starts: &[[f64; 2]], pairs: usize, seed: u64) -> Dataset {
    let mut random = Random::new(seed, 1);
    let episodes = starts.iter().map(|&start| {
        let inputs: Vec<f64> = (0..pairs).map(|_| random.uniform(-1.0, 1.0)).collect();
        let later = inputs.iter().scan(start, |state, &u| {
            *state = system(*state, u);
            Some(*state)
        });
        Episode { states: std::iter::once(start).chain(later).flatten().collect(), inputs }
    });
    Dataset {
        step: STEP,
        state_names: vec!["x_a".into(), "x_b".into()],
        input_names: vec!["u_push".into()],
        episodes: episodes.collect(),
    }
}

/// Episodes of 60 pairs from random starts.
pub fn scattered(system: System, episodes: usize, seed: u64) -> Dataset {
    let mut random = Random::new(seed, 0);
    let starts: Vec<_> =
        (0..episodes).map(|_| [random.uniform(-2.5, 2.5), random.uniform(-2.5, 2.5)]).collect();
    simulate(system, &starts, 60, seed)
}

/// Settings for a small network, then `change`.
pub fn settings(change: impl FnOnce(&mut TrainSettings)) -> TrainSettings {
    let mut settings = TrainSettings::default();
    (settings.hidden, settings.observables, settings.batch, settings.epochs) = (vec![12, 12], 4, 64, 40);
    change(&mut settings);
    settings
}

pub fn predict(model: &Model, state: &[f64], input: &[f64]) -> Vec<f64> {
    let (mut u, mut z, mut next) = (input.to_vec(), vec![0.0; model.lifted_size()], state.to_vec());
    model.standardise_input(input, &mut u);
    model.dynamics().predict(model.lifter().lift(state), &u, &mut z);
    model.project(&z, &mut next);
    next
}

pub fn distance(first: &[f64], second: &[f64]) -> f64 {
    assert_eq!(first.len(), second.len());
    first.iter().zip(second).map(|(first, second)| (first - second).powi(2)).sum::<f64>().sqrt()
}

pub fn to_csv(data: &Dataset) -> String {
    let mut bytes = Vec::new();
    data.write_csv(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn read_with(bytes: impl AsRef<[u8]>, columns: &Columns) -> adaptive_koopman::Result<Dataset> {
    Dataset::from_csv(&[LogFile { name: "log.csv", bytes: bytes.as_ref() }], columns)
}

pub fn read(bytes: impl AsRef<[u8]>) -> adaptive_koopman::Result<Dataset> {
    read_with(bytes, &Columns::default())
}

pub fn repair(text: &str) -> adaptive_koopman::Result<Log> {
    LogReader::new(Columns::default()).read(&[LogFile { name: "log.csv", bytes: text.as_bytes() }])
}

pub fn search(data: Dataset) -> Selection {
    Search::new(data, SearchSettings::default()).unwrap().finish().unwrap()
}

/// What a rig with one sensor would log.
pub fn first_state(data: &Dataset) -> Dataset {
    let mut data = data.clone();
    data.state_names.truncate(1);
    data.episodes
        .iter_mut()
        .for_each(|episode| episode.states = episode.states.iter().step_by(2).copied().collect());
    data
}
