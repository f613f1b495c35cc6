//! Visibility polygons.
#![warn(missing_docs)]

mod needles;
mod outline;

use std::any::Any;
use std::hint::select_unpredictable;

use super::Tracer;
use super::ray::NO_LINE;
use super::triangulation::{Span, Triangulation};
use crate::error::{Error, Result};
use crate::geometry::{Bounds, Lines, Point, Segment, check_range};
use crate::mesh::{Domain, constrained_delaunay};
use outline::{Horizon, Outline};

/// All that can be seen from a point: a polygon around it.
#[derive(Clone, Debug, PartialEq)]
pub struct Visibility {
    corners: Vec<Point>,
    segments: Vec<Option<usize>>,
    area: f64,
}

impl Visibility {
    /// The corners in order, turning from +x toward +y. A circle's arcs have one every degree.
    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// For the edge from each corner to the next, the segment that it lies on, numbered as
    /// [`Tracer::segment`] does. The edges of shadows and of the horizon have none.
    pub fn segments(&self) -> &[Option<usize>] {
        &self.segments
    }

    /// The visible area, with true arcs.
    pub fn area(&self) -> f64 {
        self.area
    }
}

impl Tracer {
    /// What can be seen `from` a point, within `radius`. Without a radius, the view ends at the box
    /// around the segments and the point.
    ///
    /// As for a ray, a wall hides nothing from a point that is on it, so step off a wall to see one
    /// side only. Slits of no width are left out. It fails if the point is not within ±10¹⁵, or the
    /// radius is not positive.
    ///
    /// ```
    /// use flatlight_rays::{Segment, Tracer};
    ///
    /// let tracer = Tracer::new(&[
    ///     Segment::new((0.0, 0.0), (4.0, 0.0)),
    ///     Segment::new((4.0, 0.0), (0.0, 4.0)),
    ///     Segment::new((0.0, 4.0), (0.0, 0.0)),
    /// ])?;
    /// let room = tracer.visible((1.0, 1.0), None)?;
    /// assert_eq!((room.corners().len(), room.area()), (3, 8.0));
    /// assert!(room.segments().iter().all(Option::is_some));
    /// # Ok::<(), flatlight_rays::Error>(())
    /// ```
    pub fn visible(&self, from: impl Into<Point>, radius: Option<f64>) -> Result<Visibility> {
        self.visible_from(from.into(), radius.filter(|&radius| radius != f64::INFINITY))
    }

    fn visible_from(&self, from: Point, radius: Option<f64>) -> Result<Visibility> {
        if !from.is_finite() {
            return Err(Error::new(format_args!(
                "the viewpoint ({}, {}) is not finite",
                from.x, from.y
            )));
        }
        if !self.frame.bounds.contains(from) {
            check_range([from].into_iter())?;
        }
        let horizon = match radius {
            None => Horizon::Box(self.frame.bounds.union(Bounds { min: from, max: from })),
            Some(radius) if radius > 0.0 && radius <= 1e16 => Horizon::Circle(radius),
            Some(radius) => {
                return Err(Error::new(format_args!(
                    "the radius must be above 0 and at most 1e16, not {radius:?}"
                )));
            }
        };
        let (mut spans, is_whole) = self.mesh()?.expand(from, radius);
        if is_whole {
            join_ends(&mut spans);
        }
        let mut outline = Outline::new(from, horizon, 2 * spans.len() + 4);
        for span in &spans {
            match self.lines.segments.get(span.line as usize) {
                Some(line) => self.add_line(&mut outline, span, line),
                None => outline.add_open(span.right - from, span.left - from),
            }
        }
        if !is_whole {
            let ends = spans.first().zip(spans.last());
            outline.add_rest(ends.map(|(first, last)| [first.right - from, last.left - from]));
        }
        let (mut corners, mut segments, area) = outline.close();
        needles::remove(&mut corners, &mut segments);
        Ok(Visibility { corners, segments, area })
    }

    /// Adds the part of `line` that is in `span`, in one piece for each of its segments.
    #[inline]
    fn add_line(&self, outline: &mut Outline, span: &Span, line: &Segment) {
        let from = outline.viewpoint();
        let (right, left) = (meet(line, from, span.right), meet(line, from, span.left));
        if let label @ 0.. = self.faces.by_line()(span.line).label {
            return outline.add_wall(right, left, label as usize);
        }
        let members = self.lines.members(span.line as usize);
        let [start, end] = [right, left].map(|point| line.share_nearest(point));
        let first =
            members.partition_point(|member| member.1 <= start.min(end)).min(members.len() - 1);
        let last = members
            .partition_point(|member| member.1 < start.max(end))
            .clamp(first, members.len() - 1);
        let label = |index: usize| self.faces.of_wall(members[index].0 as usize);
        let (mut corner, is_forward) = (right, start <= end);
        for step in 0..last - first {
            let before = if is_forward { first + step } else { last - 1 - step };
            if label(before) != label(before + 1) {
                let joint = line.at(members[before].1);
                outline.add_wall(corner, joint, label(before + usize::from(!is_forward)));
                corner = joint;
            }
        }
        outline.add_wall(corner, left, label(if is_forward { last } else { first }));
    }

    fn mesh(&self) -> Result<&Triangulation> {
        if let Some(mesh) = (&*self.accelerator as &dyn Any).downcast_ref() {
            return Ok(mesh);
        }
        let build = || {
            let walls = self.lines.as_walls();
            let lines = Lines::merge(&walls, &|_, _| false);
            let mesh = constrained_delaunay(&walls, &lines, Domain::Box(self.frame.bounds))?;
            Ok(Triangulation::new(mesh, &self.lines.segments, self.frame))
        };
        self.spare_mesh.get_or_init(build).as_ref().map_err(Error::clone)
    }
}

/// Makes one span of the first and the last, if they are on one line. Else starts at a wall, if there
/// is one, so that no stretch of the horizon is cut in two.
fn join_ends(spans: &mut Vec<Span>) {
    match &mut spans[..] {
        [first, .., last] if first.line == last.line && first.line != NO_LINE => {
            first.right = last.right;
            spans.pop();
        }
        spans => spans.rotate_left(spans.iter().position(|span| span.line != NO_LINE).unwrap_or(0)),
    }
}

/// The point of `line` that `from` sees in the direction of `vertex`.
#[inline(always)]
fn meet(line: &Segment, from: Point, vertex: Point) -> Point {
    let sight = vertex - from;
    let share = (vertex - line.a).cross(sight) / line.vector().cross(sight);
    // At the line's own ends the share is exactly 0 or 1, if it is a number.
    let (is_b, share) =
        ((share >= 1.0) | (vertex.x == line.b.x) & (vertex.y == line.b.y), share.max(0.0));
    *select_unpredictable(is_b, &line.b, &line.at(share))
}
