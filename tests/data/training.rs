//! What training recovers, preserves and refuses.

use adaptive_koopman::model::{Feature, Form, Model};
use adaptive_koopman::train::{Dataset, TrainSettings, Trainer, train};
use adaptive_koopman::{Error, Random};
use nalgebra::{DMatrix, DVector};

use crate::systems::{System, bilinear, distance, linear, predict, scattered, settings, simulate, swing};

/// The largest one-step error at the origin and at unit states and inputs. Without lifting,
/// that bounds the error in every coefficient.
fn coefficient_error(model: &Model, system: System) -> f64 {
    let points =
        [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]].into_iter().flat_map(|state| [(state, 0.0), (state, 1.0)]);
    points
        .map(|(state, u)| distance(&predict(model, &state, &[u]), &system(state, u)))
        .max_by(f64::total_cmp)
        .unwrap()
}

#[test]
fn two_far_apart_episodes_give_a_and_b() {
    let data = simulate(linear, &[[1.0, -1.0], [-4000.0, 9000.0]], 50, 1);
    let model = train(data, settings(|settings| settings.observables = 0)).unwrap();
    assert_eq!(model.lifted_size(), 3);
    assert!(coefficient_error(&model, linear) < 1e-8);
}

#[test]
fn an_exactly_bilinear_system_is_recovered_in_closed_form() {
    let fit = |form| {
        let settings = settings(|settings| (settings.form, settings.observables) = (form, 0));
        coefficient_error(&train(scattered(bilinear, 1, 2), settings).unwrap(), bilinear)
    };
    assert!(fit(Form::Bilinear) < 1e-10);
    assert!(fit(Form::Linear) > 1e-2);
}

#[test]
fn adam_with_a_lifting_recovers_linear_and_bilinear_systems() {
    for (form, system) in [(Form::Linear, linear as System), (Form::Bilinear, bilinear)] {
        for rollout in [1, 8] {
            let settings =
                settings(|settings| (settings.form, settings.rollout, settings.epochs) = (form, rollout, 80));
            let error = coefficient_error(&train(scattered(system, 24, 3), settings).unwrap(), system);
            assert!(error < 2e-3, "{form:?} over {rollout} steps: {error}");
        }
    }
}

#[test]
fn a_rollout_of_50_steps_equals_the_matrix_power() {
    let model = train(scattered(swing, 8, 4), settings(|_| {})).unwrap();
    let (a, b) = (model.dynamics().a(), model.dynamics().b());
    let start = DVector::from_column_slice(model.lifter().lift(&[1.0, -0.5]));
    let input = |step: u32| f64::from(step).cos();
    let (mut z, mut next) = (start.as_slice().to_vec(), vec![0.0; start.len()]);
    for step in 0..50 {
        model.dynamics().predict(&z, &[input(step)], &mut next);
        z.clone_from(&next);
    }
    let power = |count| (0..count).fold(DMatrix::identity(a.nrows(), a.nrows()), |power, _| power * a);
    let expected = (0..50).fold(power(50) * start, |sum, step| sum + power(49 - step) * b * input(step));
    assert!(distance(&z, expected.as_slice()) < 1e-10);
}

#[test]
fn lifting_beats_a_linear_fit_with_or_without_the_refit() {
    let error = |settings| train(scattered(swing, 40, 5), settings).unwrap().provenance().validation_error;
    let plain = error(settings(|settings| settings.observables = 0));
    for ridge in [None, Some(1e-8)] {
        let lifted = error(settings(|settings| (settings.ridge, settings.epochs) = (ridge, 150)));
        assert!(lifted < 0.2 * plain, "{lifted} against {plain}");
    }
}

#[test]
fn observables_are_standardised_and_distinct() {
    let data = scattered(swing, 16, 6);
    let model = train(data.clone(), settings(|_| {})).unwrap();
    let mut lifter = model.lifter();
    let trained_on = data.episodes.iter().enumerate().filter(|(index, _)| index % 4 != 3);
    let states = trained_on.flat_map(|(_, episode)| episode.states.chunks(2).take(episode.inputs.len()));
    let lifted: Vec<f64> = states.flat_map(|state| lifter.lift(state).to_vec()).collect();
    let z = DMatrix::from_column_slice(7, lifted.len() / 7, &lifted);
    let moments = &z * z.transpose() / z.ncols() as f64;
    for entry in 1..7 {
        assert!(moments[(entry, 0)].abs() < 1e-6 && (moments[(entry, entry)] - 1.0).abs() < 1e-6);
    }
    assert!(moments.symmetric_eigenvalues().min() > 1e-3);
}

#[test]
fn increments_do_not_change_with_a_shift_of_many_turns() {
    for (form, ridge) in [(Form::Linear, None), (Form::Bilinear, None), (Form::Bilinear, Some(1e-6))] {
        // Two pendulums' angles and speeds, of which the angles form a group.
        let (mut data, other) = (scattered(swing, 8, 7), scattered(swing, 8, 8));
        data.state_names.extend(["x_c".into(), "x_d".into()]);
        for (episode, other) in data.episodes.iter_mut().zip(&other.episodes) {
            episode.states = episode
                .states
                .chunks(2)
                .zip(other.states.chunks(2))
                .flat_map(|(a, b)| [a, b].concat())
                .collect();
        }
        let settings = settings(|settings| {
            (settings.form, settings.ridge, settings.epochs) = (form, ridge, 5);
            settings.features =
                Some(vec![Feature::Sin(0), Feature::Sin(2), Feature::Difference(0, 2), Feature::State(1)]);
            settings.shift_groups = vec![vec![0, 2]];
        });
        let model = train(data, settings).unwrap();
        let increment = |shift: f64| {
            let state = [0.3 + shift, 1.0, -0.4 + shift, 2.0];
            predict(&model, &state, &[0.5])
                .iter()
                .zip(state)
                .map(|(next, now)| next - now)
                .collect::<Vec<_>>()
        };
        assert!(distance(&increment(0.0), &increment(20_000.0 * std::f64::consts::TAU)) < 1e-9);
    }
}

#[test]
fn the_slicing_does_not_matter_but_the_seed_does() {
    let (data, short) = (scattered(swing, 5, 9), settings(|settings| settings.epochs = 6));
    let mut trainer = Trainer::new(data.clone(), short.clone()).unwrap();
    let mut fraction = 0.0;
    for batches in [1, 2, 7, 5] {
        let progress = trainer.advance(batches).unwrap();
        assert!(progress.fraction > fraction && !progress.done);
        fraction = progress.fraction;
    }
    let whole = train(data.clone(), short).unwrap();
    assert_eq!(trainer.finish().unwrap(), whole);
    let reseeded = settings(|settings| (settings.epochs, settings.seed) = (6, 2));
    assert_ne!(train(data, reseeded).unwrap().hash(), whole.hash());
}

#[test]
fn scaling_a_column_changes_only_its_units() {
    let fit = |data: Dataset| {
        let mut settings = TrainSettings::for_log(&data, None, None).unwrap();
        settings.epochs = 40;
        train(data, settings).unwrap()
    };
    let data = scattered(swing, 12, 10);
    let mut scaled = data.clone();
    for episode in &mut scaled.episodes {
        episode.states.iter_mut().step_by(2).for_each(|angle| *angle *= 1000.0);
    }
    let (model, scaled) = (fit(data), fit(scaled));
    assert_eq!(model.dynamics(), scaled.dynamics());
    let next = predict(&scaled, &[700.0, -1.0], &[0.2]);
    assert!(distance(&predict(&model, &[0.7, -1.0], &[0.2]), &[next[0] / 1000.0, next[1]]) < 1e-12);
}

#[test]
fn a_log_gets_the_bilinear_form_only_if_it_helps() {
    let form =
        |system, wanted| TrainSettings::for_log(&scattered(system, 12, 11), wanted, None).unwrap().form;
    assert_eq!(form(bilinear, None), Form::Bilinear);
    assert_eq!(form(bilinear, Some(Form::Linear)), Form::Linear);
    assert_eq!(form(linear, None), Form::Linear);
    assert_eq!(form(swing, None), Form::Linear);
}

#[test]
fn a_constant_state_stays_put() {
    let mut data = scattered(linear, 4, 12);
    data.episodes
        .iter_mut()
        .for_each(|episode| episode.states.iter_mut().step_by(2).for_each(|value| *value = 0.1));
    let model = train(data, settings(|settings| settings.epochs = 5)).unwrap();
    assert!((predict(&model, &[0.1, 1.0], &[1.0])[0] - 0.1).abs() < 1e-12);
}

#[test]
fn divergence_is_an_error() {
    for rollout in [1, 40] {
        let reckless = settings(|settings| (settings.learning_rate, settings.rollout) = (1e5, rollout));
        assert!(matches!(train(scattered(swing, 8, 13), reckless), Err(Error::Training(_))));
    }
}

#[test]
fn bad_data_and_settings_are_refused_by_name() {
    let refusal = |change: fn(&mut Dataset, &mut TrainSettings)| {
        let (mut data, mut settings) = (scattered(linear, 2, 14), TrainSettings::default());
        change(&mut data, &mut settings);
        Trainer::new(data, settings).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(|data, _| data.episodes[1].states[5] = f64::NAN),
        "episodes[1].states: `x_b` is NaN in row 2"
    );
    assert!(
        refusal(|data, _| data.episodes[0].states.truncate(3))
            .starts_with("episodes[0].states: expected 122")
    );
    assert!(refusal(|data, _| data.episodes.clear()).starts_with("episodes:"));
    assert!(refusal(|data, _| data.step = 0.0).starts_with("step:"));
    assert!(
        refusal(|data, _| data.episodes.iter_mut().for_each(|episode| episode.inputs.fill(0.1)))
            .contains("`u_push`")
    );
    assert!(refusal(|_, settings| settings.hidden = vec![usize::MAX]).starts_with("hidden:"));
    assert!(refusal(|_, settings| settings.observables = usize::MAX).starts_with("observables:"));
    assert!(refusal(|_, settings| settings.rollout = 0).starts_with("rollout:"));
    assert!(refusal(|_, settings| settings.shift_groups = vec![vec![2]]).starts_with("shift_groups:"));
    assert!(refusal(|_, settings| settings.shift_groups = vec![vec![0]]).contains("State(0) moves"));
}

#[test]
fn a_quarter_is_kept_for_validation_and_never_trained_on() {
    for (episodes, kept) in [(1, 15), (3, 45), (9, 120)] {
        let data = scattered(swing, episodes, 15);
        let validation = data.validation_part();
        assert_eq!(validation.pairs(), kept);
        let mut altered = data.clone();
        let is_kept = |input: &f64| validation.episodes.iter().any(|episode| episode.inputs.contains(input));
        let inputs = altered.episodes.iter_mut().flat_map(|episode| &mut episode.inputs);
        inputs.filter(|input| is_kept(input)).for_each(|input| *input = 9.0);
        let [model, other] =
            [data, altered].map(|data| train(data, settings(|settings| settings.epochs = 3)).unwrap());
        assert_eq!((model.dynamics(), model.region()), (other.dynamics(), other.region()));
        assert_eq!(model.lifter().lift(&[0.3, -0.2]), other.lifter().lift(&[0.3, -0.2]));
        assert!(model.provenance().validation_error < other.provenance().validation_error);
    }
}

#[test]
fn an_exact_fit_needs_no_lifting_and_an_unstable_log_gets_a_short_rollout() {
    let suggested = |data: &Dataset| TrainSettings::for_log(data, None, None).unwrap();
    let observables =
        [linear, bilinear, swing].map(|system| suggested(&scattered(system, 12, 16)).observables);
    assert_eq!(observables, [0, 0, 10]);

    // a′ = 2a + u under feedback, measured with noise.
    let mut data = scattered(|[a, b], dither| [0.5 * a + dither, 0.9 * b], 12, 17);
    let mut random = Random::new(18, 0);
    for episode in &mut data.episodes {
        for (input, state) in episode.inputs.iter_mut().zip(episode.states.chunks_mut(2)) {
            *input -= 1.5 * state[0];
            state[0] += 0.01 * random.normal();
        }
    }
    assert_eq!(suggested(&data).rollout, 5);
}
