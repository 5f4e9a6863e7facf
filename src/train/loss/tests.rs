use super::Loss;
use crate::data::{Dataset, Episode};
use crate::math::Random;
use crate::model::{Feature, Form};
use crate::train::TrainSettings;
use crate::train::samples::{Samples, Split, starts};
use crate::train::weights::Weights;

const BATCH: usize = 24;

/// The largest difference between the gradient and central differences, relative to its size.
fn gradient_error(settings: &TrainSettings) -> f64 {
    let mut random = Random::new(3, 0);
    let mut noise = |count| (0..count).map(|_| random.normal()).collect();
    let data = Dataset {
        step: 0.01,
        state_names: ["x_a", "x_b", "x_c"].map(String::from).into(),
        input_names: ["u_a", "u_b"].map(String::from).into(),
        episodes: vec![Episode { states: noise(3 * 61), inputs: noise(2 * 60) }],
    };
    let samples = Samples::new(data, settings, Split::None);
    let mut weights = Weights::new(&samples, settings, &mut random);
    // Away from the least-squares start, where many gradients are zero.
    weights.parameters.iter_mut().for_each(|parameter| *parameter = 0.3 * random.normal());
    let rows = starts(&samples.training, settings.rollout);
    let mut loss = Loss::new(settings, &weights, &samples, &rows, settings.rollout, BATCH);
    let mut gradient = vec![0.0; weights.parameters.len()];
    let mut unused = gradient.clone();
    loss.gradient(&weights, &samples, &rows[..BATCH], &mut gradient);
    let errors = gradient.iter().enumerate().map(|(index, gradient)| {
        let mut loss_at = |change: f64| {
            let mut moved = weights.clone();
            moved.parameters[index] += change;
            let value = loss.gradient(&moved, &samples, &rows[..BATCH], &mut unused);
            value.fit + value.penalty
        };
        ((loss_at(1e-6) - loss_at(-1e-6)) / 2e-6 - gradient).abs() / (1e-2 + gradient.abs())
    });
    errors.max_by(f64::total_cmp).unwrap()
}

#[test]
fn gradients_agree_with_finite_differences() {
    let plain =
        TrainSettings { hidden: vec![7, 5], observables: 3, l1: 0.01, l2: 0.02, ..TrainSettings::default() };
    let symmetric = TrainSettings {
        features: Some(vec![Feature::Sin(0), Feature::Difference(0, 1), Feature::State(2)]),
        shift_groups: vec![vec![0, 1]],
        ..plain.clone()
    };
    for base in [plain, symmetric] {
        for form in [Form::Linear, Form::Bilinear] {
            for rollout in [1, 4] {
                let settings = TrainSettings { form, rollout, ..base.clone() };
                let error = gradient_error(&settings);
                assert!(error < 1e-5, "{error} with {settings:?}");
            }
        }
    }
}
