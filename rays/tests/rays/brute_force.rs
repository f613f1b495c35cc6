//! The nearest hit in whole-number arithmetic, sharing no code with the accelerators.

use flatlight_rays::{Point, Ray, Segment};
use num_bigint::{BigInt, Sign};

type Exact = [BigInt; 2];

/// The coordinates times 2²⁰⁰.
fn exact(point: Point) -> Exact {
    [point.x, point.y].map(|value| {
        let scaled = value * 2_f64.powi(200);
        assert_eq!(scaled.fract(), 0.0);
        format!("{scaled:.0}").parse().unwrap()
    })
}

fn minus(a: &Exact, b: &Exact) -> Exact {
    [&a[0] - &b[0], &a[1] - &b[1]]
}

fn cross(a: &Exact, b: &Exact) -> BigInt {
    &a[0] * &b[1] - &a[1] * &b[0]
}

pub struct BruteForce<'a> {
    walls: &'a [Segment],
    ends: Vec<[Exact; 2]>,
    /// Walls that continue each other exactly, with no third at the joint, are one straight wall.
    straight_walls: Vec<usize>,
    /// An origin this close to a wall is on it.
    rounding: f64,
}

impl<'a> BruteForce<'a> {
    pub fn new(walls: &'a [Segment]) -> Self {
        let values = walls.iter().flat_map(|wall| [wall.a.x, wall.a.y, wall.b.x, wall.b.y]);
        let rounding =
            1.5 * f64::EPSILON * values.fold(0.0, |largest, value| value.abs().max(largest));
        let ends: Vec<_> = walls.iter().map(|wall| [exact(wall.a), exact(wall.b)]).collect();
        let mut straight_walls: Vec<_> = (0..walls.len()).collect();
        for joint in ends.as_flattened() {
            let meeting: Vec<_> =
                (0..walls.len()).filter(|&wall| ends[wall].contains(joint)).collect();
            let vector = |wall: usize| minus(&ends[wall][1], &ends[wall][0]);
            if let [one, other] = meeting[..]
                && cross(&vector(one), &vector(other)).sign() == Sign::NoSign
            {
                let (old, new) = (straight_walls[other], straight_walls[one]);
                straight_walls.iter_mut().filter(|wall| **wall == old).for_each(|wall| *wall = new);
            }
        }
        Self { walls, ends, straight_walls, rounding }
    }

    /// The walls that the ray meets first (several at a vertex), and how far away they are.
    pub fn first(&self, ray: &Ray) -> (Vec<usize>, f64) {
        let (origin, direction) = (exact(ray.origin()), exact(ray.direction()));
        let mut best: Option<(BigInt, BigInt)> = None;
        let mut first = Vec::new();
        let under_origin = (0..self.walls.len())
            .filter(|&wall| distance(&self.walls[wall], ray.origin()) <= self.rounding);
        let starts_on: Vec<_> = under_origin.map(|wall| self.straight_walls[wall]).collect();
        for (index, [a, b]) in self.ends.iter().enumerate() {
            let (a, b) = (minus(a, &origin), minus(b, &origin));
            let (side_a, side_b) = (cross(&direction, &a), cross(&direction, &b));
            if side_a.sign() == side_b.sign() || starts_on.contains(&self.straight_walls[index]) {
                continue;
            }
            let (mut reach, mut slant) = (cross(&a, &b), side_b - side_a);
            if slant.sign() == Sign::Minus {
                (reach, slant) = (-reach, -slant);
            }
            let order = best.as_ref().map(|best| (&reach * &best.1).cmp(&(&best.0 * &slant)));
            if reach.sign() == Sign::Plus && order.is_none_or(|order| order.is_le()) {
                if order.is_some_and(|order| order.is_lt()) {
                    first.clear();
                }
                first.push(index);
                best = Some((reach, slant));
            }
        }
        let rounded = |value: BigInt| value.to_string().parse::<f64>().unwrap();
        (first, best.map_or(f64::INFINITY, |(reach, slant)| rounded(reach) / rounded(slant)))
    }
}

pub fn distance(wall: &Segment, point: Point) -> f64 {
    let (along, offset) = (wall.b - wall.a, point - wall.a);
    let share = (offset.x * along.x + offset.y * along.y) / (along.x * along.x + along.y * along.y);
    let gap = offset - along * share.clamp(0.0, 1.0);
    gap.x.hypot(gap.y)
}
