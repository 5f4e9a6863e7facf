//! Steps a lifted candidate through eight windows at once, and carries the errors' gradient back.

use super::layout::Layout;
use crate::math::vectorised;
use crate::model::push_sample;
use crate::train::batch::{Batch, LANES, Lanes, MatrixView, multiply};
use crate::train::samples::Samples;

/// A workspace for windows that are a whole number of stretches long.
#[derive(Clone, Debug)]
pub(super) struct Rollout {
    layout: Layout,
    /// Steps in a stretch.
    stretch: usize,
    /// For each stretch, a tile of regressors for each step.
    regressors: Vec<Batch>,
    /// The states' errors after each step.
    errors: Vec<Lanes>,
    /// The gradient with respect to each step's increment, over one stretch.
    increments: Batch,
    steps: usize,
}

impl Rollout {
    pub fn new(layout: Layout, stretch: usize, stretches: usize) -> Self {
        Self {
            layout,
            stretch,
            regressors: vec![Batch::new(stretch * LANES, layout.regressors()); stretches],
            errors: vec![Lanes::default(); stretch * stretches * layout.states],
            increments: Batch::new(stretch * LANES, layout.moving()),
            steps: 0,
        }
    }

    /// Predicts `steps` steps from z at the rows `starts`, and adds up each state's squared errors.
    pub fn forward(
        &mut self,
        change: &[f64],
        samples: &Samples,
        (starts, z): (&[usize], &[Lanes]),
        steps: usize,
        squares: &mut [f64],
    ) {
        let (layout, mut z) = (self.layout, z.to_vec());
        let (n, moving) = (layout.states, layout.moving());
        let (mut u, mut increment) = (vec![Lanes::default(); layout.inputs], vec![Lanes::default(); moving]);
        self.steps = steps;
        vectorised(
            #[inline(always)]
            || {
                for (step, errors) in self.errors.chunks_exact_mut(n).take(steps).enumerate() {
                    gather(&mut u, starts, |start| samples.input(start + step));
                    let regressor = self.regressors[step / self.stretch].tile_mut(step % self.stretch);
                    let (own, terms) = regressor.split_at_mut(z.len());
                    own.copy_from_slice(&z);
                    for (block, &z) in terms.chunks_exact_mut(u.len().max(1)).zip(&z) {
                        block.iter_mut().zip(&u).for_each(|(term, &u)| *term = z * u);
                    }
                    multiply(&mut increment, MatrixView::new(change, moving), regressor);
                    push_sample(&mut z[layout.past_states()], &regressor[1..=n]);
                    push_sample(&mut z[layout.past_inputs()], &u);
                    z[1..].iter_mut().zip(&increment).for_each(|(z, &increment)| *z += increment);
                    gather(errors, starts, |start| samples.state(start + step + 1));
                    for ((error, &predicted), square) in errors.iter_mut().zip(&z[1..]).zip(&mut *squares) {
                        *error = predicted - *error;
                        *square += (*error * *error).sum();
                    }
                }
            },
        );
    }

    /// The ψ that was predicted after so many steps, which must be fewer than were run.
    pub fn psi(&self, step: usize) -> &[Lanes] {
        &self.regressors[step / self.stretch].tile(step % self.stretch)[self.layout.psi()]
    }

    /// Adds the gradient of ½ Σ weightᵢ·errorᵢ² to `gradient`, which is laid out as D. The loss may
    /// also have a gradient with respect to ψ at one step. Writes that with respect to the first ψ.
    pub fn backward(
        &mut self,
        change: &[f64],
        weights: &[f64],
        (psi_step, psi_gradient): (usize, &[Lanes]),
        gradient: &mut [f64],
        first_psi: &mut [Lanes],
    ) {
        let layout = self.layout;
        let (n, m, moving, lifted) = (layout.states, layout.inputs, layout.moving(), layout.lifted());
        let past = layout.past_states();
        // The gradient with respect to z after the step in hand, and with respect to its regressor.
        let mut later = vec![Lanes::default(); past.end];
        let mut through = vec![Lanes::default(); layout.regressors()];
        vectorised(
            #[inline(always)]
            || {
                for step in (0..self.steps).rev() {
                    let regressors = &self.regressors[step / self.stretch];
                    for ((later, &error), &weight) in
                        later[1..].iter_mut().zip(&self.errors[step * n..]).zip(weights)
                    {
                        *later += error * weight;
                    }
                    self.increments.tile_mut(step % self.stretch).copy_from_slice(&later[1..=moving]);
                    multiply(&mut through, MatrixView::new(change, moving).transposed(), &later[1..=moving]);

                    // Each past state was the next newer one a step earlier.
                    for entry in past.clone() {
                        let newer = if entry < past.start + n { 1 + entry - past.start } else { entry - n };
                        let moved = std::mem::take(&mut later[entry]);
                        later[newer] += moved;
                    }
                    later.iter_mut().zip(&through).for_each(|(later, &through)| *later += through);
                    let u = &regressors.tile(step % self.stretch)[lifted..lifted + m];
                    for (later, block) in later.iter_mut().zip(through[lifted..].chunks_exact(m.max(1))) {
                        block.iter().zip(u).for_each(|(&term, &u)| *later += term * u);
                    }
                    if step == psi_step {
                        later[layout.psi()]
                            .iter_mut()
                            .zip(psi_gradient)
                            .for_each(|(later, &more)| *later += more);
                    }
                    if step % self.stretch == 0 {
                        self.increments.add_outer_products(regressors, gradient);
                    }
                }
            },
        );
        first_psi.copy_from_slice(&later[layout.psi()]);
    }
}

#[inline(always)]
fn gather<'a>(tile: &mut [Lanes], starts: &[usize], row: impl Fn(usize) -> &'a [f64]) {
    for (lane, &start) in starts.iter().enumerate().take(LANES) {
        tile.iter_mut().zip(row(start)).for_each(|(cell, &value)| cell.0[lane] = value);
    }
}
