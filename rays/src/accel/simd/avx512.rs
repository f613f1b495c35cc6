//! Sixteen lanes, with masks in registers of their own.

use std::arch::x86_64::*;

use super::{Floats, Kernel, Vector};

pub fn is_present() -> bool {
    super::avx2::is_present()
        && is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        // Not used. The processors from before it lower their clock for wide vectors.
        && is_x86_feature_detected!("avx512vbmi2")
}

#[target_feature(enable = "avx512f,avx512dq,avx512vl,bmi1,popcnt")]
pub fn run(kernel: impl Kernel) {
    // SAFETY: this function has the features.
    unsafe { kernel.run::<F32>() }
}

register!(F32(__m512): Add add _mm512_add_ps, Sub sub _mm512_sub_ps, Mul mul _mm512_mul_ps,
    BitAnd bitand _mm512_and_ps, BitOr bitor _mm512_or_ps);
register!(F64(__m512d): Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd,
    Div div _mm512_div_pd);

impl F32 {
    intrinsics! {
        @unsafe fn quarters(a: *const f32, b: *const f32, c: *const f32, d: *const f32) -> __m512 {
            let half = _mm512_castps256_ps512(_mm256_loadu2_m128(b, a));
            _mm512_insertf32x4::<3>(_mm512_insertf32x4::<2>(half, _mm_loadu_ps(c)), _mm_loadu_ps(d))
        }
    }
}

impl F64 {
    intrinsics! {
        @unsafe fn halves(a: *const f64, b: *const f64) -> __m512d {
            _mm512_insertf64x4::<1>(_mm512_castpd256_pd512(_mm256_loadu_pd(a)), _mm256_loadu_pd(b))
        }
    }
}

impl Vector for F32 {
    const LANES: usize = 16;
    type Number = f32;
    type Mask = u16;

    intrinsics! {
        @unsafe fn splat(number: f32) -> Self { Self(_mm512_set1_ps(number)) }
        @unsafe fn load(from: *const f32) -> Self { Self(_mm512_loadu_ps(from)) }
        @unsafe fn store(self, to: *mut f32) -> () { _mm512_storeu_ps(to, self.0) }
        @unsafe fn fields(record: impl Fn(usize) -> *const f32) -> [Self; 4] {
            let a = Self::quarters(record(0), record(4), record(8), record(12));
            let b = Self::quarters(record(1), record(5), record(9), record(13));
            let c = Self::quarters(record(2), record(6), record(10), record(14));
            let d = Self::quarters(record(3), record(7), record(11), record(15));
            let (ab_low, ab_high) = (_mm512_unpacklo_ps(a, b), _mm512_unpackhi_ps(a, b));
            let (cd_low, cd_high) = (_mm512_unpacklo_ps(c, d), _mm512_unpackhi_ps(c, d));
            [
                Self(_mm512_shuffle_ps::<0x44>(ab_low, cd_low)),
                Self(_mm512_shuffle_ps::<0xee>(ab_low, cd_low)),
                Self(_mm512_shuffle_ps::<0x44>(ab_high, cd_high)),
                Self(_mm512_shuffle_ps::<0xee>(ab_high, cd_high)),
            ]
        }
        fn abs(self) -> Self { Self(_mm512_abs_ps(self.0)) }
        fn at_least(self, other: Self) -> u16 { _mm512_cmp_ps_mask::<_CMP_GE_OQ>(self.0, other.0) }
        fn if_else(self, mask: u16, other: Self) -> Self {
            Self(_mm512_mask_blend_ps(mask, other.0, self.0))
        }
        @unsafe fn bits(mask: u16) -> u32 { mask.into() }
    }
}

impl Floats for F32 {
    type Doubles = F64;
    type Order = __m512i;

    intrinsics! {
        fn narrow(low: F64, high: F64) -> Self {
            let low = _mm512_castps256_ps512(_mm512_cvtpd_ps(low.0));
            Self(_mm512_insertf32x8::<1>(low, _mm512_cvtpd_ps(high.0)))
        }
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(_mm512_fmadd_ps(self.0, factor.0, term.0))
        }
        fn signs(self) -> u16 { _mm512_movepi32_mask(_mm512_castps_si512(self.0)) }
        fn add_integers(self, other: Self) -> Self {
            let sum = _mm512_add_epi32(_mm512_castps_si512(self.0), _mm512_castps_si512(other.0));
            Self(_mm512_castsi512_ps(sum))
        }
        fn of_integers(self) -> Self { Self(_mm512_cvtepi32_ps(_mm512_castps_si512(self.0))) }
        fn to_integers(self) -> Self { Self(_mm512_castsi512_ps(_mm512_cvttps_epi32(self.0))) }
        @unsafe fn order(bits: u32) -> __m512i {
            let lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            _mm512_mask_compress_epi32(lanes, bits as u16, lanes)
        }
        fn pack(self, order: __m512i) -> Self { Self(_mm512_permutexvar_ps(order, self.0)) }
    }
}

impl Vector for F64 {
    const LANES: usize = 8;
    type Number = f64;
    type Mask = u8;

    intrinsics! {
        @unsafe fn splat(number: f64) -> Self { Self(_mm512_set1_pd(number)) }
        @unsafe fn load(from: *const f64) -> Self { Self(_mm512_loadu_pd(from)) }
        @unsafe fn store(self, to: *mut f64) -> () { _mm512_storeu_pd(to, self.0) }
        @unsafe fn fields(record: impl Fn(usize) -> *const f64) -> [Self; 4] {
            let (a, b) = (Self::halves(record(0), record(2)), Self::halves(record(1), record(3)));
            let (c, d) = (Self::halves(record(4), record(6)), Self::halves(record(5), record(7)));
            let (ab_even, ab_odd) = (_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm512_unpacklo_pd(c, d), _mm512_unpackhi_pd(c, d));
            [
                Self(_mm512_shuffle_f64x2::<0x88>(ab_even, cd_even)),
                Self(_mm512_shuffle_f64x2::<0x88>(ab_odd, cd_odd)),
                Self(_mm512_shuffle_f64x2::<0xdd>(ab_even, cd_even)),
                Self(_mm512_shuffle_f64x2::<0xdd>(ab_odd, cd_odd)),
            ]
        }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn at_least(self, other: Self) -> u8 { _mm512_cmp_pd_mask::<_CMP_GE_OQ>(self.0, other.0) }
        fn if_else(self, mask: u8, other: Self) -> Self {
            Self(_mm512_mask_blend_pd(mask, other.0, self.0))
        }
        @unsafe fn bits(mask: u8) -> u32 { mask.into() }
    }
}
