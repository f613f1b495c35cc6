//! Clean scenes that are hard on floating point.

use std::f64::consts::TAU;

use flatlight_rays::{Point, Segment};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub type Random = Xoshiro256PlusPlus;

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

pub fn polar(radius: f64, angle: f64) -> Point {
    Point::new(radius * angle.cos(), radius * angle.sin())
}

pub type Placement = fn(Point) -> Point;

pub const PLACEMENTS: [(&str, Placement); 4] = [
    ("as it is", |p| p),
    ("offset by 1e6", |p| p + Point::new(1e6, -1e6)),
    ("scaled by 1e-6", |p| p * 1e-6),
    ("turned", |p| Point::new(0.6 * p.x - 0.8 * p.y, 0.8 * p.x + 0.6 * p.y)),
];

pub fn placed(walls: &[Segment], place: Placement) -> Vec<Segment> {
    walls.iter().map(|wall| Segment::new(place(wall.a), place(wall.b))).collect()
}

pub fn polygon(corners: &[Point]) -> Vec<Segment> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| Segment::new(a, b)).collect()
}

/// Some of the unit edges and diagonals of an 8 × 8 board: collinear walls, and junctions of many.
pub fn lattice(random: &mut Random) -> Vec<Segment> {
    let mut walls = Vec::new();
    let density = random.random_range(0.1..0.5);
    for (x, y) in (0..81).map(|index| (f64::from(index % 9), f64::from(index / 9))) {
        let diagonal =
            if random.random() { [x, y, x + 1.0, y + 1.0] } else { [x + 1.0, y, x, y + 1.0] };
        for [x, y, u, v] in [[x, y, x + 1.0, y], [x, y, x, y + 1.0], diagonal] {
            if x.max(y).max(u).max(v) <= 8.0 && random.random_bool(density) {
                walls.push(Segment::new((x, y), (u, v)));
            }
        }
    }
    walls
}

/// A closed star around the origin, within radius 4, with spikes and notches as thin as 1e-6.
pub fn star(random: &mut Random) -> Vec<Segment> {
    let mut corners = Vec::new();
    for step in 0..20 {
        let angle = TAU * (f64::from(step) + random.random_range(0.0..0.5)) / 20.0;
        let radius = random.random_range(1.5..2.5);
        corners.push(polar(radius, angle));
        if random.random() {
            let gap = 10_f64.powf(random.random_range(-6.0..-2.0));
            corners.push(polar(if random.random() { 4.0 } else { 0.7 }, angle + gap));
            corners.push(polar(radius, angle + 2.0 * gap));
        }
    }
    polygon(&corners)
}

/// A closed room around the origin, within radius 4, with stepped walls on whole numbers.
pub fn skyline(random: &mut Random) -> Vec<Segment> {
    let mut corners = Vec::new();
    for side in [1.0, -1.0] {
        for x in [-2.0, -1.0, 0.0, 1.0] {
            let y = f64::from(random.random_range(1..=3));
            corners.extend([x, x + 1.0].map(|x| Point::new(x, y) * side));
        }
    }
    corners.dedup();
    polygon(&corners)
}
