//! The filter's constants, the same for every plant.
//!
//! Variances are multiples of s², the mean square of a row's increments in training, and rates are
//! per step. `docs/adapters.md` says how to judge a new set.

/// The prior variance of the offset.
pub(super) const PRIOR_OFFSET: f64 = 2.0;
/// The prior variance of the gain on a row of B, which has no unit.
pub(super) const PRIOR_GAIN: f64 = 1.5;
/// The prior variance of an entry of A.
pub(super) const PRIOR_A: f64 = 0.012;
/// The same where ψ acts on a state. A plan is least sure of ψ, so it should not lean on it more.
pub(super) const PRIOR_PSI_ON_STATE: f64 = 1e-4;
/// The prior variance of an entry of B, beyond the gain.
pub(super) const PRIOR_B: f64 = 6e-5;
/// The factor on s² for a state that is the integral of another, which no change of the plant alters.
pub(super) const KINEMATIC_SHARE: f64 = 4e-3;
/// The share of the prior that the covariance starts with.
pub(super) const START_SHARE: f64 = 0.11;

/// The variance that the offset's random walk gains.
pub(super) const OFFSET_DRIFT: f64 = 1e-4;
/// The variance of what the corrected model still gets wrong in a step.
pub(super) const MODEL_ERROR: f64 = 7e-4;
/// Its growth as state and input both leave their usual values.
pub(super) const NONLINEARITY: f64 = 8e-4;
/// The factor on the variance that reaches a row from the others. Their errors last for many
/// steps, so they add up to more than white noise would.
pub(super) const SPILL: f64 = 150.0;

/// The rate of the running mean of the innovations.
pub(super) const TREND_RATE: f64 = 0.04;
/// Noise alone seldom takes that mean's χ² past this, so noise alone teaches the filter little.
pub(super) const DEAD_ZONE: f64 = 2.0;
/// The share of the covariance handed back to the prior, per unit of χ² beyond it.
pub(super) const RENEWAL: f64 = 2e-4;
/// The most that one step hands back.
pub(super) const MOST_RENEWAL: f64 = 0.08;

/// The rate at which corrections to entries decay towards the nominal model. They are learnt slowly.
pub(super) const DECAY_RATE: f64 = 4e-4;
/// The same for the gain.
pub(super) const GAIN_DECAY_RATE: f64 = 1.2e-3;
/// How far a row's entries may move together, in prior standard deviations.
pub(super) const TRUST_RADIUS: f64 = 30.0;
/// A row of B stays between 0.3 and 3 times its nominal size.
pub(super) const GAIN_RANGE: [f64; 2] = [-0.7, 2.0];

/// The rate of the average that regressors are measured from.
pub(super) const CENTRE_RATE: f64 = 6e-4;
/// The rate of their running mean square.
pub(super) const POWER_RATE: f64 = 0.02;
/// The rates of the slow and the fast estimate of the noise.
pub(super) const NOISE_RATE: f64 = 4e-3;
pub(super) const NOISE_FAST_RATE: f64 = 0.3;
/// Steps spent on sizing the noise before anything is learnt.
pub(super) const WARM_UP_STEPS: u64 = 3;
