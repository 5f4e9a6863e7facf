//! Run-time choice of the vector width.

/// Runs `work` compiled for AVX2 where the processor has it.
///
/// Only code inlined into `work` is widened, so mark the closure and what it calls
/// `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if uses_avx2() {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has AVX2, as checked just above.
        return unsafe { with_avx2(work) };
    }
    work()
}

#[cfg(feature = "probe")]
static AVX2_ALLOWED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(true);

/// With `false`, the whole process uses 128-bit vectors, as wasm does.
#[cfg(feature = "probe")]
pub fn allow_avx2(allowed: bool) {
    AVX2_ALLOWED.store(allowed, std::sync::atomic::Ordering::Relaxed);
}

/// Whether [`vectorised`] work has 256-bit vectors.
#[inline(always)]
pub(super) fn uses_avx2() -> bool {
    #[cfg(feature = "probe")]
    if !AVX2_ALLOWED.load(std::sync::atomic::Ordering::Relaxed) {
        return false;
    }
    #[cfg(target_arch = "x86_64")]
    return std::arch::is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
