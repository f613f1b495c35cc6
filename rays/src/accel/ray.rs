//! Rays and hits.
#![warn(missing_docs)]

use crate::geometry::Point;

pub(super) const NO_LINE: u32 = u32::MAX;

/// Where in an accelerator a point lies. Only that accelerator knows what the number means.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Cell(pub(super) u32);

impl Cell {
    /// A ray with this cell is located before it is traced.
    pub const UNKNOWN: Self = Self(u32::MAX);
    /// Beyond the walls' bounding box.
    pub(super) const OUTSIDE: Self = Self(u32::MAX - 1);
}

/// A ray, which may remember the cell that it starts in.
///
/// A ray from [`Tracer::locate`](crate::Tracer::locate) or [`Tracer::bounce`](crate::Tracer::bounce)
/// belongs to that tracer; on another, its hits are meaningless.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    #[doc(hidden)]
    pub origin: Point,
    /// A unit vector.
    #[doc(hidden)]
    pub direction: Point,
    #[doc(hidden)]
    pub limit: f64,
    #[doc(hidden)]
    pub cell: Cell,
    /// The line that the ray leaves.
    pub(super) line: u32,
}

impl Ray {
    /// The ray from `origin` along `direction`, which may have any length. A ray that is not finite,
    /// or has no direction, hits nothing.
    #[inline]
    pub fn new(origin: impl Into<Point>, direction: impl Into<Point>) -> Self {
        Self::from_cell(origin.into(), unit(direction.into()), Cell::UNKNOWN)
    }

    /// The ray from one point that ends at another.
    #[inline]
    pub fn between(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let (from, to) = (from.into(), to.into());
        Self::new(from, to - from).with_limit((to - from).length())
    }

    /// `direction` must be a unit vector, and `cell` unknown or the cell of exactly this origin.
    #[inline]
    #[doc(hidden)]
    pub fn from_cell(origin: Point, direction: Point, cell: Cell) -> Self {
        Self { origin, direction, limit: f64::INFINITY, cell, line: NO_LINE }
    }

    /// The same ray, blind to walls farther than `limit`.
    #[inline]
    #[must_use]
    pub fn with_limit(self, limit: f64) -> Self {
        Self { limit, ..self }
    }

    /// An unlimited ray from the same origin and cell, in another direction. For the rays that leave
    /// one hit, call [`Tracer::bounce`](crate::Tracer::bounce) for each instead.
    #[inline]
    #[must_use]
    pub fn toward(&self, direction: impl Into<Point>) -> Self {
        Self::from_cell(self.origin, unit(direction.into()), self.cell)
    }

    /// Where the ray starts.
    #[inline]
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// Its direction, as a unit vector.
    #[inline]
    pub fn direction(&self) -> Point {
        self.direction
    }

    /// The point at `distance` along the ray.
    #[inline]
    pub fn at(&self, distance: f64) -> Point {
        self.origin + self.direction * distance
    }

    /// Whether the ray can hit anything at all.
    #[inline]
    pub(super) fn is_sound(&self) -> bool {
        // Times zero, what is not finite becomes NaN.
        let zero = self.origin * 0.0 + self.direction * 0.0;
        zero.x + zero.y + self.limit >= 0.0
    }
}

/// Whether a vector with this square needs no scaling.
#[inline]
pub(super) fn is_unit(square: f64) -> bool {
    (square - 1.0).abs() < 1e-15
}

/// NaN for a vector with no direction.
#[inline]
pub(super) fn unit(vector: Point) -> Point {
    let square = vector.dot(vector);
    if is_unit(square) {
        vector
    } else if square.is_normal() {
        vector / square.sqrt()
    } else {
        (vector / vector.x.abs().max(vector.y.abs())).normalized()
    }
}

/// The nearest wall along a ray, or a miss.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    /// Infinite for a miss.
    #[doc(hidden)]
    pub distance: f64,
    pub(super) place: Place,
}

/// Whichever accelerators found them.
impl PartialEq for Hit {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.distance, self.place.line) == (other.distance, other.place.line)
    }
}

/// A line, and the cells on its left and right where it was hit.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    pub line: u32,
    pub cells: [Cell; 2],
    /// Rounds the size up to one vector move.
    padding: u32,
}

impl Place {
    #[inline]
    pub const fn new(line: u32, cells: [Cell; 2]) -> Self {
        Self { line, cells, padding: 0 }
    }
}

impl Hit {
    /// No wall was hit.
    pub const MISS: Self =
        Self { distance: f64::INFINITY, place: Place::new(NO_LINE, [Cell::UNKNOWN; 2]) };

    /// Whether a wall was hit.
    #[inline]
    pub fn is_hit(&self) -> bool {
        self.place.line != NO_LINE
    }

    /// How far along the ray the wall is; infinite for a miss.
    #[inline]
    pub fn distance(&self) -> f64 {
        self.distance
    }
}

const _: () = assert!(size_of::<Ray>() == 48 && size_of::<Hit>() == 24);
