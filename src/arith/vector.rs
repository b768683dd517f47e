//! Choosing vector instructions at run time.
#![allow(unsafe_code)]

/// Runs a job that is compiled a second time for AVX2, if the processor has that. Only what is inlined into it gains.
#[inline(always)]
pub fn vectorised<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") && std::arch::is_x86_feature_detected!("popcnt") {
        #[target_feature(enable = "avx2,popcnt")]
        fn with_avx2<T>(job: impl FnOnce() -> T) -> T {
            job()
        }
        // SAFETY: the processor has just been found to support the features.
        return unsafe { with_avx2(job) };
    }
    job()
}
