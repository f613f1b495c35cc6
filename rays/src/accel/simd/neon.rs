//! Four lanes. A mask has all bits of a lane set, or none.

use std::arch::aarch64::*;

use super::{Floats, Vector, orders};

register!(F32(float32x4_t): Add add vaddq_f32, Sub sub vsubq_f32, Mul mul vmulq_f32,
    BitAnd bitand |a, b| vreinterpretq_f32_u32(vandq_u32(vreinterpretq_u32_f32(a), vreinterpretq_u32_f32(b))),
    BitOr bitor |a, b| vreinterpretq_f32_u32(vorrq_u32(vreinterpretq_u32_f32(a), vreinterpretq_u32_f32(b))));
register!(F64(float64x2_t): Add add vaddq_f64, Sub sub vsubq_f64, Mul mul vmulq_f64, Div div vdivq_f64);
register!(Mask32(uint32x4_t): BitAnd bitand vandq_u32, BitOr bitor vorrq_u32);
register!(Mask64(uint64x2_t): BitAnd bitand vandq_u64, BitOr bitor vorrq_u64);

static ORDERS: [[u8; 16]; 16] = orders(4);

impl Vector for F32 {
    const LANES: usize = 4;
    type Number = f32;
    type Mask = Mask32;

    intrinsics! {
        @unsafe fn splat(number: f32) -> Self { Self(vdupq_n_f32(number)) }
        @unsafe fn load(from: *const f32) -> Self { Self(vld1q_f32(from)) }
        @unsafe fn store(self, to: *mut f32) -> () { vst1q_f32(to, self.0) }
        @unsafe fn fields(record: impl Fn(usize) -> *const f32) -> [Self; 4] {
            let (a, b) = (vld1q_f32(record(0)), vld1q_f32(record(1)));
            let (c, d) = (vld1q_f32(record(2)), vld1q_f32(record(3)));
            let (ac_low, ac_high) = (vzip1q_f32(a, c), vzip2q_f32(a, c));
            let (bd_low, bd_high) = (vzip1q_f32(b, d), vzip2q_f32(b, d));
            [
                Self(vzip1q_f32(ac_low, bd_low)),
                Self(vzip2q_f32(ac_low, bd_low)),
                Self(vzip1q_f32(ac_high, bd_high)),
                Self(vzip2q_f32(ac_high, bd_high)),
            ]
        }
        fn abs(self) -> Self { Self(vabsq_f32(self.0)) }
        fn at_least(self, other: Self) -> Mask32 { Mask32(vcgeq_f32(self.0, other.0)) }
        fn if_else(self, mask: Mask32, other: Self) -> Self { Self(vbslq_f32(mask.0, self.0, other.0)) }
        @unsafe fn bits(mask: Mask32) -> u32 {
            vaddvq_u32(vandq_u32(mask.0, vld1q_u32([1, 2, 4, 8].as_ptr())))
        }
    }
}

impl Floats for F32 {
    type Doubles = F64;
    type Order = uint8x16_t;

    intrinsics! {
        fn narrow(low: F64, high: F64) -> Self { Self(vcvt_high_f32_f64(vcvt_f32_f64(low.0), high.0)) }
        fn mul_add(self, factor: Self, term: Self) -> Self { Self(vfmaq_f32(term.0, self.0, factor.0)) }
        fn signs(self) -> Mask32 { Mask32(vcltzq_s32(vreinterpretq_s32_f32(self.0))) }
        fn add_integers(self, other: Self) -> Self {
            let sum = vaddq_u32(vreinterpretq_u32_f32(self.0), vreinterpretq_u32_f32(other.0));
            Self(vreinterpretq_f32_u32(sum))
        }
        fn of_integers(self) -> Self { Self(vcvtq_f32_s32(vreinterpretq_s32_f32(self.0))) }
        fn to_integers(self) -> Self { Self(vreinterpretq_f32_s32(vcvtq_s32_f32(self.0))) }
        @unsafe fn order(bits: u32) -> uint8x16_t { vld1q_u8(ORDERS[bits as usize % 16].as_ptr()) }
        fn pack(self, order: uint8x16_t) -> Self {
            Self(vreinterpretq_f32_u8(vqtbl1q_u8(vreinterpretq_u8_f32(self.0), order)))
        }
    }
}

impl Vector for F64 {
    const LANES: usize = 2;
    type Number = f64;
    type Mask = Mask64;

    intrinsics! {
        @unsafe fn splat(number: f64) -> Self { Self(vdupq_n_f64(number)) }
        @unsafe fn load(from: *const f64) -> Self { Self(vld1q_f64(from)) }
        @unsafe fn store(self, to: *mut f64) -> () { vst1q_f64(to, self.0) }
        @unsafe fn fields(record: impl Fn(usize) -> *const f64) -> [Self; 4] {
            let (a, b) = (record(0), record(1));
            let (a, b, a_rest, b_rest) =
                (vld1q_f64(a), vld1q_f64(b), vld1q_f64(a.add(2)), vld1q_f64(b.add(2)));
            [
                Self(vzip1q_f64(a, b)),
                Self(vzip2q_f64(a, b)),
                Self(vzip1q_f64(a_rest, b_rest)),
                Self(vzip2q_f64(a_rest, b_rest)),
            ]
        }
        fn abs(self) -> Self { Self(vabsq_f64(self.0)) }
        fn at_least(self, other: Self) -> Mask64 { Mask64(vcgeq_f64(self.0, other.0)) }
        fn if_else(self, mask: Mask64, other: Self) -> Self { Self(vbslq_f64(mask.0, self.0, other.0)) }
        @unsafe fn bits(mask: Mask64) -> u32 {
            vaddvq_u64(vandq_u64(mask.0, vld1q_u64([1, 2].as_ptr()))) as u32
        }
    }
}
