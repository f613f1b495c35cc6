//! Splines as cubics: exact up to degree 3 without weights, else to a millionth of their size.

use kurbo::{BezPath, CubicBez, ParamCurve, Point, Rect, Vec2};

use super::record::Record;
use super::space::{Space, Vec3};
use crate::error::{Error, Result};
use crate::input::limits;

const ERROR: f64 = 1e-6;
const MOST_DEGREE: usize = 15;
const MOST_HALVINGS: u32 = 10;

/// A spline's `record`, with its degree and the code of its weights, which differ in a hatch.
pub(super) fn spline(
    record: Record,
    space: &Space,
    degree: i32,
    weight_code: i16,
    closed: bool,
) -> Result<BezPath> {
    let controls: Vec<_> = record.points(10).map(|point| space.point(point)).collect();
    if controls.is_empty() {
        return Ok(through_fit_points(record, space, closed));
    }
    let mut weights: Vec<_> = record.numbers(weight_code).collect();
    weights.resize(controls.len(), 1.0);
    let (degree, count) = (degree.max(0) as usize, controls.len());
    if !(1..=MOST_DEGREE).contains(&degree) || count <= degree {
        return Err(Error::new(format_args!(
            "a spline needs a degree from 1 to {MOST_DEGREE} and more control points than that; \
             this has degree {degree} and {count} points"
        )));
    }
    let mut knots: Vec<_> = record.numbers(40).collect();
    if knots.is_empty() {
        knots.extend((0..=count + degree).map(|index| index.clamp(degree, count) as f64));
    }
    if knots.len() != count + degree + 1 || !knots.is_sorted_by(|a, b| *a <= b + 1e-9) {
        let needed = count + degree + 1;
        return Err(Error::new(format_args!("this spline needs {needed} knots in rising order")));
    }
    if weights.iter().any(|&weight| weight <= 0.0) {
        return Err(Error::new("a spline's weights must be more than 0"));
    }
    Nurbs { degree, knots, controls, weights }.path()
}

struct Nurbs {
    degree: usize,
    knots: Vec<f64>,
    controls: Vec<Point>,
    weights: Vec<f64>,
}

impl Nurbs {
    fn path(&self) -> Result<BezPath> {
        let start = Rect::from_origin_size(self.controls[0], (0.0, 0.0));
        let bounds = self.controls.iter().fold(start, |bounds, &point| bounds.union_pt(point));
        let tolerance = ERROR * bounds.size().max_side();
        let shortest = 1e-12 * (self.knots[self.controls.len()] - self.knots[self.degree]).abs();
        let mut path = BezPath::new();
        for span in self.degree..self.controls.len() {
            let (from, to) = (self.knots[span], self.knots[span + 1]);
            if to - from > shortest {
                self.fit(span, [from, to], tolerance, MOST_HALVINGS, &mut path);
            }
            if path.elements().len() > limits::SEGMENTS {
                return Err(limits::too_many_segments());
            }
        }
        Ok(path)
    }

    /// Adds the cubic with the same ends and velocities, or halves the range if that strays.
    fn fit(
        &self,
        span: usize,
        [from, to]: [f64; 2],
        tolerance: f64,
        left: u32,
        path: &mut BezPath,
    ) {
        let [(start, out), (end, into)] = [from, to].map(|t| self.at(span, t));
        let third = (to - from) / 3.0;
        let cubic = CubicBez::new(start, start + out * third, end - into * third, end);
        let strays = |share: f64| {
            cubic.eval(share).distance(self.at(span, from + share * (to - from)).0) > tolerance
        };
        if left > 0 && [0.25, 0.5, 0.75].into_iter().any(strays) {
            let middle = from.midpoint(to);
            self.fit(span, [from, middle], tolerance, left - 1, path);
            return self.fit(span, [middle, to], tolerance, left - 1, path);
        }
        if path.elements().is_empty() {
            path.move_to(start);
        }
        if self.degree == 1 { path.line_to(end) } else { path.curve_to(cubic.p1, cubic.p2, end) }
    }

    /// The point and the velocity, by de Boor's algorithm on weighted points.
    fn at(&self, span: usize, t: f64) -> (Point, Vec2) {
        let (first, origin) = (span - self.degree, self.controls[span]);
        let mut points = [(Vec2::ZERO, 0.0); MOST_DEGREE + 1];
        for (point, index) in points.iter_mut().zip(first..=span) {
            *point = ((self.controls[index] - origin) * self.weights[index], self.weights[index]);
        }
        let mut change = (Vec2::ZERO, 0.0);
        for round in 1..=self.degree {
            for index in (round..=self.degree).rev() {
                let (low, high) = (self.knots[first + index], self.knots[span + 1 + index - round]);
                let (a, b) = (points[index - 1], points[index]);
                change = ((b.0 - a.0) / (high - low), (b.1 - a.1) / (high - low));
                points[index] = (a.0 + change.0 * (t - low), a.1 + change.1 * (t - low));
            }
        }
        let (sum, weight) = points[self.degree];
        let point = sum / weight;
        (origin + point, (change.0 - point * change.1) * (self.degree as f64 / weight))
    }
}

/// The smoothest cubics through the points, with chord lengths for parameters, as CAD programs draw.
fn through_fit_points(record: Record, space: &Space, closed: bool) -> BezPath {
    /// A point's pull on the velocities at least halves with each point between.
    const WRAP: usize = 32;
    let mut fits: Vec<Vec3> = record.points(11).collect();
    fits.dedup();
    let mut path = BezPath::new();
    if fits.len() < 2 {
        return path;
    }
    let mut ends = [12, 13].map(|code| record.point(code).unit().map(|unit| space.vector(unit)));
    let mut drawn = 0..fits.len() - 1;
    if closed {
        let count = fits.len() - usize::from(fits.first() == fits.last());
        let wrapped = |index| fits[(index + WRAP * (count - 1)) % count];
        (fits, drawn) = ((0..=count + 2 * WRAP).map(wrapped).collect(), WRAP..WRAP + count);
        ends = [None; 2];
    }
    let chords: Vec<_> =
        fits.array_windows().map(|[a, b]| b.plus(a.times(-1.0)).length()).collect();
    let points: Vec<_> = fits.iter().map(|&fit| space.point(fit)).collect();
    let velocities = velocities(&points, &chords, ends);
    path.move_to(points[drawn.start]);
    for index in drawn {
        let [out, into] = [index, index + 1].map(|end| velocities[end] * (chords[index] / 3.0));
        path.curve_to(points[index] + out, points[index + 1] - into, points[index + 1]);
    }
    path
}

/// Solves the tridiagonal system that makes curvature continuous. An end that is not given is straight.
fn velocities(points: &[Point], chords: &[f64], ends: [Option<Vec2>; 2]) -> Vec<Vec2> {
    let slope = |index: usize| (points[index + 1] - points[index]) * (3.0 / chords[index]);
    let (last, mut rows) = (chords.len(), Vec::<(f64, Vec2)>::new());
    for index in 0..=last {
        let (below, middle, above, sum) = match ends {
            [Some(given), _] if index == 0 => (0.0, 1.0, 0.0, given),
            [_, Some(given)] if index == last => (0.0, 1.0, 0.0, given),
            _ if index == 0 => (0.0, 2.0, 1.0, slope(0)),
            _ if index == last => (1.0, 2.0, 0.0, slope(last - 1)),
            _ => {
                let (before, after) = (chords[index - 1], chords[index]);
                let sum = slope(index - 1) * after + slope(index) * before;
                (after, 2.0 * (before + after), before, sum)
            }
        };
        let previous = rows.last().copied().unwrap_or_default();
        let pivot = middle - below * previous.0;
        rows.push((above / pivot, (sum - previous.1 * below) / pivot));
    }
    for index in (0..last).rev() {
        rows[index].1 = rows[index].1 - rows[index + 1].1 * rows[index].0;
    }
    rows.into_iter().map(|(_, velocity)| velocity).collect()
}
