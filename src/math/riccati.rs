//! The linear-quadratic regulator.

use nalgebra::DMatrix;

/// Each doubling doubles the horizon, so this many reach far beyond any time constant.
const DOUBLINGS: usize = 40;
const TOLERANCE: f64 = 1e-12;

/// The K of u = −Kx that minimises Σ xᵀQx + uᵀRu under x′ = Ax + Bu, if that sum can be kept finite.
///
/// The Riccati equation is solved by doubling (Anderson, 1978).
pub(crate) fn lqr_gain(
    a: &DMatrix<f64>,
    b: &DMatrix<f64>,
    q: DMatrix<f64>,
    r: DMatrix<f64>,
) -> Option<DMatrix<f64>> {
    let identity = DMatrix::identity(a.nrows(), a.ncols());
    let (mut transition, mut reach, mut cost) = (a.clone(), b * inverse(r.clone())? * b.transpose(), q);
    for _ in 0..DOUBLINGS {
        // With W = (I + GP)⁻¹: P ← P + AᵀPWA, G ← G + AWGAᵀ and A ← AWA.
        let w = inverse(&identity + &reach * &cost)?;
        let growth = transition.transpose() * &cost * &w * &transition;
        reach += &transition * &w * &reach * transition.transpose();
        transition = &transition * w * &transition;
        cost += &growth;
        if growth.amax() <= TOLERANCE * cost.amax() && cost.sum().is_finite() {
            // K = (R + BᵀPB)⁻¹BᵀPA
            let weighted = b.transpose() * cost;
            return Some(inverse(r + &weighted * b)? * weighted * a);
        }
    }
    None
}

pub(crate) fn inverse(matrix: DMatrix<f64>) -> Option<DMatrix<f64>> {
    matrix.lu().try_inverse()
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    fn scalar_gain(a: f64, b: f64) -> Option<f64> {
        let matrix = |value| DMatrix::from_element(1, 1, value);
        super::lqr_gain(&matrix(a), &matrix(b), matrix(1.0), matrix(1.0)).map(|gain| gain[0])
    }

    #[test]
    fn an_integrator_gets_the_golden_ratio() {
        assert!((scalar_gain(1.0, 1.0).unwrap() - (5f64.sqrt() - 1.0) / 2.0).abs() < 1e-12);
    }

    #[test]
    fn a_growing_mode_that_no_input_reaches_has_no_gain() {
        assert_eq!(scalar_gain(1.1, 0.0), None);
    }
}
