//! Three channels of linear sRGB.

use std::ops::{Add, Mul, MulAssign};

use wide::f32x4;

/// A colour or a weight. The fourth lane is always zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rgb(f32x4);

impl Rgb {
    pub const BLACK: Self = Self::grey(0.0);
    pub const WHITE: Self = Self::grey(1.0);

    #[inline]
    pub const fn new([red, green, blue]: [f32; 3]) -> Self {
        Self(f32x4::from_array([red, green, blue, 0.0]))
    }

    pub const fn grey(value: f32) -> Self {
        Self::new([value; 3])
    }

    #[inline]
    pub fn channels(self) -> [f32; 3] {
        let [red, green, blue, _] = self.0.to_array();
        [red, green, blue]
    }

    #[inline]
    pub(crate) fn lanes(self) -> f32x4 {
        self.0
    }

    #[inline]
    pub fn map(self, change: impl FnMut(f32) -> f32) -> Self {
        Self::new(self.channels().map(change))
    }

    /// The largest channel.
    #[inline]
    pub fn peak(self) -> f32 {
        let [red, green, blue] = self.channels();
        let larger = if red > green { red } else { green };
        if larger > blue { larger } else { blue }
    }

    #[inline]
    pub fn is_grey(self) -> bool {
        let [red, green, blue] = self.channels();
        (red == green) & (green == blue)
    }

    #[inline]
    pub fn sum(self) -> f32 {
        self.channels().iter().sum()
    }

    pub fn luminance(self) -> f32 {
        (self * Self::new([0.2126, 0.7152, 0.0722])).sum()
    }

    /// What is left after `distance`, if this is a rate of loss.
    #[inline]
    pub fn decay(self, distance: f64) -> Self {
        self.map(|rate| if rate > 0.0 { (-rate * distance as f32).exp() } else { 1.0 })
    }

    /// Adds `self * scale` to a sum.
    #[inline]
    pub fn add_to(self, sum: &mut [f64; 3], scale: f64) {
        for (sum, channel) in sum.iter_mut().zip(self.channels()) {
            *sum += f64::from(channel) * scale;
        }
    }
}

impl Add for Rgb {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Mul for Rgb {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl Mul<f32> for Rgb {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f32) -> Self {
        Self(self.0 * f32x4::splat(factor))
    }
}

impl<T> MulAssign<T> for Rgb
where
    Self: Mul<T, Output = Self>,
{
    #[inline]
    fn mul_assign(&mut self, factor: T) {
        *self = *self * factor;
    }
}
