//! Run-time choice of the vector width.

/// Runs `work` compiled for AVX2 where the processor has it.
///
/// Only code inlined into `work` is widened, so mark the closure and what it calls
/// `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has AVX2, as checked just above.
        return unsafe { with_avx2(work) };
    }
    work()
}
