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

use std::cell::RefCell;
use std::hint::select_unpredictable;

use super::Triangulation;
use super::fixed::{Fixed, SPAN};
use super::layout::Exit;
use super::windows::Window;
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

/// Its bounds are corners `3t + i`.
#[derive(Clone, Copy)]
struct Wedge {
    exit: Exit,
    right: u32,
    left: u32,
    /// The wedge to its left.
    next: u32,
    /// The right and left ends of the edge that it looks through.
    ends: [u32; 2],
}

const UNUSED: Wedge = Wedge { exit: Exit::BORDER, right: 0, left: 0, next: 0, ends: [0; 2] };

/// Wedges take turns at single steps, with no branch on the outcome, so that many steps overlap in the
/// processor. Both lists are written past their ends and then counted on, or not.
#[derive(Default)]
struct Lists {
    wedges: Vec<Wedge>,
    /// The wedges that have yet to end, in a ring. It is as long as `wedges`, a power of two.
    turns: Vec<u32>,
}

thread_local!(static LISTS: RefCell<Lists> = RefCell::default());

struct Expansion<'a> {
    mesh: &'a Triangulation,
    viewpoint: Point,
    origin: Fixed,
    /// A side test in whole numbers is certain beyond this.
    tolerance: u64,
    /// The square of the radius in fixed units, rounded up.
    reach: f64,
}

impl Triangulation {
    /// What `viewpoint` sees, from right to left, and whether that is a whole turn. Lines beyond
    /// `radius` may be left out. Lines through the viewpoint hide nothing.
    pub fn expand(&self, viewpoint: Point, radius: Option<f64>) -> (Vec<Span>, bool) {
        let windows = self.windows(viewpoint);
        // Farther out, whole numbers would overflow.
        let is_near = self.frame.bounds.grown(0.25 / self.frame.scale).contains(viewpoint);
        let radius = radius.filter(|_| is_near).map(|radius| radius * self.frame.scale * SPAN);
        let expansion = Expansion {
            mesh: self,
            viewpoint,
            origin: if is_near { Fixed::of(viewpoint, &self.frame) } else { Fixed::default() },
            tolerance: if is_near { 6 * SPAN as u64 } else { u64::MAX },
            reach: radius
                .map_or(f64::INFINITY, |radius| (radius + 2.0 * self.slack as f64).powi(2)),
        };
        let spans = LISTS.with_borrow_mut(|lists| {
            let mut count = windows.all.len();
            lists.make_room(count);
            for (wedge, (next, &Window { right, left, exit })) in
                lists.wedges.iter_mut().zip((1..).zip(&windows.all))
            {
                *wedge = Wedge { exit, right, left, next, ends: [right, left] };
            }
            loop {
                let is_full;
                (count, is_full) = if radius.is_some() {
                    expansion.follow::<true>(lists, count)
                } else {
                    expansion.follow::<false>(lists, count)
                };
                if is_full {
                    lists.make_room(count);
                } else if !(windows.is_near_wall
                    && expansion.open_walls(&mut lists.wedges[..count]))
                {
                    return self.spans(&lists.wedges[..count]);
                }
            }
        });
        let point = |corner: u32| self.corner(corner as usize);
        let ends = windows.all.first().zip(windows.all.last());
        (spans, ends.is_some_and(|(first, last)| point(first.right) == point(last.left)))
    }

    /// Joins the neighbours that end on one line.
    fn spans(&self, wedges: &[Wedge]) -> Vec<Span> {
        let Some(mut wedge) = wedges.first() else { return Vec::new() };
        let (mut runs, mut count, mut last) = (vec![(NO_LINE, 0); wedges.len()], 0, NO_LINE);
        let mut right = self.corner(wedge.right as usize);
        for _ in wedges {
            let line = self.wall_edges[wedge.exit.wall_edge()].place.line;
            count += usize::from((line != last) | (line == NO_LINE));
            (runs[count - 1], last) = ((line, wedge.left), line);
            wedge = &wedges[(wedge.next as usize).min(wedges.len() - 1)];
        }
        let span = |&(line, left): &(u32, u32)| {
            let left = self.corner(left as usize);
            Span { line, right: std::mem::replace(&mut right, left), left }
        };
        runs[..count].iter().map(span).collect()
    }
}

impl Lists {
    fn make_room(&mut self, count: usize) {
        let length = (2 * count + 256).next_power_of_two().max(self.wedges.len());
        self.wedges.resize(length, UNUSED);
        self.turns.resize(length, 0);
    }
}

impl Expansion<'_> {
    #[inline(always)]
    fn offset(&self, corner: u32) -> Fixed {
        self.mesh.steps[corner as usize].apex().minus(self.origin)
    }

    /// Follows the first `count` wedges to their ends, or until the lists are full. Gives the new
    /// count, and whether they are.
    fn follow<const LIMITED: bool>(&self, lists: &mut Lists, mut count: usize) -> (usize, bool) {
        let mask = lists.wedges.len() - 1;
        let (wedges, turns) = (&mut lists.wedges[..=mask], &mut lists.turns[..=mask]);
        let (mut first, mut end) = (0, 0);
        for (number, wedge) in (0..).zip(&wedges[..count]) {
            turns[end] = number;
            end += usize::from(!wedge.exit.is_final());
        }
        while first != end && count < mask {
            let number = turns[first & mask];
            let wedge = wedges[number as usize & mask];
            first += 1;
            if LIMITED && self.is_out_of_reach(wedge.ends) {
                wedges[number as usize & mask].exit = Exit::BORDER;
                continue;
            }
            let (step, apex) = (self.mesh.steps[wedge.exit.step()], wedge.exit.step() as u32);
            let offset = step.apex().minus(self.origin);
            let mut sides =
                [self.offset(wedge.right).cross(offset), offset.cross(self.offset(wedge.left))];
            if sides[0].unsigned_abs().min(sides[1].unsigned_abs()) <= self.tolerance {
                sides = [self.exact_side(wedge.right, apex), self.exact_side(apex, wedge.left)];
            }
            let (past_right, splits) = (sides[0] > 0, sides[0].min(sides[1]) > 0);
            let exit = step.exit(sides[0]);
            wedges[count & mask] =
                Wedge { exit: step.if_right, right: apex, ends: [apex, wedge.ends[1]], ..wedge };
            let own = &mut wedges[number as usize & mask];
            own.exit = exit;
            own.left = select_unpredictable(splits, apex, wedge.left);
            own.next = select_unpredictable(splits, count as u32, wedge.next);
            if LIMITED {
                own.ends[usize::from(past_right)] = apex;
            }
            turns[end & mask] = number;
            end += usize::from(!exit.is_final());
            turns[end & mask] = count as u32;
            end += usize::from(splits & !step.if_right.is_final());
            count += usize::from(splits);
        }
        (count, first != end)
    }

    /// Positive if `later` is strictly to the left of `earlier`, and otherwise negative.
    #[cold]
    fn exact_side(&self, earlier: u32, later: u32) -> i64 {
        let [a, b] = [earlier, later].map(|corner| self.mesh.corner(corner as usize));
        if Point::orientation(self.viewpoint, a, b) > 0.0 { 1 } else { -1 }
    }

    /// Lets the wedges go on that ended at a wall through the viewpoint, and says whether there were any.
    fn open_walls(&self, wedges: &mut [Wedge]) -> bool {
        let stopped =
            wedges.iter_mut().filter(|wedge| self.mesh.is_on_wall(self.viewpoint, wedge.exit));
        stopped.fold(false, |_, wedge| {
            wedge.exit = self.way_through(wedge.exit);
            true
        })
    }

    fn way_through(&self, wall: Exit) -> Exit {
        let mesh = self.mesh;
        // Of the two edges that lie on the wall, the far one has the viewpoint on its outer side.
        let cells = mesh.wall_edges[wall.wall_edge()].place.cells.into_iter();
        let far = cells.filter(|&cell| cell != Cell::OUTSIDE).find_map(|Cell(triangle)| {
            let (i, corners) =
                ((0..3).find(|&i| mesh.exit(triangle, i) == wall)?, mesh.triangle(triangle));
            let is_far = Point::orientation(corners[i], corners[(i + 1) % 3], self.viewpoint) < 0.0;
            is_far.then_some(Exit(2 * (3 * triangle + (i as u32 + 2) % 3)))
        });
        far.unwrap_or(Exit::BORDER)
    }

    #[inline(always)]
    fn is_out_of_reach(&self, ends: [u32; 2]) -> bool {
        let point = |Fixed { x, y }| Point::new(x as f64, y as f64);
        let (a, b) = (point(self.offset(ends[0])), point(self.offset(ends[1])));
        a.dot(a).min(b.dot(b)) > self.reach && {
            let edge = Segment { a, b };
            let nearest = edge.at(edge.share_nearest(Point::default()));
            nearest.dot(nearest) > self.reach
        }
    }
}
