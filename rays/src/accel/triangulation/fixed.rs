//! Whole-number coordinates, in which a side test is exact and takes few cycles.

use crate::accel::frame::Frame;
use crate::geometry::Point;

/// The domain's longer side, and the length of a direction.
pub(super) const SPAN: f64 = (1 << 30) as f64;

/// Within ±2²⁹ for a point of the domain, so that no product overflows.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Fixed {
    pub x: i64,
    pub y: i64,
}

impl Fixed {
    /// The nearest whole numbers, if they fit in an `i32`; else some others that do.
    #[inline(always)]
    pub fn round(point: Point) -> Self {
        // The sum has no bits left for a fraction. A cast would have to saturate, which is slower.
        let round = |value: f64| i64::from((value + 1.5 * (1_u64 << 52) as f64).to_bits() as i32);
        Self { x: round(point.x), y: round(point.y) }
    }

    #[inline(always)]
    pub fn of(point: Point, frame: &Frame) -> Self {
        Self::round((point - frame.center) * (frame.scale * SPAN))
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> i64 {
        (self.x * other.y).wrapping_sub(self.y * other.x)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> i64 {
        (self.x * other.x).wrapping_add(self.y * other.y)
    }

    #[inline(always)]
    pub fn extent(self) -> i64 {
        self.x.abs() + self.y.abs()
    }
}

/// How many units a point may be from where it seems to be, given a `tolerance` in the scene's units.
/// Three of them cover the rounding of two points and a direction.
#[inline]
pub(super) fn slack(frame: &Frame, tolerance: f64) -> i64 {
    4 + (tolerance * frame.scale * SPAN).min(SPAN) as i64
}
