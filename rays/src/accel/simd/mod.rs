//! Vector instructions, chosen at run time, behind traits that one kernel is written against.
#![allow(unsafe_code, reason = "vector kernel")]

/// A newtype of one register, with its arithmetic.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! register {
    ($name:ident($inner:ty): $($operator:ident $method:ident $work:expr),* $(,)?) => {
        #[derive(Clone, Copy)]
        pub struct $name($inner);
        $(impl std::ops::$operator for $name {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: a vector proves its instructions.
                Self(unsafe { $work(self.0, other.0) })
            }
        })*
    };
}

/// Methods that are a few intrinsics each.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsics {
    ($($(@$unsafe:tt)? fn $name:ident $arguments:tt -> $result:ty $body:block)*) => {
        $(#[inline(always)]
        #[allow(unused_unsafe, reason = "a few need no intrinsic")]
        $($unsafe)? fn $name $arguments -> $result {
            // SAFETY: a vector proves its instructions, and the trait's unsafe methods ask for the rest.
            unsafe { $body }
        })*
    };
}

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Sub};

/// A register of numbers. A value proves that the processor has its instructions, so whatever
/// makes one is unsafe without them. Pointers must be good for all that is read or written.
pub(super) trait Vector:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    const LANES: usize;
    type Number;
    type Mask: Copy + BitAnd<Output = Self::Mask> + BitOr<Output = Self::Mask>;

    unsafe fn splat(number: Self::Number) -> Self;
    unsafe fn load(from: *const Self::Number) -> Self;
    unsafe fn store(self, to: *mut Self::Number);
    /// The four fields of each lane's record. Gathers are slower than loading and transposing.
    unsafe fn fields(record: impl Fn(usize) -> *const Self::Number) -> [Self; 4];
    fn abs(self) -> Self;
    /// False for NaN.
    fn at_least(self, other: Self) -> Self::Mask;
    /// `self` in the lanes of `mask`, and `other` in the rest.
    fn if_else(self, mask: Self::Mask, other: Self) -> Self;
    /// One bit a lane.
    unsafe fn bits(mask: Self::Mask) -> u32;
}

/// `f32` lanes, which also carry whole numbers as their bits.
pub(super) trait Floats:
    Vector<Number = f32> + BitAnd<Output = Self> + BitOr<Output = Self>
{
    /// Half as many lanes.
    type Doubles: Vector<Number = f64> + Div<Output = Self::Doubles>;
    type Order: Copy;

    fn narrow(low: Self::Doubles, high: Self::Doubles) -> Self;
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// The lanes whose highest bit is set.
    fn signs(self) -> Self::Mask;
    fn add_integers(self, other: Self) -> Self;
    /// The value of each lane's bits as an `i32`.
    fn of_integers(self) -> Self;
    /// Each lane, rounded toward zero, as the bits of an `i32`.
    fn to_integers(self) -> Self;
    /// What [`Self::pack`] needs to move the lanes of `bits` to the front.
    unsafe fn order(bits: u32) -> Self::Order;
    fn pack(self, order: Self::Order) -> Self;
}

/// Work that can be done in any register. `run` and all that it calls must be inlined.
pub(super) trait Kernel {
    /// # Safety
    /// The processor must have the instructions of `F`.
    unsafe fn run<F: Floats>(self);
}

/// Proof that the processor has some vector instructions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Simd(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Simd {
    /// The best that the processor has and `FLATLIGHT_SIMD` allows.
    pub fn detect() -> Option<Self> {
        let choice = std::env::var("FLATLIGHT_SIMD").unwrap_or_default();
        let available = Self::available();
        let chosen = available.iter().find(|(name, _)| *name == choice).or(available.first());
        chosen.filter(|_| choice != "scalar").map(|&(_, simd)| simd)
    }

    /// With their names, the fastest first.
    fn available() -> Vec<(&'static str, Self)> {
        let kinds: [(bool, &str, Kind); _] = [
            #[cfg(target_arch = "x86_64")]
            (avx512::is_present(), "avx512", Kind::Avx512),
            #[cfg(target_arch = "x86_64")]
            (avx2::is_present(), "avx2", Kind::Avx2),
            #[cfg(target_arch = "aarch64")]
            (std::arch::is_aarch64_feature_detected!("neon"), "neon", Kind::Neon),
        ];
        kinds.into_iter().filter(|kind| kind.0).map(|(_, name, kind)| (name, Self(kind))).collect()
    }

    #[inline]
    pub fn run(self, kernel: impl Kernel) {
        // SAFETY: `self` proves the instructions.
        unsafe {
            match self.0 {
                #[cfg(target_arch = "x86_64")]
                Kind::Avx512 => avx512::run(kernel),
                #[cfg(target_arch = "x86_64")]
                Kind::Avx2 => avx2::run(kernel),
                #[cfg(target_arch = "aarch64")]
                Kind::Neon => kernel.run::<neon::F32>(),
            }
        }
    }
}

/// Runs portable code, compiled for AVX2 where it is inlined. Its results stay the same.
#[inline(always)]
pub(super) fn with_best(simd: Option<Simd>, work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if simd.is_some() {
        #[target_feature(enable = "avx2,fma,bmi1,popcnt")]
        fn enabled(work: impl FnOnce()) {
            work();
        }
        // SAFETY: every kind on this architecture includes these.
        return unsafe { enabled(work) };
    }
    let _ = simd;
    work();
}

/// Asks for memory that will soon be read. Any address will do.
#[inline(always)]
pub(super) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has it, and it cannot fault.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    let _ = address;
}

/// For each set of lanes, their numbers in order. A lane is `width` numbers wide.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
const fn orders<const SETS: usize, const LENGTH: usize>(width: usize) -> [[u8; LENGTH]; SETS] {
    let mut orders = [[0; LENGTH]; SETS];
    let mut set = 0;
    while set < SETS {
        let (mut from, mut to) = (0, 0);
        while from < LENGTH {
            if set >> (from / width) & 1 == 1 {
                orders[set][to] = from as u8;
                to += 1;
            }
            from += 1;
        }
        set += 1;
    }
    orders
}
