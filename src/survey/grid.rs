//! Square cells over a box, numbered row by row, with a border of two that nothing is drawn in.

use crate::geometry::{Bounds, Point, Segment};

const BORDER: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    bounds: Bounds,
    pub pitch: f64,
    pub width: usize,
    pub height: usize,
}

impl Grid {
    /// With `cells` along the longer side.
    pub fn over(bounds: Bounds, cells: usize) -> Self {
        let pitch = bounds.longer_side() / cells as f64;
        let count = |side: f64| ((side / pitch) as usize).min(cells) + 1 + 2 * BORDER;
        Self { bounds, pitch, width: count(bounds.size().x), height: count(bounds.size().y) }
    }

    pub fn len(&self) -> usize {
        self.width * self.height
    }

    /// The nearest one, for a point outside.
    pub fn cell(&self, point: Point) -> usize {
        let at = (point - self.bounds.min) / self.pitch;
        let index = |at: f64, count: usize| (at as usize + BORDER).min(count - 1 - BORDER);
        index(at.y.min(1e9), self.height) * self.width + index(at.x.min(1e9), self.width)
    }

    /// A little off the middle, since walls tend to be on round numbers.
    pub fn middle(&self, cell: usize) -> Point {
        let [x, y] =
            [cell % self.width, cell / self.width].map(|index| index as f64 - BORDER as f64);
        self.bounds.min + Point::new(x + 0.487, y + 0.513) * self.pitch
    }

    /// Visits the cells of the part of a segment that is in the box, some of them twice.
    pub fn along(&self, segment: Segment, mut visit: impl FnMut(usize)) {
        let Some((from, to)) =
            self.bounds.grown(1e-3 * self.pitch).clip_ray(segment.a, segment.vector())
        else {
            return;
        };
        let span = to.min(1.0) - from;
        let steps = (2.0 * span * segment.length() / self.pitch).ceil().max(1.0);
        for step in (0..=steps as usize).filter(|_| span >= 0.0) {
            visit(self.cell(segment.at(from + span * step as f64 / steps)));
        }
    }

    /// The cells within `radius` of a cell, but not the border.
    pub fn disc(&self, cell: usize, radius: f64) -> impl Iterator<Item = usize> + use<> {
        let (width, height, radius) = (self.width, self.height, radius / self.pitch);
        let span = |at: usize, reach: f64, count: usize| {
            at.saturating_sub(reach as usize).max(BORDER)
                ..(at + reach.min(1e6) as usize + 1).min(count - BORDER)
        };
        span(cell / width, radius, height).flat_map(move |y| {
            let reach = (radius * radius - (y.abs_diff(cell / width) as f64).powi(2)).sqrt();
            span(cell % width, reach, width).map(move |x| y * width + x)
        })
    }

    /// Visits the cells whose middles the closed `segments` fill.
    pub fn inside(
        &self,
        segments: impl Iterator<Item = Segment>,
        even_odd: bool,
        mut visit: impl FnMut(usize),
    ) {
        let first = self.middle(0);
        let index = |at: f64, count: usize| {
            ((at / self.pitch).ceil() as usize).clamp(BORDER, count - BORDER)
        };
        let mut crossings = Vec::new();
        for Segment { a, b } in segments {
            let [from, to] = [a.y.min(b.y), a.y.max(b.y)].map(|y| index(y - first.y, self.height));
            for row in from..to {
                let x = a.x + (b.x - a.x) * (first.y + row as f64 * self.pitch - a.y) / (b.y - a.y);
                crossings.push((
                    row * self.width + index(x - first.x, self.width),
                    if b.y > a.y { 1 } else { -1 },
                ));
            }
        }
        crossings.sort_unstable();
        let mut winding = 0;
        for &[(from, turn), (to, _)] in crossings.array_windows() {
            winding += turn;
            if if even_odd { winding % 2 != 0 } else { winding != 0 } {
                (from..to).for_each(&mut visit);
            }
        }
    }

    /// Each cell's distance to the nearest that is `blocked`, in the scene's units.
    pub fn distances(&self, blocked: &[bool]) -> Vec<f32> {
        let mut distances: Vec<_> =
            blocked.iter().map(|&blocked| if blocked { 0.0 } else { 1e6_f32 }).collect();
        let width = self.width;
        let steps = [(1, 1.0), (width - 1, 1.4), (width, 1.0), (width + 1, 1.4)];
        for _ in 0..2 {
            for cell in width + 1..distances.len() {
                distances[cell] = steps.iter().fold(distances[cell], |least, (back, step)| {
                    least.min(distances[cell - back] + step)
                });
            }
            distances.reverse();
        }
        distances.iter().map(|distance| distance * self.pitch as f32).collect()
    }
}
