//! Triangular expansion (Bungiu and others, 2014): the walk, with a wedge in place of a ray.
//!
//! ```text
//!            left bound .        apex
//!                     .  ______ / \           The apex is outside the wedge, which goes on
//!   viewpoint  o  . .   |          \          through one edge; or inside, where it splits
//!                     . |___________\         the wedge into one for each edge.
//!           right bound .
//! ```
//!
//! A bound is always the line through a vertex, so every decision is an exact side test.

use super::Triangulation;
use super::fixed::{Fixed, SPAN};
use super::layout::Exit;
use crate::accel::Cell;
use crate::accel::ray::NO_LINE;
use crate::geometry::{Point, Segment};

/// A wedge that ends on one line, between the directions of two vertices.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// [`NO_LINE`] where nothing is in sight. Such a span is less than half a turn.
    pub line: u32,
    pub right: Point,
    pub left: Point,
}

/// A vertex, as a corner `3t + i` and as seen from the viewpoint.
#[derive(Clone, Copy)]
struct Bound {
    offset: Fixed,
    corner: u32,
}

/// What waits to the left of the wedge that is being followed, and starts where that one ends.
#[derive(Clone, Copy)]
struct Waiting {
    exit: Exit,
    left: Bound,
    /// The right and left ends of the edge to look through.
    ends: [Fixed; 2],
}

struct Expansion<'a> {
    mesh: &'a Triangulation,
    viewpoint: Point,
    origin: Fixed,
    /// A side test in whole numbers is certain beyond this.
    tolerance: u64,
    /// The square of the radius in fixed units, rounded up.
    reach: f64,
    is_near_wall: bool,
    waiting: Vec<Waiting>,
    /// Each span's line, and the corners that bound it.
    spans: Vec<[u32; 3]>,
}

impl Triangulation {
    /// What `viewpoint` sees, from right to left, and whether that is a whole turn. Lines beyond
    /// `radius` may be left out. Lines through the viewpoint hide nothing.
    pub fn expand(&self, viewpoint: Point, radius: Option<f64>) -> (Vec<Span>, bool) {
        let windows = self.windows(viewpoint);
        // Farther out, whole numbers would overflow.
        let is_near = self.frame.bounds.grown(0.25 / self.frame.scale).contains(viewpoint);
        let radius = radius.filter(|_| is_near).map(|radius| radius * self.frame.scale * SPAN);
        let mut expansion = Expansion {
            mesh: self,
            viewpoint,
            origin: if is_near { Fixed::of(viewpoint, &self.frame) } else { Fixed::default() },
            tolerance: if is_near { 6 * SPAN as u64 } else { u64::MAX },
            reach: radius
                .map_or(f64::INFINITY, |radius| (radius + 2.0 * self.slack as f64).powi(2)),
            is_near_wall: windows.is_near_wall,
            waiting: Vec::with_capacity(24),
            spans: Vec::with_capacity(80),
        };
        for window in &windows.all {
            let [right, left] = [window.right, window.left].map(|corner| expansion.bound(corner));
            expansion.waiting.push(Waiting {
                exit: window.exit,
                left,
                ends: [right.offset, left.offset],
            });
            if radius.is_some() {
                expansion.follow::<true>(right)
            } else {
                expansion.follow::<false>(right)
            }
        }
        let point = |corner: u32| self.corner(corner as usize);
        let ends = windows.all.first().zip(windows.all.last());
        let is_whole = ends.is_some_and(|(first, last)| point(first.right) == point(last.left));
        let span =
            |&[line, right, left]: &[u32; 3]| Span { line, right: point(right), left: point(left) };
        (expansion.spans.iter().map(span).collect(), is_whole)
    }
}

impl Expansion<'_> {
    #[inline(always)]
    fn bound(&self, corner: u32) -> Bound {
        Bound { offset: self.mesh.steps[corner as usize].apex().minus(self.origin), corner }
    }

    /// Whether `later` is strictly to the left of `earlier`.
    #[inline(always)]
    fn turns_left(&self, earlier: Bound, later: Bound) -> bool {
        let side = earlier.offset.cross(later.offset);
        if side.unsigned_abs() > self.tolerance {
            side > 0
        } else {
            self.turns_left_exactly(earlier.corner, later.corner)
        }
    }

    #[cold]
    fn turns_left_exactly(&self, earlier: u32, later: u32) -> bool {
        let [a, b] = [earlier, later].map(|corner| self.mesh.corner(corner as usize));
        Point::orientation(self.viewpoint, a, b) > 0.0
    }

    /// Follows all waiting wedges to their ends. The first starts at `right`.
    fn follow<const LIMITED: bool>(&mut self, mut right: Bound) {
        while let Some(Waiting { mut exit, mut left, mut ends }) = self.waiting.pop() {
            loop {
                if exit.is_final() {
                    let Some(onward) = self.way_through(exit) else { break };
                    exit = onward;
                    continue;
                }
                if LIMITED && self.is_out_of_reach(ends) {
                    exit = Exit::BORDER;
                    break;
                }
                let (step, apex) = (&self.mesh.steps[exit.step()], self.bound(exit.step() as u32));
                let (past_right, short_of_left) =
                    (self.turns_left(right, apex), self.turns_left(apex, left));
                if past_right & short_of_left {
                    self.waiting.push(Waiting {
                        exit: step.if_right,
                        left,
                        ends: [apex.offset, ends[1]],
                    });
                    left = apex;
                }
                exit = std::hint::select_unpredictable(past_right, step.if_left, step.if_right);
                if LIMITED {
                    ends[usize::from(past_right)] = apex.offset;
                }
            }
            let line = self.mesh.wall_edges[exit.wall_edge()].place.line;
            match self.spans.last_mut() {
                Some(last) if last[0] == line && line != NO_LINE => last[2] = left.corner,
                _ => self.spans.push([line, right.corner, left.corner]),
            }
            right = left;
        }
    }

    /// The way on from a wall that passes through the viewpoint.
    #[inline(always)]
    fn way_through(&self, wall: Exit) -> Option<Exit> {
        if !self.is_near_wall || !self.mesh.is_on_wall(self.viewpoint, wall) {
            return None;
        }
        let mesh = self.mesh;
        // Of the two edges that lie on the wall, the far one has the viewpoint on its outer side.
        let cells = mesh.wall_edges[wall.wall_edge()].place.cells.into_iter();
        let far = cells.filter(|&cell| cell != Cell::OUTSIDE).find_map(|Cell(triangle)| {
            let (i, corners) =
                ((0..3).find(|&i| mesh.exit(triangle, i) == wall)?, mesh.triangle(triangle));
            let is_far = Point::orientation(corners[i], corners[(i + 1) % 3], self.viewpoint) < 0.0;
            is_far.then_some(Exit(2 * (3 * triangle + (i as u32 + 2) % 3)))
        });
        Some(far.unwrap_or(Exit::BORDER))
    }

    #[inline(always)]
    fn is_out_of_reach(&self, ends: [Fixed; 2]) -> bool {
        let [a, b] = ends.map(|end| Point::new(end.x as f64, end.y as f64));
        a.dot(a).min(b.dot(b)) > self.reach && {
            let edge = Segment { a, b };
            let nearest = edge.at(edge.share_nearest(Point::default()));
            nearest.dot(nearest) > self.reach
        }
    }
}
