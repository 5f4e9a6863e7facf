//! Arithmetic that rounds alike on every target.
//!
//! Sums run in a fixed order and nothing is fused, so a run is the same bit for bit with AVX2,
//! with simd128 and with neither. Matrices are column-major slices.

mod adam;
mod kernels;
mod least_squares;
mod matrix;
mod mean;
mod packed;
#[cfg(feature = "cli")]
mod quantile;
mod random;
mod riccati;
mod select;
mod simd;
mod symmetric;
mod tanh;

pub(crate) use adam::{Adam, AdamVariant};
pub(crate) use kernels::{
    LANES, add_product, add_scaled, add_strided_product, all_finite, dot, write_product, write_products,
    write_scaled_sum,
};
pub(crate) use least_squares::LeastSquares;
pub(crate) use matrix::{product, spectral_radius};
pub(crate) use mean::mean;
pub(crate) use packed::{Packed, unrolled, update};
#[cfg(feature = "cli")]
pub(crate) use quantile::quantile;
pub use random::Random;
pub(crate) use riccati::{inverse, lqr_gain};
pub(crate) use select::select;
#[cfg(feature = "probe")]
pub use simd::allow_avx2;
pub(crate) use simd::vectorised;
pub(crate) use symmetric::{Symmetric, Tile};
pub(crate) use tanh::{apply_tanh, tanh};
