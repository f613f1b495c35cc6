//! Holds a peer's hits against ours, ray by ray. The peers work in `f32`, so a hit may differ, but
//! only where rounding can decide it: at a wall's end, at the ray's start, or in a tie.

use flatlight::{Bounds, Point, Ray, Segment};

/// How many units of `f32` rounding, at the scale of the scene, a peer's arithmetic may add up to.
const ROUNDINGS: f64 = 8.0;

/// What every contestant must say of a hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answer {
    pub distance: f64,
    pub segment: usize,
    /// Of any length, on either side.
    pub normal: Point,
}

pub struct Judge<'a> {
    walls: &'a [Segment],
    /// How far rounding may move a wall or a ray.
    blur: f64,
    /// The power of the sine between ray and wall that the peer's formula divides by.
    power: i32,
}

/// Where a ray crosses a wall's line.
struct Crossing {
    distance: f64,
    /// How far that is from the wall's nearer end, or from the ray's start. Negative beyond them.
    margin: f64,
    /// How far rounding may move it.
    play: f64,
}

impl<'a> Judge<'a> {
    pub fn new(walls: &'a [Segment], bounds: Bounds, power: i32) -> Self {
        let reach = bounds.center().length() + bounds.size().length();
        Self { walls, blur: ROUNDINGS * f64::from(f32::EPSILON) * reach, power }
    }

    /// The number of rays that hit another wall than ours, or the first difference that rounding
    /// does not explain.
    pub fn compare(
        &self,
        rays: &[Ray],
        ours: &[Option<Answer>],
        theirs: impl IntoIterator<Item = Option<Answer>>,
    ) -> Result<usize, String> {
        let (mut theirs, mut differing) = (theirs.into_iter(), 0);
        for (ray, &ours) in rays.iter().zip(ours) {
            let theirs = theirs.next().ok_or("some rays got no answer")?;
            let agree = ours.map(|hit| hit.segment) == theirs.map(|hit| hit.segment);
            let is_sound = |answer: Option<Answer>| {
                answer.is_none_or(|hit| self.may_hit(ray, hit))
                    && (agree || !self.skips_a_wall(ray, answer))
            };
            if !(is_sound(ours) && is_sound(theirs)) {
                return Err(format!("{ray:?} gives {theirs:?}, where we have {ours:?}"));
            }
            differing += usize::from(!agree);
        }
        Ok(differing)
    }

    /// Fails unless each kind of wrong answer is caught.
    pub fn prove(&self, rays: &[Ray], ours: &[Option<Answer>]) -> Result<(), String> {
        type Fault = fn(Answer) -> Option<Answer>;
        let faults: [(&str, Fault); 4] = [
            ("a lost hit", |_| None),
            ("a wrong wall", |hit| Some(Answer { segment: hit.segment + 1, ..hit })),
            ("a wrong distance", |hit| Some(Answer { distance: 1.01 * hit.distance, ..hit })),
            ("a wrong normal", |hit| Some(Answer { normal: hit.normal.left(), ..hit })),
        ];
        for (name, fault) in faults {
            if self.compare(rays, ours, ours.iter().map(|answer| answer.and_then(fault))).is_ok() {
                return Err(format!("in `f32`, {name} cannot be told from rounding"));
            }
        }
        Ok(())
    }

    fn may_hit(&self, ray: &Ray, hit: Answer) -> bool {
        let Some(wall) = self.walls.get(hit.segment) else { return false };
        let Crossing { distance, margin, play } = self.crossing(ray, wall);
        margin >= -play
            && (hit.distance - distance).abs() <= play
            && wall.vector().dot(hit.normal).abs() <= self.blur * hit.normal.length()
    }

    /// Whether the ray meets some wall before its answer, however the rounding falls.
    fn skips_a_wall(&self, ray: &Ray, answer: Option<Answer>) -> bool {
        let reached = answer.map_or(f64::INFINITY, |hit| hit.distance);
        let mut crossings = self.walls.iter().map(|wall| self.crossing(ray, wall));
        crossings
            .any(|Crossing { distance, margin, play }| margin > play && distance + play < reached)
    }

    fn crossing(&self, ray: &Ray, wall: &Segment) -> Crossing {
        let (along, to_wall) = (wall.vector().normalized(), wall.a - ray.origin());
        let sine = ray.direction().cross(along);
        let distance = to_wall.cross(along) / sine;
        let from_end = to_wall.cross(ray.direction()) / sine;
        Crossing {
            distance,
            margin: from_end.min(wall.length() - from_end).min(distance),
            play: self.blur / sine.abs().powi(self.power),
        }
    }
}
