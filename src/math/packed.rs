//! Arithmetic on several numbers at once.
//!
//! The page is compiled for size, so its compiler neither unrolls nor vectorises loops. With simd128
//! this module spells both out. Elsewhere it leaves plain loops to the compiler, which can then use AVX2.

#[cfg(target_feature = "simd128")]
use std::arch::wasm32::*;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// How many entries a loop over a slice should take at a time.
pub(super) const STEP: usize = if cfg!(target_feature = "simd128") { 2 } else { 1 };

/// A loop of at most eight rounds, written out so that the arrays it indexes can stay in registers.
macro_rules! unrolled {
    (for $index:ident in 0..$count:tt $body:block) => {{
        const { assert!($count <= 8) };
        #[cfg(target_feature = "simd128")]
        unrolled!($index in [0 1 2 3 4 5 6 7] below $count $body);
        #[cfg(not(target_feature = "simd128"))]
        #[allow(clippy::needless_range_loop, clippy::manual_memcpy)]
        for $index in 0..$count $body
    }};
    ($index:ident in [$($round:literal)*] below $count:tt $body:block) => {$(
        if $round < $count {
            let $index: usize = $round;
            $body
        }
    )*};
}
pub(crate) use unrolled;

/// One operation in two spellings that round alike: for a number, and for a simd128 pair.
macro_rules! lane_by_lane {
    ($left:expr, $right:expr, $on_numbers:expr, $on_pairs:expr) => {{
        #[cfg(target_feature = "simd128")]
        if const { N % 2 == 0 } {
            return $left.zip_pairs($right, $on_pairs);
        }
        $left.zip($right, $on_numbers)
    }};
}

/// `N` numbers, at most 16, on which every operation acts lane by lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Packed<const N: usize>(pub [f64; N]);

impl<const N: usize> Packed<N> {
    pub const ZERO: Self = Self([0.0; N]);

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        lane_by_lane!(Self::ZERO, Self::ZERO, |_, _| value, |_, _| f64x2_splat(value))
    }

    /// The `N` values from `start` on.
    #[inline(always)]
    pub fn read(values: &[f64], start: usize) -> Self {
        Self(values[start..start + N].try_into().expect("the range has N entries"))
    }

    /// Overwrites the `N` values from `start` on.
    #[inline(always)]
    pub fn write(self, values: &mut [f64], start: usize) {
        *values[start..].first_chunk_mut().expect("there is room for N values") = self.0;
    }

    /// Adds at most eight lanes, from first to last.
    #[inline(always)]
    pub fn sum(self) -> f64 {
        let mut sum = -0.0;
        unrolled!(for lane in 0..N {
            sum += self.0[lane];
        });
        sum
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        lane_by_lane!(self, self, |x, _| x.sqrt(), |x, _| f64x2_sqrt(x))
    }

    /// `size` with the sign of each lane, or zero where the lane is zero.
    #[inline(always)]
    pub fn sign_times(self, size: f64) -> Self {
        lane_by_lane!(self, self, |x, _| if x == 0.0 { 0.0 } else { size.copysign(x) }, |x, _| {
            let signed = v128_bitselect(x, f64x2_splat(size), f64x2_splat(-0.0));
            v128_and(signed, f64x2_ne(x, f64x2_splat(0.0)))
        })
    }

    /// As [`f64::clamp`], which keeps NaN.
    #[inline(always)]
    pub fn clamp(self, low: f64, high: f64) -> Self {
        lane_by_lane!(self, self, |x, _| x.clamp(low, high), |x, _| {
            f64x2_pmin(f64x2_pmax(x, f64x2_splat(low)), f64x2_splat(high))
        })
    }

    /// 2ᵏ, where each lane holds the integer k in its lowest bits.
    #[inline(always)]
    pub fn exp2_of_low_bits(self) -> Self {
        lane_by_lane!(self, self, |x, _| f64::from_bits(x.to_bits().wrapping_add(1023) << 52), |x, _| {
            u64x2_shl(u64x2_add(x, u64x2_splat(1023)), 52)
        })
    }

    #[inline(always)]
    fn zip(mut self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        for lane in 0..N {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }

    #[cfg(target_feature = "simd128")]
    #[inline(always)]
    fn zip_pairs(mut self, other: Self, operation: impl Fn(v128, v128) -> v128) -> Self {
        let (left, right) = (self.0.as_mut_ptr().cast::<v128>(), other.0.as_ptr().cast::<v128>());
        unrolled!(for pair in 0..(N / 2) {
            // SAFETY: both arrays hold N / 2 pairs and are aligned for them, and any bits are a valid f64.
            unsafe { *left.add(pair) = operation(*left.add(pair), *right.add(pair)) };
        });
        self
    }
}

impl<const N: usize> Default for Packed<N> {
    #[inline(always)]
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $on_pairs:ident),*) => {$(
        impl<const N: usize> $operator for Packed<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                lane_by_lane!(self, other, f64::$method, |x, y| $on_pairs(x, y))
            }
        }

        impl<const N: usize> $operator<f64> for Packed<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )*};
}
operators!(Add add f64x2_add, Sub sub f64x2_sub, Mul mul f64x2_mul, Div div f64x2_div);

impl<const N: usize> AddAssign for Packed<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// y ← rule(y, x) entry by entry, for slices of one length.
#[inline(always)]
pub(crate) fn update(y: &mut [f64], x: &[f64], rule: impl Fn(Packed<STEP>, Packed<STEP>) -> Packed<STEP>) {
    debug_assert_eq!(y.len(), x.len());
    let (y_blocks, y_rest) = y.as_chunks_mut();
    let (x_blocks, x_rest) = x.as_chunks();
    for (y, x) in y_blocks.iter_mut().zip(x_blocks) {
        *y = rule(Packed(*y), Packed(*x)).0;
    }
    if let ([y], [x]) = (y_rest, x_rest) {
        *y = rule(Packed::splat(*y), Packed::splat(*x)).0[0];
    }
}
