//! The paper: 1000 units along its longer side, with y down. Nothing is drawn beyond it.

use std::fmt::Write;

use crate::film::Frame;
use crate::geometry::{Bounds, Point, Segment};

pub(super) struct Page {
    pub size: Point,
    /// The scene's point at the top left corner, and the paper's units in one of the scene's.
    corner: Point,
    scale: Point,
}

impl Page {
    pub fn new(frame: &Frame) -> Self {
        let view = frame.bounds();
        let scale = 1000.0 / view.longer_side();
        let (top, down) = if frame.y_up { (view.max.y, -scale) } else { (view.min.y, scale) };
        let size = rounded(view.size() * scale);
        Self { size, corner: Point::new(view.min.x, top), scale: Point::new(scale, down) }
    }

    pub fn place(&self, point: Point) -> Point {
        let offset = point - self.corner;
        Point::new(offset.x * self.scale.x, offset.y * self.scale.y)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds { min: Point::default(), max: self.size }
    }

    /// The stretches of a line through these points of the paper that lie on it.
    pub fn clip(&self, line: &[Point]) -> Vec<Vec<Point>> {
        // A wall along the very edge is on it.
        let (bounds, mut runs) = (self.bounds().grown(0.004), Vec::<Vec<Point>>::new());
        for step in line.array_windows().map(|&[a, b]| Segment::new(a, b)) {
            let Some((enters, leaves)) = bounds.clip_ray(step.a, step.vector()) else { continue };
            if enters >= leaves.min(1.0) || step.a == step.b {
                continue;
            }
            let start = if enters > 0.0 { step.at(enters) } else { step.a };
            let end = if leaves < 1.0 { step.at(leaves) } else { step.b };
            match runs.last_mut().filter(|run| run.last() == Some(&start)) {
                Some(run) => run.push(end),
                None => runs.push(vec![start, end]),
            }
        }
        runs
    }

    /// The part of a polygon that lies on the paper, by Sutherland and Hodgman's method.
    pub fn crop(&self, polygon: &[Point]) -> Vec<Point> {
        let edges = [(0, 0.0, 1.0), (0, self.size.x, -1.0), (1, 0.0, 1.0), (1, self.size.y, -1.0)];
        edges.into_iter().fold(polygon.to_vec(), |corners, (axis, at, inward)| {
            let mut kept = Vec::new();
            for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let [from, to] = [a, b].map(|corner| (corner.on_axis(axis) - at) * inward);
                kept.extend((from >= 0.0).then_some(a));
                kept.extend((from * to < 0.0).then(|| Segment::new(a, b).at(from / (from - to))));
            }
            kept
        })
    }
}

pub(super) fn rounded(point: Point) -> Point {
    let [x, y] = [point.x, point.y].map(|value| (value * 100.0).round() / 100.0 + 0.0);
    Point::new(x, y)
}

/// A `path` through each list of points, or nothing if there are none.
pub(super) fn path(style: &str, lines: &[Vec<Point>]) -> String {
    let mut data = String::new();
    for line in lines.iter().filter(|line| line.len() > 1) {
        for (index, Point { x, y }) in thinned(line).map(rounded).enumerate() {
            let _ = write!(data, "{}{x} {y}", if index == 0 { 'M' } else { ' ' });
        }
    }
    if data.is_empty() { data } else { format!("<path {style} d=\"{data}\"/>\n") }
}

/// Without the points that a line would pass anyway.
fn thinned(line: &[Point]) -> impl Iterator<Item = Point> {
    const STRAY: f64 = 0.03;
    const MOST_SKIPPED: usize = 64;
    std::iter::successors(Some(0), |&kept| {
        let fits = |&next: &usize| {
            let chord = Segment::new(line[kept], line[next]);
            line[kept + 1..next].iter().all(|&point| chord.distance_to(point) < STRAY)
        };
        (kept + 1..line.len()).take(MOST_SKIPPED).take_while(fits).last()
    })
    .map(|index| line[index])
}
