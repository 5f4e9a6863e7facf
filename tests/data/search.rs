//! What the search among models chooses.

use adaptive_koopman::Random;
use adaptive_koopman::evaluate::evaluate;
use adaptive_koopman::model::{Form, Lags, Model};
use adaptive_koopman::train::{Dataset, Episode, Search, SearchSettings};

use crate::systems::{bilinear, first_state, linear, scattered, search, simulate};

/// One output, measured with noise, under an input that holds for ten steps at a time.
/// `next` sees the true outputs and the inputs so far, newest first.
fn rig(rows: usize, noise: f64, seed: u64, mut next: impl FnMut(&[f64], &[f64]) -> f64) -> Dataset {
    let (mut random, mut y, mut u) = (Random::new(seed, 0), vec![0.0; 20], vec![0.0; 20]);
    let mut episode = Episode { states: vec![0.0], inputs: Vec::new() };
    for row in 0..rows {
        u.insert(0, if row % 10 == 0 { random.uniform(-1.0, 1.0) } else { u[0] });
        y.insert(0, next(&y, &u));
        episode.inputs.push(u[0]);
        episode.states.push(y[0] + noise * random.normal());
    }
    Dataset {
        step: 0.02,
        state_names: vec!["x_y".into()],
        input_names: vec!["u_in".into()],
        episodes: vec![episode],
    }
}

fn spectral_radius(model: &Model) -> f64 {
    let size = model.lifted_size() - 1;
    let poles = model.dynamics().a().view((1, 1), (size, size)).complex_eigenvalues();
    poles.iter().map(|pole| pole.re.hypot(pole.im)).fold(0.0, f64::max)
}

#[test]
fn exact_systems_get_just_the_lags_that_they_need() {
    let delayed = rig(500, 0.0, 1, |y, u| 0.9 * y[0] + 0.1 * u[14]);
    let mut unforced = simulate(|state, _| linear(state, 0.0), &[[1.0, 0.0]], 150, 2);
    (unforced.input_names, unforced.episodes[0].inputs) = (Vec::new(), Vec::new());
    for (data, lags, form) in [
        (scattered(linear, 3, 1), Lags::PRESENT, Form::Linear),
        (scattered(bilinear, 3, 1), Lags::PRESENT, Form::Bilinear),
        (first_state(&scattered(linear, 3, 1)), Lags::new(2, 2), Form::Linear),
        (delayed, Lags::new(1, 15), Form::Linear),
        (first_state(&unforced), Lags::new(2, 1), Form::Linear),
    ] {
        let model = search(data.clone()).model;
        assert_eq!((model.lags(), model.dynamics().form()), (lags, form));
        assert!(evaluate(&model, &data, 20).unwrap().model.free_run_rms < 1e-7, "{lags}");
        assert_eq!(Model::from_json(model.to_json()), Ok(model));
    }
}

/// a′ = 1.2a + u under feedback, with a dither.
fn unstable(noise: f64) -> Dataset {
    let mut data = first_state(&simulate(|[a, b], dither| [0.5 * a + dither, b], &[[1.0, 0.0]], 400, 3));
    let (Episode { states, inputs }, mut random) = (&mut data.episodes[0], Random::new(4, 0));
    for (input, state) in inputs.iter_mut().zip(states) {
        *input -= 0.7 * *state;
        *state += noise * random.normal();
    }
    data
}

#[test]
fn an_unstable_plant_gets_an_unstable_model() {
    for (noise, tolerance) in [(0.0, 1e-9), (0.01, 0.01)] {
        let selection = search(unstable(noise));
        assert!((spectral_radius(&selection.model) - 1.2).abs() < tolerance, "{}", selection.winner);
        assert!(selection.verdict.contains("unstable"));
    }
}

#[test]
fn a_noisy_oscillator_gets_a_stable_model_that_beats_arx() {
    let log = |seed| rig(700, 0.3, seed, |y, u| 1.96 * y[0] - 0.99 * y[1] + 0.02 * u[0]);
    let mut settings = SearchSettings::default();
    (settings.lags, settings.observables) = (Some(Lags::new(5, 5)), Some(0));
    let model = Search::new(log(5), settings).unwrap().finish().unwrap().model;
    let evaluation = evaluate(&model, &log(6), 20).unwrap();
    assert!(
        spectral_radius(&model) < 1.0 && evaluation.model.free_run_rms < 0.8 * evaluation.arx.free_run_rms,
        "{evaluation:?}"
    );
}

#[test]
fn a_drifting_log_that_least_squares_finds_unstable_gets_a_stable_model() {
    let radii = (0..6).map(|seed| {
        let mut random = Random::new(seed, 1);
        let data = rig(300, 0.001, seed, |y, u| 0.003 + 1.002 * y[0] + 0.01 * u[0] + 0.01 * random.normal());
        [None, Some(Lags::PRESENT)].map(|lags| {
            let mut settings = SearchSettings::default();
            (settings.lags, settings.observables, settings.form) = (lags, Some(0), Some(Form::Linear));
            spectral_radius(&Search::new(data.clone(), settings).unwrap().finish().unwrap().model)
        })
    });
    let [plain, searched] =
        radii.fold([0.0_f64; 2], |most, radii| [most[0].max(radii[0]), most[1].max(radii[1])]);
    assert!(plain > 1.001 && searched < 1.0001, "{plain} {searched}");
}

#[test]
fn a_saturating_sensor_is_worth_lifting_for_whatever_the_slicing_and_the_units() {
    let log = |seed| {
        let mut level = 0.0;
        rig(600, 0.01, seed, |_, u| {
            level = 0.9 * level + 0.1 * u[0];
            (3.0 * level).tanh() + level * level
        })
    };
    let mut settings = SearchSettings::default();
    (settings.lags, settings.form) = (Some(Lags::new(2, 2)), Some(Form::Bilinear));
    let (mut sliced, mut fraction) = (Search::new(log(8), settings).unwrap(), 0.0);
    while let progress = sliced.advance(37)
        && !progress.done
    {
        assert!(progress.fraction >= std::mem::replace(&mut fraction, progress.fraction));
    }
    let selection = sliced.finish().unwrap();
    assert_eq!(selection.winner, "lifted bilinear, 2 lags");
    let evaluation = evaluate(&selection.model, &log(9), 20).unwrap();
    assert!(
        evaluation.model.free_run_rms < 0.6 * evaluation.arx.free_run_rms
            && spectral_radius(&selection.model) < 1.001
    );

    let mut scaled = log(8);
    scaled.episodes[0].states.iter_mut().for_each(|state| *state *= 1000.0);
    assert_eq!(
        Search::new(scaled, settings).unwrap().finish().unwrap().model.dynamics(),
        selection.model.dynamics()
    );
}

#[test]
fn settings_that_do_not_fit_are_refused_by_name() {
    for (lags, observables, expected) in
        [(41, None, "lags.states"), (1, Some(300), "observables"), (30, None, "only 21 rows")]
    {
        let mut settings = SearchSettings::default();
        (settings.lags, settings.observables) = (Some(Lags::new(lags, 1)), observables);
        let message =
            Search::new(simulate(linear, &[[1.0, 0.0]; 3], 20, 1), settings).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
