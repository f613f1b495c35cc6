//! Eight lanes. A mask is a vector, of which only the sign bits count.

use std::arch::x86_64::*;

use super::{Floats, Kernel, Vector, orders};

pub fn is_present() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("fma")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,fma,bmi1,popcnt")]
pub fn run(kernel: impl Kernel) {
    // SAFETY: this function has the features.
    unsafe { kernel.run::<F32>() }
}

register!(F32(__m256): Add add _mm256_add_ps, Sub sub _mm256_sub_ps, Mul mul _mm256_mul_ps,
    BitAnd bitand _mm256_and_ps, BitOr bitor _mm256_or_ps);
register!(F64(__m256d): Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd,
    Div div _mm256_div_pd, BitAnd bitand _mm256_and_pd, BitOr bitor _mm256_or_pd);

static ORDERS: [[u8; 8]; 256] = orders(1);

impl Vector for F32 {
    const LANES: usize = 8;
    type Number = f32;
    type Mask = Self;

    intrinsics! {
        @unsafe fn splat(number: f32) -> Self { Self(_mm256_set1_ps(number)) }
        @unsafe fn load(from: *const f32) -> Self { Self(_mm256_loadu_ps(from)) }
        @unsafe fn store(self, to: *mut f32) -> () { _mm256_storeu_ps(to, self.0) }
        @unsafe fn fields(record: impl Fn(usize) -> *const f32) -> [Self; 4] {
            let a = _mm256_loadu2_m128(record(4), record(0));
            let b = _mm256_loadu2_m128(record(5), record(1));
            let c = _mm256_loadu2_m128(record(6), record(2));
            let d = _mm256_loadu2_m128(record(7), record(3));
            let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
            let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
            [
                Self(_mm256_shuffle_ps::<0x44>(ab_low, cd_low)),
                Self(_mm256_shuffle_ps::<0xee>(ab_low, cd_low)),
                Self(_mm256_shuffle_ps::<0x44>(ab_high, cd_high)),
                Self(_mm256_shuffle_ps::<0xee>(ab_high, cd_high)),
            ]
        }
        fn abs(self) -> Self { Self(_mm256_andnot_ps(_mm256_set1_ps(-0.0), self.0)) }
        fn at_least(self, other: Self) -> Self { Self(_mm256_cmp_ps::<_CMP_GE_OQ>(self.0, other.0)) }
        fn if_else(self, mask: Self, other: Self) -> Self {
            Self(_mm256_blendv_ps(other.0, self.0, mask.0))
        }
        @unsafe fn bits(mask: Self) -> u32 { _mm256_movemask_ps(mask.0) as u32 }
    }
}

impl Floats for F32 {
    type Doubles = F64;
    type Order = __m256i;

    intrinsics! {
        fn narrow(low: F64, high: F64) -> Self {
            Self(_mm256_set_m128(_mm256_cvtpd_ps(high.0), _mm256_cvtpd_ps(low.0)))
        }
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(_mm256_fmadd_ps(self.0, factor.0, term.0))
        }
        fn signs(self) -> Self { self }
        fn add_integers(self, other: Self) -> Self {
            let sum = _mm256_add_epi32(_mm256_castps_si256(self.0), _mm256_castps_si256(other.0));
            Self(_mm256_castsi256_ps(sum))
        }
        fn of_integers(self) -> Self { Self(_mm256_cvtepi32_ps(_mm256_castps_si256(self.0))) }
        fn to_integers(self) -> Self { Self(_mm256_castsi256_ps(_mm256_cvttps_epi32(self.0))) }
        @unsafe fn order(bits: u32) -> __m256i {
            _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(i64::from_le_bytes(ORDERS[bits as usize % 256])))
        }
        fn pack(self, order: __m256i) -> Self { Self(_mm256_permutevar8x32_ps(self.0, order)) }
    }
}

impl Vector for F64 {
    const LANES: usize = 4;
    type Number = f64;
    type Mask = Self;

    intrinsics! {
        @unsafe fn splat(number: f64) -> Self { Self(_mm256_set1_pd(number)) }
        @unsafe fn load(from: *const f64) -> Self { Self(_mm256_loadu_pd(from)) }
        @unsafe fn store(self, to: *mut f64) -> () { _mm256_storeu_pd(to, self.0) }
        @unsafe fn fields(record: impl Fn(usize) -> *const f64) -> [Self; 4] {
            let [a, b, c, d] = [record(0), record(1), record(2), record(3)];
            let (even, odd) = (_mm256_loadu2_m128d(c, a), _mm256_loadu2_m128d(d, b));
            let even_rest = _mm256_loadu2_m128d(c.add(2), a.add(2));
            let odd_rest = _mm256_loadu2_m128d(d.add(2), b.add(2));
            [
                Self(_mm256_unpacklo_pd(even, odd)),
                Self(_mm256_unpackhi_pd(even, odd)),
                Self(_mm256_unpacklo_pd(even_rest, odd_rest)),
                Self(_mm256_unpackhi_pd(even_rest, odd_rest)),
            ]
        }
        fn abs(self) -> Self { Self(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0)) }
        fn at_least(self, other: Self) -> Self { Self(_mm256_cmp_pd::<_CMP_GE_OQ>(self.0, other.0)) }
        fn if_else(self, mask: Self, other: Self) -> Self {
            Self(_mm256_blendv_pd(other.0, self.0, mask.0))
        }
        @unsafe fn bits(mask: Self) -> u32 { _mm256_movemask_pd(mask.0) as u32 }
    }
}
