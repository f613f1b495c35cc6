//! Point location: a grid of known triangles, then a short walk toward the point.

use super::fixed::Fixed;

use super::{DOUBTFUL, Triangulation};
use crate::accel::Cell;
use crate::geometry::{Point, Segment};

/// Squares for each triangle. Most of a scene's area is in its few large triangles, so the square's
/// own triangle is usually the answer.
const DENSITY: f64 = 2.0;
/// The vector walk numbers the squares in `f32`, and rounding their rows up may double them.
const MOST_SQUARES: f64 = 8e6;
/// After this many steps, the rounded walk may be circling.
pub(super) const PATIENCE: usize = 24;

/// A triangle, as its first step doubled. The processor scales that to an address for free.
#[repr(transparent)]
#[derive(Clone, Copy, Debug)]
pub(super) struct Handle(pub u32);

impl Handle {
    #[inline(always)]
    pub fn of(triangle: u32) -> Self {
        Self(6 * triangle)
    }

    #[inline(always)]
    pub fn triangle(self) -> u32 {
        self.0 / 6
    }
}

/// The triangle at the centre of each square, row by row; then the one that no ray can cross.
pub(super) struct Grid {
    pub triangles: Vec<Handle>,
    pub origin: Point,
    pub squares_per_unit: Point,
    pub size: [u32; 2],
}

impl Grid {
    pub fn single() -> Self {
        let zero = Point::default();
        Self { triangles: vec![Handle(0)], origin: zero, squares_per_unit: zero, size: [1, 1] }
    }

    pub fn over(mesh: &Triangulation) -> Self {
        let (origin, extent) = (mesh.frame.bounds.min, mesh.frame.bounds.size());
        let triangles = f64::from(mesh.triangle_count());
        // A small mesh gets a finer grid, which still fits in the cache.
        let squares = (DENSITY * triangles).max((32.0 * triangles).min(32768.0)).min(MOST_SQUARES);
        let columns = (squares * extent.x / extent.y).sqrt().clamp(1.0, squares).round();
        let rows = (squares / columns).ceil();
        let squares_per_unit = Point::new(columns / extent.x, rows / extent.y);
        let size = [columns as u32, rows as u32];
        let mut triangles =
            vec![Handle::of(mesh.triangle_count()); (size[0] * size[1]) as usize + 1];
        let mut last = 0;
        for row in 0..size[1] {
            for along in 0..size[0] {
                let column = if row % 2 == 0 { along } else { size[0] - 1 - along };
                let x = (f64::from(column) + 0.5) / squares_per_unit.x;
                let y = (f64::from(row) + 0.5) / squares_per_unit.y;
                last = mesh.walk_to(origin + Point::new(x, y), last).0 & !DOUBTFUL;
                triangles[(row * size[0] + column) as usize] = Handle::of(last);
            }
        }
        Self { triangles, origin, squares_per_unit, size }
    }

    #[inline]
    pub fn triangle_near(&self, point: Point) -> u32 {
        let offset = point - self.origin;
        let column = ((offset.x * self.squares_per_unit.x) as u32).min(self.size[0] - 1);
        let row = ((offset.y * self.squares_per_unit.y) as u32).min(self.size[1] - 1);
        self.triangles[(row * self.size[0] + column) as usize].triangle()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.triangles)
    }
}

impl Triangulation {
    #[inline]
    pub(super) fn find_cell(&self, point: Point, near: Cell) -> Cell {
        // A hint may be from far away, so it only gets to answer at once.
        if near.0 < self.triangle_count()
            && self.frame.bounds.contains(point)
            && self.way_to(Fixed::of(point, &self.frame), near.0).is_none()
        {
            return near;
        }
        self.search(point)
    }

    #[inline(always)]
    pub(super) fn search(&self, point: Point) -> Cell {
        if !self.frame.bounds.contains(point) {
            return Cell::OUTSIDE;
        }
        self.walk_to(point, self.grid.triangle_near(point))
    }

    /// `None` if the point is well inside the triangle. Otherwise an edge that it is not well
    /// inside of, and whether it is clearly beyond that edge.
    #[inline(always)]
    fn way_to(&self, point: Fixed, triangle: u32) -> Option<(usize, bool)> {
        let [near, beyond] = self.edges_near(point, triangle, self.slack);
        (near != 0).then_some((beyond.trailing_zeros() as usize, beyond != 0))
    }

    /// As bits, the edges that the point is not inside of by `slack`; and those that it is beyond by as much.
    #[inline(always)]
    pub(super) fn edges_near(&self, point: Fixed, triangle: u32, slack: i64) -> [u32; 2] {
        let steps = &self.steps[3 * triangle as usize..][..3];
        let corners = [0, 1, 2].map(|i| steps[i].apex().minus(point));
        let extents = corners.map(Fixed::extent);
        let [mut near, mut beyond] = [0_u32; 2];
        for (i, j) in [(0, 1), (1, 2), (2, 0)] {
            let area = corners[i].cross(corners[j]);
            let error = slack * (extents[i] + extents[j] + 1);
            near |= u32::from(area <= error) << i;
            beyond |= u32::from(area < -error) << i;
        }
        [near, beyond]
    }

    #[inline(always)]
    pub(super) fn walk_to(&self, point: Point, mut triangle: u32) -> Cell {
        let local = Fixed::of(point, &self.frame);
        for _ in 0..PATIENCE {
            match self.way_to(local, triangle) {
                None => return Cell(triangle),
                Some((edge, true)) if self.neighbour(triangle, edge) != Cell::OUTSIDE => {
                    triangle = self.neighbour(triangle, edge).0;
                }
                Some(_) => break,
            }
        }
        let triangle = self.walk_exactly_to(point, triangle);
        Cell(if self.is_doubtful(point, triangle) { triangle | DOUBTFUL } else { triangle })
    }

    /// Edges are tried in a random order: in a fixed one, the walk can circle for ever in a mesh that
    /// is not Delaunay.
    #[cold]
    pub(super) fn walk_exactly_to(&self, point: Point, mut triangle: u32) -> u32 {
        let mut random = 0x9e37_79b9_u32;
        loop {
            random = random.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
            let corners = self.triangle(triangle);
            let first = (random >> 16) as usize;
            let next = (first..first + 3)
                .filter(|i| Point::orientation(corners[i % 3], corners[(i + 1) % 3], point) < 0.0)
                .map(|i| self.neighbour(triangle, i % 3))
                .find(|&cell| cell != Cell::OUTSIDE);
            match next {
                Some(cell) => triangle = cell.0,
                None => return triangle,
            }
        }
    }

    /// Whether a wall may pass between `point` and its triangle, or through the point.
    #[cold]
    fn is_doubtful(&self, point: Point, triangle: u32) -> bool {
        let corners = self.triangle(triangle);
        (0..3).any(|i| {
            let edge = Segment::new(corners[i], corners[(i + 1) % 3]);
            let is_near = |distance: f64| distance <= self.frame.tolerance;
            is_near((point - edge.a).length())
                || (self.exit(triangle, i).is_final() && is_near(edge.distance_to(point)))
        })
    }
}
