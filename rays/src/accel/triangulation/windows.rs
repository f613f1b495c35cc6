//! Where an expansion starts: the edges that face the viewpoint, in order around it.

use super::{DOUBTFUL, Triangulation};
use crate::accel::Cell;
use crate::geometry::Point;
use smallvec::SmallVec;

use super::layout::Exit;

/// An edge to look through. Its ends are corners `3t + i`, named as the viewer sees them.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub right: u32,
    pub left: u32,
    pub exit: Exit,
}

/// From right to left. On the border and beyond it, they fill half a turn at most.
pub(super) struct Windows {
    pub all: SmallVec<[Window; 3]>,
    /// Whether a wall may pass through the viewpoint.
    pub is_near_wall: bool,
}

/// The edge after `3t + i` in its triangle, which is also the corner where `3t + i` ends.
fn next(edge: u32) -> u32 {
    edge - edge % 3 + (edge + 1) % 3
}

impl Triangulation {
    pub(super) fn windows(&self, viewpoint: Point) -> Windows {
        match self.find_cell(viewpoint, Cell::UNKNOWN) {
            Cell::OUTSIDE => {
                Windows { all: self.border_from_outside(viewpoint), is_near_wall: true }
            }
            Cell(cell) => Windows {
                all: self.rim_around(viewpoint, cell & !DOUBTFUL),
                is_near_wall: cell & DOUBTFUL != 0,
            },
        }
    }

    /// Positive if `point` is on the inner side of the edge.
    fn facing(&self, edge: u32, point: Point) -> f64 {
        Point::orientation(self.corner(edge as usize), self.corner(next(edge) as usize), point)
    }

    /// The outer edges of the triangles that hold `point`: one triangle, two on an edge, or all
    /// around a vertex.
    fn rim_around(&self, point: Point, triangle: u32) -> SmallVec<[Window; 3]> {
        let (mut star, mut rim) =
            (SmallVec::<[u32; 2]>::from_slice(&[triangle]), SmallVec::<[Window; 3]>::new());
        let mut visited = 0;
        while let Some(&triangle) = star.get(visited) {
            for edge in 3 * triangle..3 * triangle + 3 {
                let beyond = self.neighbour(triangle, edge as usize % 3);
                if self.facing(edge, point) > 0.0 {
                    rim.push(Window {
                        right: edge,
                        left: next(edge),
                        exit: self.steps[edge as usize].if_right,
                    });
                } else if beyond != Cell::OUTSIDE && !star.contains(&beyond.0) {
                    star.push(beyond.0);
                }
            }
            visited += 1;
        }
        let vertex = |corner: u32| self.corners[corner as usize];
        let is_first =
            |window: &Window| rim.iter().all(|other| vertex(other.left) != vertex(window.right));
        if let Some(first) = rim.iter().position(is_first) {
            rim.swap(0, first);
        }
        for done in 1..rim.len() {
            let joint = vertex(rim[done - 1].left);
            let onward = rim[done..].iter().position(|window| vertex(window.right) == joint);
            rim.swap(done, done + onward.unwrap_or(0));
        }
        rim
    }

    fn border_from_outside(&self, point: Point) -> SmallVec<[Window; 3]> {
        // Going round from the far side, the near side comes in one piece.
        let facing = |index: &usize| self.facing(self.border[*index], point);
        let far = (0..self.border.len()).max_by(|a, b| facing(a).total_cmp(&facing(b)));
        let (before, after) = self.border.split_at(far.unwrap_or(0));
        let near = after.iter().chain(before).rev().filter(|&&edge| self.facing(edge, point) < 0.0);
        near.map(|&edge| {
            let inward = Exit(2 * next(next(edge)));
            let outer = self.steps[edge as usize].if_right;
            let is_open = outer == Exit::BORDER || self.is_on_wall(point, outer);
            Window { right: next(edge), left: edge, exit: if is_open { inward } else { outer } }
        })
        .collect()
    }

    pub(super) fn is_on_wall(&self, point: Point, wall: Exit) -> bool {
        self.wall_edges[wall.wall_edge()].line.distance_to(point) <= 0.5 * self.frame.tolerance
    }
}
