//! A polygon that is put together from right to left, of stretches of wall and of the horizon.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use crate::accel::nearest::extent;
use crate::geometry::{Bounds, Point};

/// Where the view ends if no wall ends it.
#[derive(Clone, Copy)]
pub enum Horizon {
    /// It holds the viewpoint.
    Box(Bounds),
    Circle(f64),
}

const DEGREES: usize = 360;
static CIRCLE: LazyLock<[Point; DEGREES]> =
    LazyLock::new(|| std::array::from_fn(|degree| Point::from_angle((degree as f64).to_radians())));

/// A stretch of the horizon, between two directions that are `sweep` apart by [`bearing`].
struct Opening {
    right: Point,
    left: Point,
    sweep: f64,
}

pub struct Outline {
    viewpoint: Point,
    horizon: Horizon,
    corners: Vec<Point>,
    segments: Vec<Option<usize>>,
    /// Of the stretches so far. A shadow's edge points at the viewpoint, so it adds nothing.
    twice_area: f64,
    /// The stretch of the horizon that is still growing.
    opening: Option<Opening>,
}

impl Outline {
    pub fn new(viewpoint: Point, horizon: Horizon, capacity: usize) -> Self {
        let (corners, segments) = (Vec::with_capacity(capacity), Vec::with_capacity(capacity));
        Self { viewpoint, horizon, corners, segments, twice_area: 0.0, opening: None }
    }

    pub fn viewpoint(&self) -> Point {
        self.viewpoint
    }

    /// A stretch of one segment. What lies beyond the horizon is left out.
    #[inline(always)]
    pub fn add_wall(&mut self, right: Point, left: Point, segment: usize) {
        let (a, b) = (right - self.viewpoint, left - self.viewpoint);
        match self.horizon {
            Horizon::Circle(radius) if a.dot(a).max(b.dot(b)) > radius * radius => {
                let along = left - right;
                let (square, height) = (along.dot(along), a.cross(along) / along.length());
                let middle = -a.dot(along) / square;
                let half = ((radius - height) * (radius + height) / square).sqrt();
                let (enters, leaves) = (middle - half, middle + half);
                if !(enters < 1.0 && leaves > 0.0) {
                    return self.add_open(a, b);
                }
                let (mut start, mut end) = (right, left);
                if enters > 0.0 {
                    start = right + along * enters;
                    self.add_open(a, a + along * enters);
                }
                if leaves < 1.0 {
                    end = right + along * leaves;
                }
                self.close_opening();
                self.add_edge(start, end, segment);
                if leaves < 1.0 {
                    self.add_open(a + along * leaves, b);
                }
            }
            _ => {
                self.close_opening();
                self.add_edge(right, left, segment);
            }
        }
    }

    /// The horizon between two directions, less than half a turn apart.
    #[inline]
    pub fn add_open(&mut self, right: Point, left: Point) {
        self.widen(right, left, turn(right, left));
    }

    /// The horizon that is left when all between two directions has been added; or all of it.
    pub fn add_rest(&mut self, done: Option<[Point; 2]>) {
        let [right, left] = done.unwrap_or([Point::new(1.0, 0.0); 2]);
        self.widen(left, right, 4.0 - turn(right, left));
    }

    /// The corners, each edge's segment, and the area.
    pub fn close(mut self) -> (Vec<Point>, Vec<Option<usize>>, f64) {
        if let Some(Opening { right, left, .. }) = &mut self.opening
            && self.corners.is_empty()
        {
            // It is the whole horizon, which may as well start at a corner of its own.
            *right = match self.horizon {
                Horizon::Box(bounds) if bounds.min == self.viewpoint => bounds.max - self.viewpoint,
                Horizon::Box(bounds) => bounds.min - self.viewpoint,
                Horizon::Circle(_) => CIRCLE[0],
            };
            *left = *right;
        }
        self.close_opening();
        if let [first, .., last] = self.corners[..]
            && self.is_same(first, last)
        {
            self.drop_last();
        }
        if let [Some(first), .., Some(last)] = self.segments[..]
            && first == last
        {
            self.corners[0] = self.corners[self.corners.len() - 1];
            self.drop_last();
        }
        (self.corners, self.segments, 0.5 * self.twice_area)
    }

    #[inline]
    fn widen(&mut self, right: Point, left: Point, sweep: f64) {
        let opening = self.opening.get_or_insert(Opening { right, left, sweep: 0.0 });
        (opening.left, opening.sweep) = (left, opening.sweep + sweep);
    }

    #[inline(always)]
    fn add_edge(&mut self, start: Point, end: Point, segment: usize) {
        if self.is_same(start, end) {
            return;
        }
        self.twice_area += (start - self.viewpoint).cross(end - start);
        // A segment is several lines where others meet it from behind, but still one edge.
        let (mut is_joined, mut goes_on) = (false, false);
        if let (&[.., last], &[.., before, _]) = (&self.corners[..], &self.segments[..]) {
            is_joined = self.is_same(last, start);
            goes_on = is_joined & (before.unwrap_or(usize::MAX) == segment);
        }
        // Neither can be predicted, so nothing branches on them.
        let kept = self.corners.len() - usize::from(is_joined);
        self.corners.extend([start, end]);
        self.segments.extend([Some(segment), None]);
        (self.corners[kept], self.segments[kept]) = (start, Some(segment));
        let last = kept + usize::from(!goes_on);
        (self.corners[last], self.segments[last]) = (end, None);
        self.corners.truncate(last + 1);
        self.segments.truncate(last + 1);
    }

    #[inline]
    fn drop_last(&mut self) {
        self.corners.pop();
        self.segments.pop();
    }

    /// Of the horizon.
    fn add_corner(&mut self, corner: Point) {
        if !self.corners.last().is_some_and(|&last| self.is_same(last, corner)) {
            self.corners.push(corner);
            self.segments.push(None);
        }
    }

    /// Whether only rounding parts two corners.
    #[inline]
    fn is_same(&self, a: Point, b: Point) -> bool {
        extent(a - b) <= 4.0 * f64::EPSILON * (extent(a) + extent(self.viewpoint))
    }

    #[inline]
    fn close_opening(&mut self) {
        if let Some(opening) = self.opening.take() {
            match self.horizon {
                Horizon::Box(bounds) => self.follow_box(bounds, &opening),
                Horizon::Circle(radius) => self.follow_circle(radius, &opening),
            }
        }
    }

    fn follow_box(&mut self, bounds: Bounds, opening: &Opening) {
        let (from, start) = (self.viewpoint, bearing(opening.right));
        let mut passed = bounds
            .corners()
            .map(|corner| ((bearing(corner - from) - start).rem_euclid(4.0), corner));
        // A viewpoint in a corner of the box is passed where one looks out of the box.
        for (ahead, _) in passed.iter_mut().filter(|(_, corner)| *corner == from) {
            *ahead = (bearing(from - bounds.center()) - start).rem_euclid(4.0);
        }
        passed.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let corners =
            passed.iter().filter(|(ahead, _)| *ahead < opening.sweep).map(|passed| passed.1);
        let mut last = exit(bounds, from, opening.right);
        self.add_corner(last);
        for corner in corners.chain([exit(bounds, from, opening.left)]) {
            self.twice_area += (last - from).cross(corner - last);
            self.add_corner(corner);
            last = corner;
        }
    }

    fn follow_circle(&mut self, radius: f64, opening: &Opening) {
        let [start, end] = [opening.right, opening.left].map(|way| way.y.atan2(way.x));
        // A bearing is within a tenth of a radian of the angle, which tells the number of turns.
        let angle = end - start + TAU * (opening.sweep / 4.0 - (end - start) / TAU).round();
        self.twice_area += radius * radius * angle;
        let (first, last) = (start.to_degrees() + 1e-3, (start + angle).to_degrees() - 1e-3);
        let degrees = first.ceil() as i64..last.ceil() as i64;
        let between = degrees.map(|degree| CIRCLE[degree.rem_euclid(DEGREES as i64) as usize]);
        for way in [opening.right.normalized()]
            .into_iter()
            .chain(between)
            .chain([opening.left.normalized()])
        {
            self.add_corner(self.viewpoint + way * radius);
        }
    }
}

/// A cheap stand-in for a direction's angle. It grows by 1 each quarter turn.
#[inline]
fn bearing(way: Point) -> f64 {
    let cosine = way.x / extent(way);
    if way.y < 0.0 { 3.0 + cosine } else { 1.0 - cosine }
}

/// The bearings between two directions that are at most half a turn apart, but for rounding.
#[inline]
fn turn(right: Point, left: Point) -> f64 {
    match bearing(left) - bearing(right) {
        turn if turn < -1.0 => turn + 4.0,
        turn if turn > 3.0 => turn - 4.0,
        turn => turn,
    }
}

/// Where the ray from a point of the box leaves it.
fn exit(bounds: Bounds, from: Point, way: Point) -> Point {
    let x = if way.x < 0.0 { bounds.min.x } else { bounds.max.x };
    let y = if way.y < 0.0 { bounds.min.y } else { bounds.max.y };
    let distance = |gap: f64, step: f64| if step == 0.0 { f64::INFINITY } else { gap / step };
    let (to_x, to_y) = (distance(x - from.x, way.x), distance(y - from.y, way.y));
    bounds.clamp(if to_x <= to_y {
        Point::new(x, from.y + way.y * to_x)
    } else {
        Point::new(from.x + way.x * to_y, y)
    })
}
