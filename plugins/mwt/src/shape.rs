//! Which triangles are fit to be walked by a ray.

use kurbo::Point;

/// The tangent of 1°, and a hair more so that rounding cannot pass an angle over 179°.
pub(crate) const MIN_SLOPE: f64 = 0.017_455_064_928_217_585 * (1.0 + 1e-7);

/// The flaws of a triangle that may not be made at all: more than any number of obtuse ones.
pub(crate) const UNFIT: i64 = 1 << 32;

/// What decides a triangle's conditioning, with no square root taken.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// Twice the signed area.
    pub area: f64,
    /// The dot product of the two sides at each corner.
    pub dots: [f64; 3],
}

impl Shape {
    #[inline]
    pub fn of(a: Point, b: Point, c: Point) -> Self {
        let (ab, bc, ca) = (b - a, c - b, a - c);
        Self { area: ab.cross(bc), dots: [-ab.dot(ca), -ab.dot(bc), -bc.dot(ca)] }
    }

    /// Minus the least dot product. Over it, the area is the tangent of the widest angle's
    /// supplement.
    #[inline]
    pub fn spread(&self) -> f64 {
        let least = |a: f64, b: f64| if a < b { a } else { b };
        -least(least(self.dots[0], self.dots[1]), self.dots[2])
    }

    /// Whether an angle is over 179°.
    #[inline]
    pub fn is_obtuse(&self) -> bool {
        self.area < MIN_SLOPE * self.spread()
    }

    /// Whether the triangle is the right way up and about `min_height` high or more. That is far
    /// above the rounding error of `area`, so an exact predicate agrees on the sign.
    #[inline]
    pub fn stands(&self, min_height: f64) -> bool {
        // The dot products add up to half the sum of the squared sides.
        let size = self.dots[0] + self.dots[1] + self.dots[2];
        self.area * self.area.abs() > min_height * min_height * size
    }
}

/// The test that new triangles must pass.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Gauge {
    pub min_height: f64,
    /// Whether any triangle of positive area will do, as in the classical problem on point sets.
    pub classical: bool,
}

impl Gauge {
    /// What making a triangle adds to the count of angles over 179°, or [`UNFIT`].
    #[inline]
    pub fn flaws(&self, a: Point, b: Point, c: Point) -> i64 {
        let shape = Shape::of(a, b, c);
        if shape.stands(self.min_height) {
            i64::from(shape.is_obtuse() && !self.classical)
        } else if self.classical && is_upright(a, b, c) {
            0
        } else {
            UNFIT
        }
    }
}

/// Whether a triangle's signed area is positive, exactly.
pub(crate) fn is_upright(a: Point, b: Point, c: Point) -> bool {
    let [a, b, c] = [a, b, c].map(|Point { x, y }| robust::Coord { x, y });
    robust::orient2d(a, b, c) > 0.0
}

/// Whether a point is inside the circle through an upright triangle's corners, exactly.
pub(crate) fn in_circle([a, b, c]: [Point; 3], point: Point) -> bool {
    let [a, b, c, point] = [a, b, c, point].map(|Point { x, y }| robust::Coord { x, y });
    robust::incircle(a, b, c, point) > 0.0
}
