//! Points and vectors.
#![warn(missing_docs)]

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A point or a vector in the plane.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    /// Rightward.
    pub x: f64,
    /// Downward in pictures, as in SVG.
    pub y: f64,
}

impl Point {
    /// The point with these coordinates.
    #[inline]
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The unit vector at `radians` from +x toward +y.
    #[inline]
    #[doc(hidden)]
    pub fn from_angle(radians: f64) -> Self {
        let (y, x) = radians.sin_cos();
        Self { x, y }
    }

    #[inline]
    #[doc(hidden)]
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive when `other` points to the left of `self`. "Left" always means this side, although
    /// it shows on the right in a picture with y down.
    #[inline]
    #[doc(hidden)]
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    /// This vector turned a quarter turn to the left.
    #[inline]
    #[doc(hidden)]
    pub fn left(self) -> Self {
        Self::new(-self.y, self.x)
    }

    #[inline]
    #[doc(hidden)]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    #[inline]
    #[doc(hidden)]
    pub fn normalized(self) -> Self {
        self / self.length()
    }

    #[inline]
    #[doc(hidden)]
    pub fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }

    /// The coordinate on axis 0 (x) or 1 (y).
    #[inline]
    #[doc(hidden)]
    pub fn on_axis(self, axis: usize) -> f64 {
        [self.x, self.y][axis]
    }

    /// Twice the signed area of the triangle `a b c`, with an exact sign.
    #[inline]
    #[doc(hidden)]
    pub fn orientation(a: Self, b: Self, c: Self) -> f64 {
        let [a, b, c] = [a, b, c].map(|Self { x, y }| robust::Coord { x, y });
        robust::orient2d(a, b, c)
    }
}

impl From<(f64, f64)> for Point {
    #[inline]
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl From<[f64; 2]> for Point {
    #[inline]
    fn from([x, y]: [f64; 2]) -> Self {
        Self { x, y }
    }
}

impl From<Point> for [f64; 2] {
    #[inline]
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl Add for Point {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Self;
    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self::new(self.x / divisor, self.y / divisor)
    }
}
