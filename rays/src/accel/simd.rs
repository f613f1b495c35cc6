//! Choosing vector instructions at run time.
#![allow(unsafe_code, reason = "vector kernel")]

/// Proof that the processor has AVX2, FMA, BMI1 and POPCNT.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("popcnt")
        {
            let refused =
                std::env::var_os("FLATLIGHT_SIMD").is_some_and(|choice| choice == "scalar");
            return (!refused).then_some(Self(()));
        }
        None
    }
}

/// Runs portable code, compiled for the newer instructions where it is inlined. Its results stay the same.
#[inline(always)]
pub(super) fn with_best(avx2: Option<Avx2>, work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if avx2.is_some() {
        #[target_feature(enable = "avx2,fma,bmi1,popcnt")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `avx2` proves the features.
        return unsafe { enabled(work) };
    }
    let _ = avx2;
    work();
}
