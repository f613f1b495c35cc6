//! The paper's four families of test scenes. Each is a box with longer side 1, around walls that do
//! not touch.

mod scatter;

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Bounds, Point};
use crate::error::Result;
use scatter::scatter;

/// The space between grass or hair and its box.
const MARGIN: f64 = 0.02;

/// Open polylines in a box.
pub struct Generated {
    pub bounds: Bounds,
    pub polylines: Vec<Vec<Point>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Orientation {
    Uniform,
    Vertical,
    Diagonal,
}

impl Generated {
    /// Points, and walls between them. The box's come first.
    pub fn graph(&self) -> (Vec<[f64; 2]>, Vec<[u32; 2]>) {
        let mut points: Vec<_> = self.bounds.corners().map(Into::into).into();
        let mut walls = vec![[0, 1], [1, 2], [2, 3], [3, 0]];
        for polyline in &self.polylines {
            let first = points.len() as u32;
            points.extend(polyline.iter().map(|&point| <[f64; 2]>::from(point)));
            walls.extend((first + 1..points.len() as u32).map(|end| [end - 1, end]));
        }
        (points, walls)
    }

    fn in_box(width: f64, height: f64, polylines: Vec<Vec<Point>>) -> Self {
        Self { bounds: Bounds { min: Point::default(), max: Point::new(width, height) }, polylines }
    }

    fn fitted(mut polylines: Vec<Vec<Point>>) -> Self {
        let tight = Bounds::around(polylines.iter().flatten().copied());
        let loose = tight.grown(tight.longer_side() * MARGIN / (1.0 - 2.0 * MARGIN));
        for point in polylines.iter_mut().flatten() {
            *point = (*point - loose.min) / loose.longer_side();
        }
        let size = loose.size() / loose.longer_side();
        Self::in_box(size.x, size.y, polylines)
    }
}

fn sampled(segments: usize, curve: impl Fn(f64) -> Point) -> Vec<Point> {
    (0..=segments).map(|step| curve(step as f64 / segments as f64)).collect()
}

/// Lines of length `0.95 * length_factor / √count`, at most 0.95. With a preferred orientation, they
/// stray from it by up to `spread` radians.
pub fn lines(
    count: usize,
    length_factor: f64,
    orientation: Orientation,
    spread: f64,
    seed: u64,
) -> Result<Generated> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let length = 0.95 * (length_factor / (count as f64).sqrt()).min(1.0);
    let (mean, spread) = match orientation {
        Orientation::Uniform => (0.0, FRAC_PI_2),
        Orientation::Vertical => (FRAC_PI_2, spread),
        Orientation::Diagonal => (FRAC_PI_4, spread),
    };
    let polylines = scatter(count, Point::new(length, length), || {
        let half =
            Point::from_angle(mean + spread * random.random_range(-1.0..1.0)) * (0.5 * length);
        let [x, y] = [half.x, half.y]
            .map(|half| random.random_range(half.abs() + 1e-6..1.0 - half.abs() - 1e-6));
        vec![Point::new(x, y) - half, Point::new(x, y) + half]
    })?;
    Ok(Generated::in_box(1.0, 1.0, polylines))
}

/// Leaves that grow from one level and lean to either side. The more there are, the wider the lawn
/// and the less each leans.
pub fn grass(leaves: usize, segments: usize, seed: u64) -> Result<Generated> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let width = 0.3 * (leaves as f64).sqrt();
    let most_lean = (8.0 * width / leaves as f64).min(0.2);
    let polylines = scatter(leaves, Point::new(most_lean / 4.0, 1.0 / segments as f64), || {
        let (root, height) = (random.random_range(0.0..width), random.random_range(0.75..1.0));
        let lean = random.random_range(-most_lean..most_lean);
        sampled(segments, |t| Point::new(root + lean * t * t, -height * t))
    })?;
    Ok(Generated::fitted(polylines))
}

/// Strands that arch down on both sides of a parting, around an empty head.
pub fn hair(strands_per_side: usize, segments: usize, seed: u64) -> Generated {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut polylines = Vec::new();
    for side in [-1.0, 1.0] {
        for strand in 0..strands_per_side {
            let layer = (strand as f64 + random.random_range(0.2..0.8)) / strands_per_side as f64;
            polylines.push(sampled(segments, |t| {
                let along = Point::from_angle(0.01 * PI + 0.57 * PI * t) * (0.63 + 0.37 * layer);
                Point::new(side * along.y, -0.92 * along.x)
            }));
        }
    }
    Generated::fitted(polylines)
}

/// A finely divided parabola that faces long straight lines, `gap` apart.
pub fn curve(segments: usize, lines: usize, gap: f64) -> Generated {
    let parabola =
        sampled(segments, |t| Point::new(0.05 + 0.9 * t, 0.45 - 0.4 * (t - 0.5).powi(2)));
    let straight =
        (0..lines).map(|line| [0.05, 0.95].map(|x| Point::new(x, 0.05 + gap * line as f64)).into());
    Generated::in_box(1.0, 0.5, [parabola].into_iter().chain(straight).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Segment, repair};

    #[test]
    fn every_family_is_clean_and_has_the_walls_asked_for() {
        let scenes = [
            (lines(100, 3.0, Orientation::Uniform, 0.1, 1).unwrap(), 100),
            (lines(10, 3.0, Orientation::Diagonal, 0.1, 2).unwrap(), 10),
            (lines(1, 1.0, Orientation::Vertical, 0.0, 3).unwrap(), 1),
            (grass(128, 3, 4).unwrap(), 384),
            (grass(1, 10, 5).unwrap(), 10),
            (hair(8, 20, 6), 320),
            (curve(64, 2, 0.0045), 66),
        ];
        for (scene, count) in scenes {
            let (points, walls) = scene.graph();
            let segments =
                walls.iter().map(|&[a, b]| Segment::new(points[a as usize], points[b as usize]));
            let repaired = repair(&segments.collect::<Vec<_>>(), &[], 0.0).unwrap();
            assert_eq!(repaired.len(), count + 4);
            assert_eq!(repaired.bounds(), scene.bounds);
            assert_eq!(scene.bounds.longer_side(), 1.0);
        }
    }

    #[test]
    fn a_scene_that_cannot_be_filled_is_refused() {
        let always_the_same = || vec![Point::new(0.0, 0.0), Point::new(1.0, 1.0)];
        let error = scatter(2, Point::new(1.0, 1.0), always_the_same).unwrap_err();
        assert!(error.to_string().contains("only 1 of 2"));
    }
}
