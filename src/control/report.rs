//! How a solve ended.

/// How a controller found one input. The default says that all went well, with no solver.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// Why the solve stopped.
    pub status: Status,
    /// Whether any of the step's quadratic programs went to Clarabel.
    pub used_clarabel: bool,
    /// SQP iterations; 1 for a linear model.
    pub iterations: usize,
    /// The largest planned excess over a state limit, in that state's unit.
    pub violation: f64,
}

/// Why a solve stopped. State limits are soft, so no problem is infeasible.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The plan is optimal; for a bilinear model, locally so.
    #[default]
    Solved,
    /// SQP stopped before it converged. Its best plan is used.
    IterationLimit,
    /// The state, the reference or the model holds a NaN or an infinity.
    NonFiniteInput,
    /// The state, the reference or the model has another size than the controller was made for.
    WrongSize,
    /// The prediction grows so fast that rounding hides the optimum.
    IllConditioned,
    /// Clarabel stopped without a solution.
    SolverFailed,
}

impl Status {
    /// The name in summaries.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::IterationLimit => "iteration_limit",
            Self::NonFiniteInput => "non_finite_input",
            Self::WrongSize => "wrong_size",
            Self::IllConditioned => "ill_conditioned",
            Self::SolverFailed => "solver_failed",
        }
    }

    /// Whether the step made no new plan and applied the safe input.
    pub fn is_failure(self) -> bool {
        !matches!(self, Self::Solved | Self::IterationLimit)
    }
}
