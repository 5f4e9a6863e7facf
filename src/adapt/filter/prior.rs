//! What the filter expects of each row before it has seen anything.

use super::constants::{KINEMATIC_SHARE, PRIOR_A, PRIOR_B, PRIOR_GAIN, PRIOR_OFFSET, PRIOR_PSI_ON_STATE};
use crate::model::Model;

/// How far each coefficient of a row is expected to stray from zero.
#[derive(Debug)]
pub(super) struct Prior {
    /// s², the row's mean square increment in training. Every variance is a multiple of it.
    pub(super) increment_variance: f64,
    pub(super) variances: Vec<f64>,
}

impl Prior {
    pub(super) fn of(model: &Model, row: usize) -> Self {
        let share = if is_kinematic(model, row) { KINEMATIC_SHARE } else { 1.0 };
        // A state that never moved in training still needs a positive variance.
        let unit = (share * model.increment_scale[row] * model.increment_scale[row]).max(1e-20);
        let is_learned = |index: usize| index > model.states.len();
        let on_z = (1..model.lifted_size())
            .map(|column| if is_learned(column) && !is_learned(row) { PRIOR_PSI_ON_STATE } else { PRIOR_A });
        let shares = [PRIOR_OFFSET].into_iter().chain(on_z).chain(model.inputs.iter().map(|_| PRIOR_B));
        let variances = shares.map(|share| share * unit).chain([PRIOR_GAIN]).collect();
        Self { increment_variance: unit, variances }
    }
}

/// Whether a row says Δx = step·v for some state v, as a position's does for its velocity.
fn is_kinematic(model: &Model, row: usize) -> bool {
    const TOLERANCE: f64 = 0.15;
    let Some(position) = model.states.get(row - 1) else { return false };
    let is_near = |value: f64, expected: f64| (value - expected).abs() < TOLERANCE * expected;
    (1..).zip(&model.states).any(|(column, velocity)| {
        // A has that coefficient, and that term is as large as the whole increment.
        let coefficient = model.dynamics.a[(row, column)] * position.scale / velocity.scale;
        let typical = libm::hypot(velocity.mean, velocity.scale);
        column != row
            && is_near(coefficient, model.step)
            && is_near(model.increment_scale[row] * position.scale, model.step * typical)
    })
}

#[cfg(test)]
mod tests {
    use crate::model::Model;

    #[test]
    fn the_positions_are_the_kinematic_rows() {
        for file in [
            include_str!("../../../pretrained/quadrotor-tuned-bilinear.json"),
            include_str!("../../../pretrained/arm-tuned-linear.json"),
            include_str!("../../../pretrained/pendulum-tuned-linear.json"),
        ] {
            let model = Model::from_json(file).unwrap();
            let rows: Vec<usize> =
                (1..model.lifted_size()).filter(|&row| super::is_kinematic(&model, row)).collect();
            assert_eq!(rows, (1..=model.states.len() / 2).collect::<Vec<_>>());
        }
    }
}
