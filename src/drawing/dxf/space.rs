//! Coordinate systems. Entities and blocks may lie in any plane, so z is dropped only at the end.

use kurbo::{Affine, Point, Vec2};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vec3(pub [f64; 3]);

impl Vec3 {
    pub const Z: Self = Self([0.0, 0.0, 1.0]);

    pub fn flat(self) -> Point {
        Point::new(self.0[0], self.0[1])
    }

    pub fn length(self) -> f64 {
        self.0[0].hypot(self.0[1]).hypot(self.0[2])
    }

    pub fn times(self, factor: f64) -> Self {
        Self(self.0.map(|value| value * factor))
    }

    pub fn plus(self, other: Self) -> Self {
        Self([0, 1, 2].map(|axis| self.0[axis] + other.0[axis]))
    }

    pub fn cross(self, other: Self) -> Self {
        Self([(1, 2), (2, 0), (0, 1)].map(|(a, b)| self.0[a] * other.0[b] - self.0[b] * other.0[a]))
    }

    pub fn unit(self) -> Option<Self> {
        let length = self.length();
        (length > 0.0).then(|| Self(self.0.map(|value| value / length)))
    }
}

/// Where a coordinate system's axes and origin lie in the world, seen from above.
#[derive(Clone, Copy)]
pub(super) struct Space {
    axes: [Vec2; 3],
    origin: Point,
}

impl Space {
    pub fn world(placement: Affine) -> Self {
        let [a, b, c, d, x, y] = placement.as_coeffs();
        Self { axes: [Vec2::new(a, b), Vec2::new(c, d), Vec2::ZERO], origin: Point::new(x, y) }
    }

    pub fn vector(&self, Vec3([x, y, z]): Vec3) -> Vec2 {
        self.axes[0] * x + self.axes[1] * y + self.axes[2] * z
    }

    pub fn point(&self, point: Vec3) -> Point {
        self.origin + self.vector(point)
    }

    /// The object coordinate system of this normal, by the format's "arbitrary axis algorithm".
    pub fn facing(&self, normal: Vec3) -> Self {
        let z = normal.unit().unwrap_or(Vec3::Z);
        let is_upright = z.0[0].abs() < 1.0 / 64.0 && z.0[1].abs() < 1.0 / 64.0;
        let x = if is_upright { Vec3([0.0, 1.0, 0.0]) } else { Vec3::Z }.cross(z);
        let x = x.unit().unwrap_or(x);
        Self { axes: [x, z.cross(x), z].map(|axis| self.vector(axis)), ..*self }
    }

    pub fn moved(&self, to: Vec3) -> Self {
        Self { origin: self.point(to), ..*self }
    }

    pub fn turned(&self, degrees: f64) -> Self {
        let (Vec2 { x: cos, y: sin }, [x, y, z]) = (spoke(degrees), self.axes);
        Self { axes: [x * cos + y * sin, y * cos - x * sin, z], ..*self }
    }

    pub fn scaled(&self, factors: [f64; 3]) -> Self {
        Self { axes: [0, 1, 2].map(|axis| self.axes[axis] * factors[axis]), ..*self }
    }

    /// From the plane at this height to the world.
    pub fn plane(&self, elevation: f64) -> Affine {
        let ([x, y, _], origin) = (self.axes, self.point(Vec3::Z.times(elevation)));
        Affine::new([x.x, x.y, y.x, y.y, origin.x, origin.y])
    }
}

/// The unit vector at an angle; exact at quarter turns.
pub(super) fn spoke(degrees: f64) -> Vec2 {
    let spoke = Vec2::from_angle(degrees.to_radians());
    if degrees % 90.0 == 0.0 { spoke.round() } else { spoke }
}
