//! The stackless walk through a triangulation.

mod expand;
mod fixed;
mod flood;
mod layout;
mod locate;
mod vector;
mod walk;
mod windows;

use super::accelerator::{Accelerator, Traversal};
use super::frame::Frame;
use super::sheaf::Sheaf;
use super::{Cell, Hit, Operations, Query, Ray};
use crate::geometry::{Point, Segment};
pub(super) use expand::Span;
use layout::{Exit, Step, WallEdge};
use locate::{Grid, Handle};

/// A cell is a triangle's number. With this bit, the point is within rounding of a wall or vertex.
const DOUBTFUL: u32 = 1 << 30;

pub(super) struct Triangulation {
    frame: Frame,
    triangle_count: u32,
    /// Three for each triangle, and three more for a triangle that no ray can cross.
    steps: Vec<Step>,
    /// The two special exits, then each line's edges in order.
    wall_edges: Vec<WallEdge>,
    /// The share of its line at which each wall edge ends.
    wall_edge_ends: Vec<f64>,
    first_wall_edges: Vec<u32>,
    /// Each step's apex in full precision, as an index into `points`.
    corners: Vec<u32>,
    points: Vec<Point>,
    grid: Grid,
    /// The triangle beyond each edge `3t + i`, wall or not. Beyond the border lies the triangle that no
    /// ray can cross.
    neighbours: Vec<Handle>,
    /// The edges `3t + i` of the border, in order around it.
    border: Vec<u32>,
    /// The [`fixed::slack`] of a point in the domain.
    slack: i64,
}

impl Triangulation {
    #[inline]
    fn triangle_count(&self) -> u32 {
        self.triangle_count
    }

    /// The vertex at corner `3 * triangle + i`.
    #[inline]
    fn corner(&self, corner: usize) -> Point {
        self.points[self.corners[corner] as usize]
    }

    #[inline]
    fn triangle(&self, triangle: u32) -> [Point; 3] {
        [0, 1, 2].map(|i| self.corner(3 * triangle as usize + i))
    }

    /// What lies beyond the edge from corner `i` to the next.
    #[inline]
    fn exit(&self, triangle: u32, i: usize) -> Exit {
        self.steps[3 * triangle as usize + i].if_right
    }

    /// The cell beyond that edge, wall or not.
    #[inline]
    fn neighbour(&self, triangle: u32, i: usize) -> Cell {
        let beyond = self.neighbours[3 * triangle as usize + i].triangle();
        if beyond < self.triangle_count() { Cell(beyond) } else { Cell::OUTSIDE }
    }

    /// The cells on both sides of `line` at `point`.
    fn cells_at(&self, line: u32, point: Point) -> [Cell; 2] {
        let [first, end] =
            [line, line + 1].map(|line| self.first_wall_edges[line as usize] as usize);
        let share = self.wall_edges[first].line.share_nearest(point);
        let before = self.wall_edge_ends[first..end - 1].partition_point(|&end| end < share);
        self.wall_edges[first + before].place.cells
    }
}

impl Accelerator for Triangulation {
    fn name(&self) -> &str {
        "triangulation"
    }

    fn counters(&self) -> Vec<&str> {
        vec!["triangles"]
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.steps)
            + size_of_val(&*self.wall_edges)
            + size_of_val(&*self.wall_edge_ends)
            + size_of_val(&*self.first_wall_edges)
            + size_of_val(&*self.corners)
            + size_of_val(&*self.points)
            + size_of_val(&*self.neighbours)
            + size_of_val(&*self.border)
            + self.grid.bytes()
    }

    fn locate(&self, point: Point, near: Cell) -> Cell {
        self.find_cell(point, near)
    }

    fn cell_beside(&self, line: u32, side: usize, point: Point) -> Cell {
        self.cells_at(line, point)[side]
    }

    fn intersect(&self, _: Query, rays: &[Ray], hits: &mut [Hit]) {
        self.trace_all(rays, hits);
    }

    fn cast(&self, ray: &Ray) -> Hit {
        self.trace(Query::Nearest, ray, &mut ())
    }

    fn intersect_sheaf(&self, _: Query, sheaf: &Sheaf, hits: &mut [Hit]) {
        self.trace_all(sheaf, hits);
    }

    fn intersect_counted(
        &self,
        query: Query,
        rays: &[Ray],
        hits: &mut [Hit],
        counts: &mut [Operations],
    ) {
        self.count_each(query, rays, hits, counts);
    }

    fn visits(&self, ray: &Ray) -> Vec<Vec<Point>> {
        self.visits_of(ray)
    }

    fn outlines(&self) -> Vec<Segment> {
        let edges =
            (0..self.triangle_count()).flat_map(|triangle| [0, 1, 2].map(|i| (triangle, i)));
        edges
            .filter(|&(triangle, i)| triangle < self.neighbour(triangle, i).0)
            .map(|(triangle, i)| {
                let corners = self.triangle(triangle);
                Segment::new(corners[i], corners[(i + 1) % 3])
            })
            .collect()
    }
}
